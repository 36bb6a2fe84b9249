//! Ever coarser versions of a tree of discs.
//!
//! A tree is coarsened by turns in two ways: small leaves merge into their parents, and small nodes
//! with one child are spliced out. Either can be undone in a drawing without making a crossing.

use glam::Vec2;

use super::groups::{DEPTH, Lineage};
use crate::graph::NONE;
use crate::layout::tree::subtree_sizes;

/// A tree of discs, in preorder.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    pub parents: Vec<u32>,
    pub radii: Vec<f32>,
    /// The edge from each node to its parent.
    pub trunks: Vec<Trunk>,
    /// Pairs of nodes joined by remainder edges, and by how many.
    pub chords: Vec<([u32; 2], f32)>,
    /// For a mesh, where each node belongs on a page that runs from -1 to 1; otherwise empty.
    pub homes: Vec<Vec2>,
    /// Each node's communities; empty when there are none to show.
    pub groups: Vec<Lineage>,
}

/// How an edge would like to lie.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trunk {
    /// The room for its bundle between the rims of its two discs.
    pub length: f32,
    pub half_width: f32,
    /// The angle at which it would best leave the parent, from the parent's own edge.
    pub bearing: f32,
}

/// A level, and how it became the next coarser one.
#[derive(Debug)]
pub(super) struct Coarsening {
    pub fine: Level,
    /// Whether each node is in the coarser level too.
    pub kept: Vec<bool>,
    /// Whether the others were spliced out, not leaves.
    pub spliced: bool,
}

impl Level {
    pub fn len(&self) -> usize {
        self.parents.len()
    }

    pub fn is_mesh(&self) -> bool {
        !self.homes.is_empty()
    }

    /// In units of π.
    pub fn area(&self, node: u32) -> f32 {
        self.radii[node as usize].powi(2)
    }

    /// The area of each node's subtree.
    pub fn branch_areas(&self) -> Vec<f32> {
        let mut areas: Vec<f32> = self.radii.iter().map(|radius| radius * radius).collect();
        for node in (1..self.len()).rev() {
            areas[self.parents[node] as usize] += areas[node];
        }
        areas
    }

    /// The steps from this level down to a single node, and that last level.
    pub fn coarsen(self) -> (Vec<Coarsening>, Self) {
        let (mut steps, mut level, mut small) = (Vec::new(), self, 0.0f32);
        // Communities shrink to a disc or two before any merge, so that there is a level that places them.
        let mut depth = if level.groups.is_empty() { 0 } else { DEPTH };
        while level.len() > 1 {
            let can_shrink = |depth| {
                [false, true]
                    .iter()
                    .any(|&spliced| level.survivors(f32::MAX, spliced, depth).contains(&false))
            };
            while depth > 0 && !can_shrink(depth) {
                (depth, small) = (depth - 1, 0.0);
            }
            let mut radii = level.radii.clone();
            let median = *radii.select_nth_unstable_by(level.len() / 2, f32::total_cmp).1;
            small = (small * 1.25).max(median * 1.1);
            for spliced in [false, true] {
                let kept = level.survivors(small, spliced, depth);
                if kept.contains(&false) {
                    let coarse = level.merged(&kept, spliced);
                    steps.push(Coarsening { fine: std::mem::replace(&mut level, coarse), kept, spliced });
                }
            }
        }
        (steps, level)
    }

    /// Nodes merge only if their communities are the same to this `depth`.
    fn survivors(&self, small: f32, spliced: bool, depth: usize) -> Vec<bool> {
        let may_merge = |node: usize| {
            depth == 0 || self.groups[node][..depth] == self.groups[self.parents[node] as usize][..depth]
        };
        let sizes = subtree_sizes(&self.parents);
        let mut kept = vec![true; self.len()];
        for node in (1..self.len()).filter(|&node| self.radii[node] <= small && may_merge(node)) {
            kept[node] = if spliced {
                let one_child = sizes[node] > 1 && sizes[node + 1] + 1 == sizes[node];
                !(one_child && may_merge(node + 1) && kept[self.parents[node] as usize])
            } else {
                sizes[node] > 1
            };
        }
        kept
    }

    fn merged(&self, kept: &[bool], spliced: bool) -> Self {
        let mut coarse = Self::default();
        let mut owners: Vec<u32> = Vec::with_capacity(self.len());
        for (node, &parent) in self.parents.iter().enumerate() {
            let above = if parent == NONE { NONE } else { owners[parent as usize] };
            owners.push(if kept[node] { coarse.len() as u32 } else { above });
            if kept[node] {
                coarse.parents.push(above);
                coarse.trunks.push(self.trunks[node]);
                coarse.homes.extend(self.homes.get(node));
                coarse.groups.extend(self.groups.get(node));
            }
        }
        let mut areas = vec![0.0; coarse.len()];
        for (node, &owner) in owners.iter().enumerate() {
            let other = if spliced && !kept[node] { owners[node + 1] } else { owner };
            areas[owner as usize] += self.area(node as u32) / 2.0;
            areas[other as usize] += self.area(node as u32) / 2.0;
            if other != owner {
                coarse.trunks[other as usize].length += self.trunks[node].length;
                coarse.trunks[other as usize].bearing = self.trunks[node].bearing;
            }
        }
        coarse.radii = areas.into_iter().map(f32::sqrt).collect();
        coarse.set_chords(
            self.chords.iter().map(|&(ends, count)| (ends.map(|end| owners[end as usize]), count)),
        );
        coarse
    }

    /// Merges repeats, and drops chords from a node to itself or its parent.
    pub fn set_chords(&mut self, chords: impl Iterator<Item = ([u32; 2], f32)>) {
        let ordered = chords.map(|([a, b], count)| ([a.min(b), a.max(b)], count));
        self.chords = ordered.filter(|&([a, b], _)| a != b && self.parents[b as usize] != a).collect();
        self.chords.sort_unstable_by_key(|&([a, b], _)| u64::from(a) << 32 | u64::from(b));
        self.chords.dedup_by(|repeat, first| {
            let same = repeat.0 == first.0;
            first.1 += if same { repeat.1 } else { 0.0 };
            same
        });
    }
}
