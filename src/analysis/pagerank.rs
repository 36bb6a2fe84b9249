//! PageRank by power iteration, as NetworkX defines it: a vertex with no way out leads to all alike.

use rayon::prelude::*;

use super::Follow;
use super::arcs::PerVertex;
use super::measure::magnitude;
use crate::{Direction, Graph, Progress, Result};

const DAMPING: f64 = 0.85;
/// The summed change of one round at which the ranks count as settled.
const TOLERANCE: f64 = 1e-10;
/// The error shrinks by the damping or more in each round, so this many always reach the tolerance.
const MOST_ROUNDS: u64 = 160;
/// Sums are made in runs of this length, so that they do not depend on the number of threads.
const VERTICES_PER_TASK: usize = 1 << 10;

pub(super) fn pagerank(graph: &Graph, is_weighted: bool, progress: &Progress) -> Result<Vec<f64>> {
    progress.begin("measuring PageRank", MOST_ROUNDS)?;
    let weight_from = |vertex, edge| if is_weighted { weight_from(graph, vertex, edge) } else { 1.0 };
    let share_per_weight = |vertex: u32| {
        let leaving =
            graph.adjacency().edges(vertex).iter().filter(|&&edge| Follow::Out.allows(graph, vertex, edge));
        let total: f64 = leaving.map(|&edge| weight_from(vertex, edge)).sum();
        if total.is_normal() { total.recip() } else { 0.0 }
    };
    let shares: Vec<f64> = graph.vertices().into_par_iter().map(share_per_weight).collect();
    if is_weighted {
        let arrivals = PerVertex::new(graph, |vertex, from, edge| {
            Follow::In.allows(graph, vertex, edge).then(|| (from, weight_from(from, edge)))
        });
        settle(graph, &shares, progress, |vertex, given| {
            arrivals.of(vertex).iter().map(|&(from, weight)| weight * given[from as usize]).sum()
        })
    } else {
        let arrivals = graph.is_directed().then(|| PerVertex::steps(graph, Follow::In));
        settle(graph, &shares, progress, |vertex, given| {
            let sources =
                arrivals.as_ref().map_or(graph.adjacency().neighbours(vertex), |all| all.of(vertex));
            sources.iter().map(|&from| given[from as usize]).sum()
        })
    }
}

/// The part of an edge's weight that leaves one of its ends.
fn weight_from(graph: &Graph, vertex: u32, edge: u32) -> f64 {
    let (weight, back) = (graph.weight(edge).unwrap_or(1.0), graph.backward_weight(edge).unwrap_or(0.0));
    magnitude(match graph.direction(edge) {
        Direction::Both if graph.ends(edge).0 == vertex => weight - back,
        Direction::Both => back,
        _ => weight,
    })
}

/// `received` sums what reaches a vertex, from what each gives for a unit of weight.
fn settle(
    graph: &Graph,
    shares: &[f64],
    progress: &Progress,
    received: impl Fn(u32, &[f64]) -> f64 + Sync,
) -> Result<Vec<f64>> {
    let count = graph.vertex_count();
    let mut ranks = vec![1.0 / count as f64; count];
    let (mut earlier, mut given, mut stride) = (ranks.clone(), vec![0.0; count], 1.0);
    for round in 0..MOST_ROUNDS {
        let mut stranded = 0.0;
        for ((given, rank), &share) in given.iter_mut().zip(&ranks).zip(shares) {
            *given = rank * share;
            stranded += if share == 0.0 { *rank } else { 0.0 };
        }
        let base = (1.0 - DAMPING + DAMPING * stranded) / count as f64;
        let step = |(task, run): (usize, &mut [f64])| {
            let mut change = 0.0;
            for (slot, vertex) in run.iter_mut().zip(task * VERTICES_PER_TASK..) {
                let next = base + DAMPING * received(vertex as u32, &given);
                change += (next - ranks[vertex]).abs();
                *slot += stride * (next - *slot);
            }
            change
        };
        let changes: Vec<f64> = earlier.par_chunks_mut(VERTICES_PER_TASK).enumerate().map(step).collect();
        std::mem::swap(&mut ranks, &mut earlier);
        progress.advance(1)?;
        if changes.iter().sum::<f64>() < TOLERANCE {
            break;
        }
        // Without directions the eigenvalues are real, and Chebyshev's strides need a quarter of the rounds.
        if !graph.is_directed() {
            stride = 1.0 / (1.0 - DAMPING * DAMPING * if round == 0 { 0.5 } else { stride / 4.0 });
        }
    }
    Ok(ranks)
}
