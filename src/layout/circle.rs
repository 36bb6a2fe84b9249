//! Leaves on a ring in the tree's order, and inner nodes within it, nearer the centre the more levels
//! they hold: the usual picture of Holten's hierarchical edge bundles.

use std::f64::consts::TAU;

use glam::{DVec2, Vec2};

use super::tree::Tree;

/// The gaps between the outermost groups, then between the groups inside them: the least, in leaves,
/// and the share of the ring that they add when leaves are many.
const GAPS: [(f64, f64); 2] = [(1.5, 0.08), (0.7, 0.04)];

pub(super) fn circle(tree: &Tree) -> Vec<Vec2> {
    let leaves: Vec<usize> = (0..tree.len()).filter(|&node| tree.is_leaf(node)).collect();
    // A chain of only children at the top stands at the centre.
    let top = (0..tree.len()).find(|&node| tree.children(node).count() != 1).unwrap_or(0);
    let parting = |place: usize| {
        let (before, leaf) = (leaves[(place + leaves.len() - 1) % leaves.len()], leaves[place]);
        // In preorder, the node after a leaf hangs from that leaf's fork with the next.
        let fork = if place == 0 { top } else { tree.parent(before + 1) };
        (leaves.len() > 1 && tree.parent(before) != tree.parent(leaf)).then_some(usize::from(fork != top))
    };
    let partings: Vec<Option<usize>> = (0..leaves.len()).map(parting).collect();
    let gaps = [0, 1].map(|level| {
        let count = partings.iter().filter(|&&parting| parting == Some(level)).count().max(1) as f64;
        let ((least, share), per_gap) = (GAPS[level], leaves.len() as f64 / count);
        least.min(4.0 * share * per_gap).max(share * per_gap)
    });

    // The first and last place round the ring, and the number of levels, beneath each node.
    let (mut spans, mut heights) = (vec![[f64::MAX, 0.0]; tree.len()], vec![0u32; tree.len()]);
    let mut round = 0.0;
    for (&leaf, parting) in leaves.iter().zip(&partings) {
        round += 1.0 + parting.map_or(0.0, |level| gaps[level]);
        spans[leaf] = [round; 2];
    }
    for node in (1..tree.len()).rev() {
        let (parent, [first, last]) = (tree.parent(node), spans[node]);
        spans[parent] = [spans[parent][0].min(first), spans[parent][1].max(last)];
        heights[parent] = heights[parent].max(heights[node] + 1);
    }
    // Clockwise from the top of the page, which falls in the first gap.
    let (start, radius) = (spans[0][0] / 2.0, (round / TAU).max(1.0));
    let point = |(&[first, last], &height): (&[f64; 2], &u32)| {
        let angle = (first.midpoint(last) - start) / round * TAU - TAU / 4.0;
        let levels = if leaves.len() > 1 { heights[top] } else { heights[0].max(1) };
        (DVec2::from_angle(angle) * radius * (1.0 - f64::from(height) / f64::from(levels)).max(0.0)).as_vec2()
    };
    spans.iter().zip(&heights).map(point).collect()
}
