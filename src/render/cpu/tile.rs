//! The square of pixels that one thread paints.

use fearless_simd::{Simd, SimdFloat, f32x8};
use glam::{UVec2, Vec2, Vec4};

use crate::scene::View;

/// A tile's side in pixels.
pub(super) const SIDE: usize = 128;
/// Columns of pixels that are worked on at once.
pub(super) const LANES: usize = 8;
pub(super) const LANE_NUMBERS: [f32; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
/// Cells from one row to the next. Lanes that run off the tile write to spare cells, and need no test.
pub(super) const STRIDE: usize = SIDE + LANES + 1;

/// From the world to a tile's pixels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ToPixels {
    origin: Vec2,
    /// What `origin` lost in being rounded to `f32`.
    origin_rest: Vec2,
    pixels_per_unit: f32,
}

impl ToPixels {
    pub fn new(view: &View, corner: UVec2) -> Self {
        let origin = view.world_from_pixel(corner.as_vec2());
        Self {
            origin: origin.as_vec2(),
            origin_rest: (origin - origin.as_vec2().as_dvec2()).as_vec2(),
            pixels_per_unit: view.pixels_per_unit() as f32,
        }
    }

    #[inline(always)]
    pub fn pixel(&self, world: Vec2) -> Vec2 {
        (world - self.origin - self.origin_rest) * self.pixels_per_unit
    }
}

pub(super) struct Tile {
    pub projection: ToPixels,
    /// Premultiplied, in rows of [`STRIDE`].
    pub cells: Box<[Vec4; STRIDE * STRIDE]>,
}

impl Tile {
    pub fn new() -> Self {
        Self { projection: ToPixels::default(), cells: bytemuck::zeroed_box() }
    }

    pub fn clear(&mut self, projection: ToPixels, background: Vec4) {
        self.projection = projection;
        self.cells.fill(background);
    }

    /// Blends a premultiplied colour over a pixel.
    #[inline(always)]
    pub fn blend(&mut self, x: usize, y: usize, over: Vec4) {
        let cell = &mut self.cells[y * STRIDE + x];
        *cell = over + *cell * (1.0 - over.w);
    }

    #[inline(always)]
    pub fn write(&self, rows: Vec<&mut [[u8; 4]]>) {
        /// Adding this leaves a float's nearest whole number in its lowest bits.
        const ROUNDER: f32 = (1 << 23) as f32;
        for (row, cells) in rows.into_iter().zip(self.cells.chunks(STRIDE)) {
            for (byte, &channel) in
                row.as_flattened_mut().iter_mut().zip(bytemuck::cast_slice::<_, f32>(cells))
            {
                *byte = ((channel * 255.0).min(255.0) + ROUNDER).to_bits() as u8;
            }
        }
    }
}

pub(super) fn premultiplied(colour: Vec4) -> Vec4 {
    (colour.truncate() * colour.w).extend(colour.w)
}

/// How much of the pixel that starts at `from` lies between 0 and `length`.
#[inline(always)]
pub(super) fn overlap<S: Simd>(from: f32x8<S>, length: f32x8<S>) -> f32x8<S> {
    ((from + 1.0).min(length) - from.max(0.0)).max(0.0)
}
