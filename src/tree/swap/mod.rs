//! Edge swaps: take one edge out of the tree, and rejoin the two sides by the best edge between them.
//!
//! Only the edges that cross the cut change their routes, so they alone price a swap (see `prices`).
//! A sweep visits the tree from the leaves up, and gets each cut from those below it: it is the
//! children's cuts and the vertex's own edges, less the edges that now have both ends inside. The
//! cuts wait on one stack, where siblings' lie side by side. A subtree that moves takes its cut to
//! the nearest vertex above its new place that the sweep has yet to visit.
//!
//! A sweep therefore costs about the total length of all routes, and keeps no cut for the next.
//! Lists of the edges through each tree edge would avoid merging cuts, but then every move of
//! a leaf would edit the huge lists of the trunks that it passes.

mod batched;
mod prices;
mod stops;
#[cfg(test)]
mod tests;

use super::Weights;
use super::forest::{Forest, Preorder};
use crate::graph::NONE;
use crate::random::Random;
use crate::sets::Sets;
use crate::{Graph, Progress, Result};
pub(super) use batched::is_shallow;
use prices::Prices;
use stops::Stops;

/// Work between reports of progress, which are also the chances to cancel.
const REPORT_INTERVAL: u64 = 1 << 16;
/// A sweep ends early once it has gathered this many crossings for each vertex and edge.
const MOST_CROSSINGS_PER_ITEM: u64 = 100;
/// Cuts are passed over while the sweep has listed more stops than this for each crossing, beyond
/// [`FREE_STOPS`]. Otherwise a long cycle would be walked once for each of its edges.
const MOST_STOPS_PER_CROSSING: u64 = 16;
const FREE_STOPS: u64 = 1 << 16;

/// An edge with one end inside the subtree at hand.
#[derive(Clone, Copy, Debug)]
struct Crossing {
    inner: u32,
    outer: u32,
    edge: u32,
}

/// A spanning forest that is being improved.
pub(super) struct Swapper<'a> {
    graph: &'a Graph,
    weights: &'a Weights,
    /// Per edge, or empty. An edge is swapped only for another of its level.
    levels: &'a [u8],
    pub forest: Forest,
    /// For each edge of the forest, how many sweeps will leave it alone because it had no close rival.
    rests: Vec<u8>,
    stops: Stops,
    prices: Prices,
}

/// What lasts for one sweep.
struct Sweep {
    temperature: f64,
    /// The cuts of visited subtrees whose parents are still to come.
    stack: Vec<Crossing>,
    /// For each vertex above the one at hand, the height of `stack` when its subtree was entered.
    floors: Vec<usize>,
    /// The cuts of moved subtrees, by the vertex that will take them up.
    moved: foldhash::HashMap<u32, Vec<Crossing>>,
    /// Visited vertices, each in the set named by its nearest unvisited ancestor.
    visited: Sets,
    crossings_gathered: u64,
    stops_listed: u64,
}

impl Sweep {
    fn new(vertex_count: usize, temperature: f64) -> Self {
        let (stack, floors, moved) = Default::default();
        let visited = Sets::new(vertex_count);
        Self { temperature, stack, floors, moved, visited, crossings_gathered: 0, stops_listed: 0 }
    }

    fn can_afford_prices(&self) -> bool {
        self.stops_listed <= FREE_STOPS + MOST_STOPS_PER_CROSSING * self.crossings_gathered
    }
}

impl<'a> Swapper<'a> {
    pub fn new(graph: &'a Graph, weights: &'a Weights, levels: &'a [u8], forest: Forest) -> Self {
        let (rests, stops) = (vec![0; graph.edge_count()], Stops::new(graph.vertex_count()));
        Self { graph, weights, levels, forest, rests, stops, prices: Prices::default() }
    }

