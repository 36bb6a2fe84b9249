//! Boxes, segments and the golden angle.

use std::sync::OnceLock;

use glam::Vec2;

/// An upright box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub min: Vec2,
    pub max: Vec2,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: Vec2::INFINITY, max: Vec2::NEG_INFINITY };

    pub fn of(points: impl IntoIterator<Item = Vec2>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self::around(point, 0.0)))
    }

    pub fn around(centre: Vec2, radius: f32) -> Self {
        Self { min: centre - radius, max: centre + radius }
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn centre(self) -> Vec2 {
        (self.min + self.max) * 0.5
    }

    pub fn overlaps(self, other: Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }
}

/// How far along the segment from `start` to `end`, from 0 to 1, it comes nearest to `point`.
pub(super) fn nearest_along(start: Vec2, end: Vec2, point: Vec2) -> f32 {
    let along = end - start;
    ((point - start).dot(along) / along.length_squared().max(f32::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// The `index`th of a sequence of numbers from 0 to 1, no run of which bunches up.
pub(super) fn golden_fraction(index: usize) -> f64 {
    (index as f64 * (2.0 - std::f64::consts::GOLDEN_RATIO)).fract()
}

/// Where the `index`th point of a sunflower lies, as a unit vector from its centre.
pub(super) fn golden_direction(index: usize) -> Vec2 {
    let exact = |index| Vec2::from_angle(std::f32::consts::TAU * golden_fraction(index) as f32);
    // Every flower asks for the first of these, many times over.
    static FIRST: OnceLock<Vec<Vec2>> = OnceLock::new();
    FIRST
        .get_or_init(|| (0..1 << 12).map(exact).collect())
        .get(index)
        .copied()
        .unwrap_or_else(|| exact(index))
}

/// Whether two segments cross at a point that is an end of neither.
pub(super) fn cross(first: [Vec2; 2], second: [Vec2; 2]) -> bool {
    let straddles = |line: [Vec2; 2], ends: [Vec2; 2]| {
        let [start, end] = line.map(|point| point.as_dvec2());
        let [a, b] = ends.map(|point| (end - start).perp_dot(point.as_dvec2() - start));
        a * b < 0.0
    };
    straddles(first, second) && straddles(second, first)
}

/// The rotation that fits the points in the smallest upright box, wider than it is tall.
pub(super) fn squaring_turn(points: &[Vec2]) -> Vec2 {
    let size = |turn: Vec2| {
        Bounds::of(points.iter().step_by(points.len().div_ceil(5000)).map(|&point| turn.rotate(point))).size()
    };
    let turns = (0..180u8).map(|degrees| Vec2::from_angle(f32::from(degrees).to_radians()));
    let wide = turns.map(|turn| (size(turn), turn)).filter(|(size, _)| size.x >= size.y);
    wide.min_by(|a, b| a.0.element_product().total_cmp(&b.0.element_product())).map_or(Vec2::X, |best| best.1)
}
