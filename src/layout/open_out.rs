//! Opens out a small drawing, so that no edge lies along others or runs through a vertex.
//!
//! A tree layout puts a path in a straight line, and the edge that closes a triangle then hides behind
//! the other two. Here each vertex in turn tries a step in each of a few directions, and takes the best
//! that crosses no backbone edge. That costs vertices times edges a round, so it is for small graphs only.

use glam::Vec2;

use super::geometry::{cross, golden_direction, nearest_along};
use super::tree::Tree;
use crate::Graph;

const MOST_EDGES: usize = 200;
/// In vertices times edges.
const MOST_WORK: usize = 12_000;
const ROUNDS: usize = 30;
const DIRECTIONS: usize = 6;
/// How far an edge would keep from other vertices, in mean lengths of a backbone edge.
const CLEARANCE: f32 = 0.3;

pub(super) fn is_worth_it(graph: &Graph) -> bool {
    graph.edge_count() <= MOST_EDGES && graph.vertex_count() * graph.edge_count() <= MOST_WORK
}

pub(super) fn open_out(tree: &Tree, points: &mut [Vec2]) {
    if tree.chords.is_empty() {
        return;
    }
    let (edges, links) = (tree.edges(), tree.len() - 1);
    let line = |points: &[Vec2], edge: &[u32; 2]| edge.map(|end| points[end as usize]);
    let length = |[a, b]: [Vec2; 2]| a.distance(b);
    let unit = edges[..links].iter().map(|edge| length(line(points, edge))).sum::<f32>() / links as f32;
    let start = points.to_vec();
    // Remainder edges pull only as hard as it takes to close a lone cycle.
    let pull = 0.6 / tree.chords.len() as f32;

    let cost = |points: &[Vec2], node: usize| {
        let closeness = |[a, b]: [Vec2; 2], point: Vec2| {
            (1.0 - a.lerp(b, nearest_along(a, b, point)).distance(point) / (CLEARANCE * unit))
                .max(0.0)
                .powi(2)
        };
        let mut cost = 0.0;
        for (index, edge) in edges.iter().enumerate() {
            let here = line(points, edge);
            if !edge.contains(&(node as u32)) {
                cost += closeness(here, points[node]);
                continue;
            }
            let others = (0..).zip(points).filter(|(other, _)| !edge.contains(other));
            cost += others.map(|(_, &point)| closeness(here, point)).sum::<f32>();
            if index >= links {
                cost += pull * (length(here) / unit).ln().powi(2);
            } else if edges[..links].iter().any(|other| cross(here, line(points, other))) {
                return f32::INFINITY;
            } else {
                cost += 4.0 * (length(here) / length(line(&start, edge))).ln().powi(2);
            }
        }
        let crowding = |other: usize| {
            let wanted = start[other].distance(start[node]).min(unit);
            4.0 * (1.0 - points[other].distance(points[node]) / wanted).max(0.0).powi(2)
        };
        cost + (0..points.len()).filter(|&other| other != node).map(crowding).sum::<f32>()
    };

    for round in 0..ROUNDS {
        let step = 0.3 * unit * (1.0 - round as f32 / ROUNDS as f32).powi(2);
        for node in 0..points.len() {
            let from = points[node];
            let mut best = (cost(points, node), from);
            for direction in 0..DIRECTIONS {
                points[node] = from + golden_direction(round * DIRECTIONS + direction) * step;
                let tried = cost(points, node);
                if tried < best.0 {
                    best = (tried, points[node]);
                }
            }
            points[node] = best.1;
        }
    }
}
