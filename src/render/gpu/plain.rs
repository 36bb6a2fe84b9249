//! The benchmark's whole frames: by the tuned path, and with every edge drawn by itself.

use std::time::{Duration, Instant};

use super::Gpu;
use super::draw::{Batch, BoundBatch};
use super::pipelines::Pipeline;
use super::resident::Resident;
use crate::Result;
use crate::scene::{Item, Snapshot};

/// Two at each end of the eight pieces in `shaders/plain.wgsl`.
const CORNERS_PER_STRIP: u32 = 18;
const STRIPS_PER_BATCH: usize = 1 << 15;

/// Draws the exact picture with nothing kept, uploads included, and returns how long that took.
pub(crate) fn draw_afresh(gpu: &mut Gpu, snapshot: &Snapshot) -> Result<Duration> {
    let start = Instant::now();
    super::layer::Layer::default().refine(gpu, snapshot, false, &super::Budget::unlimited())?;
    gpu.wait().map(|()| start.elapsed())
}

/// Draws each span once for every edge in it, and returns how long the GPU took.
pub(crate) fn draw_plain(gpu: &mut Gpu, snapshot: &Snapshot, target: &wgpu::Texture) -> Result<Duration> {
    let resident = Resident::new(gpu, snapshot)?;
    let pipeline = gpu.pipelines.paint(Pipeline::Plain);
    let spans = snapshot.draw_list.spans.spans.iter().zip(0..);
    let mut strips =
        spans.flat_map(|(span, index)| std::iter::repeat_n(index, span.weight as usize)).peekable();
    let mut total = Duration::ZERO;
    while strips.peek().is_some() {
        let strips: Vec<u32> = strips.by_ref().take(STRIPS_PER_BATCH).collect();
        for list in resident.split(gpu, &strips).collect::<Vec<_>>() {
            let batch = Batch::of(Item::Span, list.to_vec());
            let source = BoundBatch { resident: &resident, snapshot, batch: &batch };
            let start = Instant::now();
            gpu.record("plain", |gpu, encoder| {
                let (bindings, offset) = gpu.bind_batch(source, None);
                let mut pass =
                    gpu.render_pass(encoder, target, total.is_zero().then_some(snapshot.look.background));
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &bindings, &[offset]);
                pass.draw(0..CORNERS_PER_STRIP, 0..batch.item_count());
            });
            total += gpu.wait().map(|()| start.elapsed())?;
        }
    }
    Ok(total)
}
