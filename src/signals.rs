//! What happens when the program is told to end, by Ctrl-C, SIGTERM or the closing of its terminal: last
//! jobs run, temporary files go, and the process then dies of that signal. The library alone never takes
//! a signal over.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove at the end, which waits for as long as the list is held.
pub(crate) fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(feature = "cli")]
static LAST_JOBS: Mutex<Vec<Box<dyn FnOnce() + Send>>> = Mutex::new(Vec::new());

/// Has `job` run on another thread before a signal ends the program. A second signal does not wait.
#[cfg(feature = "viewer")]
pub(crate) fn on_termination(job: impl FnOnce() + Send + 'static) {
    LAST_JOBS.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(job));
}

/// Takes the signals over for the rest of the process. Where it cannot, they keep their usual effect.
#[cfg(all(unix, feature = "cli"))]
pub(crate) fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    // Under nohup, the program is meant to outlive its terminal.
    let wanted = [SIGINT, SIGTERM].into_iter().chain((!is_ignored(SIGHUP)).then_some(SIGHUP));
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    std::thread::spawn(move || {
        for (earlier, signal) in signals.forever().enumerate() {
            // A terminal that closes hangs up twice: once itself, and once through its shell.
            if earlier == 0 || signal != SIGHUP {
                std::thread::spawn(move || {
                    wind_up();
                    signal_hook::low_level::emulate_default_handler(signal)
                });
            }
        }
    });
}

#[cfg(all(unix, feature = "cli"))]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills that in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Takes over Ctrl-C, Ctrl-Break and the closing of the console, for the rest of the process.
#[cfg(all(windows, feature = "cli"))]
#[allow(unsafe_code)]
pub(crate) fn watch() {
    /// Windows calls this on a new thread. When it declines the event, the usual handler ends the process.
    extern "system" fn handle(_event: u32) -> i32 {
        wind_up();
        0
    }
    // SAFETY: the handler has the signature that is asked for, and lasts as long as the process.
    unsafe { windows_sys::Win32::System::Console::SetConsoleCtrlHandler(Some(handle), 1) };
}

/// Runs the last jobs, unless an earlier signal has taken them, and removes the temporary files.
#[cfg(feature = "cli")]
fn wind_up() {
    let jobs = std::mem::take(&mut *LAST_JOBS.lock().unwrap_or_else(PoisonError::into_inner));
    // A job that panics must not keep the program alive.
    let _ = std::thread::spawn(|| jobs.into_iter().for_each(|job| job())).join();
    let files = temporary_files();
    files.iter().for_each(|file| drop(std::fs::remove_file(file)));
    // The list stays held, so that no other file is begun.
    std::mem::forget(files);
}
