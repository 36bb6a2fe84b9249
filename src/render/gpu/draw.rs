//! Encodes one batch of a draw list: spans into sums, sums into colour, or marks.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use wgpu::BufferUsages as Usage;

use super::Gpu;
use super::pipelines::Paint;
use super::resident::Resident;
use crate::render::blocks::BLOCK;
use crate::scene::{Item, Look, Rect, Snapshot};

/// As `shaders/spans.wgsl` declares.
const WORKGROUP: u32 = 64;

/// Mirrored in `shaders/common.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Draw {
    pub look: Look,
    pub centre: Vec2,
    /// What `centre` lost in being rounded to `f32`.
    pub centre_rest: Vec2,
    pub size: Vec2,
    pub pixels_per_unit: f32,
    /// A factor on density. When it is negative, spans are subtracted.
    pub gain: f32,
    pub chunk_start: u32,
    pub chunk_length: u32,
    pub list_length: u32,
    pub list_shift: u32,
}

/// Items of one kind from one chunk of a draw list.
#[derive(Debug)]
pub(super) struct Batch {
    pub item: Item,
    pub list: Vec<u32>,
    /// Whether the list names blocks rather than single items.
    pub of_blocks: bool,
    pub gain: f32,
}

impl Batch {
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
    fn new(snapshot: &Snapshot, gain: f32) -> Self {
        let centre = snapshot.view.camera.centre;
        Self {
            look: snapshot.look,
            centre: centre.as_vec2(),
            centre_rest: (centre - centre.as_vec2().as_dvec2()).as_vec2(),
            size: snapshot.view.size.as_vec2(),
            pixels_per_unit: snapshot.view.pixels_per_unit() as f32,
            gain,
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
        source: Source,
        sums: &wgpu::Buffer,
        picking: bool,
    ) {
        let pipeline = self.pipelines.add_spans(source.snapshot, picking);
        let bindings = self.bind_batch(&pipeline.get_bind_group_layout(0), source, Some(sums));
        let timestamp_writes = self.profiler.compute_timestamps();
        let mut pass =
            encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(source.batch.item_count().div_ceil(WORKGROUP), 1, 1);
    }

    pub(super) fn paint_marks(&self, pass: &mut wgpu::RenderPass, source: Source, picking: bool) {
        let discs = source.batch.item == Item::Disc;
        let pipeline = self.pipelines.paint(Paint::Marks { discs, picking });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &self.bind_batch(&pipeline.get_bind_group_layout(0), source, None), &[]);
        let corners = if discs { 3 } else { 6 };
        pass.draw(0..corners * source.batch.item_count(), 0..1);
    }

    pub(super) fn tone(
        &self,
        pass: &mut wgpu::RenderPass,
        snapshot: &Snapshot,
        sums: &wgpu::Buffer,
        gain: f32,
    ) {
        let pipeline = self.pipelines.paint(Paint::Tone { tinted: snapshot.draw_list.spans.is_tinted() });
        let draw = self.upload("draw", &[Draw::new(snapshot, gain)], Usage::UNIFORM);
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &self.bind(&pipeline.get_bind_group_layout(0), [(0, &draw), (6, sums)]), &[]);
        pass.draw(0..3, 0..1);
    }

    /// Binds what `common.wgsl` declares, then the chunk's items. With `sums`, also their tints and ties.
    pub(super) fn bind_batch(
        &self,
        layout: &wgpu::BindGroupLayout,
        source: Source,
        sums: Option<&wgpu::Buffer>,
    ) -> wgpu::BindGroup {
        let Source { resident, snapshot, batch } = source;
        let chunk = resident.chunk(self, batch.item, batch.first_item());
        let draw = Draw {
            chunk_start: chunk.items.start as u32,
            chunk_length: chunk.items.len() as u32,
            list_length: batch.list.len() as u32,
            list_shift: batch.items_per_entry().ilog2(),
            ..Draw::new(snapshot, batch.gain)
        };
        let draw = self.upload("draw", &[draw], Usage::UNIFORM);
        let list = self.upload("list", &batch.list, Usage::STORAGE);
        let buffers = [&draw, resident.points(), &list].into_iter().chain(&chunk.buffers).chain(sums);
        self.bind(layout, (0..).zip(buffers).take(if sums.is_some() { 7 } else { 4 }))
    }

    fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        buffers: impl IntoIterator<Item = (u32, &'a wgpu::Buffer)>,
    ) -> wgpu::BindGroup {
        let entry = |(binding, buffer): (u32, &'a wgpu::Buffer)| wgpu::BindGroupEntry {
            binding,
            resource: buffer.as_entire_binding(),
        };
        let entries: Vec<_> = buffers.into_iter().map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }
}

/// A batch, the buffers that hold its items, and how to view them.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub resident: &'a Resident,
    pub snapshot: &'a Snapshot,
    pub batch: &'a Batch,
}

/// Confines the pass to a rectangle of whole pixels.
pub(super) fn scissor(pass: &mut wgpu::RenderPass, rect: Rect) {
    let (corner, size) = (rect.min.as_uvec2(), rect.size().as_uvec2());
    pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
}
