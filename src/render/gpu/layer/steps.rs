//! Carries out a job with the shaders, a batch at a time.
//!
//! When a few vertices move, their spans are subtracted from the sums once and the rest is kept. Each step of
//! the drag adds them to that rest. Sums are integers, so the picture ends exactly as a fresh one would be.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Vec2;
use wgpu::BufferUsages as Usage;

use super::kept_sums::TileSums;
use super::{Job, JobKind, Layer, Product};
use crate::Result;
use crate::render::gpu::device::{extent, texels_from};
use crate::render::gpu::draw::{BoundBatch, scissor};
use crate::render::gpu::pace::Work;
use crate::render::gpu::queue::Queue;
use crate::render::gpu::{Budget, Gpu, PICTURE_FORMAT};
use crate::render::stretch::Stretch;
use crate::scene::{Item, Rect, Snapshot};

/// The sums that last from one job to the next.
#[derive(Default)]
pub(super) struct Buffers {
    /// The picture's, and the snapshot that they are exactly those of, if any.
    sums: Option<wgpu::Buffer>,
    summed: Option<Snapshot>,
    /// The same without the motion's spans.
    rest: Option<wgpu::Buffer>,
    /// For tiles of pixels.
    scratch: Option<wgpu::Buffer>,
}

pub(super) struct JobSteps {
    left: VecDeque<JobStep>,
    sums: wgpu::Buffer,
    /// What is painted on, unless only sums are wanted.
    canvas: Option<wgpu::Texture>,
}

enum JobStep {
    /// Sets the sums to nothing, or to what the job's kept sums give.
    Start,
    /// Keeps the sums of all spans but the moving ones, which have just been subtracted.
    SaveRest,
    /// Brings those sums back, and moves the moving vertices.
    RestoreRest,
    /// Records that the sums are now exactly the snapshot's.
    Summed,
    ClearPicture,
    Items(Queue),
    /// Tones the region's rows from `next_row` on.
    Tone {
        next_row: f32,
    },
}

impl Buffers {
    pub fn has_sums_of(&self, snapshot: &Snapshot) -> bool {
        let settings = |Snapshot { view, look, .. }: &Snapshot| {
            (*view, look.strength, look.edge_width, look.density_unit)
        };
        self.summed.as_ref().is_some_and(|summed| {
            Arc::ptr_eq(&summed.draw_list.spans, &snapshot.draw_list.spans)
                && Arc::ptr_eq(&summed.points, &snapshot.points)
                && settings(summed) == settings(snapshot)
        })
    }

    pub fn forget_rest(&mut self) {
        self.rest = None;
    }

    pub fn bytes(&self) -> u64 {
        [&self.sums, &self.rest, &self.scratch].into_iter().flatten().map(wgpu::Buffer::size).sum()
    }
}

/// The buffer in a slot, or a new one if that is not the size of the snapshot's sums.
fn sized(slot: &mut Option<wgpu::Buffer>, gpu: &Gpu, snapshot: &Snapshot) -> wgpu::Buffer {
    let bytes = snapshot.view.size.as_u64vec2().element_product()
        * if snapshot.draw_list.spans.is_tinted() { 16 } else { 4 };
    slot.take_if(|sums| sums.size() != bytes);
    slot.get_or_insert_with(|| gpu.buffer("sums", bytes, Usage::STORAGE | Usage::COPY_SRC)).clone()
}

impl Layer {
    #[cfg(test)]
    pub fn sums(&self) -> Option<&wgpu::Buffer> {
        self.buffers.sums.as_ref()
    }

