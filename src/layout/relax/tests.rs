use super::*;
use crate::layout::geometry::Bounds;
use crate::layout::testing::{backbone, communities, crossings, points};
use crate::{Graph, LayoutKind};

/// Steps until nothing moves, and returns the longest move of any one step.
fn settle(relaxation: &mut Relaxation, positions: &mut [Vec2], pinned: &[bool]) -> f32 {
    let mut longest = 0.0f32;
    for _ in 0..2000 {
        let before = positions.to_vec();
        let moving = relaxation.step(positions, pinned);
        longest = before.iter().zip(&*positions).map(|(a, &b)| a.distance(b)).fold(longest, f32::max);
        if !moving {
            return longest;
        }
    }
    panic!("it never settled");
}

#[test]
fn any_layout_at_any_scale_settles_calmly_and_stays_untangled() {
    let graph = communities(400, 1);
    let backbone = backbone(&graph);
    for (kind, scale) in [(LayoutKind::Force, 1.0), (LayoutKind::Radial, 1e-4), (LayoutKind::Tidy, 1e5)] {
        let mut positions: Vec<Vec2> =
            points(&graph, &backbone, kind).iter().map(|point| point * scale).collect();
        let width = Bounds::of(positions.iter().copied()).size().x;
        let mut relaxation = Relaxation::new(&backbone, &positions);
        assert!(settle(&mut relaxation, &mut positions, &[false; 400]) < 0.03 * width);
        assert_eq!(crossings(&backbone, &positions), 0, "{kind:?}");
        assert!((Bounds::of(positions.iter().copied()).size().x / width - 1.0).abs() < 0.3, "{kind:?}");

        let settled = positions.clone();
        assert!(!relaxation.step(&mut positions, &[false; 400]));
        assert_eq!(positions, settled);
    }
}

#[test]
fn a_squeeze_against_pins_moves_no_pin_and_makes_no_crossing() {
    let graph = communities(400, 2);
    let backbone = backbone(&graph);
    let mut positions = points(&graph, &backbone, LayoutKind::Force);
    let mut relaxation = Relaxation::new(&backbone, &positions);
    positions.iter_mut().for_each(|position| *position *= Vec2::new(2.0, 0.3));
    let pinned: Vec<bool> = (0..400).map(|vertex| vertex % 9 == 0).collect();
    let before = positions.clone();
    settle(&mut relaxation, &mut positions, &pinned);
    assert_eq!(crossings(&backbone, &positions), 0);
    assert!((0..400).all(|vertex| (positions[vertex] == before[vertex]) == pinned[vertex]));
}

#[test]
fn leaves_follow_a_hub_dragged_after_all_had_settled() {
    let graph = Graph::from_edges((1..300).map(|leaf| (0, leaf))).unwrap();
    let backbone = backbone(&graph);
    let mut positions = points(&graph, &backbone, LayoutKind::Force);
    let mut relaxation = Relaxation::new(&backbone, &positions);
    let mut pinned = [false; 300];
    settle(&mut relaxation, &mut positions, &pinned);
    let width = Bounds::of(positions.iter().copied()).size().x;
    pinned[0] = true;
    positions[0].x += 2.0 * width;
    settle(&mut relaxation, &mut positions, &pinned);
    assert!(positions.iter().all(|position| position.distance(positions[0]) < 0.6 * width));
}

#[test]
fn vertices_in_one_heap_come_apart() {
    let graph = Graph::from_edges((1..20).map(|vertex| (vertex / 3, vertex))).unwrap();
    let mut positions = [Vec2::splat(5.0); 20];
    settle(&mut Relaxation::new(&backbone(&graph), &positions), &mut positions, &[false; 20]);
    assert!((0..20).all(|a| (0..a).all(|b| positions[a].distance(positions[b]) > 0.01)), "{positions:?}");
}

#[test]
fn an_empty_graph_is_settled() {
    assert!(!Relaxation::new(&backbone(&Graph::default()), &[]).step(&mut [], &[]));
}
