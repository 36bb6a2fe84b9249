//! Paints bands and discs, as `shaders/marks.wgsl` does.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdInto, f32x8, i32x8};
use glam::{Vec2, Vec2Swizzles};

use super::bins::Items;
use super::tile::{LANE_NUMBERS, LANES, SIDE, STRIDE, Tile, overlap, premultiplied};
use crate::scene::{Item, Look, Mark, Snapshot};

#[inline(always)]
pub(super) fn paint<S: Simd>(simd: S, snapshot: &Snapshot, item: Item, items: Items, tile: &mut Tile) {
    let (marks, projection) = (snapshot.draw_list.marks(item), tile.projection);
    let pixel = |vertex: u32| projection.pixel(snapshot.points[vertex as usize]);
    for index in items {
        let mark = marks[index];
        match item {
            Item::Disc => disc(&snapshot.look, mark, pixel(mark.vertex), tile),
            _ => band(simd, &snapshot.look, mark, [pixel(mark.vertex), pixel(mark.other)], tile),
        }
    }
}

/// Walks along whichever axis the band is nearer to, which is called x here.
#[inline(always)]
fn band<S: Simd>(simd: S, look: &Look, mark: Mark, [start, end]: [Vec2; 2], tile: &mut Tile) {
    let is_steep = (end.y - start.y).abs() > (end.x - start.x).abs();
    let (start, end) = if is_steep { (start.yx(), end.yx()) } else { (start, end) };
    let [column_stride, row_stride] = if is_steep { [STRIDE as f32, 1.0] } else { [1.0, STRIDE as f32] };
    let (length, (width, opacity)) = (start.distance(end), look.band(mark.size));
    if !length.is_normal() {
        return;
    }
    let (along, colour) = ((end - start) / length, premultiplied(mark.colour.to_vec()) * opacity);
    let (reach, taper) = (0.5 * width + 0.5, Look::taper(width, length).recip());
    // Swapping the axes mirrors the band.
    let [left, right] = mark.part();
    let (left, right) = if is_steep { (1.0 - right, 1.0 - left) } else { (left, right) };
    let (slope, rise) = (along.y / along.x, reach / along.x.abs());
    let overhang = 0.5 * along.x.abs() + reach * along.y.abs();
    let (mut low, mut high) = (start.x.min(end.x) - overhang, start.x.max(end.x) + overhang);
    if length > 2.0 * LANES as f32 && slope.abs() > 1e-3 {
        let (enters, leaves) = ((-rise - start.y) / slope, (SIDE as f32 + rise - start.y) / slope);
        (low, high) = (low.max(start.x + enters.min(leaves)), high.min(start.x + enters.max(leaves)));
    }
    let rows = ((2.0 * rise).ceil() as usize).min(SIDE);
    let lanes: f32x8<S> = LANE_NUMBERS.simd_into(simd);
    let (mut column, end) = ((low + 0.5).floor().max(0.0), (high + 0.5).floor().min(SIDE as f32));
    while column < end {
        let columns = lanes + column;
        let x = columns + (0.5 - start.x);
        let mut row = (x * slope + (start.y - rise + 0.5)).floor().max(0.0);
        for _ in 0..rows {
            let y = row + (0.5 - start.y);
            let (forward, across) = (x * along.x + y * along.y, y * along.x - x * along.y);
            let mut here = f32x8::splat(simd, width);
            if width > look.hairline {
                let to_go = 1.0 - (forward.min(length - forward) * taper).max(0.0).min(1.0);
                here -= to_go * to_go * (width - look.hairline);
            }
            let covers: [f32; LANES] = (overlap(forward - 0.5, f32x8::splat(simd, length))
                * overlap(across + here * (0.5 - left) - 0.5, here * (right - left)))
            .into();
            let cells = columns * column_stride + row.min(SIDE as f32) * row_stride;
            let cells: [i32; LANES] = cells.to_int::<i32x8<S>>().into();
            // Lanes are cheaper to read from memory than to take out of a register.
            let (cells, covers) = std::hint::black_box((&cells, &covers));
            for (&cell, &cover) in cells.iter().zip(covers) {
                let cell = &mut tile.cells[cell as u32 as usize];
                *cell += (colour - *cell * colour.w) * cover;
            }
            row += 1.0;
        }
        column += LANES as f32;
    }
}

#[inline(always)]
fn disc(look: &Look, mark: Mark, centre: Vec2, tile: &mut Tile) {
    let ((radius, rim), colour) = (look.disc(mark.size), premultiplied(mark.colour.to_vec()));
    // Casts saturate, so these are the pixels whose centres lie within reach and in the tile.
    let pixels = |at: f32| (at - radius - rim) as usize..(at + radius + rim + 1.0).min(SIDE as f32) as usize;
    for y in pixels(centre.y) {
        for x in pixels(centre.x) {
            let distance = centre.distance(Vec2::new(x as f32, y as f32) + 0.5);
            let cover = |radius: f32| (radius + 0.5 - distance).clamp(0.0, 1.0) * (2.0 * radius).min(1.0);
            tile.blend(x, y, colour * cover(radius) + look.rim * (cover(radius + rim) - cover(radius)));
        }
    }
}
