//! The textbook spanning trees: breadth-first and minimum.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::sets::Sets;
use crate::{Graph, Progress, Result};

/// Fails if the job was cancelled, but looks for only one vertex or edge in a thousand.
pub(super) fn heed_cancel(progress: &Progress, item: u32) -> Result<()> {
    if item.is_multiple_of(1024) { progress.advance(0) } else { Ok(()) }
}

/// The vertices, busiest first.
pub(crate) fn by_degree(graph: &Graph) -> Vec<u32> {
    let mut vertices: Vec<u32> = graph.vertices().collect();
    vertices.sort_by_cached_key(|&vertex| Reverse(graph.degree(vertex) as u32));
    vertices
}

/// A breadth-first tree of each component, from its first vertex in `roots`. Every vertex hangs from
/// its busiest neighbour in the layer above.
pub(super) fn breadth_first(graph: &Graph, roots: &[u32], progress: &Progress) -> Result<Vec<u32>> {
    let adjacency = graph.adjacency();
    let mut reached = vec![false; graph.vertex_count()];
    let (mut tree, mut layer, mut next) = (Vec::new(), Vec::new(), Vec::new());
    for &root in roots {
        if !std::mem::replace(&mut reached[root as usize], true) {
            layer.push(root);
        }
        while !layer.is_empty() {
            layer.sort_by_key(|&vertex| Reverse(graph.degree(vertex)));
            for vertex in layer.drain(..) {
                heed_cancel(progress, vertex)?;
                for (&neighbour, &edge) in adjacency.neighbours(vertex).iter().zip(adjacency.edges(vertex)) {
                    if !std::mem::replace(&mut reached[neighbour as usize], true) {
                        tree.push(edge);
                        next.push(neighbour);
                    }
                }
            }
            std::mem::swap(&mut layer, &mut next);
        }
    }
    Ok(tree)
}

/// The spanning forest of least total `cost`, by Borůvka's algorithm, which needs no sorted copy of
/// the edges. Ties go to the earlier edge.
pub(super) fn minimum(
    graph: &Graph,
    cost: impl Fn(u32) -> f64 + Sync,
    progress: &Progress,
) -> Result<Vec<u32>> {
    let mut trees = Sets::new(graph.vertex_count());
    let mut between: Vec<u32> = graph.edges().collect();
    let mut forest = Vec::new();
    while !between.is_empty() {
        let mut cheapest = vec![(f64::INFINITY, 0); graph.vertex_count()];
        for &edge in &between {
            heed_cancel(progress, edge)?;
            let cost = cost(edge);
            for end in graph.all_ends()[edge as usize] {
                let best = &mut cheapest[trees.find(end) as usize];
                if cost < best.0 {
                    *best = (cost, edge);
                }
            }
        }
        for (_, edge) in cheapest.into_iter().filter(|best| best.0.is_finite()) {
            let (source, target) = graph.ends(edge);
            forest.extend(trees.unite(source, target).then_some(edge));
        }
        let names: Vec<u32> = graph.vertices().map(|vertex| trees.find(vertex)).collect();
        let apart = |&edge: &u32| {
            let (source, target) = graph.ends(edge);
            names[source as usize] != names[target as usize]
        };
        between = between.into_par_iter().filter(apart).collect();
    }
    Ok(forest)
}
