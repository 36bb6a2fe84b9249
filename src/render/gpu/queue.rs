//! Items that are waiting to be drawn, and how they are cut into batches.

use std::sync::Arc;

use super::draw::Batch;
use super::resident::Resident;
use crate::render::blocks::{BLOCK, Block, SpanChoice};
use crate::render::cost;
use crate::scene::{Item, Rect, Snapshot};

/// One batch looks at no more blocks than this, since each may have yet to be measured.
const MOST_BLOCKS_SCANNED: usize = 4096;

/// Items still to draw.
pub(super) struct Queue {
    pub item: Item,
    subtracts: bool,
    chosen: Option<SpanChoice>,
    entries: Entries,
    next: usize,
}

enum Entries {
    /// Every block in the region.
    Blocks,
    /// These items, in ascending order.
    Listed(Arc<[u32]>),
    /// The items in the region. They are listed when the queue is reached.
    Near,
}

impl Queue {
    pub fn blocks(item: Item) -> Self {
        Self { item, subtracts: false, chosen: None, entries: Entries::Blocks, next: 0 }
    }

    pub fn chosen(spans: &SpanChoice) -> Self {
        Self { chosen: Some(spans.clone()), ..Self::blocks(Item::Span) }
    }

    pub fn near(item: Item) -> Self {
        Self { entries: Entries::Near, ..Self::blocks(item) }
    }

    pub fn add(spans: &Arc<[u32]>) -> Self {
        Self { entries: Entries::Listed(spans.clone()), ..Self::blocks(Item::Span) }
    }

    pub fn subtract(spans: &Arc<[u32]>) -> Self {
        Self { subtracts: true, ..Self::add(spans) }
    }

    /// Takes a batch that costs about `allowance`, and gives its cost. It may be empty; `None` ends the queue.
    /// `snapshot` has the resident items and positions.
    pub fn take(
        &mut self,
        (resident, snapshot): (&Resident, &Snapshot),
        region: Rect,
        allowance: f64,
        most_items: usize,
    ) -> Option<(Batch, f64)> {
        let (item, world) = (self.item, snapshot.reach(self.item, region));
        if let Entries::Near = self.entries {
            self.entries = Entries::Listed(
                resident.blocks.near(snapshot, item, world).map(|index| index as u32).collect(),
            );
        }
        let listed = if let Entries::Listed(items) = &self.entries { Some(items) } else { None };
        let end = listed
            .map_or(resident.blocks.count(item).min(self.next + MOST_BLOCKS_SCANNED), |items| items.len());
        let mut batch = Batch {
            item,
            list: Vec::new(),
            of_blocks: listed.is_none(),
            subtracts: self.subtracts,
            weights: self.chosen.as_ref().map_or(Batch::ANY_WEIGHT, |chosen| chosen.weights),
            longest: 0.0,
        };
        let (start, mut spent) = (self.next, 0.0);
        while self.next < end && spent < allowance && (batch.item_count() as usize) + BLOCK <= most_items {
            let entry = listed.map_or(self.next as u32, |items| items[self.next]);
            let count = batch.items_per_entry() as usize;
            if !batch.list.is_empty() && !resident.same_chunk(batch.first_item(), entry as usize * count) {
                break;
            }
            let Block { bounds, length, longest } = match listed {
                Some(_) => Block::of(snapshot.spine(item, entry as usize)),
                None => resident.blocks.get(snapshot, item, self.next),
            };
            let drawn =
                self.chosen.as_ref().map_or(count, |chosen| chosen.members[self.next].count_ones() as usize);
            if drawn > 0 && bounds.overlaps(world) {
                batch.list.push(entry);
                spent += cost::of_items(snapshot, item, count, length * drawn as f32 / count as f32);
                batch.longest = batch.longest.max(longest);
            }
            self.next += 1;
        }
        (self.next > start).then_some((batch, spent))
    }
}
