//! The messages that stand over the drawing.

use std::time::{Duration, Instant};

use crate::Error;

const NOTE_TIME: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Severity {
    /// Goes away by itself.
    Note,
    Warning,
    Error,
}

#[derive(Debug)]
pub(super) struct Notice {
    pub severity: Severity,
    pub text: String,
    pub expires: Option<Instant>,
}

/// Oldest first.
#[derive(Debug, Default)]
pub(super) struct Notices(pub Vec<Notice>);

impl Notices {
    pub fn add(&mut self, severity: Severity, text: String) {
        self.0.retain(|notice| notice.text != text);
        let expires = (severity == Severity::Note).then(|| Instant::now() + NOTE_TIME);
        self.0.push(Notice { severity, text, expires });
    }

    pub fn report(&mut self, error: &Error) {
        if !matches!(error, Error::Cancelled) {
            self.add(Severity::Error, error.to_string());
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
