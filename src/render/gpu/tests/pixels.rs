//! What the GPU draws and picks.

use glam::{DVec2, Vec2};

use super::{as_hardware, difference, draw, gpu};
use crate::render::gpu::layer::Layer;
use crate::render::gpu::{Budget, Compositor, Gpu, Offscreen, PICTURE_FORMAT, Wanted, draw_plain};
use crate::render::{Image, cpu};
use crate::scene::fixtures::Fixture;
use crate::scene::{Camera, Item, Snapshot};
use crate::{Colour, EdgeColouring, Mode, Style, Theme, WidthScale};

const RED: Colour = Colour::rgb(255, 0, 0);

/// The sums of a snapshot, straight from the buffer.
pub(super) fn density(gpu: &mut Gpu, snapshot: &Snapshot) -> Vec<u32> {
    let mut layer = Layer::default();
    layer.refine(gpu, snapshot, false, &Budget::unlimited()).unwrap();
    let sums = layer.sums().unwrap().clone();
    let readable = gpu.buffer("test", sums.size(), wgpu::BufferUsages::MAP_READ);
    gpu.record("test", |_, encoder| encoder.copy_buffer_to_buffer(&sums, 0, &readable, 0, None));
    gpu.submit().unwrap();
    readable.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    gpu.wait().unwrap();
    bytemuck::cast_slice(&readable.get_mapped_range(..).unwrap()).to_vec()
}

#[test]
fn density_agrees_with_the_cpu_s() {
    let mut gpu = gpu();
    for (seed, strength, edge_width, zoom) in
        [(1, 1.0, 1.0, 1.0), (2, 0.0, 1.0, 1.0), (3, 0.6, 0.7, 3.0), (4, 1.0, 3.5, 40.0)]
    {
        let mut snapshot =
            Fixture::random(seed, 80, 900).snapshot(Style { strength, edge_width, ..Style::default() });
        snapshot.view.camera = Camera { centre: DVec2::new(3.3, -7.1), zoom };
        let (expected, drawn) = (cpu::Density::new(&snapshot).sums, density(&mut gpu, &snapshot));
        let total: u64 = expected.iter().copied().map(u64::from).sum();
        let apart: u64 = expected.iter().zip(&drawn).map(|(a, b)| u64::from(a.abs_diff(*b))).sum();
        assert!(total > 100_000 && apart * 500 < total, "seed {seed}: {apart} of {total}");
    }
}

#[test]
fn slabs_and_gathered_hubs_change_no_sum() {
    let (mut software, mut hardware) = (gpu(), as_hardware());
    for (edge_colouring, edge_width, zoom) in
        [(EdgeColouring::Density, 1.0, 1.0), (EdgeColouring::Ends, 2.5, 6.0)]
    {
        let mut snapshot =
            Fixture::random(5, 80, 900).snapshot(Style { edge_colouring, edge_width, ..Style::default() });
        snapshot.view.camera.zoom = zoom;
        let (expected, drawn) = (density(&mut software, &snapshot), density(&mut hardware, &snapshot));
        // The two shaders are compiled apart, and may round apart.
        assert!(expected.iter().zip(&drawn).all(|(a, b)| a.abs_diff(*b) <= 2 + a / 1000));
        assert!(expected.iter().filter(|&&sum| sum > 0).count() > 5_000);
    }
}

#[test]
fn wide_edges_at_an_absurd_zoom_still_end() {
    let mut snapshot = Fixture::random(4, 80, 900).snapshot(Style { edge_width: 4.0, ..Style::default() });
    snapshot.view.camera = Camera { centre: snapshot.points[0].as_dvec2(), zoom: 1e7 };
    let image = draw(&snapshot);
    assert_ne!(image.pixels[110 * 301 + 150], Colour::from_vec(snapshot.look.background).0);
}

#[test]
fn the_plain_baseline_inks_the_pixels_that_the_tuned_path_does() {
    let style = Style { mode: Mode::Edges, vertices: false, backbone: false, ..Style::default() };
    let (snapshot, mut gpu) = (Fixture::random(3, 40, 120).snapshot(style), gpu());
    let target = gpu.texture("plain", snapshot.view.size, PICTURE_FORMAT);
    draw_plain(&mut gpu, &snapshot, &target).unwrap();
    let (plain, background) = (gpu.read(&target).unwrap(), Colour::from_vec(snapshot.look.background).0);
    let pixels = plain.pixels.iter().map(|&pixel| pixel != background).zip(cpu::Density::new(&snapshot).sums);
    let share = |test: fn(f32) -> bool| {
        let chosen = pixels.clone().filter(|&(_, sum)| test(sum as f32 / snapshot.look.density_unit));
        chosen.clone().filter(|(is_inked, _)| *is_inked).count() as f32 / chosen.count() as f32
    };
    assert!(share(|edges| edges > 0.5) > 0.95 && share(|edges| edges == 0.0) < 0.03);
}

