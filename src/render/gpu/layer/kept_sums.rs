//! Tiles of sums at a few scales, from which a zoom's pictures start.
//!
//! Most of a large graph's drawing time goes on spans that one edge has to itself. Together they make a haze,
//! which can be scaled from kept sums at a cost that goes by the pixel. Shared spans are left out, and drawn anew
//! with the marks: the tone curve makes so much of the little that would leak beside them that the picture would
//! no longer be true. For the same reason sums are taken from the next finer scale, and not the nearest.

use std::sync::Arc;

use glam::Vec2;

use super::{TILE_MEMORY, TILE_SIDE, tiles_over};
use crate::render::blocks::SpanChoice;
use crate::render::stretch::Stretch;
use crate::scene::{Camera, Rect, Snapshot, View};

/// Each level has twice the zoom of the one before. This many are drawn ahead, in from the camera and out.
const LEVELS_IN: i32 = 4;
const LEVELS_OUT: i32 = 3;

/// A tile's sums, where its renderer keeps them.
#[derive(Clone)]
pub(super) enum TileSums {
    Memory(Arc<[u32]>),
    Buffer(wgpu::Buffer),
}

pub(super) struct KeptSums {
    /// What they are the sums of. Its view is that of level 0.
    basis: Snapshot,
    /// The spans that are in the sums, and those that are not.
    pub single: SpanChoice,
    pub shared: SpanChoice,
    /// The part of the world that has spans.
    bounds: Rect,
    /// The oldest first.
    tiles: Vec<(View, TileSums)>,
}

impl KeptSums {
    pub fn new(basis: &Snapshot) -> Self {
        let [single, shared] =
            [[1, 1], [2, u32::MAX]].map(|weights| SpanChoice::new(&basis.draw_list.spans, weights));
        let bounds = Rect::around(basis.points.iter().copied());
        Self { basis: basis.clone(), single, shared, bounds, tiles: Vec::new() }
    }

    /// Whether they are of the snapshot's spans, wherever its vertices are.
    pub fn has_spans_of(&self, snapshot: &Snapshot) -> bool {
        let settings = |Snapshot { look, view, .. }: &Snapshot| {
            (look.strength, look.edge_width, look.density_unit, view.scale)
        };
        Arc::ptr_eq(&self.basis.draw_list.spans, &snapshot.draw_list.spans)
            && settings(&self.basis) == settings(snapshot)
    }

    pub fn has_points_of(&self, snapshot: &Snapshot) -> bool {
        Arc::ptr_eq(&self.basis.points, &snapshot.points)
    }

    /// Tiles that cover a view, the best last, unless there are too few.
    pub fn over(&self, view: &View) -> Option<Vec<(View, TileSums)>> {
        let (own, mut found) = (self.level_of(view), Vec::new());
        let has_tiles = |level: &i32| {
            self.tiles.iter().any(|(tile, _)| tile.camera.zoom == self.lattice(*level).camera.zoom)
        };
        // A level that is much too fine would sparkle, where a coarse one only blurs.
        for level in [own, own + 1].into_iter().chain((own - 24..own).rev()).filter(has_tiles) {
            let mut wanted = self
                .tiles_in(level, view)
                .take(self.most_tiles() + 1)
                .filter(|tile| Stretch::new(tile, view).is_some());
            let is_whole = wanted.by_ref().fold(true, |is_whole, tile| {
                let kept = self.tiles.iter().find(|(own, _)| *own == tile);
                found.extend(kept.cloned());
                is_whole && kept.is_some()
            });
            if is_whole {
                found.reverse();
                return Some(found);
            }
        }
        None
    }

    /// The tiles worth having, the most needed first: those of the whole graph, then those that a zoom about a
    /// pixel of the view would pass through.
    pub fn wishes(&self, view: &View, focus: Vec2, overview: &View) -> Vec<View> {
        let own = self.level_of(view);
        let mut levels = Vec::from_iter(own - LEVELS_OUT..=own + LEVELS_IN);
        levels.retain(|&level| level >= own.min(self.level_of(overview)) - 1);
        levels.sort_by_key(|level| (2 * (level - own) - 1).abs());
        let passed = |level: i32| {
            // The widest view that takes its sums from this level.
            let zoom = self.lattice(level - 1).camera.zoom;
            let anchor = view.world_from_pixel(focus);
            let centre = anchor + (view.camera.centre - anchor) * view.camera.zoom / zoom;
            self.tiles_in(level, &view.with_camera(Camera { centre, zoom }))
        };
        // On a large screen, the whole graph has to make do with a coarser level.
        let mut wholes =
            (0..8).map(|coarser| Vec::from_iter(self.tiles_in(self.level_of(overview) - coarser, overview)));
        let mut wishes = wholes.find(|tiles| 3 * tiles.len() <= self.most_tiles()).unwrap_or_default();
        for tile in levels.into_iter().flat_map(passed) {
            if !wishes.contains(&tile) {
                wishes.push(tile);
            }
        }
        wishes.truncate(self.most_tiles());
        wishes
    }

    /// The first wish that has no tile. Room is made for it.
    pub fn next(&mut self, wishes: &[View]) -> Option<View> {
        let next = wishes.iter().find(|&wish| self.tiles.iter().all(|(own, _)| own != wish))?;
        let unwanted = self.tiles.iter().position(|(tile, _)| !wishes.contains(tile));
        unwanted.filter(|_| self.tiles.len() >= self.most_tiles()).map(|place| self.tiles.remove(place));
        Some(*next)
    }

    pub fn add(&mut self, view: View, sums: TileSums) {
        self.tiles.push((view, sums));
    }

    /// How many tiles there are, and their bytes.
    pub fn size(&self) -> (usize, u64) {
        (self.tiles.len(), self.tiles.len() as u64 * self.tile_bytes())
    }

    fn tile_bytes(&self) -> u64 {
        u64::from(TILE_SIDE * TILE_SIDE) * if self.basis.draw_list.spans.is_tinted() { 16 } else { 4 }
    }

    fn most_tiles(&self) -> usize {
        (TILE_MEMORY / self.tile_bytes()) as usize
    }

    fn level_of(&self, view: &View) -> i32 {
        (view.camera.zoom / self.basis.view.camera.zoom).log2().ceil() as i32
    }

    fn lattice(&self, level: i32) -> View {
        let Camera { centre, zoom } = self.basis.view.camera;
        self.basis.view.with_camera(Camera { centre, zoom: zoom * f64::from(level).exp2() })
    }

    /// Those of a level that have spans in a view.
    fn tiles_in(&self, level: i32, view: &View) -> impl Iterator<Item = View> + use<> {
        let lattice = self.lattice(level);
        let drawing = lattice.pixels_from_world_rect(self.bounds).grown(self.basis.look.edge_width);
        let pixels = lattice.reproject(view, view.rect()).grown(1.0).intersection(drawing.grown(2.0));
        tiles_over(lattice, TILE_SIDE - 1, pixels).take_while(move |_| !pixels.is_empty())
    }
}
