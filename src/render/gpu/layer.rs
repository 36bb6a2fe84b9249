//! One picture, kept up with a changing shot at the least cost.
//!
//! A new sheet or camera is summed and painted from nothing. A new look is only repainted. When a
//! few vertices move, their spans are subtracted from the sums once and the rest is kept; each step
//! of the drag adds them to that rest and repaints what they touch. Sums are integers, so the
//! picture ends exactly as a fresh one would be.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::{UVec2, Vec2};
use wgpu::BufferUsages as Usage;

use super::device::{extent, size_of_texture, texels_from, texture_bytes};
use super::draw::{Source, scissor};
use super::job::{Job, JobKind, Queue, Sample, Step};
use super::lift::Lift;
use super::pace::Work;
use super::resident::Resident;
use super::{Budget, Gpu, PICTURE_FORMAT};
use crate::Result;
use crate::scene::{Item, Rect, Shot};

/// When there is no picture yet and far more spans than this, about this many are shown first.
const PREVIEW_SPANS: usize = 200_000;
/// The share of a frame's budget that a drag's spans may take; painting needs the rest.
const DRAFT_SHARE: f32 = 0.3;

/// A finished picture.
pub(super) struct Picture {
    pub texture: wgpu::Texture,
    pub shot: Shot,
    /// Outside this the texture holds only background.
    pub region: Rect,
    /// False for a preview or a draft.
    pub exact: bool,
}

#[derive(Default)]
pub(super) struct Layer {
    pub picture: Option<Picture>,
    pub resident: Option<Resident>,
    /// Counts the pictures finished, so that a caller can tell when there is a new one.
    pub published: u64,
    job: Option<Job>,
    /// Where the next picture is painted.
    canvas: Option<wgpu::Texture>,
    sums: Option<wgpu::Buffer>,
    /// Whether the sums are exactly those of the resident shot.
    summed: bool,
    /// The sums without the lift's spans.
    rest: Option<wgpu::Buffer>,
    lift: Option<Lift>,
    last_whole_job: Duration,
}

impl Layer {
    pub fn shows(&self, shot: &Shot) -> bool {
        self.job.is_none()
            && self.picture.as_ref().is_some_and(|picture| picture.exact && picture.shot == *shot)
    }

    /// Works towards a picture of `shot` until there is one or the budget is spent. While the shot is
    /// `changing` from frame to frame, a picture of an earlier one is finished first, and may be a draft.
    pub fn refine(&mut self, gpu: &mut Gpu, shot: &Shot, changing: bool, budget: &Budget) -> Result<()> {
        let is_overtaken = |job: &Job| match job.kind {
            JobKind::Whole => !changing && self.picture.is_some() && job.spent <= self.last_whole_job * 3 / 4,
            JobKind::Move => false,
            JobKind::Polish => true,
        };
        self.job.take_if(|job| job.shot != *shot && is_overtaken(job));
        while !self.shows(shot) {
            let mut job = match self.job.take() {
                Some(job) => job,
                None if changing && self.picture.as_ref().is_some_and(|picture| picture.shot == *shot) => {
                    break;
                }
                None => self.plan(gpu, shot, changing.then(|| budget.length().mul_f32(DRAFT_SHARE)))?,
            };
            self.advance(gpu, &mut job, budget)?;
            if !job.steps.is_empty() {
                self.job = Some(job);
            } else if job.kind == JobKind::Whole {
                self.last_whole_job = job.spent;
            }
            if budget.is_spent() {
                break;
            }
        }
        Ok(())
    }

    /// Takes a copy of another layer's picture as its own.
    pub fn adopt(&mut self, gpu: &mut Gpu, picture: &Picture) -> Result<()> {
        let size = size_of_texture(&picture.texture);
        let texture = gpu.texture("picture", size, PICTURE_FORMAT);
        gpu.run("copy", |_, encoder| {
            encoder.copy_texture_to_texture(
                picture.texture.as_image_copy(),
                texture.as_image_copy(),
                extent(size),
            )
        })?;
        *self = Self {
            picture: Some(Picture { texture, shot: picture.shot.clone(), ..*picture }),
            ..Self::default()
        };
        Ok(())
    }

    /// Stops showing the picture, and stops work on the next.
    pub fn hide(&mut self) {
        self.job = None;
        self.lift = None;
        self.picture = None;
    }

    pub fn bytes(&self) -> u64 {
        let textures =
            self.picture.iter().map(|picture| &picture.texture).chain(&self.canvas).map(texture_bytes);
        let buffers = self.sums.iter().chain(&self.rest).map(wgpu::Buffer::size);
        textures.chain(buffers).chain(self.resident.as_ref().map(Resident::bytes)).sum()
    }

