//! The shared spans of routes along a tree, counted without listing each edge's.
//!
//! A route climbs from both ends to where it turns. Only the turn is listed. Any other span is named by one
//! link, and is used by the climbs that begin below that link and end above it.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::Span;
use crate::graph::NONE;
use crate::scene::Network;

/// In the order of the middle vertex's rank, then the other two's.
pub(super) fn spans(network: &Network, edges: &[u32]) -> Vec<Span> {
    // Nodes go by their ranks here.
    let (order, backbone) = (network.order(), network.backbone());
    let parents: Vec<u32> = order
        .par_iter()
        .map(|&node| backbone.parent(node).map_or(NONE, |parent| network.rank(parent)))
        .collect();
    let starts = Vec::from_iter(order.iter().map(|_| AtomicU32::new(0)));
    let turn = |&edge: &u32| {
        let [a, b] = network.graph.all_ends()[edge as usize].map(|end| network.rank(end));
        let (mut first, mut second) = (a.min(b), a.max(b));
        starts[second as usize].fetch_add(1, Relaxed);
        while parents[second as usize] > first {
            second = parents[second as usize];
        }
        let apex = parents[second as usize];
        if first != apex {
            starts[first as usize].fetch_add(1, Relaxed);
            while parents[first as usize] != apex {
                first = parents[first as usize];
            }
        }
        u64::from(first) << 32 | u64::from(second)
    };
    let mut turns: Vec<u64> = edges.par_iter().with_min_len(1 << 12).map(turn).collect();
    turns.par_sort_unstable();

    let starts = Vec::from_iter(starts.into_iter().map(AtomicU32::into_inner));
    let (mut onward, mut spans) = (starts.clone(), Vec::new());
    for run in turns.chunk_by(|a, b| a == b) {
        let ([first, second], weight) = ([(run[0] >> 32) as u32, run[0] as u32], run.len() as u32);
        let apex = parents[second as usize];
        for top in [first, second].into_iter().filter(|&top| top != apex) {
            onward[top as usize] = onward[top as usize].wrapping_sub(weight);
        }
        spans.push(Span { vertices: [first, apex, second], weight });
    }
    drop(turns);
    for (node, &parent) in parents.iter().enumerate().rev().filter(|(_, parent)| **parent != NONE) {
        onward[parent as usize] = onward[parent as usize].wrapping_add(onward[node]);
        let ends = Span { vertices: [parent, node as u32, node as u32], weight: starts[node] };
        let passes = Span { vertices: [parents[parent as usize], parent, node as u32], weight: onward[node] };
        spans.extend([ends, passes].into_iter().filter(|span| span.weight > 0));
    }
    spans.par_sort_unstable_by_key(|&Span { vertices: [before, at, after], .. }| {
        u128::from(at) << 64 | u128::from(before) << 32 | u128::from(after)
    });
    spans
        .par_iter_mut()
        .with_min_len(1 << 12)
        .for_each(|span| span.vertices = span.vertices.map(|rank| order[rank as usize]));
    spans.shrink_to_fit();
    spans
}

#[test]
fn counting_gives_what_walking_every_route_gives() {
    for seed in 0..20 {
        let network = &crate::scene::fixtures::Fixture::random(seed, 60, 70 + 20 * seed as u32).network;
        let edges = Vec::from_iter(network.graph.edges().filter(|edge| edge % 5 != 0));
        let walked = super::Walker { network, painter: None, straight: false }.share(&edges, |_, _| 1);
        let walked = Vec::from_iter(walked.into_iter().map(|(vertices, weight)| Span { vertices, weight }));
        assert_eq!(spans(network, &edges), walked);
    }
}
