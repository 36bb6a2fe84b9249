//! Progress and cancellation, shared between a job and whoever watches it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, Result};

/// A handle on a running job. Give a clone to the job's options, then poll or cancel from any thread.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    state: Arc<State>,
    is_silent: bool,
}

#[derive(Debug, Default)]
struct State {
    phase: Mutex<&'static str>,
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// A handle for a job that has not begun.
    pub fn new() -> Self {
        Self::default()
    }

    /// What the job is doing, in words for a person. Empty before it begins.
    pub fn phase(&self) -> &'static str {
        *self.state.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How much of the phase is done, from 0 to 1, when its length is known.
    pub fn fraction(&self) -> Option<f64> {
        let total = self.state.total.load(Relaxed);
        (total > 0).then(|| (self.state.done.load(Relaxed) as f64 / total as f64).min(1.0))
    }

    /// Makes the job stop soon, with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.state.cancelled.store(true, Relaxed);
    }

    /// A handle for one of several parts that run at once. It heeds cancelling, and reports nothing.
    pub(crate) fn silent(&self) -> Self {
        Self { is_silent: true, ..self.clone() }
    }

    /// Starts a phase of `total` units of work; 0 means its length is unknown.
    pub(crate) fn begin(&self, phase: &'static str, total: u64) -> Result<()> {
        if !self.is_silent {
            *self.state.phase.lock().unwrap_or_else(PoisonError::into_inner) = phase;
            self.state.done.store(0, Relaxed);
            self.state.total.store(total, Relaxed);
        }
        self.advance(0)
    }

    /// Counts `units` as done, and fails if the job has been cancelled.
    pub(crate) fn advance(&self, units: u64) -> Result<()> {
        if units > 0 && !self.is_silent {
            self.state.done.fetch_add(units, Relaxed);
        }
        if self.state.cancelled.load(Relaxed) {
            return Err(Error::Cancelled);
        }
        Ok(())
    }
}
