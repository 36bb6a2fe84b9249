//! The CPU's picture against geometry. The GPU's is held to the CPU's in turn.

use glam::{UVec2, Vec2};

use super::{Blocks, Commission, Density, draw};
use crate::scene::fixtures::Fixture;
use crate::scene::{Item, Rect, Snapshot, View};
use crate::{Colour, EdgeColouring, Mode, Style};

fn edges_only(edge_width: f32) -> Style {
    Style { mode: Mode::Edges, edge_width, vertices: false, backbone: false, ..Style::default() }
}

/// Points close together along every curve, each with the length it stands for.
fn samples(snapshot: &Snapshot) -> impl Iterator<Item = (Vec2, f32)> {
    snapshot.draw_list.spans.spans.iter().enumerate().flat_map(|(index, span)| {
        let curve = snapshot.spine_in_pixels(Item::Span, index);
        let point = move |step: u16| curve.point(f32::from(step) / 2000.0);
        (0..2000).map(move |step| (point(step), point(step).distance(point(step + 1)) * span.weight as f32))
    })
}

#[test]
fn density_is_the_length_of_curve_in_each_part_of_the_picture() {
    for (seed, width) in [(1, 1.0), (2, 0.5), (3, 1.0), (4, 3.0)] {
        let snapshot = Fixture::random(seed, 30, 120).snapshot(edges_only(width));
        let cell = |pixel: Vec2| (pixel.y / 56.0) as usize * 6 + (pixel.x / 56.0) as usize;
        let (mut expected, mut drawn) = ([0.0; 24], [0.0; 24]);
        samples(&snapshot).for_each(|(pixel, length)| expected[cell(pixel)] += length * width);
        for (&sum, index) in Density::new(&snapshot).sums.iter().zip(0..) {
            drawn[cell(UVec2::new(index % 301, index / 301).as_vec2() + 0.5)] +=
                sum as f32 / snapshot.look.density_unit;
        }
        let (total, misplaced) = (
            expected.iter().sum::<f32>(),
            expected.iter().zip(drawn).map(|(a, b)| (a - b).abs()).sum::<f32>(),
        );
        assert!((drawn.iter().sum::<f32>() / total - 1.0).abs() < 0.005, "{drawn:?} {expected:?}");
        assert!(misplaced < 0.02 * total, "{misplaced} of {total}");
    }
}

#[test]
fn a_curve_has_no_gaps_and_no_ink_away_from_it_at_any_zoom() {
    let fixture = Fixture::dumbbell();
    for (zoom, width) in [(1.0, 1.0), (1.0, 4.0), (30.0, 1.0), (5000.0, 2.0)] {
        let mut snapshot = fixture.snapshot(edges_only(width));
        // The bend of edge 2-4, round the left hub.
        (snapshot.view.camera.centre, snapshot.view.camera.zoom) = ((-67.5, 0.0).into(), zoom);
        let sums = Density::new(&snapshot).sums;
        for y in 100..120i32 {
            let offset = f64::from(y - 110) / zoom;
            let x = 150.0 - (offset * offset / 120.0 * zoom) as f32;
            let covered = |x: f32| sums[y as usize * 301 + x as usize] as f32 / snapshot.look.density_unit;
            assert!(covered(x + 0.5) > 0.45 * width.min(2.0), "zoom {zoom}, row {y}");
            // Near its tip the curve lies along other edges' routes.
            assert!((y - 110).abs() < 4 || zoom == 1.0 || covered(x + 0.5 + width + 1.0) == 0.0);
        }
    }
}

#[test]
fn every_instruction_set_gives_the_same_sums() {
    for width in [1.0, 2.5] {
        let snapshot = Fixture::random(5, 60, 400).snapshot(edges_only(width));
        let plainest = Density::at_level(&snapshot, fearless_simd::Level::baseline());
        assert!(plainest.sums == Density::new(&snapshot).sums);
    }
}

#[test]
fn part_of_a_picture_is_just_as_it_is_in_the_whole() {
    let snapshot = Fixture::random(6, 60, 400).snapshot(Style::default());
    let (whole, blocks) = (draw(&snapshot), Blocks::new(&snapshot));
    let region = Rect::new(Vec2::new(140.0, 130.0), Vec2::splat(500.0));
    let (corner, part) = Commission { region, blocks: Some(&blocks), ..Commission::whole(&snapshot) }.draw();
    let mut patched = whole.clone();
    patched.paste(&part, corner);
    assert!(corner + part.size == whole.size && corner.min_element() > 0 && patched == whole);
}

#[test]
fn direction_runs_from_orange_to_blue() {
    let mut builder = crate::GraphBuilder::directed();
    let [a, b, c] = ["a", "b", "c"].map(|id| builder.vertex(id).unwrap());
    [(a, b), (b, c), (c, a)]
        .into_iter()
        .for_each(|(source, target)| builder.edge(source, target, None).unwrap());
    let graph = builder.build();
    let backbone =
        crate::Backbone::from_parents(&graph, vec![crate::graph::NONE, a, b], crate::WeightRole::Ignore)
            .unwrap();
    let fixture = Fixture::new(graph, backbone, [-100.0, 0.0, 100.0].map(|x| Vec2::new(x, 0.0)).into());
    let image =
        draw(&fixture.snapshot(Style { edge_colouring: EdgeColouring::Direction, ..edges_only(1.0) }));
    let [near_target, near_source] = [55, 245].map(|x| image.pixels[110 * 301 + x]);
    assert!(
        near_source[0] > near_source[2] && near_target[0] < near_target[2],
        "{near_source:?} {near_target:?}"
    );
}

#[test]
fn graphs_with_nothing_to_bundle_still_draw_their_vertices() {
    for (vertices, rows) in [(1, 0), (5, 0), (2, 9)] {
        let fixture = Fixture::random(1, vertices, rows);
        let (scene, view) = (fixture.scene(Style::default()), View::new(UVec2::new(90, 70), 1.0));
        let snapshot =
            scene.snapshot(&fixture.placement, view.with_camera(scene.fit(&fixture.placement, view)));
        let at = snapshot.view.pixel_from_world(snapshot.points[0]).as_uvec2();
        assert_eq!(Colour(draw(&snapshot).pixels[(at.y * 90 + at.x) as usize]), scene.vertex_colour(0));
    }
}
