//! How sums that were kept for one view are laid over another, of another zoom.
//!
//! Each pixel takes a bilinear mix of the four kept pixels round its centre. Neighbouring tiles share a row
//! or a column, so that none has to look into the next.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, UVec2, Vec2};

use crate::scene::View;

/// Mirrored in `shaders/stretch.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Stretch {
    /// The pixels that get sums.
    pub first: UVec2,
    pub count: UVec2,
    /// Where the first lies among the kept pixels, whose centres are at whole numbers.
    pub start: Vec2,
    /// Kept pixels to a pixel. Lines are as wide at any zoom, so their density changes by this factor too.
    pub step: f32,
    /// The side of the kept square, and the width of the view that gets sums.
    pub side: u32,
    pub width: u32,
    pub padding: u32,
}

impl Stretch {
    /// `None` if the kept square is out of sight.
    pub fn new(kept: &View, view: &View) -> Option<Self> {
        /// Rounding must not leave a pixel to neither of two tiles.
        const SLACK: f64 = 1e-3;
        let step = kept.pixels_per_unit() / view.pixels_per_unit();
        let origin = (view.world_from_pixel(Vec2::splat(0.5)) - kept.world_from_pixel(Vec2::splat(0.5)))
            * kept.pixels_per_unit();
        let pixel = |at: f64| ((at - origin) / step).ceil().clamp(DVec2::ZERO, view.size.as_dvec2());
        let (first, end) = (pixel(-SLACK), pixel(f64::from(kept.size.x - 1) + SLACK));
        first.cmplt(end).all().then(|| Self {
            first: first.as_uvec2(),
            count: (end - first).as_uvec2(),
            start: (origin + first * step).as_vec2(),
            step: step as f32,
            side: kept.size.x,
            width: view.size.x,
            padding: 0,
        })
    }
}
