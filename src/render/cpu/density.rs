//! Sums the edges over each pixel, as `shaders/spans.wgsl` does, and tones them as `tone.wgsl` does.

use glam::{UVec2, UVec3, Vec2, Vec3};

use super::{blend, overlap, premultiplied, visible, walk_line};
use crate::render::Image;
use crate::scene::{Item, Look, Shot};

/// How far, in pixels, a flattened curve may stray from the true one.
const FLATNESS: f32 = 0.2;

#[derive(Debug)]
pub(crate) struct Density {
    size: UVec2,
    /// In units of [`Look::density_unit`].
    pub sums: Vec<u32>,
    /// Red, green and blue, weighted like `sums`; empty when the spans have no tints.
    tints: Vec<UVec3>,
}

impl Density {
    pub fn new(shot: &Shot) -> Self {
        let (size, spans) = (shot.view.size, &shot.sheet.spans);
        let count = size.x as usize * size.y as usize;
        let tints = vec![UVec3::ZERO; if spans.is_tinted() { count } else { 0 }];
        let mut density = Self { size, sums: vec![0; count], tints };
        visible(shot, Item::Span).for_each(|index| density.add_span(shot, index));
        density
    }

    fn add_span(&mut self, shot: &Shot, index: usize) {
        let (spans, look) = (&shot.sheet.spans, &shot.look);
        let curve = shot.spine_in_pixels(Item::Span, index);
        let [start, control, end] = curve.0;
        let [before, at, after] = spans.spans[index].vertices;
        let bend = if before == at || at == after { 0.0 } else { (start - 2.0 * control + end).length() };
        let pieces = (bend / (4.0 * FLATNESS)).sqrt().ceil().max(1.0);
        let longest_piece = 2.0 * start.distance(control).max(end.distance(control)) / pieces;
        let page = shot.view.rect().grown(look.edge_width + 1.0);
        let amount = spans.spans[index].weight as f32 * look.density_unit;

        let mut piece = 0.0;
        while piece < pieces {
            let from = curve.point(piece / pieces);
            // Pieces that cannot reach the picture are skipped, or deep zoom would stall.
            let out_of_reach = ((page.min - from).max(from - page.max).max_element() / longest_piece).floor();
            if out_of_reach >= 1.0 {
                piece += out_of_reach;
                continue;
            }
            let tint = spans
                .tints
                .get(index)
                .map(|tint| tint.start.to_rgb().lerp(tint.end.to_rgb(), (piece + 0.5) / pieces));
            piece += 1.0;
            self.add_piece([from, curve.point(piece / pieces)], look.edge_width, amount, tint);
        }
    }

    fn add_piece(&mut self, ends: [Vec2; 2], width: f32, amount: f32, tint: Option<Vec3>) {
        let length = ends[0].distance(ends[1]);
        walk_line(ends, width, self.size, |pixel, along, across| {
            let share = amount * overlap(along, length) * overlap(across + 0.5 * width, width);
            self.sums[pixel] += (share + 0.5) as u32;
            if let Some(tint) = tint {
                self.tints[pixel] += (tint * share + 0.5).as_uvec3();
            }
        });
    }

    pub(super) fn paint(&self, look: &Look, image: &mut Image) {
        for (index, &sum) in self.sums.iter().enumerate().filter(|&(_, &sum)| sum > 0) {
            let tint = self.tints.get(index).map(|tint| tint.as_vec3() / sum as f32);
            blend(&mut image.pixels[index], premultiplied(look.tone(sum as f32 / look.density_unit, tint)));
        }
    }
}
