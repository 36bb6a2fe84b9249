//! The one way that work reaches the device.
//!
//! A frame's work is recorded in one encoder and submitted once. Nothing waits for it: how long it took
//! comes back some frames later. A software adapter shares the CPU, so nothing would overlap there, and
//! waiting for each batch gives exact times.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::pace::Work;
use super::profiler::{PassTime, Timer};
use super::{Budget, Gpu};
use crate::{Result, trace};

#[derive(Default)]
pub(super) struct Submissions {
    encoder: Option<wgpu::CommandEncoder>,
    passes: Vec<Pass>,
    in_flight: VecDeque<InFlight>,
    last_done: Option<Instant>,
    /// How many there have been.
    pub count: u64,
}

struct Pass {
    name: &'static str,
    /// Its kind and cost, if its time is to be learnt from.
    work: Option<(Work, f64)>,
    encoding: Duration,
    /// Its pair of timestamps.
    slot: Option<u32>,
}

struct InFlight {
    passes: Vec<Pass>,
    timer: Option<Timer>,
    submitted: Instant,
    done: Arc<OnceLock<Instant>>,
}

impl Gpu {
    /// Adds what `encode` does to the next submission.
    pub fn record(&mut self, name: &'static str, encode: impl FnOnce(&Self, &mut wgpu::CommandEncoder)) {
        self.record_work(name, None, encode);
    }

    /// The same, but a software adapter does it at once.
    pub fn run(
        &mut self,
        name: &'static str,
        encode: impl FnOnce(&Self, &mut wgpu::CommandEncoder),
    ) -> Result<()> {
        self.record(name, encode);
        self.keep_in_step(name)
    }

    /// The same for a batch of this cost, whose time comes out of the budget. Gives that time, as expected.
    pub(super) fn run_batch(
        &mut self,
        (work, cost): (Work, f64),
        budget: &Budget,
        encode: impl FnOnce(&Self, &mut wgpu::CommandEncoder),
    ) -> Result<Duration> {
        self.record_work(work.name(), Some((work, cost)), encode);
        if !self.waits {
            budget.charge(self.pace.predict(work, cost));
        }
        self.keep_in_step(work.name()).map(|()| self.pace.predict(work, cost))
    }

    /// Sends off whatever has been recorded.
    pub fn submit(&mut self) -> Result<()> {
        self.check()?;
        let Some(mut encoder) = self.submissions.encoder.take() else { return Ok(()) };
        let (timer, done) = (self.profiler.resolve(&mut encoder), Arc::new(OnceLock::new()));
        self.reusables.get_mut().finish(&encoder);
        let (signal, submitted) = (done.clone(), Instant::now());
        encoder.on_submitted_work_done(move || _ = signal.set(Instant::now()));
        self.guarded(|| self.queue.submit([encoder.finish()]))?;
        let passes = std::mem::take(&mut self.submissions.passes);
        self.submissions.in_flight.push_back(InFlight { passes, timer, submitted, done });
        self.submissions.count += 1;
        self.check()
    }

    /// Submits, and blocks until all work is done.
    pub fn wait(&mut self) -> Result<()> {
        self.submit()?;
        self.collect(wgpu::PollType::wait_indefinitely())
    }

    /// Takes in whatever the device has finished. Never blocks.
    pub fn poll(&mut self) -> Result<()> {
        self.collect(wgpu::PollType::Poll)
    }

    /// How many submissions that draw pictures were unfinished at the last poll.
    pub fn backlog(&self) -> usize {
        let draws = |submission: &&InFlight| submission.passes.iter().any(|pass| pass.work.is_some());
        self.submissions.in_flight.iter().filter(draws).count()
    }

    fn record_work(
        &mut self,
        name: &'static str,
        work: Option<(Work, f64)>,
        encode: impl FnOnce(&Self, &mut wgpu::CommandEncoder),
    ) {
        let (start, encoder) = (Instant::now(), self.submissions.encoder.take());
        let mut encoder = encoder.unwrap_or_else(|| self.device.create_command_encoder(&Default::default()));
        self.profiler.offer(&self.device, work.is_some() && !self.waits);
        encode(self, &mut encoder);
        self.submissions.encoder = Some(encoder);
        self.submissions.passes.push(Pass {
            name,
            work,
            encoding: start.elapsed(),
            slot: self.profiler.taken(),
        });
    }

    fn keep_in_step(&mut self, name: &'static str) -> Result<()> {
        if self.waits { trace::timed(name, || self.wait()) } else { self.check() }
    }

    fn collect(&mut self, how: wgpu::PollType) -> Result<()> {
        self.check()?;
        self.guarded(|| self.device.poll(how))?.map_err(|cause| self.failed(&cause.to_string()))?;
        while let Some(done) = self.submissions.in_flight.front().and_then(|first| first.done.get().copied())
            && let Some(InFlight { passes, timer, submitted, .. }) = self.submissions.in_flight.pop_front()
        {
            let start =
                self.submissions.last_done.replace(done).map_or(submitted, |last| last.max(submitted));
            let stamped = self.profiler.read(timer);
            // Without timestamps, the passes share the submission's time as they were expected to.
            let expected = |pass: &Pass| {
                pass.work.map_or(1e-6, |(work, cost)| self.pace.predict(work, cost).as_secs_f64())
            };
            let shares = Vec::from_iter(passes.iter().map(expected));
            let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            for (Pass { name, work, encoding, slot }, share) in passes.into_iter().zip(shares) {
                let wall = done.saturating_duration_since(start).mul_f64(share / total);
                let gpu = slot.and_then(|slot| *stamped.get(slot as usize)?);
                if let Some((work, cost)) = work {
                    self.pace.learn(
                        work,
                        cost,
                        if self.waits { encoding + wall } else { gpu.unwrap_or(wall) },
                    );
                }
                gpu.inspect(|&length| trace::gpu_pass(name, length));
                self.profiler.tally.add(PassTime { name, cpu: encoding, gpu, wall: encoding + wall });
            }
        }
        self.check()
    }
}
