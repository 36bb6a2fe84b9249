//! How a panel returns commands, and the buttons that stand for them.

use egui::{Button, Context, Key, KeyboardShortcut, Ui};

use crate::samples::SAMPLES;
use crate::scene::Focus;
use crate::viewer::command::{COMMANDS, Command};
use crate::viewer::session::Session;

/// The commands that the user has given in this frame, which run once the panels are laid out.
pub(super) struct Commands {
    pub given: Vec<Command>,
    /// What a row under the pointer stands for, to be marked in the drawing.
    pub pointed: Option<Focus>,
    possible: Vec<&'static Command>,
    on: Vec<&'static Command>,
}

impl Commands {
    /// `is_on` tells of the switches that are not the explorer's.
    pub fn new(session: Option<&Session>, is_on: impl Fn(&Command) -> bool) -> Self {
        let named = || COMMANDS.iter().map(|row| &row.0);
        let is_on = |command: &&Command| {
            is_on(command) || session.is_some_and(|session| command.is_on(&session.explorer))
        };
        Self {
            given: Vec::new(),
            pointed: None,
            possible: named().filter(|command| command.is_possible(session)).collect(),
            on: named().filter(is_on).collect(),
        }
    }

    pub fn push_if(&mut self, wanted: bool, command: Command) {
        self.given.extend(wanted.then_some(command));
    }

    /// Makes a row stand for something: hovering points at it, and a click gives the command.
    pub fn row(&mut self, row: &egui::Response, focus: Focus, command: Command) {
        if row.hovered() {
            self.pointed = Some(focus);
        }
        self.push_if(row.clicked(), command);
    }

    /// A button that gives a named command and shows its shortcut.
    pub fn button(&mut self, ui: &mut Ui, command: &Command) {
        let (name, shortcut) = command.name_and_shortcut();
        let keys = shortcut.map(|shortcut| shortcut_text(ui.ctx(), shortcut)).unwrap_or_default();
        let button = Button::new(name).shortcut_text(keys).selected(self.on.contains(&command));
        self.push_if(ui.add_enabled(self.possible.contains(&command), button).clicked(), command.clone());
    }

    pub fn groups(&mut self, ui: &mut Ui, groups: &[&[Command]]) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            group.iter().for_each(|command| self.button(ui, command));
        }
    }

    pub fn sample_buttons(&mut self, ui: &mut Ui) {
        for (index, sample) in SAMPLES.iter().enumerate() {
            self.push_if(ui.button(sample.description).clicked(), Command::OpenSample(index));
        }
    }
}

pub(super) fn shortcut_text(context: &Context, shortcut: KeyboardShortcut) -> String {
    match shortcut.logical_key {
        Key::Questionmark | Key::Slash | Key::Plus | Key::Minus => {
            shortcut.logical_key.symbol_or_name().to_owned()
        }
        _ => context.format_shortcut(&shortcut),
    }
}
