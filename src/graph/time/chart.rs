//! A graph's time cut into round steps, and how many rows each holds.

use super::calendar::DAY;
use super::{Times, Window};
use crate::Graph;

impl Times {
    /// Round steps that cover a stretch of time: about `most` of them, or fewer, and none finer than the times.
    pub fn round_steps(&self, extent: Window, most: usize) -> Vec<Window> {
        let clock = self.timing.clock;
        let are_multiples =
            |unit: &f64| self.starts.iter().all(|time| !time.is_finite() || time % unit == 0.0);
        let units = if clock.has_dates() { &[DAY, 1.0][..] } else { &[1.0] };
        let least = units.iter().copied().find(are_multiples).unwrap_or(0.0);
        let step = clock.round_step(extent[1] - extent[0], most, least);
        clock.steps(extent, step).ok().filter(|steps| !steps.is_empty()).unwrap_or_else(|| vec![extent])
    }
}

impl Graph {
    /// How many of these rows meet each of the steps, which follow each other.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code))]
    pub(crate) fn activity(&self, steps: &[Window], rows: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut changes = vec![0i32; steps.len() + 1];
        for [start, end] in
            rows.filter_map(|row| Some(self.times()?.of(row))).filter(|[start, _]| !start.is_nan())
        {
            changes[steps.partition_point(|step| step[1] < start)] += 1;
            changes[steps.partition_point(|step| step[0] <= end)] -= 1;
        }
        let running = |count: &mut i32, change: &i32| {
            *count += change;
            Some(*count as u32)
        };
        changes[..steps.len()].iter().scan(0, running).collect()
    }
}
