//! One picture, kept up with a changing snapshot at the least cost.
//!
//! A new draw list or camera is summed and painted from nothing. A new look is only repainted. When a
//! few vertices move, their spans are subtracted from the sums once and the rest is kept; each step
//! of the drag adds them to that rest and repaints what they touch. Sums are integers, so the
//! picture ends exactly as a fresh one would be.

mod plan;
mod steps;

use glam::UVec2;
use wgpu::BufferUsages as Usage;

use super::device::{extent, size_of_texture, texture_bytes};
use super::job::{Job, JobKind};
use super::motion::Motion;
use super::resident::Resident;
use super::{Budget, Gpu, PICTURE_FORMAT};
use crate::Result;
use crate::scene::{Rect, Snapshot};

/// The share of a frame's budget that a drag's spans may take; painting needs the rest.
const DRAFT_SHARE: f32 = 0.3;

/// A finished picture.
pub(super) struct Picture {
    pub texture: wgpu::Texture,
    pub snapshot: Snapshot,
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
    /// Whether the sums are exactly those of the resident snapshot.
    summed: bool,
    /// The sums without the motion's spans.
    rest: Option<wgpu::Buffer>,
    motion: Option<Motion>,
}

impl Layer {
    pub fn shows(&self, snapshot: &Snapshot) -> bool {
        self.job.is_none()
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
        let is_overtaken = |job: &Job| match job.kind {
            // Once its spans are summed, a picture is nearly done.
            JobKind::Whole => !changing && self.picture.is_some() && !self.summed,
            JobKind::Move => false,
            JobKind::Exact => true,
        };
        self.job.take_if(|job| job.snapshot != *snapshot && is_overtaken(job));
        while !self.shows(snapshot) {
            let mut job = match self.job.take() {
                Some(job) => job,
                None if changing
                    && self.picture.as_ref().is_some_and(|picture| picture.snapshot == *snapshot) =>
                {
                    break;
                }
                None => self.plan(gpu, snapshot, changing.then(|| budget.length().mul_f32(DRAFT_SHARE)))?,
            };
            self.advance(gpu, &mut job, budget)?;
            if !job.steps.is_empty() {
                self.job = Some(job);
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
            picture: Some(Picture { texture, snapshot: picture.snapshot.clone(), ..*picture }),
            ..Self::default()
        };
        Ok(())
    }

    /// Stops showing the picture, and stops work on the next.
    pub fn hide(&mut self) {
        self.job = None;
        self.motion = None;
        self.picture = None;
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
