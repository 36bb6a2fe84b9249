//! Orders siblings by the mean places of what they are linked to.
//!
//! Families are ordered from the root down. Siblings take places between 0 and 1, and each moves
//! repeatedly to the mean place of what it is linked to; the root's children do so on a circle.
//! Once a family is ordered, each link that forks there tugs its ends towards the side on which the
//! other end lies. A Fenwick tree sums those tugs over any subtree, so deeper families feel them
//! without anybody walking a route, and the whole takes O(m log n) however long the routes are.

use std::f32::consts::TAU;

use glam::Vec2;

use super::seat;
use crate::layout::tree::{Link, Tree};

const SWEEPS: usize = 16;

/// Tugs are whole numbers, so that a difference of sums is exact. This is that of a route of one edge.
const FULL_TUG: f32 = 65_536.0;
/// The length of a route that tugs as hard as a link between siblings pulls.
const USUAL_ROUTE: f32 = 4.0;

/// Each node's place in the new preorder. The tree's links must be sorted by their forks.
pub(super) fn places(tree: &Tree, depths: &[u32]) -> Vec<u32> {
    // Towards the start of each node's row, and towards its end.
    let mut tugs = [Sums::new(tree.len()), Sums::new(tree.len())];
    let mut places = vec![0; tree.len()];
    let mut pending = tree.links.as_slice();
    for node in (0..tree.len()).filter(|&node| !tree.is_leaf(node)) {
        let forking: &[Link];
        (forking, pending) = pending.split_at(pending.iter().take_while(|l| l.fork as usize == node).count());
        let children: Vec<usize> = tree.children(node).collect();
        let branch = |end: u32| children.partition_point(|&child| child <= end as usize) - 1;
        let across = || forking.iter().filter(|link| link.ends[0] != link.fork);
        let tug =
            |side: &Sums, child| side.within(child..child + tree.size(child)) as f32 * USUAL_ROUTE / FULL_TUG;
        let family = Family {
            widths: children.iter().map(|&child| tree.size(child) as f32).collect(),
            tugs: children.iter().map(|&child| tugs.each_ref().map(|side| tug(side, child))).collect(),
            pairs: across().map(|link| link.ends.map(|end| branch(end) as u32)).collect(),
            circular: node == 0,
        };
        let order = family.best_order();
        seat(tree, node, order.iter().map(|&index| children[index]), &mut places);

        let middles = family.middles(&order);
        for (link, &[a, b]) in across().zip(&family.pairs) {
            let offset = family.offset(middles[a as usize], middles[b as usize]);
            // Short routes tug harder, which nests them inside long ones as in a planar drawing.
            let [first, second] = link.ends.map(|end| depths[end as usize] - depths[node]);
            let strength = (FULL_TUG / (first + second) as f32).ceil() as u64;
            tugs[usize::from(offset > 0.0)].add(link.ends[0] as usize, strength);
            tugs[usize::from(offset <= 0.0)].add(link.ends[1] as usize, strength);
        }
    }
    places
}

/// The children of one node.
struct Family {
    widths: Vec<f32>,
    /// How hard each is pulled to the start and to the end.
    tugs: Vec<[f32; 2]>,
    /// The two children of each link that forks here.
    pairs: Vec<[u32; 2]>,
    circular: bool,
}

impl Family {
    fn best_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.widths.len()).collect();
        let mut best = (f64::INFINITY, order.clone());
        for _ in 0..SWEEPS {
            let middles = self.middles(&order);
            let cost = self.cost(&middles);
            if cost < best.0 {
                best.0 = cost;
                best.1.copy_from_slice(&order);
            }
            let wishes = if self.circular { self.wishes_on_circle(&middles) } else { self.wishes(&middles) };
            if order.is_sorted_by(|&a, &b| wishes[a] <= wishes[b]) {
                break;
            }
            order.sort_by(|&a, &b| wishes[a].total_cmp(&wishes[b]));
        }
        best.1
    }

    /// Each child's place when they stand in this order.
    fn middles(&self, order: &[usize]) -> Vec<f32> {
        let total: f32 = self.widths.iter().sum();
        let mut middles = vec![0.0; order.len()];
        let mut before = 0.0;
        for &child in order {
            middles[child] = (before + self.widths[child] / 2.0) / total;
            before += self.widths[child];
        }
        middles
    }

    /// From one place to another, the short way.
    fn offset(&self, from: f32, to: f32) -> f32 {
        let offset = to - from;
        if self.circular && offset.abs() > 0.5 { offset - offset.signum() } else { offset }
    }

    fn cost(&self, middles: &[f32]) -> f64 {
        let across = self.pairs.iter().map(|&[a, b]| self.offset(middles[a as usize], middles[b as usize]));
        let outward = self.tugs.iter().zip(middles).map(|(tug, at)| tug[0] * at + tug[1] * (1.0 - at));
        across.chain(outward).map(|length| f64::from(length.abs())).sum()
    }

    fn wishes(&self, middles: &[f32]) -> Vec<f32> {
        // The ends of the row lie a little beyond it, so that a tug beats a sibling's pull.
        let mut sums: Vec<Vec2> =
            self.tugs.iter().map(|&[start, end]| Vec2::new(1.5 * end - 0.5 * start, start + end)).collect();
        for &[a, b] in &self.pairs {
            let between = Vec2::new((middles[a as usize] + middles[b as usize]) / 2.0, 1.0);
            sums[a as usize] += between;
            sums[b as usize] += between;
        }
        sums.iter().zip(middles).map(|(sum, &at)| if sum.y > 0.0 { sum.x / sum.y } else { at }).collect()
    }

    fn wishes_on_circle(&self, middles: &[f32]) -> Vec<f32> {
        let directions: Vec<Vec2> = middles.iter().map(|&at| Vec2::from_angle(TAU * at)).collect();
        let mut sums: Vec<Vec2> = directions.iter().map(|&direction| direction * 0.5).collect();
        for &[a, b] in &self.pairs {
            let (a, b) = (a as usize, b as usize);
            sums[a] += directions[b] + directions[a] * 0.25;
            sums[b] += directions[a] + directions[b] * 0.25;
        }
        sums.iter().map(|sum| sum.to_angle().rem_euclid(TAU)).collect()
    }
}

/// A Fenwick tree: a number at each node, summed over any run of nodes in O(log n).
struct Sums(Vec<u64>);

impl Sums {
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
