//! Times each pass on the CPU and, where the adapter offers timestamps, on the GPU.

use std::cell::Cell;
use std::time::Duration;

use crate::scene::PerItem;
use crate::trace;

/// What one kind of pass cost since the last tally was taken.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PassTime {
    pub name: &'static str,
    /// Encoding and submitting.
    pub cpu: Duration,
    /// From timestamp queries.
    pub gpu: Option<Duration>,
    /// From the start of encoding until the GPU was done.
    pub wall: Duration,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub passes: Vec<PassTime>,
    /// How many items were sent to the GPU.
    pub drawn: PerItem<u64>,
}

pub(crate) struct Profiler {
    /// Timestamps cost a little, so they are taken only for the overlay or a trace.
    pub wants_timestamps: bool,
    timestamps: Option<Timestamps>,
    /// Whether the submission being encoded has a pass that writes timestamps.
    in_use: Cell<bool>,
    pub(super) tally: Tally,
}

struct Timestamps {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    nanoseconds_per_tick: f64,
}

impl Profiler {
    pub(super) fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        use wgpu::BufferUsages as Usage;
        let buffer = |usage| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("timestamps"),
                size: 16,
                usage,
                mapped_at_creation: false,
            })
        };
        let timestamps = device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Timestamps {
            queries: device.create_query_set(&wgpu::QuerySetDescriptor {
                label: None,
                ty: wgpu::QueryType::Timestamp,
                count: 2,
            }),
            resolved: buffer(Usage::QUERY_RESOLVE | Usage::COPY_SRC),
            readable: buffer(Usage::MAP_READ | Usage::COPY_DST),
            nanoseconds_per_tick: queue.get_timestamp_period().into(),
        });
        Self { wants_timestamps: false, timestamps, in_use: Cell::new(false), tally: Tally::default() }
    }

    pub fn is_timing(&self) -> bool {
        self.wants_timestamps || trace::is_recording()
    }

    pub fn take_tally(&mut self) -> Tally {
        std::mem::take(&mut self.tally)
    }

    pub(super) fn render_timestamps(&self) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        let query_set = self.claim()?;
        Some(wgpu::RenderPassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        })
    }

    pub(super) fn compute_timestamps(&self) -> Option<wgpu::ComputePassTimestampWrites<'_>> {
        let query_set = self.claim()?;
        Some(wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        })
    }

    pub(super) fn resolve(&self, encoder: &mut wgpu::CommandEncoder) {
        if let Some(timestamps) = self.written() {
            encoder.resolve_query_set(&timestamps.queries, 0..2, &timestamps.resolved, 0);
            encoder.copy_buffer_to_buffer(&timestamps.resolved, 0, &timestamps.readable, 0, None);
        }
    }

    pub(super) fn request_timestamps(&self) {
        if let Some(timestamps) = self.written() {
            timestamps.readable.map_async(wgpu::MapMode::Read, .., drop);
        }
    }

    /// Adds a finished submission to the tally.
    pub(super) fn record(&mut self, name: &'static str, cpu: Duration, wall: Duration) {
        let gpu = self.written().and_then(|timestamps| {
            let ticks = timestamps
                .readable
                .get_mapped_range(..)
                .ok()
                .map(|bytes| bytemuck::pod_read_unaligned::<[u64; 2]>(&bytes));
            timestamps.readable.unmap();
            ticks.map(|[start, end]| {
                Duration::from_nanos(
                    (end.saturating_sub(start) as f64 * timestamps.nanoseconds_per_tick) as u64,
                )
            })
        });
        self.release();
        gpu.inspect(|&length| trace::gpu_pass(name, length));
        self.tally.add(PassTime { name, cpu, gpu, wall });
    }

    /// Ends a submission whose timestamps nobody waits for.
    pub(super) fn release(&self) {
        self.in_use.set(false);
    }

    /// The queries, for the first pass of a submission to ask.
    fn claim(&self) -> Option<&wgpu::QuerySet> {
        let timestamps =
            self.timestamps.as_ref().filter(|_| self.is_timing() && !self.in_use.replace(true))?;
        Some(&timestamps.queries)
    }

    fn written(&self) -> Option<&Timestamps> {
        self.timestamps.as_ref().filter(|_| self.in_use.get())
    }
}

impl Tally {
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
