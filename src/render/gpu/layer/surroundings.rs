//! Tiles of finished pixels round the picture.
//!
//! A camera pans by whole pixels, and nothing in a picture depends on where it is. So a pan only moves what
//! there is, and draws the tiles that come into sight, unless they were drawn ahead.

use std::sync::Arc;

use glam::Vec2;

use super::{Picture, TILE_MEMORY, TILE_SIDE, tiles_over};
use crate::scene::{Rect, Snapshot, View};

const MOST_TILES: usize = (TILE_MEMORY / (4 * TILE_SIDE * TILE_SIDE) as u64) as usize;

pub(super) struct Surroundings {
    /// The first picture at this zoom, from whose corner the tiles start.
    anchor: Snapshot,
    tiles: Vec<(View, wgpu::Texture)>,
}

impl Surroundings {
    pub fn new(anchor: Snapshot) -> Self {
        Self { anchor, tiles: Vec::new() }
    }

    pub fn tiles(&self) -> &[(View, wgpu::Texture)] {
        &self.tiles
    }

    pub fn has_items_of(&self, snapshot: &Snapshot) -> bool {
        Arc::ptr_eq(&self.anchor.draw_list, &snapshot.draw_list)
            && Arc::ptr_eq(&self.anchor.points, &snapshot.points)
    }

    /// Whether tiles can make up the snapshot: it is the anchor's, panned by whole pixels.
    pub fn holds(&self, snapshot: &Snapshot) -> bool {
        let (own, view) = (&self.anchor.view, &snapshot.view);
        let shift = (view.camera.centre - own.camera.centre) * own.pixels_per_unit();
        let most_in_sight = (view.size / TILE_SIDE + 2).element_product() as usize;
        self.has_items_of(snapshot)
            && (self.anchor.look, own.camera.zoom, own.scale, own.size) == (snapshot.look, view.camera.zoom, view.scale, view.size)
            && shift.abs_diff_eq(shift.round(), 1e-3)
            // Further off, a tile's corner would not be exact.
            && shift.abs().max_element() < f64::from(1 << 22)
            && most_in_sight < MOST_TILES
    }

    /// The nearest tile within `margin` pixels of a view that is yet to be drawn, and that the picture does not
    /// stand in for.
    pub fn missing(&self, view: &View, margin: f32, picture: Option<&Picture>) -> Option<View> {
        let (sight, picture) =
            (self.place(view), picture.filter(|picture| picture.exact && self.holds(&picture.snapshot)));
        let covered = picture.map_or(Rect::EMPTY, |picture| self.place(&picture.snapshot.view));
        let mut wanted = Vec::from_iter(tiles_over(self.anchor.view, TILE_SIDE, sight.grown(margin)));
        wanted.sort_by_cached_key(|tile| gap(self.place(tile), sight));
        let is_missing = |tile: &View| {
            !covered.covers(self.place(tile).intersection(sight.grown(margin)))
                && self.tiles.iter().all(|(own, _)| own != tile)
        };
        wanted.into_iter().take(MOST_TILES).find(is_missing)
    }

    /// Makes room for one more tile, by dropping the one furthest from a view.
    pub fn make_room(&mut self, view: &View) {
        let gaps = self.tiles.iter().map(|(tile, _)| gap(self.place(tile), self.place(view)));
        let furthest = gaps.zip(0..).max().filter(|_| self.tiles.len() >= MOST_TILES);
        furthest.into_iter().for_each(|(_, place)| drop(self.tiles.swap_remove(place)));
    }

    pub fn add(&mut self, view: View, texture: wgpu::Texture) {
        self.tiles.push((view, texture));
    }

    /// Where a view lies among the anchor's pixels.
    fn place(&self, view: &View) -> Rect {
        Rect::new(self.anchor.view.reproject(view, view.rect()).min.round(), view.size.as_vec2())
    }
}

/// How far a tile is from being in sight, and then its place, so that no two are equal.
fn gap(tile: Rect, sight: Rect) -> (i32, [i32; 2]) {
    let apart: Vec2 = (tile.min - sight.max).max(sight.min - tile.max);
    (apart.max_element() as i32, tile.min.as_ivec2().into())
}
