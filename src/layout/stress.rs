//! Stress: how far distances on the page are from those that are wanted between all pairs of a few nodes.
//!
//! It is lowered by Zheng, Pawar and Goodman's stochastic descent, which mends one pair at a time.

use glam::Vec2;

use super::geometry::golden_direction;
use crate::random::Random;

const EPOCHS: usize = 24;
/// In the last epoch, the nearest pair moves this share of the way.
const LAST_RATE: f32 = 0.05;

#[derive(Clone)]
pub(super) struct Stress {
    /// Each pair once, with its distance, which is positive.
    pairs: Vec<([u32; 2], f32)>,
    shortest: f32,
    longest: f32,
}

impl Stress {
    pub fn new(count: usize, distance: impl Fn(usize, usize) -> f32) -> Self {
        let pairs = (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
        let pairs = Vec::from_iter(pairs.map(|(a, b)| ([a as u32, b as u32], distance(a, b))));
        let distances = pairs.iter().map(|pair| pair.1);
        Self {
            shortest: distances.clone().fold(f32::MAX, f32::min),
            longest: distances.fold(0.0, f32::max),
            pairs,
        }
    }

    /// Moves the points to a low stress. The first steps are long enough to undo any start.
    pub fn descend(&mut self, points: &mut [Vec2], random: &mut Random) {
        let first = (self.longest / self.shortest).powi(2).max(1.0);
        for epoch in 0..EPOCHS {
            random.shuffle(&mut self.pairs);
            self.sweep(points, first * (LAST_RATE / first).powf(epoch as f32 / (EPOCHS - 1) as f32));
        }
    }

    /// Moves the nearest pair `rate` of the way to its distance, and others less.
    pub fn sweep(&self, points: &mut [Vec2], rate: f32) {
        for (index, &([a, b], wanted)) in self.pairs.iter().enumerate() {
            let (direction, length) = (points[a as usize] - points[b as usize]).normalize_and_length();
            let direction = if length > 0.0 { direction } else { golden_direction(index) };
            let step =
                direction * (length - wanted) * 0.5 * (rate * (self.shortest / wanted).powi(2)).min(1.0);
            points[a as usize] -= step;
            points[b as usize] += step;
        }
    }

    /// The mean squared relative error, at the scale that makes it least.
    pub fn of(&self, points: &[Vec2]) -> f32 {
        let ratio =
            |&([a, b], wanted): &([u32; 2], f32)| points[a as usize].distance(points[b as usize]) / wanted;
        let (sum, squares) = self
            .pairs
            .iter()
            .map(ratio)
            .fold((0.0, 0.0), |sums, ratio| (sums.0 + ratio, sums.1 + ratio * ratio));
        1.0 - sum * sum / (squares * self.pairs.len() as f32).max(f32::MIN_POSITIVE)
    }
}