    fn plan(&mut self, gpu: &Gpu, shot: &Shot, draft_time: Option<Duration>) -> Result<Job> {
        if let Some(job) = self.plan_move(gpu, shot, draft_time) {
            return Ok(job);
        }
        self.lift = None;
        self.rest = None;
        self.summed &= self.resident.as_ref().is_some_and(|resident| same_sums(&resident.shot, shot));
        match &mut self.resident {
            Some(resident) if resident.shot.points.len() == shot.points.len() => {
                resident.update(gpu, shot, None)
            }
            vacant => *vacant = Some(Resident::new(gpu, shot)?),
        }

        let mut job = Job::new(shot, JobKind::Whole, painted_region(shot));
        if !self.summed {
            job.steps.push_back(Step::ClearSums);
            let one_in = shot.sheet.count(Item::Span) / PREVIEW_SPANS;
            if self.picture.is_none() && draft_time.is_some() && one_in >= 4 {
                job.steps.push_back(Step::blocks(Item::Span, Sample::OneIn(one_in)));
                job.paint(one_in as f32, false);
                job.steps.push_back(Step::blocks(Item::Span, Sample::AllButOneIn(one_in)));
            } else {
                job.steps.push_back(Step::blocks(Item::Span, Sample::All));
            }
            job.steps.push_back(Step::Summed);
        }
        job.paint(1.0, true);
        Ok(job)
    }

    /// The job for a shot that differs from the picture only in where some vertices are.
    fn plan_move(&mut self, gpu: &Gpu, shot: &Shot, draft_time: Option<Duration>) -> Option<Job> {
        let (picture, held) = (self.picture.as_ref()?, &self.resident.as_ref()?.shot);
        let only_moved = |old: &Shot| Shot { points: shot.points.clone(), ..old.clone() } == *shot;
        if !only_moved(&picture.shot) || !only_moved(held) || picture.region != shot.view.rect() {
            return None;
        }
        let mut lifting = Vec::new();
        if !self.lift.as_ref().is_some_and(|lift| lift.explains(held, shot)) {
            let lift = (self.summed && picture.exact && picture.shot == *held)
                .then(|| Lift::between(held, shot))??;
            lifting = vec![Step::spans(lift.items(Item::Span).clone(), -1.0), Step::KeepRest];
            self.lift = Some(lift);
        }
        let lift = self.lift.as_ref()?;
        let kind = if picture.shot == *shot { JobKind::Polish } else { JobKind::Move };
        let mut job = Job::new(shot, kind, lift.region(&picture.shot).union(lift.region(shot)));
        job.steps.extend(lifting);
        job.steps.push_back(Step::RestoreRest);
        match draft_time
            .and_then(|time| lift.draft(shot, gpu.pace.affordable(Work::items(shot, Item::Span), time)))
        {
            Some(draft) => {
                job.steps.extend(draft.map(|(spans, gain)| Step::spans(spans, gain)));
                job.paint(1.0, false);
            }
            None => {
                job.steps.extend([Step::spans(lift.items(Item::Span).clone(), 1.0), Step::Summed]);
                job.paint(1.0, true);
            }
        }
        self.summed = false;
        Some(job)
    }

    /// Does the job's next batch.
    fn advance(&mut self, gpu: &mut Gpu, job: &mut Job, budget: &Budget) -> Result<()> {
        let (start, shot, region) = (Instant::now(), &job.shot, job.region);
        let Some(step) = job.steps.front_mut() else { return Ok(()) };
        let mut finished = true;
        match step {
            Step::ClearSums => {
                let sums = self.sums(gpu, shot);
                gpu.run("clear", |_, encoder| encoder.clear_buffer(&sums, 0, None))?;
            }
            Step::KeepRest => {
                let sums = self.sums(gpu, shot);
                let rest = self.rest.insert(gpu.buffer("rest", sums.size(), Usage::COPY_SRC));
                gpu.run("copy", |_, encoder| encoder.copy_buffer_to_buffer(&sums, 0, rest, 0, None))?;
            }
            Step::RestoreRest => {
                let sums = self.sums(gpu, shot);
                if let (Some(rest), Some(resident)) = (&self.rest, &mut self.resident) {
                    resident.update(gpu, shot, self.lift.as_ref());
                    gpu.run("copy", |_, encoder| encoder.copy_buffer_to_buffer(rest, 0, &sums, 0, None))?;
                }
            }
            Step::Summed => self.summed = true,
            Step::ClearPicture => {
                let canvas = self.canvas(gpu, shot.view.size);
                gpu.run("clear", |gpu, encoder| {
                    drop(gpu.render_pass(encoder, &canvas, Some(shot.look.background)))
                })?;
            }
            Step::Items(queue) => finished = !self.draw_batch(gpu, queue, shot, region, budget)?,
            Step::Tone { next_row, gain } => {
                *next_row = self.tone_rows(
                    gpu,
                    shot,
                    Rect { min: region.min.with_y(*next_row), ..region },
                    *gain,
                    budget,
                )?;
                finished = *next_row >= region.max.y;
            }
            Step::Publish { exact } => self.publish(gpu, shot, job.kind, region, *exact)?,
        }
        if finished {
            job.steps.pop_front();
        }
        job.spent += start.elapsed();
        Ok(())
    }

