//! Bounds on runs of a sheet's items, for culling them and for guessing what they cost to draw.

use std::cell::OnceCell;
use std::ops::Range;

use crate::scene::{Item, PerItem, Rect, Shot};

pub(super) const BLOCK: usize = 64;

/// In world units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub bounds: Rect,
    /// The summed length of the items.
    pub length: f32,
}

/// Each block is measured when first needed, which spreads that work over frames too.
#[derive(Debug)]
pub(super) struct Blocks(PerItem<Vec<OnceCell<Block>>>);

impl Blocks {
    pub fn new(shot: &Shot) -> Self {
        Self(Item::ALL.map(|item| vec![OnceCell::new(); shot.sheet.count(item).div_ceil(BLOCK)]))
    }

    pub fn count(&self, item: Item) -> usize {
        self.0[item as usize].len()
    }

    pub fn get(&self, shot: &Shot, item: Item, block: usize) -> Block {
        *self.0[item as usize][block].get_or_init(|| {
            let spines = items_of(shot, item, block).map(|index| shot.spine(item, index));
            spines.fold(Block { bounds: Rect::EMPTY, length: 0.0 }, |block, spine| Block {
                bounds: block.bounds.union(spine.bounds()),
                length: block.length + spine.reach(),
            })
        })
    }

    /// Forgets the blocks of items that have moved.
    pub fn forget(&mut self, item: Item, moved: &[u32]) {
        for &index in moved {
            self.0[item as usize][index as usize / BLOCK].take();
        }
    }

    /// The items whose spines' bounds reach into part of the world, in order.
    pub fn near(&self, shot: &Shot, item: Item, world: Rect) -> impl Iterator<Item = usize> {
        let blocks =
            (0..self.count(item)).filter(move |&block| self.get(shot, item, block).bounds.overlaps(world));
        let items = blocks.flat_map(move |block| items_of(shot, item, block));
        items.filter(move |&index| shot.spine(item, index).bounds().overlaps(world))
    }
}

fn items_of(shot: &Shot, item: Item, block: usize) -> Range<usize> {
    block * BLOCK..shot.sheet.count(item).min((block + 1) * BLOCK)
}
