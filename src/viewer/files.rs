//! Opening, saving and exporting from the window, all off the interface thread.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::app::{App, Severity};
use super::session::{Restyle, Session, Writing, format_of};
use super::task::Task;
use crate::pipeline::Source;
use crate::{Error, ExportFormat, Options, Progress, Result};

/// A system dialog that "closes" sooner than this never opened: the desktop has none.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

/// What a file is being chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open,
    Save,
    Figure,
    Edges,
}

/// What would discard the open graph.
#[derive(Debug)]
pub(super) enum Leaving {
    Quit,
    Open(Source),
}

pub(super) struct Files {
    restyle: Restyle,
    /// Hears of each graph that opens: its summary and its warnings.
    pub opened: fn(&str, &[String]),
    loading: Option<Task<Session>>,
    /// Why the file named on the command line did not open, while no other has.
    pub first_failure: Option<Error>,
    /// The purpose, and the path that was chosen or whether a dialog appeared at all.
    choosing: Option<Task<(Purpose, Result<PathBuf, bool>)>>,
    pub has_system_dialog: bool,
    /// The window's own dialog, for desktops that have none: its purpose and the path typed so far.
    pub prompt: Option<(Purpose, String)>,
    writing: Option<Task<Vec<String>>>,
    /// The path and the revision that the running write saves, if it is a save.
    saving: Option<(PathBuf, u64)>,
    copying: Option<Task<String>>,
    /// Text on its way to the clipboard.
    pub copied: Option<String>,
    /// Held back by unsaved work, until the user decides or a save ends.
    pub leaving: Option<Leaving>,
    /// How many times the window's pixels an exported figure has each way.
    pub magnification: u32,
}

impl Files {
    pub fn new(restyle: Restyle) -> Self {
        Self {
            restyle,
            opened: |_, _| {},
            loading: None,
            first_failure: None,
            choosing: None,
            has_system_dialog: true,
            prompt: None,
            writing: None,
            saving: None,
            copying: None,
            copied: None,
            leaving: None,
            magnification: 2,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.slow_work().is_some() || self.choosing.is_some()
    }

    /// Whether a choice of file or a write is under way, which leaving has to wait for.
    pub fn is_saving(&self) -> bool {
        self.writing.is_some() || self.choosing.is_some() || self.prompt.is_some()
    }

    pub fn slow_work(&self) -> Option<(&'static str, &Progress)> {
        let writing = self.writing.as_ref().map(|task| ("Saving", &task.progress));
        let copying = self.copying.as_ref().map(|task| ("Copying", &task.progress));
        self.loading.as_ref().map(|task| ("Opening", &task.progress)).or(writing).or(copying)
    }
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a graph",
            Self::Save => "Save (.json) or export (.graphml, .gexf, .dot)",
            Self::Figure => "Export a figure (.png, .svg or .pdf)",
            Self::Edges => "Save the selected edges",
        }
    }

    /// What follows the graph's name in a suggested file name.
    fn ending(self) -> &'static str {
        match self {
            Self::Open => "",
            Self::Save => ".lsqt.json",
            Self::Figure => ".png",
            Self::Edges => "-selection.csv",
        }
    }
}

impl App {
    pub(super) fn load(&mut self, source: Source, options: Options) {
        let restyle = self.files.restyle.clone();
        self.files.loading =
            Some(Task::spawn("open", move |progress| Session::open(source, &options, &restyle, progress)));
    }

    /// Quits or opens another graph, asking first if that would lose work.
    pub(super) fn leave(&mut self, leaving: Leaving) {
        self.files.prompt = None;
        self.files.leaving = Some(leaving);
        self.leave_if_free();
    }

    pub(super) fn leave_now(&mut self) {
        match self.files.leaving.take() {
            Some(Leaving::Quit) => self.quitting = true,
            // Flags for reading were about the first file.
            Some(Leaving::Open(source)) => self.load(source, Options::default()),
            None => {}
        }
    }

    pub(super) fn save(&mut self) {
        match self.session.as_ref().and_then(|session| session.saved_path.clone()) {
            Some(path) => self.use_file(Purpose::Save, &path),
            None => self.choose_file(Purpose::Save),
        }
    }

