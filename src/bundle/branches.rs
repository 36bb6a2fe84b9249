//! Splits the backbone into a few large branches, to colour by.

use std::cmp::Reverse;

use super::Network;
use crate::Backbone;
use crate::graph::NONE;

/// A branch holds at least one vertex in this many.
const SMALLEST_SHARE: usize = 50;

impl Network {
    /// Gives each vertex's branch, or [`NONE`] in a small component. Branch 0 is the largest.
    ///
    /// Each round cuts the backbone edge that splits a branch most evenly, preferring edges that few
    /// routes cross, since those separate communities.
    pub fn branches(&self, most: usize) -> Vec<u32> {
        let backbone = self.backbone();
        let count = backbone.order().len();
        let smallest = count.div_ceil(SMALLEST_SHARE).max(2);
        let mut heads = backbone.roots().to_vec();
        heads.retain(|&root| backbone.subtree(root).len() >= smallest);
        heads.sort_by_key(|&root| Reverse(backbone.subtree(root).len()));
        heads.truncate(most);
        loop {
            let (mut branch_of, sizes) = label(backbone, &heads);
            let gain = |&vertex: &u32| {
                let whole = sizes[*heads.get(branch_of[vertex as usize] as usize)? as usize];
                let (below, above) = (sizes[vertex as usize], whole - sizes[vertex as usize]);
                let crossings_per_vertex =
                    f64::from(self.load(self.link_above(vertex)?).size) / below.min(above).max(1) as f64;
                let evenness = (below * above) as f64 / whole as f64;
                (below.min(above) >= smallest)
                    .then(|| (evenness / (1.0 + crossings_per_vertex).powf(0.25), vertex))
            };
            let best = backbone.order().iter().filter_map(gain).max_by(|a, b| a.0.total_cmp(&b.0));
            match best.filter(|_| heads.len() < most) {
                Some((_, vertex)) => heads.push(vertex),
                None => {
                    heads.sort_by_key(|&head| Reverse(sizes[head as usize]));
                    (branch_of, _) = label(backbone, &heads);
                    return branch_of;
                }
            }
        }
    }
}

/// Each vertex's branch, and how much of its subtree is in that branch.
fn label(backbone: &Backbone, heads: &[u32]) -> (Vec<u32>, Vec<usize>) {
    let mut branch_of = vec![NONE; backbone.order().len()];
    for (&head, branch) in heads.iter().zip(0..) {
        branch_of[head as usize] = branch;
    }
    let with_parent = |&vertex: &u32| Some((vertex as usize, backbone.parent(vertex)? as usize));
    for (vertex, parent) in backbone.order().iter().filter_map(with_parent) {
        if branch_of[vertex] == NONE {
            branch_of[vertex] = branch_of[parent];
        }
    }
    let mut sizes = vec![1; branch_of.len()];
    for (vertex, parent) in backbone.order().iter().rev().filter_map(with_parent) {
        if branch_of[vertex] == branch_of[parent] {
            sizes[parent] += sizes[vertex];
        }
    }
    (branch_of, sizes)
}
