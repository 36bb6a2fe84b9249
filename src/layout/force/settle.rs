//! The force simulation of one level.
//!
//! The page spreads the discs evenly, springs draw each branch together and fan out the edges at
//! each node, and discs keep off each other and off edges. Stiffnesses are in units of a disc's
//! area, which is also its mass, so the same numbers serve at every level.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2};
use rayon::prelude::*;

use super::groups::{Cohesion, Parting};
use super::levels::Level;
use super::page::Paddock;
use crate::layout::contacts::{Contacts, DiscTree};
use crate::layout::forces::Forces;
use crate::layout::space::{GRAIN, Space};
use crate::random::Random;
use crate::{Progress, Result};

const SPLAY_STIFFNESS: f32 = 0.3;
const CHORD_STIFFNESS: f32 = 0.35;
/// Of a link between communities.
const BRIDGE_STIFFNESS: f32 = 0.3;
const HOME_STIFFNESS: f32 = 0.2;
const OVERLAP_STIFFNESS: f32 = 12.0;
const GRAZE_STIFFNESS: f32 = 10.0;
/// The longest step, as a share of a disc's radius.
const STRIDE: f32 = 0.7;
const MOMENTUM: f32 = 0.7;
const STEPS_PER_REBUILD: usize = 8;

pub(super) struct Simulation<'a> {
    level: &'a Level,
    page: Paddock,
    /// The stiffness of a backbone edge, for each unit of its grip.
    spring: f32,
    /// How much say the edge from each node to its parent has.
    grips: Vec<f32>,
    /// The trunks' bearings, as unit vectors.
    bearings: Vec<Vec2>,
    chord_stiffnesses: Vec<f32>,
    cohesion: Cohesion<'a>,
}

impl<'a> Simulation<'a> {
    pub fn new(level: &'a Level, page: Paddock, ease: f32, parting: &'a Parting) -> Self {
        // Between the smaller end and the whole branch, or a small node would let a large branch drift off.
        let grip = |(node, branch): (u32, f32)| {
            let own =
                level.area(node).min(level.area(if node == 0 { 0 } else { level.parents[node as usize] }));
            (own * branch).sqrt().min(30.0 * own)
        };
        Self {
            level,
            page,
            // Stiff springs open cracks between branches, which a mesh and a crowded page can do without.
            spring: if level.is_mesh() { 0.5 } else { 1.2f32.lerp(2.2, ease) },
            grips: (0..).zip(level.branch_areas()).map(grip).collect(),
            bearings: level.trunks.iter().map(|trunk| Vec2::from_angle(trunk.bearing)).collect(),
            chord_stiffnesses: chord_stiffnesses(level),
            cohesion: Cohesion::new(level, parting, page.cover),
        }
    }

    /// Runs `steps` steps, cooling towards the end. A drawing with no crossings gains none.
    pub fn settle(
        &self,
        centres: &mut [Vec2],
        steps: usize,
        random: &mut Random,
        progress: &Progress,
    ) -> Result<()> {
        let Level { parents, radii, trunks, .. } = self.level;
        let typical = (radii.iter().map(|radius| radius * radius).sum::<f32>() / radii.len() as f32).sqrt();
        let stride = |node: usize| STRIDE * radii[node].min(typical);
        // A disc's own radius covers its own stride, so this finds all that could meet in one step.
        let reach = |node: usize| {
            let parent = if node == 0 { 0 } else { parents[node] as usize };
            trunks[node].half_width.max(stride(node)).max(stride(parent))
        };
        // Well above the rounding of `f32`.
        let margin = (self.page.half_size.max_element() * 1e-5).max(0.03);
        // A nudge, or a path would stay a straight line however hard it was squeezed.
        let nudge = |node| Vec2::from_angle(TAU * random.unit() as f32) * stride(node) * 0.3;
        let mut moves: Vec<Vec2> = (0..radii.len()).map(nudge).collect();
        let nodes = Vec::from_iter(0..radii.len() as u32);
        let mut space = Space::new(centres, radii);
        for step in 1..=steps {
            progress.advance(0)?;
            let drawing = DiscTree { parents, centres, radii, space: &space };
            let (mut forces, contacts) =
                rayon::join(|| self.pulls(centres, &space), || drawing.contacts(&nodes, reach));
            self.part(centres, &contacts, &mut forces);

            let temperature = (3.0 * (steps + 1 - step) as f32 / steps as f32).min(1.0);
            for (node, last) in moves.iter_mut().enumerate() {
                *last = (*last * MOMENTUM * temperature + forces.step(node))
                    .clamp_length_max(stride(node) * temperature);
            }
            contacts.restrain(centres, &mut moves, margin);
            centres.iter_mut().zip(&moves).for_each(|(centre, &step)| *centre += step);
            if step % STEPS_PER_REBUILD == 0 {
                space = Space::new(centres, radii);
            } else {
                space.refit(centres);
            }
        }
        Ok(())
    }

