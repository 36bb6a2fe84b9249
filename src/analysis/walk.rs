//! Shortest paths and neighbourhoods. In each, `may_leave(vertex, edge)` says which steps can be taken.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::measure::magnitude;
use crate::Graph;
use crate::graph::NONE;

/// The vertices that lie no more than `steps` from the centre, nearest first, and so the centre first.
pub(crate) fn within(
    graph: &Graph,
    centre: u32,
    steps: u32,
    may_leave: impl Fn(u32, u32) -> bool,
) -> Vec<u32> {
    spread(graph, centre, steps, None, may_leave).0
}

/// The vertices along a path of the fewest steps or, given each edge's length, of the least length.
pub(crate) fn shortest_path(
    graph: &Graph,
    [from, to]: [u32; 2],
    lengths: Option<&[f64]>,
    may_leave: impl Fn(u32, u32) -> bool,
) -> Option<Vec<u32>> {
    let before = match lengths {
        Some(lengths) => spread_by_length(graph, [from, to], lengths, may_leave),
        None => spread(graph, from, u32::MAX, Some(to), may_leave).1,
    };
    let back = |&vertex: &u32| (vertex != from).then(|| before[vertex as usize]);
    let mut path = Vec::from_iter(std::iter::successors((before[to as usize] != NONE).then_some(to), back));
    path.reverse();
    (!path.is_empty()).then_some(path)
}

/// Searches breadth first, until it meets the goal. Gives what it reached, and the vertex before each.
fn spread(
    graph: &Graph,
    start: u32,
    steps: u32,
    goal: Option<u32>,
    may_leave: impl Fn(u32, u32) -> bool,
) -> (Vec<u32>, Vec<u32>) {
    let (mut reached, mut before) = (vec![start], vec![NONE; graph.vertex_count()]);
    before[start as usize] = start;
    let (mut next, mut level, mut level_end) = (0, 0, 1);
    while next < reached.len() && level < steps && goal.is_none_or(|goal| before[goal as usize] == NONE) {
        let vertex = reached[next];
        for (neighbour, &edge) in graph.neighbours(vertex).zip(graph.adjacency().edges(vertex)) {
            if before[neighbour as usize] == NONE && may_leave(vertex, edge) {
                before[neighbour as usize] = vertex;
                reached.push(neighbour);
            }
        }
        next += 1;
        if next == level_end {
            (level, level_end) = (level + 1, reached.len());
        }
    }
    (reached, before)
}

/// Dijkstra's search. Gives the vertex before each that it settled.
fn spread_by_length(
    graph: &Graph,
    [start, goal]: [u32; 2],
    lengths: &[f64],
    may_leave: impl Fn(u32, u32) -> bool,
) -> Vec<u32> {
    let mut before = vec![NONE; graph.vertex_count()];
    // The bits of numbers from zero up are in the order of the numbers.
    let mut queue = BinaryHeap::from([Reverse((0f64.to_bits(), start, start))]);
    while let Some(Reverse((distance, vertex, from))) = queue.pop().filter(|_| before[goal as usize] == NONE)
    {
        if before[vertex as usize] != NONE {
            continue;
        }
        before[vertex as usize] = from;
        for (neighbour, &edge) in graph.neighbours(vertex).zip(graph.adjacency().edges(vertex)) {
            if before[neighbour as usize] == NONE && may_leave(vertex, edge) {
                let further = f64::from_bits(distance) + magnitude(lengths[edge as usize]);
                queue.push(Reverse((further.to_bits(), neighbour, vertex)));
            }
        }
    }
    before
}
