//! The Earth as a sphere: lengths on it, and ways to flatten it.
//!
//! A *place* is a longitude and a latitude, in degrees.

mod choice;
mod ground;
mod projector;
#[cfg(test)]
mod tests;

pub use choice::MapProjection;
pub(crate) use ground::Ground;
pub(crate) use projector::Projector;

use glam::{DVec2, DVec3};

/// The place's point on the unit sphere. z runs north.
pub(crate) fn direction(place: DVec2) -> DVec3 {
    let (sine, cosine) = place.y.to_radians().sin_cos();
    (DVec2::from_angle(place.x.to_radians()) * cosine).extend(sine)
}

/// The inverse of [`direction`], for a vector of any length.
fn place_at(direction: DVec3) -> DVec2 {
    DVec2::new(direction.y.atan2(direction.x), direction.z.atan2(direction.truncate().length()))
        .map(f64::to_degrees)
}

/// The place, moved by whole turns to within half a turn of a meridian.
pub(crate) fn near_meridian(place: DVec2, meridian: f64) -> DVec2 {
    let away = place.x - meridian;
    if away.abs() <= 180.0 { place } else { place.with_x(place.x - 360.0 * (away / 360.0).round()) }
}

/// Where the short way between two places leaves the half turn on either side of a meridian, and where it
/// enters again.
pub(crate) fn crossing([from, to]: [DVec2; 2], meridian: f64) -> Option<[DVec2; 2]> {
    ((to.x - from.x).abs() > 180.0).then(|| {
        let side = 180.0f64.copysign(from.x - to.x);
        let share = (meridian + side - from.x) / (to.x + 2.0 * side - from.x);
        let latitude = from.lerp(to, if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 }).y;
        [side, -side].map(|side| DVec2::new(meridian + side, latitude))
    })
}

pub(crate) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
