//! The camera, and the pixels it looks through.
//!
//! *World* is the layout's space. A *point* is a pixel at scale 1.

use glam::{DVec2, UVec2, Vec2};
use serde::{Deserialize, Serialize};

use super::Rect;

/// The drawing may span this many pixels. Beyond it, `f32` control points would jitter.
const MAX_EXTENT_PIXELS: f64 = 2_000_000.0;
const MIN_EXTENT_POINTS: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Camera {
    /// The world position in the middle of the view.
    pub centre: DVec2,
    /// Points per world unit.
    pub zoom: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { centre: DVec2::ZERO, zoom: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    pub camera: Camera,
    /// In pixels.
    pub size: UVec2,
    /// Pixels per point.
    pub scale: f32,
}

impl View {
    pub const SCALE: std::ops::RangeInclusive<f32> = 0.25..=32.0;

    pub fn new(size: UVec2, scale: f32) -> Self {
        Self { camera: Camera::default(), size, scale }
    }

    pub fn with_camera(self, camera: Camera) -> Self {
        Self { camera, ..self }
    }

    pub fn pixels_per_unit(&self) -> f64 {
        self.camera.zoom * f64::from(self.scale)
    }

    pub fn rect(&self) -> Rect {
        Rect::new(Vec2::ZERO, self.size.as_vec2())
    }

    pub fn pixel_from_world(&self, world: Vec2) -> Vec2 {
        self.pixel_from_exact(world.as_dvec2())
    }

    pub fn world_from_pixel(&self, pixel: Vec2) -> DVec2 {
        self.camera.centre + (pixel.as_dvec2() - self.size.as_dvec2() / 2.0) / self.pixels_per_unit()
    }

    pub fn pixels_from_world_rect(&self, world: Rect) -> Rect {
        Rect { min: self.pixel_from_world(world.min), max: self.pixel_from_world(world.max) }
    }

    /// Errs on the large side, since it is used to cull.
    pub fn world_from_pixel_rect(&self, pixels: Rect) -> Rect {
        let [min, max] = [pixels.min, pixels.max].map(|corner| self.world_from_pixel(corner).as_vec2());
        Rect { min: min.map(f32::next_down), max: max.map(f32::next_up) }
    }

    /// Where a rectangle of another view's pixels lies in this one.
    pub fn reproject(&self, other: &Self, pixels: Rect) -> Rect {
        let [min, max] =
            [pixels.min, pixels.max].map(|corner| self.pixel_from_exact(other.world_from_pixel(corner)));
        Rect { min, max }
    }

    /// The view of part of this one, pixel for pixel.
    pub fn tile(&self, origin: Vec2, size: UVec2) -> Self {
        let centre = self.camera.centre
            + (origin.as_dvec2() + (size.as_dvec2() - self.size.as_dvec2()) / 2.0) / self.pixels_per_unit();
        Self { camera: Camera { centre, ..self.camera }, size, scale: self.scale }
    }

    /// The camera that shows `bounds` with a margin.
    pub fn fitted(&self, bounds: Rect) -> Camera {
        self.fitted_around(bounds, self.rect(), 0.0)
    }

    /// The same on a page within the view, with room for discs of this radius in pixels.
    pub fn fitted_around(&self, bounds: Rect, page: Rect, radius: f32) -> Camera {
        if bounds.is_empty() {
            return Camera::default();
        }
        let size = self.size.as_dvec2();
        let (scale, reserved) =
            (f64::from(self.scale), (size.y - f64::from(page.size().y)).min(0.7 * size.y));
        let margin = (size.min_element() * 0.03 + 6.0 * scale).max(f64::from(radius) + 2.0 * scale);
        let margin = margin.min(size.x.min(size.y - reserved) / 3.0);
        let room = size - 2.0 * margin - DVec2::new(0.0, reserved);
        let (min, max) = (bounds.min.as_dvec2(), bounds.max.as_dvec2());
        let pixels_per_unit =
            Some((room / (max - min)).min_element()).filter(|zoom| zoom.is_finite()).unwrap_or(1.0);
        let centre =
            min.midpoint(max) + DVec2::Y * (reserved / 2.0 - f64::from(page.min.y)) / pixels_per_unit;
        Camera { centre, zoom: pixels_per_unit / f64::from(self.scale) }
    }

    /// The camera moved so that the drawing shifts by `pixels`.
    pub fn panned(&self, pixels: Vec2) -> Camera {
        Camera { centre: self.camera.centre - pixels.as_dvec2() / self.pixels_per_unit(), ..self.camera }
    }

    /// The camera zoomed by `factor` about a pixel, within what suits a drawing `extent` units across.
    pub fn zoomed(&self, about: Vec2, factor: f64, extent: f32) -> Camera {
        let (extent, now) = (f64::from(extent), self.camera.zoom);
        let closest = MAX_EXTENT_PIXELS / f64::from(self.scale) / extent;
        let zoom = (now * factor).clamp((MIN_EXTENT_POINTS / extent).min(now), closest.max(now));
        let anchor = self.world_from_pixel(about);
        Camera { centre: anchor + (self.camera.centre - anchor) * now / zoom, zoom }
    }

    /// A saved camera, no closer than the user could have zoomed on a drawing `extent` units across.
    pub fn within_reach(&self, camera: Camera, extent: f32) -> Camera {
        Camera {
            zoom: camera.zoom.min(MAX_EXTENT_PIXELS / f64::from(self.scale) / f64::from(extent)),
            ..camera
        }
    }

    fn pixel_from_exact(&self, world: DVec2) -> Vec2 {
        ((world - self.camera.centre) * self.pixels_per_unit() + self.size.as_dvec2() / 2.0).as_vec2()
    }
}

/// The shape that a layout should fill, in a picture of this size with its margins and legend.
pub(crate) fn aspect_for(size: UVec2) -> f32 {
    (1.08 * size.x as f32 / size.y.max(1) as f32).clamp(0.1, 10.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let mut view = View::new(UVec2::new(800, 600), 2.0);
        let pointer = Vec2::new(130.0, 470.0);
        let before = view.world_from_pixel(pointer);
        for _ in 0..100 {
            view.camera = view.zoomed(pointer, 1.3, 500.0);
        }
        assert!(view.world_from_pixel(pointer).distance(before) < 1e-9);
        assert_eq!(view.pixels_per_unit() * 500.0, MAX_EXTENT_PIXELS);
    }

    #[test]
    fn a_fitted_drawing_is_inside_the_view_and_above_the_legend() {
        let view = View::new(UVec2::new(800, 600), 1.0);
        for size in [Vec2::new(10.0, 1.0), Vec2::new(0.001, 0.02), Vec2::new(5.0, 0.0), Vec2::ZERO] {
            let bounds = Rect::new(Vec2::new(3.0, -7.0), size);
            let pixels = view
                .with_camera(view.fitted_around(bounds, Rect::new(Vec2::ZERO, Vec2::new(800.0, 550.0)), 0.0))
                .pixels_from_world_rect(bounds);
            assert!(Rect::new(Vec2::ZERO, Vec2::new(800.0, 550.0)).covers(pixels), "{pixels:?}");
            assert!(size == Vec2::ZERO || pixels.size().x > 700.0 || pixels.size().y > 490.0, "{pixels:?}");
        }
    }
}
