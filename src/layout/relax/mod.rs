//! Relaxation that the viewer runs a step at a time, from whatever drawing the user has made.
//!
//! Each backbone edge is a spring that remembers its length and, for a while, its direction, so a
//! dragged hub takes its branches with it. Vertices push each other apart when they touch. Only
//! vertices that something has disturbed are awake, and a step moves only as many of them as it can
//! check for crossings within a fixed amount of work.

use glam::Vec2;

use super::contacts::{Contacts, DiscTree, Graze};
use super::forces::Forces;
use super::geometry::cross;
use super::space::Space;
use super::spacing::{gaps, mean_spacing, quantile};
use crate::Backbone;
use crate::graph::NONE;

// Lengths are in units of the drawing's mean spacing.
/// The least and the greatest radius of a vertex.
const RADIUS: [f32; 2] = [0.1, 0.22];
const STRIDE: f32 = 0.6;
/// A vertex that moves less than this falls asleep.
const STILL: f32 = 0.01;
/// What is left of the stride after each step since the caller's last change, which makes it certain to settle.
const COOLING: f32 = 0.993;
/// The contacts that one step may examine.
const BUDGET: usize = 60_000;

/// Force-directed relaxation that the viewer runs a step at a time.
#[derive(Debug)]
pub(crate) struct Relaxation {
    parents: Vec<u32>,
    child_counts: Vec<u32>,
    /// The mean spacing.
    unit: f32,
    radii: Vec<f32>,
    /// Where each vertex would like to be, from its parent.
    offsets: Vec<Vec2>,
    /// The positions and pins after the last step, to tell what the caller has changed.
    seen: Vec<(Vec2, bool)>,
    temperature: f32,
    awake: Vec<bool>,
    space: Space,
    /// The vertices in preorder, turned so that those which have waited longest come first.
    queue: Vec<u32>,
    batch_size: usize,
}

impl Relaxation {
    pub fn new(backbone: &Backbone, positions: &[Vec2]) -> Self {
        let (count, unit) = (positions.len(), mean_spacing(positions));
        let mut child_counts = vec![0; count];
        let mut offsets = vec![Vec2::ZERO; count];
        for (vertex, &parent) in backbone.parents().iter().enumerate().filter(|&(_, &parent)| parent != NONE)
        {
            child_counts[parent as usize] += 1;
            // An edge need only be long enough to clear what hangs from its parent.
            let longest = unit * (3.0 + 2.0 * (backbone.subtree(parent).len() as f32).sqrt());
            offsets[vertex] = (positions[vertex] - positions[parent as usize]).clamp_length_max(longest);
        }
        let gaps = gaps(positions, 2.0 * RADIUS[1] * unit);
        // As large as leaves most of the drawing as it is.
        let radius = (0.48 * quantile(gaps.clone(), 0.1)).max(RADIUS[0] * unit);
        let radii = vec![radius; count];
        let strained = |(vertex, &parent): (usize, &u32)| {
            let edge =
                positions.get(parent as usize).map_or(Vec2::ZERO, |&parent| positions[vertex] - parent);
            gaps[vertex] < 2.0 * radius || edge != offsets[vertex]
        };
        let awake = backbone.parents().iter().enumerate().map(strained).collect();
        Self {
            parents: backbone.parents().to_vec(),
            child_counts,
            unit,
            space: Space::new(positions, &radii),
            radii,
            offsets,
            seen: positions.iter().map(|&position| (position, false)).collect(),
            temperature: 1.0,
            awake,
            queue: backbone.order().to_vec(),
            batch_size: 512,
        }
    }

    /// Moves vertices that are not pinned a little. Returns whether anything still moves.
    /// The caller may move vertices between steps.
    pub fn step(&mut self, positions: &mut [Vec2], pinned: &[bool]) -> bool {
        self.notice_changes(positions, pinned);
        let batch = self.next_batch();
        if batch.is_empty() || STRIDE * self.temperature < STILL {
            return false;
        }
        let contacts = self.contacts(positions, &batch);
        let forces = self.forces(positions, &contacts);
        let mut moves = vec![Vec2::ZERO; positions.len()];
        for vertex in batch.iter().map(|&vertex| vertex as usize) {
            moves[vertex] = forces.step(vertex).clamp_length_max(STRIDE * self.unit * self.temperature);
        }
        self.temperature *= COOLING;
        let largest =
            batch.iter().map(|&vertex| positions[vertex as usize].abs().max_element()).fold(0.0, f32::max);
        contacts.restrain(positions, &mut moves, (0.002 * self.unit).max(largest * 1e-6));

        let moved: Vec<bool> = moves.iter().map(|step| step.length() > STILL * self.unit).collect();
        for vertex in batch.iter().map(|&vertex| vertex as usize) {
            positions[vertex] += moves[vertex];
            self.seen[vertex].0 = positions[vertex];
            self.awake[vertex] = false;
            if let Some(&parent) = positions.get(self.parents[vertex] as usize) {
                let (offset, now) = (self.offsets[vertex], positions[vertex] - parent);
                let turned = offset.normalize_or_zero() + 0.02 * now.normalize_or_zero();
                self.offsets[vertex] = turned.normalize_or_zero() * offset.length();
            }
        }
        self.wake_round(&moved);
        for &[a, b] in contacts.overlaps.iter().filter(|pair| pair.iter().any(|&end| moved[end as usize])) {
            (self.awake[a as usize], self.awake[b as usize]) = (true, true);
        }
        self.awake.iter().zip(&self.seen).any(|(&awake, &(_, pinned))| awake && !pinned)
    }

