//! What happens when the program is told to end, by Ctrl-C or SIGTERM: last jobs run, temporary files
//! go, and the process then dies of that signal. The library alone never takes a signal over.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove at the end, which waits for as long as the list is held.
pub(crate) fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(any(feature = "viewer", all(unix, feature = "cli")))]
static LAST_JOBS: Mutex<Vec<Box<dyn FnOnce() + Send>>> = Mutex::new(Vec::new());

/// Has `job` run on another thread before a signal ends the program. A second signal does not wait.
#[cfg(feature = "viewer")]
pub(crate) fn on_termination(job: impl FnOnce() + Send + 'static) {
    LAST_JOBS.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(job));
}

/// Takes the signals over for the rest of the process. Where it cannot, they keep their usual effect.
#[cfg(feature = "cli")]
pub(crate) fn watch() {
    #[cfg(unix)]
    if let Ok(mut signals) =
        signal_hook::iterator::Signals::new([signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM])
    {
        std::thread::spawn(move || {
            for (earlier, signal) in signals.forever().enumerate() {
                let jobs = std::mem::take(&mut *LAST_JOBS.lock().unwrap_or_else(PoisonError::into_inner));
                if earlier > 0 || jobs.is_empty() {
                    die_of(signal);
                }
                std::thread::spawn(move || {
                    // A job that panics must not keep the program alive.
                    let _ = std::thread::spawn(|| jobs.into_iter().for_each(|job| job())).join();
                    die_of(signal);
                });
            }
        });
    }
}

#[cfg(all(unix, feature = "cli"))]
fn die_of(signal: i32) {
    // The list stays held, so that no other file is begun.
    let files = temporary_files();
    files.iter().for_each(|file| drop(std::fs::remove_file(file)));
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}
