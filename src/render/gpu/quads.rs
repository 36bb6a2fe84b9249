//! Textured rectangles: all that a frame itself draws.

use std::time::{Duration, Instant};

use glam::{UVec2, Vec2, Vec4};

use super::device::{extent, size_of_texture, texels_from};
use super::pipelines::{Pipeline, Quad};
use super::reusables::{Arena, Bound};
use super::{Gpu, PICTURE_FORMAT};
use crate::Result;
use crate::scene::Rect;

/// How a texture is laid on the target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Finish {
    /// It is faded towards this until `kept` of it remains.
    pub background: Vec4,
    pub kept: f32,
    /// Otherwise it replaces what is there, which is quicker.
    pub blended: bool,
}

impl Finish {
    pub const BLENDED: Self = Self { background: Vec4::ZERO, kept: 1.0, blended: true };
}

/// A frame's rectangles, from back to front.
pub(crate) struct Quads {
    target_size: Vec2,
    quads: Vec<Quad>,
    runs: Vec<QuadRun>,
    /// For each quad that only moves texels: their corner, and the pixels that they go to.
    moves: Vec<(wgpu::Texture, UVec2, Rect)>,
}

/// Neighbouring quads that one call draws.
struct QuadRun {
    texture: wgpu::Texture,
    blended: bool,
    /// Whether texels and pixels line up, so that filtering would only cost time.
    aligned: bool,
    end: u32,
}

impl Quads {
    pub fn new(target_size: UVec2) -> Self {
        Self { target_size: target_size.as_vec2(), quads: Vec::new(), runs: Vec::new(), moves: Vec::new() }
    }

    /// Stretches `texels` of the texture over `pixels` of the target, and keeps what falls in `clip`.
    pub(super) fn push(
        &mut self,
        texture: &wgpu::Texture,
        texels: Rect,
        pixels: Rect,
        clip: Rect,
        finish: Finish,
    ) {
        let shown = pixels.intersection(clip);
        if shown.size().min_element() <= 0.0 {
            return;
        }
        let texel = |pixel: Vec2| texels.min + (pixel - pixels.min) / pixels.size() * texels.size();
        let Finish { background, kept, blended } = finish;
        self.quads.push(Quad {
            clip: [shown.min, shown.max]
                .map(|pixel| (pixel / self.target_size * 2.0 - 1.0) * Vec2::new(1.0, -1.0)),
            texels: [shown.min, shown.max].map(|pixel| texel(pixel) / size_of_texture(texture).as_vec2()),
            fill: (background * (1.0 - kept)).to_array(),
            kept,
        });
        let aligned = pixels.size().abs_diff_eq(texels.size(), 0.05);
        if aligned && !blended && kept == 1.0 && shown.snapped() == shown && pixels.snapped() == pixels {
            self.moves.push((texture.clone(), texel(shown.min).round().as_uvec2(), shown));
        }
        self.runs.pop_if(|run| (&run.texture, run.blended, run.aligned) == (texture, blended, aligned));
        self.runs.push(QuadRun { texture: texture.clone(), blended, aligned, end: self.quads.len() as u32 });
    }

    /// Takes back any fading.
    pub(super) fn undim(&mut self) {
        self.quads.iter_mut().for_each(|quad| (quad.fill, quad.kept) = ([0.0; 4], 1.0));
    }

    /// If all that the quads do is to move the CPU's pictures, clears the target and copies them there, and leaves
    /// nothing to draw. A software adapter copies many times faster than it samples. Returns whether it did.
    pub fn copy(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::Texture,
        background: Vec4,
    ) -> bool {
        let fits = |(texture, _, pixels): &(wgpu::Texture, _, Rect)| {
            texture.format() == target.format() && Rect::new(Vec2::ZERO, self.target_size).covers(*pixels)
        };
        let can_copy = !gpu.uses_shaders && target.usage().contains(wgpu::TextureUsages::COPY_DST);
        if !can_copy
            || self.quads.is_empty()
            || self.moves.len() < self.quads.len()
            || !self.moves.iter().all(fits)
        {
            return false;
        }
        drop(gpu.render_pass(encoder, target, Some(background)));
        for (texture, corner, pixels) in self.moves.drain(..) {
            let (from, to) = (texels_from(&texture, corner), texels_from(target, pixels.min.as_uvec2()));
            encoder.copy_texture_to_texture(from, to, extent(pixels.size().as_uvec2()));
        }
        (self.quads, self.runs) = Default::default();
        true
    }

    pub fn draw(&self, gpu: &Gpu, pass: &mut wgpu::RenderPass, format: wgpu::TextureFormat) {
        if self.quads.is_empty() {
            return;
        }
        let (buffer, offset) = gpu.push(Arena::Vertices, &self.quads);
        pass.set_vertex_buffer(0, buffer.slice(offset..));
        let mut start = 0;
        for run in &self.runs {
            pass.set_pipeline(&gpu.pipelines.paint(Pipeline::Quads { format, blended: run.blended }));
            pass.set_bind_group(0, &gpu.bind_group(Bound::Texture(run.texture.clone(), !run.aligned)), &[]);
            pass.draw(0..4, start..run.end);
            start = run.end;
        }
    }
}

impl Gpu {
    /// The times, shortest first, of filtered, textured passes over a target of this size. One such
    /// pass is the least that a frame with a moving picture can cost.
    pub fn measure_floor(&mut self, size: UVec2, passes: usize) -> Result<Vec<Duration>> {
        let [source, target] = ["source", "target"].map(|label| self.texture(label, size, PICTURE_FORMAT));
        let (whole, mut quads) = (Rect::new(Vec2::ZERO, size.as_vec2()), Quads::new(size));
        quads.push(&source, whole, whole.grown(0.5), whole, Finish { blended: false, ..Finish::BLENDED });
        let mut pass = || {
            let start = Instant::now();
            self.record("floor", |gpu, encoder| {
                quads.draw(gpu, &mut gpu.render_pass(encoder, &target, Some(Vec4::ZERO)), PICTURE_FORMAT)
            });
            self.wait().map(|()| start.elapsed())
        };
        pass()?;
        let mut times = (0..passes.max(1)).map(|_| pass()).collect::<Result<Vec<_>>>()?;
        times.sort();
        Ok(times)
    }
}
