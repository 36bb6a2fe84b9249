//! Times each pass on the CPU and, where the adapter offers timestamps, on the GPU.

use std::cell::Cell;
use std::time::Duration;

use crate::scene::PerItem;
use crate::trace;

/// The most passes of one submission that are timed.
const SLOTS: u32 = 128;

/// What one kind of pass cost since the last tally was taken.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PassTime {
    pub name: &'static str,
    /// Encoding.
    pub cpu: Duration,
    /// From timestamp queries.
    pub gpu: Option<Duration>,
    /// Encoding, and its share of the time until its submission was done.
    pub wall: Duration,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FrameCounts {
    pub passes: Vec<PassTime>,
    /// How many items were sent to the GPU.
    pub drawn: PerItem<u64>,
    /// The bytes that were sent to it, apart from the panels' meshes.
    pub uploaded: u64,
}

pub(crate) struct Profiler {
    /// Whether every pass is timed, for the overlay, and not only those that pacing learns from.
    pub wants_timestamps: bool,
    /// `None` if the adapter has no timestamps.
    nanoseconds_per_tick: Option<f64>,
    /// That of the submission being recorded.
    timer: Option<Timer>,
    spare_timers: Vec<Timer>,
    /// Whether the timer's next slot is there for a pass to take, and whether one has.
    offered: bool,
    claimed: Cell<bool>,
    uploaded: Cell<u64>,
    pub(super) tally: FrameCounts,
}

/// One submission's timestamps.
pub(super) struct Timer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    used: u32,
}

impl Timer {
    fn new(device: &wgpu::Device) -> Self {
        use wgpu::BufferUsages as Usage;
        let (label, size) = (Some("timestamps"), 16 * u64::from(SLOTS));
        let buffer = |usage| {
            device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
        };
        Self {
            queries: device.create_query_set(&wgpu::QuerySetDescriptor {
                label,
                ty: wgpu::QueryType::Timestamp,
                count: 2 * SLOTS,
            }),
            resolved: buffer(Usage::QUERY_RESOLVE | Usage::COPY_SRC),
            readable: buffer(Usage::MAP_READ | Usage::COPY_DST),
            used: 0,
        }
    }
}

impl Profiler {
    pub(super) fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let has_timestamps = device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let nanoseconds_per_tick = has_timestamps.then(|| queue.get_timestamp_period().into());
        let (wants_timestamps, timer, spare_timers, offered, claimed, uploaded, tally) = Default::default();
        Self {
            wants_timestamps,
            nanoseconds_per_tick,
            timer,
            spare_timers,
            offered,
            claimed,
            uploaded,
            tally,
        }
    }

    pub fn take_tally(&mut self) -> FrameCounts {
        FrameCounts { uploaded: self.uploaded.take(), ..std::mem::take(&mut self.tally) }
    }

    pub(super) fn count_upload(&self, bytes: usize) {
        self.uploaded.update(|sum| sum + bytes as u64);
    }

    /// Lets the next pass be timed, if its time `is_needed` or wanted.
    pub(super) fn offer(&mut self, device: &wgpu::Device, is_needed: bool) {
        self.offered = self.nanoseconds_per_tick.is_some()
            && (is_needed || self.wants_timestamps || trace::is_recording())
            && self
                .timer
                .get_or_insert_with(|| self.spare_timers.pop().unwrap_or_else(|| Timer::new(device)))
                .used
                < SLOTS;
    }

    /// The slot that a pass has taken since the offer.
    pub(super) fn taken(&mut self) -> Option<u32> {
        let timer = self.timer.as_mut().filter(|_| self.claimed.take())?;
        timer.used += 1;
        Some(timer.used - 1)
    }

    pub(super) fn render_timestamps(&self) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        let (query_set, [beginning_of_pass_write_index, end_of_pass_write_index]) = self.claim()?;
        Some(wgpu::RenderPassTimestampWrites {
            query_set,
            beginning_of_pass_write_index,
            end_of_pass_write_index,
        })
    }

    pub(super) fn compute_timestamps(&self) -> Option<wgpu::ComputePassTimestampWrites<'_>> {
        let (query_set, [beginning_of_pass_write_index, end_of_pass_write_index]) = self.claim()?;
        Some(wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index,
            end_of_pass_write_index,
        })
    }

    /// Ends a submission's timing, and has its timestamps sent back.
    pub(super) fn resolve(&mut self, encoder: &mut wgpu::CommandEncoder) -> Option<Timer> {
        let timer = self.timer.take_if(|timer| timer.used > 0)?;
        encoder.resolve_query_set(&timer.queries, 0..2 * timer.used, &timer.resolved, 0);
        encoder.copy_buffer_to_buffer(&timer.resolved, 0, &timer.readable, 0, None);
        encoder.map_buffer_on_submit(&timer.readable, wgpu::MapMode::Read, .., drop);
        Some(timer)
    }

    /// How long the pass in each slot of a finished submission took, where its stamps say.
    pub(super) fn read(&mut self, timer: Option<Timer>) -> Vec<Option<Duration>> {
        let Some((timer, tick)) = timer.zip(self.nanoseconds_per_tick) else { return Vec::new() };
        let Ok(bytes) = timer.readable.get_mapped_range(..).map(|bytes| bytes.to_vec()) else {
            return Vec::new();
        };
        timer.readable.unmap();
        let length = |pair: &[u8]| between_stamps(bytemuck::pod_read_unaligned(pair), tick);
        let lengths = bytes.chunks(16).take(timer.used as usize).map(length).collect();
        self.spare_timers.push(Timer { used: 0, ..timer });
        lengths
    }

    fn claim(&self) -> Option<(&wgpu::QuerySet, [Option<u32>; 2])> {
        let timer = self.timer.as_ref().filter(|_| self.offered && !self.claimed.replace(true))?;
        Some((&timer.queries, [Some(2 * timer.used), Some(2 * timer.used + 1)]))
    }
}

impl FrameCounts {
    pub fn add(&mut self, time: PassTime) {
        match self.passes.iter_mut().find(|pass| pass.name == time.name) {
            Some(pass) => {
                pass.cpu += time.cpu;
                pass.wall += time.wall;
                pass.gpu = [pass.gpu, time.gpu].into_iter().flatten().reduce(|sum, time| sum + time);
            }
            None => self.passes.push(time),
        }
    }
}

/// Metal sometimes gives a stamp of zero, or two in the wrong order. Pacing would never recover from
/// believing them.
fn between_stamps([start, end]: [u64; 2], nanoseconds_per_tick: f64) -> Option<Duration> {
    (0 < start && start < end)
        .then(|| Duration::from_nanos(((end - start) as f64 * nanoseconds_per_tick) as u64))
}

#[test]
fn zero_and_backward_stamps_say_nothing() {
    assert_eq!(between_stamps([500, 2_500], 1.5), Some(Duration::from_micros(3)));
    for stamps in [[0, 0], [0, 1 << 50], [1 << 50, 0], [900, 800], [900, 900]] {
        assert_eq!(between_stamps(stamps, 1.0), None, "{stamps:?}");
    }
}
