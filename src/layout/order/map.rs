//! Orders siblings by their bearings on a rough map of the graph.
//!
//! The map is Brandes and Pich's pivot MDS: the two main axes of every node's distances to a few
//! far-flung ones. Moving each node towards its neighbours then irons out local folds.

use std::f64::consts::TAU;

use glam::DVec2;

use super::seat;
use crate::graph::Adjacency;
use crate::layout::tree::Tree;

const PIVOTS: usize = 16;
const SMOOTHING_SWEEPS: usize = 12;

/// A point for each node, about the origin, with the longer axis along x.
pub(super) fn draw(tree: &Tree) -> Vec<DVec2> {
    let adjacency = Adjacency::new(tree.len(), &tree.edges());
    let mut map = project(&pivot_distances(&adjacency, tree.len()));
    for _ in 0..SMOOTHING_SWEEPS {
        for node in 0..tree.len() {
            let neighbours = adjacency.neighbours(node as u32);
            let sum: DVec2 = neighbours.iter().map(|&other| map[other as usize]).sum();
            map[node] = (map[node] + sum) / (neighbours.len() + 1) as f64;
        }
    }
    let turn = squaring_turn(&map);
    map.into_iter().map(|point| turn.rotate(point)).collect()
}

/// The rotation that fits the points in the smallest upright box, wider than it is tall.
fn squaring_turn(points: &[DVec2]) -> DVec2 {
    let size = |turn: DVec2| {
        let sample = points.iter().step_by(points.len().div_ceil(5000)).map(|&point| turn.rotate(point));
        let (min, max) = sample.fold((DVec2::MAX, DVec2::MIN), |(min, max), at| (min.min(at), max.max(at)));
        max - min
    };
    let turns = (0..180).map(|degrees| DVec2::from_angle(f64::from(degrees).to_radians()));
    let wide = turns.map(|turn| (size(turn), turn)).filter(|(size, _)| size.x >= size.y);
    wide.min_by(|a, b| a.0.element_product().total_cmp(&b.0.element_product()))
        .map_or(DVec2::X, |best| best.1)
}

/// Each node's place in the new preorder, by the tree's map.
pub(super) fn places(tree: &Tree) -> Vec<u32> {
    let mut places = vec![0; tree.len()];
    for node in (0..tree.len()).filter(|&node| !tree.is_leaf(node)) {
        let bearing = |other: usize| (tree.map[other] - tree.map[node]).to_angle();
        let back = if node == 0 { 0.0 } else { bearing(tree.parent(node)) };
        let mut children: Vec<(f64, usize)> =
            tree.children(node).map(|child| ((bearing(child) - back).rem_euclid(TAU), child)).collect();
        children.sort_by(|a, b| a.0.total_cmp(&b.0));
        seat(tree, node, children.into_iter().map(|(_, child)| child), &mut places);
    }
    places
}

/// Each node's squared distances to the pivots, less the means of their rows and columns.
/// Each pivot is the node furthest from those before it.
fn pivot_distances(adjacency: &Adjacency, count: usize) -> Vec<[f32; PIVOTS]> {
    let mut rows = vec![[0.0; PIVOTS]; count];
    let mut nearest = vec![u32::MAX; count];
    for column in 0..PIVOTS {
        let pivot = (0..count).max_by_key(|&node| nearest[node]).unwrap_or(0);
        let mut distances = vec![u32::MAX; count];
        distances[pivot] = 0;
        let mut queue = std::collections::VecDeque::from([pivot as u32]);
        while let Some(node) = queue.pop_front() {
            for &next in adjacency.neighbours(node) {
                if distances[next as usize] == u32::MAX {
                    distances[next as usize] = distances[node as usize] + 1;
                    queue.push_back(next);
                }
            }
        }
        let mean = distances.iter().map(|&distance| f64::from(distance).powi(2)).sum::<f64>() / count as f64;
        for ((row, nearest), distance) in rows.iter_mut().zip(&mut nearest).zip(distances) {
            row[column] = (f64::from(distance).powi(2) - mean) as f32;
            *nearest = distance.min(*nearest);
        }
    }
    for row in &mut rows {
        let mean = row.iter().sum::<f32>() / PIVOTS as f32;
        row.iter_mut().for_each(|value| *value -= mean);
    }
    rows
}

/// The rows on their two principal axes, which are found by power iteration.
fn project(rows: &[[f32; PIVOTS]]) -> Vec<DVec2> {
    type Vector = [f64; PIVOTS];
    let dot = |a: &Vector, b: &Vector| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut covariance = [[0.0; PIVOTS]; PIVOTS];
    for row in rows.iter().map(|row| row.map(f64::from)) {
        for (sums, factor) in covariance.iter_mut().zip(row) {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += factor * value);
        }
    }
    let principal_axis = |across: Vector| {
        (0..100).fold(std::array::from_fn(|index| (index as f64).sin()), |axis: Vector, _| {
            let stretched = covariance.map(|row| dot(&row, &axis));
            let along = dot(&stretched, &across);
            let rest: Vector = std::array::from_fn(|index| stretched[index] - along * across[index]);
            let length = dot(&rest, &rest).sqrt().max(f64::MIN_POSITIVE);
            rest.map(|value| value / length)
        })
    };
    let first = principal_axis([0.0; PIVOTS]);
    let axes = [first, principal_axis(first)];
    rows.iter().map(|row| DVec2::from(axes.map(|axis| dot(&axis, &row.map(f64::from))))).collect()
}
