//! Paints bands and discs, as `shaders/marks.wgsl` does.

use glam::Vec2;

use super::{blend, overlap, premultiplied, walk_line};
use crate::render::Image;
use crate::scene::{Item, Rect, Shot};

pub(super) fn band(shot: &Shot, index: usize, image: &mut Image) {
    let (mark, [start, _, end]) = (shot.sheet.bands[index], shot.spine_in_pixels(Item::Band, index).0);
    let ((width, opacity), length) = (shot.look.band(mark.size), start.distance(end));
    let colour = premultiplied(mark.colour.to_vec()) * opacity;
    walk_line([start, end], width, image.size, |pixel, along, across| {
        let half = shot.look.half_width(width, length, along.min(length - along));
        blend(&mut image.pixels[pixel], colour * overlap(along, length) * overlap(across + half, 2.0 * half));
    });
}

pub(super) fn disc(shot: &Shot, index: usize, image: &mut Image) {
    let (mark, centre) = (shot.sheet.discs[index], shot.spine_in_pixels(Item::Disc, index).0[0]);
    let ((radius, rim), colour) = (shot.look.disc(mark.size), premultiplied(mark.colour.to_vec()));
    let area = Rect::around([centre]).grown(radius + rim + 0.5).snapped().intersection(shot.view.rect());
    for y in area.min.y as usize..area.max.y as usize {
        for x in area.min.x as usize..area.max.x as usize {
            let distance = centre.distance(Vec2::new(x as f32, y as f32) + 0.5);
            let cover = |radius: f32| (radius + 0.5 - distance).clamp(0.0, 1.0) * (2.0 * radius).min(1.0);
            let over = colour * cover(radius) + shot.look.rim * (cover(radius + rim) - cover(radius));
            blend(&mut image.pixels[y * image.size.x as usize + x], over);
        }
    }
}
