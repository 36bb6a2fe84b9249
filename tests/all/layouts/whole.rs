//! A graph with a shape of its own is drawn in that shape.

use lsqt::{LayoutKind, VertexChannel};

use super::shapes::{at, distance, drawn, export, geometric, grid, ring, with_layout};

#[test]
fn a_grid_is_an_upright_square_with_even_edges() {
    let (side, rows) = (24, grid(24));
    let drawing = drawn(&rows, &with_layout(LayoutKind::Auto));
    assert_eq!(drawing.layout(), Some(LayoutKind::Whole));
    let points = Vec::from_iter((0..side * side).map(|id| at(&drawing, id)));
    let apart = |a: u32, b: u32| distance(points[a as usize], points[b as usize]);
    let unit = rows.iter().map(|&(a, b)| apart(a, b)).sum::<f32>() / rows.len() as f32;
    for (a, b) in (0..side * side).step_by(7).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let truth = ((a / side).abs_diff(b / side) as f32).hypot((a % side).abs_diff(b % side) as f32);
        assert!((0.6..1.4).contains(&(apart(a, b) / unit / truth)), "{a} and {b}");
    }
    let [across, down] = [0, 1].map(|axis| (points[0][axis] - points[side as usize - 1][axis]).abs());
    assert!(across.min(down) < 0.1 * across.max(down));
}

#[test]
fn a_cycle_is_round() {
    let drawing = drawn(&ring(600), &with_layout(LayoutKind::Auto));
    let diameters = (0..300).step_by(10).map(|id| distance(at(&drawing, id), at(&drawing, id + 300)));
    let (least, most) =
        diameters.fold((f32::MAX, 0.0f32), |(least, most), own| (least.min(own), most.max(own)));
    assert!(most < 1.2 * least, "{least} to {most}");
}

#[test]
fn a_geometric_graph_has_no_communities_and_one_colour() {
    for seed in 0..3 {
        let drawing = drawn(&geometric(700, seed), &with_layout(LayoutKind::Auto));
        assert_eq!(export(&drawing)["lsqt"]["communities"]["used"], false);
        assert_eq!(drawing.layout(), Some(LayoutKind::Whole));
        assert_eq!(drawing.style().unwrap().colour_by, VertexChannel::None);
    }
}
