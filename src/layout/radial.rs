//! The tidy drawing, bent into rings about the root.
//!
//! Straight edges between two rings cannot cross if their ends keep their order and none dips
//! inside the inner ring. Where one would dip, the whole outer ring is drawn the same share of the
//! way towards its parents, which keeps the order.

use std::f64::consts::TAU;

use glam::{DVec2, Vec2};

use super::tidy::{Stagger, abscissae, populations};
use super::tree::Tree;

/// About as many nodes as can be told apart round a ring.
const NODES_ROUND: f64 = 300.0;
/// Rings flatter than this no longer read as rings.
const MOST_STRETCH: f64 = 2.0;

pub(super) fn radial(tree: &Tree, aspect: f32) -> Vec<Vec2> {
    let depths = tree.depths();
    let populations = populations(&depths);
    let radii = ring_radii(&populations);
    let stagger = Stagger::new(&populations, NODES_ROUND);
    let width = |node: usize| stagger.width(tree, node) / radii[depths[node].max(1) as usize];
    let (xs, turn) = abscissae(tree, width);

    let mut by_depth: Vec<usize> = (1..tree.len()).collect();
    by_depth.sort_by_key(|&node| depths[node]);
    let mut angles: Vec<f64> = xs.iter().map(|x| x / turn * TAU).collect();
    for (inner, ring) in by_depth.chunk_by(|&a, &b| depths[a] == depths[b]).enumerate().skip(1) {
        let tangent = 0.97 * (radii[inner] / radii[inner + 1]).acos();
        let swings = ring.iter().map(|&node| (angles[node] - angles[tree.parent(node)]).abs());
        let share = tangent / swings.fold(tangent, f64::max);
        for &node in ring {
            let parent = angles[tree.parent(node)];
            angles[node] = parent + (angles[node] - parent) * share;
        }
    }

    // The deepest branch points along the page's longer side.
    let deepest = by_depth.last().map_or(0.0, |&node| angles[node]);
    let start = if aspect < 1.0 { TAU / 4.0 } else { 0.0 } - deepest;
    let point = |(angle, &depth): (&f64, &u32)| DVec2::from_angle(start + angle) * radii[depth as usize];
    let mut points: Vec<DVec2> = angles.iter().zip(&depths).map(point).collect();
    stagger_first_ring(tree, &stagger, &mut points);
    let size = points.iter().fold(DVec2::ZERO, |max, &point| max.max(point))
        - points.iter().fold(DVec2::ZERO, |min, &point| min.min(point));
    let stretch =
        (f64::from(aspect) * size.y.max(1.0) / size.x.max(1.0)).clamp(MOST_STRETCH.recip(), MOST_STRETCH);
    let scale = DVec2::new(stretch, 1.0) / stretch.sqrt();
    points.iter_mut().for_each(|point| *point *= scale);
    stagger.apply(tree, points)
}

/// Moves the root's children outwards by different amounts, each within the fan of its own edges.
fn stagger_first_ring(tree: &Tree, stagger: &Stagger, points: &mut [DVec2]) {
    for (index, node) in tree.children(0).filter(|&node| !tree.is_leaf(node)).enumerate() {
        let outwards = points[node].normalize();
        let rises = tree.children(node).map(|child| (points[child] - points[node]).dot(outwards));
        let room = rises.fold(f64::INFINITY, f64::min);
        points[node] += outwards * 0.5 * room * stagger.amount(index);
    }
}

/// Each ring encloses an area in proportion to the nodes within it, but no two rings merge.
fn ring_radii(populations: &[f64]) -> Vec<f64> {
    let total: f64 = populations.iter().sum();
    let least_gap = (0.35 * total.sqrt() / populations.len() as f64).max(0.5);
    let (mut radii, mut within) = (vec![0.0], 1.0);
    // One ring more than there are, so that a lone root has a first ring to measure by.
    for population in populations[1..].iter().chain([&1.0]) {
        let gap = (within + population).sqrt() - f64::sqrt(within);
        radii.push(radii[radii.len() - 1] + gap + least_gap);
        within += population;
    }
    radii
}
