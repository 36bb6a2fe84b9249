//! Runs work off the interpreter's thread, which stays free to report progress and hear Ctrl-C.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use lsqt::{Error, Progress, Settings};
use pyo3::exceptions::{PyFileNotFoundError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

const POLL: Duration = Duration::from_millis(50);
/// How long an interrupted job is given to stop, before it is left to do so by itself.
const GRACE: Duration = Duration::from_millis(500);

/// The options of one call, and whom to tell of its progress.
#[pyclass(frozen)]
pub struct Job {
    pub settings: Settings,
    report: Py<PyAny>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(options: Vec<(String, OptionValue)>, report: Py<PyAny>) -> PyResult<Self> {
        let mut settings = Settings::new();
        for (name, value) in options {
            let outcome = match value {
                OptionValue::One(value) => settings.set(&name, value),
                OptionValue::Several(items) => settings.set_list(&name, items),
            };
            outcome.map_err(exception)?;
        }
        Ok(Self { settings, report })
    }
}

#[derive(FromPyObject)]
enum OptionValue {
    One(OsString),
    Several(Vec<String>),
}

impl Job {
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Settings, &Progress) -> lsqt::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        // A pool for each job heeds `threads`, and works in a process that was forked from this one.
        let threads = self.settings.threads().unwrap_or(0);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(8 << 20);
        let pool = pool.build().map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
        let (progress, (sender, receiver)) = (Progress::new(), mpsc::channel());
        let (settings, watched) = (self.settings.clone(), progress.clone());
        pool.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| settings.traced(|| work(&settings, &watched))));
            // Nobody listens after an interruption.
            let _ = sender.send(outcome.ok());
        });
        let receiver = Mutex::new(receiver);
        let wait =
            |time| py.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(time));
        loop {
            match wait(POLL) {
                Ok(Some(outcome)) => return outcome.map_err(exception),
                Err(RecvTimeoutError::Timeout) => {}
                _ => return Err(PyRuntimeError::new_err("lsqt failed through a fault of its own")),
            }
            let report = |()| self.report.call1(py, (progress.phase(), progress.fraction()));
            if let Err(interruption) = py.check_signals().and_then(report) {
                progress.cancel();
                let _ = wait(GRACE);
                return Err(interruption);
            }
        }
    }
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Io { file, cause, .. } => match (cause.raw_os_error(), cause.kind()) {
            (Some(number), _) if cfg!(unix) => PyOSError::new_err((number, cause.to_string(), file)),
            (_, ErrorKind::NotFound) => PyFileNotFoundError::new_err(message),
            _ => PyOSError::new_err(message),
        },
        Error::Graphics(_) => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
