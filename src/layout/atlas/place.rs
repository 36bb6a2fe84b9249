//! Places one component's discs: near those that they are tied to, and so that they fill the page.
//!
//! Stress gives the arrangement, but wastes the page. So a frame closes in on it step by step, while discs keep
//! off each other and out of the links' lanes. Each step is scored, and the best of several starts wins. A ring
//! or a grid soon loses more in stress than it gains in room, and so keeps its shape.

use glam::Vec2;
use rayon::prelude::*;

use super::links::{DiscRoutes, Web};
use crate::layout::geometry::{Bounds, golden_direction};
use crate::layout::stress::Stress;
use crate::random::Random;
use crate::shape::Topology;
use crate::{Progress, Result};

/// The clear space round a disc, as shares of its own radius and of the typical one.
const MARGIN: [f32; 2] = [0.05, 0.07];
/// The frame closes in by this factor, at most so many times, and the discs then get so many rounds to settle.
const CLOSING: f32 = 0.96;
const MOST_CLOSINGS: usize = 40;
const ROUNDS: usize = 16;
/// How far the nearest pair moves towards its distance in a round.
const STRESS_RATE: f32 = 0.02;
/// A few discs get more starts than many.
const DISCS_IN_ALL_STARTS: usize = 200;
/// The discs are jammed once they would need this much more room to stop overlapping.
const JAMMED: f32 = 1.12;
/// What counts against an arrangement, beside the logarithm of its page's area.
const STRESS_COST: f32 = 17.0;
/// In place of that, for a graph whose distances a page can show.
const SPREAD_STRESS_COST: f32 = 120.0;
const THROUGH_COST: f32 = 4.0;
const INTRUSION_COST: f32 = 1.5;
const CROSSING_COST: f32 = 0.1;
/// With fewer discs than this, stress counts for less, since any arrangement shows about as much.
const ENOUGH_FOR_A_SHAPE: f32 = 12.0;
/// The most that the arrangement is stretched into the room that is left.
const MOST_STRETCH: f32 = 1.12;

/// The discs' centres. `tree` spans them.
pub(super) fn place(
    web: &Web,
    tree: &[usize],
    radii: &[f32],
    aspect: f32,
    shape: Topology,
    seed: u64,
    progress: &Progress,
) -> Result<Vec<Vec2>> {
    if radii.len() == 1 {
        return Ok(vec![Vec2::ZERO]);
    }
    let typical = (radii.iter().map(|radius| radius * radius).sum::<f32>() / radii.len() as f32).sqrt();
    let padded = Vec::from_iter(radii.iter().map(|radius| radius * (1.0 + MARGIN[0]) + MARGIN[1] * typical));
    let board = Board { web, tree, radii, stress: wanted_distances(web, &padded), padded, aspect, shape };
    let mut seeds = Random::new(seed);
    let starts = Vec::from_iter(
        (0..(DISCS_IN_ALL_STARTS / radii.len()).clamp(2, 16)).map(|_| Random::new(seeds.next_u64())),
    );
    let tried =
        starts.into_par_iter().map(|random| board.arrange(random, progress)).collect::<Result<Vec<_>>>()?;
    let centres = tried.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1).unwrap_or_default();
    let size = board.bounds(&centres).size();
    let spare = if shape == Topology::Spread { 1.0 } else { aspect * size.y / size.x };
    let stretch = Vec2::new(spare, spare.recip()).clamp(Vec2::ONE, Vec2::splat(MOST_STRETCH));
    Ok(centres.into_iter().map(|centre| centre * stretch).collect())
}

/// Each disc would touch the one that it is tied to most, for the totals of the two. Weaker ties are longer.
fn wanted_distances(web: &Web, radii: &[f32]) -> Stress {
    let closeness = |&([a, b], share): &([usize; 2], f32)| share / (web.totals[a] * web.totals[b]).sqrt();
    let mut closest = vec![0.0f32; radii.len()];
    web.ties
        .iter()
        .for_each(|tie| tie.0.into_iter().for_each(|disc| closest[disc] = closest[disc].max(closeness(tie))));
    let mut ways = DiscRoutes::new(radii.len());
    for (link, tie @ &([a, b], _)) in web.ties.iter().enumerate() {
        let slack = (closest[a].min(closest[b]) / closeness(tie)).sqrt();
        ways.add(link, [a, b], (radii[a] + radii[b]) * slack.min(8.0));
    }
    Stress::new(radii.len(), |a, b| ways.length(a, b))
}

struct Board<'a> {
    web: &'a Web,
    tree: &'a [usize],
    radii: &'a [f32],
    /// The radii with their margins.
    padded: Vec<f32>,
    stress: Stress,
    aspect: f32,
    shape: Topology,
}

