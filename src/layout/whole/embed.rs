//! Positions for one connected graph, from all its edges.

use glam::Vec2;
use rayon::prelude::*;

use super::levels::{Clusters, CoarseGraph};
use crate::graph::Adjacency;
use crate::layout::geometry::golden_direction;
use crate::layout::pivots::{from_pivots, hops, rough_map};
use crate::layout::space::{GRAIN, Space};
use crate::layout::spacing::quantile;
use crate::layout::stress::Stress;
use crate::random::Random;
use crate::{Progress, Result};

/// Stress takes quadratic time, so it places at most this many nodes,
const MOST_BY_STRESS: usize = 400;
/// by their hops in a level of at most this many.
const MOST_SEARCHED: usize = 20_000;
const SMOOTHING_SWEEPS: usize = 3;
// Lengths are in mean lengths of an edge.
/// The squared distance within which a push fades away. Beyond 1, it falls with the cube of the distance.
const SOFT: f32 = 0.1;
/// How much less a long edge pulls than a spring would, which lets clusters part.
const GIVE: f32 = 0.1;
/// How hard a node is tied to where it began, beside all its edges: at coarse levels, and at the last.
const TIES: [f32; 2] = [0.25, 0.02];
const MOMENTUM: f32 = 0.8;
/// The steps of a level, times the root of its size.
const WORK: f32 = 3_500.0;
const STEPS_PER_REBUILD: usize = 8;

/// Points for the `count` nodes, with edges 1 long on average.
pub(in crate::layout) fn embed(
    adjacency: Adjacency,
    count: usize,
    seed: u64,
    progress: &Progress,
) -> Result<Vec<Vec2>> {
    if count < 3 {
        return Ok([Vec2::ZERO, Vec2::X][..count].to_vec());
    }
    let (mut levels, mut steps) = (vec![CoarseGraph { adjacency, masses: vec![1.0; count] }], Vec::new());
    while let Some(level) = levels.last().filter(|level| level.len() > MOST_BY_STRESS) {
        progress.advance(0)?;
        let (clusters, coarse) = level.coarsened();
        steps.push(clusters);
        levels.push(coarse);
    }
    let mut points = by_stress(&levels, &steps, seed);
    while let Some(level) = levels.pop() {
        settle(&level, &mut points, levels.is_empty(), progress)?;
        if let Some((fine, clusters)) = levels.last().zip(steps.pop()) {
            points = opened(fine, &clusters, &points);
        }
    }
    Ok(points)
}

/// The coarsest level, placed by the hops between its nodes' middles in the finest that is quick to search.
fn by_stress(levels: &[CoarseGraph], steps: &[Clusters], seed: u64) -> Vec<Vec2> {
    let top = &levels[levels.len() - 1];
    let searched = levels.iter().position(|level| level.len() <= MOST_SEARCHED).unwrap_or(0);
    let middles_in = |level: usize| {
        let middle = |node| steps[level..].iter().rfold(node, |node, step| step.centres[node as usize]);
        Vec::from_iter((0..top.len() as u32).map(middle))
    };
    let (middles, level) = (middles_in(searched), &levels[searched]);
    let row = |&source: &u32| {
        let hops = hops(&level.adjacency, level.len(), source);
        Vec::from_iter(middles.iter().map(|&other| hops[other as usize] as f32))
    };
    let mut table: Vec<Vec<f32>> = middles.par_iter().with_min_len(16).map(row).collect();
    if searched > 0 {
        unskew(&mut table, &levels[0], &middles_in(0));
    }
    let map = rough_map(&top.adjacency, top.len());
    let extent = map.iter().map(|point| point.length()).fold(f64::MIN_POSITIVE, f64::max);
    let scale = f64::from(table.iter().flatten().copied().fold(0.0, f32::max)) / 2.0;
    // The nudge lifts a path off its line, and parts nodes that the map cannot tell apart.
    let start = |(node, point): (usize, glam::DVec2)| {
        (point / extent * scale).as_vec2() + 0.1 * golden_direction(node)
    };
    let mut points = Vec::from_iter(map.into_iter().enumerate().map(start));
    Stress::new(top.len(), |a, b| table[a][b]).descend(&mut points, &mut Random::new(seed));
    points
}

