//! World maps, from the places to what renderers are given.

use glam::{DVec2, UVec2, Vec2};

use crate::graph::Frame;
use crate::random::Random;
use crate::scene::{Focus, Highlight, Item, Manner, Placement, Scene, Snapshot, View};
use crate::{Drawing, GraphBuilder, Mode, Options, Progress, Style};

fn world(seed: u64, projection: &str) -> Drawing {
    let (mut random, mut builder) = (Random::new(seed), GraphBuilder::undirected());
    for id in 0..40 {
        let vertex = builder.vertex(&id.to_string()).unwrap();
        builder.position(vertex, 360.0 * random.unit() - 180.0, 140.0 * random.unit() - 70.0);
    }
    builder.frame(Frame::Geographic);
    for _ in 0..150 {
        builder.edge(random.below(40), random.below(40), None).unwrap();
    }
    let options = Options { projection: Some(projection.parse().unwrap()), ..Options::default() };
    Drawing::from_graph(builder.build(), &options, &Progress::new()).unwrap()
}

/// By the haversine formula.
fn arc(drawing: &Drawing, ends: [u32; 2]) -> f64 {
    let [a, b] =
        ends.map(|end| DVec2::from(drawing.graph().input_position(end).unwrap()).map(f64::to_radians));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    2.0 * (haversine(a.y - b.y) + a.y.cos() * b.y.cos() * haversine(a.x - b.x)).sqrt().asin()
}

fn route(drawing: &Drawing, edge: u32) -> Vec<u32> {
    let mut route = Vec::new();
    drawing.network().route_into(edge, &mut route);
    route
}

#[test]
fn routes_are_the_shortest_on_the_sphere_in_every_projection() {
    for seed in 0..4 {
        let drawing = world(seed, "auto");
        let (network, mut table) = (drawing.network(), [[f64::INFINITY; 40]; 40]);
        for ends @ [a, b] in network.links().map(|link| network.ends(link)) {
            (table[a as usize][b as usize], table[b as usize][a as usize]) =
                (arc(&drawing, ends), arc(&drawing, ends));
        }
        for [via, from, to] in (0..64_000).map(|index| [index / 1600, index / 40 % 40, index % 40]) {
            table[from][to] = table[from][to].min(table[from][via] + table[via][to]);
        }
        let others = ["equirectangular", "equal-earth:150", "azimuthal:0,90"].map(|name| world(seed, name));
        for (&ends, edge) in network.graph.all_ends().iter().zip(0..) {
            let length: f64 = route(&drawing, edge).array_windows().map(|&step| arc(&drawing, step)).sum();
            assert!(length <= 2.0001 * arc(&drawing, ends));
            assert!((length - table[ends[0] as usize][ends[1] as usize]).abs() < 1e-4);
            assert!(others.iter().all(|other| route(other, edge) == route(&drawing, edge)));
        }
    }
}

/// Nothing is off the map or runs the long way round, and each end of a span is at a vertex, at another span's
/// end, or on the rim, across from another's.
fn assert_wraps(snapshot: &Snapshot, placement: &Placement) -> usize {
    let projection = placement.projection().unwrap();
    let place = |point: Vec2| projection.place(point) - DVec2::X * projection.projector.centre.x;
    let mut ends = Vec::new();
    for item in [Item::Span, Item::Line, Item::Band] {
        for index in 0..snapshot.draw_list.count(item) {
            let curve = snapshot.spine(item, index);
            assert!(
                (0..=8u8).all(|step| place(curve.point(f32::from(step) / 8.0)).x.abs() < 180.01),
                "{curve:?}"
            );
            assert!((place(curve.0[0]).x - place(curve.0[2]).x).abs() <= 180.01 || item == Item::Span);
            ends.extend([curve.0[0], curve.0[2]].map(place));
        }
    }
    let count = |end: DVec2| ends.iter().filter(|other| other.distance(end) < 0.01).count();
    let is_vertex = |end: DVec2| placement.points().iter().any(|&point| place(point).distance(end) < 0.01);
    let (on_rim, inside): (Vec<DVec2>, Vec<DVec2>) = ends.iter().partition(|end| end.x.abs() > 179.99);
    assert!(on_rim.iter().all(|&end| count(end.with_x(-end.x)) > 0));
    assert!(inside.iter().all(|&end| is_vertex(end) || count(end) > 1));
    on_rim.len()
}

#[test]
fn curves_and_bands_leave_one_edge_and_enter_the_other() {
    for (projection, strength) in
        [("auto", 1.0), ("equal-earth:150", 0.4), ("equirectangular", 0.0), ("auto", 0.05)]
    {
        let (drawing, view) = (world(7, projection), View::new(UVec2::new(800, 500), 1.0));
        let (network, style) =
            (drawing.network(), Style { strength, mode: Mode::EdgesOverBundles, ..Style::default() });
        let scene = Scene::new(network.clone(), style, Vec::new(), None, &Progress::new()).unwrap();
        let placement = Placement::new(network, drawing.points().unwrap().clone());
        let snapshot = scene.snapshot(&placement, view);
        assert!(assert_wraps(&snapshot, &placement) > 0);
        assert!(snapshot == scene.snapshot(&placement, view), "a renderer would start again");

        let list = &snapshot.draw_list;
        let link = |mark| list.nodes_of(mark);
        assert!(
            list.bands.iter().chain(&list.lines).map(link).all(|[a, b]| network.link_between(a, b).is_some())
        );
        assert!((0..list.count(Item::Span)).all(|span| !list.edges_of(span, network).is_empty()));

        let lit = |vertex| Highlight::new(&scene, Focus::Vertex(vertex), Manner::default()).unwrap();
        let crossings = |vertex| assert_wraps(&lit(vertex).snapshot(&scene, &placement, view), &placement);
        assert!((0..10).map(crossings).sum::<usize>() > 0);
    }
}
