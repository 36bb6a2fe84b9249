//! Opening, saving and exporting from the window, all off the interface thread.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::alone::{Inner, Opening};
use super::notices::{Notices, Severity};
use super::recent::Recent;
use super::rereading::Rereading;
use super::rescued::Rescued;
use super::rows::Listed;
use super::session::{Restyle, Session, Writing, format_of};
use super::task::Task;
use crate::pipeline::Source;
use crate::{Error, ExportFormat, Options, Progress, Result, Theme};

/// A system dialog that "closes" sooner than this never opened: the desktop has none.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

/// What a file is being chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open,
    /// To compare the open graph with.
    Older,
    Save,
    Figure,
    Shown,
    Selection,
    Table,
    VertexTable,
}

impl Purpose {
    pub fn is_read(self) -> bool {
        matches!(self, Self::Open | Self::VertexTable | Self::Older)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a graph",
            Self::Older => "Compare with an older version",
            Self::Save => "Save (.json) or export (.graphml, .gexf, .dot)",
            Self::Figure => "Export a figure (.png, .svg, .pdf) or a page (.html)",
            Self::Shown => "Export what is shown (.csv, .json, .graphml, .gexf, .dot, .geojson)",
            Self::Selection => "Save the selection as CSV",
            Self::Table => "Save the table as CSV",
            Self::VertexTable => "Add a table of the vertices' attributes",
        }
    }

    /// What follows the graph's name in a suggested file name.
    fn ending(self) -> &'static str {
        match self {
            Self::Open | Self::VertexTable | Self::Older => "",
            Self::Save => ".lsqt.json",
            Self::Figure => ".png",
            Self::Shown => "-shown.csv",
            Self::Selection => "-selection.csv",
            Self::Table => "-table.csv",
        }
    }
}

/// What would discard the open graph.
pub(super) enum Leaving {
    Quit,
    Open(Source),
    /// The same graph, read otherwise.
    Reopen(Source, Box<Options>),
    /// For a drawing that lies this many levels out.
    Back(usize),
    /// For a graph that has loaded, while the open one was changed.
    Switch(Box<Session>),
}

pub(super) struct Files {
    restyle: Restyle,
    /// For a graph that was not saved with one.
    pub theme: Theme,
    /// Hears of each graph that opens: its summary and its warnings.
    pub opened: fn(&str, &[String]),
    loading: Option<Task<Session>>,
    /// The revision of the open graph that the user agreed to leave for it.
    abandoned: u64,
    /// A graph that is to take the open one's place.
    ready: Option<Session>,
    /// Likewise a part of the open graph, while it is drawn.
    entering: Option<Task<Inner>>,
    /// How many levels out the user has agreed to go.
    going_back: usize,
    pub recent: Recent,
    pub rescued: Rescued,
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
    /// Whether an exported HTML page holds the attributes.
    pub shares_attributes: bool,
    pub rereading: Rereading,
    pub quitting: bool,
}

/// The work that has just ended.
pub(super) struct Finished {
    pub any: bool,
    pub chosen: Option<(Purpose, PathBuf)>,
}

impl Files {
    pub fn new(restyle: Restyle) -> Self {
        Self {
            restyle,
            theme: Theme::default(),
            opened: |_, _| {},
            loading: None,
            abandoned: 0,
            ready: None,
            entering: None,
            going_back: 0,
            recent: Recent::default(),
            rescued: Rescued::default(),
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
            shares_attributes: true,
            rereading: Rereading::default(),
            quitting: false,
        }
    }

    /// The theme in which the next graph will open, unless it was saved with another.
    pub fn next_theme(&self) -> Theme {
        (self.restyle)(crate::Style { theme: self.theme, ..Default::default() }).theme
    }

    pub fn is_busy(&self) -> bool {
        self.slow_work().is_some()
            || self.choosing.is_some()
            || self.ready.is_some()
            || self.going_back > 0
            || self.rereading.is_busy()
    }

    /// Whether a choice of file or a write is under way, which leaving has to wait for.
    pub fn is_saving(&self) -> bool {
        self.writing.is_some() || self.choosing.is_some() || self.prompt.is_some()
    }

