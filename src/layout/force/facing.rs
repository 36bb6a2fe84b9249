//! Opens a community's flowers so that its core is in the middle, and each vertex is on the side of its
//! neighbours, those in other communities included.
//!
//! A hub's leaves can change seats, and its twigs their order, without making a crossing.

use glam::Vec2;

use super::Bud;
use super::flower::Exit;
use crate::layout::geometry::{Bounds, golden_direction};
use crate::layout::tree::Tree;
use crate::shape::Size;

/// Where a link leaves a community.
#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Gate {
    pub node: usize,
    pub direction: Vec2,
    pub half_width: f32,
}

impl Bud {
    /// Positions for the tree, with a lane for each gate. `outward` sums the directions of each node's outside
    /// neighbours, and `size` is that of the whole graph.
    pub(in crate::layout) fn bloom_facing(
        &self,
        tree: &Tree,
        gates: &[Gate],
        outward: &[Vec2],
        size: Size,
    ) -> Vec<Vec2> {
        let exit = |gate: &Gate| {
            (
                self.skeleton.owners[gate.node] as usize,
                Exit { direction: gate.direction, half_width: gate.half_width },
            )
        };
        let (exits, cells) = (Vec::from_iter(gates.iter().map(exit)), self.cells());
        let mut points = self.open(tree, &cells, &exits, &[]);
        if (tree.chords.is_empty() && gates.is_empty()) || self.level.len() == tree.len() {
            return points;
        }
        let leaves = |&hub: &usize| {
            Vec::from_iter(
                tree.children(hub).filter(|&child| tree.is_leaf(child) && self.skeleton.folded[child]),
            )
        };
        let leaves = Vec::from_iter(self.skeleton.nodes.iter().map(leaves).filter(|leaves| leaves.len() > 1));
        let (reopenings, rounds) = if size == Size::Huge { (1, 2) } else { (2, 5) };
        for round in 0..rounds {
            let pulls = self.pulls(tree, &points, gates, outward);
            if round < reopenings {
                points = self.open(tree, &cells, &exits, &pulls);
            }
            leaves.iter().for_each(|leaves| self.reseat(leaves, &pulls, &mut points));
        }
        // A leaf stands in its own lane, so that the band runs straight.
        for gate in gates.iter().filter(|gate| tree.is_leaf(gate.node) && self.skeleton.folded[gate.node]) {
            if !self.skeleton.folded[tree.parent(gate.node)] {
                let hub = self.disc_of(gate.node).0;
                let extent = cells.get(self.skeleton.owners[gate.node] as usize).extent(gate.direction);
                points[gate.node] = hub + gate.direction * points[gate.node].distance(hub).min(0.9 * extent);
            }
        }
        points
    }

    /// For each node, the side of its flower that its neighbours are on, more than those of the others there are.
    fn pulls(&self, tree: &Tree, points: &[Vec2], gates: &[Gate], outward: &[Vec2]) -> Vec<Vec2> {
        let owners = &self.skeleton.owners;
        let mut pulls = outward.to_vec();
        let mut weights = Vec::from_iter(pulls.iter().map(|pull| pull.length()));
        for chord in &tree.chords {
            for (from, to) in
                [(0, 1), (1, 0)].map(|(from, to)| (chord.ends[from] as usize, chord.ends[to] as usize))
            {
                let owner = owners[from] as usize;
                let offset = (points[to] - self.centres[owner]) / self.level.radii[owner];
                pulls[from] += offset / offset.length().max(1.0);
                weights[from] += 1.0;
            }
        }
        let mut sums = vec![(Vec2::ZERO, f32::MIN_POSITIVE); self.level.len()];
        for node in (0..tree.len()).filter(|&node| self.skeleton.folded[node]) {
            let sum = &mut sums[owners[node] as usize];
            *sum = (sum.0 + pulls[node], sum.1 + weights[node]);
        }
        for (node, pull) in pulls.iter_mut().enumerate() {
            let (sum, total) = sums[owners[node] as usize];
            // The last term sends those with no wish all ways alike.
            *pull += golden_direction(node) * 1e-3 - sum * (weights[node] / total);
        }
        gates.iter().for_each(|gate| pulls[gate.node] += gate.direction * 1e4 * gate.half_width);
        pulls
    }

    /// Deals the seats of one hub's leaves out again.
    fn reseat(&self, leaves: &[usize], pulls: &[Vec2], points: &mut [Vec2]) {
        let loads = &self.skeleton.loads;
        let mut leaves = leaves.to_vec();
        // The busiest stand nearest the hub, unless all their neighbours are to one side.
        leaves.sort_by_cached_key(|&leaf| {
            let edges = (1 + loads[leaf]) as f32;
            ((0.1 + pulls[leaf].length() / edges) / edges).to_bits()
        });
        let wish = |(place, &leaf): (usize, &usize)| {
            (leaf, pulls[leaf].normalize_or(Vec2::X) * (place as f32 + 0.5).sqrt())
        };
        let mut wishes = Vec::from_iter(leaves.iter().enumerate().map(wish));
        let mut seats = Vec::from_iter(leaves.iter().map(|&leaf| points[leaf]));
        pair_off(&mut wishes, &mut seats);
        wishes.iter().zip(seats).for_each(|(&(leaf, _), seat)| points[leaf] = seat);
    }
}

/// Orders both so that each wish is in step with a seat at about the same place among the seats.
fn pair_off(wishes: &mut [(usize, Vec2)], seats: &mut [Vec2]) {
    if seats.len() < 2 {
        return;
    }
    let (axis, half) = (Bounds::of(seats.iter().copied()).size().max_position(), seats.len() / 2);
    seats.select_nth_unstable_by(half, |a, b| a[axis].total_cmp(&b[axis]));
    wishes.select_nth_unstable_by(half, |a, b| a.1[axis].total_cmp(&b.1[axis]));
    pair_off(&mut wishes[..half], &mut seats[..half]);
    pair_off(&mut wishes[half..], &mut seats[half..]);
}
