//! Backbones that were found elsewhere, and so must be checked.

use super::backbone::no_such_edge;
use super::forest::{Forest, children_first};
use super::sets::Sets;
use super::{Backbone, WeightRole, Weights};
use crate::graph::NONE;
use crate::{Error, Graph, Result};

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
        let edges = graph.vertices().map(|vertex| edge_to_parent(graph, vertex, parents[vertex as usize]));
        let edges = edges.collect::<Result<Vec<_>>>()?;
        let mut on_cycle = vec![true; count];
        for vertex in children_first(&parents) {
            on_cycle[vertex as usize] = false;
        }
        if let Some(vertex) = graph.vertices().find(|&vertex| on_cycle[vertex as usize]) {
            return Err(invalid(format!("the parents of {:?} form a cycle", graph.id(vertex))));
        }
        Self::spanning(graph, Forest { parents, edges }, weights)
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