/// Coarsening shortens some directions more than others, which would shear a large grid. Two nodes are at least as
/// far apart as their true hops from any pivot differ, and that bound restores the shortened ones.
fn unskew(table: &mut [Vec<f32>], finest: &CoarseGraph, middles: &[u32]) {
    let of_middles =
        |hops: Vec<u32>| Vec::from_iter(middles.iter().map(|&middle| hops[middle as usize] as f32));
    let pivots = Vec::from_iter(from_pivots(&finest.adjacency, finest.len()).map(of_middles));
    let bound = |a: usize, b: usize| pivots.iter().map(|hops| (hops[a] - hops[b]).abs()).fold(0.0, f32::max);
    let pairs = (0..middles.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    // The true hops in a coarse one, along the directions that were shortened least.
    let unit = quantile(pairs.map(|(a, b)| bound(a, b) / table[a][b]).collect(), 0.2).max(1.0);
    for (a, row) in table.iter_mut().enumerate() {
        row.iter_mut().enumerate().for_each(|(b, hops)| *hops = hops.max(bound(a, b) / unit));
    }
}

/// Starts each node of the finer level near its cluster, on the side of its neighbours.
fn opened(fine: &CoarseGraph, clusters: &Clusters, coarse: &[Vec2]) -> Vec<Vec2> {
    let mut points = Vec::from_iter(clusters.owners.iter().map(|&owner| coarse[owner as usize]));
    for _ in 0..SMOOTHING_SWEEPS {
        let mean = |node: usize| {
            let neighbours = fine.adjacency.neighbours(node as u32);
            let sum: Vec2 = neighbours.iter().map(|&other| points[other as usize]).sum();
            (points[node] + sum) / (neighbours.len() + 1) as f32
        };
        points = (0..fine.len()).into_par_iter().with_min_len(GRAIN).map(mean).collect();
    }
    // A hub's leaves all have the same neighbours, so a sunflower parts them.
    let (mut sizes, mut seated) = (vec![0.0f32; coarse.len()], vec![0; coarse.len()]);
    clusters.owners.iter().for_each(|&owner| sizes[owner as usize] += 1.0);
    for (point, &owner) in points.iter_mut().zip(&clusters.owners) {
        let (size, place) = (sizes[owner as usize], &mut seated[owner as usize]);
        *point += golden_direction(*place) * (*place as f32 / size).sqrt() * (0.005 * size).min(0.5);
        *place += 1;
    }
    points
}

/// Edges pull and near nodes push, while each node is tied loosely to where it began.
fn settle(level: &CoarseGraph, points: &mut [Vec2], is_last: bool, progress: &Progress) -> Result<()> {
    let count = level.len();
    if count < 2 {
        return Ok(());
    }
    let neighbours =
        |node: usize| level.adjacency.neighbours(node as u32).iter().map(|&other| other as usize);
    let lengths = |node: usize| {
        neighbours(node).map(|other| f64::from(points[node].distance(points[other]))).sum::<f64>()
    };
    let arcs = (0..count).map(|node| neighbours(node).len()).sum::<usize>() as f32;
    let unit = ((0..count).map(lengths).sum::<f64>() as f32 / arcs).max(1e-9);
    let middle = (points.iter().map(|point| point.as_dvec2()).sum::<glam::DVec2>() / count as f64).as_vec2();
    points.iter_mut().for_each(|point| *point = (*point - middle) / unit);

    let mean_mass = level.masses.iter().sum::<f32>() / count as f32;
    let charges = Vec::from_iter(level.masses.iter().map(|mass| mass / mean_mass));
    let radii = Vec::from_iter(charges.iter().map(|charge| 0.1 * charge.sqrt()));
    let tie = TIES[usize::from(is_last)] * arcs / count as f32;
    let steps = (WORK / (count as f32).sqrt()).clamp(5.0, 150.0) as usize;
    let (homes, mut moves, mut space) =
        (points.to_vec(), vec![Vec2::ZERO; count], Space::new(points, &radii));
    for step in 1..=steps {
        progress.advance(0)?;
        let fields = space.field(|squared, charge| charge / ((SOFT + squared) * (1.0 + squared)));
        let pull = |node: usize| {
            neighbours(node).fold((Vec2::ZERO, 0.0), |(force, stiffness), other| {
                let apart = points[other] - points[node];
                let grip = (1.0 + GIVE * apart.length_squared()).recip();
                (force + apart * grip, stiffness + grip)
            })
        };
        let pulls: Vec<(Vec2, f32)> = (0..count).into_par_iter().with_min_len(GRAIN).map(pull).collect();
        // By the virial theorem, a push this strong neither swells nor shrinks the drawing.
        let virial = |force: &dyn Fn(usize) -> Vec2| {
            (0..count).map(|node| f64::from(force(node).dot(points[node]))).sum::<f64>()
        };
        let inward = -virial(&|node| pulls[node].0);
        let push = (inward / virial(&|node| fields[node] * charges[node]).max(1e-6 * inward)) as f32;
        let temperature = (2.0 * (steps + 1 - step) as f32 / steps as f32).min(1.0);
        (points.par_iter_mut().zip(&mut moves).enumerate().with_min_len(GRAIN)).for_each(
            |(node, (point, last))| {
                let (force, stiffness) = pulls[node];
                let force = force + fields[node] * charges[node] * push + (homes[node] - *point) * tie;
                let stiffness = stiffness + tie + 0.05 * push * charges[node];
                *last =
                    (*last * MOMENTUM * temperature + 0.6 * force / stiffness).clamp_length_max(temperature);
                *point += *last;
            },
        );
        if step % STEPS_PER_REBUILD == 0 && step < steps {
            space = Space::new(points, &radii);
        } else {
            space.refit(points);
        }
    }
    Ok(())
}
