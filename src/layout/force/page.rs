//! The region that a drawing is to fill.
//!
//! Discs carry charge in proportion to their area, and the page carries the opposite charge, spread
//! evenly. Such a plasma settles at an even density in the shape of the page, and quickly, since
//! unevenness decays at the same rate at every scale.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2};

use super::levels::Level;
use crate::layout::forces::Forces;

/// How far the page's own aspect may stray from the one wanted.
const MOST_CORRECTION: f32 = 1.25;
const FENCE_STIFFNESS: f32 = 6.0;

/// A rounded rectangle, centred on the origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Paddock {
    pub half_size: Vec2,
    /// The shape that the drawing should end up with.
    aspect: f32,
    /// From 0 for an ellipse to 1 for a rectangle.
    squareness: f32,
    /// The share of it that discs cover.
    pub cover: f32,
    /// How far stragglers may lie from the middle, in standard deviations.
    fence: f32,
}

impl Paddock {
    /// For a component with this `share` of the graph. One among many looks better round. It is
    /// larger by as much as its communities `squeeze` themselves.
    pub fn new(level: &Level, aspect: f32, share: f32, ease: f32, squeeze: f32) -> Self {
        let cover = 0.55f32.lerp(0.39, ease) / (1.0 + squeeze);
        let discs = level.radii.iter().map(|&radius| f64::from(radius).powi(2)).sum::<f64>() as f32;
        let half_size = Vec2::new(aspect, 1.0) * (PI * discs / cover / aspect).sqrt() / 2.0;
        Self { half_size, aspect, squareness: 0.7 * share * share, cover, fence: 1.9f32.lerp(2.5, ease) }
    }

    /// Reshapes the page, to make up for how far springs have pulled a drawing of `size` out of shape.
    pub fn correct(&mut self, size: Vec2) {
        let own = self.half_size.x / self.half_size.y;
        let wanted = own * (self.aspect * size.y / size.x).powf(0.7);
        let stretch =
            (wanted.clamp(self.aspect / MOST_CORRECTION, self.aspect * MOST_CORRECTION) / own).sqrt();
        self.half_size *= Vec2::new(stretch, stretch.recip());
    }

    /// The move that would even out the density at a point where the discs' repulsion is as given.
    pub fn drift(&self, at: Vec2, repulsion: Vec2) -> Vec2 {
        let ellipse = at * Vec2::new(self.half_size.y, self.half_size.x) / self.half_size.element_sum();
        repulsion / (2.0 * self.cover) - ellipse.lerp(self.rectangle_field(at), self.squareness)
    }

    /// The field of an evenly charged rectangle: the integral of 1 / 2πr, taken at its corners.
    fn rectangle_field(&self, at: Vec2) -> Vec2 {
        let term = |corner: Vec2| {
            let to = at + corner * self.half_size;
            let (log, angle) = (0.5 * to.length_squared().ln(), (to.y / to.x).atan());
            let complement = (PI / 2.0).copysign(angle) - angle;
            Vec2::new(to.y * log + to.x * angle, to.x * log + to.y * complement) * corner.x * corner.y
        };
        let corners = [Vec2::ONE, Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)];
        corners.into_iter().map(term).filter(|term| term.is_finite()).sum::<Vec2>() / TAU
    }

    /// Pushes stragglers back towards the bulk, since the furthest of them sets the picture's scale.
    pub fn fence_in(&self, level: &Level, centres: &[Vec2], forces: &mut Forces) {
        let (mut area, mut sum, mut squares, mut largest) = (0.0, Vec2::ZERO, Vec2::ZERO, 0.0f32);
        for (&centre, &radius) in centres.iter().zip(&level.radii) {
            let own = radius * radius;
            area += own;
            sum += centre * own;
            squares += (centre * centre + own / 4.0) * own;
            largest = largest.max(radius);
        }
        let middle = sum / area;
        let deviation = (squares / area - middle * middle).element_product().abs().powf(0.25);
        let fence = Vec2::new(self.aspect, 1.0) / self.aspect.sqrt() * deviation * self.fence;
        let fence = fence.max(Vec2::splat(1.6 * largest));
        for (node, (&centre, &radius)) in (0..).zip(centres.iter().zip(&level.radii)) {
            // A superellipse, since straight sides would show.
            let within = (centre - middle) / (fence - radius);
            let beyond = (within * within).length_squared();
            if beyond > 1.0 {
                let back = (middle - centre) * (1.0 - beyond.powf(-0.25));
                forces.urge(node, back, FENCE_STIFFNESS * level.area(node));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rectangles_field_is_the_sum_of_its_parts() {
        let page =
            Paddock { half_size: Vec2::new(8.0, 5.0), aspect: 1.6, squareness: 1.0, cover: 0.5, fence: 2.0 };
        for at in [Vec2::ZERO, Vec2::new(3.0, -2.0), Vec2::new(8.0, 5.0), Vec2::new(-20.0, 1.0)] {
            let cell = |index: i32| (Vec2::new((index % 160) as f32, (index / 160) as f32) + 0.5) * 0.1;
            let away = (0..16_000).map(|index| at + page.half_size - cell(index));
            let summed = away.map(|away| away / away.length_squared()).sum::<Vec2>() * 0.01 / TAU;
            assert!(page.rectangle_field(at).distance(summed) < 0.01, "at {at}");
        }
    }
}
