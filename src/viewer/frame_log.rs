//! What recent frames cost, for the profiler's overlay and for the benchmark.

use std::collections::VecDeque;
use std::time::Duration;

use crate::render::gpu::{FrameCounts, Holdings};

pub(super) const KEPT_FRAMES: usize = 240;

#[derive(Debug, Default)]
pub(super) struct FrameLog {
    /// Oldest first. A tally covers all that was drawn since the frame before.
    pub frames: VecDeque<(Duration, FrameCounts)>,
    pub adapter: String,
    /// The bytes sent to the GPU in all frames.
    pub uploaded: u64,
    /// For each pane.
    pub holdings: Vec<Holdings>,
}

impl FrameLog {
    pub fn gpu_bytes(&self) -> u64 {
        self.holdings.iter().map(|pane| pane.bytes).sum()
    }

    pub fn push(&mut self, time: Duration, tally: FrameCounts) {
        if self.frames.len() == KEPT_FRAMES {
            self.frames.pop_front();
        }
        self.uploaded += tally.uploaded;
        self.frames.push_back((time, tally));
    }
}

/// The median, the 95th percentile by nearest rank, and the greatest.
pub(super) fn percentiles(times: impl IntoIterator<Item = Duration>) -> [Duration; 3] {
    let mut times = Vec::from_iter(times);
    times.sort();
    [50, 95, 100].map(|percent| {
        times.get((times.len() * percent).div_ceil(100).saturating_sub(1)).copied().unwrap_or_default()
    })
}

pub(super) fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

#[test]
fn percentiles_are_by_nearest_rank() {
    let times = (1..=120).rev().map(Duration::from_millis);
    assert_eq!(percentiles(times).map(milliseconds), [60.0, 114.0, 120.0]);
    assert_eq!(percentiles([]), [Duration::ZERO; 3]);
}
