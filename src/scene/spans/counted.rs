//! The shared spans of routes, counted without listing each edge's.
//!
//! A route climbs from both ends to where it turns. Only the turn is listed. Any other span is named by one
//! link, and is used by the climbs that begin below that link and end above it. With shortcuts, each leg is
//! counted as if it were a route, and the few spans at which legs meet a shortcut are then put right.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::Span;
use crate::cache::fetch;
use crate::graph::NONE;
use crate::memory::in_waves;
use crate::scene::Network;

const EDGES_PER_TASK: usize = 1 << 11;

/// In the order of the middle vertex's rank, then the other two's.
pub(super) fn spans(network: &Network, edges: &[u32]) -> Vec<Span> {
    // Nodes go by their ranks here.
    let (order, backbone) = (network.order(), network.backbone());
    let parents: Vec<u32> = order
        .par_iter()
        .map(|&node| backbone.parent(node).map_or(NONE, |parent| network.rank(parent)))
        .collect();
    let (mut turns, mut joints) = (Vec::with_capacity(edges.len()), HashMap::<Joint, u32>::new());
    // The climbs that begin at each node.
    let mut starts = vec![0u32; order.len()];
    for legs in in_waves(edges.chunks(EDGES_PER_TASK), |edges| ListedLegs::new(network, &parents, edges)) {
        legs.feet.iter().for_each(|&foot| starts[foot as usize] += 1);
        legs.joints.into_iter().for_each(|(joint, count)| *joints.entry(joint).or_default() += count);
        turns.extend(legs.turns);
    }
    turns.par_sort_unstable();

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
    for (Joint { outer, at, inner, is_counted }, count) in joints {
        let span = |from: u32, weight| Span { vertices: [from.min(inner), at, from.max(inner)], weight };
        spans.push(span(outer, count));
        spans.extend(is_counted.then(|| span(at, count.wrapping_neg())));
    }
    spans.par_sort_unstable_by_key(|&Span { vertices: [before, at, after], .. }| {
        u128::from(at) << 64 | u128::from(before) << 32 | u128::from(after)
    });
    spans.dedup_by(|more, span| {
        let is_same = more.vertices == span.vertices;
        span.weight = span.weight.wrapping_add(if is_same { more.weight } else { 0 });
        is_same
    });
    spans.retain(|span| span.weight > 0);
    spans
        .par_iter_mut()
        .with_min_len(1 << 12)
        .for_each(|span| span.vertices = span.vertices.map(|rank| order[rank as usize]));
    spans.shrink_to_fit();
    spans
}

/// A span whose middle is an end of a shortcut.
#[derive(PartialEq, Eq, Hash)]
struct Joint {
    outer: u32,
    at: u32,
    inner: u32,
    /// Whether a leg runs from `at` to `inner`, and so was counted as a route that ends there.
    is_counted: bool,
}

/// What must be listed of some edges' legs.
#[derive(Default)]
struct ListedLegs {
    /// The two nodes below each apex, the lesser in the high bits. It is the apex itself if the leg ends there.
    turns: Vec<u64>,
    /// Where each climb begins.
    feet: Vec<u32>,
    joints: HashMap<Joint, u32>,
}

impl ListedLegs {
    fn new(network: &Network, parents: &[u32], edges: &[u32]) -> Self {
        let mut ranked = Vec::with_capacity(edges.len());
        edges.iter().for_each(|&edge| ranked.extend(network.legs(edge).map(|ends| (edge, ends))));
        // In loops of their own, so that the cache misses overlap.
        ranked.iter_mut().for_each(|(_, ends)| *ends = ends.map(|end| network.rank(end)));
        let up = |node: u32| parents.get(node as usize).copied().unwrap_or(NONE);
        fetch(ranked.iter().flat_map(|leg| leg.1).map(|end| up(up(end))));
        let mut legs = Self::default();
        for route in ranked.chunk_by(|a, b| a.0 == b.0) {
            for (nth, &(_, [from, to])) in route.iter().enumerate() {
                let before = nth.checked_sub(1).map(|last| route[last].1[1]);
                let after = route.get(nth + 1).map(|next| next.1[0]);
                if from == to {
                    let (outer, inner) = (before.unwrap_or(from), after.unwrap_or(to));
                    legs.join(Joint { outer, at: from, inner, is_counted: false });
                    continue;
                }
                let [first, second] = legs.turn(parents, from.min(to), from.max(to));
                for (outer, at) in [(before, from), (after, to)] {
                    let Some(outer) = outer else { continue };
                    let is_apex = at == first && parents[second as usize] == at;
                    let inner = if is_apex { second } else { parents[at as usize] };
                    legs.join(Joint { outer, at, inner, is_counted: true });
                }
            }
        }
        legs
    }

    fn join(&mut self, joint: Joint) {
        *self.joints.entry(joint).or_default() += 1;
    }

    /// Lists the leg between a lesser node and a greater, and returns its turn.
    fn turn(&mut self, parents: &[u32], mut first: u32, mut second: u32) -> [u32; 2] {
        self.feet.push(second);
        while parents[second as usize] > first {
            second = parents[second as usize];
        }
        let apex = parents[second as usize];
        if first != apex {
            self.feet.push(first);
            while parents[first as usize] != apex {
                first = parents[first as usize];
            }
        }
        self.turns.push(u64::from(first) << 32 | u64::from(second));
        [first, second]
    }
}

#[test]
fn counting_gives_what_walking_every_route_gives() {
    for seed in 0..20 {
        let fixture = crate::scene::fixtures::Fixture::random(seed, 60, 70 + 20 * seed as u32);
        let (tree, progress) = (&*fixture.network, &crate::Progress::new());
        let points = Vec::from_iter(tree.graph.vertices().map(|vertex| fixture.placement.point(vertex)));
        let linked = crate::layout::with_shortcuts(tree, &points, 1.5 + seed as f64 / 4.0, progress).unwrap();
        assert!(linked.shortcuts().len() > 0);
        for network in [tree, &linked] {
            let edges = Vec::from_iter(network.graph.edges().filter(|edge| edge % 5 != 0));
            let walked = super::Walker { network, painter: None, straight: false }.share(&edges, |_, _| 1);
            let walked =
                Vec::from_iter(walked.into_iter().map(|(vertices, weight)| Span { vertices, weight }));
            assert_eq!(spans(network, &edges), walked);
        }
    }
}
