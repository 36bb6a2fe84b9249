//! The searches, against planted communities and against each other.

use super::affinity::Affinity;
use super::leiden::{Care, leiden};
use super::partition::Partition;
use super::shuffle::{shuffled, stand_in};
use crate::Progress;
use crate::random::Random;

/// Nodes in groups by their remainder, with three edges in four inside a group.
fn planted(nodes: u32, groups: u32, seed: u64) -> Affinity<'static> {
    let mut random = Random::new(seed);
    let edge = |number: u32| {
        let (from, to) = (random.below(nodes), random.below(nodes));
        let to = if number.is_multiple_of(4) { to } else { to / groups * groups + from % groups };
        [from.min(to), from.max(to)]
    };
    let edges = std::collections::BTreeSet::from_iter((0..8 * nodes).map(edge).filter(|[a, b]| a != b));
    Affinity::of_edges(nodes as usize, &Vec::from_iter(edges), &[])
}

fn search(graph: &Affinity, care: Care) -> Partition {
    leiden(graph, 1.0, care, Random::new(1), &Progress::new()).unwrap()
}

#[test]
fn each_search_finds_connected_communities_as_good_as_those_planted() {
    for (nodes, groups) in [(400, 4), (3_000, 10), (20_000, 25)] {
        let graph = planted(nodes, groups, 7);
        let truth = graph.modularity(&Partition::new((0..nodes).map(|node| node % groups).collect()));
        for care in [Care::Iterations(2), Care::Hasty] {
            let found = search(&graph, care);
            assert!(graph.modularity(&found) > truth - 0.01, "{} against {truth}", graph.modularity(&found));
            assert_eq!(graph.connected(&found).count(), found.count());
        }
    }
}

#[test]
fn a_shuffle_keeps_every_degree_and_a_small_stand_in_scores_like_it() {
    let (graph, mut random) = (planted(20_000, 25, 3), Random::new(5));
    let shuffle = shuffled(&graph, Care::Iterations(1), &mut random);
    assert_eq!(shuffle.volumes, graph.volumes);
    let [whole, small] = [shuffle, stand_in(&graph, 4, &mut random)]
        .map(|graph| graph.modularity(&search(&graph, Care::Hasty)));
    assert!(whole < 0.3 && (whole - small).abs() < 0.02, "{whole} and {small}");
}
