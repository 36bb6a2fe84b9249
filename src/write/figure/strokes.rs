//! Edges as translucent strokes that add up to the tones of the screen.
//!
//! The screen sums the edges over a pixel and tones the sum by its logarithm. SVG and PDF can only
//! lay one stroke over another, and strokes of one opacity saturate after a few. But what adds up
//! when strokes are laid over each other is *depth*, `-ln(1 - opacity)`. So the real density is
//! measured, and the depth of each pixel's tone is shared among the spans that cross it by their
//! weights: an edge is strong where it runs alone and faint within a trunk. A span is cut into
//! pieces where its share or its colour changes.
//!
//! Opaque strokes in the final tone would be simpler, but would hide the layer behind.

use std::ops::Range;

use glam::{UVec2, Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::shapes::{Paint, Primitive, Stroke, part, ranges_within};
use crate::render::cpu::Density;
use crate::scene::{Colour, Curve, Item, Look, Snapshot};

/// The distance between samples of the density, in points.
const SAMPLE_SPACING: f32 = 1.5;
/// A cut must remove this much squared error, summed over points of length. An error of 1 is a
/// factor of e in depth.
const WORTH_A_CUT: f32 = 1.5;
/// What an error of the whole range of a colour channel counts as.
const COLOUR_ERROR: f32 = 4.0;
/// Full opacity would be infinitely deep.
const MOST_OPACITY: f32 = 0.99;
/// Paints are rounded, so that many strokes share each: colours to this many steps,
const COLOUR_STEPS: f32 = 51.0;
/// depths to this many steps in each doubling,
const DEPTHS_PER_OCTAVE: f32 = 5.0;
/// and widths to this share of a pixel.
const WIDTH_STEP: f32 = 0.125;

/// The strokes of these spans, faintest first. `measured` is `snapshot` at the resolution of the density.
pub(super) fn of(snapshot: &Snapshot, measured: &Snapshot, spans: &[usize]) -> Vec<(Paint, Primitive)> {
    let field = InkField {
        sums: Density::new(measured).sums,
        size: measured.view.size,
        look: &measured.look,
        resolution: measured.view.scale / snapshot.view.scale,
    };
    let mut strokes: Vec<_> =
        spans.par_iter().flat_map_iter(|&index| pieces(snapshot, &field, index)).collect();
    strokes.sort_by_key(|(Stroke { colour, width }, _)| (colour.0[3], colour.0, width.to_bits()));
    strokes.into_iter().map(|(stroke, shape)| (Paint::stroke(stroke), shape)).collect()
}

fn pieces(snapshot: &Snapshot, field: &InkField, index: usize) -> Vec<(Stroke, Primitive)> {
    let (spans, curve) = (&snapshot.draw_list.spans, snapshot.spine_in_pixels(Item::Span, index));
    let weight = spans.spans[index].weight as f32;
    let tint = |t| spans.tints.get(index).map(|tint| tint.start.to_rgb().lerp(tint.end.to_rgb(), t));
    let width = field.apparent_width(weight) / field.resolution;
    let share = weight * snapshot.look.edge_width / width;
    let dither = (index as f64 * std::f64::consts::GOLDEN_RATIO).fract() as f32;

    let mut pieces = Vec::new();
    for range in ranges_within(curve, snapshot.view.rect().grown(snapshot.look.margin(Item::Span))) {
        let samples = sample(curve, range, snapshot.view.scale, |t| field.paint(curve.point(t), tint(t)));
        let mut pending = vec![&samples[..]];
        while let Some(run) = pending.pop() {
            if let Some(cut) = best_cut(run) {
                pending.extend([&run[cut..], &run[..cut]]);
            } else if let [first, .., last] | [first @ last] = run {
                let shape = Primitive::curve(part(curve, first.range.start..last.range.end));
                pieces.extend(
                    shape.map(|shape| (Stroke { colour: mean_colour(run, share, dither), width }, shape)),
                );
            }
        }
    }
    pieces
}

/// The edges summed over each pixel.
struct InkField<'a> {
    sums: Vec<u32>,
    size: UVec2,
    look: &'a Look,
    /// Its pixels to each of the page's.
    resolution: f32,
}

