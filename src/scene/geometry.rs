//! Rectangles and quadratic curves.

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub min: Vec2,
    pub max: Vec2,
}

impl Rect {
    pub const EMPTY: Self = Self { min: Vec2::INFINITY, max: Vec2::NEG_INFINITY };

    pub fn new(min: Vec2, size: Vec2) -> Self {
        Self { min, max: min + size }
    }

    pub fn around(points: impl IntoIterator<Item = Vec2>) -> Self {
        points.into_iter().fold(Self::EMPTY, |rect, point| rect.union(Self { min: point, max: point }))
    }

    pub fn is_empty(self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    pub fn size(self) -> Vec2 {
        (self.max - self.min).max(Vec2::ZERO)
    }

    pub fn middle(self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    pub fn overlaps(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn contains(self, point: Vec2) -> bool {
        (self.min.cmple(point) & point.cmple(self.max)).all()
    }

    pub fn covers(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub fn grown(self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The smallest rectangle of whole pixels that holds this one.
    pub fn snapped(self) -> Self {
        Self { min: self.min.floor(), max: self.max.ceil() }
    }
}

/// A quadratic Bézier curve: start, control point, end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Curve(pub [Vec2; 3]);

impl Curve {
    /// The span of a uniform B-spline that three consecutive control points give.
    pub fn from_spline([before, at, after]: [Vec2; 3]) -> Self {
        Self([before.midpoint(at), at, at.midpoint(after)])
    }

    pub fn point(self, t: f32) -> Vec2 {
        let [start, control, end] = self.0;
        start + t * (2.0 * (control - start) + t * (start - 2.0 * control + end))
    }

    pub fn bounds(self) -> Rect {
        Rect::around(self.0)
    }

    /// At least the curve's length, and at most twice it.
    pub fn reach(self) -> f32 {
        self.0[0].distance(self.0[1]) + self.0[1].distance(self.0[2])
    }

    pub fn halves(self) -> [Self; 2] {
        let [start, control, end] = self.0;
        let (left, right) = (start.midpoint(control), control.midpoint(end));
        [Self([start, left, left.midpoint(right)]), Self([left.midpoint(right), right, end])]
    }

    /// Whether the curve enters the rectangle, to within a fraction of the rectangle's size.
    pub fn touches(self, rect: Rect) -> bool {
        self.touches_within(rect, 24)
    }

    fn touches_within(self, rect: Rect, halvings: u32) -> bool {
        let bounds = self.bounds();
        bounds.overlaps(rect)
            && (halvings == 0
                || rect.contains(self.0[0])
                || bounds.size().max_element() * 4.0 <= rect.size().min_element()
                || self.halves().iter().any(|half| half.touches_within(rect, halvings - 1)))
    }
}

pub(super) fn polygon(corners: impl IntoIterator<Item = Vec2>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for Vec2 { x, y } in corners {
        if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    path.close();
    path.finish()
}
