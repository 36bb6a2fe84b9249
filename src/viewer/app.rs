//! The application, apart from any window or GPU. It owns the open graph, the files, the panels and
//! the messages, shows the panels their parts, and runs the commands that they return.

use std::path::Path;
use std::time::Instant;

use super::command::Command;
use super::explorer::{Explorer, Question};
use super::files::{Files, Leaving, Purpose};
use super::frame_log::FrameLog;
use super::notices::{Notices, Severity};
use super::panels::{Exhibits, Panels, offer_rescued};
use super::session::{Restyle, Session};
use crate::pipeline::Source;
use crate::{Options, Settings, Theme};

/// What the command line asked to open.
pub(crate) struct Launch {
    pub source: Source,
    pub options: Options,
    pub restyle: Restyle,
    /// They may ask for a path.
    pub settings: Settings,
}

pub(crate) struct App {
    pub(super) session: Option<Session>,
    pub(super) files: Files,
    pub(super) panels: Panels,
    pub(super) notices: Notices,
    pub(super) log: FrameLog,
    /// Whether the picture has lagged for long enough that the status line should say so.
    pub(super) drawing: bool,
    /// The first graph, until it starts to load.
    first_source: Option<(Source, Options)>,
    /// What is to be asked of the first graph.
    first_settings: Option<Settings>,
}

impl App {
    /// Starts loading at once, in the background.
    pub fn new(launch: Launch) -> Self {
        let mut app = Self::waiting(launch);
        app.start(None);
        app
    }

    /// Loads nothing until [`Self::start`].
    pub(super) fn waiting(launch: Launch) -> Self {
        Self {
            session: None,
            first_settings: Some(launch.settings),
            first_source: Some((launch.source, launch.options)),
            files: Files::new(launch.restyle),
            panels: Panels::default(),
            notices: Notices::default(),
            log: FrameLog::default(),
            drawing: false,
        }
    }

    /// Starts loading in the background, to draw in the system's theme if it has one.
    pub(super) fn start(&mut self, theme: Option<Theme>) {
        self.files.theme = theme.unwrap_or_default();
        if let Some((source, options)) = self.first_source.take() {
            self.files.load(source, options);
        }
    }

    pub(super) fn explorer(&self) -> Option<&Explorer> {
        self.session.as_ref().map(|session| &session.explorer)
    }

    pub(super) fn explorer_mut(&mut self) -> Option<&mut Explorer> {
        self.session.as_mut().map(|session| &mut session.explorer)
    }

    pub(super) fn theme(&self) -> Theme {
        self.explorer().map_or_else(|| self.files.next_theme(), |explorer| explorer.scene().style.theme)
    }

    pub(super) fn title(&self) -> String {
        self.session.as_ref().map_or("lsqt".into(), |session| {
            let name: String = session.file_name().chars().filter(|letter| !letter.is_control()).collect();
            format!("{name}{} - lsqt", if session.has_unsaved_changes() { " *" } else { "" })
        })
    }

