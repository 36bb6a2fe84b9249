//! Learns how fast the adapter is, so that a batch can be cut to the time left in a frame.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::scene::{Item, Snapshot};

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

    pub fn name(self) -> &'static str {
        if let Self::Items { item, .. } = self { item.plural() } else { "tone" }
    }
}

/// A batch takes the `least` time, and then its cost times the `rate`. Both are in seconds.
#[derive(Clone, Copy, Debug)]
struct Speed {
    rate: f64,
    least: Option<f64>,
}

#[derive(Debug, Default)]
pub(super) struct Pace {
    is_hardware: bool,
    speeds: hashbrown::HashMap<Work, Speed>,
}

impl Pace {
    pub fn new(is_hardware: bool) -> Self {
        Self { is_hardware, ..Self::default() }
    }

    /// How much cost the adapter gets through in `time`. However short that is, a batch does as much work
    /// as it has overhead: cutting it further would only bring less done in nearly the same time.
    pub fn affordable(&self, work: Work, time: Duration) -> f64 {
        let Speed { rate, least } = self.speed(work);
        (time.as_secs_f64() - least.unwrap_or(0.0)).max(least.unwrap_or(0.0)) / rate
    }

    pub fn predict(&self, work: Work, cost: f64) -> Duration {
        let Speed { rate, least } = self.speed(work);
        Duration::from_secs_f64((least.unwrap_or(0.0) + cost * rate).min(60.0))
    }

    pub fn learn(&mut self, work: Work, cost: f64, took: Duration) {
        // The first batch of a kind also pays for compiling its shader.
        let Some(Speed { rate, least }) = self.speeds.get_mut(&work) else {
            self.speeds.insert(work, self.speed(work));
            return;
        };
        let (took, shortest) = (took.as_secs_f64(), SHORTEST_BATCH.as_secs_f64());
        let least = *least.insert(least.map_or(took, |least| least.min(took)));
        // A batch that is mostly overhead shows only that the work took no longer than this.
        let bound = (least / 2.0).max(1e-6);
        let seen = (took - least).max(bound) / cost.max(1.0);
        if seen < *rate {
            *rate = (*rate * seen).sqrt().min(2.0 * seen);
        } else if took - least > bound.max(shortest) && cost * *rate > shortest / 2.0 {
            // One slow batch may only be another program's turn.
            *rate = seen.min(1.5 * *rate);
        }
    }

    /// The first guess is a software adapter on two cores, or a GPU thirty times as fast.
    fn speed(&self, work: Work) -> Speed {
        let rate = if matches!(work, Work::Items { item: Item::Disc, .. }) { 1e-6 } else { 3e-8 };
        let guess = Speed { rate: if self.is_hardware { rate / 30.0 } else { rate }, least: None };
        self.speeds.get(&work).copied().unwrap_or(guess)
    }
}

/// The time that drawing may take before it yields.
#[derive(Debug)]
pub(crate) struct Budget {
    start: Instant,
    length: Duration,
    /// The time that the GPU is expected to take over what has been recorded.
    charged: Cell<Duration>,
}

impl Budget {
    pub fn new(length: Duration) -> Self {
        Self { start: Instant::now(), length, charged: Cell::default() }
    }

    pub fn unlimited() -> Self {
        Self::new(Duration::MAX)
    }

    pub fn is_spent(&self) -> bool {
        self.left() < SHORTEST_BATCH
    }

    pub(super) fn is_unlimited(&self) -> bool {
        self.length == Duration::MAX
    }

    pub(super) fn charge(&self, time: Duration) {
        self.charged.set(self.charged.get() + time);
    }

    /// How long the next batch should take. Costs are guesses, so it leaves some of what is left.
    pub(super) fn next_batch(&self) -> Duration {
        self.left().mul_f32(0.75).clamp(SHORTEST_BATCH, LONGEST_BATCH)
    }

    /// The CPU and the GPU work side by side, so it is the busier one that counts.
    pub(super) fn left(&self) -> Duration {
        self.length.saturating_sub(self.start.elapsed().max(self.charged.get())).min(Duration::from_secs(1))
    }
}

#[test]
fn batches_fit_the_budget_and_never_shrink_to_nothing_under_a_least_duration() {
    let (work, budget) = (Work::Tone { tinted: false }, Duration::from_millis(6));
    for (least, rate) in [(0.0, 1e-7), (0.0002, 1e-11), (0.003, 1e-10), (0.02, 1e-9)] {
        let (mut pace, time) = (Pace::new(true), |cost: f64| f64::max(least, cost * rate));
        let mut cost = 0.0;
        for frame in 0..200 {
            // A picture's last batch is whatever is left of it.
            cost = pace.affordable(work, budget) / if frame % 5 == 1 { 20.0 } else { 1.0 };
            pace.learn(work, cost, Duration::from_secs_f64(time(cost)));
        }
        assert!(cost * rate > time(cost) / 2.0, "{least}: most of a batch's time is overhead");
        assert!((0.003..=2.2 * least.max(0.004)).contains(&time(cost)), "{least}: {}", time(cost));
    }
}