    pub(super) fn steps_for(&mut self, gpu: &Gpu, job: &Job) -> JobSteps {
        let (snapshot, buffers, all) =
            (&job.snapshot, &mut self.buffers, || JobStep::Items(Queue::blocks(Item::Span)));
        let mut left = VecDeque::from(match (&job.kind, &self.motion) {
            (JobKind::Whole, _) if buffers.has_sums_of(snapshot) => Vec::new(),
            (JobKind::Move, Some(motion)) => {
                let moving = motion.items(Item::Span);
                let first = [JobStep::Items(Queue::subtract(moving)), JobStep::SaveRest]
                    .into_iter()
                    .filter(|_| buffers.rest.is_none());
                first
                    .chain([JobStep::RestoreRest, JobStep::Items(Queue::add(moving)), JobStep::Summed])
                    .collect()
            }
            (JobKind::Whole | JobKind::Move, _) => vec![JobStep::Start, all(), JobStep::Summed],
            (JobKind::Quick { shared: spans, .. } | JobKind::Sums(spans), _) => {
                vec![JobStep::Start, JobStep::Items(Queue::chosen(spans))]
            }
            (JobKind::Pixels | JobKind::Overview, _) => vec![JobStep::Start, all()],
        });
        if job.is_of_the_picture() && !left.is_empty() {
            buffers.summed = None;
            buffers.rest.take_if(|_| !matches!(job.kind, JobKind::Move));
        }
        let sums = match job.kind {
            JobKind::Pixels => sized(&mut buffers.scratch, gpu, snapshot),
            JobKind::Sums(_) | JobKind::Overview => sized(&mut None, gpu, snapshot),
            _ => sized(&mut buffers.sums, gpu, snapshot),
        };
        if matches!(job.kind, JobKind::Sums(_)) {
            return JobSteps { left, sums, canvas: None };
        }
        let is_painted =
            |&item: &Item| job.region.size().min_element() > 0.0 && snapshot.draw_list.count(item) > 0;
        left.push_back(JobStep::ClearPicture);
        left.extend(snapshot.draw_list.layers().into_iter().filter(is_painted).map(|item| {
            match (item, &job.kind) {
                (Item::Span, _) => JobStep::Tone { next_row: job.region.min.y },
                (_, JobKind::Move) => JobStep::Items(Queue::near(item)),
                _ => JobStep::Items(Queue::blocks(item)),
            }
        }));
        JobSteps { left, sums, canvas: Some(self.canvas(gpu, job, PICTURE_FORMAT)) }
    }

    /// Does the job's next batch. Gives its product after the last.
    pub(super) fn advance(
        &mut self,
        gpu: &mut Gpu,
        job: &mut Job,
        steps: &mut JobSteps,
        budget: &Budget,
    ) -> Result<Option<Product>> {
        let JobSteps { left, sums, canvas } = steps;
        let (snapshot, mut is_done) = (&job.snapshot, true);
        match (left.front_mut(), &*canvas) {
            (None, _) => return self.deliver(gpu, job, steps).map(Some),
            (Some(JobStep::Start), _) => {
                gpu.run("start", |gpu, encoder| start_sums(gpu, encoder, job, sums))?
            }
            (Some(JobStep::SaveRest), _) => {
                let rest = sized(&mut self.buffers.rest, gpu, snapshot);
                gpu.run("copy", |_, encoder| encoder.copy_buffer_to_buffer(sums, 0, &rest, 0, None))?;
            }
            (Some(JobStep::RestoreRest), _) => {
                let rest = sized(&mut self.buffers.rest, gpu, snapshot);
                self.resident
                    .iter_mut()
                    .for_each(|resident| resident.update(gpu, snapshot, self.motion.as_ref()));
                gpu.run("copy", |_, encoder| encoder.copy_buffer_to_buffer(&rest, 0, sums, 0, None))?;
            }
            (Some(JobStep::Summed), _) => self.buffers.summed = Some(snapshot.clone()),
            (Some(JobStep::Items(queue)), canvas) => {
                is_done = !self.draw_batch(gpu, job, queue, (sums, canvas.as_ref()), budget)?
            }
            (Some(JobStep::ClearPicture), Some(canvas)) => gpu.run("clear", |gpu, encoder| {
                drop(gpu.render_pass(encoder, canvas, Some(snapshot.look.background)))
            })?,
            (Some(JobStep::Tone { next_row }), Some(canvas)) => {
                let rows = Rect { min: job.region.min.with_y(*next_row), ..job.region };
                *next_row = tone_rows(gpu, snapshot, rows, (sums, canvas), budget)?;
                is_done = *next_row >= job.region.max.y;
            }
            (Some(JobStep::ClearPicture | JobStep::Tone { .. }), None) => {}
        }
        if is_done {
            left.pop_front();
        }
        Ok(None)
    }

