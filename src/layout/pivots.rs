//! A rough map of a connected graph, by Brandes and Pich's pivot MDS: the two main axes of every node's
//! distances to a few far-flung ones.

use glam::DVec2;

use crate::graph::Adjacency;

const PIVOTS: usize = 16;

/// A point for each of the `count` nodes, about the origin, at no particular scale.
pub(super) fn rough_map(adjacency: &Adjacency, count: usize) -> Vec<DVec2> {
    project(&pivot_distances(adjacency, count))
}

/// Each node's hops from the source.
pub(super) fn hops(adjacency: &Adjacency, count: usize, source: u32) -> Vec<u32> {
    let (mut hops, mut queue) = (vec![u32::MAX; count], std::collections::VecDeque::from([source]));
    hops[source as usize] = 0;
    while let Some(node) = queue.pop_front() {
        for &next in adjacency.neighbours(node) {
            if hops[next as usize] == u32::MAX {
                hops[next as usize] = hops[node as usize] + 1;
                queue.push_back(next);
            }
        }
    }
    hops
}

/// Every node's hops from each pivot in turn. A pivot is the node furthest from those before it.
pub(super) fn from_pivots(adjacency: &Adjacency, count: usize) -> impl Iterator<Item = Vec<u32>> {
    let mut nearest = vec![u32::MAX; count];
    (0..PIVOTS).map(move |_| {
        let pivot = (0..count).max_by_key(|&node| nearest[node]).unwrap_or(0);
        let distances = hops(adjacency, count, pivot as u32);
        nearest.iter_mut().zip(&distances).for_each(|(nearest, &distance)| *nearest = distance.min(*nearest));
        distances
    })
}

/// Each node's squared distances to the pivots, less the means of their rows and columns.
fn pivot_distances(adjacency: &Adjacency, count: usize) -> Vec<[f32; PIVOTS]> {
    let mut rows = vec![[0.0; PIVOTS]; count];
    for (column, distances) in from_pivots(adjacency, count).enumerate() {
        let mean = distances.iter().map(|&distance| f64::from(distance).powi(2)).sum::<f64>() / count as f64;
        for (row, distance) in rows.iter_mut().zip(distances) {
            row[column] = (f64::from(distance).powi(2) - mean) as f32;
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
