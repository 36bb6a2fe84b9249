//! The finished backbone, numbered so that every subtree is a contiguous run.

use std::ops::Range;

use rayon::prelude::*;

use super::forest::{Forest, Preorder};
use super::{Jumps, Weights};
use crate::canonical::{Canonical, renumbered_parents};
use crate::community::Communities;
use crate::graph::NONE;
use crate::{Error, Graph, Result, WeightRole};

/// A rooted spanning tree of each component of a graph.
#[derive(Clone, Debug)]
pub struct Backbone {
    forest: Forest,
    preorder: Preorder,
    roots: Vec<u32>,
    /// The root above each vertex.
    trees: Vec<u32>,
    edge_count: usize,
    weights: WeightRole,
    warnings: Vec<String>,
    communities: Option<Communities>,
}

impl Backbone {
    /// `forest` must be free of cycles.
    pub(super) fn from_forest(graph: &Graph, forest: Forest, weights: Weights) -> Self {
        let preorder = Preorder::new(&forest.parents);
        let (mut roots, mut trees, mut root) = (Vec::new(), vec![NONE; graph.vertex_count()], NONE);
        for &vertex in &preorder.order {
            if forest.parents[vertex as usize] == NONE {
                root = vertex;
                roots.push(root);
            }
            trees[vertex as usize] = root;
        }
        let Weights { role, warnings, .. } = weights;
        Self {
            forest,
            preorder,
            roots,
            trees,
            edge_count: graph.edge_count(),
            weights: role,
            warnings,
            communities: None,
        }
    }

    pub(crate) fn with_communities(mut self, mut communities: Option<Communities>) -> Self {
        self.warnings.extend(communities.iter_mut().flat_map(|communities| communities.warnings.drain(..)));
        Self { communities, ..self }
    }

    /// The same backbone on the original graph, from one on its canonical copy.
    pub(crate) fn restored(&self, canonical: &Canonical) -> Result<Self> {
        self.renumbered(canonical.original, &canonical.numbers, &canonical.originals)
    }

    /// The same backbone on the canonical copy of its graph.
    pub(crate) fn adopted(&self, canonical: &Canonical) -> Result<Self> {
        self.renumbered(&canonical.graph, &canonical.originals, &canonical.numbers)
    }

    fn renumbered(&self, graph: &Graph, olds: &[u32], news: &[u32]) -> Result<Self> {
        let forest = Forest::of_parents(graph, renumbered_parents(self.parents(), olds, news))?;
        let communities = self.communities.as_ref().map(|communities| communities.picked(olds));
        let (weights, warnings) = (self.weights, self.warnings.clone());
        Ok(Self { weights, warnings, communities, ..Self::from_forest(graph, forest, Weights::default()) })
    }

    /// Another forest of the same graph, with the same communities. Its `edges` must hold no cycle, and need
    /// not span the graph.
    pub(crate) fn with_edges(&self, graph: &Graph, edges: &[u32]) -> Self {
        let (weights, warnings, communities) =
            (self.weights, self.warnings.clone(), self.communities.clone());
        let forest = Forest::centred(graph, edges);
        Self { weights, warnings, communities, ..Self::from_forest(graph, forest, Weights::default()) }
    }

    pub(crate) fn edges(&self) -> Vec<u32> {
        self.forest.edge_list()
    }

    /// The number of the vertex's community, from 0 for the largest, if communities are used.
    pub fn community(&self, vertex: u32) -> Option<u32> {
        self.communities()?.levels.first()?.labels().get(vertex as usize).copied()
    }

    /// What the search for communities found, if there was one.
    pub(crate) fn communities(&self) -> Option<&Communities> {
        self.communities.as_ref()
    }

    /// The vertex's parent, unless it is a root.
    pub fn parent(&self, vertex: u32) -> Option<u32> {
        Some(self.forest.parents[vertex as usize]).filter(|&parent| parent != NONE)
    }

    /// The number of components, isolated vertices included.
    pub fn component_count(&self) -> usize {
        self.roots.len()
    }

    /// What was done with weights that could not be used as given, and any option that had no effect.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The vertices on the edge's route, from its source to its target.
    ///
    /// Takes time in proportion to the route's length. Fails if the graph has no such edge, or is
    /// not the one this backbone was found for.
    pub fn route(&self, graph: &Graph, edge: u32) -> Result<Vec<u32>> {
        self.check_size(graph)?;
        let &[source, target] = graph.all_ends().get(edge as usize).ok_or_else(|| no_such_edge(edge))?;
        if self.tree_of(source) != self.tree_of(target) {
            return Err(another_graph());
        }
        let mut route = Vec::new();
        self.route_into(source, target, &mut route);
        let whole = route.iter().all(|&vertex| self.has_parent_edge_in(graph, vertex));
        whole.then_some(route).ok_or_else(another_graph)
    }