    /// Returns whether the queue had anything left.
    fn draw_batch(
        &self,
        gpu: &mut Gpu,
        job: &mut Job,
        queue: &mut Queue,
        (sums, canvas): (&wgpu::Buffer, Option<&wgpu::Texture>),
        budget: &Budget,
    ) -> Result<bool> {
        let (Some(resident), item, region) = (&self.resident, queue.item, job.region) else {
            return Ok(false);
        };
        // Until a drag's vertices are moved, the resident positions are those whose spans are subtracted.
        let snapshot = &Snapshot { points: resident.snapshot.points.clone(), ..job.snapshot.clone() };
        let work = Work::items(snapshot, item);
        let allowance = gpu.pace.affordable(work, budget.next_batch());
        let Some((batch, cost)) = queue.take((resident, snapshot), region, allowance, gpu.largest_batch())
        else {
            return Ok(false);
        };
        if batch.list.is_empty() {
            return Ok(true);
        }
        let source = BoundBatch { resident, snapshot, batch: &batch };
        let took = gpu.run_batch((work, cost), budget, |gpu, encoder| {
            match canvas.filter(|_| item != Item::Span) {
                None => gpu.add_spans(encoder, source, sums, false),
                Some(canvas) => {
                    let mut pass = gpu.render_pass(encoder, canvas, None);
                    scissor(&mut pass, region);
                    gpu.paint_marks(&mut pass, source, false);
                }
            }
        })?;
        // Kept sums could save only the spans' time.
        if item == Item::Span {
            job.took += took;
        }
        gpu.profiler.tally.drawn[item as usize] += u64::from(batch.item_count());
        Ok(true)
    }

    fn deliver(&mut self, gpu: &mut Gpu, job: &Job, steps: &JobSteps) -> Result<Product> {
        let Some(canvas) = steps.canvas.clone() else {
            return Ok(Product::Sums(TileSums::Buffer(steps.sums.clone())));
        };
        let (JobKind::Move, Some(picture)) = (&job.kind, &self.picture) else {
            return Ok(Product::Texture(canvas));
        };
        let (corner, size) = (job.region.min.as_uvec2(), job.region.size().as_uvec2());
        if size.min_element() > 0 {
            let (from, to) = (texels_from(&canvas, corner), texels_from(&picture.texture, corner));
            gpu.run("copy", |_, encoder| encoder.copy_texture_to_texture(from, to, extent(size)))?;
        }
        self.spare = Some(canvas);
        Ok(Product::Patch)
    }
}

fn start_sums(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, job: &Job, sums: &wgpu::Buffer) {
    encoder.clear_buffer(sums, 0, None);
    let JobKind::Quick { kept, .. } = &job.kind else { return };
    for (view, kept) in kept {
        if let (Some(stretch), TileSums::Buffer(kept)) = (Stretch::new(view, &job.snapshot.view), kept) {
            gpu.stretch(encoder, stretch, [kept, sums], job.snapshot.draw_list.spans.is_tinted());
        }
    }
}

/// Tones the first rows of `left`, and returns the row after them.
fn tone_rows(
    gpu: &mut Gpu,
    snapshot: &Snapshot,
    left: Rect,
    (sums, canvas): (&wgpu::Buffer, &wgpu::Texture),
    budget: &Budget,
) -> Result<f32> {
    let work = Work::Tone { tinted: snapshot.draw_list.spans.is_tinted() };
    let height =
        (gpu.pace.affordable(work, budget.next_batch()) as f32 / left.size().x).ceil().min(left.size().y);
    let rows = Rect::new(left.min, Vec2::new(left.size().x, height));
    gpu.run_batch((work, rows.size().element_product().into()), budget, |gpu, encoder| {
        let mut pass = gpu.render_pass(encoder, canvas, None);
        scissor(&mut pass, rows);
        gpu.tone(&mut pass, snapshot, sums);
    })?;
    Ok(rows.max.y)
}
