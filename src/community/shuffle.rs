//! A graph with the same degrees and weights, and no structure but what chance gives it.

use super::affinity::Affinity;
use super::leiden::Care;
use crate::random::Random;

/// Swaps for each edge, after which about one edge in fifty has not moved.
const SWAPS_PER_EDGE: f64 = 1.3;
/// A dense graph refuses most swaps, and a complete one all.
const MOST_PASSES: usize = 10;

/// What chance scores depends on the degrees and hardly on the size, so a hasty search is tried on a stand-in
/// that is up to this many times smaller, with at least this many edges.
const MOST_SHRINKING: usize = 12;
const FEWEST_STAND_IN_EDGES: usize = 30_000;

/// Joins the arcs of one node in every `stride` at random, with the weights that they had.
pub(super) fn stand_in(graph: &Affinity, stride: usize, random: &mut Random) -> Affinity<'static> {
    let (mut ends, mut count) = (Vec::new(), 0);
    for node in graph.nodes().filter(|_| random.below(stride as u32) == 0) {
        graph.for_each_arc(node, |_, weight| ends.push((count, weight)));
        count += 1;
    }
    random.shuffle(&mut ends);
    let pairs = || ends.as_chunks().0.iter().filter(|[first, second]| first.0 != second.0);
    let weights = Vec::from_iter(pairs().filter(|_| graph.is_weighted()).map(|[first, _]| first.1));
    Affinity::of_edges(count as usize, &Vec::from_iter(pairs().map(|pair| pair.map(|end| end.0))), &weights)
}

/// Rewires the edges, and deals the weights out again.
pub(super) fn shuffled(graph: &Affinity, care: Care, random: &mut Random) -> Affinity<'static> {
    // A dense graph has no room to shrink: its stand-in would repeat most edges.
    let roomiest = graph.len() * graph.len() / (100 * graph.arc_count().max(1));
    let stride = (graph.arc_count() / (2 * FEWEST_STAND_IN_EDGES)).min(MOST_SHRINKING).min(roomiest);
    if stride > 1 && matches!(care, Care::Hasty) {
        return stand_in(graph, stride, random);
    }
    let (mut edges, mut weights) = (Vec::with_capacity(graph.arc_count() / 2), Vec::new());
    let degree = |node: u32| graph.targets(node).len();
    for node in graph.nodes() {
        graph.for_each_arc(node, |target, weight| {
            if node < target {
                // Swaps exchange second ends, so either end must be as likely to be one.
                edges.push(if random.next_u64() & 1 == 0 { [target, node] } else { [node, target] });
                weights.extend(graph.is_weighted().then_some(weight));
            }
        });
    }
    // Edges between hubs are often the heavy ones. Were that lost, weights alone would make communities.
    let by_degrees = |edges: &[[u32; 2]], random: &mut Random| {
        let mut order = Vec::from_iter(0..weights.len());
        order.sort_by_cached_key(|&edge| {
            let product = edges[edge].iter().map(|&end| degree(end) as u64).product::<u64>();
            (product.ilog2(), random.next_u64() as u32)
        });
        order
    };
    let before = by_degrees(&edges, random);
    rewire(&mut edges, random);
    let mut dealt = vec![0.0; before.len()];
    by_degrees(&edges, random).into_iter().zip(before).for_each(|(to, from)| dealt[to] = weights[from]);
    Affinity::of_edges(graph.len(), &edges, &dealt)
}

/// Swaps the ends of pairs of edges, never making a loop or a repeat.
fn rewire(edges: &mut [[u32; 2]], random: &mut Random) {
    // Counts edges by a hash. A false alarm only refuses a swap, so no keys need be kept.
    let bits = (8 * edges.len()).max(1 << 12).ilog2() + 1;
    let mut taken = vec![0u8; 1 << bits];
    let slot = |[a, b]: [u32; 2]| {
        let key = u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        ((key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize
    };
    edges.iter().for_each(|&edge| taken[slot(edge)] = taken[slot(edge)].wrapping_add(1));
    let mut wanted = (SWAPS_PER_EDGE * edges.len() as f64) as usize;
    for _ in 0..MOST_PASSES {
        let before = wanted;
        for first in 0..edges.len() {
            let second = random.below(edges.len() as u32) as usize;
            let ([a, b], [c, d]) = (edges[first], edges[second]);
            let new = [slot([a, d]), slot([c, b])];
            if a != d && c != b && new[0] != new[1] && taken[new[0]] | taken[new[1]] == 0 {
                [slot([a, b]), slot([c, d])]
                    .into_iter()
                    .for_each(|old| taken[old] = taken[old].wrapping_sub(1));
                (taken[new[0]], taken[new[1]], edges[first], edges[second]) = (1, 1, [a, d], [c, b]);
                wanted = wanted.saturating_sub(1);
            }
        }
        if wanted == 0 || wanted == before {
            return;
        }
    }
}
