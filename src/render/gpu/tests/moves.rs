//! A layer under a tight budget, as things move.

use std::sync::Arc;
use std::time::Duration;

use glam::{DVec2, Vec2};

use super::{as_hardware, gpu};
use crate::random::Random;
use crate::render::Image;
use crate::render::gpu::layer::Layer;
use crate::render::gpu::{Budget, Gpu};
use crate::scene::fixtures::Fixture;
use crate::scene::{Item, Snapshot};
use crate::{EdgeColouring, Renderer, Style};

fn settled(layer: &mut Layer, gpu: &mut Gpu, snapshot: &Snapshot) -> Image {
    layer.refine(gpu, snapshot, false, &Budget::unlimited()).unwrap();
    assert!(layer.shows(snapshot));
    gpu.read(&layer.picture.as_ref().unwrap().texture).unwrap()
}

#[test]
fn after_any_moves_the_settled_picture_is_a_fresh_one_bit_for_bit() {
    [gpu(), as_hardware(), gpu().drawing_with(Renderer::Cpu)].into_iter().for_each(check_moves);
}

fn check_moves(mut gpu: Gpu) {
    let styles = [
        (1.0, EdgeColouring::Density),
        (1.0, EdgeColouring::Ends),
        (0.5, EdgeColouring::Density),
        (0.0, EdgeColouring::Density),
    ];
    for ((strength, edge_colouring), seed) in styles.into_iter().zip(0..) {
        let (fixture, mut random, mut layer) =
            (Fixture::random(seed, 150, 1_500), Random::new(seed), Layer::default());
        let mut snapshot = fixture.snapshot(Style { strength, edge_colouring, ..Style::default() });
        for round in 0..10 {
            for _ in 0..1 + random.below(3) {
                let (kind, grip) = (random.below(6), fixture.network.by_degree()[random.below(12) as usize]);
                for _ in 0..1 + random.below(5) {
                    let shift = (DVec2::new(random.unit(), random.unit()) - 0.5) * 40.0;
                    let moved =
                        if kind == 0 { fixture.network.subtree(grip) } else { std::slice::from_ref(&grip) };
                    match kind {
                        0..4 => moved.iter().for_each(|&vertex| {
                            Arc::make_mut(&mut snapshot.points)[vertex as usize] += shift.as_vec2()
                        }),
                        4 => snapshot.view.camera.centre += shift,
                        _ => snapshot.look.edge_opacity = random.unit() as f32,
                    }
                    // A spent budget allows one batch, so jobs are caught at every step.
                    for _ in 0..random.below(12) {
                        layer
                            .refine(&mut gpu, &snapshot, random.below(4) > 0, &Budget::new(Duration::ZERO))
                            .unwrap();
                    }
                }
            }
            let fresh = settled(&mut Layer::default(), &mut gpu, &snapshot);
            assert!(settled(&mut layer, &mut gpu, &snapshot) == fresh, "style {seed}, round {round}");
        }
    }
}

#[test]
fn dragging_a_leaf_redraws_only_its_own_spans() {
    let (fixture, mut gpu, mut layer) = (Fixture::random(1, 400, 4_000), gpu(), Layer::default());
    let (mut snapshot, leaf) = (fixture.snapshot(Style::default()), fixture.network.by_degree()[399]);
    let own =
        snapshot.draw_list.spans.spans.iter().filter(|span| span.vertices.contains(&leaf)).count() as u64;
    let before = settled(&mut layer, &mut gpu, &snapshot);
    // The first step subtracts them and adds them; later ones only add.
    for expected in [2 * own, own] {
        gpu.profiler.take_tally();
        Arc::make_mut(&mut snapshot.points)[leaf as usize] += Vec2::splat(9.0);
        assert!(settled(&mut layer, &mut gpu, &snapshot) != before);
        assert_eq!(gpu.profiler.take_tally().drawn[Item::Span as usize], expected);
    }
    assert!(own > 0 && 50 * own < snapshot.draw_list.count(Item::Span) as u64);
}

#[test]
fn a_graphics_card_gets_a_whole_picture_in_one_submission_with_no_wait() {
    let (mut gpu, mut layer) = (as_hardware(), Layer::default());
    let mut snapshot = Fixture::random(1, 100, 600).snapshot(Style::default());
    for frame in 0..4 {
        Arc::make_mut(&mut snapshot.points)[0] += 5.0;
        layer.refine(&mut gpu, &snapshot, true, &Budget::new(Duration::from_secs(3600))).unwrap();
        assert!(layer.shows(&snapshot) && gpu.submissions.count == frame);
        gpu.submit().unwrap();
    }
    assert!(settled(&mut layer, &mut gpu, &snapshot) == settled(&mut Layer::default(), &mut gpu, &snapshot));
}