    pub fn slow_work(&self) -> Option<(&'static str, &Progress)> {
        let writing = self.writing.as_ref().map(|task| ("Saving", &task.progress));
        let copying = self.copying.as_ref().map(|task| ("Copying", &task.progress));
        let entering = self.entering.as_ref().map(|task| ("Opening", &task.progress));
        self.loading.as_ref().map(|task| ("Opening", &task.progress)).or(entering).or(writing).or(copying)
    }

    /// Whether the user is being asked for a name, or whether to save.
    pub fn has_dialog(&self) -> bool {
        self.prompt.is_some() || self.leaving.is_some() || self.rereading.choices.is_some()
    }

    pub fn load(&mut self, source: Source, options: Options) {
        self.rereading.remember(&source, &options);
        let (theme, restyle) = (self.theme, self.restyle.clone());
        self.loading = Some(Task::spawn("open", move |progress| {
            Session::open(source, &options, theme, &restyle, progress)
        }));
    }

    /// Quits or opens another graph, asking first if that would lose work.
    pub fn leave(&mut self, leaving: Leaving, session: Option<&Session>) {
        (self.prompt, self.leaving) = (None, Some(leaving));
        self.leave_if_free(session);
    }

    pub fn leave_if_free(&mut self, session: Option<&Session>) {
        if self.writing.is_none() && self.first_unsaved(session).is_none() {
            self.leave_now(session);
        }
    }

    /// Among the drawings that are being left, how many levels out the first with unsaved work lies.
    pub fn first_unsaved(&self, session: Option<&Session>) -> Option<usize> {
        let levels = if let Leaving::Back(levels) = self.leaving.as_ref()? { *levels } else { usize::MAX };
        session?.trail().take(levels).position(Session::has_unsaved_changes)
    }

    pub fn enter(&mut self, opening: Opening) {
        self.entering = Some(Task::spawn("open alone", opening));
    }

    pub fn take_opened(&mut self) -> Option<Session> {
        let mut session = self.ready.take()?;
        (self.opened)(session.summary(), session.warnings());
        (self.first_failure, self.saving, self.entering) = (None, None, None);
        if !self.rescued.resume(&mut session)
            && let Source::File(path) = &session.source
        {
            self.recent.add(path);
        }
        Some(session)
    }

    pub fn leave_now(&mut self, session: Option<&Session>) {
        match self.leaving.take() {
            Some(Leaving::Quit) => self.quitting = true,
            Some(Leaving::Switch(session)) => self.ready = Some(*session),
            Some(Leaving::Back(levels)) => self.going_back = levels,
            Some(Leaving::Reopen(source, options)) => {
                self.abandoned = session.map_or(0, |session| session.explorer.revision());
                self.load(source, *options)
            }
            // Flags for reading were about the first file.
            Some(Leaving::Open(source)) => {
                self.abandoned = session.map_or(0, |session| session.explorer.revision());
                self.load(source, Options { prefer_map: true, prefer_auto: true, ..Options::default() })
            }
            None => {}
        }
    }

    pub fn choose(&mut self, purpose: Purpose, session: Option<&Session>) {
        let stem = session.filter(|_| !purpose.is_read()).map(Session::stem);
        let name = stem.unwrap_or_default() + purpose.ending();
        let folder = std::env::current_dir().unwrap_or_default();
        if !self.has_system_dialog {
            self.prompt = Some((purpose, folder.join(name).display().to_string()));
        } else if self.choosing.is_none() {
            // macOS wants a dialog made on this thread; it may be waited for on any.
            let dialog = rfd::AsyncFileDialog::new().set_title(purpose.title()).set_directory(folder);
            let choice: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = if purpose.is_read() {
                Box::pin(dialog.pick_file())
            } else {
                Box::pin(dialog.set_file_name(name).save_file())
            };
            let start = Instant::now();
            self.choosing = Some(Task::spawn("file dialog", move |_| {
                Ok((
                    purpose,
                    pollster::block_on(choice)
                        .map(PathBuf::from)
                        .ok_or_else(|| start.elapsed() > QUICKEST_CANCEL),
                ))
            }));
        }
    }

