//! Lays kept sums over a tile, as `shaders/stretch.wgsl` does.

use crate::render::stretch::Stretch;

/// Overwrites cells, which are in rows of `stride`.
pub(super) fn copy<const CHANNELS: usize>(stretch: &Stretch, kept: &[u32], cells: &mut [u32], stride: usize) {
    let (kept, cells) = (kept.as_chunks::<CHANNELS>().0, cells.as_chunks_mut::<CHANNELS>().0);
    let Stretch { first, count, start, step, side, .. } = *stretch;
    // The kept pixel before a place, and how far the place is towards the next.
    let between = |start: f32, nth: u32| {
        let place = (start + nth as f32 * step).max(0.0);
        let before = (place as u32).min(side - 2);
        (before as usize, (place - before as f32).min(1.0))
    };
    let columns = Vec::from_iter((0..count.x).map(|x| between(start.x, x)));
    for y in 0..count.y {
        let (row, down) = between(start.y, y);
        let (upper, lower) = kept[row * side as usize..].split_at(side as usize);
        let cells = &mut cells[(first.y + y) as usize * stride + first.x as usize..];
        for (cell, &(column, across)) in cells.iter_mut().zip(&columns) {
            *cell = std::array::from_fn(|channel| {
                let [upper, lower] = [upper, lower].map(|row| {
                    row[column][channel] as f32 * (1.0 - across) + row[column + 1][channel] as f32 * across
                });
                ((upper + (lower - upper) * down) * step + 0.5) as u32
            });
        }
    }
}
