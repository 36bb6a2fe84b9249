//! Shortcuts and hierarchies, against brute force.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::spanner::Spanner;
use super::{Link, Network};
use crate::globe::Ground;
use crate::graph::NONE;
use crate::hierarchy::NodeTree;
use crate::random::Random;
use crate::{Backbone, Bundles, Graph, GraphBuilder, Hierarchy, Progress, TreeOptions, WeightRole};

/// A random graph along its backbone, with a random point for each vertex. Odd seeds give directions, and
/// one seed in three gives weights.
fn scattered(seed: u64, vertices: u32, rows: u32) -> (Network, Vec<Vec2>) {
    let (mut random, mut builder) = (Random::new(seed), GraphBuilder::undirected());
    for vertex in 0..vertices {
        builder.numbered_vertex(vertex).unwrap();
    }
    for _ in 0..rows {
        let weight = (seed % 3 == 1).then(|| f64::from(1 + random.below(8)));
        builder.row(random.below(vertices), random.below(vertices), weight, seed % 2 == 1).unwrap();
    }
    let graph = builder.build();
    let backbone = Backbone::new(&graph, &TreeOptions::default()).unwrap();
    let bundles = Bundles::new(&graph, &backbone, &Progress::new()).unwrap();
    let point = |_| DVec2::new(random.unit(), random.unit()).as_vec2() * 200.0;
    (Network::new(graph, backbone, bundles), (0..vertices).map(point).collect())
}

fn route(network: &Network, edge: u32) -> Vec<u32> {
    let mut route = Vec::new();
    network.route_into(edge, &mut route);
    route
}

fn length(points: &[Vec2], route: &[u32]) -> f64 {
    let step =
        |pair: &[u32]| points[pair[0] as usize].as_dvec2().distance(points[pair[1] as usize].as_dvec2());
    route.windows(2).map(step).sum()
}

/// Floyd and Warshall's, over the links.
fn distances(network: &Network, points: &[Vec2]) -> Vec<Vec<f64>> {
    let mut table = vec![vec![f64::INFINITY; points.len()]; points.len()];
    for [a, b] in network.links().map(|link| network.ends(link)) {
        table[a as usize][b as usize] = length(points, &[a, b]);
        table[b as usize][a as usize] = length(points, &[a, b]);
    }
    for via in 0..points.len() {
        let onward = table[via].clone();
        for row in &mut table {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(best, rest)| *best = best.min(first + rest));
        }
    }
    table
}

/// Holds every answer about links to what walking each route gives.
fn assert_answers_follow_from_routes(network: &Network) {
    let graph = &network.graph;
    let mut members = vec![Vec::new(); network.link_slots()];
    let mut flows = vec![[0.0; 2]; network.link_slots()];
    for edge in graph.edges() {
        let (route, (source, target)) = (route(network, edge), graph.ends(edge));
        assert_eq!((route[0], route[route.len() - 1]), (source, target));
        assert_eq!(hashbrown::HashSet::<&u32>::from_iter(&route).len(), route.len(), "{route:?} loops");
        assert_eq!(network.stretch(edge) as usize, route.len() - 1);
        let links =
            Vec::from_iter(route.windows(2).map(|pair| network.link_between(pair[0], pair[1]).unwrap()));
        assert_eq!(network.link_of(edge), (links.len() == 1).then_some(links[0]));
        if let [link] = links[..] {
            assert_eq!(network.edge_of(link), Some(edge));
            continue;
        }
        assert!(network.members_of_all(&links).contains(&edge));
        for (&link, &from) in links.iter().zip(&route) {
            let is_against = network.ends(link)[0] != from;
            assert_eq!(network.ends_along(edge, link)[usize::from(is_against)], source);
            members[link.index()].push(edge);
            let strength = network.sums_weights().then(|| network.strength(edge));
            let [forward, backward] = super::loads::flows(graph, edge, strength);
            flows[link.index()][usize::from(is_against)] += forward;
            flows[link.index()][usize::from(!is_against)] += backward;
        }
    }
    let is_even = Vec::from_iter(graph.edges().map(|edge| edge % 2 == 0));
    let even_loads = network.loads_of(&is_even);
    for link in network.links() {
        let (load, members) = (network.load(link), &members[link.index()]);
        assert_eq!((&network.members(link), load.size as usize), (members, members.len()));
        assert_eq!([load.to_parent, load.to_child], flows[link.index()]);
        assert_eq!(
            even_loads[link.index()].size as usize,
            members.iter().filter(|&&edge| edge % 2 == 0).count()
        );
        let has_link = |&end: &u32| network.links_at(end).any(|other: Link| other == link);
        assert!(network.ends(link).iter().all(has_link));
    }
    assert_eq!(network.totals().segments, members.iter().map(|edges| edges.len() as u64).sum::<u64>());
}

fn assert_within(detour: f64, network: &Network, points: &[Vec2]) {
    for edge in network.graph.edges() {
        let direct = length(points, &network.graph.all_ends()[edge as usize]);
        assert!(length(points, &route(network, edge)) <= detour * direct * (1.0 + 1e-6), "edge {edge}");
    }
}

