//! Encodes one batch of a draw list: spans into sums, sums into colour, or marks.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::Gpu;
use super::pipelines::{Bindings, Pipeline};
use super::resident::Resident;
use super::reusables::{Arena, Bound};
use crate::render::blocks::BLOCK;
use crate::render::stretch::Stretch;
use crate::scene::{Item, Look, Rect, Snapshot};

/// As `shaders/spans.wgsl` declares.
const WORKGROUP: u32 = 64;
/// And `shaders/stretch.wgsl`.
const STRETCH_GROUP: [u32; 2] = [16, 4];
/// A GPU's invocation takes this many columns of each leg, so that one long span cannot hold up a dispatch.
const SLAB: f32 = 128.0;

/// Mirrored in `shaders/common.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Draw {
    pub look: Look,
    pub centre: Vec2,
    /// Where `centre`, which is rounded, lies in the picture.
    pub centre_pixel: Vec2,
    pub size: Vec2,
    pub pixels_per_unit: f32,
    /// 1, or -1 wrapped round when spans are subtracted.
    pub sign: u32,
    pub chunk_start: u32,
    pub chunk_length: u32,
    pub list_start: u32,
    pub list_length: u32,
    pub list_shift: u32,
    pub slab: f32,
    pub weights: [u32; 2],
}

/// Items of one kind from one chunk of a draw list.
#[derive(Debug)]
pub(super) struct Batch {
    pub item: Item,
    pub list: Vec<u32>,
    /// Whether the list names blocks rather than single items.
    pub of_blocks: bool,
    pub subtracts: bool,
    /// The least and the greatest weight of the spans that are drawn.
    pub weights: [u32; 2],
    /// The length of the longest item, in world units.
    pub longest: f32,
}

impl Batch {
    pub const ANY_WEIGHT: [u32; 2] = [1, u32::MAX];
    /// Single items, of any length, added as they are.
    pub fn of(item: Item, list: Vec<u32>) -> Self {
        Self {
            item,
            list,
            of_blocks: false,
            subtracts: false,
            weights: Self::ANY_WEIGHT,
            longest: f32::INFINITY,
        }
    }

    pub fn items_per_entry(&self) -> u32 {
        if self.of_blocks { BLOCK as u32 } else { 1 }
    }

    pub fn first_item(&self) -> usize {
        self.list.first().map_or(0, |&entry| (entry * self.items_per_entry()) as usize)
    }

    pub fn item_count(&self) -> u32 {
        self.list.len() as u32 * self.items_per_entry()
    }
}

impl Draw {
    fn new(snapshot: &Snapshot) -> Self {
        let centre = snapshot.view.camera.centre.as_vec2();
        Self {
            look: snapshot.look,
            centre,
            centre_pixel: snapshot.view.pixel_from_world(centre),
            size: snapshot.view.size.as_vec2(),
            pixels_per_unit: snapshot.view.pixels_per_unit() as f32,
            ..Self::zeroed()
        }
    }
}

impl Gpu {
    /// The most items that one batch may hold.
    pub(super) fn largest_batch(&self) -> usize {
        (self.limits.max_compute_workgroups_per_dimension as usize).saturating_mul(WORKGROUP as usize)
    }

    /// Adds spans to `sums` or, when picking, writes their IDs there.
    pub(super) fn add_spans(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: BoundBatch,
        sums: &wgpu::Buffer,
        picking: bool,
    ) {
        let view = &source.snapshot.view;
        let longest =
            (source.batch.longest * view.pixels_per_unit() as f32).min(view.size.max_element() as f32);
        let slabs = ((longest + 2.0) / self.slab(source.snapshot)).ceil() as u32;
        let (bindings, offset) = self.bind_batch(source, Some(sums));
        let timestamp_writes = self.profiler.compute_timestamps();
        let mut pass =
            encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        pass.set_pipeline(&self.pipelines.add_spans(source.snapshot, picking, !self.waits));
        pass.set_bind_group(0, &bindings, &[offset]);
        pass.dispatch_workgroups(source.batch.item_count().div_ceil(WORKGROUP), slabs, 1);
    }

