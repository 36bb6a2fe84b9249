//! Small limits, huge sums and failing devices.

use std::sync::Arc;

use super::pixels::density;
use super::{difference, draw, gpu};
use crate::render::gpu::{Gpu, Offscreen};
use crate::scene::fixtures::Fixture;
use crate::scene::{Item, Sheet, Spans};
use crate::{EdgeColouring, Error, Style};

fn small_gpu(binding_bytes: u64) -> Gpu {
    let limits = wgpu::Limits {
        max_storage_buffer_binding_size: binding_bytes,
        max_compute_workgroups_per_dimension: 3,
        max_texture_dimension_2d: 256,
        ..wgpu::Limits::default()
    };
    Gpu::with_limits(gpu().adapter, limits).unwrap()
}

#[test]
fn tiny_buffers_dispatches_and_textures_give_the_same_picture_without_seams() {
    let style = Style { strength: 0.8, edge_colouring: EdgeColouring::Ends, ..Style::default() };
    let mut shot = Fixture::random(1, 2_200, 2_800).shot(style);
    shot.view.size = (130, 100).into();
    // 2,048 items to a chunk, and tiles of 45 pixels.
    assert!(shot.sheet.count(Item::Span) > 4_096 && shot.sheet.count(Item::Disc) > 2_048);
    assert!(difference(&Offscreen::new(small_gpu(1 << 15)).draw(&shot).unwrap(), &draw(&shot)) <= 3);
}

#[test]
fn more_vertices_than_a_buffer_holds_are_refused_clearly() {
    let error = Offscreen::new(small_gpu(1 << 12))
        .draw(&Fixture::random(1, 600, 10).shot(Style::default()))
        .unwrap_err();
    assert!(
        matches!(error, Error::TooLarge(_)) && error.to_string().contains("at most 512 vertices"),
        "{error}"
    );
}

#[test]
fn a_trunk_of_a_hundred_million_edges_does_not_wrap_round() {
    let mut shot = Fixture::dumbbell().shot(Style::default());
    let mut spans = Spans { spans: shot.sheet.spans.spans.clone(), ..Spans::default() };
    spans.spans.iter_mut().for_each(|span| span.weight *= 20_000_000);
    spans.total_weight = 20_000_000 * shot.sheet.spans.total_weight;
    shot.look.expose(&spans, 0.1, 1e8);
    shot.sheet = Arc::new(Sheet { spans: Arc::new(spans), ..Sheet::default() });
    let edges = density(&mut gpu(), &shot)[110 * 301 + 150] as f32 / shot.look.density_unit;
    assert!((edges / 120e6 - 1.0).abs() < 0.01, "{edges}");
}

#[test]
fn a_lost_device_and_a_failed_allocation_are_errors_and_not_panics() {
    let shot = Fixture::dumbbell().shot(Style::default());
    let faults: [fn(&Gpu); 2] =
        [|gpu| gpu.device.destroy(), |gpu| drop(gpu.buffer("huge", 1 << 50, wgpu::BufferUsages::STORAGE))];
    for fault in faults {
        let mut offscreen = Offscreen::new(gpu());
        offscreen.draw(&shot).unwrap();
        fault(&offscreen.gpu);
        assert!(matches!(
            offscreen.draw(&shot.with_view(shot.view.tile((1.0, 1.0).into(), (99, 99).into()))),
            Err(Error::Graphics(_))
        ));
    }
}