    /// Lays the interface out, and does what the user asked of it.
    pub(super) fn ui(&mut self, ui: &mut egui::Ui) {
        ui.ctx().set_theme(if self.theme() == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
        // Keys go first, so that this frame already shows what they did.
        for command in self.panels.keys_and_drops(ui.ctx(), &self.files) {
            self.run(command);
        }
        let shown = Exhibits {
            session: self.session.as_mut(),
            files: &mut self.files,
            notices: &mut self.notices,
            log: &self.log,
            drawing: self.drawing,
        };
        let mut commands = self.panels.show(ui, shown);
        commands.extend(offer_rescued(ui.ctx(), &mut self.files.rescued));
        for command in commands {
            self.run(command);
            ui.ctx().request_repaint();
        }
        if let Some(explorer) = self.explorer_mut() {
            let typed_in = ui.memory(|memory| memory.focused()).filter(|_| ui.ctx().text_edit_focused());
            let held = ui.ctx().dragged_id().or(ui.ctx().drag_stopped_id());
            explorer.control_in_use = held.or(typed_in).map(|id| id.value());
        }
        if let Some(text) = self.files.copied.take() {
            ui.ctx().copy_text(text);
        }
    }

    pub(super) fn run(&mut self, command: Command) {
        let (files, session) = (&mut self.files, self.session.as_ref());
        match command {
            _ if !command.is_possible(session) => {}
            Command::Open => files.choose(Purpose::Open, session),
            // The work that holds up leaving may be that of an outer drawing.
            Command::Save if let Some(levels @ 1..) = files.first_unsaved(session) => {
                if let Some(Leaving::Back(left)) = &mut files.leaving {
                    *left -= levels;
                }
                self.session.iter_mut().for_each(|session| session.go_back(levels));
                self.run(Command::Save)
            }
            Command::Save => match session.and_then(|session| session.saved_path.clone()) {
                Some(path) => self.use_file(Purpose::Save, &path),
                None => files.choose(Purpose::Save, session),
            },
            Command::CompareFile => files.choose(Purpose::Older, session),
            Command::Columns => files.rereading.begin(),
            Command::ReadAgain => {
                if let Some((source, options)) = files.rereading.finish() {
                    files.leave(Leaving::Reopen(source, Box::new(options)), session)
                }
            }
            Command::SaveAs => files.choose(Purpose::Save, session),
            Command::ExportFigure => files.choose(Purpose::Figure, session),
            Command::ExportShown => files.choose(Purpose::Shown, session),
            Command::SaveSelection => files.choose(Purpose::Selection, session),
            Command::SaveTable => files.choose(Purpose::Table, session),
            Command::AddVertexTable => files.choose(Purpose::VertexTable, session),
            Command::OpenAlone | Command::Collapse => {
                let open = if command == Command::Collapse { Session::collapse } else { Session::open_alone };
                match session.map(open) {
                    Some(Ok(opening)) => files.enter(opening),
                    Some(Err(error)) => self.notices.report(&error),
                    None => {}
                }
            }
            Command::Back(levels) => files.leave(Leaving::Back(levels), session),
            Command::Table(kind) => self.panels.toggle_table(kind),
            Command::UseFile(purpose, path) => self.use_file(purpose, &path),
            Command::OpenSample(index) => {
                files.leave(Leaving::Open(Source::Sample(&crate::samples::SAMPLES[index])), session)
            }
            Command::CopySelection | Command::CopyTable => {
                let purpose = if command == Command::CopyTable { Purpose::Table } else { Purpose::Selection };
                session
                    .inspect(|session| files.copy(session, self.panels.listed(purpose, &session.explorer)));
            }
            Command::Quit => files.leave(Leaving::Quit, session),
            Command::Discard => files.leave_now(session),
            Command::Stay => files.leaving = None,
            Command::Warn(text) => self.notices.add(Severity::Warning, text),
            Command::Find => self.panels.start_finding(),
            Command::Panels => self.panels.shown ^= true,
            Command::Profiler => self.panels.profiler ^= true,
            Command::Help => self.panels.help ^= true,
            _ => {
                if command == Command::PathTo {
                    self.panels.start_finding();
                }
                if let Some(explorer) = self.explorer_mut() {
                    command.run_in(explorer);
                }
            }
        }
    }

    /// Collects background work and advances animations. Returns whether the window is now out of date.
    pub(super) fn tick(&mut self, now: Instant) -> bool {
        let mut changed = self.tick_files() | self.panels.tick();
        if let Some(Session { explorer, .. }) = &mut self.session {
            changed |= explorer.tick(now);
            explorer.warnings.drain(..).for_each(|warning| self.notices.add(Severity::Warning, warning));
            for error in std::mem::take(&mut explorer.errors) {
                self.notices.report(&error);
                changed = true;
            }
        }
        changed
    }

    /// Whether [`Self::tick`] has more to do.
    pub(super) fn is_busy(&self) -> bool {
        self.files.is_busy() || self.panels.is_busy() || self.explorer().is_some_and(Explorer::is_busy)
    }

    pub(super) fn tick_files(&mut self) -> bool {
        let finished = self.files.tick(self.session.as_mut(), &mut self.notices);
        if let Some((purpose, path)) = finished.chosen {
            self.use_file(purpose, &path);
        }
        self.files.leave_if_free(self.session.as_ref());
        let opened = self.files.take_opened();
        let any = finished.any || opened.is_some();
        if let Some(mut session) = opened {
            self.notices.clear();
            self.notices.add(Severity::Note, session.summary().to_owned());
            session
                .warnings()
                .iter()
                .for_each(|warning| self.notices.add(Severity::Warning, warning.clone()));
            if let Some(settings) = self.first_settings.take() {
                session.explorer.questions.follow = settings.options().excerpt.follow;
                match settings.path_ends(session.explorer.drawing()) {
                    Ok(Some(([from, to], _))) => session.explorer.ask(Question::Path(from, to)),
                    Ok(None) => {}
                    Err(error) => self.notices.report(&error),
                }
            }
            self.session = Some(session);
        }
        any
    }

    fn use_file(&mut self, purpose: Purpose, path: &Path) {
        let listed = |session: &Session| self.panels.listed(purpose, &session.explorer);
        if let Err(error) = self.files.use_file(purpose, path, self.session.as_ref(), listed) {
            self.notices.report(&error);
        }
    }
}
