//! The renderer for machines with no GPU, and for pictures that it finishes before a driver could start.
//!
//! Items are sorted into tiles, and each tile is drawn by one thread in buffers that fit its cache, eight
//! columns of pixels at a time. The picture depends neither on the threads nor on the instruction set.

mod bins;
mod density;
mod legs;
mod marks;
mod stretch;
#[cfg(test)]
mod tests;
mod tile;

use std::cmp::Reverse;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fearless_simd::{Level, dispatch};
use glam::UVec2;
use rayon::prelude::*;

use super::Image;
use super::blocks::{Blocks, SpanChoice};
use crate::scene::{Item, Rect, Snapshot, View};
use crate::trace;
use bins::{Bins, Grid};
use density::{Sums, ToneTable};
use tile::{Tile, ToPixels};

/// One picture, or part of one, to draw.
#[derive(Clone, Copy)]
pub(crate) struct Commission<'a> {
    pub snapshot: &'a Snapshot,
    /// The pixels wanted. Whole tiles are drawn, so that a part is just as it is in the whole.
    pub region: Rect,
    /// Bounds kept from earlier pictures of these items, by which most of those out of sight are skipped.
    pub blocks: Option<&'a Blocks>,
    /// If there, only these spans are summed.
    pub chosen: Option<&'a SpanChoice>,
    /// The sums of the others, as [`Self::sums`] gave them for other views. Later ones take the place of earlier.
    pub kept: &'a [(View, Arc<[u32]>)],
    /// Once this is set, what is returned is rubbish, and comes soon.
    pub cancelled: &'a AtomicBool,
}

pub(crate) fn draw(snapshot: &Snapshot) -> Image {
    Commission::whole(snapshot).draw().1
}

impl<'a> Commission<'a> {
    pub fn whole(snapshot: &'a Snapshot) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Self {
            snapshot,
            region: snapshot.view.rect(),
            blocks: None,
            chosen: None,
            kept: &[],
            cancelled: &NEVER,
        }
    }

    /// The tiles that the region touches, and where their corner is in the picture.
    pub fn draw(&self) -> (UVec2, Image) {
        let (snapshot, level) = (self.snapshot, Level::new());
        let grid = Grid::over(self.region, snapshot.view.size);
        let bins = trace::timed("bin", || Item::ALL.map(|item| Bins::new(self, &grid, item)));
        let (tones, mut image) =
            (ToneTable::new(&snapshot.look, snapshot.draw_list.spans.is_tinted()), Image::clear(grid.size));
        let mut tiles = Vec::from_iter(grid.split(&mut image.pixels).into_iter().enumerate());
        // The busiest go first, so that none is left to hold up the end.
        tiles.sort_by_cached_key(|(number, _)| {
            Reverse(bins.iter().map(|bins| bins.count(*number)).sum::<u32>())
        });
        let buffers = || (Tile::new(), Sums::new(snapshot.draw_list.spans.is_tinted()));
        let draw_tile = |(tile, sums): &mut (Tile, Sums), (number, rows): (usize, Vec<&mut [[u8; 4]]>)| {
            tile.clear(ToPixels::new(&snapshot.view, grid.corner_of(number)), snapshot.look.background);
            for item in snapshot.draw_list.layers() {
                let bins = &bins[item as usize];
                let items = bins.items(number, self.cancelled);
                match item {
                    _ if bins.count(number) == 0 && (item != Item::Span || self.kept.is_empty()) => {}
                    Item::Span => {
                        sums.start_from(self.kept, &snapshot.view, grid.corner_of(number));
                        dispatch!(level, simd => sums.add(simd, snapshot, &tile.projection, items));
                        sums.paint(&tones, tile);
                    }
                    _ => dispatch!(level, simd => marks::paint(simd, snapshot, item, items, tile)),
                }
            }
            dispatch!(level, _ => tile.write(rows));
        };
        trace::timed("tiles", || tiles.into_iter().par_bridge().for_each_init(buffers, draw_tile));
        (grid.corner, image)
    }

    /// The sums in rows from the top: a word to a pixel, or four if they are tinted.
    #[cfg(feature = "gpu")]
    pub fn sums(&self) -> Arc<[u32]> {
        match self.snapshot.draw_list.spans.is_tinted() {
            true => self.sums_at::<4>(Level::new()).as_flattened().into(),
            false => self.sums_at::<1>(Level::new()).as_flattened().into(),
        }
    }

    fn sums_at<const CHANNELS: usize>(&self, level: Level) -> Vec<[u32; CHANNELS]> {
        let (snapshot, size) = (self.snapshot, self.snapshot.view.size);
        let grid = Grid::over(snapshot.view.rect(), size);
        let bins = Bins::new(self, &grid, Item::Span);
        let mut all = vec![[0; CHANNELS]; size.x as usize * size.y as usize];
        let sum_tile = |sums: &mut Sums, (number, rows): (usize, Vec<&mut [[u32; CHANNELS]]>)| {
            let projection = ToPixels::new(&snapshot.view, grid.corner_of(number));
            sums.start_from(self.kept, &snapshot.view, grid.corner_of(number));
            dispatch!(level, simd => sums.add(simd, snapshot, &projection, bins.items(number, self.cancelled)));
            sums.write(rows);
        };
        grid.split(&mut all).into_par_iter().enumerate().for_each_init(|| Sums::new(CHANNELS > 1), sum_tile);
        all
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

/// The edges over each pixel, before toning.
#[derive(Debug)]
pub(crate) struct Density {
    /// In rows from the top, and in units of [`Look::density_unit`](crate::scene::Look::density_unit).
    pub sums: Vec<u32>,
}

impl Density {
    pub fn new(snapshot: &Snapshot) -> Self {
        Self::at_level(snapshot, Level::new())
    }

    fn at_level(snapshot: &Snapshot, level: Level) -> Self {
        Self { sums: Commission::whole(snapshot).sums_at::<1>(level).into_flattened() }
    }
}
