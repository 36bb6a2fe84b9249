//! The scale of a drawing that came from anywhere.

use glam::Vec2;
use rayon::prelude::*;

use crate::layout::space::Space;

/// The distance between vertices if they were spread evenly. A few far ones do not count.
pub(super) fn mean_spacing(positions: &[Vec2]) -> f32 {
    let extent = |axis: usize| {
        let values: Vec<f32> = positions.iter().map(|position| position[axis]).collect();
        quantile(values.clone(), 0.98) - quantile(values, 0.02)
    };
    let (size, count) = (Vec2::new(extent(0), extent(1)), positions.len() as f32);
    let spacing = ((size.x / count).sqrt() * size.y.sqrt()).max(size.max_element() / count);
    if spacing > 0.0 { spacing } else { 1.0 }
}

/// The distance from each vertex to the nearest other, or `most` if that is less.
pub(super) fn gaps(positions: &[Vec2], most: f32) -> Vec<f32> {
    let space = Space::new(positions, &vec![most / 2.0; positions.len()]);
    let gap = |(vertex, &position): (usize, &Vec2)| {
        let mut gap = most;
        space.near(position, position, most / 2.0, |disc| {
            if disc.node as usize != vertex {
                gap = gap.min(disc.centre.distance(position));
            }
        });
        gap
    };
    positions.par_iter().enumerate().map(gap).collect()
}

/// The value that this share of the values lie below; 0 if there are none.
pub(super) fn quantile(mut values: Vec<f32>, share: f64) -> f32 {
    let index = (values.len() as f64 * share) as usize;
    if index < values.len() { *values.select_nth_unstable_by(index, f32::total_cmp).1 } else { 0.0 }
}
