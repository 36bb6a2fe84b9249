//! Bounds on runs of a draw list's items, for culling them and for guessing what they cost to draw.

use std::ops::Range;
use std::sync::OnceLock;

use crate::scene::{Item, PerItem, Rect, Snapshot};

pub(super) const BLOCK: usize = 64;

/// In world units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub bounds: Rect,
    /// The summed length of the items.
    pub length: f32,
    pub longest: f32,
}

/// Each block is measured when first needed, which spreads that work over frames too.
#[derive(Clone, Debug)]
pub(crate) struct Blocks(PerItem<Vec<OnceLock<Block>>>);

impl Blocks {
    pub fn new(snapshot: &Snapshot) -> Self {
        Self(Item::ALL.map(|item| vec![OnceLock::new(); snapshot.draw_list.count(item).div_ceil(BLOCK)]))
    }

    pub fn count(&self, item: Item) -> usize {
        self.0[item as usize].len()
    }

    pub fn get(&self, snapshot: &Snapshot, item: Item, block: usize) -> Block {
        *self.0[item as usize][block].get_or_init(|| {
            let spines = items_of(snapshot, item, block).map(|index| snapshot.spine(item, index));
            spines.fold(Block { bounds: Rect::EMPTY, length: 0.0, longest: 0.0 }, |block, spine| Block {
                bounds: block.bounds.union(spine.bounds()),
                length: block.length + spine.reach(),
                longest: block.longest.max(spine.reach()),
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
    pub fn near(&self, snapshot: &Snapshot, item: Item, world: Rect) -> impl Iterator<Item = usize> {
        let blocks = (0..self.count(item))
            .filter(move |&block| self.get(snapshot, item, block).bounds.overlaps(world));
        let items = blocks.flat_map(move |block| items_of(snapshot, item, block));
        items.filter(move |&index| snapshot.spine(item, index).bounds().overlaps(world))
    }
}

pub(super) fn items_of(snapshot: &Snapshot, item: Item, block: usize) -> Range<usize> {
    block * BLOCK..snapshot.draw_list.count(item).min((block + 1) * BLOCK)
}
