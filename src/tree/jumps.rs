//! Questions about routes, answered in logarithmic time however long the routes are.
//!
//! Besides its parent, each vertex points to one further ancestor (Myers's skew-binary jump
//! pointers). A jump is either the step to the parent, or that step and then two equal jumps, so any
//! climb is a few jumps and steps. Sums along routes are made by addition alone: differences of
//! sums from the root would lose a light edge's weight beside a heavy one's.

use rayon::prelude::*;

use super::Weights;
use super::forest::Forest;
use crate::cache::fetch;
use crate::graph::NONE;
use crate::{Graph, Progress, Result};

/// Edges per parallel task. It is fixed so that sums do not depend on the number of threads.
const CHUNK: usize = 1 << 13;
/// Routes whose first pointers are fetched together.
const BATCH: usize = 64;

#[derive(Clone, Copy, Default)]
struct Pointers {
    /// A root is its own parent and its own jump.
    parent: u32,
    jump: u32,
    depth: u32,
    jump_depth: u32,
}

pub(crate) struct Jumps {
    pointers: Vec<Pointers>,
    parent_edges: Vec<u32>,
    /// Every vertex, parents first.
    order: Vec<u32>,
}

/// A piece of a climb, as an index into a table that has two entries for each vertex.
fn piece(vertex: u32, jump: bool) -> usize {
    2 * vertex as usize + usize::from(jump)
}

impl Jumps {
    pub(super) fn new(forest: &Forest, order: &[u32]) -> Self {
        let mut pointers = vec![Pointers::default(); order.len()];
        for &vertex in order {
            let parent = forest.parents[vertex as usize];
            pointers[vertex as usize] = if parent == NONE {
                Pointers { parent: vertex, jump: vertex, depth: 0, jump_depth: 0 }
            } else {
                let first = pointers[parent as usize];
                let second = pointers[first.jump as usize];
                let equal = first.depth - first.jump_depth == second.depth - second.jump_depth;
                let (jump, jump_depth) =
                    if equal { (second.jump, second.jump_depth) } else { (parent, first.depth) };
                Pointers { parent, jump, depth: first.depth + 1, jump_depth }
            };
        }
        Self { pointers, parent_edges: forest.edges.clone(), order: order.to_vec() }
    }

    /// For each two vertices of one tree: their lowest common ancestor, where their route turns, and its length.
    pub fn turns(&self, pairs: &[[u32; 2]]) -> impl Iterator<Item = (u32, u32)> {
        let at = |vertex: u32| &self.pointers[vertex as usize];
        pairs.chunks(BATCH).flat_map(move |pairs| {
            fetch(pairs.as_flattened().iter().map(|&end| at(at(end).parent).parent));
            pairs.iter().map(|&[a, b]| self.turn(a, b))
        })
    }

    fn turn(&self, a: u32, b: u32) -> (u32, u32) {
        let (apex, depth) = (self.meet(a, b, |_| ()), |vertex: u32| self.pointers[vertex as usize].depth);
        (apex, depth(a) + depth(b) - 2 * depth(apex))
    }

    /// Visits the pieces of the route between two vertices, and returns its apex.
    fn meet(&self, a: u32, b: u32, mut visit: impl FnMut(usize)) -> u32 {
        let (depth_a, depth_b) = (self.pointers[a as usize].depth, self.pointers[b as usize].depth);
        let (deeper, mut b) = if depth_a > depth_b { (a, b) } else { (b, a) };
        let mut a = self.climb(deeper, depth_a.min(depth_b), &mut visit);
        while a != b {
            let (from_a, from_b) = (self.pointers[a as usize], self.pointers[b as usize]);
            let jump = from_a.jump != from_b.jump;
            visit(piece(a, jump));
            visit(piece(b, jump));
            (a, b) = if jump { (from_a.jump, from_b.jump) } else { (from_a.parent, from_b.parent) };
        }
        a
    }

    /// Visits the pieces from `vertex` up to its ancestor at `depth`, and returns that ancestor.
    fn climb(&self, mut vertex: u32, depth: u32, mut visit: impl FnMut(usize)) -> u32 {
        loop {
            let from = self.pointers[vertex as usize];
            if from.depth == depth {
                return vertex;
            }
            let jump = from.jump_depth >= depth;
            visit(piece(vertex, jump));
            vertex = if jump { from.jump } else { from.parent };
        }
    }

    /// The two jumps that follow the step to the parent in the vertex's own jump, if any do.
    fn inner_jumps(&self, vertex: u32) -> impl Iterator<Item = usize> {
        let Pointers { parent, jump, .. } = self.pointers[vertex as usize];
        let inner = [parent, self.pointers[parent as usize].jump].map(|from| piece(from, true));
        inner.into_iter().filter(move |_| jump != parent)
    }

    /// The sum over all edges of demand times the length of the route: what the backbone minimises.
    /// It is estimated from one edge in every `stride`.
    pub fn total_cost(
        &self,
        graph: &Graph,
        weights: &Weights,
        stride: usize,
        progress: &Progress,
    ) -> Result<f64> {
        let mut lengths = Vec::new();
        if weights.are_lengths() {
            lengths.resize(2 * self.pointers.len(), 0.0);
            for &vertex in &self.order {
                let step = weights.length(self.parent_edges[vertex as usize]);
                let rest: f64 = self.inner_jumps(vertex).map(|inner| lengths[inner]).sum();
                (lengths[piece(vertex, false)], lengths[piece(vertex, true)]) = (step, step + rest);
            }
        }
        let cost = |(&[source, target], edge): (&[u32; 2], u32)| {
            let mut length = 0.0;
            if lengths.is_empty() {
                length = f64::from(self.turn(source, target).1);
            } else {
                self.meet(source, target, |piece| length += lengths[piece]);
            }
            weights.demand(edge) * length
        };
        let chunks = graph.all_ends().par_chunks(CHUNK * stride).enumerate().map(|(chunk, ends)| {
            progress.advance(0)?;
            Ok(ends.iter().zip((chunk * CHUNK * stride) as u32..).step_by(stride).map(cost).sum())
        });
        Ok(chunks.collect::<Result<Vec<f64>>>()?.iter().sum::<f64>() * stride as f64)
    }

    /// Adds each climb's amount to every step from its vertex up to its depth. Returns, for each
    /// vertex, the sum on the step to its parent.
    pub fn sum_climbs(&self, climbs: impl Iterator<Item = (u32, u32, f64)>) -> Vec<f64> {
        let mut sums = vec![0.0; 2 * self.pointers.len()];
        climbs.for_each(|(vertex, depth, amount)| {
            self.climb(vertex, depth, |piece| sums[piece] += amount);
        });
        for &vertex in self.order.iter().rev() {
            let amount = sums[piece(vertex, true)];
            for part in self.inner_jumps(vertex).chain([piece(vertex, false)]) {
                sums[part] += amount;
            }
        }
        sums.into_iter().step_by(2).collect()
    }
}