impl InkField<'_> {
    /// The colour of the tone at a place on the page, and the depth that falls to each edge there.
    fn paint(&self, place: Vec2, tint: Option<Vec3>) -> (Vec3, f32) {
        let at = place * self.resolution - 0.5;
        let (mut colour, mut depth, mut total) = (Vec3::ZERO, 0.0, 0.0);
        for corner in [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|step| at.floor() + step) {
            let pixel = corner.as_uvec2().min(self.size - 1);
            let sum = self.sums[pixel.y as usize * self.size.x as usize + pixel.x as usize];
            let edges = sum.max(1) as f32 / self.look.density_unit;
            // A pixel that no edge covers counts only where all four are so.
            let nearness = (1.0 - (at - corner).abs()).element_product() * f32::from(sum > 0) + 1e-6;
            let tone = self.look.tone(edges, tint);
            colour += nearness * tone.truncate();
            depth += nearness * depth_of(tone.w) / edges;
            total += nearness;
        }
        (colour / total, depth / total)
    }

    /// How wide a span looks, in the field's pixels. A heavy one lights even the pixels it grazes.
    fn apparent_width(&self, weight: f32) -> f32 {
        const STEPS: u8 = 8;
        let (width, covered) = (self.look.edge_width, self.look.edge_width.min(1.0));
        let opacity = |cover: f32| self.look.tone(weight * covered * cover, None).w.max(f32::MIN_POSITIVE);
        let steps = (0..STEPS).map(|step| opacity((f32::from(step) + 0.5) / f32::from(STEPS)));
        let fringe = steps.sum::<f32>() / f32::from(STEPS) / opacity(1.0);
        width + ((2.0 * fringe - 1.0).max(0.0) * covered / WIDTH_STEP).floor() * WIDTH_STEP
    }
}

/// A short stretch of a span.
struct SpanPiece {
    /// Of the curve's parameter.
    range: Range<f32>,
    /// In points.
    length: f32,
    colour: Vec3,
    depth: f32,
}

impl SpanPiece {
    /// Its paint, in a space where distance is about what the eye sees, times its length.
    fn moment(&self) -> Vec4 {
        (COLOUR_ERROR * self.colour).extend(self.depth.max(1e-9).ln()) * self.length
    }
}

fn sample(curve: Curve, range: Range<f32>, scale: f32, paint: impl Fn(f32) -> (Vec3, f32)) -> Vec<SpanPiece> {
    let count = (part(curve, range.clone()).reach() / (SAMPLE_SPACING * scale.max(1.0))).ceil() as usize;
    let t = |step: usize| range.start + (range.end - range.start) * step as f32 / count as f32;
    let sample = |step| {
        let (from, to) = (t(step), t(step + 1));
        let (colour, depth) = paint(from.midpoint(to));
        let length = (curve.point(from).distance(curve.point(to)) / scale).max(1e-3);
        SpanPiece { range: from..to, length, colour, depth }
    };
    (0..count).map(sample).collect()
}

/// Where two paints would serve the run best, if they would serve it much better than one.
fn best_cut(run: &[SpanPiece]) -> Option<usize> {
    let (moment, length) = (run.iter().map(SpanPiece::moment).sum::<Vec4>(), length_of(run));
    let (mut moment_before, mut before) = (Vec4::ZERO, 0.0);
    let (mut best, mut most_gain) = (None, WORTH_A_CUT);
    for cut in 1..run.len() {
        moment_before += run[cut - 1].moment();
        before += run[cut - 1].length;
        let after = (length - before).max(1e-3);
        let contrast = (moment_before / before).distance_squared((moment - moment_before) / after);
        let gain = contrast * before * after / length;
        if gain > most_gain {
            (best, most_gain) = (Some(cut), gain);
        }
    }
    best
}

/// The rounded paint of a run that stands for `share` edges. `dither` is from 0 to 1.
fn mean_colour(run: &[SpanPiece], share: f32, dither: f32) -> Colour {
    let sum: Vec4 = run.iter().map(|sample| sample.colour.extend(sample.depth) * sample.length).sum();
    let mean = sum / length_of(run);
    let depth = (((mean.w * share).log2() * DEPTHS_PER_OCTAVE).round() / DEPTHS_PER_OCTAVE).exp2();
    // No edge that the screen shows may round to nothing.
    let opacity = if depth > 0.0 { (255.0 * (1.0 - (-depth).exp())).round().max(1.0) } else { 0.0 };
    // Viewers keep colour times opacity in a byte. Were a hundred faint strokes all to lose the same
    // fraction there, their sum would change hue, so each takes a colour that the byte holds exactly.
    let steps = opacity.clamp(1.0, COLOUR_STEPS);
    let offset = if opacity < COLOUR_STEPS { dither } else { 0.5 };
    let colour = ((mean.truncate() * steps + offset).floor() * 255.0 / steps).ceil();
    Colour(colour.extend(opacity).to_array().map(|channel| channel as u8))
}

fn length_of(run: &[SpanPiece]) -> f32 {
    run.iter().map(|sample| sample.length).sum()
}

fn depth_of(opacity: f32) -> f32 {
    -(-opacity.min(MOST_OPACITY)).ln_1p()
}
