//! The force simulation of one level.
//!
//! Discs carry charge in proportion to their area and lie on a page of the opposite charge. Such a
//! plasma settles at an even density in the shape of the page, and quickly, since every wavelength
//! of unevenness decays at the same rate. Springs then draw each branch together.

use std::f32::consts::{PI, TAU};

use glam::Vec2;
use rayon::prelude::*;

use super::levels::Level;
use super::tune;
use crate::layout::contacts::{Contacts, Drawing};
use crate::layout::forces::Forces;
use crate::layout::space::{GRAIN, Space};
use crate::random::Random;
use crate::{Progress, Result};

/// The region to fill, centred on the origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Page {
    half: Vec2,
    /// The share of it that discs cover.
    cover: f32,
    /// How far stragglers may lie from the middle, in standard deviations.
    frame: Vec2,
}

impl Page {
    pub fn new(level: &Level, aspect: f32, ease: f32) -> Self {
        let cover = tune("COVER", 0.5);
        let area =
            PI * level.radii.iter().map(|&radius| f64::from(radius).powi(2)).sum::<f64>() as f32 / cover;
        Self {
            half: Vec2::new(aspect, 1.0) * (area / aspect).sqrt() / 2.0,
            cover,
            frame: Vec2::new(aspect, 1.0) / aspect.sqrt() * (tune("FENCE", 1.87) + 0.6 * ease),
        }
    }

    /// Reshapes the page, to make up for how far springs have pulled a drawing of `size` from `aspect`.
    pub fn correct(&mut self, size: Vec2, aspect: f32) {
        let own = self.half.x / self.half.y;
        let wanted = (own * (aspect * size.y / size.x).powf(0.7))
            .clamp(aspect / tune("CORR", 1.25), aspect * tune("CORR", 1.25));
        let stretch = (wanted / own).sqrt();
        self.half *= Vec2::new(stretch, stretch.recip());
    }

    /// The pull of the page's charge: between that of an ellipse and of a rectangle, for round corners.
    fn pull(&self, at: Vec2, square: f32) -> Vec2 {
        let ellipse = at * Vec2::new(self.half.y, self.half.x) / self.half.element_sum();
        let mut rectangle = Vec2::ZERO;
        for corner in [Vec2::ONE, Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)] {
            let to = at + corner * self.half;
            let (log, angle) = (0.5 * to.length_squared().ln(), (to.y / to.x).atan());
            let rest = (PI / 2.0).copysign(angle) - angle;
            let term = Vec2::new(to.y * log + to.x * angle, to.x * log + to.y * rest);
            rectangle += if term.is_finite() { term * corner.x * corner.y } else { Vec2::ZERO };
        }
        -ellipse.lerp(rectangle / TAU, square)
    }
}

/// Runs `steps` steps, cooling as it goes. A drawing with no crossings gains none.
pub(super) fn settle(
    level: &Level,
    centres: &mut [Vec2],
    page: Page,
    steps: usize,
    random: &mut Random,
    progress: &Progress,
) -> Result<()> {
    let Level { parents, radii, trunks, .. } = level;
    let typical = (radii.iter().map(|radius| radius * radius).sum::<f32>() / level.len() as f32).sqrt();
    let stride = |node: usize| 0.7 * radii[node].min(typical);
    let reach = |node: usize| {
        let parent = if node == 0 { 0 } else { parents[node] as usize };
        trunks[node].half_width.max(stride(node)).max(stride(parent))
    };
    let margin = (page.half.max_element() * 1e-5).max(0.03);
    let stiffnesses = link_stiffnesses(level);
    // A nudge, or a path would stay a straight line however hard it was squeezed.
    let mut nudge = |node| Vec2::from_angle(TAU * random.unit() as f32) * stride(node) * 0.3;
    let mut moves: Vec<Vec2> = (0..level.len()).map(&mut nudge).collect();
    let nodes = Vec::from_iter(0..level.len() as u32);
    let mut space = Space::new(centres, radii);
    let (square, momentum, spring) = (tune("SQUARE", 0.7), tune("MOM", 0.7), tune("SPRING", 1.2));
    let anchor = tune("ANCHOR", 0.2);
    let bearings: Vec<Vec2> = trunks.iter().map(|trunk| Vec2::from_angle(trunk.bearing)).collect();
    let branch_areas = level.branch_areas();
    let (gamma, most) = (tune("GAMMA", 0.5), tune("MOST", 30.0));
    let grips: Vec<f32> = (0..level.len() as u32)
        .map(|node| {
            let own = level.area(node).min(level.area(if node == 0 { 0 } else { parents[node as usize] }));
            own * (branch_areas[node as usize] / own).powf(gamma).min(most)
        })
        .collect();
    let cap = tune("CAP", 1000.0);
    for step in 0..steps {
        progress.advance(0)?;
        let (mut drifts, contacts) = rayon::join(
            || space.repulsion(),
            || Drawing { parents, centres, radii, space: &space }.contacts(&nodes, reach),
        );
        drifts.par_iter_mut().zip(&*centres).with_min_len(GRAIN).for_each(|(drift, &centre)| {
            *drift = *drift / (2.0 * page.cover) + page.pull(centre, square);
        });
        let mut forces = Forces::new(radii.iter().map(|radius| radius * radius).zip(drifts));
        for (node, &parent) in (0..).zip(parents).skip(1) {
            let rest = radii[node as usize] + radii[parent as usize] + trunks[node as usize].length;
            let stiffness = spring * grips[node as usize];
            forces.spring(centres, [node, parent], stiffness, |length| (length - rest).min(cap * rest));
        }
        for (&([a, b], _), &stiffness) in level.links.iter().zip(&stiffnesses) {
            let rest = radii[a as usize] + radii[b as usize];
            forces.spring(centres, [a, b], stiffness, |length| (length - rest).clamp(0.0, 3.0 * rest));
        }
        for (node, (&home, &centre)) in (0..).zip(level.homes.iter().zip(&*centres)) {
            forces.urge(node, home * page.half - centre, anchor * level.area(node));
        }
        if level.homes.is_empty() {
            splay(level, centres, &bearings, &grips, &mut forces);
        }
        fence(level, centres, page.frame, &mut forces);
        part(level, centres, &contacts, &mut forces);

        let heat = (3.0 * (steps - step) as f32 / steps as f32).min(1.0);
        for (node, last) in moves.iter_mut().enumerate() {
            *last = (*last * momentum * heat + forces.step(node) * 0.8).clamp_length_max(stride(node) * heat);
        }
        contacts.restrain(centres, &mut moves, margin);
        centres.iter_mut().zip(&moves).for_each(|(centre, &step)| *centre += step);
        if step % 8 == 7 {
            space = Space::new(centres, radii);
        } else {
            space.refit(centres);
        }
    }
    Ok(())
}

