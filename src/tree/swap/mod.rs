//! Edge swaps: take one edge out of the tree, and rejoin the two sides by the best edge between them.
//!
//! Only the edges that cross the cut change their routes, so they alone price a swap (see `prices`).
//! A sweep visits the tree from the leaves up, and gets each cut from those below it: it is the
//! children's cuts and the vertex's own edges, less the edges that now have both ends inside. The
//! cuts wait on one stack, where siblings' lie side by side. A subtree that moves takes its cut to
//! the nearest vertex above its new place that the sweep has yet to visit.
//!
//! A sweep therefore costs about the total length of all routes, and keeps nothing per edge between
//! sweeps. Lists of the edges through each tree edge would avoid merging cuts, but then every move of
//! a leaf would edit the huge lists of the trunks that it passes.

mod prices;

use super::Weights;
use super::forest::{Forest, Preorder};
use super::sets::Sets;
use crate::graph::NONE;
use crate::random::Random;
use crate::{Graph, Progress, Result};
use prices::Prices;

/// Work between reports of progress, which are also the chances to cancel.
const REPORT_INTERVAL: u64 = 1 << 16;

/// An edge with one end inside the subtree at hand.
#[derive(Clone, Copy, Debug)]
struct Crossing {
    inner: u32,
    outer: u32,
    edge: u32,
}

/// What a sweep did.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    /// The change in the tree's total cost.
    pub change: f64,
    /// The number of edges and vertices looked at.
    pub work: u64,
}

/// One pass over a forest that offers every edge a swap.
pub(super) struct Sweep<'a> {
    graph: &'a Graph,
    forest: &'a mut Forest,
    prices: Prices<'a>,
    /// The cuts of visited subtrees whose parents are still to come.
    stack: Vec<Crossing>,
    /// For each vertex above the one at hand, the height of `stack` when its subtree was entered.
    floors: Vec<usize>,
    /// The cuts of moved subtrees, by the vertex that will take them up.
    moved: foldhash::HashMap<u32, Vec<Crossing>>,
    /// Visited vertices, each in the set named by its nearest unvisited ancestor.
    visited: Sets,
    outcome: Outcome,
}

impl<'a> Sweep<'a> {
    pub fn new(graph: &'a Graph, weights: &'a Weights, forest: &'a mut Forest) -> Self {
        let count = graph.vertex_count();
        let (stack, floors, moved, outcome) = Default::default();
        let (prices, visited) = (Prices::new(count, weights), Sets::new(count));
        Self { graph, forest, prices, stack, floors, moved, visited, outcome }
    }

    /// Makes each swap at random, favouring the cheap ones; at `temperature` 0 it takes one of the
    /// cheapest. Stops early once its work passes `limit`. Progress is counted in vertices.
    pub fn run(
        mut self,
        temperature: f64,
        limit: u64,
        random: &mut Random,
        progress: &Progress,
    ) -> Result<Outcome> {
        let order = Preorder::new(&self.forest.parents).order;
        let (mut next_report, mut unreported) = (REPORT_INTERVAL, order.len());
        for (left, &vertex) in order.iter().enumerate().rev() {
            self.visit(vertex, |prices| prices.choose(temperature, random));
            if self.outcome.work > limit {
                break;
            }
            if self.outcome.work >= next_report {
                progress.advance((unreported - left) as u64)?;
                (next_report, unreported) = (self.outcome.work + REPORT_INTERVAL, left);
            }
        }
        progress.advance(unreported as u64)?;
        Ok(self.outcome)
    }

    /// Swaps the edge above `vertex` for the one that `choose` picks from its cut.
    fn visit(&mut self, vertex: u32, choose: impl FnOnce(&mut Prices) -> usize) {
        let entered = self.prices.descend_to(vertex, self.forest);
        self.floors.extend(std::iter::repeat_n(self.stack.len(), entered));
        let floor = self.floors.pop().unwrap_or(0);
        let parent = self.forest.parents[vertex as usize];
        if parent == NONE {
            self.stack.clear();
            self.moved.remove(&vertex);
            return;
        }
        self.gather_cut(vertex, floor);
        let cut = &self.stack[floor..];
        let mut heir = parent;
        if cut.len() > 1 {
            let priced = self.prices.compute(vertex, cut, self.forest);
            self.outcome.work += self.prices.work();
            if priced {
                let choice = choose(&mut self.prices);
                let Crossing { inner, outer, edge } = cut[choice];
                self.outcome.change += self.prices.change(choice);
                self.forest.rehang(vertex, inner, outer, edge);
                heir = self.visited.find(outer);
            }
        }
        self.visited.attach(vertex, heir);
        if heir != parent {
            self.moved.entry(heir).or_default().extend(self.stack.drain(floor..));
        }
    }

    /// Leaves exactly the edges out of the subtree of `vertex` on the stack above `floor`.
    fn gather_cut(&mut self, vertex: u32, floor: usize) {
        if let Some(moved) = self.moved.remove(&vertex) {
            self.stack.extend(moved);
        }
        let adjacency = self.graph.adjacency();
        let own = adjacency.neighbours(vertex).iter().zip(adjacency.edges(vertex));
        let is_leaf = self.stack.len() == floor;
        self.stack.extend(own.map(|(&outer, &edge)| Crossing { inner: vertex, outer, edge }));
        self.outcome.work += (self.stack.len() - floor) as u64 + 4;
        if is_leaf {
            return;
        }
        let mut kept = floor;
        for place in floor..self.stack.len() {
            let crossing = self.stack[place];
            self.stack[kept] = crossing;
            kept += usize::from(self.visited.find(crossing.outer) != vertex);
        }
        self.stack.truncate(kept);
    }
}
