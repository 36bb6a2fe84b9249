//! Turns the values of vertices into the sizes of their discs.

use super::colouring::range;
use super::{Scene, Subset, View};

/// The radius of the smallest disc as a share of the largest's, unless the user sets a range.
const SMALLEST_SHARE: f32 = 0.07;
/// In points, the most that the largest disc's radius grows to on zooming: when it shows a value, and
const LARGEST_FOR_VALUES: f32 = 22.0;
/// when it only marks a hub.
pub(super) const LARGEST_FOR_HUBS: f32 = 12.0;

impl Scene {
    /// In pixels, a radius that no disc exceeds at any zoom.
    pub(super) fn radius_limit(&self, view: &View) -> f32 {
        let side = view.size.min_element() as f32 / view.scale;
        let points = match (self.style.size_range, &self.vertices.size_scale) {
            (_, None) => LARGEST_FOR_HUBS.min(0.03 * side + 4.0),
            (Some([_, greatest]), _) => greatest / 2.0,
            (None, _) => LARGEST_FOR_VALUES.min(0.035 * side),
        };
        points * self.style.vertex_size * view.scale
    }

    /// In pixels, a width that no band exceeds at any zoom.
    pub(super) fn band_limit(&self, view: &View) -> f32 {
        let side = view.size.max_element() as f32 / view.scale;
        (0.72 * side.sqrt()).clamp(2.0, 26.0) * self.style.bundle_width * view.scale
    }

    /// The least and greatest radius in pixels when size shows a value, with vertices `spacing` pixels apart.
    pub(super) fn value_radii(&self, view: &View, spacing: f32) -> Option<[f32; 2]> {
        let (scale, limit) = (self.vertices.size_scale.as_ref()?, self.radius_limit(view));
        // The usual disc just keeps clear of its neighbours.
        let clear = 0.4 * spacing * self.style.vertex_size / scale.mean_share;
        let largest = if self.style.size_range.is_some() { limit } else { clear.min(limit).max(limit / 4.0) };
        Some([largest * scale.smallest_share, largest])
    }
}

/// Area in proportion to a value, or else growing evenly with it through a range that the user set.
#[derive(Debug)]
pub(super) struct SizeScale {
    pub title: String,
    low: f64,
    high: f64,
    /// The least and greatest value that is shown.
    pub shown: (f64, f64),
    /// The radius of the smallest disc, as a share of the largest's.
    smallest_share: f32,
    /// The mean radius, likewise.
    mean_share: f32,
    from_zero: bool,
}

impl SizeScale {
    /// `diameters` are those of the least value and the greatest.
    pub fn new(title: &str, values: &[Option<f64>], diameters: Option<[f32; 2]>, subset: &Subset) -> Self {
        let shown = range(&Vec::from_iter(subset.vertices().map(|vertex| values[vertex as usize])));
        let (low, high) = range(values);
        let smallest_share = diameters.map_or(SMALLEST_SHARE, |[least, most]| least / most);
        let from_zero = diameters.is_none() && low >= 0.0;
        let mut scale =
            Self { title: title.to_owned(), low, high, shown, smallest_share, mean_share: 0.0, from_zero };
        let shares = values.iter().map(|&value| f64::from(scale.radius_share(value)));
        scale.mean_share = (shares.sum::<f64>() / values.len().max(1) as f64) as f32;
        scale
    }

    /// Fixes the values of the smallest disc and the largest.
    pub fn reach(&mut self, [low, high]: [f64; 2]) {
        (self.low, self.high) = (low, high);
    }

    /// From 0 for the smallest disc to 1 for the largest.
    pub fn size(&self, value: Option<f64>) -> f32 {
        (self.radius_share(value) - self.smallest_share) / (1.0 - self.smallest_share).max(f32::MIN_POSITIVE)
    }

    fn radius_share(&self, value: Option<f64>) -> f32 {
        let Some(value) = value else { return self.smallest_share };
        let area = if self.low == self.high {
            0.25
        } else if self.from_zero {
            value / self.high
        } else {
            let least = f64::from(self.smallest_share).powi(2);
            least + (1.0 - least) * (value - self.low) / (self.high - self.low)
        };
        (area.sqrt() as f32).max(self.smallest_share)
    }
}

/// The default sizes, which pick out hubs and no more. Where degrees barely differ, as in a mesh, so do
/// the discs.
pub(super) fn hubs_larger(degrees: &[Option<f64>]) -> Vec<f32> {
    let (low, high) = range(degrees);
    let full =
        high.max(12.0 * degrees.iter().flatten().sum::<f64>() / degrees.iter().flatten().count() as f64);
    let root = |degree: f64| degree.sqrt() - low.sqrt();
    let size =
        |degree: &Option<f64>| degree.map(|degree| root(degree) / root(full)).filter(|size| size.is_finite());
    // The power keeps the many ordinary vertices small enough not to touch.
    degrees.iter().map(|degree| size(degree).unwrap_or(0.0).powf(1.3) as f32).collect()
}
