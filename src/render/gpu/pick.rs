//! Picking through an ID buffer.
//!
//! The few pixels round the pointer are drawn again, with each item's number for its colour. Blocks'
//! bounds keep that to the items nearby. The buffer is mapped in the background, so the answer
//! comes a frame later and no frame waits for it.

use std::sync::{Arc, OnceLock};

use glam::{UVec2, Vec2};
use wgpu::BufferUsages as Usage;

use super::Gpu;
use super::device::{extent, rows_of};
use super::draw::{Batch, Source};
use super::pipelines::ID_FORMAT;
use super::resident::Resident;
use crate::Result;
use crate::scene::{DrawList, Item, PerItem, Snapshot};

/// How near the pointer must be, in points.
const REACH: f32 = 5.0;
/// A row of the ID buffer then fits the alignment that copies need.
const LARGEST_SIDE: u32 = 63;
const ROW_BYTES: u32 = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT;
/// Where more spans than this pass the pointer, no eye could tell which was meant.
const MOST_SPANS: usize = 256;

/// What lies at the pointer.
#[derive(Clone, Debug)]
pub(crate) struct Hits {
    pub draw_list: Arc<DrawList>,
    nearest: PerItem<Option<(usize, f32)>>,
}

impl Hits {
    /// The nearest item of a kind: its place in the draw list, and its distance in points.
    pub fn nearest(&self, item: Item) -> Option<(usize, f32)> {
        self.nearest[item as usize]
    }
}

/// An ID buffer on its way back.
pub(super) struct Pick {
    snapshot: Snapshot,
    /// One plane of IDs for each kind of item.
    buffer: wgpu::Buffer,
    mapped: Arc<OnceLock<bool>>,
}

impl Pick {
    /// `snapshot` gives the view and the look; the draw list and the positions are the resident ones.
    pub fn start(gpu: &Gpu, resident: &Resident, snapshot: &Snapshot, pointer: Vec2) -> Self {
        let snapshot = Self::window(resident, snapshot, pointer);
        let (size, plane) = (snapshot.view.size, plane_bytes(&snapshot));
        let buffer = gpu.buffer("ids", Item::ALL.len() as u64 * plane, Usage::MAP_READ);
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        for item in Item::ALL {
            let near = Self::near(resident, &snapshot, item).map(|index| index as u32);
            let near: Vec<u32> =
                near.take(if item == Item::Span { MOST_SPANS } else { usize::MAX }).collect();
            if near.is_empty() {
                continue;
            }
            let batches = resident.split(gpu, &near).map(|list| Batch {
                item,
                list: list.to_vec(),
                of_blocks: false,
                gain: 1.0,
            });
            let offset = item as u64 * plane;
            if item == Item::Span {
                let ids = gpu.buffer("span ids", plane, Usage::STORAGE | Usage::COPY_SRC);
                batches.for_each(|batch| {
                    gpu.add_spans(
                        &mut encoder,
                        Source { resident, snapshot: &snapshot, batch: &batch },
                        &ids,
                        true,
                    )
                });
                encoder.copy_buffer_to_buffer(&ids, 0, &buffer, offset, plane);
            } else {
                let ids = gpu.texture("mark ids", size, ID_FORMAT);
                let mut pass = gpu.render_pass(&mut encoder, &ids, Some(glam::Vec4::ZERO));
                batches.for_each(|batch| {
                    gpu.paint_marks(&mut pass, Source { resident, snapshot: &snapshot, batch: &batch }, true)
                });
                drop(pass);
                let layout = wgpu::TexelCopyBufferLayout { offset, ..rows_of(ROW_BYTES) };
                encoder.copy_texture_to_buffer(
                    ids.as_image_copy(),
                    wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                    extent(size),
                );
            }
        }
        gpu.profiler.release();
        gpu.queue.submit([encoder.finish()]);
        let mapped = Arc::new(OnceLock::new());
        let signal = mapped.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |outcome| _ = signal.set(outcome.is_ok()));
        Self { snapshot, buffer, mapped }
    }

    /// The snapshot of the pixels within reach of the pointer.
    fn window(resident: &Resident, snapshot: &Snapshot, pointer: Vec2) -> Snapshot {
        let side = (2 * (REACH * snapshot.view.scale) as u32 + 1).min(LARGEST_SIDE);
        let view = snapshot.view.tile(pointer - side as f32 / 2.0, UVec2::splat(side));
        Snapshot { view, look: snapshot.look, ..resident.snapshot.clone() }
    }

    /// The items that pass through a window.
    fn near<'a>(
        resident: &'a Resident,
        window: &'a Snapshot,
        item: Item,
    ) -> impl Iterator<Item = usize> + 'a {
        let world = window.reach(item, window.view.rect());
        resident
            .blocks
            .near(window, item, world)
            .filter(move |&index| window.spine(item, index).touches(world))
    }

    /// The hits, once the buffer has come back.
    pub fn finish(&self, gpu: &Gpu) -> Result<Option<Hits>> {
        gpu.poll(wgpu::PollType::Poll)?;
        let Some(&mapped) = self.mapped.get() else { return Ok(None) };
        let bytes = mapped.then(|| self.buffer.get_mapped_range(..).ok()).flatten();
        let nearest = Item::ALL.map(|item| self.nearest(bytes.as_deref()?, item));
        Ok(Some(Hits { draw_list: self.snapshot.draw_list.clone(), nearest }))
    }

    fn nearest(&self, bytes: &[u8], item: Item) -> Option<(usize, f32)> {
        let side = self.snapshot.view.size.x;
        let ids = bytes[item as usize * plane_bytes(&self.snapshot) as usize..].as_chunks::<4>().0;
        let stride = if item == Item::Span { side } else { ROW_BYTES / 4 };
        let hit = |pixel: UVec2| {
            let index = u32::from_ne_bytes(ids[(pixel.y * stride + pixel.x) as usize]).checked_sub(1)?;
            Some((
                index as usize,
                pixel.as_vec2().distance(Vec2::splat((side / 2) as f32)) / self.snapshot.view.scale,
            ))
        };
        (0..side * side)
            .filter_map(|at| hit(UVec2::new(at % side, at / side)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

fn plane_bytes(window: &Snapshot) -> u64 {
    u64::from(ROW_BYTES * window.view.size.y)
}
