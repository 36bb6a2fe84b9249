//! Finds a bundle's edges without keeping a list for each bundle.
//!
//! Those lists hold one entry per segment, which is a billion for a breadth-first tree of a large
//! grid. Instead each edge is listed twice, under its two ends, with the vertices in preorder, so
//! that a subtree's edges form one run. An edge leaves the subtree just when its apex comes before
//! the subtree's root. A tree of minima over the list leads straight to those edges.

use std::ops::Range;

use rayon::prelude::*;

use crate::Backbone;
use crate::graph::NONE;

/// The number of entries that each minimum covers in the level below.
const FAN_OUT: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct BundleMembers {
    /// Every edge under each of its ends.
    listed: Vec<u32>,
    /// Each node's subtree, as a run of `listed`, and its place in preorder.
    runs: Vec<(Range<u32>, u32)>,
    /// For each edge, its apex's place in preorder; [`NONE`] for a backbone edge.
    apex_ranks: Vec<u32>,
    /// The least of `apex_ranks` in each block of `listed`, then in each block of those, and so on.
    minima: Vec<Vec<u32>>,
}

impl BundleMembers {
    /// An edge here is anything that runs along the tree between two nodes: a whole route, or a leg of one.
    pub fn new<'a>(backbone: &Backbone, edges_at: impl Fn(u32) -> &'a [u32], apexes: &[u32]) -> Self {
        let mut listed = Vec::with_capacity(2 * apexes.len());
        let mut starts = vec![0];
        for &node in backbone.order() {
            listed.extend_from_slice(edges_at(node));
            starts.push(listed.len() as u32);
        }
        let run = |Range { start, end }| (starts[start as usize]..starts[end as usize], start);
        let runs: Vec<(Range<u32>, u32)> =
            (0..backbone.order().len() as u32).map(|node| run(backbone.subtree(node))).collect();
        let apex_ranks: Vec<u32> =
            apexes.par_iter().map(|&apex| runs.get(apex as usize).map_or(NONE, |run| run.1)).collect();
        let mut minima = vec![block_minima(&listed, |edge| apex_ranks[edge as usize])];
        while let Some(level) = minima.last().filter(|level| level.len() > 1) {
            minima.push(block_minima(level, |least| least));
        }
        Self { listed, runs, apex_ranks, minima }
    }

    /// The remainder edges that leave the subtree of `child`, in ascending order.
    pub fn of(&self, child: u32) -> Vec<u32> {
        let (run, mut edges) = (&self.runs[child as usize], Vec::new());
        if !run.0.is_empty() {
            self.collect(run, self.minima.len(), 0..1, &mut edges);
        }
        edges.sort_unstable();
        edges
    }

    /// Searches the `entries` of a level that overlap `run`. Level 0 is `listed` itself.
    fn collect(
        &self,
        subtree: &(Range<u32>, u32),
        level: usize,
        entries: Range<usize>,
        edges: &mut Vec<u32>,
    ) {
        let (run, rank) = (&subtree.0, subtree.1);
        let shift = level as u32 * FAN_OUT.ilog2();
        let [first, last] = [run.start, run.end - 1].map(|place| (u64::from(place) >> shift) as usize);
        let entries = entries.start.max(first)..entries.end.min(last + 1);
        if level == 0 {
            edges.extend(self.listed[entries].iter().filter(|&&edge| self.apex_ranks[edge as usize] < rank));
            return;
        }
        for entry in entries.filter(|&entry| self.minima[level - 1][entry] < rank) {
            self.collect(subtree, level - 1, entry * FAN_OUT..(entry + 1) * FAN_OUT, edges);
        }
    }
}

fn block_minima(entries: &[u32], key: impl Fn(u32) -> u32 + Sync) -> Vec<u32> {
    let least = |block: &[u32]| block.iter().fold(NONE, |least, &entry| least.min(key(entry)));
    entries.par_chunks(FAN_OUT).with_min_len(1 << 10).map(least).collect()
}
