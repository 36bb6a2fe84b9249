//! Swaps against a recount of every route.

use proptest::prelude::*;

use super::*;
use crate::tree::greedy;
use crate::{GraphBuilder, WeightRole};

fn weighted(rows: impl Iterator<Item = (u32, u32, f64)>) -> Graph {
    let mut builder = GraphBuilder::undirected();
    for (a, b, weight) in rows {
        let [a, b] = [a, b].map(|id| builder.vertex(&id.to_string()).unwrap());
        builder.edge(a, b, Some(weight)).unwrap();
    }
    builder.build()
}

/// Weights are powers of two, so every sum and reciprocal here is exact.
fn any_case() -> impl Strategy<Value = (Graph, WeightRole, u64)> {
    let rows = prop::collection::vec((0..16u32, 0..16u32, 0..5u32), 0..50);
    let role = prop::sample::select(&[WeightRole::Ignore, WeightRole::Strength, WeightRole::Length]);
    (rows, role, any::<u64>()).prop_map(|(rows, role, seed)| {
        let mut seen = std::collections::BTreeSet::new();
        let distinct = rows.into_iter().filter(|&(a, b, _)| seen.insert((a.min(b), a.max(b))));
        (weighted(distinct.map(|(a, b, power)| (a, b, f64::from(1 << power)))), role, seed)
    })
}

fn config() -> ProptestConfig {
    let rng_seed = prop::test_runner::RngSeed::Fixed(1);
    ProptestConfig { rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// The total cost by Floyd and Warshall's distances; infinite unless the edges span the graph.
fn recount(graph: &Graph, weights: &Weights, tree: &[u32]) -> f64 {
    let count = graph.vertex_count();
    let mut distance = vec![f64::INFINITY; count * count];
    let at = |edge: u32| graph.all_ends()[edge as usize].map(|end| end as usize);
    for &edge in tree {
        let [a, b] = at(edge);
        (distance[a * count + b], distance[b * count + a]) = (weights.length(edge), weights.length(edge));
    }
    for via in 0..count {
        for pair in 0..count * count {
            let detour = distance[pair / count * count + via] + distance[via * count + pair % count];
            distance[pair] = distance[pair].min(detour);
        }
    }
    graph.edges().map(|edge| weights.demand(edge) * distance[at(edge)[0] * count + at(edge)[1]]).sum()
}

fn first_tree(graph: &Graph) -> Forest {
    Forest::centred(graph, &greedy::minimum(graph, f64::from, &Progress::new()).unwrap())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_swap_changes_the_total_by_exactly_its_price((graph, role, seed) in any_case()) {
        let (weights, mut random) = (Weights::new(&graph, role), Random::new(seed));
        let mut swapper = Swapper::new(&graph, &weights, &[], first_tree(&graph));
        let mut sweep = Sweep::new(graph.vertex_count(), 0.0);
        for &vertex in Preorder::new(&swapper.forest.parents).order.iter().rev() {
            let before = recount(&graph, &weights, &swapper.forest.edge_list());
            let price = swapper.visit(&mut sweep, vertex, |prices| prices.choose(1e9, &mut random));
            prop_assert_eq!(recount(&graph, &weights, &swapper.forest.edge_list()), before + price);
        }
    }

    #[test]
    fn a_cold_swap_is_the_best_of_all_replacements((graph, role, seed) in any_case()) {
        let (weights, mut random) = (Weights::new(&graph, role), Random::new(seed));
        let mut swapper = Swapper::new(&graph, &weights, &[], first_tree(&graph));
        let mut sweep = Sweep::new(graph.vertex_count(), 0.0);
        for &vertex in Preorder::new(&swapper.forest.parents).order.iter().rev() {
            let (tree, joint) = (swapper.forest.edge_list(), swapper.forest.edges[vertex as usize]);
            let with = |other| tree.iter().map(|&edge| if edge == joint { other } else { edge }).collect::<Vec<_>>();
            let best = graph.edges().map(|other| recount(&graph, &weights, &with(other))).reduce(f64::min);
            swapper.visit(&mut sweep, vertex, |prices| prices.choose(0.0, &mut random));
            prop_assert_eq!(recount(&graph, &weights, &swapper.forest.edge_list()), best.unwrap_or(0.0));
        }
    }

    #[test]
    fn sweeps_in_a_row_report_their_changes_exactly((graph, role, seed) in any_case()) {
        let (weights, mut random) = (Weights::new(&graph, role), Random::new(seed));
        let mut swapper = Swapper::new(&graph, &weights, &[], first_tree(&graph));
        let mut total = recount(&graph, &weights, &swapper.forest.edge_list());
        for temperature in [5.0, 1.0, 0.0, 0.0] {
            total += swapper.sweep(temperature, &mut random, &Progress::new()).unwrap();
            prop_assert_eq!(recount(&graph, &weights, &swapper.forest.edge_list()), total);
        }
    }
}

#[test]
fn a_long_cycle_is_not_walked_once_for_each_edge() {
    let graph = Graph::from_edges((0..20_000).map(|vertex| (vertex, (vertex + 1) % 20_000))).unwrap();
    let weights = Weights::default();
    let mut swapper = Swapper::new(&graph, &weights, &[], first_tree(&graph));
    let (mut sweep, mut random) = (Sweep::new(20_000, 0.0), Random::new(0));
    for &vertex in Preorder::new(&swapper.forest.parents).order.iter().rev() {
        swapper.visit(&mut sweep, vertex, |prices| prices.choose(0.0, &mut random));
    }
    assert!((20_000..100 * 20_000).contains(&sweep.stops_listed), "{}", sweep.stops_listed);
}

#[test]
fn a_sweep_that_runs_out_of_work_leaves_a_tree_to_go_on_with() {
    // A ladder whose rungs are so long that the tree keeps only one: its routes are quadratic.
    let rails = (0..3000).map(|vertex| (vertex, vertex + 2, 1.0));
    let rungs = (0..1501).map(|rung| (2 * rung, 2 * rung + 1, f64::from(1 << 20)));
    let graph = weighted(rails.chain(rungs));
    let (weights, progress) = (Weights::new(&graph, WeightRole::Length), Progress::new());
    let cost = |forest: &Forest| {
        let jumps = crate::tree::Jumps::new(forest, &Preorder::new(&forest.parents).order);
        jumps.total_cost(&graph, &weights, 1, &progress).unwrap()
    };
    let mut swapper = Swapper::new(&graph, &weights, &[], first_tree(&graph));
    let mut total = cost(&swapper.forest);
    for _ in 0..3 {
        total += swapper.sweep(0.0, &mut Random::new(0), &progress).unwrap();
        assert_eq!(cost(&swapper.forest), total);
    }
}
