//! Sums the edges over each pixel, as `shaders/spans.wgsl` does, and tones them as `tone.wgsl` does.

use glam::{UVec2, UVec3, Vec2, Vec2Swizzles};

use super::{blend, overlap, premultiplied, visible};
use crate::render::Image;
use crate::scene::{Curve, Item, Look, Snapshot};

#[derive(Debug)]
pub(crate) struct Density {
    size: UVec2,
    /// In units of [`Look::density_unit`].
    pub sums: Vec<u32>,
    /// Red, green and blue, weighted like `sums`; empty when the spans have no tints.
    tints: Vec<UVec3>,
}

impl Density {
    pub fn new(snapshot: &Snapshot) -> Self {
        let (size, spans) = (snapshot.view.size, &snapshot.draw_list.spans);
        let count = size.x as usize * size.y as usize;
        let tints = vec![UVec3::ZERO; if spans.is_tinted() { count } else { 0 }];
        let mut density = Self { size, sums: vec![0; count], tints };
        visible(snapshot, Item::Span).for_each(|index| density.add_span(snapshot, index));
        density
    }

    fn add_span(&mut self, snapshot: &Snapshot, index: usize) {
        let (spans, look) = (&snapshot.draw_list.spans, &snapshot.look);
        let mut curve = snapshot.spine_in_pixels(Item::Span, index);
        let [before, at, after] = spans.spans[index].vertices;
        if before == at || at == after {
            curve.0[1] = curve.0[0].midpoint(curve.0[2]);
        }
        let amount = spans.spans[index].weight as f32 * look.density_unit;
        let tints = spans.tints.get(index).map(|tint| (tint.start.to_rgb(), tint.end.to_rgb()));
        for (is_steep, forward) in [(false, 1.0), (true, 1.0), (false, -1.0), (true, -1.0)] {
            walk(curve, is_steep, forward, look.edge_width, self.size, |pixel, cover, t| {
                self.sums[pixel] += (amount * cover + 0.5) as u32;
                if let Some((start, end)) = tints {
                    self.tints[pixel] += (start.lerp(end, t) * (amount * cover) + 0.5).as_uvec3();
                }
            });
        }
    }

    pub(super) fn paint(&self, look: &Look, image: &mut Image) {
        for (index, &sum) in self.sums.iter().enumerate().filter(|&(_, &sum)| sum > 0) {
            let tint = self.tints.get(index).map(|tint| tint.as_vec3() / sum as f32);
            blend(&mut image.pixels[index], premultiplied(look.tone(sum as f32 / look.density_unit, tint)));
        }
    }
}

/// Visits the pixels under the part of a curve that heads one way along one axis, with how much each
/// is covered and how far along the curve it is. The shader explains the steps.
fn walk(
    curve: Curve,
    is_steep: bool,
    forward: f32,
    width: f32,
    size: UVec2,
    mut visit: impl FnMut(usize, f32, f32),
) {
    let turned = |point: Vec2| if is_steep { point.yx() } else { point };
    let (limit, [start, control, end]) = (turned(size.as_vec2()), curve.0.map(turned));
    let strides = if is_steep { [size.x as usize, 1] } else { [1, size.x as usize] };
    let (velocity, bend) = (2.0 * (control - start), start - 2.0 * control + end);

    let fade = if width > 1.0 { 0.08 } else { 0.01 };
    let steepest = (1.0 + fade) / (1.0 - fade);
    let [above, below] = [-1.0, 1.0].map(|side| {
        let normal = Vec2::new(steepest * forward, side);
        where_positive(normal.dot(velocity), 2.0 * normal.dot(bend))
    });
    let first = above.0.max(below.0);
    let duration = (above.1.min(below.1) - first).max(0.0);
    let (start, velocity) = (start + first * (velocity + first * bend), velocity + 2.0 * first * bend);
    let end_x = start.x + duration * (velocity.x + duration * bend.x);
    let (low, high) = (start.x.min(end_x).max(0.0), start.x.max(end_x).min(limit.x));
    if low >= high {
        return;
    }
    for column in low as usize..high.ceil() as usize {
        let (left, right) = (low.max(column as f32), high.min(column as f32 + 1.0));
        let x = left.midpoint(right) - start.x;
        let speed = (velocity.x * velocity.x + 4.0 * bend.x * x).max(1e-12).sqrt();
        let t = (2.0 * x.abs() / (velocity.x.abs() + speed)).min(duration);
        let slope = ((velocity.y + 2.0 * t * bend.y).abs() / speed).min(steepest);
        let secant = (1.0 + slope * slope).sqrt();
        let thickness = 1.0 + (width - 1.0).max(0.0) * secant;
        let share = (0.5 + (1.0 - slope) / ((1.0 + slope) * 2.0 * fade)).clamp(0.0, 1.0);
        let brightness = (right - left) * share * width * secant / thickness;
        let top = start.y + t * (velocity.y + t * bend.y) - 0.5 * thickness;
        // Casts saturate, which clips the rows to the picture.
        for row in top as u32..(top + thickness + 1.0).min(limit.y) as u32 {
            let cover = brightness * overlap(row as f32 + 0.5 - top, thickness);
            visit(column * strides[0] + row as usize * strides[1], cover, first + t);
        }
    }
}

/// The part of 0..1 where `value + rate * t` is positive.
fn where_positive(value: f32, rate: f32) -> (f32, f32) {
    if rate.abs() < 1e-9 {
        return (0.0, if value > 0.0 { 1.0 } else { 0.0 });
    }
    let zero = (-value / rate).clamp(0.0, 1.0);
    if rate > 0.0 { (zero, 1.0) } else { (0.0, zero) }
}
