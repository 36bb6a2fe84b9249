//! The renderer for machines with no graphics driver, and the reference for the shaders.

mod density;
mod marks;
#[cfg(test)]
mod tests;

pub(crate) use density::Density;

use glam::{UVec2, Vec2, Vec4};
use rayon::prelude::*;

use super::Image;
use crate::scene::{Colour, Item, Snapshot};

/// Rows per parallel task. Fixed, so that the picture does not depend on the number of threads.
const STRIP_HEIGHT: u32 = 128;

pub(crate) fn draw(snapshot: &Snapshot) -> Image {
    let size = snapshot.view.size;
    let strip = |index: u32| {
        let top = index * STRIP_HEIGHT;
        let view = snapshot
            .view
            .tile(Vec2::new(0.0, top as f32), UVec2::new(size.x, STRIP_HEIGHT.min(size.y - top)));
        draw_strip(&snapshot.with_view(view)).pixels
    };
    let strips: Vec<_> = (0..size.y.div_ceil(STRIP_HEIGHT)).into_par_iter().map(strip).collect();
    Image { size, pixels: strips.concat() }
}

fn draw_strip(snapshot: &Snapshot) -> Image {
    let mut image = Image::clear(snapshot.view.size);
    image.pixels.fill(Colour::from_vec(snapshot.look.background).0);
    for item in snapshot.draw_list.layers() {
        match item {
            Item::Span => Density::new(snapshot).paint(&snapshot.look, &mut image),
            Item::Line | Item::Band => {
                visible(snapshot, item).for_each(|index| marks::band(snapshot, item, index, &mut image))
            }
            Item::Disc => visible(snapshot, item).for_each(|index| marks::disc(snapshot, index, &mut image)),
        }
    }
    image
}

fn visible(snapshot: &Snapshot, item: Item) -> impl Iterator<Item = usize> {
    let reach = snapshot.reach(item, snapshot.view.rect());
    (0..snapshot.draw_list.count(item))
        .filter(move |&index| snapshot.spine(item, index).bounds().overlaps(reach))
}

fn premultiplied(colour: Vec4) -> Vec4 {
    (colour.truncate() * colour.w).extend(colour.w)
}

/// Blends a premultiplied colour over a pixel.
fn blend(pixel: &mut [u8; 4], over: Vec4) {
    *pixel = Colour::from_vec(over + Colour(*pixel).to_vec() * (1.0 - over.w)).0;
}

/// How much of the pixel centred `at` lies between 0 and `length`.
fn overlap(at: f32, length: f32) -> f32 {
    ((at + 0.5).min(length) - (at - 0.5).max(0.0)).max(0.0)
}
