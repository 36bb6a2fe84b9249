//! Small limits, huge sums and failing devices.

use std::sync::Arc;

use super::pixels::density;
use super::{difference, draw, gpu};
use crate::render::gpu::{Gpu, Offscreen};
use crate::scene::fixtures::Fixture;
use crate::scene::{DrawList, Item, Spans};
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
    let mut snapshot = Fixture::random(1, 2_200, 2_800).snapshot(style);
    snapshot.view.size = (130, 100).into();
    // 2,048 items to a chunk, and tiles of 45 pixels.
    assert!(snapshot.draw_list.count(Item::Span) > 4_096 && snapshot.draw_list.count(Item::Disc) > 2_048);
    assert!(difference(&Offscreen::new(small_gpu(1 << 15)).draw(&snapshot).unwrap(), &draw(&snapshot)) <= 3);
}

#[test]
fn more_vertices_than_a_buffer_holds_are_refused_clearly() {
    let error = Offscreen::new(small_gpu(1 << 12))
        .draw(&Fixture::random(1, 600, 10).snapshot(Style::default()))
        .unwrap_err();
    assert!(
        matches!(error, Error::TooLarge(_)) && error.to_string().contains("at most 512 vertices"),
        "{error}"
    );
}

#[test]
fn a_trunk_of_a_hundred_million_edges_does_not_wrap_round() {
    let mut snapshot = Fixture::dumbbell().snapshot(Style::default());
    let mut spans = Spans { spans: snapshot.draw_list.spans.spans.clone(), ..Spans::default() };
    spans.spans.iter_mut().for_each(|span| span.weight *= 20_000_000);
    spans.total_weight = 20_000_000 * snapshot.draw_list.spans.total_weight;
    snapshot.look.expose(&spans, 0.1, 1e8);
    snapshot.draw_list = Arc::new(DrawList { spans: Arc::new(spans), ..DrawList::default() });
    let edges = density(&mut gpu(), &snapshot)[110 * 301 + 150] as f32 / snapshot.look.density_unit;
    assert!((edges / 120e6 - 1.0).abs() < 0.01, "{edges}");
}

#[test]
fn a_lost_device_and_a_failed_allocation_are_errors_and_not_panics() {
    let snapshot = Fixture::dumbbell().snapshot(Style::default());
    let faults: [fn(&Gpu); 2] =
        [|gpu| gpu.device.destroy(), |gpu| drop(gpu.buffer("huge", 1 << 50, wgpu::BufferUsages::STORAGE))];
    for fault in faults {
        let mut offscreen = Offscreen::new(gpu());
        offscreen.draw(&snapshot).unwrap();
        fault(&offscreen.gpu);
        assert!(matches!(
            offscreen.draw(&snapshot.with_view(snapshot.view.tile((1.0, 1.0).into(), (99, 99).into()))),
            Err(Error::Graphics(_))
        ));
    }
}
