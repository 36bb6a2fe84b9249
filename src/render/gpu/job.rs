//! The steps that lead to one picture, and how they are cut into batches.

use super::draw::Batch;
use super::pace::Work;
use super::resident::Resident;
use crate::render::blocks::BLOCK;
use crate::scene::{Item, Rect, Snapshot};
use std::collections::VecDeque;
use std::sync::Arc;

/// One batch looks at no more blocks than this, since each may have yet to be measured.
const MOST_BLOCKS_SCANNED: usize = 1024;

pub(super) struct Job {
    pub snapshot: Snapshot,
    pub kind: JobKind,
    pub steps: VecDeque<Step>,
    /// The whole pixels that are painted.
    pub region: Rect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum JobKind {
    /// Everything, from nothing.
    Whole,
    /// A drag's next position.
    Move,
    /// The exact picture, after a drag's draft.
    Exact,
}

pub(super) enum Step {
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
        gain: f32,
    },
    Publish {
        exact: bool,
    },
}

/// Items still to draw.
pub(super) struct Queue {
    pub item: Item,
    gain: f32,
    entries: Entries,
    next: usize,
}

enum Entries {
    /// Every block in the region that `Sample` admits.
    Blocks(Sample),
    /// These items, in ascending order.
    Listed(Arc<[u32]>),
    /// The items in the region. They are listed when the queue is reached.
    Near,
}

#[derive(Clone, Copy)]
pub(super) enum Sample {
    All,
    OneIn(usize),
    AllButOneIn(usize),
}

impl Step {
    pub fn blocks(item: Item, sample: Sample) -> Self {
        Self::Items(Queue { item, gain: 1.0, entries: Entries::Blocks(sample), next: 0 })
    }

    pub fn spans(spans: Arc<[u32]>, gain: f32) -> Self {
        Self::Items(Queue { item: Item::Span, gain, entries: Entries::Listed(spans), next: 0 })
    }
}

impl Job {
    pub fn new(snapshot: &Snapshot, kind: JobKind, region: Rect) -> Self {
        let region = region.snapped().intersection(snapshot.view.rect());
        Self { snapshot: snapshot.clone(), kind, steps: VecDeque::new(), region }
    }

    /// Adds the steps that paint the region from the sums, scaled by `gain`, and show it.
    pub fn paint(&mut self, gain: f32, exact: bool) {
        self.steps.push_back(Step::ClearPicture);
        let visible = self.region.size().min_element() > 0.0;
        for item in self
            .snapshot
            .draw_list
            .layers()
            .into_iter()
            .filter(|&item| visible && self.snapshot.draw_list.count(item) > 0)
        {
            self.steps.push_back(match (item, self.kind) {
                (Item::Span, _) => Step::Tone { next_row: self.region.min.y, gain },
                (_, JobKind::Whole) => Step::blocks(item, Sample::All),
                _ => Step::Items(Queue { item, gain: 1.0, entries: Entries::Near, next: 0 }),
            });
        }
        self.steps.push_back(Step::Publish { exact });
    }
}

impl Queue {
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
        let (of_blocks, end) = match &self.entries {
            Entries::Listed(items) => (false, items.len()),
            _ => (true, resident.blocks.count(item).min(self.next + MOST_BLOCKS_SCANNED)),
        };
        let (mut batch, mut cost) = (Batch { item, list: Vec::new(), of_blocks, gain: self.gain }, 0.0);
        let start = self.next;
        while self.next < end && cost < allowance && (batch.item_count() as usize) < most_items {
            let (entry, first_item, entry_cost) = match &self.entries {
                Entries::Listed(items) => {
                    let index = items[self.next] as usize;
                    (index, index, Some(Work::cost(snapshot, item, 1, snapshot.spine(item, index).reach())))
                }
                Entries::Blocks(sample) if sample.admits(self.next) => {
                    let block = resident.blocks.get(snapshot, item, self.next);
                    (
                        self.next,
                        self.next * BLOCK,
                        block.bounds.overlaps(world).then(|| Work::cost(snapshot, item, BLOCK, block.length)),
                    )
                }
                _ => (self.next, self.next * BLOCK, None),
            };
            if !batch.list.is_empty() && !resident.same_chunk(batch.first_item(), first_item) {
                break;
            }
            batch.list.extend(entry_cost.map(|_| entry as u32));
            cost += entry_cost.unwrap_or(0.0);
            self.next += 1;
        }
        (self.next > start).then_some((batch, cost))
    }
}

impl Sample {
    fn admits(self, block: usize) -> bool {
        match self {
            Self::All => true,
            Self::OneIn(count) => block.is_multiple_of(count),
            Self::AllButOneIn(count) => !block.is_multiple_of(count),
        }
    }
}