    /// Every force that does not come of contact.
    fn pulls(&self, centres: &[Vec2], space: &Space) -> Forces {
        let Level { parents, radii, trunks, chords, homes, .. } = self.level;
        let mut drifts = space.repulsion();
        let discs = drifts.par_iter_mut().zip(centres).with_min_len(GRAIN);
        discs.for_each(|(drift, &centre)| *drift = self.page.drift(centre, *drift));
        let mut forces = Forces::new(radii.iter().map(|radius| radius * radius).zip(drifts));
        for (node, &parent) in parents.iter().enumerate().skip(1) {
            let rest = radii[node] + radii[parent as usize] + trunks[node].length;
            let slack = self.cohesion.slack(node, parent as usize);
            if slack == 0.0 {
                forces.spring(centres, [node as u32, parent], self.spring * self.grips[node], |length| {
                    length - rest
                });
            } else {
                let excess = |length: f32| length - length.clamp(rest, rest.max(slack));
                forces.spring(centres, [node as u32, parent], BRIDGE_STIFFNESS * self.grips[node], excess);
            }
        }
        self.cohesion.pull(centres, &mut forces);
        for (&([a, b], _), &stiffness) in chords.iter().zip(&self.chord_stiffnesses) {
            let rest = radii[a as usize] + radii[b as usize];
            forces.spring(centres, [a, b], stiffness, |length| (length - rest).clamp(0.0, 3.0 * rest));
        }
        for (node, (&home, &centre)) in (0..).zip(homes.iter().zip(centres)) {
            forces.urge(node, home * self.page.half_size - centre, HOME_STIFFNESS * self.level.area(node));
        }
        if !self.level.is_mesh() {
            self.splay(centres, &mut forces);
        }
        self.page.fence_in(self.level, centres, &mut forces);
        forces
    }

    /// Swings the edges at each node towards their bearings, which may all turn together.
    fn splay(&self, centres: &[Vec2], forces: &mut Forces) {
        let spokes = (0..).zip(&self.level.parents).skip(1).flat_map(|(child, &parent): (u32, _)| {
            let stiffness = SPLAY_STIFFNESS * self.grips[child as usize];
            let edge = centres[child as usize] - centres[parent as usize];
            let bearing = self.bearings[child as usize];
            [(parent, child, edge, bearing, stiffness), (child, parent, -edge, Vec2::X, stiffness)]
        });
        let mut turns = vec![Vec2::ZERO; centres.len()];
        for (hub, _, edge, bearing, stiffness) in spokes.clone() {
            turns[hub as usize] +=
                Vec2::new(bearing.dot(edge), bearing.perp_dot(edge)) * stiffness * edge.length();
        }
        turns.iter_mut().for_each(|turn| *turn = turn.normalize_or_zero());
        for (hub, end, edge, bearing, stiffness) in spokes {
            let swing = edge.perp() * edge.normalize_or_zero().perp_dot(turns[hub as usize].rotate(bearing));
            forces.urge(end, swing, stiffness);
            forces.urge(hub, -swing, stiffness);
        }
    }

    /// Pushes discs off each other and off edges.
    fn part(&self, centres: &[Vec2], contacts: &Contacts, forces: &mut Forces) {
        let level = self.level;
        for &[a, b] in &contacts.overlaps {
            let touching = level.radii[a as usize] + level.radii[b as usize];
            let stiffness = OVERLAP_STIFFNESS * level.area(a).min(level.area(b));
            forces.spring(centres, [a, b], stiffness, |length| length - touching);
        }
        for graze in contacts.grazes.iter().filter(|graze| graze.along > 0.0 && graze.along < 1.0) {
            let [child, parent] = graze.edge;
            let depth =
                level.radii[graze.node as usize] + level.trunks[child as usize].half_width - graze.distance;
            if depth > 0.0 {
                let stiffness =
                    GRAZE_STIFFNESS * level.area(graze.node).min(level.area(child).max(level.area(parent)));
                let push = graze.normal * depth;
                forces.urge(graze.node, push, stiffness);
                forces.urge(child, -push, stiffness * (1.0 - graze.along));
                forces.urge(parent, -push, stiffness * graze.along);
            }
        }
    }
}

/// Each chord pulls by its share of its busier end's chords, so a mesh is knit and a hairball is not.
fn chord_stiffnesses(level: &Level) -> Vec<f32> {
    let mut totals = vec![0.0f32; level.len()];
    for &(ends, count) in &level.chords {
        ends.into_iter().for_each(|end| totals[end as usize] += count);
    }
    let stiffness = |&([a, b], count): &([u32; 2], f32)| {
        CHORD_STIFFNESS * level.area(a).min(level.area(b)) * count
            / totals[a as usize].max(totals[b as usize])
    };
    level.chords.iter().map(stiffness).collect()
}
