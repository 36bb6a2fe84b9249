//! Which items each tile has to draw.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use super::Commission;
use super::tile::{SIDE, ToPixels};
use crate::render::blocks::{BLOCK, items_of};
use crate::scene::{Curve, Item, Rect};

const BLOCKS_PER_TASK: usize = 256;
/// A curve whose bounds take in more tiles than this is halved, to find those that it really crosses.
const MOST_TILES_PER_PIECE: u32 = 6;
const MOST_HALVINGS: u32 = 20;

/// The tiles over part of a picture, numbered in rows from the top.
pub(super) struct Grid {
    /// In pixels.
    pub corner: UVec2,
    pub size: UVec2,
    tiles: UVec2,
}

impl Grid {
    pub fn over(region: Rect, picture: UVec2) -> Self {
        let side = SIDE as u32;
        let corner = region.min.as_uvec2().min(picture) / side * side;
        let end = region.max.ceil().as_uvec2().min(picture).map(|at| at.next_multiple_of(side)).min(picture);
        let size = end.saturating_sub(corner);
        Self { corner, size, tiles: size.map(|length| length.div_ceil(side)) }
    }

    pub fn corner_of(&self, tile: usize) -> UVec2 {
        self.corner + UVec2::new(tile as u32 % self.tiles.x, tile as u32 / self.tiles.x) * SIDE as u32
    }

    /// Each tile's rows, out of the grid's.
    pub fn split<'a, T>(&self, pixels: &'a mut [T]) -> Vec<Vec<&'a mut [T]>> {
        let mut tiles = Vec::from_iter((0..self.count()).map(|_| Vec::with_capacity(SIDE)));
        for (y, row) in pixels.chunks_mut(self.size.x.max(1) as usize).enumerate() {
            let beside = tiles[y / SIDE * self.tiles.x as usize..].iter_mut();
            beside.zip(row.chunks_mut(SIDE)).for_each(|(tile, part)| tile.push(part));
        }
        tiles
    }

    fn count(&self) -> usize {
        self.tiles.element_product() as usize
    }
}

/// The items of one block that touch one tile. Neighbours in a list mostly share their tiles, so this takes
/// far less memory than a number for each item would.
#[derive(Clone, Copy)]
struct ItemRun {
    tile: u32,
    block: u32,
    /// A bit for each of the block's items.
    members: u64,
}

/// For each tile, its runs in the order of the draw list.
pub(super) struct Bins(Vec<Vec<ItemRun>>);

impl Bins {
    pub fn new(task: &Commission, grid: &Grid, item: Item) -> Self {
        let blocks = task.snapshot.draw_list.count(item).div_ceil(BLOCK);
        let bin = |first: usize| {
            let mut binner = Binner::new(task, grid, item);
            let blocks = (first..blocks.min(first + BLOCKS_PER_TASK)).take_while(|_| !task.is_cancelled());
            blocks.for_each(|block| binner.add_block(block));
            binner.runs
        };
        let parts: Vec<_> = (0..blocks).into_par_iter().step_by(BLOCKS_PER_TASK).map(bin).collect();
        let mut tiles = vec![Vec::new(); grid.count()];
        parts.into_iter().flatten().for_each(|run| tiles[run.tile as usize].push(run));
        Self(tiles)
    }

    pub fn count(&self, tile: usize) -> u32 {
        self.0[tile].iter().map(|run| run.members.count_ones()).sum()
    }

    pub fn items<'a>(&'a self, tile: usize, cancelled: &'a AtomicBool) -> Items<'a> {
        Items { runs: self.0[tile].iter(), first: 0, members: 0, cancelled }
    }
}

/// One tile's items, in order.
pub(super) struct Items<'a> {
    runs: std::slice::Iter<'a, ItemRun>,
    first: usize,
    members: u64,
    cancelled: &'a AtomicBool,
}

impl Iterator for Items<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.members == 0 {
            let run = self.runs.next().filter(|_| !self.cancelled.load(Relaxed))?;
            (self.first, self.members) = (run.block as usize * BLOCK, run.members);
        }
        let index = self.first + self.members.trailing_zeros() as usize;
        self.members &= self.members - 1;
        Some(index)
    }
}

struct Binner<'a> {
    task: &'a Commission<'a>,
    grid: &'a Grid,
    item: Item,
    projection: ToPixels,
    /// The part of the world from which an item can reach the grid.
    reach: Rect,
    margin: f32,
    /// For each tile, the items of the current block that touch it.
    members: Vec<u64>,
    touched: Vec<u32>,
    runs: Vec<ItemRun>,
}

