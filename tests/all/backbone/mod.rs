//! Backbones, routes and bundles, through the public API.

mod brute_force;
mod bundles;
mod extremes;
mod given;
mod stretch;
mod trees;
mod weights;

use lsqt::{Backbone, Bundles, Effort, Graph, GraphBuilder, Progress, TreeKind, TreeOptions, WeightRole};
use proptest::prelude::*;

const KINDS: [TreeKind; 4] = [TreeKind::Refined, TreeKind::Akpw, TreeKind::Bfs, TreeKind::Mst];
const ROLES: [WeightRole; 3] = [WeightRole::Strength, WeightRole::Length, WeightRole::Ignore];

/// A source, a target and perhaps a weight.
type Row = (u32, u32, Option<f64>);

/// A graph whose vertices are numbered as in the rows.
fn graph_of(vertices: u32, rows: impl IntoIterator<Item = Row>, directed: bool) -> Graph {
    let mut builder = if directed { GraphBuilder::directed() } else { GraphBuilder::undirected() };
    for vertex in 0..vertices {
        builder.vertex(&vertex.to_string()).unwrap();
    }
    for (source, target, weight) in rows {
        builder.edge(source, target, weight).unwrap();
    }
    builder.build()
}

fn plain(vertices: u32, pairs: impl IntoIterator<Item = (u32, u32)>) -> Graph {
    graph_of(vertices, pairs.into_iter().map(|(source, target)| (source, target, None)), false)
}

fn grid_pairs(side: u32) -> impl Iterator<Item = (u32, u32)> {
    let across =
        (0..side * side).filter(move |vertex| vertex % side + 1 < side).map(|vertex| (vertex, vertex + 1));
    across.chain((side..side * side).map(move |vertex| (vertex - side, vertex)))
}

fn grid(side: u32) -> Graph {
    plain(side * side, grid_pairs(side))
}

fn options(kind: TreeKind, effort: Effort, weights: WeightRole) -> TreeOptions {
    let mut options = TreeOptions::default();
    (options.kind, options.effort, options.weights) = (kind, effort, weights);
    options
}

fn of_kind(kind: TreeKind) -> TreeOptions {
    options(kind, Effort::Normal, WeightRole::Strength)
}

fn bundled(graph: &Graph, options: &TreeOptions) -> (Backbone, Bundles) {
    let backbone = Backbone::new(graph, options).unwrap();
    let bundles = Bundles::new(graph, &backbone, &Progress::new()).unwrap();
    (backbone, bundles)
}

fn edges(graph: &Graph) -> std::ops::Range<u32> {
    0..graph.edge_count() as u32
}

/// A number of vertices and rows between them, with repeats, reversals and self-loops. Weights are
/// small whole numbers, if there are any.
fn any_rows(most_vertices: u32, most_rows: usize) -> impl Strategy<Value = (u32, Vec<Row>)> {
    (1..=most_vertices, any::<bool>()).prop_flat_map(move |(vertices, weighted)| {
        let weight = (1..20).prop_map(move |weight| weighted.then_some(f64::from(weight)));
        (Just(vertices), prop::collection::vec((0..vertices, 0..vertices, weight), 0..=most_rows))
    })
}

fn any_options() -> impl Strategy<Value = TreeOptions> {
    let effort = prop::sample::select(&[Effort::Fast, Effort::Normal]);
    let choices = (prop::sample::select(&KINDS), effort, prop::sample::select(&ROLES));
    (choices, prop::option::of(0.1..8.0), any::<u64>()).prop_map(|((kind, effort, role), growth, seed)| {
        let mut options = options(kind, effort, role);
        (options.akpw_growth, options.seed) = (growth, seed);
        options
    })
}

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = prop::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}
