use std::collections::BTreeMap;

use glam::UVec2;

use super::fixtures::Fixture;
use super::*;

fn remainder(fixture: &Fixture) -> impl Iterator<Item = u32> {
    fixture.network.graph.edges().filter(|&edge| fixture.route(edge).len() > 2)
}

fn either_way([a, b, c]: [u32; 3]) -> [u32; 3] {
    [a.min(c), b, a.max(c)]
}

#[test]
fn each_shared_span_holds_exactly_the_edges_whose_routes_contain_it() {
    for seed in 0..20 {
        let fixture = Fixture::random(seed, 40, 30 + 15 * seed as u32);
        let mut expected = BTreeMap::<[u32; 3], Vec<u32>>::new();
        for edge in remainder(&fixture) {
            let route = fixture.route(edge);
            let controls = [&route[..1], &route, &route[route.len() - 1..]].concat();
            controls
                .array_windows()
                .for_each(|&span| expected.entry(either_way(span)).or_default().push(edge));
        }
        let spans = fixture.scene(Style::default()).draw_list.spans.clone();
        assert_eq!(spans.spans.len(), expected.len());
        for (index, span) in spans.spans.iter().enumerate() {
            let members = &expected[&either_way(span.vertices)];
            assert_eq!(
                (span.weight as usize, &spans.edges(index, &fixture.network)),
                (members.len(), members)
            );
        }
    }
}

#[test]
fn spans_are_shared_across_parallel_tasks() {
    let fixture = Fixture::random(1, 700, 45_000);
    let spans = fixture.scene(Style::default()).draw_list.spans.clone();
    assert!(spans.edge_count > 1 << 15);
    let distinct: hashbrown::HashSet<_> = spans.spans.iter().map(|span| either_way(span.vertices)).collect();
    assert_eq!(distinct.len(), spans.spans.len());
    let weight: u64 = spans.spans.iter().map(|span| u64::from(span.weight)).sum();
    assert_eq!(weight, fixture.network.totals().segments + spans.edge_count as u64);
}

#[test]
fn strength_moves_a_curve_evenly_from_its_chord_to_its_route() {
    let fixture = Fixture::dumbbell();
    // Edge 7 joins (-90, -60) to (90, -60), and its route crosses x = 0 at y = 0.
    for strength in [0.0, 0.25, 0.5, 1.0] {
        let spans = Spans::new(&fixture.network, &[7], strength, None).unwrap();
        let ends = (0..spans.spans.len())
            .flat_map(|span| spans.curve(span, strength, |vertex| fixture.placement.point(vertex)).0);
        let middles: Vec<_> = ends.filter(|point| point.x.abs() < 1e-3).collect();
        assert_eq!(middles.len(), 2);
        assert!(
            middles.iter().all(|middle| (middle.y + 60.0 * (1.0 - strength)).abs() < 1e-3),
            "{middles:?}"
        );
    }
}

#[test]
fn filters_hide_what_they_name_and_bundles_count_the_rest() {
    let fixture = Fixture::random(3, 60, 400);
    let (graph, team) = (&fixture.network.graph, Filter::vertex_attribute("team").one_of(["red", "blue"]));
    let filters = vec![
        Filter::degree().at_least(6.0),
        Filter::weight().at_least(2.0),
        Filter::bundle_size().at_least(4.0),
        Filter::stretch().at_most(3.0),
        team,
    ];
    let shown = Scene::new(fixture.network.clone(), Style::default(), filters, None, &crate::Progress::new())
        .unwrap()
        .shown;

    let keeps_vertex = |vertex: u32| graph.degree(vertex) >= 6 && vertex % 3 != 1;
    let keeps_edge = |edge: u32| {
        graph.all_ends()[edge as usize].into_iter().all(keeps_vertex)
            && graph.weight(edge) >= Some(2.0)
            && fixture.route(edge).len() <= 4
    };
    assert!(graph.vertices().all(|vertex| shown.has_vertex(vertex) == keeps_vertex(vertex)));
    assert!(graph.edges().all(|edge| shown.has_edge(edge) == keeps_edge(edge)));
    assert_eq!(shown.hidden_edges, graph.edges().filter(|&edge| !keeps_edge(edge)).count());
    for link in fixture.network.links() {
        let ends = fixture.network.ends(link).map(Some);
        let passes = |&edge: &u32| {
            keeps_edge(edge)
                && ends.iter().all(|end| end.is_some_and(|end| fixture.route(edge).contains(&end)))
        };
        let size = remainder(&fixture).filter(passes).count();
        assert_eq!((shown.load(link).size as usize, shown.bundles.contains(&link)), (size, size >= 4));
    }
    assert!(!shown.bundles.is_empty() && shown.hidden_bundles > 0);
}