impl<'a> Binner<'a> {
    fn new(task: &'a Commission, grid: &'a Grid, item: Item) -> Self {
        let snapshot = task.snapshot;
        Self {
            task,
            grid,
            item,
            projection: ToPixels::new(&snapshot.view, grid.corner),
            reach: snapshot.reach(item, Rect::new(grid.corner.as_vec2(), grid.size.as_vec2())),
            margin: snapshot.look.margin(item),
            members: vec![0; grid.count()],
            touched: Vec::new(),
            runs: Vec::new(),
        }
    }

    fn add_block(&mut self, block: usize) {
        let (Commission { snapshot, blocks, chosen, .. }, item) = (*self.task, self.item);
        let items = items_of(snapshot, item, block);
        let chosen = chosen.filter(|_| item == Item::Span).map_or(u64::MAX, |chosen| chosen.members[block]);
        let members = chosen & (u64::MAX >> (BLOCK - items.len()));
        if members == 0 || self.members.is_empty() {
            return;
        }
        if let Some(bounds) = blocks.map(|blocks| blocks.get(snapshot, item, block).bounds) {
            if !bounds.overlaps(self.reach) {
                return;
            }
            // A large graph's marks mostly lie in one tile with the rest of their block.
            let [low, high] = [bounds.min, bounds.max].map(|corner| self.projection.pixel(corner));
            let [first, last] = [low - self.margin, high + self.margin].map(|at| (at / SIDE as f32).floor());
            if first == last && first.cmpge(Vec2::ZERO).all() && first.as_uvec2().cmplt(self.grid.tiles).all()
            {
                let tile = first.y as u32 * self.grid.tiles.x + first.x as u32;
                return self.runs.push(ItemRun { tile, block: block as u32, members });
            }
        }
        for index in items
            .filter(|&index| members >> (index % BLOCK) & 1 == 1 && snapshot.draw_list.draws(item, index))
        {
            let [start, control, end] = snapshot.spine(item, index).0;
            let pixel = |point| self.projection.pixel(point);
            let (curve, bit) = (Curve([pixel(start), pixel(control), pixel(end)]), 1 << (index % BLOCK));
            if !self.try_to_add(curve, bit, MOST_TILES_PER_PIECE) {
                self.add_halves(curve, bit, MOST_HALVINGS);
            }
        }
        for tile in self.touched.drain(..) {
            let members = std::mem::take(&mut self.members[tile as usize]);
            self.runs.push(ItemRun { tile, block: block as u32, members });
        }
    }

    fn add_halves(&mut self, curve: Curve, bit: u64, halvings: u32) {
        // A curve that is no longer than it is wide gains nothing from being halved.
        let is_last = halvings == 0 || curve.reach() < self.margin.max(SIDE as f32);
        for half in curve.halves() {
            if !self.try_to_add(half, bit, if is_last { u32::MAX } else { MOST_TILES_PER_PIECE }) {
                self.add_halves(half, bit, halvings - 1);
            }
        }
    }

    /// Marks the tiles under the curve's bounds, unless they are more than `most`.
    #[inline(always)]
    fn try_to_add(&mut self, Curve([start, control, end]): Curve, bit: u64, most: u32) -> bool {
        // A parabola goes only half way from its chord to its control point.
        let (left, right) = (start.midpoint(control), control.midpoint(end));
        let low = start.min(end).min(left.min(right)) - self.margin;
        let high = start.max(end).max(left.max(right)) + self.margin;
        let size = self.grid.size.as_vec2();
        if !(high.cmpge(Vec2::ZERO) & low.cmplt(size)).all() {
            return true;
        }
        let (first, last) = (low.as_uvec2() / SIDE as u32, high.min(size - 1.0).as_uvec2() / SIDE as u32);
        if first == last {
            self.mark(first.y * self.grid.tiles.x + first.x, bit);
            return true;
        }
        if (last + 1 - first).element_product() > most {
            return false;
        }
        for y in first.y..last.y + 1 {
            (first.x..last.x + 1).for_each(|x| self.mark(y * self.grid.tiles.x + x, bit));
        }
        true
    }

    #[inline(always)]
    fn mark(&mut self, tile: u32, bit: u64) {
        let members = &mut self.members[tile as usize];
        if *members == 0 {
            self.touched.push(tile);
        }
        *members |= bit;
    }
}
