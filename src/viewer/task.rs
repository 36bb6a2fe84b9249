//! Work that runs off the interface thread.

use std::sync::mpsc::{self, Receiver, TryRecvError};

use crate::{Error, Progress, Result, trace};

/// Dropping a task cancels it.
pub(crate) struct Task<T> {
    outcome: Receiver<Result<T>>,
    pub progress: Progress,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(name: &'static str, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let ((sender, outcome), progress) = (mpsc::channel(), Progress::new());
        let watched = progress.clone();
        // If no thread can be had, the sender is dropped and `take_finished` reports that.
        let _ = std::thread::Builder::new()
            .name(name.into())
            .spawn(move || sender.send(trace::timed(name, || work(&watched))));
        Self { outcome, progress }
    }

    /// A task that is already done, for work too small to be worth a thread.
    pub fn done(result: Result<T>) -> Self {
        let (sender, outcome) = mpsc::channel();
        let _ = sender.send(result);
        Self { outcome, progress: Progress::new() }
    }

    /// Empties the slot and gives the result, if its task has finished.
    pub fn take_finished(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = match slot.as_ref()?.outcome.try_recv() {
            Ok(result) => result,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => {
                Err(Error::Invalid("a background job stopped unexpectedly".into()))
            }
        };
        *slot = None;
        Some(result)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