#[test]
fn the_cpu_draws_the_gpu_s_picture_in_every_encoding() {
    let (fixture, mut offscreen) = (Fixture::random(7, 120, 800), Offscreen::new(gpu()));
    let styles = [
        (Mode::Bundles, Theme::Dark, EdgeColouring::Density, 1.0),
        (Mode::Edges, Theme::Light, EdgeColouring::Ends, 1.0),
        (Mode::BundlesOverEdges, Theme::Dark, EdgeColouring::Density, 1.0),
        (Mode::EdgesOverBundles, Theme::Light, EdgeColouring::Direction, 0.7),
    ];
    let mut pictures = Vec::new();
    for (mode, theme, edge_colouring, strength) in styles {
        let snapshot = fixture.snapshot(Style { mode, theme, edge_colouring, strength, ..Style::default() });
        let picture = offscreen.draw(&snapshot).unwrap();
        assert!(difference(&picture, &cpu::draw(&snapshot)) <= 4, "{mode:?}");
        assert!(pictures.iter().all(|other| difference(&picture, other) > 50));
        pictures.push(picture);
    }
}

/// How many pixels' worth of pure red a column holds near the middle row.
fn red_thickness(image: &Image, x: usize) -> f32 {
    let background = f32::from(image.pixels[0][0]);
    (95..126).map(|y| (f32::from(image.pixels[y * 301 + x][0]) - background) / (255.0 - background)).sum()
}

fn red_bundles(width_scale: WidthScale) -> Style {
    Style {
        mode: Mode::Bundles,
        bundle_colour: Some(RED),
        bundle_width: 2.0,
        vertices: false,
        backbone: false,
        width_scale,
        ..Style::default()
    }
}

#[test]
fn a_band_tapers_to_a_hairline_at_both_ends() {
    let snapshot = Fixture::dumbbell().snapshot(red_bundles(WidthScale::Linear));
    let image = draw(&snapshot);
    // The hubs are at x = 90 and 210.
    let profile = [93, 100, 115, 150].map(|x| red_thickness(&image, x));
    assert!(profile.is_sorted_by(|thin, thick| thin + 1.0 < *thick) && profile[0] < 3.0, "{profile:?}");
    assert!((profile[3] - snapshot.look.widest_band).abs() < 0.1, "{profile:?}");
    assert!((red_thickness(&image, 200) - profile[1]).abs() < 0.1);
}

#[test]
fn a_band_s_width_follows_its_size_on_each_scale() {
    for (scale, ratio) in [
        (WidthScale::Linear, 3.0 / 7.0),
        (WidthScale::Sqrt, (3f32 / 7.0).sqrt()),
        (WidthScale::Log, 4f32.ln() / 8f32.ln()),
    ] {
        let image = draw(&Fixture::dumbbell().snapshot(red_bundles(scale)));
        // Two edges run to leaf 6, and six between the hubs. Each link also carries its own.
        let measured = red_thickness(&image, 240) / red_thickness(&image, 150);
        assert!((measured - ratio).abs() < 0.02, "{scale:?}: {measured}");
    }
}

#[test]
fn the_layer_in_front_is_the_one_that_the_mode_names() {
    let middle = |mode| {
        let style = Style {
            mode,
            edge_colour: Some(Colour::rgb(0, 0, 255)),
            exposure: 10.0,
            ..red_bundles(WidthScale::Linear)
        };
        draw(&Fixture::dumbbell().snapshot(style)).pixels[110 * 301 + 150]
    };
    assert_eq!(middle(Mode::BundlesOverEdges), RED.0);
    assert_eq!(middle(Mode::EdgesOverBundles), middle(Mode::Edges));
    assert!(middle(Mode::Edges)[2] > 200);
}

#[test]
fn the_id_buffer_finds_the_vertex_the_band_and_the_span_under_the_pointer() {
    check_picking(gpu());
}

#[test]
fn an_adapter_that_cannot_compute_picks_the_same() {
    let mut gpu = gpu();
    gpu.can_compute = false;
    check_picking(gpu.drawing_with(crate::Renderer::Auto));
}

fn check_picking(mut gpu: Gpu) {
    let fixture = Fixture::dumbbell();
    let (snapshot, mut compositor) = (fixture.snapshot(Style::default()), Compositor::new(&gpu));
    let wanted =
        Wanted { graph: snapshot.clone(), overview: snapshot.clone(), highlight: None, focus: Vec2::ZERO };
    compositor.refine(&mut gpu, &wanted, false, &Budget::unlimited()).unwrap();
    let mut pick = |x: f32, y: f32| {
        assert!(
            compositor
                .start_pick(&mut gpu, &snapshot, snapshot.view.pixel_from_world(Vec2::new(x, y)))
                .unwrap()
        );
        gpu.wait().unwrap();
        let hits = compositor.finish_pick().unwrap();
        let [span, _, band, disc] = Item::ALL.map(|item| hits.nearest(item).map(|hit| hit.0));
        let edges = span.map(|span| snapshot.draw_list.spans.edges(span, &fixture.network));
        (
            disc.map(|disc| snapshot.draw_list.discs[disc].vertex),
            band.map(|band| snapshot.draw_list.bands[band].vertex),
            edges,
        )
    };
    assert_eq!(pick(91.0, 62.0).0, Some(7));
    assert_eq!(pick(20.0, 1.0).1, Some(1));
    // Only the curve from 2 to 4 passes here.
    assert_eq!(pick(-72.0, 12.0).2, Some(vec![13]));
    assert_eq!(pick(0.0, 70.0), (None, None, None));
}
