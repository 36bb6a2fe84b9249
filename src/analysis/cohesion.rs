//! The measures of how closely knit a vertex's neighbours are. They ignore directions and weights.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::arcs::PerVertex;
use crate::{Graph, Progress, Result};

const VERTICES_PER_TASK: usize = 1 << 8;

/// Peels the vertices of least degree off, level by level. Each level looks only at those that are left,
/// which all have that many edges, so the whole takes linear time.
pub(super) fn cores(graph: &Graph, progress: &Progress) -> Result<Vec<f64>> {
    progress.begin("measuring cores", graph.vertex_count() as u64)?;
    let mut degrees = Vec::from_iter(graph.vertices().map(|vertex| graph.degree(vertex) as u32));
    let (mut left, mut peeled) = (Vec::from_iter(graph.vertices()), vec![0; graph.vertex_count() + 1]);
    while let Some(level) = left.iter().map(|&vertex| degrees[vertex as usize]).min() {
        let (mut next, mut count) = (0, 0);
        for &vertex in left.iter().filter(|&&vertex| degrees[vertex as usize] == level) {
            (peeled[count], count) = (vertex, count + 1);
        }
        while next < count {
            for neighbour in graph.neighbours(peeled[next]) {
                let degree = &mut degrees[neighbour as usize];
                peeled[count] = neighbour;
                count += usize::from(*degree == level + 1);
                *degree -= u32::from(*degree > level);
            }
            next += 1;
        }
        left.retain(|&vertex| degrees[vertex as usize] > level);
        progress.advance(count as u64)?;
    }
    Ok(degrees.into_iter().map(f64::from).collect())
}

/// Finds each triangle once, from its corner of least degree, so that a hub's neighbours are never paired.
pub(super) fn clustering(graph: &Graph, progress: &Progress) -> Result<Vec<f64>> {
    progress.begin("measuring clustering", graph.vertex_count() as u64)?;
    let degrees = Vec::from_iter(graph.vertices().map(|vertex| graph.degree(vertex) as u32));
    let rank = |vertex: u32| (degrees[vertex as usize], vertex);
    let higher = PerVertex::new(graph, |vertex, other, _| (rank(other) > rank(vertex)).then_some(other));
    let triangles = Vec::from_iter(graph.vertices().map(|_| AtomicU64::new(0)));
    // The marks are 0 but at the corner's higher neighbours, where they count from 1.
    let count_run = |marks: &mut Vec<u32>, first: u32| {
        for corner in (first..graph.vertices().end).take(VERTICES_PER_TASK) {
            let (others, mut own) = (higher.of(corner), 0);
            others.iter().for_each(|&other| marks[other as usize] = 1);
            for &second in others {
                let mut shared = 0;
                for &third in higher.of(second) {
                    let is_shared = u32::from(marks[third as usize] != 0);
                    marks[third as usize] += is_shared;
                    shared += is_shared;
                }
                marks[second as usize] += shared;
                own += u64::from(shared);
            }
            triangles[corner as usize].fetch_add(own, Relaxed);
            for &other in others {
                let found = std::mem::take(&mut marks[other as usize]) - 1;
                if found > 0 {
                    triangles[other as usize].fetch_add(found.into(), Relaxed);
                }
            }
        }
        progress.advance(VERTICES_PER_TASK as u64)
    };
    let runs = graph.vertices().into_par_iter().step_by(VERTICES_PER_TASK);
    runs.try_for_each_init(|| vec![0; graph.vertex_count()], count_run)?;
    let share = |(triangles, degree): (AtomicU64, u32)| {
        let pairs = f64::from(degree) * (f64::from(degree) - 1.0) / 2.0;
        triangles.into_inner() as f64 / pairs.max(1.0)
    };
    Ok(triangles.into_iter().zip(degrees).map(share).collect())
}

/// One less the sum, over communities, of the squared share of a vertex's neighbours in each.
pub(super) fn participation(graph: &Graph, groups: Option<&[u32]>) -> Vec<f64> {
    let Some(groups) = groups else { return vec![0.0; graph.vertex_count()] };
    let coefficient = |met: &mut Vec<u32>, vertex: u32| {
        met.clear();
        met.extend(graph.neighbours(vertex).map(|neighbour| groups[neighbour as usize]));
        met.sort_unstable();
        let alike: f64 = met.chunk_by(|a, b| a == b).map(|run| (run.len() as f64).powi(2)).sum();
        if met.is_empty() { 0.0 } else { 1.0 - alike / (met.len() as f64).powi(2) }
    };
    graph.vertices().into_par_iter().map_init(Vec::new, coefficient).collect()
}
