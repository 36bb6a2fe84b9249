//! The positions that come with a graph.

use lsqt::{Backbone, Graph, GraphBuilder, Import, Layout, LayoutKind, ReadOptions, TreeOptions};

use super::drawing::{Drawing, options, tree};

const NOWHERE: [f64; 2] = [f64::NAN; 2];

fn placed(points: &[[f64; 2]], edges: &[(u32, u32)]) -> Drawing {
    let mut builder = GraphBuilder::undirected();
    for (id, &[x, y]) in points.iter().enumerate() {
        let vertex = builder.vertex(&id.to_string()).unwrap();
        builder.position(vertex, x, y);
    }
    edges.iter().for_each(|&(source, target)| builder.edge(source, target, None).unwrap());
    input(&builder.build())
}

fn on_the_globe(places: &[(f64, f64)]) -> Vec<[f64; 2]> {
    let node = |(id, (longitude, latitude))| serde_json::json!({"id": id, "longitude": longitude, "latitude": latitude});
    let nodes: Vec<_> = places.iter().copied().enumerate().map(node).collect();
    let text = serde_json::json!({"nodes": nodes, "links": [{"source": 0, "target": 1}]}).to_string();
    input(&Import::from_reader(text.as_bytes(), "places.json", &ReadOptions::default()).unwrap().graph).points
}

fn input(graph: &Graph) -> Drawing {
    Drawing::new(graph, &options(LayoutKind::Input))
}

#[test]
fn the_files_own_numbers_are_kept() {
    let points = [[10.0, 20.5], [-300.0, 4.0], [0.0, 0.0]];
    let drawing = placed(&points, &[(0, 1)]);
    assert_eq!(drawing.points, points);
    assert!(drawing.warnings.is_empty());
}

#[test]
fn far_huge_and_tiny_drawings_keep_their_shape() {
    for (offset, scale) in [(5e9, 0.25), (0.0, 4e307), (0.0, 1e-200), (-1e300, 1e295)] {
        let drawing = placed(
            &[[0.0, 0.0], [3.0, 0.0], [3.0, -4.0]].map(|p| p.map(|value| offset + value * scale)),
            &[],
        );
        assert!(
            (drawing.distance(0, 2) / drawing.distance(0, 1) - 5.0 / 3.0).abs() < 1e-4,
            "{offset}, {scale}"
        );
        assert!(drawing.warnings.is_empty());
    }
}

#[test]
fn north_is_up_and_a_degree_of_longitude_is_half_as_long_at_sixty_north() {
    let [here, east, north] = on_the_globe(&[(10.0, 60.0), (12.0, 60.0), (10.0, 61.0)])[..] else { panic!() };
    assert!((east[0] - here[0] - 1.0).abs() < 1e-4 && (here[1] - north[1] - 1.0).abs() < 1e-4);
}

#[test]
fn islands_either_side_of_the_date_line_stay_together() {
    let points = on_the_globe(&[(178.0, 0.0), (-179.0, 0.0), (-172.0, 1.0)]);
    assert_eq!([points[1][0] - points[0][0], points[2][0] - points[0][0]], [3.0, 10.0]);
}

#[test]
fn coincident_vertices_are_parted_slightly_with_a_warning() {
    let drawing = placed(&[[0.0, 0.0], [100.0, 0.0], [-0.0, 0.0], [0.0, 0.0]], &[]);
    assert_eq!(drawing.points[..2], [[0.0, 0.0], [100.0, 0.0]]);
    assert!([(0, 2), (0, 3), (2, 3)].iter().all(|&(a, b)| (0.5..3.0).contains(&drawing.distance(a, b))));
    assert!(drawing.warnings[0].contains("2 vertices"), "{:?}", drawing.warnings);
    for everywhere in [[0.0, 0.0], [7e8, 1.0], [1e300, 1e300]] {
        assert_eq!(placed(&[everywhere; 50], &[]).resolved(500.0), 1.0);
    }
}

#[test]
fn a_vertex_without_a_position_goes_near_its_neighbours_with_a_warning() {
    let points = [[0.0, 0.0], [100.0, 0.0], [0.0, 100.0], NOWHERE, [f64::INFINITY, 1.0], NOWHERE, NOWHERE];
    let drawing = placed(&points, &[(0, 3), (1, 3), (3, 4), (5, 6)]);
    assert!((drawing.distance(0, 3) - 50.0).abs() < 5.0 && (drawing.distance(1, 3) - 50.0).abs() < 5.0);
    assert!(drawing.distance(3, 4) < 5.0 && drawing.distance(5, 6) < 5.0);
    assert!(drawing.points[5][1] > 100.0);
    assert_eq!(drawing.resolved(500.0), 1.0);
    assert!(drawing.warnings[0].contains("4 vertices, such as \"3\""), "{:?}", drawing.warnings);
}

#[test]
fn a_graph_without_positions_is_an_error() {
    let graph = tree(3, |_| 0);
    let backbone = Backbone::new(&graph, &TreeOptions::default()).unwrap();
    let error = Layout::new(&graph, &backbone, &options(LayoutKind::Input)).unwrap_err();
    assert!(error.to_string().contains("needs x and y"));
}
