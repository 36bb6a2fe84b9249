//! The textbook spanning trees: breadth-first and minimum.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::graph::NONE;
use crate::sets::Sets;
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
    let mut edges_to_span = graph.vertex_count();
    for &root in roots {
        if !std::mem::replace(&mut reached[root as usize], true) {
            layer.push(root);
            edges_to_span -= 1;
        }
        while !layer.is_empty() {
            layer.sort_by_key(|&vertex| Reverse(graph.degree(vertex)));
            for vertex in layer.drain(..) {
                // In a small world most edges are still unseen by then.
                if tree.len() == edges_to_span {
                    return Ok(tree);
                }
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
    minimum_from(graph, Vec::new(), cost, progress)
}

/// The same, among the forests that hold the edges of `forest`.
pub(super) fn minimum_from<C: Copy + PartialOrd + Default>(
    graph: &Graph,
    mut forest: Vec<u32>,
    cost: impl Fn(u32) -> C + Sync,
    progress: &Progress,
) -> Result<Vec<u32>> {
    let mut trees = Sets::new(graph.vertex_count());
    for &edge in &forest {
        trees.unite(graph.ends(edge).0, graph.ends(edge).1);
    }
    let mut between: Vec<u32> = graph.edges().collect();
    loop {
        let names: Vec<u32> = graph.vertices().map(|vertex| trees.find(vertex)).collect();
        let trees_of = |edge: u32| graph.all_ends()[edge as usize].map(|end| names[end as usize]);
        if !forest.is_empty() {
            between =
                between.into_par_iter().filter(|&edge| trees_of(edge)[0] != trees_of(edge)[1]).collect();
        }
        if between.is_empty() {
            return Ok(forest);
        }
        let mut cheapest = vec![(C::default(), NONE); graph.vertex_count()];
        for &edge in &between {
            heed_cancel(progress, edge)?;
            let cost = cost(edge);
            for tree in trees_of(edge) {
                let best = &mut cheapest[tree as usize];
                if best.1 == NONE || cost < best.0 {
                    *best = (cost, edge);
                }
            }
        }
        for (_, edge) in cheapest.into_iter().filter(|best| best.1 != NONE) {
            let (source, target) = graph.ends(edge);
            forest.extend(trees.unite(source, target).then_some(edge));
        }
    }
}
