//! Learns how fast the adapter is, so that a batch can be cut to the time left in a frame.

use std::time::{Duration, Instant};

use crate::scene::{Item, PerItem, Snapshot};

/// What each kind of item costs before any pixel, counted in pixels of length.
const SETUP_COST: PerItem<f64> = [12.0, 40.0, 40.0, 1.0];
/// A batch this short is mostly overhead, and says little of the adapter's speed.
const SHORTEST_BATCH: Duration = Duration::from_micros(400);
/// With no deadline, batches still stay well clear of a driver's watchdog.
const LONGEST_BATCH: Duration = Duration::from_millis(100);

/// Kinds of work that have their own speeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Work {
    Items {
        item: Item,
        tinted: bool,
    },
    /// Costed by the pixel.
    Tone {
        tinted: bool,
    },
}

impl Work {
    pub fn items(snapshot: &Snapshot, item: Item) -> Self {
        Self::Items { item, tinted: item == Item::Span && snapshot.draw_list.spans.is_tinted() }
    }

    /// The cost of `count` items whose lengths, in world units, sum to `length`.
    pub fn cost(snapshot: &Snapshot, item: Item, count: usize, length: f32) -> f64 {
        let longest = f64::from(snapshot.view.size.max_element()) * count as f64;
        let thickness =
            if item == Item::Span { 0.5 + 0.5 * f64::from(snapshot.look.edge_width) } else { 1.0 };
        SETUP_COST[item as usize] * count as f64
            + (f64::from(length) * snapshot.view.pixels_per_unit()).min(longest) * thickness
    }

    /// Seconds per unit of cost, roughly as a software adapter on two cores takes.
    fn first_guess(self) -> f64 {
        match self {
            Self::Items { item: Item::Disc, .. } => 1e-6,
            Self::Items { .. } | Self::Tone { .. } => 3e-8,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Pace {
    /// Seconds per unit of cost.
    rates: hashbrown::HashMap<Work, f64>,
    /// The shortest batch yet: about what one takes with nothing in it.
    overhead: Option<Duration>,
}

impl Pace {
    /// How much cost the adapter gets through in `time`.
    pub fn affordable(&self, work: Work, time: Duration) -> f64 {
        time.as_secs_f64() / self.rates.get(&work).copied().unwrap_or(work.first_guess())
    }

    pub fn learn(&mut self, work: Work, cost: f64, took: Duration) {
        // The first batch of a kind also pays for compiling its shader.
        let Some(known) = self.rates.get_mut(&work) else {
            self.rates.insert(work, work.first_guess());
            return;
        };
        // Were the overhead counted as work, small batches would seem slow, and be made smaller still.
        let overhead = *self.overhead.insert(self.overhead.map_or(took, |least| least.min(took)));
        let seen = (took - overhead).max(took / 4).as_secs_f64() / cost.max(1.0);
        if seen < *known {
            *known = (*known * seen).sqrt().min(2.0 * seen);
        } else if took > SHORTEST_BATCH && cost * *known > SHORTEST_BATCH.as_secs_f64() / 2.0 {
            // One slow batch may only be another program's turn.
            *known = seen.min(1.5 * *known);
        }
    }
}

/// The time that drawing may take before it yields.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    start: Instant,
    length: Duration,
}

impl Budget {
    pub fn new(length: Duration) -> Self {
        Self { start: Instant::now(), length }
    }

    pub fn unlimited() -> Self {
        Self::new(Duration::MAX)
    }

    pub fn is_spent(&self) -> bool {
        self.left() < SHORTEST_BATCH
    }

    pub(super) fn length(&self) -> Duration {
        self.length.min(LONGEST_BATCH)
    }

    /// How long the next batch should take. Costs are guesses, so it leaves some of what is left.
    pub(super) fn next_batch(&self) -> Duration {
        self.left().mul_f32(0.75).clamp(SHORTEST_BATCH, LONGEST_BATCH)
    }

    fn left(&self) -> Duration {
        self.length.saturating_sub(self.start.elapsed()).min(Duration::from_secs(1))
    }
}
