//! The definitions, computed slowly and with none of lsqt's code.

use std::collections::VecDeque;

use lsqt::{Backbone, Graph, WeightRole};

use super::edges;

/// The edges that join a vertex to its parent.
pub fn tree_edges(graph: &Graph, backbone: &Backbone) -> Vec<u32> {
    let joins = |(a, b)| backbone.parent(a) == Some(b) || backbone.parent(b) == Some(a);
    edges(graph).filter(|&edge| joins(graph.ends(edge))).collect()
}

/// A shortest way over the `allowed` edges, as each step's edge and the vertex it reaches.
pub fn way(graph: &Graph, allowed: &[u32], (source, target): (u32, u32)) -> Option<Vec<(u32, u32)>> {
    let mut seen = vec![source];
    let mut queue = VecDeque::from([(source, Vec::new())]);
    while let Some((vertex, steps)) = queue.pop_front() {
        if vertex == target {
            return Some(steps);
        }
        for &edge in allowed {
            let (a, b) = graph.ends(edge);
            let next = a ^ b ^ vertex;
            if (a == vertex || b == vertex) && !seen.contains(&next) {
                seen.push(next);
                queue.push_back((next, [steps.as_slice(), &[(edge, next)]].concat()));
            }
        }
    }
    None
}

/// The mean stretch that `role` asks for; `None` unless the tree connects every edge's ends.
pub fn mean_stretch(graph: &Graph, tree: &[u32], role: WeightRole) -> Option<f64> {
    let weight_as = |wanted, edge| graph.weight(edge).filter(|_| role == wanted).unwrap_or(1.0);
    let (mut total, mut count) = (0.0, 0.0);
    for edge in edges(graph) {
        let steps = way(graph, tree, graph.ends(edge))?;
        let length: f64 = steps.iter().map(|&(step, _)| weight_as(WeightRole::Length, step)).sum();
        total += weight_as(WeightRole::Strength, edge) * length / weight_as(WeightRole::Length, edge);
        count += weight_as(WeightRole::Strength, edge);
    }
    Some(if count == 0.0 { 0.0 } else { total / count })
}

pub fn component_count(graph: &Graph) -> usize {
    let all: Vec<u32> = edges(graph).collect();
    let is_first = |&vertex: &u32| (0..vertex).all(|earlier| way(graph, &all, (earlier, vertex)).is_none());
    (0..graph.vertex_count() as u32).filter(is_first).count()
}

/// Every spanning forest of a tiny graph.
pub fn spanning_forests(graph: &Graph) -> impl Iterator<Item = Vec<u32>> {
    let size = graph.vertex_count() - component_count(graph);
    let subsets = (0u32..1 << graph.edge_count()).filter(move |subset| subset.count_ones() as usize == size);
    let trees = subsets.map(|subset| edges(graph).filter(|edge| subset >> edge & 1 == 1).collect::<Vec<_>>());
    trees.filter(|tree| edges(graph).all(|edge| way(graph, tree, graph.ends(edge)).is_some()))
}
