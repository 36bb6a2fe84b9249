//! The steps that lead to one picture, and how they are cut into batches.

use std::collections::VecDeque;
use std::sync::Arc;

use super::draw::Batch;
use super::resident::Resident;
use crate::render::blocks::{BLOCK, items_of};
use crate::render::cost;
use crate::scene::{Item, Rect, Snapshot};

/// One batch looks at no more blocks than this, since each may have yet to be measured.
const MOST_BLOCKS_SCANNED: usize = 4096;

pub(super) struct Job {
    pub snapshot: Snapshot,
    pub kind: JobKind,
    pub steps: VecDeque<JobStep>,
    /// The whole pixels that are painted.
    pub region: Rect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum JobKind {
    /// Everything, from nothing.
    Whole,
    /// The same, though too slow to keep up with a camera, so that a draft came or will come first.
    Slow,
    /// Everything, from a sample of the spans.
    Draft,
    /// A drag's next position.
    Move,
    /// The exact picture, after a drag's draft.
    Exact,
}

impl JobKind {
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Whole | Self::Slow | Self::Draft)
    }
}

pub(super) enum JobStep {
    ClearSums,
    /// Keeps the sums of all spans but the moving ones, which have just been subtracted.
    SaveStatic,
    /// Brings those sums back, and moves the moving vertices.
    RestoreStatic,
    /// Records that the sums are now exactly the snapshot's.
    Summed,
    ClearPicture,
    Items(Queue),
    /// Tones the region's rows from `next_row` on.
    Tone {
        next_row: f32,
    },
    Publish {
        exact: bool,
    },
}

/// Items still to draw.
pub(super) struct Queue {
    pub item: Item,
    subtracts: bool,
    least_weight: u32,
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

impl JobStep {
    pub fn blocks(item: Item, least_weight: u32) -> Self {
        Self::Items(Queue { least_weight, ..Queue::new(item, Entries::Blocks) })
    }

    pub fn add(spans: Arc<[u32]>, least_weight: u32) -> Self {
        Self::Items(Queue { least_weight, ..Queue::new(Item::Span, Entries::Listed(spans)) })
    }

    pub fn subtract(spans: Arc<[u32]>) -> Self {
        Self::Items(Queue { subtracts: true, ..Queue::new(Item::Span, Entries::Listed(spans)) })
    }
}

impl Job {
    pub fn new(snapshot: &Snapshot, kind: JobKind, region: Rect) -> Self {
        let region = region.snapped().intersection(snapshot.view.rect());
        Self { snapshot: snapshot.clone(), kind, steps: VecDeque::new(), region }
    }

    /// Adds the steps that paint the region from the sums, and show it.
    pub fn paint(&mut self, exact: bool) {
        self.steps.push_back(JobStep::ClearPicture);
        let visible = self.region.size().min_element() > 0.0;
        for item in self
            .snapshot
            .draw_list
            .layers()
            .into_iter()
            .filter(|&item| visible && self.snapshot.draw_list.count(item) > 0)
        {
            self.steps.push_back(match item {
                Item::Span => JobStep::Tone { next_row: self.region.min.y },
                _ if self.kind.is_whole() => JobStep::blocks(item, 1),
                _ => JobStep::Items(Queue::new(item, Entries::Near)),
            });
        }
        self.steps.push_back(JobStep::Publish { exact });
    }
}

impl Queue {
    fn new(item: Item, entries: Entries) -> Self {
        Self { item, subtracts: false, least_weight: 1, entries, next: 0 }
    }

    /// Takes a batch that costs about `allowance`, and gives its cost. It may be empty; `None` ends the queue.
    pub fn take(
        &mut self,
        resident: &Resident,
        region: Rect,
        allowance: f64,
        most_items: usize,
    ) -> Option<(Batch, f64)> {
        let (snapshot, item) = (&resident.snapshot, self.item);
        let world = snapshot.reach(item, region);
        if let Entries::Near = self.entries {
            self.entries = Entries::Listed(
                resident.blocks.near(snapshot, item, world).map(|index| index as u32).collect(),
            );
        }
        let (listed, least_weight) =
            (if let Entries::Listed(items) = &self.entries { Some(items) } else { None }, self.least_weight);
        let end = listed
            .map_or(resident.blocks.count(item).min(self.next + MOST_BLOCKS_SCANNED), |items| items.len());
        let of_blocks = listed.is_none() && least_weight == 1;
        let mut batch = Batch {
            item,
            list: Vec::new(),
            of_blocks,
            subtracts: self.subtracts,
            least_weight,
            longest: 0.0,
        };
        let is_drawn = |&index: &usize| {
            least_weight == 1 || snapshot.draw_list.spans.sampled_weight(index, least_weight) > 0
        };
        let (start, mut spent) = (self.next, 0.0);
        while self.next < end && spent < allowance && (batch.item_count() as usize) + BLOCK <= most_items {
            let first = listed.map_or(self.next * BLOCK, |items| items[self.next] as usize);
            if !batch.list.is_empty() && !resident.same_chunk(batch.first_item(), first) {
                break;
            }
            let before = batch.item_count();
            // The mean length of the items that are added, and the greatest.
            let (length, longest) = if listed.is_some() {
                let reach = Some(first).filter(is_drawn).map(|index| snapshot.spine(item, index).reach());
                batch.list.extend(reach.map(|_| first as u32));
                (reach.unwrap_or(0.0), reach.unwrap_or(0.0))
            } else {
                let block = resident.blocks.get(snapshot, item, self.next);
                match block.bounds.overlaps(world) {
                    true if of_blocks => batch.list.push(self.next as u32),
                    true => batch.list.extend(
                        items_of(snapshot, item, self.next).filter(is_drawn).map(|index| index as u32),
                    ),
                    false => {}
                }
                (block.length / BLOCK as f32, block.longest)
            };
            let count = batch.item_count() - before;
            if count > 0 {
                spent += cost::of_items(snapshot, item, count as usize, length * count as f32);
                batch.longest = batch.longest.max(longest);
            }
            self.next += 1;
        }
        (self.next > start).then_some((batch, spent))
    }
}