#[test]
fn routes_are_the_shortest_through_the_links_and_within_the_detour() {
    for (seed, detour) in (0..24).zip([1.1, 1.5, 2.0, 5.0].into_iter().cycle()) {
        let (network, points) = scattered(seed, 40, 30 + 15 * seed as u32);
        // On a coarse grid, lengths tie and vertices coincide.
        let snap = |point: &Vec2| if seed % 3 == 0 { (point / 50.0).round() } else { *point };
        let points = Vec::from_iter(points.iter().map(snap));
        let network = network.with_shortcuts(&Ground::flat(&points), detour, &Progress::new()).unwrap();
        assert_answers_follow_from_routes(&network);
        assert_within(detour, &network, &points);
        let table = distances(&network, &points);
        for edge in network.graph.edges() {
            let (source, target) = network.graph.ends(edge);
            let excess = length(&points, &route(&network, edge)) - table[source as usize][target as usize];
            assert!(excess.abs() < 1e-3, "edge {edge} of seed {seed} is {excess} too long");
        }
    }
}

#[test]
fn an_edge_becomes_a_shortcut_only_if_shorter_links_leave_it_no_route() {
    for seed in 0..6 {
        let (tree, points) = scattered(seed, 25, 150);
        let points = &points;
        let network = tree.with_shortcuts(&Ground::flat(points), 2.0, &Progress::new()).unwrap();
        assert!(network.shortcuts().len() > 0);
        let mut table = distances(&tree, points);
        (0..points.len()).for_each(|node| table[node][node] = 0.0);
        let mut shortcuts = Vec::from_iter(network.shortcuts().map(|link| network.ends(link)));
        shortcuts.sort_by_key(|ends| length(points, ends).to_bits());
        for [a, b] in shortcuts {
            let direct = length(points, &[a, b]);
            let (from_a, from_b) = (table[a as usize].clone(), table[b as usize].clone());
            assert!(from_a[b as usize] > 2.0 * direct);
            for (x, row) in table.iter_mut().enumerate() {
                for (y, best) in row.iter_mut().enumerate() {
                    *best = best.min(direct + (from_a[x] + from_b[y]).min(from_b[x] + from_a[y]));
                }
            }
        }
    }
}

#[test]
fn the_bound_holds_however_small_the_budget() {
    let (network, points) = scattered(1, 150, 2_000);
    let (points, progress) = (&points, Progress::new());
    for budget in [0, 10, 40, 150] {
        let spanner = Spanner::within(
            budget,
            &network.graph,
            network.backbone(),
            &Ground::flat(points),
            1.7,
            &progress,
        );
        let network = network.with_spanner(spanner.unwrap(), Some(1.7));
        assert_answers_follow_from_routes(&network);
        assert_within(1.7, &network, points);
    }
}

#[test]
fn finding_shortcuts_can_be_cancelled() {
    let ((network, points), progress) = (scattered(1, 50, 300), Progress::new());
    progress.cancel();
    assert!(matches!(
        network.with_shortcuts(&Ground::flat(&points), 2.0, &progress),
        Err(crate::Error::Cancelled)
    ));
}

#[test]
fn routes_along_a_hierarchy_climb_to_the_smallest_group_with_both_ends() {
    for seed in 0..10 {
        let mut random = Random::new(seed);
        let mut id = || Vec::from_iter((0..=random.below(4)).map(|_| random.below(3).to_string())).join("/");
        let graph = Arc::new(Graph::from_edges(Vec::from_iter((0..80).map(|_| (id(), id())))).unwrap());
        let tree = NodeTree::new(&graph, &Hierarchy::Path("/".into()), &mut Vec::new()).unwrap();
        assert_eq!(tree.parents.iter().filter(|&&parent| parent == NONE).count(), 1);
        let network =
            Network::along(graph.clone(), tree, WeightRole::Ignore, None, &Progress::new()).unwrap();
        assert_answers_follow_from_routes(&network);
        for edge in graph.edges() {
            let [from, to] =
                graph.all_ends()[edge as usize].map(|end| Vec::from_iter(graph.id(end).split('/')));
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            let up = (shared..=from.len()).rev().map(|depth| from[..depth].join("/"));
            let expected = up.chain((shared + 1..=to.len()).map(|depth| to[..depth].join("/")));
            let ids = route(&network, edge).into_iter().map(|node| network.id(node).replace("top level", ""));
            assert_eq!(Vec::from_iter(ids), Vec::from_iter(expected));
        }

        let point = |_| DVec2::new(random.unit(), random.unit()).as_vec2();
        let points = Vec::from_iter((0..network.node_count()).map(point));
        let network = network.with_shortcuts(&Ground::flat(&points), 2.0, &Progress::new()).unwrap();
        assert_answers_follow_from_routes(&network);
        assert_within(2.0, &network, &points);
    }
}
