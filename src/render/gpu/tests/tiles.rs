//! Pans and zooms from tiles, against fresh pictures; and what each kind of change uploads.

use std::sync::Arc;
use std::time::Duration;

use glam::{UVec2, Vec2};

use super::{as_hardware, difference, gpu};
use crate::random::Random;
use crate::render::gpu::layer::{Layer, Outlook};
use crate::render::gpu::{Activity, Budget, Compositor, Gpu, Wanted};
use crate::render::{Image, cpu};
use crate::scene::fixtures::Fixture;
use crate::scene::{Item, Scene, Snapshot, Stratum};
use crate::{EdgeColouring, Filter, Progress, Renderer, Style};

fn every_renderer() -> [Gpu; 3] {
    [gpu().drawing_with(Renderer::Cpu), gpu(), as_hardware()]
}

/// It is long, but unlike an unlimited one it has somebody looking on.
fn ample() -> Budget {
    Budget::new(Duration::from_secs(3600))
}

fn show(layer: &mut Layer, gpu: &mut Gpu, snapshot: &Snapshot, changing: bool) -> Image {
    while layer.shown() != Some(snapshot) || !changing && !layer.shows(snapshot) {
        layer.refine(gpu, snapshot, changing, &ample()).unwrap();
    }
    gpu.read(&layer.picture.as_ref().unwrap().texture).unwrap()
}

#[test]
fn a_pan_shows_what_a_fresh_picture_would_and_draws_only_what_it_has_not_seen() {
    let first = Fixture::random(3, 200, 900).snapshot(Style::default());
    let first = first.with_view(first.view.with_camera(first.view.zoomed(Vec2::splat(100.0), 5.3, 200.0)));
    for mut gpu in every_renderer() {
        let (mut compositor, mut random) = (Compositor::new(&gpu), Random::new(1));
        let shifts = [0; 5].map(|_| UVec2::new(random.below(900), random.below(700)).as_vec2() - 400.0);
        for (step, shift) in [Vec2::ZERO].into_iter().chain(shifts).chain(shifts).enumerate() {
            let graph = first.with_view(first.view.with_camera(first.view.panned(shift)));
            let wanted = Wanted { graph, overview: first.clone(), highlight: None, focus: Vec2::ZERO };
            gpu.profiler.take_tally();
            while !compositor.is_exact(&wanted) {
                compositor.refine(&mut gpu, &wanted, true, &ample()).unwrap();
            }
            let tally = gpu.profiler.take_tally();
            assert!(step <= shifts.len() || (tally.drawn, tally.uploaded) == ([0; 4], 0), "step {step}");
            let (_, copy) = compositor.copy_of(&mut gpu, Stratum::Graph).unwrap().unwrap();
            assert!(difference(&gpu.read(&copy).unwrap(), &cpu::draw(&wanted.graph)) <= 4, "step {step}");
        }
    }
}

#[test]
fn what_is_drawn_ahead_comes_to_an_end_and_serves_a_pan() {
    let (first, mut gpu) = (Fixture::random(3, 1_500, 3_000).snapshot(Style::default()), gpu());
    let mut compositor = Compositor::new(&gpu);
    let mut wanted =
        Wanted { graph: first.clone(), overview: first.clone(), highlight: None, focus: Vec2::ZERO };
    compositor.refine(&mut gpu, &wanted, false, &ample()).unwrap();
    assert!(!compositor.look_ahead(&mut gpu, &wanted, Activity::Editing, &ample()).unwrap());
    assert_eq!(compositor.holdings(&wanted).tiles, [0, 0]);
    assert!(compositor.look_ahead(&mut gpu, &wanted, Activity::Looking, &ample()).unwrap());
    gpu.profiler.take_tally();
    wanted.graph.view.camera = first.view.panned(Vec2::new(140.0, -150.0));
    compositor.refine(&mut gpu, &wanted, true, &ample()).unwrap();
    assert!(compositor.is_exact(&wanted) && gpu.profiler.take_tally().drawn == [0; 4]);
}

#[test]
fn a_slow_zoom_starts_from_kept_sums_alike_on_every_renderer_and_ends_exact() {
    for edge_colouring in [EdgeColouring::Density, EdgeColouring::Ends] {
        let first = Fixture::random(4, 1_200, 5_000).snapshot(Style {
            edge_colouring,
            mode: crate::Mode::Edges,
            ..Style::default()
        });
        let focus = Vec2::new(120.0, 90.0);
        let zoomed = first.with_view(first.view.with_camera(first.view.zoomed(focus, 2.6, 200.0)));
        let exact = cpu::draw(&zoomed);
        let quick = [gpu().drawing_with(Renderer::Cpu), as_hardware()].map(|mut gpu| {
            let mut layer = Layer::default();
            show(&mut layer, &mut gpu, &first, false);
            layer.whole_time = Duration::from_secs(1);
            let outlook = Outlook { snapshot: &first, overview: &first, focus, is_still: true };
            while !layer.look_ahead(&mut gpu, &outlook, &ample()).unwrap() {}
            let quick = show(&mut layer, &mut gpu, &zoomed, true);
            assert!(!layer.shows(&zoomed));
            assert!(difference(&show(&mut layer, &mut gpu, &zoomed, false), &exact) <= 4);
            quick
        });
        assert!(difference(&quick[0], &quick[1]) <= 4);
        assert!(
            quick[0] != exact && difference(&quick[0], &exact) <= 16,
            "{}",
            difference(&quick[0], &exact)
        );
    }
}

#[test]
fn a_filter_uploads_counts_and_marks_and_a_drag_only_what_moves() {
    let (fixture, mut gpu, mut layer) = (Fixture::random(5, 300, 20_000), gpu(), Layer::default());
    let (scene, view) = (fixture.scene(Style::default()), fixture.snapshot(Style::default()).view);
    show(&mut layer, &mut gpu, &scene.snapshot(&fixture.placement, view), false);

    let filters = vec![Filter::degree().at_least(70.0)];
    let scene =
        Scene::new(fixture.network.clone(), scene.style.clone(), filters, Some(&scene), &Progress::new());
    let mut snapshot = scene.unwrap().snapshot(&fixture.placement, view);
    gpu.profiler.take_tally();
    assert!(difference(&show(&mut layer, &mut gpu, &snapshot, false), &cpu::draw(&snapshot)) <= 4);
    let spans = snapshot.draw_list.count(Item::Span) as u64;
    assert!((4 * spans..8 * spans).contains(&gpu.profiler.take_tally().uploaded));

    // Between the first vertex and the last lie all the others.
    [0, 299].into_iter().for_each(|vertex| Arc::make_mut(&mut snapshot.points)[vertex] += 5.0);
    let resident = layer.resident.as_mut().unwrap();
    let motion = crate::render::gpu::motion::Motion::between(&resident.snapshot, &snapshot);
    resident.update(&mut gpu, &snapshot, motion.as_ref());
    assert_eq!(gpu.profiler.take_tally().uploaded, 2 * size_of::<Vec2>() as u64);
}
