//! What happens when the graphics device fails.

use std::time::{Duration, Instant};

use super::app::App;
use super::notices::Severity;
use crate::{Error, Progress, Result};

/// More failures than this within the span mean that a new device will not help.
const MOST_FAILURES: usize = 3;
const SPAN: Duration = Duration::from_secs(60);

#[derive(Default)]
pub(super) struct Recovery {
    failures: Vec<Instant>,
}

impl Recovery {
    /// Tells the user that drawing is starting again, or gives the error back if that would be in vain.
    pub fn consider(&mut self, app: &mut App, error: Error) -> Result<()> {
        self.failures.retain(|failure| failure.elapsed() < SPAN);
        self.failures.push(Instant::now());
        if self.failures.len() > MOST_FAILURES || !matches!(error, Error::Graphics(_)) {
            return Err(error);
        }
        app.notices
            .add(Severity::Warning, format!("{error}. Drawing has restarted; your work is unchanged."));
        Ok(())
    }

    /// Saves any unsaved arrangement, and says where in the error.
    pub fn give_up(app: &App, error: Error) -> Error {
        let Some(session) = app.session.as_ref().filter(|session| session.has_unsaved_arrangement()) else {
            return error;
        };
        let rescue = || {
            let file = tempfile::Builder::new().prefix("lsqt-rescued-").suffix(".json").tempfile();
            let (_, path) = file
                .and_then(|file| Ok(file.keep()?))
                .map_err(|cause| Error::io(std::env::temp_dir(), cause))?;
            session.save(&path)?(&Progress::new()).map(|_| path)
        };
        Error::Graphics(match rescue() {
            Ok(path) => format!("{error}; your arrangement is saved in {}", path.display()),
            Err(cause) => format!("{error}; your arrangement could not be saved: {cause}"),
        })
    }
}
