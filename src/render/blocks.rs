//! Bounds on runs of a draw list's items, for culling them and for guessing what they cost to draw.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use crate::scene::{Curve, Item, PerItem, Rect, Snapshot, Spans};

pub(super) const BLOCK: usize = 64;

/// In world units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub bounds: Rect,
    /// The summed length of the items.
    pub length: f32,
    pub longest: f32,
}

impl Block {
    /// Of one item alone.
    pub fn of(spine: Curve) -> Self {
        Self { bounds: spine.bounds(), length: spine.reach(), longest: spine.reach() }
    }
}

/// Each block is measured when first needed, which spreads that work over frames too.
#[derive(Clone, Debug)]
pub(crate) struct Blocks(PerItem<Vec<OnceLock<Block>>>);

impl Blocks {
    pub fn new(snapshot: &Snapshot) -> Self {
        let mut blocks = Self(Default::default());
        Item::ALL.into_iter().for_each(|item| blocks.renew(snapshot, item));
        blocks
    }

    pub fn count(&self, item: Item) -> usize {
        self.0[item as usize].len()
    }

    pub fn get(&self, snapshot: &Snapshot, item: Item, block: usize) -> Block {
        *self.0[item as usize][block].get_or_init(|| {
            let items = items_of(snapshot, item, block).map(|index| Block::of(snapshot.spine(item, index)));
            items.fold(Block { bounds: Rect::EMPTY, length: 0.0, longest: 0.0 }, |block, one| Block {
                bounds: block.bounds.union(one.bounds),
                length: block.length + one.length,
                longest: block.longest.max(one.longest),
            })
        })
    }

    /// Forgets all of one kind, which now has the items of this snapshot.
    pub fn renew(&mut self, snapshot: &Snapshot, item: Item) {
        self.0[item as usize] = vec![OnceLock::new(); snapshot.draw_list.count(item).div_ceil(BLOCK)];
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

/// The spans whose weights lie in a range.
#[derive(Clone)]
pub(crate) struct SpanChoice {
    /// The least and the greatest.
    pub weights: [u32; 2],
    /// A word for each block, with a bit for each of its spans.
    pub members: Arc<[u64]>,
}

impl SpanChoice {
    pub fn new(spans: &Spans, weights @ [least, most]: [u32; 2]) -> Self {
        let blocks = spans.spans.par_chunks(BLOCK).with_min_len(1 << 11);
        let members = blocks.map(|block| {
            block.iter().rfold(0, |bits, span| bits << 1 | u64::from((least..=most).contains(&span.weight)))
        });
        Self { weights, members: members.collect::<Vec<_>>().into() }
    }
}

pub(super) fn items_of(snapshot: &Snapshot, item: Item, block: usize) -> Range<usize> {
    block * BLOCK..snapshot.draw_list.count(item).min((block + 1) * BLOCK)
}
