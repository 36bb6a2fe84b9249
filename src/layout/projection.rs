//! Between longitude and latitude and the page: equirectangular, and true to shape at the median latitude.

use glam::{DVec2, Vec2};

use crate::Graph;
use crate::graph::Frame;

/// How many vertices a fit looks at.
const SAMPLE: usize = 1_000;
/// The usual vertex of a map lies within this share of the usual distance between two of its true place.
const TOLERANCE: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    /// Places west of this longitude are drawn a turn further east.
    west: f64,
    /// Units of the page to a degree. North is up, so y is negative.
    pub scale: DVec2,
    offset: DVec2,
}

impl Projection {
    /// At one unit to a degree of latitude. `None` unless some vertex has a longitude and latitude.
    pub fn of(graph: &Graph) -> Option<Self> {
        let places = &graph.coordinates().filter(|given| given.frame == Frame::Geographic)?.points;
        let known = || places.iter().map(|&place| DVec2::from(place)).filter(|place| place.is_finite());
        let narrowing = median(known().map(|place| place.y))?.to_radians().cos().max(0.1);
        let mut longitudes = Vec::from_iter(known().map(|place| place.x));
        longitudes.sort_by(f64::total_cmp);
        Some(Self {
            west: western_edge(&longitudes),
            scale: DVec2::new(narrowing, -1.0),
            offset: DVec2::ZERO,
        })
    }

    /// The projection that put the vertices at `points`, if they are on a map. It may since have been
    /// scaled and moved, and have had some of them dragged.
    pub fn behind(graph: &Graph, points: &[Vec2]) -> Option<Self> {
        let plain = Self::of(graph)?;
        let pair = |vertex: u32| {
            Some((plain.point(graph.input_position(vertex)?.into()), points[vertex as usize].as_dvec2()))
        };
        let pairs = Vec::from_iter(graph.vertices().filter_map(pair));
        let pairs = Vec::from_iter(pairs.iter().step_by(pairs.len().div_ceil(SAMPLE).max(1)));
        let couples = pairs.iter().zip(&pairs[pairs.len() / 2..]);
        let lengths =
            couples.map(|(a, b)| (a.0.distance(b.0), a.1.distance(b.1))).filter(|pair| pair.0 > 0.0);
        let factor = median(lengths.clone().map(|(true_length, drawn)| drawn / true_length))?;
        let shifts = || pairs.iter().map(|(true_point, drawn)| drawn - true_point * factor);
        let offset =
            DVec2::new(median(shifts().map(|shift| shift.x))?, median(shifts().map(|shift| shift.y))?);
        let miss = median(shifts().map(|shift| shift.distance(offset)))?;
        let fits = miss < TOLERANCE * median(lengths.map(|(_, drawn)| drawn))?;
        fits.then_some(Self { scale: plain.scale * factor, offset, ..plain })
    }

    /// Where a vertex's longitude and latitude are drawn.
    pub fn point(&self, place: DVec2) -> DVec2 {
        self.point_of_unwrapped(self.unwrapped(place))
    }

    /// The place, with a longitude that grows across the whole drawing, and so may pass 180.
    pub fn unwrapped(&self, place: DVec2) -> DVec2 {
        if place.x < self.west { place.with_x(place.x + 360.0) } else { place }
    }

    pub fn point_of_unwrapped(&self, place: DVec2) -> DVec2 {
        place * self.scale + self.offset
    }

    /// The unwrapped place that is drawn at a point.
    pub fn place(&self, point: Vec2) -> DVec2 {
        (point.as_dvec2() - self.offset) / self.scale
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The longitude at which to cut the globe: the usual one, unless a far wider ocean lies elsewhere.
fn western_edge(longitudes: &[f64]) -> f64 {
    let usual = longitudes[0] + 360.0 - longitudes[longitudes.len() - 1];
    let gaps = longitudes.array_windows().map(|&[west, east]| (east - west, east));
    let widest = gaps.max_by(|a, b| a.0.total_cmp(&b.0));
    widest.filter(|&(gap, _)| usual >= 0.0 && gap > usual + 45.0).map_or(longitudes[0], |(_, east)| east)
}
