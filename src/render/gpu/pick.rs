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
use super::draw::{Batch, BoundBatch};
use super::pipelines::ID_FORMAT;
use super::resident::Resident;
use crate::scene::{DrawList, Item, PerItem, Rect, Snapshot};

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

#[derive(Default)]
pub(super) struct Picker {
    targets: Option<Targets>,
    /// The window of the open question, and whether its buffer could be mapped, once that is known.
    asked: Option<(Snapshot, Arc<OnceLock<bool>>)>,
    measured: Option<Hits>,
}

struct Targets {
    span_ids: wgpu::Buffer,
    mark_ids: wgpu::Texture,
    /// One plane of IDs for each kind of item.
    planes: wgpu::Buffer,
}

impl Picker {
    pub fn is_asking(&self) -> bool {
        self.asked.is_some() || self.measured.is_some()
    }

    /// `snapshot` gives the view and the look; the draw list and the positions are the resident ones.
    pub fn start(&mut self, gpu: &mut Gpu, resident: &Resident, snapshot: &Snapshot, pointer: Vec2) {
        let window = Self::window(&resident.snapshot, snapshot, pointer);
        let (size, plane, mapped) = (window.view.size, plane_bytes(&window), Arc::new(OnceLock::new()));
        self.targets.take_if(|targets| targets.span_ids.size() != plane);
        let Targets { span_ids, mark_ids, planes } = self.targets.get_or_insert_with(|| Targets {
            span_ids: gpu.buffer("span ids", plane, Usage::STORAGE | Usage::COPY_SRC),
            mark_ids: gpu.texture("mark ids", size, ID_FORMAT),
            planes: gpu.buffer("ids", Item::ALL.len() as u64 * plane, Usage::MAP_READ),
        });
        let signal = mapped.clone();
        gpu.record("pick", |gpu, encoder| {
            [&*planes, span_ids].into_iter().for_each(|buffer| encoder.clear_buffer(buffer, 0, None));
            for item in Item::ALL {
                let near = Self::near(resident, &window, item)
                    .filter(|&index| window.draw_list.draws(item, index))
                    .map(|index| index as u32);
                let near =
                    Vec::from_iter(near.take(if item == Item::Span { MOST_SPANS } else { usize::MAX }));
                let batches =
                    Vec::from_iter(resident.split(gpu, &near).map(|list| Batch::of(item, list.to_vec())));
                let (sources, offset) = (
                    batches.iter().map(|batch| BoundBatch { resident, snapshot: &window, batch }),
                    item as u64 * plane,
                );
                if item == Item::Span {
                    sources.for_each(|source| gpu.add_spans(encoder, source, span_ids, true));
                    encoder.copy_buffer_to_buffer(span_ids, 0, planes, offset, plane);
                } else if !near.is_empty() {
                    let mut pass = gpu.render_pass(encoder, mark_ids, Some(glam::Vec4::ZERO));
                    sources.for_each(|source| gpu.paint_marks(&mut pass, source, true));
                    drop(pass);
                    let layout = wgpu::TexelCopyBufferLayout { offset, ..rows_of(ROW_BYTES) };
                    let destination = wgpu::TexelCopyBufferInfo { buffer: planes, layout };
                    encoder.copy_texture_to_buffer(mark_ids.as_image_copy(), destination, extent(size));
                }
            }
            encoder.map_buffer_on_submit(planes, wgpu::MapMode::Read, .., move |outcome| {
                _ = signal.set(outcome.is_ok())
            });
        });
        self.asked = Some((window, mapped));
    }

    /// Answers from the geometry, for an adapter too old to draw IDs.
    pub fn measure(&mut self, shown: &Snapshot, snapshot: &Snapshot, pointer: Vec2) {
        let window = Self::window(shown, snapshot, pointer);
        let (middle, scale) = (window.view.rect().max / 2.0, window.view.scale);
        let nearest = |item: Item| {
            let (world, marks) = (window.reach(item, window.view.rect()), window.draw_list.marks(item));
            let gap = |index: usize| {
                let spine = Some(index)
                    .filter(|_| {
                        window.draw_list.draws(item, index) && window.spine(item, index).touches(world)
                    })
                    .map(|_| window.spine_in_pixels(item, index))?;
                let half_width = marks.get(index).map_or(0.5, |mark| match item {
                    Item::Disc => window.look.disc(mark.size).0,
                    _ => window.look.band(mark.size).0 / 2.0,
                });
                let reaches =
                    |gap: &f32| spine.touches(Rect::around([middle]).grown(half_width + gap * scale));
                Some((index, (0..=REACH as u8).map(f32::from).find(reaches)?))
            };
            // Of those that are as near, the last is on top.
            (0..window.draw_list.count(item)).rev().filter_map(gap).min_by(|a, b| a.1.total_cmp(&b.1))
        };
        self.measured = Some(Hits { draw_list: window.draw_list.clone(), nearest: Item::ALL.map(nearest) });
    }

    /// The snapshot of the pixels within reach of the pointer.
    fn window(shown: &Snapshot, snapshot: &Snapshot, pointer: Vec2) -> Snapshot {
        let side = (2 * (REACH * snapshot.view.scale) as u32 + 1).min(LARGEST_SIDE);
        let view = snapshot.view.tile(pointer - side as f32 / 2.0, UVec2::splat(side));
        Snapshot { view, look: snapshot.look, ..shown.clone() }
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
    pub fn finish(&mut self) -> Option<Hits> {
        let Some((window, mapped)) = self.asked.take_if(|(_, mapped)| mapped.get().is_some()) else {
            return self.measured.take();
        };
        let planes =
            self.targets.as_ref().map(|targets| &targets.planes).filter(|_| mapped.get() == Some(&true));
        let bytes = planes.and_then(|planes| Some(planes.get_mapped_range(..).ok()?.to_vec()));
        planes.inspect(|planes| planes.unmap());
        let nearest = Item::ALL.map(|item| Self::nearest(&window, bytes.as_deref()?, item));
        Some(Hits { draw_list: window.draw_list, nearest })
    }

    fn nearest(window: &Snapshot, bytes: &[u8], item: Item) -> Option<(usize, f32)> {
        let side = window.view.size.x;
        let ids = bytes[item as usize * plane_bytes(window) as usize..].as_chunks::<4>().0;
        let stride = if item == Item::Span { side } else { ROW_BYTES / 4 };
        let hit = |pixel: UVec2| {
            let index = u32::from_ne_bytes(ids[(pixel.y * stride + pixel.x) as usize]).checked_sub(1)?;
            Some((
                index as usize,
                pixel.as_vec2().distance(Vec2::splat((side / 2) as f32)) / window.view.scale,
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