#[test]
fn a_change_of_filters_counts_again_on_the_same_spans() {
    for (seed, strength) in (0..10).zip([1.0, 0.0].into_iter().cycle()) {
        let (fixture, style) = (Fixture::random(seed, 60, 400), Style { strength, ..Style::default() });
        let (whole, network) = (fixture.scene(style.clone()), &fixture.network);
        let mut scene = whole.clone();
        for (least, oldest) in
            [(9.0, 50.0), (3.0, 20.0), (99.0, 50.0), (11.0, 45.0), (12.0, 45.0), (0.0, 50.0)]
        {
            let filters =
                vec![Filter::degree().at_least(least), Filter::vertex_attribute("age").at_most(oldest)];
            scene =
                Scene::new(network.clone(), style.clone(), filters, Some(&scene), &Progress::new()).unwrap();
            let (spans, places) = (&scene.draw_list.spans, |spans: &Spans| {
                Vec::from_iter(spans.spans.iter().map(|span| span.vertices))
            });
            assert_eq!(places(spans), places(&whole.draw_list.spans));
            let edges = Vec::from_iter(remainder(&fixture).filter(|&edge| scene.shown.has_edge(edge)));
            let fresh = Spans::new(network, &edges, strength, None).unwrap();
            assert_eq!(
                Vec::from_iter(spans.spans.iter().copied().filter(|span| span.weight > 0)),
                fresh.spans
            );
            assert_eq!(
                (spans.edge_count, spans.total_weight, spans.heaviest),
                (edges.len(), fresh.total_weight, fresh.heaviest)
            );
        }
    }
}

#[test]
fn the_component_filter_counts_from_the_largest() {
    let fixture = Fixture::random(5, 60, 35);
    let filters = vec![Filter::component().at_most(1.0)];
    let shown = Scene::new(fixture.network.clone(), Style::default(), filters, None, &crate::Progress::new())
        .unwrap()
        .shown;
    assert_eq!(
        60 - shown.hidden_vertices,
        (*fixture.network.graph).clone().largest_component().vertex_count()
    );
    assert!(shown.hidden_vertices > 0);
}

#[test]
fn two_bundles_hold_the_edges_that_run_through_both() {
    let scene = Fixture::dumbbell().scene(Style::default());
    let through = |vertices: &[u32]| {
        Focus::Bundles(vertices.iter().filter_map(|&vertex| scene.network.link_above(vertex)).collect())
            .edges(&scene)
    };
    assert_eq!(through(&[1]), [7, 8, 9, 10, 11, 12]);
    assert_eq!(through(&[1, 2]), [7, 8, 9]);
    assert_eq!(through(&[1, 2, 6]), [8]);
    assert_eq!(through(&[2, 3]), [0; 0]);
}

#[test]
fn labels_never_overlap_start_with_the_hub_and_multiply_on_zoom() {
    let fixture = Fixture::random(2, 500, 2_000);
    let scene = fixture.scene(Style { labels: Some(1_000), ..Style::default() });
    let share_labelled = |zoom: f64| {
        let view = View::new(UVec2::new(700, 700), 1.0).with_camera(Camera { zoom, ..Camera::default() });
        let shot = Shot { scene: scene.clone(), placement: fixture.placement.clone(), highlight: None, view };
        let candidates = Candidates::new(&shot);
        let (labels, candidates) =
            (Labeller::default().place(&shot, &candidates, view.rect()), candidates.vertices);
        assert_eq!(labels[0].named, Named::Vertex(candidates[0]));
        for (index, label) in labels.iter().enumerate() {
            assert!(view.rect().covers(bounds(label)));
            assert!(labels[..index].iter().all(|other| !bounds(other).overlaps(bounds(label))));
        }
        labels.len() as f32 / candidates.len() as f32
    };
    assert!(share_labelled(12.0) > 2.0 * share_labelled(2.0));
}

#[test]
fn branches_are_connected_parts_of_the_backbone() {
    let fixture = Fixture::random(4, 400, 700);
    let (backbone, branch_of) = (fixture.network.backbone(), fixture.network.branches(8));
    let is_head = |&vertex: &u32| {
        backbone.parent(vertex).is_none_or(|parent| branch_of[parent as usize] != branch_of[vertex as usize])
    };
    let mut heads: Vec<u32> =
        (0..400).filter(is_head).map(|head| branch_of[head as usize]).filter(|&branch| branch < 8).collect();
    heads.sort_unstable();
    assert_eq!(heads, [0, 1, 2, 3, 4, 5, 6, 7]);
}

#[test]
fn attributes_colour_and_size_vertices_or_say_why_not() {
    let (fixture, named) = (Fixture::random(1, 60, 100), |name: &str| VertexChannel::Attribute(name.into()));
    let scene = fixture.scene(Style { colour_by: named("team"), size_by: named("age"), ..Style::default() });
    for vertex in 0..60 {
        assert_eq!(scene.vertex_colour(vertex) == scene.vertex_colour(0), vertex % 3 == 0);
        assert_eq!(scene.vertex_size(vertex).total_cmp(&scene.vertex_size(4)), (vertex * 7 % 50).cmp(&28));
    }
    let error = |style| {
        Scene::new(fixture.network.clone(), style, Vec::new(), None, &crate::Progress::new())
            .unwrap_err()
            .to_string()
    };
    assert!(error(Style { colour_by: named("taem"), ..Style::default() }).ends_with("they have: team, age"));
    assert!(error(Style { size_by: named("team"), ..Style::default() }).contains("no numbers"));
    assert!(error(Style { strength: f32::NAN, ..Style::default() }).contains("strength"));
}

#[test]
fn a_damaged_saved_view_is_refused() {
    let damaged = [
        r#"{"camera": {"centre": [0, 0], "zoom": 0}}"#,
        r#"{"size": [0, 5]}"#,
        r#"{"style": {"exposure": -1}}"#,
        r#"{"pins": 3}"#,
    ];
    for json in damaged {
        let error = SavedView::from_json(serde_json::from_str(json).unwrap(), "work.json").unwrap_err();
        assert!(error.to_string().starts_with("work.json: in the saved view"), "{error}");
    }
}

fn bounds(Label { caption, .. }: &Label) -> Rect {
    Rect::around(caption.corners())
}
