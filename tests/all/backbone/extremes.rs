//! Shapes that would overflow the stack of recursive code, or stall quadratic code.

use super::*;

const MANY: u32 = 100_000;

/// Every kind of backbone must find these components and this many segments.
fn check(graph: &Graph, components: u32, segments: u32) {
    for kind in KINDS {
        let (backbone, bundles) = bundled(graph, &of_kind(kind));
        let found = (backbone.component_count(), bundles.segment_count());
        assert_eq!(found, (components as usize, u64::from(segments)), "{kind:?}");
    }
}

#[test]
fn a_long_path_and_a_big_star_are_their_own_backbones() {
    check(&plain(MANY, (1..MANY).map(|vertex| (vertex - 1, vertex))), 1, 0);
    check(&plain(MANY, (1..MANY).map(|leaf| (0, leaf))), 1, 0);
}

#[test]
fn a_long_cycle_has_one_long_route() {
    check(&plain(MANY, (0..MANY).map(|vertex| (vertex, (vertex + 1) % MANY))), 1, MANY - 1);
}

#[test]
fn a_clique_gets_a_star() {
    check(&plain(300, (0..300).flat_map(|a| (0..a).map(move |b| (b, a)))), 1, 299 * 298);
}

#[test]
fn a_hundred_thousand_triangles_each_get_a_tree() {
    let triangles = (0..3 * MANY).map(|vertex| (vertex, vertex / 3 * 3 + (vertex + 1) % 3));
    check(&plain(3 * MANY, triangles), MANY, 2 * MANY);
}

#[test]
fn graphs_without_edges_have_no_stretch() {
    for vertices in [0, 1, MANY] {
        let graph = plain(vertices, []);
        check(&graph, vertices, 0);
        let (_, bundles) = bundled(&graph, &TreeOptions::default());
        assert_eq!((bundles.average_stretch(), bundles.max_stretch(), bundles.iter().count()), (0.0, 0, 0));
    }
}

#[test]
fn ten_billion_segments_are_counted_without_being_listed() {
    // Each chord of a path spans half of it.
    let path = (1..2 * MANY).map(|vertex| (vertex - 1, vertex, Some(2.0)));
    let graph =
        graph_of(2 * MANY, path.chain((0..MANY).map(|vertex| (vertex, vertex + MANY, Some(2.0)))), true);
    let backbone = Backbone::from_edges(&graph, 0..2 * MANY - 1, WeightRole::Strength).unwrap();
    let bundles = Bundles::new(&graph, &backbone, &Progress::new()).unwrap();
    assert_eq!(bundles.segment_count(), u64::from(MANY).pow(2));
    assert!(bundles.iter().all(|bundle| bundle.weight == 2.0 * f64::from(bundle.size)));
    assert_eq!(bundles.edges(2), [0, 1, 2].map(|chord| 2 * MANY - 1 + chord));
    let trunk = bundles.iter().max_by_key(|bundle| bundle.size).unwrap();
    assert_eq!((trunk.size, bundles.edges(trunk.child).len()), (MANY, MANY as usize));
}