    /// Starts to read or write a file. `listed` gives the rows of a table, should they be wanted.
    pub fn use_file(
        &mut self,
        purpose: Purpose,
        path: &Path,
        session: Option<&Session>,
        listed: impl FnOnce(&Session) -> Listed,
    ) -> Result<()> {
        let writing: Writing = match (purpose, session) {
            (Purpose::Open, _) | (_, None) => {
                self.leave(Leaving::Open(Source::File(path.to_owned())), session);
                return Ok(());
            }
            (Purpose::VertexTable | Purpose::Older, Some(session)) => {
                let mut options = session.opened_with.clone();
                if purpose == Purpose::Older {
                    options.time = crate::TimeOptions { compare: Some(path.into()), ..Default::default() };
                } else {
                    options.read.nodes = Some(path.to_owned());
                }
                self.leave(Leaving::Reopen(session.source.clone(), Box::new(options)), Some(session));
                return Ok(());
            }
            _ if self.writing.is_some() => {
                return Err(Error::Invalid("another file is still being written".into()));
            }
            (Purpose::Save, Some(session)) => session.save(path)?,
            (Purpose::Figure, Some(session)) => {
                session.export_figure(path, self.magnification, self.shares_attributes)?
            }
            (Purpose::Shown, Some(session)) => session.export_shown(path)?,
            (Purpose::Selection | Purpose::Table, Some(session)) => {
                session.save_rows(path, listed(session))?
            }
        };
        let revision = session.map_or(0, |session| session.explorer.revision());
        self.saving = (purpose == Purpose::Save && format_of(path) == ExportFormat::Json)
            .then(|| (path.to_owned(), revision));
        self.writing = Some(Task::spawn("write", writing));
        Ok(())
    }

    pub fn copy(&mut self, session: &Session, rows: Listed) {
        self.copying = Some(Task::spawn("copy", session.rows_as_text(rows)));
    }

    pub fn tick(&mut self, mut session: Option<&mut Session>, notices: &mut Notices) -> Finished {
        let (loaded, chosen) =
            (Task::take_finished(&mut self.loading), Task::take_finished(&mut self.choosing));
        let (written, copied) =
            (Task::take_finished(&mut self.writing), Task::take_finished(&mut self.copying));
        let any = loaded.is_some() || chosen.is_some() || written.is_some() || copied.is_some();
        let mut finished = Finished { any: any | self.rereading.tick(), chosen: None };

        match written {
            Some(Ok(notes)) => {
                if let (Some((path, revision)), Some(session)) = (self.saving.take(), &mut session) {
                    self.recent.add(&path);
                    (session.saved_path, session.saved_revision) = (Some(path), revision);
                }
                notes.into_iter().for_each(|note| notices.add(Severity::Note, note));
            }
            Some(Err(error)) => {
                self.leaving = None;
                notices.report(&error);
            }
            None => {}
        }
        // A save under way belongs to the drawing that is on show.
        if let Some(session) = session.as_mut().filter(|_| self.writing.is_none()) {
            let (levels, entered) =
                (std::mem::take(&mut self.going_back), Task::take_finished(&mut self.entering));
            finished.any |= levels > 0 || entered.is_some();
            match entered {
                _ if levels > 0 => {
                    self.entering = None;
                    session.go_back(levels);
                }
                Some(Ok(inner)) => session.enter(inner),
                Some(Err(error)) => notices.report(&error),
                None => {}
            }
        }
        match loaded {
            Some(Ok(new))
                if session.as_ref().is_some_and(|old| old.explorer.revision() != self.abandoned) =>
            {
                self.leaving = Some(Leaving::Switch(Box::new(new)));
            }
            Some(Ok(new)) => self.ready = Some(new),
            Some(Err(error)) => {
                notices.report(&error);
                self.first_failure =
                    Some(error).filter(|error| session.is_none() && !matches!(error, Error::Cancelled));
            }
            None => {}
        }
        match chosen {
            Some(Ok((purpose, Ok(path)))) => finished.chosen = Some((purpose, path)),
            Some(Ok((purpose, Err(false)))) => {
                self.has_system_dialog = false;
                self.choose(purpose, session.as_deref());
            }
            Some(Err(error)) => notices.report(&error),
            Some(Ok(_)) | None => {}
        }
        match copied {
            Some(Ok(text)) => {
                self.copied = Some(text);
                notices.add(Severity::Note, "Copied as CSV".into());
            }
            Some(Err(error)) => notices.report(&error),
            None => {}
        }
        finished
    }
}
