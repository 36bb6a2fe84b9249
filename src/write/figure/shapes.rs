//! Shapes, their paint, and the trimming of curves to a page.

use std::ops::Range;

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use crate::scene::{Colour, Curve, Rect};

/// How far, in pixels, a curve may bend and still be written as a line.
const STRAIGHT: f32 = 0.02;
/// Enough to bring the longest curve that `f32` places to a pixel down to the size of a page.
const MOST_HALVINGS: u32 = 16;

pub(super) enum Primitive {
    Path(Path),
    Circle { centre: Vec2, radius: f32 },
}

/// The stroke is painted over the fill.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Paint {
    pub fill: Option<Colour>,
    pub stroke: Option<Stroke>,
}

/// Its ends are cut square, so that pieces of a curve meet without overlap, and its corners are round.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stroke {
    pub colour: Colour,
    pub width: f32,
}

impl Paint {
    pub fn fill(colour: Colour) -> Self {
        Self { fill: Some(colour), stroke: None }
    }

    pub fn stroke(stroke: Stroke) -> Self {
        Self { fill: None, stroke: Some(stroke) }
    }
}

impl Primitive {
    pub fn curve(Curve([start, control, end]): Curve) -> Option<Self> {
        let (chord, lead) = (end - start, control - start);
        let is_straight =
            chord.perp_dot(lead).abs() <= STRAIGHT * chord.length() && lead.dot(end - control) >= -STRAIGHT;
        let mut path = PathBuilder::new();
        path.move_to(start.x, start.y);
        if is_straight {
            path.line_to(end.x, end.y);
        } else {
            path.quad_to(control.x, control.y, end.x, end.y);
        }
        path.finish().map(Self::Path)
    }
}

/// The stretch of a curve between two values of its parameter.
pub(super) fn part(curve: Curve, Range { start: from, end: to }: Range<f32>) -> Curve {
    let [start, control, end] = curve.0;
    Curve([curve.point(from), start.lerp(control, from).lerp(control.lerp(end, from), to), curve.point(to)])
}

/// The ranges of a curve's parameter, in order, that hold all of it that is on the page and little else.
pub(super) fn ranges_within(curve: Curve, page: Rect) -> Vec<Range<f32>> {
    let surround = page.grown(page.size().max_element() / 8.0);
    let (mut ranges, mut pending) = (Vec::<Range<f32>>::new(), vec![(0.0..1.0, 0)]);
    while let Some((range, halvings)) = pending.pop() {
        let bounds = part(curve, range.clone()).bounds();
        if !bounds.overlaps(page) {
            continue;
        }
        if surround.covers(bounds) {
            match ranges.last_mut() {
                Some(last) if last.end == range.start => last.end = range.end,
                _ => ranges.push(range),
            }
        } else if halvings < MOST_HALVINGS {
            let middle = range.start.midpoint(range.end);
            pending.extend([(middle..range.end, halvings + 1), (range.start..middle, halvings + 1)]);
        }
    }
    ranges
}
