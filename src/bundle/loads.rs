//! How many edges, and how much strength each way, run along each backbone edge.

use rayon::prelude::*;

use super::Bundle;
use crate::graph::{Direction, NONE};
use crate::tree::Jumps;
use crate::{Backbone, Graph};

/// The load on the edge above each vertex. `strengths` is empty when they are all 1.
///
/// `legs` lists what runs along the tree, each with its edge, its ends and its apex.
pub(super) fn measure<I: Iterator<Item = (u32, [u32; 2], u32)>>(
    graph: &Graph,
    backbone: &Backbone,
    jumps: &Jumps,
    legs: impl Fn() -> I + Sync,
    strengths: &[f64],
) -> Vec<Bundle> {
    let routes = Remainder { graph, backbone, legs };
    let counts = || routes.count();
    let sums = || {
        let wanted = if graph.is_directed() { 3 } else { 1 };
        let sum = |column: usize| {
            routes.sum(jumps, |edge| {
                let strength = strengths[edge as usize];
                let [forward, backward] = split_by_direction(graph, edge, strength);
                [[strength, strength], [forward, backward], [backward, forward]][column]
            })
        };
        (0..if strengths.is_empty() { 0 } else { wanted }).into_par_iter().map(sum).collect::<Vec<_>>()
    };
    let (counts, sums) = rayon::join(counts, sums);
    let load = |(child, counts): (u32, [u32; 3])| {
        let [weight, to_parent, to_child] = [0, 1, 2]
            .map(|column| sums.get(column).map_or(counts[column].into(), |sums| sums[child as usize]));
        let parent = backbone.parents()[child as usize];
        Bundle { child, parent, size: counts[0], weight, to_parent, to_child }
    };
    (0..).zip(counts).map(load).collect()
}

/// The legs of routes that keep to the tree, given their apexes. An edge with none is left out.
pub(super) fn whole_routes<'a>(
    graph: &'a Graph,
    apexes: &'a [u32],
) -> impl Iterator<Item = (u32, [u32; 2], u32)> + 'a {
    let routes = graph.edges().zip(graph.all_ends()).zip(apexes);
    routes.filter(|(_, apex)| **apex != NONE).map(|((edge, &ends), &apex)| (edge, ends, apex))
}

/// Counts what runs between each node of a forest and its parent. `order` puts parents first, and a
/// route is its ends, its apex, and what the climb from each end counts for.
///
/// A climb adds at its foot and takes away at its apex, so a subtree's sum is the climbs that leave it.
pub(crate) fn count_routes<const N: usize>(
    parents: &[u32],
    order: impl DoubleEndedIterator<Item = u32>,
    routes: impl Iterator<Item = ([u32; 2], u32, [[u32; N]; 2])>,
) -> Vec<[u32; N]> {
    let mut counts = vec![[0u32; N]; parents.len()];
    let add = |to: &mut [u32; N], amounts: [u32; N]| {
        *to = std::array::from_fn(|column| to[column].wrapping_add(amounts[column]));
    };
    for (ends, apex, climbs) in routes {
        for (end, amounts) in ends.into_iter().zip(climbs) {
            add(&mut counts[end as usize], amounts);
            add(&mut counts[apex as usize], amounts.map(u32::wrapping_neg));
        }
    }
    for node in order.rev() {
        let leaving = counts[node as usize];
        if let Some(above) = counts.get_mut(parents[node as usize] as usize) {
            add(above, leaving);
        }
    }
    counts
}

/// What the edge adds to a bundle's flow from its source, and back. With no `strength`, each way counts as 1.
pub(super) fn flows(graph: &Graph, edge: u32, strength: Option<f64>) -> [f64; 2] {
    match strength {
        None if graph.direction(edge) == Direction::Both => [1.0; 2],
        _ => split_by_direction(graph, edge, strength.unwrap_or(1.0)),
    }
}

/// How much of the edge's strength runs from source to target, and how much back.
pub(super) fn split_by_direction(graph: &Graph, edge: u32, strength: f64) -> [f64; 2] {
    match graph.direction(edge) {
        Direction::Undirected => [0.0, 0.0],
        Direction::Forward => [strength, 0.0],
        Direction::Both => {
            let backward = graph.backward_weight(edge).unwrap_or(f64::NAN);
            let forward = graph.weight(edge).unwrap_or(f64::NAN) - backward;
            // The parts differ from the strength only where a weight had to be repaired.
            let scale = strength / (forward.abs() + backward.abs());
            if scale.is_normal() {
                [forward.abs() * scale, backward.abs() * scale]
            } else {
                [strength / 2.0; 2]
            }
        }
    }
}

/// The routes of the remainder edges. Each is two climbs to its apex: the one from the source runs
/// towards parents, and the one from the target is run backwards.
struct Remainder<'a, L> {
    graph: &'a Graph,
    backbone: &'a Backbone,
    legs: L,
}

impl<L: Fn() -> I, I: Iterator<Item = (u32, [u32; 2], u32)>> Remainder<'_, L> {
    /// Above each vertex: all edges, those that run up and those that run down.
    fn count(&self) -> Vec<[u32; 3]> {
        let routes = (self.legs)().map(|(edge, ends, apex)| {
            let direction = self.graph.direction(edge);
            let forward = u32::from(direction != Direction::Undirected);
            let backward = u32::from(direction == Direction::Both);
            (ends, apex, [[1, forward, backward], [1, backward, forward]])
        });
        count_routes(self.backbone.parents(), self.backbone.order().iter().copied(), routes)
    }

    /// Above each vertex, the sum of what `amounts` gives each edge's two climbs.
    fn sum(&self, jumps: &Jumps, amounts: impl Fn(u32) -> [f64; 2]) -> Vec<f64> {
        jumps.sum_climbs((self.legs)().flat_map(|(edge, ends, apex)| {
            let (depth, amounts) = (self.backbone.depth(apex), amounts(edge));
            [0, 1].map(|end| (ends[end], depth, amounts[end]))
        }))
    }
}