    pub(super) fn choose_file(&mut self, purpose: Purpose) {
        let stem = self.session.as_ref().filter(|_| purpose != Purpose::Open).map(Session::stem);
        let name = stem.unwrap_or_default() + purpose.ending();
        let folder = std::env::current_dir().unwrap_or_default();
        if !self.files.has_system_dialog {
            self.files.prompt = Some((purpose, folder.join(name).display().to_string()));
        } else if self.files.choosing.is_none() {
            // macOS wants a dialog made on this thread; it may be waited for on any.
            let dialog = rfd::AsyncFileDialog::new().set_title(purpose.title()).set_directory(folder);
            let choice: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = if purpose == Purpose::Open {
                Box::pin(dialog.pick_file())
            } else {
                Box::pin(dialog.set_file_name(name).save_file())
            };
            let start = Instant::now();
            self.files.choosing = Some(Task::spawn("file dialog", move |_| {
                Ok((
                    purpose,
                    pollster::block_on(choice)
                        .map(PathBuf::from)
                        .ok_or_else(|| start.elapsed() > QUICKEST_CANCEL),
                ))
            }));
        }
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: &Path) {
        let writing: Result<Writing> = match (purpose, &self.session) {
            (Purpose::Open, _) | (_, None) => {
                return self.leave(Leaving::Open(Source::File(path.to_owned())));
            }
            _ if self.files.writing.is_some() => {
                Err(Error::Invalid("another file is still being written".into()))
            }
            (Purpose::Save, Some(session)) => session.save(path),
            (Purpose::Figure, Some(session)) => session.export_figure(path, self.files.magnification),
            (Purpose::Edges, Some(session)) => {
                session.save_edges(path, self.panels.listed_edges(&session.explorer))
            }
        };
        match writing {
            Ok(writing) => {
                let revision = self.explorer().map_or(0, |explorer| explorer.arrangement.revision());
                self.files.saving = (purpose == Purpose::Save && format_of(path) == ExportFormat::Json)
                    .then(|| (path.to_owned(), revision));
                self.files.writing = Some(Task::spawn("write", writing));
            }
            Err(error) => self.report(&error),
        }
    }

    pub(super) fn copy_selection(&mut self) {
        let copy = |session: &Session| {
            Task::spawn("copy", session.edges_as_text(self.panels.listed_edges(&session.explorer)))
        };
        self.files.copying = self.session.as_ref().map(copy);
    }

    pub(super) fn tick_files(&mut self) -> bool {
        let files = &mut self.files;
        let (loaded, chosen) =
            (Task::take_finished(&mut files.loading), Task::take_finished(&mut files.choosing));
        let (written, copied) =
            (Task::take_finished(&mut files.writing), Task::take_finished(&mut files.copying));
        let changed = loaded.is_some() || chosen.is_some() || written.is_some() || copied.is_some();

        match written {
            Some(Ok(notes)) => {
                if let (Some((path, revision)), Some(session)) = (self.files.saving.take(), &mut self.session)
                {
                    (session.saved_path, session.saved_revision) = (Some(path), revision);
                }
                notes.into_iter().for_each(|note| self.notify(Severity::Note, note));
            }
            Some(Err(error)) => {
                self.files.leaving = None;
                self.report(&error);
            }
            None => {}
        }
        match loaded {
            Some(Ok(session)) => self.adopt(session),
            Some(Err(error)) => {
                self.report(&error);
                self.files.first_failure =
                    Some(error).filter(|error| self.session.is_none() && !matches!(error, Error::Cancelled));
            }
            None => {}
        }
        match chosen {
            Some(Ok((purpose, Ok(path)))) => self.use_file(purpose, &path),
            Some(Ok((purpose, Err(false)))) => {
                self.files.has_system_dialog = false;
                self.choose_file(purpose);
            }
            Some(Err(error)) => self.report(&error),
            Some(Ok(_)) | None => {}
        }
        match copied {
            Some(Ok(text)) => {
                self.files.copied = Some(text);
                self.notify(Severity::Note, "Copied the selected edges as CSV".into());
            }
            Some(Err(error)) => self.report(&error),
            None => {}
        }
        self.leave_if_free();
        changed
    }

    fn leave_if_free(&mut self) {
        if self.files.writing.is_none()
            && !self.session.as_ref().is_some_and(Session::has_unsaved_arrangement)
        {
            self.leave_now();
        }
    }

    fn adopt(&mut self, session: Session) {
        (self.files.opened)(&session.summary, &session.warnings);
        self.notices.clear();
        self.notify(Severity::Note, session.summary.clone());
        session.warnings.iter().for_each(|warning| self.notify(Severity::Warning, warning.clone()));
        self.panels.forget_graph();
        (self.session, self.files.first_failure, self.files.saving) = (Some(session), None, None);
    }
}
