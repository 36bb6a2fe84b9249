//! The application, apart from any window or GPU: the open graph, the panels and the messages.

use std::time::{Duration, Instant};

use super::explorer::Explorer;
use super::files::Files;
use super::frame_log::FrameLog;
use super::panels::Panels;
use super::session::{Restyle, Session};
use crate::pipeline::Source;
use crate::{Error, Options, Theme};

const NOTE_TIME: Duration = Duration::from_secs(5);

/// What the command line asked to open.
pub(crate) struct Launch {
    pub source: Source,
    pub options: Options,
    pub restyle: Restyle,
}

pub(crate) struct App {
    pub(super) session: Option<Session>,
    pub(super) files: Files,
    pub(super) panels: Panels,
    pub(super) notices: Vec<Notice>,
    pub(super) log: FrameLog,
    /// Whether the picture has lagged for long enough that the status line should say so.
    pub(super) drawing: bool,
    pub(super) quitting: bool,
    /// The theme until a graph is open.
    first_theme: Theme,
}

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

impl App {
    /// Starts loading at once, in the background.
    pub fn new(launch: Launch) -> Self {
        let mut app = Self {
            session: None,
            first_theme: (launch.restyle)(crate::Style::default()).theme,
            files: Files::new(launch.restyle),
            panels: Panels::default(),
            notices: Vec::new(),
            log: FrameLog::default(),
            drawing: false,
            quitting: false,
        };
        app.load(launch.source, launch.options);
        app
    }

    pub(super) fn explorer(&self) -> Option<&Explorer> {
        self.session.as_ref().map(|session| &session.explorer)
    }

    pub(super) fn explorer_mut(&mut self) -> Option<&mut Explorer> {
        self.session.as_mut().map(|session| &mut session.explorer)
    }

    pub(super) fn theme(&self) -> Theme {
        self.explorer().map_or(self.first_theme, |explorer| explorer.scene().style.theme)
    }

    pub(super) fn title(&self) -> String {
        self.session.as_ref().map_or("lsqt".into(), |session| {
            let name: String = session.stem().chars().filter(|letter| !letter.is_control()).collect();
            format!("{name}{} - lsqt", if session.has_unsaved_arrangement() { " *" } else { "" })
        })
    }

    pub(super) fn notify(&mut self, severity: Severity, text: String) {
        self.notices.retain(|notice| notice.text != text);
        self.notices.push(Notice {
            severity,
            text,
            expires: (severity == Severity::Note).then(|| Instant::now() + NOTE_TIME),
        });
    }

    pub(super) fn report(&mut self, error: &Error) {
        if !matches!(error, Error::Cancelled) {
            self.notify(Severity::Error, error.to_string());
        }
    }

    /// Collects background work and advances animations. Returns whether the window is now out of date.
    pub(super) fn tick(&mut self, now: Instant) -> bool {
        let mut changed = self.tick_files() | self.panels.tick();
        if let Some(explorer) = self.explorer_mut() {
            changed |= explorer.tick(now);
            for error in std::mem::take(&mut explorer.errors) {
                self.report(&error);
                changed = true;
            }
        }
        changed
    }

    /// Whether [`Self::tick`] has more to do.
    pub(super) fn is_busy(&self) -> bool {
        self.files.is_busy() || self.panels.is_busy() || self.explorer().is_some_and(Explorer::is_busy)
    }
}
