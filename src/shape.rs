//! The one place that judges how large a graph is, and of what shape.

use rayon::prelude::*;

use crate::Graph;
use crate::random::Random;

/// With more vertices than this, they run together on a figure of the default size.
pub(crate) const CROWDED_VERTICES: usize = 50_000;

/// A graph has hubs if its mean squared degree exceeds its squared mean degree by this factor.
const HUB_UNEVENNESS: f64 = 2.0;
/// Paths are long from this many times those of a random graph. Social networks reach 1.65.
const SPREAD_PATHS: f64 = 1.75;
/// Within a dense group they are at most this many times as long,
const DENSE_PATHS: f64 = 1.3;
/// and its vertices have at least this many edges on average.
const DENSE_DEGREE: f64 = 4.0;

/// How much work a graph can be given, and how much of it a picture can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    /// Up to 200 edges: each can be followed by eye.
    Tiny,
    /// Up to 1,000: they can all be drawn apart, though not all followed.
    Small,
    /// Up to 32,767: any work passes unnoticed.
    Medium,
    /// Work is worth sampling, and sharing between threads.
    Large,
    /// From a million vertices and edges together: every pass over them is a wait.
    Huge,
}

impl Size {
    pub fn of(graph: &Graph) -> Self {
        Self::new(graph.vertex_count(), graph.edge_count())
    }

    pub fn new(vertices: usize, edges: usize) -> Self {
        match edges {
            _ if vertices + edges >= 1_000_000 => Self::Huge,
            ..=200 => Self::Tiny,
            201..=1_000 => Self::Small,
            1_001..32_768 => Self::Medium,
            _ => Self::Large,
        }
    }
}

/// Whether distances in a graph can be shown on a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topology {
    /// Every vertex is a few steps from every other.
    Hairball,
    /// It has a shape of its own, as a mesh, a road network or a ring of groups has.
    Spread,
}

impl Topology {
    pub fn of(graph: &Graph) -> Self {
        if has_hubs(graph) || path_ratio(graph, |_, _| true) < SPREAD_PATHS {
            Self::Hairball
        } else {
            Self::Spread
        }
    }
}

/// Whether a picture should show each edge. A tree's drawing makes stars, which mislead unless the graph has hubs.
pub(crate) fn is_best_unbundled(graph: &Graph) -> bool {
    Size::of(graph) == Size::Tiny || (Size::of(graph) == Size::Small && !has_hubs(graph))
}

fn has_hubs(graph: &Graph) -> bool {
    unevenness(graph.vertices().map(|vertex| graph.degree(vertex))) > HUB_UNEVENNESS
}

/// Whether these groups, given for each vertex, are each a small hairball.
pub(crate) fn are_dense(graph: &Graph, groups: &[u32]) -> bool {
    let joined = graph.vertices().filter(|&vertex| graph.degree(vertex) > 0).count();
    2.0 * graph.edge_count() as f64 >= DENSE_DEGREE * joined as f64
        && path_ratio(graph, |a, b| groups[a as usize] == groups[b as usize]) <= DENSE_PATHS
}

/// The mean squared degree over the squared mean degree, among vertices that have edges.
pub(crate) fn unevenness(degrees: impl Iterator<Item = usize>) -> f64 {
    let (mut count, mut sum, mut squares) = (0.0, 0.0, 0.0);
    for degree in degrees.filter(|&degree| degree > 0).map(|degree| degree as f64) {
        (count, sum, squares) = (count + 1.0, sum + degree, squares + degree * degree);
    }
    squares * count / (sum * sum).max(1.0)
}

/// The mean hops from a sample of vertices, over ln n / ln(mean degree), which is about what a random graph
/// has. A source counts by how many vertices it reaches, so small components hardly do.
fn path_ratio(graph: &Graph, may_step: impl Fn(u32, u32) -> bool + Sync) -> f64 {
    if graph.edge_count() == 0 {
        return 0.0;
    }
    let mut random = Random::new(0);
    let count = if Size::of(graph) >= Size::Large { 6 } else { 32 };
    let sources = Vec::from_iter((0..count).map(|_| graph.ends(random.below(graph.edge_count() as u32)).0));
    let from = |&source: &u32| {
        let (mut is_seen, mut queue) = (vec![false; graph.vertex_count()], vec![source]);
        is_seen[source as usize] = true;
        let (mut done, mut depth, mut hops, mut arcs) = (0, 0, 0, 0);
        while done < queue.len() {
            let layer = done..queue.len();
            (done, hops, depth) = (layer.end, hops + depth * layer.len(), depth + 1);
            for place in layer {
                let vertex = queue[place];
                for next in graph.neighbours(vertex).filter(|&next| may_step(vertex, next)) {
                    arcs += 1;
                    if !std::mem::replace(&mut is_seen[next as usize], true) {
                        queue.push(next);
                    }
                }
            }
        }
        let reached = queue.len() as f64;
        let by_chance = (reached.ln() / (arcs as f64 / reached).max(2.0).ln()).max(1.0);
        (hops as f64 / by_chance, reached - 1.0)
    };
    let sums: Vec<(f64, f64)> = sources.par_iter().map(from).collect();
    sums.iter().map(|sum| sum.0).sum::<f64>() / sums.iter().map(|sum| sum.1).sum::<f64>().max(1.0)
}
