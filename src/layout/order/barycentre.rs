//! Orders siblings by the mean places of what they are linked to.
//!
//! Families are ordered from the root down. Siblings take places between 0 and 1, and each moves
//! repeatedly to the mean place of what it is linked to; the root's children do so on a circle.
//! Once a family is ordered, each chord that forks there tugs its ends towards the side on which the
//! other end lies. A Fenwick tree sums those tugs over any subtree, so deeper families feel them
//! without anybody walking a route, and the whole takes O(m log n) however long the routes are.

use rayon::prelude::*;

use super::family::{Family, GRAIN};
use super::seat;
use crate::layout::tree::{Chord, Tree};

/// Sifting takes cubic time, so it is for families of up to this many,
const MOST_SIFTED: usize = 100;
/// and whose subtrees hold at least one node in this many.
const SIFTED_SHARE: usize = 100;

/// Tugs are whole numbers, so that a difference of sums is exact. This is that of a route of one edge.
const FULL_TUG: f32 = 65_536.0;
/// The length of a route that tugs as hard as a chord between siblings pulls.
const USUAL_ROUTE: f32 = 4.0;

/// Each node's place in the new preorder. The tree's chords must be sorted by their forks.
pub(super) fn places(tree: &Tree, depths: &[u32]) -> Vec<u32> {
    // Towards the start of each node's row, and towards its end.
    let mut tugs = [Fenwick::new(tree.len()), Fenwick::new(tree.len())];
    let mut places = vec![0; tree.len()];
    let mut pending = tree.chords.as_slice();
    for node in (0..tree.len()).filter(|&node| !tree.is_leaf(node)) {
        let forking: &[Chord];
        (forking, pending) = pending.split_at(pending.iter().take_while(|l| l.fork as usize == node).count());
        let children: Vec<usize> = tree.children(node).collect();
        let branch = |end: u32| children.partition_point(|&child| child <= end as usize) - 1;
        let across = Vec::from_iter(forking.iter().filter(|chord| chord.ends[0] != chord.fork));
        let pair = |chord: &&Chord| chord.ends.map(|end| branch(end) as u32);
        let tug = |side: &Fenwick, child| {
            side.within(child..child + tree.size(child)) as f32 * USUAL_ROUTE / FULL_TUG
        };
        let family = Family {
            widths: children.iter().map(|&child| tree.size(child) as f32).collect(),
            tugs: children.iter().map(|&child| tugs.each_ref().map(|side| tug(side, child))).collect(),
            pairs: across.par_iter().with_min_len(GRAIN).map(pair).collect(),
            circular: node == 0,
        };
        let mut order = family.best_order();
        if children.len() <= MOST_SIFTED && tree.size(node) * SIFTED_SHARE >= tree.len() {
            family.sift(&mut order);
        }
        seat(tree, node, order.iter().map(|&index| children[index]), &mut places);

        let middles = family.middles(&order);
        for (chord, &[a, b]) in across.iter().zip(&family.pairs) {
            let offset = family.offset(middles[a as usize], middles[b as usize]);
            // Short routes tug harder, which nests them inside long ones as in a planar drawing.
            let [first, second] = chord.ends.map(|end| depths[end as usize] - depths[node]);
            let strength = (FULL_TUG / (first + second) as f32).ceil() as u64;
            tugs[usize::from(offset > 0.0)].add(chord.ends[0] as usize, strength);
            tugs[usize::from(offset <= 0.0)].add(chord.ends[1] as usize, strength);
        }
    }
    places
}

/// A Fenwick tree: a number at each node, summed over any run of nodes in O(log n).
struct Fenwick(Vec<u64>);

impl Fenwick {
    fn new(count: usize) -> Self {
        Self(vec![0; count + 1])
    }

    fn add(&mut self, node: usize, amount: u64) {
        let mut slot = node + 1;
        while let Some(sum) = self.0.get_mut(slot) {
            *sum += amount;
            slot += slot & slot.wrapping_neg();
        }
    }

    fn within(&self, nodes: std::ops::Range<usize>) -> u64 {
        let before = |end: usize| -> u64 {
            let slots = std::iter::successors(Some(end), |&slot| (slot > 0).then(|| slot & (slot - 1)));
            slots.map(|slot| self.0[slot]).sum()
        };
        before(nodes.end) - before(nodes.start)
    }
}