/// Each link pulls by its share of its busier end's links, so a mesh is knit and a hairball is not.
fn link_stiffnesses(level: &Level) -> Vec<f32> {
    let mut totals = vec![0.0f32; level.len()];
    for &(ends, count) in &level.links {
        ends.into_iter().for_each(|end| totals[end as usize] += count);
    }
    let knit = tune("KNIT", 0.35);
    let stiffness = |&([a, b], count): &([u32; 2], f32)| {
        knit * level.area(a).min(level.area(b)) * count / totals[a as usize].max(totals[b as usize])
    };
    level.links.iter().map(stiffness).collect()
}

/// Swings the edges at each node towards their `bearings`, which may all turn together.
fn splay(level: &Level, centres: &[Vec2], bearings: &[Vec2], grips: &[f32], forces: &mut Forces) {
    let k = tune("SPLAY", 0.3);
    let spokes = || {
        (0..).zip(&level.parents).skip(1).flat_map(|(child, &parent): (u32, _)| {
            let stiffness = k * grips[child as usize];
            let edge = centres[child as usize] - centres[parent as usize];
            [
                (parent, child, edge, bearings[child as usize], stiffness),
                (child, parent, -edge, Vec2::X, stiffness),
            ]
        })
    };
    let mut turns = vec![Vec2::ZERO; level.len()];
    for (hub, _, edge, bearing, stiffness) in spokes() {
        turns[hub as usize] +=
            Vec2::new(bearing.dot(edge), bearing.perp_dot(edge)) * stiffness * edge.length();
    }
    turns.iter_mut().for_each(|turn| *turn = turn.normalize_or_zero());
    for (hub, end, edge, bearing, stiffness) in spokes() {
        let swing = edge.perp() * edge.normalize_or_zero().perp_dot(turns[hub as usize].rotate(bearing));
        forces.urge(end, swing, stiffness);
        forces.urge(hub, -swing, stiffness);
    }
}

/// Pushes stragglers back into a frame round the bulk, since the furthest of them sets the scale.
fn fence(level: &Level, centres: &[Vec2], frame: Vec2, forces: &mut Forces) {
    let (mut area, mut sum, mut squares) = (0.0, Vec2::ZERO, Vec2::ZERO);
    for (&centre, radius) in centres.iter().zip(&level.radii) {
        let own = radius * radius;
        (area, sum, squares) =
            (area + own, sum + centre * own, squares + (centre * centre + own / 4.0) * own);
    }
    let middle = sum / area;
    let deviation = (squares / area - middle * middle).element_product().abs().powf(0.25);
    let half = frame * deviation;
    let half = half.max(Vec2::splat(1.6 * level.radii.iter().copied().fold(0.0, f32::max)));
    let k = tune("FK", 6.0);
    for (node, (&centre, &radius)) in (0..).zip(centres.iter().zip(&level.radii)) {
        // A superellipse, since straight sides would show.
        let within = (centre - middle) / (half - radius);
        let beyond = (within * within).length_squared();
        if beyond > 1.0 {
            forces.urge(node, (middle - centre) * (1.0 - beyond.powf(-0.25)), k * level.area(node));
        }
    }
}

/// Pushes discs off each other and off edges.
fn part(level: &Level, centres: &[Vec2], contacts: &Contacts, forces: &mut Forces) {
    let (hard, edge) = (tune("HARD", 12.0), tune("EDGE", 10.0));
    for &[a, b] in &contacts.overlaps {
        let touching = level.radii[a as usize] + level.radii[b as usize];
        forces.spring(centres, [a, b], hard * level.area(a).min(level.area(b)), |length| length - touching);
    }
    for graze in contacts.grazes.iter().filter(|graze| graze.along > 0.0 && graze.along < 1.0) {
        let [child, parent] = graze.edge;
        let depth =
            level.radii[graze.node as usize] + level.trunks[child as usize].half_width - graze.distance;
        if depth > 0.0 {
            let stiffness = edge * level.area(graze.node).min(level.area(child).max(level.area(parent)));
            let push = graze.normal * depth;
            forces.urge(graze.node, push, stiffness);
            forces.urge(child, -push, stiffness * (1.0 - graze.along));
            forces.urge(parent, -push, stiffness * graze.along);
        }
    }
}
