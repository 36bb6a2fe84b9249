//! Splits the backbone into a few large branches, to colour by.

use std::cmp::Reverse;
use std::ops::Range;

use super::Network;
use crate::graph::NONE;

/// A branch holds at least one vertex in this many.
const SMALLEST_SHARE: usize = 50;

/// A subtree, less the branches that were cut from it.
struct Branch {
    /// The whole subtree's places in preorder.
    run: Range<u32>,
    size: usize,
}

impl Network {
    /// Gives each vertex's branch, or [`NONE`] in a small component. Branch 0 is the largest.
    ///
    /// Each round cuts the backbone edge that splits a branch most evenly, preferring edges that few
    /// routes cross, since those separate communities.
    pub fn branches(&self, most: usize) -> Vec<u32> {
        let backbone = self.backbone();
        let count = backbone.order().len();
        let smallest = count.div_ceil(SMALLEST_SHARE).max(2);
        // Few vertices have enough below them to head a branch.
        let is_large = |&vertex: &u32| backbone.subtree(vertex).len() >= smallest;
        let run = |head| (head, backbone.subtree(head));
        let large = Vec::from_iter(backbone.order().iter().copied().filter(is_large).map(run));
        let whole = |(_, run)| Branch { size: Range::len(&run), run };
        let mut branches =
            Vec::from_iter(backbone.roots().iter().copied().filter(is_large).map(run).map(whole));
        branches.sort_by_key(|branch| Reverse(branch.size));
        branches.truncate(most);
        while branches.len() < most {
            let cut = |(vertex, run): &(u32, Range<u32>)| {
                let around =
                    branches.iter().enumerate().filter(|(_, branch)| branch.run.contains(&run.start));
                let (index, branch) = around.max_by_key(|(_, branch)| branch.run.start)?;
                let inside =
                    branches.iter().filter(|other| (run.start + 1..run.end).contains(&other.run.start));
                let below = run.len() - inside.map(|other| other.size).sum::<usize>();
                let above = branch.size - below;
                let crossings_per_vertex =
                    f64::from(self.load(self.link_above(*vertex)?).size) / below.min(above).max(1) as f64;
                let evenness = (below * above) as f64 / branch.size as f64;
                let gain = evenness / (1.0 + crossings_per_vertex).powf(0.25);
                let part = Branch { run: run.clone(), size: below };
                (below.min(above) >= smallest).then_some((gain, index, part))
            };
            let Some((_, index, part)) = large.iter().filter_map(cut).max_by(|a, b| a.0.total_cmp(&b.0))
            else {
                break;
            };
            branches[index].size -= part.size;
            branches.push(part);
        }
        branches.sort_by_key(|branch| Reverse(branch.size));
        let mut outer_first = Vec::from_iter(branches.into_iter().zip(0..));
        outer_first.sort_by_key(|(branch, _)| branch.run.start);
        let mut by_rank = vec![NONE; count];
        for (Branch { run, .. }, number) in outer_first {
            by_rank[run.start as usize..run.end as usize].fill(number);
        }
        (0..count as u32).map(|vertex| by_rank[backbone.rank(vertex) as usize]).collect()
    }
}
