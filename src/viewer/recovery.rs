//! What happens when the graphics device fails, or the program is about to die.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use glam::Vec2;

use super::app::App;
use super::notices::Severity;
use super::session::Session;
use crate::render::gpu::Choice;
use crate::{Drawing, Error, ExportFormat, Progress, Result};

/// More failures than this within the span mean that a new device on the same adapter will not help.
const MOST_FAILURES: usize = 3;
const SPAN: Duration = Duration::from_secs(60);

/// The work that would be lost, where a panic's hook or a signal's thread can reach it.
static UNSAVED: Mutex<Option<Drawing>> = Mutex::new(None);

fn unsaved() -> MutexGuard<'static, Option<Drawing>> {
    UNSAVED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Recovery {
    pub choice: Choice,
    failures: Vec<Instant>,
    /// The revision and the positions that were last handed over for rescue.
    kept: Option<(u64, Arc<Vec<Vec2>>)>,
}

impl Recovery {
    pub fn new(choice: Choice) -> Self {
        Self { choice, failures: Vec::new(), kept: None }
    }

    /// Has unsaved work written to a file before a panic goes on, or a signal ends the program.
    pub fn watch() {
        crate::panics::on_unexpected(Self::rescue);
        crate::signals::on_termination(Self::rescue);
    }

    /// Notes what a rescue would now have to write.
    pub fn keep(&mut self, app: &App) {
        // Copying every position in each frame of a drag would slow it.
        if app.explorer().is_some_and(|explorer| explorer.is_gesturing()) && self.kept.is_some() {
            return;
        }
        let session = app
            .session
            .iter()
            .flat_map(Session::trail)
            .find(|session| session.has_unsaved_changes() && !app.files.quitting);
        let state = session
            .map(|session| (session.explorer.revision(), session.explorer.panes[0].placement.points()));
        let address = |(revision, points): (u64, &Arc<Vec<Vec2>>)| (revision, Arc::as_ptr(points));
        if state.map(address) != self.kept.as_ref().map(|(revision, points)| address((*revision, points))) {
            self.kept = state.map(|(revision, points)| (revision, points.clone()));
            let drawing = session.and_then(|session| session.as_seen().ok());
            *unsaved() = drawing;
        }
    }

    /// Writes the unsaved work, if there is any that has not been rescued, and says where.
    pub fn rescue() {
        let drawing = unsaved().take();
        let message = match drawing.as_ref().map(write_rescue_file) {
            Some(Ok(path)) => format!("your arrangement is saved in {}", path.display()),
            Some(Err(cause)) => format!("your arrangement could not be saved: {cause}"),
            None => return,
        };
        let _ = std::io::Write::write_all(&mut std::io::stderr(), format!("{message}\n").as_bytes());
    }

    /// Tells the user that drawing is starting again, on another adapter if this one keeps failing. Gives
    /// the error back if it is not the adapter's.
    pub fn consider(&mut self, app: &mut App, adapter: String, error: Error) -> Result<()> {
        if !matches!(error, Error::Graphics(_)) {
            return Err(error);
        }
        self.failures.retain(|failure| failure.elapsed() < SPAN);
        self.failures.push(Instant::now());
        if self.failures.len() > MOST_FAILURES {
            self.failures.clear();
            self.choice.failures.push((adapter, error.to_string()));
        } else if self.failures.len() == 1 {
            let notice = format!("{error}. Drawing has restarted; your work is unchanged.");
            app.notices.add(Severity::Warning, notice);
        }
        Ok(())
    }
}

pub(super) fn write_rescue_file(drawing: &Drawing) -> Result<PathBuf> {
    let file = tempfile::Builder::new().prefix("lsqt-rescued-").suffix(".json").tempfile();
    let kept = file.and_then(|file| Ok(file.keep()?));
    let (file, path) = kept.map_err(|cause| Error::io(std::env::temp_dir(), cause))?;
    drawing.write(std::io::BufWriter::new(file), ExportFormat::Json, &Progress::new()).map(|()| path)
}
