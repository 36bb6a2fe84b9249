//! Backbones that come from elsewhere: from a caller or a file, and so to be checked, or from positions.

use super::backbone::no_such_edge;
use super::forest::{Forest, children_first};
use super::{Backbone, TreeOptions, Weights, greedy};
use crate::community::Communities;
use crate::globe::Ground;
use crate::graph::NONE;
use crate::sets::Sets;
use crate::{Error, Graph, Result, WeightRole};

impl Backbone {
    /// Takes the numbers of the edges of your own spanning tree (one tree for each component), and
    /// roots each tree at its centroid. `weights` says what the graph's weights mean to its bundles.
    ///
    /// Fails if an edge does not exist, is repeated or closes a cycle, or if the edges leave part of
    /// a component unconnected.
    pub fn from_edges(
        graph: &Graph,
        edges: impl IntoIterator<Item = u32>,
        weights: WeightRole,
    ) -> Result<Self> {
        let mut trees = Sets::new(graph.vertex_count());
        let checked = |edge: u32| {
            let &[source, target] = graph.all_ends().get(edge as usize).ok_or_else(|| no_such_edge(edge))?;
            trees.unite(source, target).then_some(edge).ok_or_else(|| {
                let (source, target) = (graph.id(source), graph.id(target));
                invalid(format!("its edge from {source:?} to {target:?} is repeated or closes a cycle"))
            })
        };
        let edges = edges.into_iter().map(checked).collect::<Result<Vec<_>>>()?;
        Self::spanning(graph, Forest::centred(graph, &edges), weights)
    }

    /// Takes a saved forest as it is, roots included. Fails unless it spans the graph.
    pub(crate) fn from_parents(graph: &Graph, parents: Vec<u32>, weights: WeightRole) -> Result<Self> {
        let count = graph.vertex_count();
        if parents.len() != count {
            return Err(invalid(format!("it has {} vertices, and the graph has {count}", parents.len())));
        }
        let forest = Forest::of_parents(graph, parents)?;
        if let Some(vertex) = on_a_cycle(&forest.parents) {
            return Err(invalid(format!("the parents of {:?} form a cycle", graph.id(vertex))));
        }
        Self::spanning(graph, forest, weights)
    }

    /// The spanning forest that is shortest on the ground. A greedy spanner always holds it.
    pub(crate) fn shortest(graph: &Graph, ground: &Ground, options: &TreeOptions) -> Result<Self> {
        Self::mended(graph, Vec::new(), ground, None, options)
    }

    /// Completes a forest with the edges that are shortest on the ground, first within the communities.
    pub(crate) fn mended(
        graph: &Graph,
        forest: Vec<u32>,
        ground: &Ground,
        communities: Option<Communities>,
        options: &TreeOptions,
    ) -> Result<Self> {
        options.progress.begin("finding the backbone", 0)?;
        let cost = |edge: u32| {
            let (source, target) = graph.ends(edge);
            let shared = communities.as_ref().map_or(0, |found| found.shared_levels(source, target));
            (u8::MAX - shared as u8, ground.distance([source, target]))
        };
        let forest = Forest::centred(graph, &greedy::minimum_from(graph, forest, cost, &options.progress)?);
        Ok(Self::from_forest(graph, forest, Weights::new(graph, options.weights))
            .with_communities(communities))
    }

    fn spanning(graph: &Graph, forest: Forest, role: WeightRole) -> Result<Self> {
        let backbone = Self::from_forest(graph, forest, Weights::new(graph, role));
        let apart = |&&[source, target]: &&[u32; 2]| backbone.tree_of(source) != backbone.tree_of(target);
        match graph.all_ends().iter().find(apart) {
            None => Ok(backbone),
            Some(&[source, target]) => {
                let (source, target) = (graph.id(source), graph.id(target));
                Err(invalid(format!("it does not connect the neighbours {source:?} and {target:?}")))
            }
        }
    }
}

impl Forest {
    /// Fails if a vertex has no edge to its parent.
    pub(super) fn of_parents(graph: &Graph, parents: Vec<u32>) -> Result<Self> {
        let edges = graph.vertices().map(|vertex| edge_to_parent(graph, vertex, parents[vertex as usize]));
        Ok(Self { edges: edges.collect::<Result<_>>()?, parents })
    }
}

/// The first node that is its own ancestor.
pub(crate) fn on_a_cycle(parents: &[u32]) -> Option<u32> {
    let mut on_cycle = vec![true; parents.len()];
    for node in children_first(parents) {
        on_cycle[node as usize] = false;
    }
    on_cycle.iter().position(|&on_cycle| on_cycle).map(|node| node as u32)
}

/// For each vertex, the first vertex of its component.
pub(crate) fn components(graph: &Graph) -> Vec<u32> {
    let mut sets = Sets::new(graph.vertex_count());
    for &[source, target] in graph.all_ends() {
        sets.unite(source, target);
    }
    graph.vertices().map(|vertex| sets.find(vertex)).collect()
}

fn edge_to_parent(graph: &Graph, vertex: u32, parent: u32) -> Result<u32> {
    if parent == NONE {
        return Ok(NONE);
    }
    let adjacency = graph.adjacency();
    let place = adjacency.neighbours(vertex).iter().position(|&neighbour| neighbour == parent);
    place.map(|place| adjacency.edges(vertex)[place]).ok_or_else(|| {
        let child = graph.id(vertex);
        invalid(if graph.vertices().contains(&parent) {
            format!("no edge joins {child:?} to its parent {:?}", graph.id(parent))
        } else {
            format!("the parent of {child:?} is not a vertex")
        })
    })
}

fn invalid(cause: String) -> Error {
    Error::Invalid(format!("the backbone is not a spanning tree: {cause}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A triangle with a tail, and a separate pair.
    fn restore(parents: &[u32]) -> Result<Backbone> {
        let graph = Graph::from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("e", "f")])?;
        Backbone::from_parents(&graph, parents.to_vec(), WeightRole::Ignore)
    }

    #[test]
    fn a_saved_forest_keeps_its_roots_and_is_numbered_in_preorder() {
        let backbone = restore(&[2, 2, 3, NONE, 5, NONE]).unwrap();
        assert_eq!(backbone.roots(), [3, 5]);
        assert_eq!(backbone.order(), [3, 2, 0, 1, 5, 4]);
        assert_eq!((backbone.subtree(2), backbone.depth(1), backbone.parent_edge(0)), (1..4, 2, 2));
        assert_eq!(backbone.children(2).collect::<Vec<_>>(), [0, 1]);
    }

    #[test]
    fn a_faulty_saved_forest_is_refused_with_its_fault() {
        for (parents, fault) in [
            (&[2, 2, 3, NONE][..], "it has 4 vertices, and the graph has 6"),
            (&[2, 2, 3, NONE, 6, NONE], r#"the parent of "e" is not a vertex"#),
            (&[3, 2, 3, NONE, 5, NONE], r#"no edge joins "a" to its parent "d""#),
            (&[0, 2, 3, NONE, 5, NONE], r#"no edge joins "a" to its parent "a""#),
            (&[1, 2, 0, 2, 5, NONE], r#"the parents of "a" form a cycle"#),
            (&[2, 2, 3, NONE, 5, 4], r#"the parents of "e" form a cycle"#),
            (&[2, 2, NONE, NONE, 5, NONE], r#"does not connect the neighbours "c" and "d""#),
        ] {
            let error = restore(parents).unwrap_err().to_string();
            assert!(error.contains(fault), "{error}");
        }
    }
}