    /// Fails unless this is a spanning forest of `graph`, with its edges numbered alike.
    pub(crate) fn check_graph(&self, graph: &Graph) -> Result<()> {
        self.check_size(graph)?;
        let within_a_tree = |&[source, target]: &[u32; 2]| self.tree_of(source) == self.tree_of(target);
        let spans = graph.vertices().all(|vertex| self.has_parent_edge_in(graph, vertex))
            && (self.roots.len() == 1 || graph.all_ends().par_iter().all(within_a_tree));
        spans.then_some(()).ok_or_else(another_graph)
    }

    fn check_size(&self, graph: &Graph) -> Result<()> {
        let same = (graph.vertex_count(), graph.edge_count()) == (self.parents().len(), self.edge_count);
        same.then_some(()).ok_or_else(another_graph)
    }

    fn has_parent_edge_in(&self, graph: &Graph, vertex: u32) -> bool {
        self.parent(vertex).is_none_or(|parent| {
            [(vertex, parent), (parent, vertex)].contains(&graph.ends(self.parent_edge(vertex)))
        })
    }

    /// Whichever of the two is the other's child.
    pub(crate) fn child_of_pair(&self, a: u32, b: u32) -> Option<u32> {
        let hangs = |child, parent| (self.parent(child) == Some(parent)).then_some(child);
        hangs(a, b).or_else(|| hangs(b, a))
    }

    /// Takes the warnings about this graph's weights, for a backbone that spans it with junctions.
    pub(crate) fn with_warnings_of(self, graph: &Graph) -> Self {
        Self { warnings: Weights::new(graph, self.weights).warnings, ..self }
    }

    /// The root above the vertex.
    pub(crate) fn tree_of(&self, vertex: u32) -> u32 {
        self.trees[vertex as usize]
    }

    /// Pointers that climb the backbone in logarithmic time.
    pub(crate) fn jumps(&self) -> Jumps {
        Jumps::new(&self.forest, &self.preorder.order)
    }

    /// Each vertex's parent; [`NONE`] for a root.
    pub(crate) fn parents(&self) -> &[u32] {
        &self.forest.parents
    }

    /// The edge that joins the vertex to its parent; [`NONE`] for a root.
    pub(crate) fn parent_edge(&self, vertex: u32) -> u32 {
        self.forest.edges[vertex as usize]
    }

    pub(crate) fn depth(&self, vertex: u32) -> u32 {
        self.preorder.depths[vertex as usize]
    }

    pub(crate) fn roots(&self) -> &[u32] {
        &self.roots
    }

    /// Every vertex, in preorder.
    pub(crate) fn order(&self) -> &[u32] {
        &self.preorder.order
    }

    /// The vertex's place in [`Self::order`].
    pub(crate) fn rank(&self, vertex: u32) -> u32 {
        self.preorder.ranks[vertex as usize]
    }

    /// The places in [`Self::order`] of the vertex and its descendants.
    pub(crate) fn subtree(&self, vertex: u32) -> Range<u32> {
        self.rank(vertex)..self.rank(vertex) + self.preorder.sizes[vertex as usize]
    }

    pub(crate) fn children(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let Range { start, end } = self.subtree(vertex);
        let at = move |rank: u32| (rank < end).then(|| self.preorder.order[rank as usize]);
        std::iter::successors(at(start + 1), move |&child| at(self.subtree(child).end))
    }

    /// What weights meant when the backbone was found.
    pub(crate) fn weight_role(&self) -> WeightRole {
        self.weights
    }

    /// Fills `route` with the vertices from `source` to `target`, which must share a component.
    pub(crate) fn route_into(&self, source: u32, target: u32, route: &mut Vec<u32>) {
        route.clear();
        self.extend_route(source, target, route);
    }

    /// Adds those vertices to `route`.
    pub(crate) fn extend_route(&self, source: u32, target: u32, route: &mut Vec<u32>) {
        let (mut up, mut down, mut descent) = (source, target, 0);
        while up != down {
            if self.depth(up) >= self.depth(down) {
                route.push(up);
                up = self.forest.parents[up as usize];
            } else {
                descent += 1;
                down = self.forest.parents[down as usize];
            }
        }
        route.push(up);
        let turn = route.len();
        route.extend(std::iter::successors(Some(target), |&vertex| self.parent(vertex)).take(descent));
        route[turn..].reverse();
    }
}

pub(super) fn no_such_edge(edge: u32) -> Error {
    Error::Invalid(format!("the graph has no edge {edge}"))
}

fn another_graph() -> Error {
    Error::Invalid("the backbone belongs to another graph".into())
}
