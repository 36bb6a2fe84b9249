//! Carries out a job's steps, a batch at a time.

use glam::Vec2;
use wgpu::BufferUsages as Usage;

use super::{Layer, Picture};
use crate::Result;
use crate::render::gpu::device::{extent, texels_from};
use crate::render::gpu::draw::{BoundBatch, scissor};
use crate::render::gpu::job::{Job, JobKind, JobStep, Queue};
use crate::render::gpu::pace::Work;
use crate::render::gpu::{Budget, Gpu};
use crate::scene::{Item, Rect, Snapshot};

impl Layer {
    /// Does the job's next batch.
    pub(super) fn advance(&mut self, gpu: &mut Gpu, job: &mut Job, budget: &Budget) -> Result<()> {
        let (snapshot, region) = (&job.snapshot, job.region);
        let Some(step) = job.steps.front_mut() else { return Ok(()) };
        let mut finished = true;
        match step {
            JobStep::ClearSums => {
                let sums = self.sums(gpu, snapshot);
                gpu.run("clear", |_, encoder| encoder.clear_buffer(&sums, 0, None))?;
            }
            JobStep::SaveStatic => {
                let sums = self.sums(gpu, snapshot);
                self.rest.take_if(|rest| rest.size() != sums.size());
                let rest = self.rest.get_or_insert_with(|| gpu.buffer("rest", sums.size(), Usage::COPY_SRC));
                gpu.run("copy", |_, encoder| encoder.copy_buffer_to_buffer(&sums, 0, rest, 0, None))?;
            }
            JobStep::RestoreStatic => {
                let sums = self.sums(gpu, snapshot);
                if let (Some(rest), Some(resident)) = (&self.rest, &mut self.resident) {
                    resident.update(gpu, snapshot, self.motion.as_ref());
                    gpu.run("copy", |_, encoder| encoder.copy_buffer_to_buffer(rest, 0, &sums, 0, None))?;
                }
            }
            JobStep::Summed => self.summed = true,
            JobStep::ClearPicture => {
                let canvas = self.canvas(gpu, snapshot.view.size);
                gpu.run("clear", |gpu, encoder| {
                    drop(gpu.render_pass(encoder, &canvas, Some(snapshot.look.background)))
                })?;
            }
            JobStep::Items(queue) => finished = !self.draw_batch(gpu, queue, snapshot, region, budget)?,
            JobStep::Tone { next_row } => {
                *next_row = self.tone_rows(
                    gpu,
                    snapshot,
                    Rect { min: region.min.with_y(*next_row), ..region },
                    budget,
                )?;
                finished = *next_row >= region.max.y;
            }
            JobStep::Publish { exact } => self.publish(gpu, snapshot, job.kind, region, *exact)?,
        }
        if finished {
            job.steps.pop_front();
        }
        Ok(())
    }

    /// Returns whether the queue had anything left.
    fn draw_batch(
        &mut self,
        gpu: &mut Gpu,
        queue: &mut Queue,
        snapshot: &Snapshot,
        region: Rect,
        budget: &Budget,
    ) -> Result<bool> {
        let (sums, canvas, item) =
            (self.sums(gpu, snapshot), self.canvas(gpu, snapshot.view.size), queue.item);
        let Some(resident) = &self.resident else { return Ok(false) };
        let work = Work::items(snapshot, item);
        let allowance = gpu.pace.affordable(work, budget.next_batch());
        let Some((batch, cost)) = queue.take(resident, region, allowance, gpu.largest_batch()) else {
            return Ok(false);
        };
        if batch.list.is_empty() {
            return Ok(true);
        }
        // Until a drag's vertices are moved, the resident snapshot is the one whose spans are subtracted.
        let source = BoundBatch { resident, snapshot: &resident.snapshot, batch: &batch };
        gpu.run_batch((work, cost), budget, |gpu, encoder| match item {
            Item::Span => gpu.add_spans(encoder, source, &sums, false),
            _ => {
                let mut pass = gpu.render_pass(encoder, &canvas, None);
                scissor(&mut pass, region);
                gpu.paint_marks(&mut pass, source, false);
            }
        })?;
        gpu.profiler.tally.drawn[item as usize] += u64::from(batch.item_count());
        Ok(true)
    }

    /// Tones the first rows of `left`, and returns the row after them.
    fn tone_rows(&mut self, gpu: &mut Gpu, snapshot: &Snapshot, left: Rect, budget: &Budget) -> Result<f32> {
        let (sums, canvas) = (self.sums(gpu, snapshot), self.canvas(gpu, snapshot.view.size));
        let work = Work::Tone { tinted: snapshot.draw_list.spans.is_tinted() };
        let height =
            (gpu.pace.affordable(work, budget.next_batch()) as f32 / left.size().x).ceil().min(left.size().y);
        let rows = Rect::new(left.min, Vec2::new(left.size().x, height));
        gpu.run_batch((work, rows.size().element_product().into()), budget, |gpu, encoder| {
            let mut pass = gpu.render_pass(encoder, &canvas, None);
            scissor(&mut pass, rows);
            gpu.tone(&mut pass, snapshot, &sums);
        })?;
        Ok(rows.max.y)
    }

    fn publish(
        &mut self,
        gpu: &mut Gpu,
        snapshot: &Snapshot,
        kind: JobKind,
        region: Rect,
        exact: bool,
    ) -> Result<()> {
        let canvas = self.canvas(gpu, snapshot.view.size);
        match &mut self.picture {
            Some(picture) if !kind.is_whole() => {
                let (corner, size) = (region.min.as_uvec2(), region.size().as_uvec2());
                if size.min_element() > 0 {
                    let (from, to) = (texels_from(&canvas, corner), texels_from(&picture.texture, corner));
                    gpu.run("copy", |_, encoder| encoder.copy_texture_to_texture(from, to, extent(size)))?;
                }
                (picture.snapshot, picture.exact) = (snapshot.clone(), exact);
            }
            old => {
                self.canvas = old
                    .replace(Picture { texture: canvas, snapshot: snapshot.clone(), region, exact })
                    .map(|old| old.texture)
            }
        }
        self.published += 1;
        Ok(())
    }
}
