//! A sweep that uses every core, for large graphs with shallow trees.
//!
//! A batch of vertices prices its swaps in parallel, against the tree as it stood before the batch. The
//! swaps are then checked and made in order. In a shallow tree one swap barely changes another's price.
//! Batches depend on the graph alone, so the number of threads cannot change the result.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::prices::Prices;
use super::stops::Stops;
use super::{Crossing, Swapper};
use crate::cache::sift;
use crate::graph::NONE;
use crate::random::Random;
use crate::tree::forest::{Forest, Preorder};
use crate::{Graph, Progress, Result};

/// Each cut is gathered afresh, so a sweep's work is the sum of degree times depth. This is the most that
/// the mean depth of an edge's end may be,
const DEEPEST_MEAN: u64 = 12;
/// and any one's.
const DEEPEST: u32 = 100;
const BATCHES: u32 = 4;
const VERTICES_PER_TASK: usize = 64;
/// A subtree with more ends of edges than this is left where it is: it is dear to price, and seldom moves.
const LARGEST_CUT: u32 = 1 << 12;

/// What one thread works with.
#[derive(Default)]
struct Scratch {
    stops: Stops,
    prices: Prices,
    cut: Vec<Crossing>,
}

/// The edge above `vertex`, what should take its place, and how many sweeps that may then sit out.
struct Proposal {
    vertex: u32,
    joint: u32,
    chosen: Crossing,
    rest: u8,
}

/// Whether batches suit a tree.
pub(in crate::tree) fn is_shallow(graph: &Graph, forest: &Forest) -> bool {
    let depths = Preorder::new(&forest.parents).depths;
    let work =
        graph.vertices().map(|vertex| graph.degree(vertex) as u64 * u64::from(depths[vertex as usize]));
    work.sum::<u64>() <= DEEPEST_MEAN * 2 * graph.edge_count() as u64
        && depths.iter().all(|&depth| depth <= DEEPEST)
}

impl Swapper<'_> {
    /// As [`Self::sweep`], but the change in cost is not known.
    pub fn sweep_in_batches(
        &mut self,
        temperature: f64,
        random: &mut Random,
        progress: &Progress,
    ) -> Result<()> {
        let count = self.graph.vertex_count();
        let scratches =
            Vec::from_iter((0..=rayon::current_num_threads()).map(|_| Mutex::<Scratch>::default()));
        let seed = random.next_u64();
        for batch in 0..BATCHES {
            let preorder = Preorder::new(&self.forest.parents);
            let mut arcs_before = vec![0];
            arcs_before.extend(preorder.order.iter().scan(0, |sum, &vertex| {
                *sum += self.graph.degree(vertex) as u32;
                Some(*sum)
            }));
            let propose = |vertices: &[u32]| {
                let slot = rayon::current_thread_index().map_or(0, |thread| thread + 1) % scratches.len();
                let mut scratch = scratches[slot].lock().unwrap_or_else(PoisonError::into_inner);
                let due = vertices.iter().filter(|&&vertex| vertex % BATCHES == batch);
                progress.advance(due.clone().count() as u64)?;
                let is_small = |&&vertex: &&u32| {
                    let (rank, size) =
                        (preorder.ranks[vertex as usize] as usize, preorder.sizes[vertex as usize] as usize);
                    arcs_before[rank + size] - arcs_before[rank] <= LARGEST_CUT || count < 1 << 17
                };
                let proposals = due.filter(is_small).filter_map(|&vertex| {
                    self.propose(
                        vertex,
                        &preorder,
                        &mut scratch,
                        temperature,
                        Random::new(seed ^ u64::from(vertex) << 20),
                    )
                });
                Ok(Vec::from_iter(proposals))
            };
            let tasks = preorder.order.par_chunks(VERTICES_PER_TASK * BATCHES as usize).with_max_len(8);
            let proposals = tasks.map(propose).collect::<Result<Vec<_>>>()?;
            proposals.into_iter().flatten().rev().for_each(|proposal| self.make(proposal));
        }
        Ok(())
    }

    fn propose(
        &self,
        vertex: u32,
        preorder: &Preorder,
        scratch: &mut Scratch,
        temperature: f64,
        mut random: Random,
    ) -> Option<Proposal> {
        let (joint, Scratch { stops, prices, cut }) = (self.forest.edges[vertex as usize], scratch);
        let (rest, adjacency) = (*self.rests.get(joint as usize)?, self.graph.adjacency());
        if rest > 0 {
            let chosen = Crossing { inner: NONE, outer: NONE, edge: joint };
            return Some(Proposal { vertex, joint, chosen, rest: rest - 1 });
        }
        let (first, size) = (preorder.ranks[vertex as usize], preorder.sizes[vertex as usize]);
        cut.clear();
        for &inner in &preorder.order[first as usize..][..size as usize] {
            let (outers, edges) = (adjacency.neighbours(inner), adjacency.edges(inner));
            let leaves = |outer: u32| size == 1 || preorder.ranks[outer as usize].wrapping_sub(first) >= size;
            sift(outers, leaves, |arc| cut.push(Crossing { inner, outer: outers[arc], edge: edges[arc] }));
        }
        cut.iter().filter(|crossing| self.may_replace(joint, crossing)).nth(1)?;
        stops.link_alone(vertex, cut, &self.forest.parents);
        prices.compute(cut, stops, &self.forest, self.weights);
        if !self.levels.is_empty() {
            prices.rule_out(cut.iter().map(|crossing| !self.may_replace(joint, crossing)));
        }
        let chosen = prices.choose(temperature, &mut random);
        Some(Proposal { vertex, joint, chosen: cut[chosen], rest: prices.rest(chosen, temperature) })
    }

    fn may_replace(&self, joint: u32, crossing: &Crossing) -> bool {
        self.levels.get(crossing.edge as usize) == self.levels.get(joint as usize)
    }

    /// Makes the swap, if earlier ones have left its edge across the same joint.
    fn make(&mut self, Proposal { vertex, joint, chosen: Crossing { inner, outer, edge }, rest }: Proposal) {
        let parents = &self.forest.parents;
        let is_below = |node: u32| {
            let above = |&node: &u32| Some(parents[node as usize]).filter(|&parent| parent != NONE);
            std::iter::successors(Some(node), above).any(|node| node == vertex)
        };
        if edge != joint {
            if self.forest.edges[vertex as usize] != joint || !is_below(inner) || is_below(outer) {
                return;
            }
            self.forest.rehang(vertex, inner, outer, edge);
        }
        self.rests[edge as usize] = rest;
    }
}
