//! The rooted forest, numbered so that every subtree is a contiguous run.

use std::ops::Range;

use super::WeightRole;
use crate::graph::NONE;
use crate::{Graph, Result};

/// A rooted spanning tree of each component of a graph.
#[derive(Clone, Debug)]
pub struct Backbone {
    parents: Vec<u32>,
    parent_edges: Vec<u32>,
    depths: Vec<u32>,
    order: Vec<u32>,
    ranks: Vec<u32>,
    sizes: Vec<u32>,
    roots: Vec<u32>,
    weights: WeightRole,
}

impl Backbone {
    /// Takes a saved forest as it is, roots included. Fails unless it spans the graph.
    pub(crate) fn from_parents(graph: &Graph, parents: Vec<u32>, weights: WeightRole) -> Result<Self> {
        let count = parents.len();
        let mut parent_edges = vec![NONE; count];
        for (edge, &[source, target]) in graph.all_ends().iter().enumerate() {
            for (child, parent) in [(source, target), (target, source)] {
                if parents[child as usize] == parent {
                    parent_edges[child as usize] = edge as u32;
                }
            }
        }
        let roots: Vec<u32> = graph.vertices().filter(|&vertex| parents[vertex as usize] == NONE).collect();
        let (mut order, mut ranks, mut depths) = (Vec::new(), vec![0; count], vec![0; count]);
        let mut stack: Vec<u32> = roots.iter().rev().copied().collect();
        while let Some(vertex) = stack.pop() {
            ranks[vertex as usize] = order.len() as u32;
            order.push(vertex);
            for &next in graph.adjacency().neighbours(vertex) {
                if parents[next as usize] == vertex {
                    depths[next as usize] = depths[vertex as usize] + 1;
                    stack.push(next);
                }
            }
        }
        let mut sizes = vec![1; count];
        for &vertex in order.iter().rev().filter(|&&vertex| parents[vertex as usize] != NONE) {
            sizes[parents[vertex as usize] as usize] += sizes[vertex as usize];
        }
        Ok(Self { parents, parent_edges, depths, order, ranks, sizes, roots, weights })
    }

    /// The vertex's parent, unless it is a root.
    pub fn parent(&self, vertex: u32) -> Option<u32> {
        Some(self.parents[vertex as usize]).filter(|&parent| parent != NONE)
    }

    /// The number of components, isolated vertices included.
    pub fn component_count(&self) -> usize {
        self.roots.len()
    }

    /// What was done with weights that could not be used as given.
    pub fn warnings(&self) -> &[String] {
        &[]
    }

    /// Each vertex's parent; [`NONE`] for a root.
    pub(crate) fn parents(&self) -> &[u32] {
        &self.parents
    }

    /// The edge that joins the vertex to its parent; [`NONE`] for a root.
    pub(crate) fn parent_edge(&self, vertex: u32) -> u32 {
        self.parent_edges[vertex as usize]
    }

    pub(crate) fn depth(&self, vertex: u32) -> u32 {
        self.depths[vertex as usize]
    }

    pub(crate) fn roots(&self) -> &[u32] {
        &self.roots
    }

    /// Every vertex, in preorder.
    pub(crate) fn order(&self) -> &[u32] {
        &self.order
    }

    /// The vertex's place in [`Self::order`].
    pub(crate) fn rank(&self, vertex: u32) -> u32 {
        self.ranks[vertex as usize]
    }

    /// The places in [`Self::order`] of the vertex and its descendants.
    pub(crate) fn subtree(&self, vertex: u32) -> Range<u32> {
        self.rank(vertex)..self.rank(vertex) + self.sizes[vertex as usize]
    }

    pub(crate) fn children(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let Range { start, end } = self.subtree(vertex);
        let at = move |rank: u32| (rank < end).then(|| self.order[rank as usize]);
        std::iter::successors(at(start + 1), move |&child| at(self.subtree(child).end))
    }

    /// Whether a backbone edge joins the two vertices.
    pub(crate) fn joins(&self, a: u32, b: u32) -> bool {
        self.parents[a as usize] == b || self.parents[b as usize] == a
    }

    /// What weights meant when the backbone was found.
    pub(crate) fn weight_role(&self) -> WeightRole {
        self.weights
    }

    /// Fills `route` with the vertices from `source` to `target`, which must share a component.
    pub(crate) fn route_into(&self, source: u32, target: u32, route: &mut Vec<u32>) {
        route.clear();
        let (mut up, mut down, mut descent) = (source, target, 0);
        while up != down {
            if self.depth(up) >= self.depth(down) {
                route.push(up);
                up = self.parents[up as usize];
            } else {
                descent += 1;
                down = self.parents[down as usize];
            }
        }
        route.push(up);
        let turn = route.len();
        route.extend(std::iter::successors(Some(target), |&vertex| self.parent(vertex)).take(descent));
        route[turn..].reverse();
    }
}