    /// Overwrites part of `sums` with those that were kept for another view.
    pub(super) fn stretch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        stretch: Stretch,
        [kept, sums]: [&wgpu::Buffer; 2],
        tinted: bool,
    ) {
        // The uniform is bound at the size of a draw.
        let mut bytes = [0; size_of::<Draw>()];
        bytes[..size_of::<Stretch>()].copy_from_slice(bytemuck::bytes_of(&stretch));
        let (uniform, offset) = self.push(Arena::Uniforms, &bytes);
        let bindings =
            self.bind_group(Bound::Buffers(Bindings::Stretch, vec![uniform, kept.clone(), sums.clone()]));
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.pipelines.stretch(tinted));
        pass.set_bind_group(0, &bindings, &[offset as u32]);
        pass.dispatch_workgroups(
            stretch.count.x.div_ceil(STRETCH_GROUP[0]),
            stretch.count.y.div_ceil(STRETCH_GROUP[1]),
            1,
        );
    }

    pub(super) fn paint_marks(&self, pass: &mut wgpu::RenderPass, source: BoundBatch, picking: bool) {
        let (discs, (bindings, offset)) = (source.batch.item == Item::Disc, self.bind_batch(source, None));
        pass.set_pipeline(&self.pipelines.paint(Pipeline::Marks { discs, picking }));
        pass.set_bind_group(0, &bindings, &[offset]);
        let corners = if discs { 3 } else { 6 };
        pass.draw(0..corners * source.batch.item_count(), 0..1);
    }

    pub(super) fn tone(&self, pass: &mut wgpu::RenderPass, snapshot: &Snapshot, sums: &wgpu::Buffer) {
        let tinted = snapshot.draw_list.spans.is_tinted();
        let table = snapshot.look.tone_table(tinted);
        let (list, list_offset) = self.push(Arena::Lists, &table);
        let draw = Draw {
            list_start: list_offset as u32 / 4,
            list_length: table.len() as u32,
            ..Draw::new(snapshot)
        };
        let (draw, offset) = self.push(Arena::Uniforms, &[draw]);
        pass.set_pipeline(&self.pipelines.paint(Pipeline::Tone { tinted }));
        let bindings = self.bind_group(Bound::Buffers(Bindings::Tone, vec![draw, list, sums.clone()]));
        pass.set_bind_group(0, &bindings, &[offset as u32]);
        pass.draw(0..3, 0..1);
    }

    /// Binds what `common.wgsl` declares, then the chunk's items. With `sums`, also their tints, ties and weights.
    /// Gives the offset to bind them at.
    pub(super) fn bind_batch(
        &self,
        source: BoundBatch,
        sums: Option<&wgpu::Buffer>,
    ) -> (wgpu::BindGroup, u32) {
        let BoundBatch { resident, snapshot, batch } = source;
        let chunk = resident.chunk(self, batch.item, batch.first_item());
        let (list, list_offset) = self.push(Arena::Lists, &batch.list);
        let draw = Draw {
            sign: if batch.subtracts { u32::MAX } else { 1 },
            chunk_start: chunk.items.start as u32,
            chunk_length: chunk.items.len() as u32,
            list_start: list_offset as u32 / 4,
            list_length: batch.list.len() as u32,
            list_shift: batch.items_per_entry().ilog2(),

            slab: self.slab(snapshot),
            weights: batch.weights,
            ..Draw::new(snapshot)
        };
        let (draw, offset) = self.push(Arena::Uniforms, &[draw]);
        let (bindings, count) = if sums.is_some() { (Bindings::Spans, 8) } else { (Bindings::Strips, 4) };
        let weights = sums.map(|_| resident.weights(self, chunk));
        let buffers = [&draw, resident.points(self), &list]
            .into_iter()
            .chain(&chunk.buffers)
            .chain(weights)
            .chain(sums);
        (self.bind_group(Bound::Buffers(bindings, buffers.take(count).cloned().collect())), offset as u32)
    }

    /// A software adapter has too few threads to gain from sharing a span out.
    fn slab(&self, snapshot: &Snapshot) -> f32 {
        if self.waits { snapshot.view.size.max_element() as f32 + 2.0 } else { SLAB }
    }
}

/// A batch, the buffers that hold its items, and how to view them.
#[derive(Clone, Copy)]
pub(super) struct BoundBatch<'a> {
    pub resident: &'a Resident,
    pub snapshot: &'a Snapshot,
    pub batch: &'a Batch,
}

/// Confines the pass to a rectangle of whole pixels.
pub(super) fn scissor(pass: &mut wgpu::RenderPass, rect: Rect) {
    let (corner, size) = (rect.min.as_uvec2(), rect.size().as_uvec2());
    pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
}
