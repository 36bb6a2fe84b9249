//! Records where time goes, in the trace event format that Perfetto and Chrome open.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// A window left open for hours must not fill memory; the trace says if it was cut short.
const MOST_EVENTS: usize = 2_000_000;
const GPU_LANE: u32 = 0;

static RECORDING: Mutex<Option<Recording>> = Mutex::new(None);

struct Recording {
    start: Instant,
    events: Vec<Event>,
}

struct Event {
    name: &'static str,
    lane: u32,
    start: Duration,
    length: Duration,
}

fn recording() -> MutexGuard<'static, Option<Recording>> {
    RECORDING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn start() {
    *recording() = Some(Recording { start: Instant::now(), events: Vec::new() });
}

pub(crate) fn is_recording() -> bool {
    recording().is_some()
}

/// Runs the work, and records it on the current thread's lane.
pub(crate) fn timed<T>(name: &'static str, work: impl FnOnce() -> T) -> T {
    static LANES: AtomicU32 = AtomicU32::new(GPU_LANE + 1);
    thread_local!(static LANE: u32 = LANES.fetch_add(1, Relaxed));
    let start = Instant::now();
    let result = work();
    record(name, LANE.with(|&lane| lane), start, start.elapsed());
    result
}

/// Records a pass that has just finished on the GPU.
pub(crate) fn gpu_pass(name: &'static str, length: Duration) {
    record(name, GPU_LANE, Instant::now().checked_sub(length).unwrap_or_else(Instant::now), length);
}

fn record(name: &'static str, lane: u32, start: Instant, length: Duration) {
    if let Some(recording) = recording().as_mut().filter(|recording| recording.events.len() < MOST_EVENTS) {
        recording.events.push(Event {
            name,
            lane,
            start: start.saturating_duration_since(recording.start),
            length,
        });
    }
}

/// Ends the recording and writes it.
pub(crate) fn finish(out: &mut dyn std::io::Write) -> std::io::Result<()> {
    let events = recording().take().map(|recording| recording.events).unwrap_or_default();
    let gpu_lane =
        json!({"name": "thread_name", "ph": "M", "pid": 1, "tid": GPU_LANE, "args": {"name": "GPU"}});
    write!(out, "{{\"truncated\":{},\"traceEvents\":[\n{gpu_lane}", events.len() == MOST_EVENTS)?;
    for Event { name, lane, start, length } in events {
        let [start, length] = [start, length].map(|time| time.as_nanos() as f64 / 1000.0);
        let event: Value =
            json!({"name": name, "ph": "X", "pid": 1, "tid": lane, "ts": start, "dur": length});
        write!(out, ",\n{event}")?;
    }
    writeln!(out, "\n]}}")
}