    /// Offers every edge a swap, and returns the change in total cost. Swaps are made at random,
    /// favouring cheap ones; at `temperature` 0, one of the cheapest. Progress is counted in vertices.
    pub fn sweep(&mut self, temperature: f64, random: &mut Random, progress: &Progress) -> Result<f64> {
        let order = Preorder::new(&self.forest.parents).order;
        let limit = MOST_CROSSINGS_PER_ITEM * (order.len() + self.graph.edge_count()) as u64;
        let mut sweep = Sweep::new(order.len(), temperature);
        let (mut change, mut next_report, mut unreported) = (0.0, REPORT_INTERVAL, order.len());
        for (left, &vertex) in order.iter().enumerate().rev() {
            change += self.visit(&mut sweep, vertex, |prices| prices.choose(temperature, random));
            if sweep.crossings_gathered > limit {
                self.stops = Stops::new(order.len());
                break;
            }
            let work = sweep.crossings_gathered + sweep.stops_listed;
            if work >= next_report {
                progress.advance((unreported - left) as u64)?;
                (next_report, unreported) = (work + REPORT_INTERVAL, left);
            }
        }
        progress.advance(unreported as u64)?;
        Ok(change)
    }

    /// Swaps the edge above `vertex` for the one that `choose` picks from its cut, and returns the
    /// change in total cost.
    fn visit(&mut self, sweep: &mut Sweep, vertex: u32, choose: impl FnOnce(&mut Prices) -> usize) -> f64 {
        let entered = self.stops.descend_to(vertex, &self.forest.parents);
        sweep.floors.extend(std::iter::repeat_n(sweep.stack.len(), entered));
        let floor = sweep.floors.pop().unwrap_or(0);
        let parent = self.forest.parents[vertex as usize];
        if parent == NONE {
            sweep.stack.clear();
            sweep.moved.remove(&vertex);
            return 0.0;
        }
        self.gather_cut(sweep, vertex, floor);
        let cut = &sweep.stack[floor..];
        let (mut heir, mut change) = (parent, 0.0);
        let joint = self.forest.edges[vertex as usize];
        let level = |edge: u32| self.levels.get(edge as usize);
        let is_allowed = |crossing: &Crossing| level(crossing.edge) == level(joint);
        let rest = &mut self.rests[joint as usize];
        if *rest > 0 {
            *rest -= 1;
        } else if cut.iter().filter(|crossing| is_allowed(crossing)).nth(1).is_some()
            && sweep.can_afford_prices()
        {
            self.stops.link(vertex, cut, &self.forest.parents);
            sweep.stops_listed += self.stops.list.len() as u64;
            self.prices.compute(cut, &mut self.stops, &self.forest, self.weights);
            if !self.levels.is_empty() {
                self.prices.rule_out(cut.iter().map(|crossing| !is_allowed(crossing)));
            }
            let chosen = choose(&mut self.prices);
            let Crossing { inner, outer, edge } = cut[chosen];
            self.rests[edge as usize] = self.prices.rest(chosen, sweep.temperature);
            self.forest.rehang(vertex, inner, outer, edge);
            (heir, change) = (sweep.visited.find(outer), self.prices.change(chosen));
        }
        sweep.visited.attach(vertex, heir);
        if heir != parent {
            sweep.moved.entry(heir).or_default().extend(sweep.stack.drain(floor..));
        }
        change
    }

    /// Leaves exactly the edges out of the subtree of `vertex` on the stack above `floor`.
    fn gather_cut(&mut self, sweep: &mut Sweep, vertex: u32, floor: usize) {
        if let Some(moved) = sweep.moved.remove(&vertex) {
            sweep.stack.extend(moved);
        }
        let is_leaf = sweep.stack.len() == floor;
        let adjacency = self.graph.adjacency();
        let own = adjacency.neighbours(vertex).iter().zip(adjacency.edges(vertex));
        sweep.stack.extend(own.map(|(&outer, &edge)| Crossing { inner: vertex, outer, edge }));
        sweep.crossings_gathered += (sweep.stack.len() - floor) as u64;
        if !is_leaf {
            let leaving = self.stops.keep_leaving(&mut sweep.stack[floor..]);
            sweep.stack.truncate(floor + leaving);
        }
    }
}
