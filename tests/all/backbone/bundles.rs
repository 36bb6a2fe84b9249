//! Routes and bundles against their definitions.

use super::brute_force::{mean_stretch, tree_edges, way};
use super::*;

/// Checks all that the bundles say against routes found by search.
fn check(rows: &[Row], graph: &Graph, backbone: &Backbone, role: WeightRole) {
    let bundles = Bundles::new(graph, backbone, &Progress::new()).unwrap();
    let tree = tree_edges(graph, backbone);
    let route = |ends: (u32, u32)| -> Vec<u32> {
        [ends.0].into_iter().chain(way(graph, &tree, ends).unwrap().iter().map(|step| step.1)).collect()
    };
    let steps = |route: &[u32]| -> Vec<(u32, u32)> {
        route.windows(2).filter(|_| route.len() > 2).map(|step| (step[0], step[1])).collect()
    };
    let child_of = |(a, b)| if backbone.parent(a) == Some(b) { a } else { b };
    let routes: Vec<Vec<u32>> = edges(graph).map(|edge| route(graph.ends(edge))).collect();
    let mut members = vec![Vec::new(); graph.vertex_count()];
    for (edge, route) in edges(graph).zip(&routes) {
        assert_eq!(&backbone.route(graph, edge).unwrap(), route);
        assert_eq!(bundles.stretch(edge) as usize, route.len() - 1);
        steps(route).into_iter().for_each(|step| members[child_of(step) as usize].push(edge));
    }
    for (child, members) in (0..).zip(&members) {
        assert_eq!(&bundles.edges(child), members);
    }
    let is_bundle = |&child: &u32| members[child as usize].len() >= 2;
    let children = |bundles: Vec<lsqt::Bundle>| bundles.iter().map(|bundle| bundle.child).collect::<Vec<_>>();
    assert_eq!(
        children(bundles.iter().collect()),
        Vec::from_iter((0..members.len() as u32).filter(is_bundle))
    );
    for (edge, route) in edges(graph).zip(&routes) {
        let expected: Vec<u32> = steps(route).into_iter().map(child_of).filter(is_bundle).collect();
        assert_eq!(children(bundles.of_edge(graph, backbone, edge).unwrap()), expected);
    }

    // Flow is counted from the rows themselves: without strengths, once for each distinct arc.
    let strong = graph.is_weighted() && role == WeightRole::Strength;
    let mut arcs: Vec<_> =
        rows.iter().map(|row| ((row.0, row.1), row.2.filter(|_| strong).unwrap_or(1.0))).collect();
    arcs.sort_by_key(|arc| arc.0);
    arcs.dedup_by(|a, b| !strong && a.0 == b.0);
    let arcs: Vec<_> = arcs.into_iter().map(|(ends, amount)| (steps(&route(ends)), amount)).collect();
    let flow =
        |step| arcs.iter().filter(|arc| graph.is_directed() && arc.0.contains(&step)).map(|arc| arc.1).sum();
    for bundle in bundles.iter() {
        let members = &members[bundle.child as usize];
        let weight: f64 =
            members.iter().map(|&edge| graph.weight(edge).filter(|_| strong).unwrap_or(1.0)).sum();
        assert_eq!(Some(bundle.parent), backbone.parent(bundle.child));
        assert_eq!((bundle.size as usize, bundle.weight), (members.len(), weight));
        let flows = (flow((bundle.child, bundle.parent)), flow((bundle.parent, bundle.child)));
        assert_eq!((bundle.to_parent, bundle.to_child), flows);
    }

    assert_eq!(bundles.segment_count() as usize, members.iter().map(Vec::len).sum::<usize>());
    assert_eq!(bundles.max_stretch() as usize, routes.iter().map(|route| route.len() - 1).max().unwrap_or(0));
    assert!(close(bundles.average_stretch(), mean_stretch(graph, &tree, WeightRole::Ignore).unwrap()));
    assert_eq!(bundles.weighted_stretch().is_some(), graph.is_weighted() && role != WeightRole::Ignore);
    if let Some(stretch) = bundles.weighted_stretch() {
        assert!(close(stretch, mean_stretch(graph, &tree, role).unwrap()));
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn routes_and_bundles_match_brute_force(
        (vertices, rows) in any_rows(24, 70),
        directed: bool,
        options in any_options(),
    ) {
        let graph = graph_of(vertices, rows.clone(), directed);
        check(&rows, &graph, &Backbone::new(&graph, &options).unwrap(), options.weights);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn long_routes_on_a_deep_tree_match_brute_force(
        (vertices, chords) in any_rows(90, 120),
        reaches in prop::collection::vec(1..3u32, 90),
        role in prop::sample::select(&ROLES),
    ) {
        let trunk = (1..vertices).map(|vertex| (vertex, vertex.saturating_sub(reaches[vertex as usize]), None));
        let rows: Vec<Row> = trunk.chain(chords).collect();
        let graph = graph_of(vertices, rows.clone(), true);
        check(&rows, &graph, &Backbone::from_edges(&graph, 0..vertices - 1, role).unwrap(), role);
    }
}