    /// Returns whether the queue had anything left.
    fn draw_batch(
        &mut self,
        gpu: &mut Gpu,
        queue: &mut Queue,
        shot: &Shot,
        region: Rect,
        budget: &Budget,
    ) -> Result<bool> {
        let (sums, canvas, item) = (self.sums(gpu, shot), self.canvas(gpu, shot.view.size), queue.item);
        let Some(resident) = &self.resident else { return Ok(false) };
        let work = Work::items(shot, item);
        let allowance = gpu.pace.affordable(work, budget.next_batch());
        let Some((batch, cost)) = queue.take(resident, region, allowance, gpu.largest_batch()) else {
            return Ok(false);
        };
        if batch.list.is_empty() {
            return Ok(true);
        }
        // Until a drag's vertices are moved, the resident shot is the one whose spans are subtracted.
        let source = Source { resident, shot: &resident.shot, batch: &batch };
        let took = gpu.run(["spans", "bands", "discs"][item as usize], |gpu, encoder| match item {
            Item::Span => gpu.add_spans(encoder, source, &sums, false),
            Item::Band | Item::Disc => {
                let mut pass = gpu.render_pass(encoder, &canvas, None);
                scissor(&mut pass, region);
                gpu.paint_marks(&mut pass, source, false);
            }
        })?;
        gpu.pace.learn(work, cost, took);
        gpu.profiler.tally.drawn[item as usize] += u64::from(batch.item_count());
        Ok(true)
    }

    /// Tones the first rows of `left`, and returns the row after them.
    fn tone_rows(
        &mut self,
        gpu: &mut Gpu,
        shot: &Shot,
        left: Rect,
        gain: f32,
        budget: &Budget,
    ) -> Result<f32> {
        let (sums, canvas) = (self.sums(gpu, shot), self.canvas(gpu, shot.view.size));
        let work = Work::Tone { tinted: shot.sheet.spans.is_tinted() };
        let height =
            (gpu.pace.affordable(work, budget.next_batch()) as f32 / left.size().x).ceil().min(left.size().y);
        let rows = Rect::new(left.min, Vec2::new(left.size().x, height));
        let took = gpu.run("tone", |gpu, encoder| {
            let mut pass = gpu.render_pass(encoder, &canvas, None);
            scissor(&mut pass, rows);
            gpu.tone(&mut pass, shot, &sums, gain);
        })?;
        gpu.pace.learn(work, rows.size().element_product().into(), took);
        Ok(rows.max.y)
    }

    fn publish(
        &mut self,
        gpu: &mut Gpu,
        shot: &Shot,
        kind: JobKind,
        region: Rect,
        exact: bool,
    ) -> Result<()> {
        let canvas = self.canvas(gpu, shot.view.size);
        match &mut self.picture {
            Some(picture) if kind != JobKind::Whole => {
                let (corner, size) = (region.min.as_uvec2(), region.size().as_uvec2());
                if size.min_element() > 0 {
                    let (from, to) = (texels_from(&canvas, corner), texels_from(&picture.texture, corner));
                    gpu.run("copy", |_, encoder| encoder.copy_texture_to_texture(from, to, extent(size)))?;
                }
                (picture.shot, picture.exact) = (shot.clone(), exact);
            }
            old => {
                self.canvas = old
                    .replace(Picture { texture: canvas, shot: shot.clone(), region, exact })
                    .map(|old| old.texture)
            }
        }
        self.published += 1;
        Ok(())
    }

    pub fn sums(&mut self, gpu: &Gpu, shot: &Shot) -> wgpu::Buffer {
        let bytes =
            shot.view.size.as_u64vec2().element_product() * if shot.sheet.spans.is_tinted() { 16 } else { 4 };
        self.sums.take_if(|sums| sums.size() != bytes);
        self.sums.get_or_insert_with(|| gpu.buffer("sums", bytes, Usage::STORAGE | Usage::COPY_SRC)).clone()
    }

    fn canvas(&mut self, gpu: &Gpu, size: UVec2) -> wgpu::Texture {
        self.canvas.take_if(|canvas| size_of_texture(canvas) != size);
        self.canvas.get_or_insert_with(|| gpu.texture("picture", size, PICTURE_FORMAT)).clone()
    }
}

fn same_sums(a: &Shot, b: &Shot) -> bool {
    let settings =
        |shot: &Shot| (shot.view, shot.look.strength, shot.look.edge_width, shot.look.density_unit);
    Arc::ptr_eq(&a.sheet.spans, &b.sheet.spans)
        && Arc::ptr_eq(&a.points, &b.points)
        && settings(a) == settings(b)
}

/// All of an opaque picture. Of a small, clear one such as a highlight, only what its items touch.
fn painted_region(shot: &Shot) -> Rect {
    const FEW_ITEMS: usize = 20_000;
    if shot.look.background.w > 0.0 || Item::ALL.iter().any(|&item| shot.sheet.count(item) > FEW_ITEMS) {
        return shot.view.rect();
    }
    let touched = |item: Item| {
        let world = (0..shot.sheet.count(item))
            .fold(Rect::EMPTY, |all, index| all.union(shot.spine(item, index).bounds()));
        if world.is_empty() {
            world
        } else {
            shot.view.pixels_from_world_rect(world).grown(shot.look.margin(item))
        }
    };
    Item::ALL.into_iter().map(touched).fold(Rect::EMPTY, Rect::union)
}