impl Board<'_> {
    /// The best arrangement from one start, after its cost.
    fn arrange(&self, mut random: Random, progress: &Progress) -> Result<(f32, Vec<Vec2>)> {
        let scatter = |_| Vec2::new(random.unit() as f32, random.unit() as f32) * self.padded[0];
        let mut centres = Vec::from_iter(self.radii.iter().map(scatter));
        self.stress.clone().descend(&mut centres, &mut random);
        (0..ROUNDS).for_each(|_| self.part(&mut centres));
        let turned = |degrees: u8| {
            let turn = Vec2::from_angle(f32::from(degrees).to_radians());
            Vec::from_iter(centres.iter().map(|&centre| turn.rotate(centre)))
        };
        centres =
            (0..180).map(turned).min_by_key(|centres| self.height(centres).to_bits()).unwrap_or_default();

        let (mut height, mut best) = (1.2 * self.height(&centres), (f32::INFINITY, centres.clone()));
        for _ in 0..MOST_CLOSINGS {
            progress.advance(0)?;
            let (bounds, half) = (self.bounds(&centres), Vec2::new(self.aspect, 1.0) * height / 2.0);
            // What the frame takes from one side, the other is offered.
            let fit = (2.0 * half / bounds.size()).min(Vec2::ONE);
            let scale = fit / Vec2::new(fit.y, fit.x).map(f32::sqrt);
            centres.iter_mut().for_each(|centre| *centre = (*centre - bounds.centre()) * scale);
            let links = self.web.links(self.tree, &centres, self.radii, false);
            for round in 0..ROUNDS {
                if 3 * round < 2 * ROUNDS {
                    self.stress.sweep(&mut centres, STRESS_RATE);
                    self.clear_lanes(&links, &mut centres);
                }
                for (centre, &radius) in centres.iter_mut().zip(self.radii) {
                    let room = (half - radius).max(Vec2::ZERO);
                    *centre = centre.clamp(-room, room);
                }
                self.part(&mut centres);
            }
            let needed = self.overlap(&centres);
            let apart = Vec::from_iter(centres.iter().map(|&centre| centre * needed));
            let cost = self.cost(&apart);
            if cost < best.0 {
                best = (cost, apart);
            }
            if needed.max(1.0) * self.height(&centres) > JAMMED * height {
                break;
            }
            height *= CLOSING;
        }
        Ok(best)
    }

    fn cost(&self, centres: &[Vec2]) -> f32 {
        let (web, links) = (self.web, self.web.links(self.tree, centres, self.radii, false));
        let stress = if self.shape == Topology::Spread { SPREAD_STRESS_COST } else { STRESS_COST };
        let telling = (centres.len() as f32 / ENOUGH_FOR_A_SHAPE).clamp(0.7, 1.0).powi(2);
        let of_link = |&link: &usize| {
            let intrusions = web.intrusions(link, centres, self.radii, 1.0);
            let depth: f32 = intrusions.map(|(disc, _, aside)| aside.length() / self.radii[disc]).sum();
            let faults = INTRUSION_COST * depth + CROSSING_COST * web.crossings(link, &links, centres) as f32;
            faults * web.ties[link].1.sqrt() - THROUGH_COST * web.ties[link].1
        };
        2.0 * self.height(centres).ln()
            + stress * telling * self.stress.of(centres)
            + links.iter().map(of_link).sum::<f32>()
    }

    fn bounds(&self, centres: &[Vec2]) -> Bounds {
        let discs = centres.iter().zip(self.radii).map(|(&centre, &radius)| Bounds::around(centre, radius));
        discs.fold(Bounds::EMPTY, Bounds::union)
    }

    /// That of the smallest page that holds the discs.
    fn height(&self, centres: &[Vec2]) -> f32 {
        (self.bounds(centres).size() / Vec2::new(self.aspect, 1.0)).max_element()
    }

    /// The factor by which the centres must spread, or may close in, for the nearest margins to touch.
    fn overlap(&self, centres: &[Vec2]) -> f32 {
        let pairs = (0..centres.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let factor = |(a, b): (usize, usize)| {
            (self.padded[a] + self.padded[b]) / centres[a].distance(centres[b]).max(1e-3)
        };
        pairs.map(factor).fold(0.0, f32::max)
    }

    /// Pushes overlapping discs apart, the smaller further.
    fn part(&self, centres: &mut [Vec2]) {
        for a in 0..centres.len() {
            for b in 0..a {
                let (apart, touching) = (centres[a] - centres[b], self.padded[a] + self.padded[b]);
                if apart.length_squared() < touching * touching {
                    let push =
                        apart.normalize_or(golden_direction(a + b)) * (touching - apart.length()) / touching;
                    centres[a] += push * self.padded[b];
                    centres[b] -= push * self.padded[a];
                }
            }
        }
    }

    /// Pushes discs out of the lanes of links that only pass them.
    fn clear_lanes(&self, links: &[usize], centres: &mut [Vec2]) {
        for &link in links {
            let [a, b] = self.web.ties[link].0;
            for (disc, along, aside) in Vec::from_iter(self.web.intrusions(link, centres, self.radii, 1.0)) {
                let share = self.radii[disc] / (self.radii[disc] + self.radii[a].min(self.radii[b]));
                centres[disc] += aside * (1.0 - share);
                centres[a] -= aside * share * (1.0 - along);
                centres[b] -= aside * share * along;
            }
        }
    }
}
