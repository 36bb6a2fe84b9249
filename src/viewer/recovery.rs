//! What happens when the graphics device fails, and which work a recovery file has to hold.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec2;

use super::app::App;
use super::autosave;
use super::notices::Severity;
use super::session::Session;
use crate::render::gpu::Choice;
use crate::{Error, Result};

/// More failures than this within the span mean that a new device on the same adapter will not help.
const MOST_FAILURES: usize = 3;
const SPAN: Duration = Duration::from_secs(60);

/// Leaves room in any file system's longest name.
const LONGEST_STEM: usize = 48;

pub(super) struct Recovery {
    pub choice: Choice,
    failures: Vec<Instant>,
    /// The revision and the positions of each drawing that was last handed over to be kept.
    kept: Vec<(u64, Arc<Vec<Vec2>>)>,
}

impl Recovery {
    pub fn new(choice: Choice) -> Self {
        Self { choice, failures: Vec::new(), kept: Vec::new() }
    }

    /// Hands over the unsaved work, if it has changed.
    pub fn keep(&mut self, app: &mut App) {
        // Copying every position in each frame of a drag would slow it.
        if app.explorer().is_some_and(|explorer| explorer.is_gesturing()) && !self.kept.is_empty() {
            return;
        }
        let sessions = app.session.iter().flat_map(Session::trail);
        let unsaved =
            Vec::from_iter(sessions.filter(|each| each.has_unsaved_changes() && !app.files.quitting));
        app.files.rescued.settle(&unsaved);
        let states = Vec::from_iter(unsaved.iter().map(|Session { explorer, .. }| {
            (explorer.revision(), explorer.panes[0].placement.points().clone())
        }));
        let address = |(revision, points): &(u64, Arc<Vec<Vec2>>)| (*revision, Arc::as_ptr(points));
        if !states.iter().map(address).eq(self.kept.iter().map(address)) {
            self.kept = states;
            let named = |session: &&Session| Some((file_stem(session), session.as_seen().ok()?));
            autosave::keep(unsaved.iter().filter_map(named).collect());
        }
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

/// The graph's name, and for a part that was opened alone how deep it lies.
fn file_stem(session: &Session) -> String {
    let (depth, whole) = session.trail().enumerate().last().unwrap_or((0, session));
    let safe = |letter: char| if letter.is_alphanumeric() || "_ ".contains(letter) { letter } else { '-' };
    let stem = String::from_iter(whole.stem().chars().take(LONGEST_STEM).map(safe));
    if depth == 0 { stem } else { format!("{stem}, part {depth}") }
}
