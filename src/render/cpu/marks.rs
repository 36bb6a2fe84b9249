//! Paints bands and discs, as `shaders/marks.wgsl` does.

use glam::{UVec2, Vec2};

use super::{blend, overlap, premultiplied};
use crate::render::Image;
use crate::scene::{Item, Rect, Snapshot};

pub(super) fn band(snapshot: &Snapshot, item: Item, index: usize, image: &mut Image) {
    let (mark, [start, _, end]) =
        (snapshot.draw_list.marks(item)[index], snapshot.spine_in_pixels(item, index).0);
    let ((width, opacity), length) = (snapshot.look.band(mark.size), start.distance(end));
    let colour = premultiplied(mark.colour.to_vec()) * opacity;
    let [left, right] = mark.part().map(|share| 2.0 * share - 1.0);
    walk_line([start, end], width, image.size, |pixel, along, across| {
        let half = snapshot.look.half_width(width, length, along.min(length - along));
        blend(
            &mut image.pixels[pixel],
            colour * overlap(along, length) * overlap(across - left * half, (right - left) * half),
        );
    });
}

pub(super) fn disc(snapshot: &Snapshot, index: usize, image: &mut Image) {
    let (mark, centre) = (snapshot.draw_list.discs[index], snapshot.spine_in_pixels(Item::Disc, index).0[0]);
    let ((radius, rim), colour) = (snapshot.look.disc(mark.size), premultiplied(mark.colour.to_vec()));
    let area = Rect::around([centre]).grown(radius + rim + 0.5).snapped().intersection(snapshot.view.rect());
    for y in area.min.y as usize..area.max.y as usize {
        for x in area.min.x as usize..area.max.x as usize {
            let distance = centre.distance(Vec2::new(x as f32, y as f32) + 0.5);
            let cover = |radius: f32| (radius + 0.5 - distance).clamp(0.0, 1.0) * (2.0 * radius).min(1.0);
            let over = colour * cover(radius) + snapshot.look.rim * (cover(radius + rim) - cover(radius));
            blend(&mut image.pixels[y * image.size.x as usize + x], over);
        }
    }
}

/// Visits the pixels that a line of this width touches, with each one's distance along it and across
/// it.
fn walk_line([start, end]: [Vec2; 2], width: f32, size: UVec2, mut visit: impl FnMut(usize, f32, f32)) {
    let steep = (end.y - start.y).abs() > (end.x - start.x).abs();
    let turn = |point: Vec2| if steep { Vec2::new(point.y, point.x) } else { point };
    let strides = if steep { [size.x as usize, 1] } else { [1, size.x as usize] };
    let (start, end, limit) = (turn(start), turn(end), turn(size.as_vec2()));
    let Some(along) = (end - start).try_normalize() else { return };
    let reach = 0.5 * width + 0.5;
    let (slope, rise) = (along.y / along.x, reach / along.x.abs());
    let overhang = 0.5 * along.x.abs() + reach * along.y.abs();
    // Casts saturate, so these are the pixels whose centres lie between the bounds and in the picture.
    let between = |low: f32, high: f32, limit: f32| (low + 0.5) as u32..(high + 0.5).min(limit) as u32;
    for column in between(start.x.min(end.x) - overhang, start.x.max(end.x) + overhang, limit.x) {
        let x = column as f32 + 0.5 - start.x;
        let centre = start.y + slope * x;
        for row in between(centre - rise, centre + rise, limit.y) {
            let offset = Vec2::new(x, row as f32 + 0.5 - start.y);
            visit(
                column as usize * strides[0] + row as usize * strides[1],
                along.dot(offset),
                along.perp_dot(offset),
            );
        }
    }
}