    fn notice_changes(&mut self, positions: &[Vec2], pinned: &[bool]) {
        let notice = |(vertex, seen): (usize, &mut (Vec2, bool))| {
            let now = (positions[vertex], pinned.get(vertex) == Some(&true));
            std::mem::replace(seen, now) != now
        };
        let changed: Vec<bool> = self.seen.iter_mut().enumerate().map(notice).collect();
        if changed.contains(&true) {
            self.temperature = 1.0;
            self.wake_round(&changed);
        }
    }

    /// Wakes the marked vertices and their neighbours in the backbone.
    fn wake_round(&mut self, marked: &[bool]) {
        for (vertex, &parent) in self.parents.iter().enumerate() {
            self.awake[vertex] |= marked[vertex];
            if parent != NONE && (marked[vertex] || marked[parent as usize]) {
                (self.awake[vertex], self.awake[parent as usize]) = (true, true);
            }
        }
    }

    /// The next vertices that are awake, as many as have `batch_size` edges.
    fn next_batch(&mut self) -> Vec<u32> {
        let (mut batch, mut edges, mut passed) = (Vec::new(), 0, 0);
        for &vertex in &self.queue {
            let (index, children) = (vertex as usize, self.child_counts[vertex as usize] as usize);
            passed += 1;
            // A hub too large to check is held still by its many edges anyway.
            self.awake[index] &= !self.seen[index].1 && children < self.batch_size;
            if self.awake[index] {
                batch.push(vertex);
                edges += 1 + children;
                if edges >= self.batch_size {
                    break;
                }
            }
        }
        self.queue.rotate_left(passed);
        batch
    }

    /// Everything that the batch's vertices and edges could run into.
    fn contacts(&mut self, positions: &[Vec2], batch: &[u32]) -> Contacts {
        let mut moving = vec![false; positions.len()];
        batch.iter().for_each(|&vertex| moving[vertex as usize] = true);
        let swings = |&child: &u32| {
            moving[child as usize] || moving.get(self.parents[child as usize] as usize) == Some(&true)
        };
        let (swinging, fixed): (Vec<u32>, Vec<u32>) = (0..positions.len() as u32).partition(swings);
        self.space.refit(positions);
        let movers = Space::of(batch.iter().copied(), positions, &self.radii);
        let search = |space, edges: &[u32], reach: f32| {
            let drawing = DiscTree { parents: &self.parents, centres: positions, radii: &self.radii, space };
            drawing.contacts(edges, |_| reach * self.unit - self.radii[0])
        };
        let mut contacts = search(&self.space, &swinging, 2.0 * STRIDE).join(search(&movers, &fixed, STRIDE));

        let found = contacts.grazes.len() + contacts.overlaps.len() + swinging.len();
        self.batch_size = (swinging.len() * BUDGET / found).clamp(32, 2 * self.batch_size.min(BUDGET));
        contacts.grazes.retain(|graze| !self.may_pass(positions, graze));
        contacts
    }

    /// A leaf's edge cannot cross its sibling's, and a leaf that passes an edge which its own
    /// crosses undoes the crossing.
    fn may_pass(&self, positions: &[Vec2], graze: &Graze) -> bool {
        let parent = self.parents[graze.node as usize];
        if self.child_counts[graze.node as usize] > 0 {
            return false;
        }
        if parent == NONE || graze.edge.contains(&parent) {
            return true;
        }
        let segment = |ends: [u32; 2]| ends.map(|end| positions[end as usize]);
        cross(segment([graze.node, parent]), segment(graze.edge))
    }

    fn forces(&self, positions: &[Vec2], contacts: &Contacts) -> Forces {
        let mut forces = Forces::new(positions.iter().map(|_| (0.5, Vec2::ZERO)));
        for (vertex, &parent) in (0..).zip(&self.parents).filter(|&(_, &parent)| parent != NONE) {
            let slack =
                positions[parent as usize] + self.offsets[vertex as usize] - positions[vertex as usize];
            forces.urge(vertex, slack, 1.0);
            forces.urge(parent, -slack, 0.5);
        }
        for &[a, b] in &contacts.overlaps {
            forces.spring(positions, [a, b], 3.0, |length| length - 2.0 * self.radii[0]);
        }
        forces
    }
}

#[cfg(test)]
mod tests;
