//! One picture, kept up with a changing snapshot at the least cost.
//!
//! A new draw list or camera is summed and painted from nothing. A new look is only repainted. When a
//! few vertices move, their spans are subtracted from the sums once and the rest is kept; each step
//! of the drag adds them to that rest and repaints what they touch. Sums are integers, so the
//! picture ends exactly as a fresh one would be. One too slow to keep up is drafted first, from a sample
//! of its spans.

mod plan;
mod steps;
mod threads;

use std::time::Duration;

use glam::UVec2;
use wgpu::BufferUsages as Usage;

use super::device::{extent, size_of_texture, texture_bytes};
use super::job::{Job, JobKind};
use super::motion::Motion;
use super::resident::Resident;
use super::{Budget, Gpu, PICTURE_FORMAT};
use crate::Result;
use crate::scene::{Rect, Snapshot};

/// With no GPU, a picture that would take longer than this is drafted first.
const SOFTWARE_DRAFT_TIME: Duration = Duration::from_millis(120);

/// A finished picture.
pub(super) struct Picture {
    pub texture: wgpu::Texture,
    pub snapshot: Snapshot,
    /// Outside this the texture holds only background.
    pub region: Rect,
    /// False for a draft.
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
    /// Whether the sums are exactly those of the resident snapshot.
    summed: bool,
    /// The sums without the motion's spans.
    rest: Option<wgpu::Buffer>,
    motion: Option<Motion>,
    /// These three serve when the CPU draws.
    running: Option<threads::Running>,
    kept: Option<threads::Carryover>,
    /// Whether the last picture that could be a draft was one.
    is_slow: bool,
}

impl Layer {
    pub fn shows(&self, snapshot: &Snapshot) -> bool {
        self.job.is_none()
            && self.running.is_none()
            && self.picture.as_ref().is_some_and(|picture| picture.exact && picture.snapshot == *snapshot)
    }

    /// Works towards a picture of `snapshot` until there is one or the budget is spent. While the snapshot is
    /// `changing` from frame to frame, a picture of an earlier one is finished first, and may be a draft.
    pub fn refine(
        &mut self,
        gpu: &mut Gpu,
        snapshot: &Snapshot,
        changing: bool,
        budget: &Budget,
    ) -> Result<()> {
        if !gpu.uses_shaders {
            return self.refine_on_threads(gpu, snapshot, changing, budget);
        }
        let is_overtaken = |job: &Job| match job.kind {
            // Once its spans are summed, a picture is nearly done.
            JobKind::Whole => !changing && self.picture.is_some() && !self.summed,
            JobKind::Move | JobKind::Draft => false,
            JobKind::Slow | JobKind::Exact => true,
        };
        self.job.take_if(|job| job.snapshot != *snapshot && is_overtaken(job));
        loop {
            let mut job = match self.job.take() {
                Some(job) => job,
                None if self.has_enough_for(snapshot, changing) => break,
                None => self.plan(gpu, snapshot, changing, budget)?,
            };
            self.advance(gpu, &mut job, budget)?;
            if !job.steps.is_empty() {
                self.job = Some(job);
            }
            if budget.is_unlimited() {
                // No frame is going to end, and one long submission would alarm a driver's watchdog.
                gpu.wait()?;
            } else if budget.is_spent() {
                break;
            }
        }
        Ok(())
    }

    /// Whether the picture is of this snapshot, and exact unless another is about to be wanted.
    fn has_enough_for(&self, snapshot: &Snapshot, changing: bool) -> bool {
        self.picture
            .as_ref()
            .is_some_and(|picture| picture.snapshot == *snapshot && (picture.exact || changing))
    }

    /// Whether what is on show is so far from the snapshot that a draft would be better.
    fn wants_draft(&self, snapshot: &Snapshot, budget: &Budget) -> bool {
        let is_in_place = |Picture { snapshot: shown, .. }: &Picture| {
            shown.view == snapshot.view && std::sync::Arc::ptr_eq(&shown.points, &snapshot.points)
        };
        !budget.is_unlimited() && !self.picture.as_ref().is_some_and(is_in_place)
    }

    /// The buffers to pick from, once there is a picture.
    pub fn resident_for_picking(&mut self, gpu: &mut Gpu) -> Result<Option<&Resident>> {
        let Some(snapshot) = self.picture.as_ref().map(|picture| picture.snapshot.clone()) else {
            return Ok(None);
        };
        if !gpu.uses_shaders && self.resident.as_ref().is_none_or(|resident| resident.snapshot != snapshot) {
            self.make_resident(gpu, &snapshot)?;
            if let (Some(blocks), Some(resident)) = (self.kept_blocks(&snapshot).cloned(), &mut self.resident)
            {
                resident.blocks = blocks;
            }
        }
        Ok(self.resident.as_ref())
    }

    fn make_resident(&mut self, gpu: &mut Gpu, snapshot: &Snapshot) -> Result<()> {
        match &mut self.resident {
            Some(resident) if resident.snapshot.points.len() == snapshot.points.len() => {
                resident.update(gpu, snapshot, None)
            }
            vacant => *vacant = Some(Resident::new(gpu, snapshot)?),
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
            picture: Some(Picture { texture, snapshot: picture.snapshot.clone(), ..*picture }),
            ..Self::default()
        };
        Ok(())
    }

    /// Gives the CPU's threads back.
    pub fn pause(&mut self) {
        self.running = None;
    }

    /// Stops showing the picture, and stops work on the next.
    pub fn hide(&mut self) {
        (self.job, self.running, self.motion) = (None, None, None);
        self.canvas = self.canvas.take().or(self.picture.take().map(|picture| picture.texture));
    }

    pub fn bytes(&self) -> u64 {
        let textures =
            self.picture.iter().map(|picture| &picture.texture).chain(&self.canvas).map(texture_bytes);
        let buffers = self.sums.iter().chain(&self.rest).map(wgpu::Buffer::size);
        textures.chain(buffers).chain(self.resident.as_ref().map(Resident::bytes)).sum()
    }

    pub fn sums(&mut self, gpu: &Gpu, snapshot: &Snapshot) -> wgpu::Buffer {
        let bytes = snapshot.view.size.as_u64vec2().element_product()
            * if snapshot.draw_list.spans.is_tinted() { 16 } else { 4 };
        self.sums.take_if(|sums| sums.size() != bytes);
        self.sums.get_or_insert_with(|| gpu.buffer("sums", bytes, Usage::STORAGE | Usage::COPY_SRC)).clone()
    }

    fn canvas(&mut self, gpu: &Gpu, size: UVec2) -> wgpu::Texture {
        self.canvas.take_if(|canvas| size_of_texture(canvas) != size);
        self.canvas.get_or_insert_with(|| gpu.texture("picture", size, PICTURE_FORMAT)).clone()
    }
}
