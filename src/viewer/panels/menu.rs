//! The menu bar, the keyboard, and files dropped on the window.

use egui::{Context, Event, Key, KeyboardShortcut, MenuBar, Popup, Ui};

use crate::Mode;
use crate::pipeline::Source;
use crate::samples::SAMPLES;
use crate::viewer::app::{App, Severity};
use crate::viewer::command::{COMMANDS, Command};
use crate::viewer::files::Leaving;

pub(super) fn shortcut_text(context: &Context, shortcut: KeyboardShortcut) -> String {
    match shortcut.logical_key {
        Key::Questionmark | Key::Slash | Key::Plus | Key::Minus => {
            shortcut.logical_key.symbol_or_name().to_owned()
        }
        _ => context.format_shortcut(&shortcut),
    }
}

impl App {
    pub(super) fn take_keys_and_drops(&mut self, context: &Context) {
        let dropped = context.input(|input| input.raw.dropped_files.clone());
        if let Some(file) = dropped.first() {
            self.leave(Leaving::Open(Source::File(file.path().to_owned())));
            if dropped.len() > 1 {
                self.notify(Severity::Warning, "Only the first of the dropped files is opened".into());
            }
        }
        // Escape has ended typing by now, which is all that it should do.
        let was_typing = std::mem::replace(&mut self.panels.typing, context.text_edit_focused());
        if Popup::is_any_open(context) || self.has_dialog() {
            return;
        }
        let typing = was_typing || self.panels.typing;
        for &(command, _, modifiers, key) in COMMANDS {
            let edits_text = !modifiers.command
                || matches!(command, Command::Undo | Command::Redo | Command::CopySelection);
            let presses = if typing && edits_text {
                0
            } else {
                context.input_mut(|input| input.count_and_consume_key(modifiers, key))
            };
            (0..presses).for_each(|_| self.run(command));
        }
        if !typing && context.input(|input| input.events.contains(&Event::Copy)) {
            self.run(Command::CopySelection);
        }
    }

    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        use Command as Do;
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 12.0;
            ui.menu_button("File", |ui| {
                self.command_button(ui, Do::Open);
                ui.menu_button("Open a sample", |ui| self.sample_buttons(ui));
                ui.separator();
                self.command_groups(ui, &[&[Do::Save, Do::SaveAs], &[Do::SaveSelection, Do::ExportFigure]]);
                ui.menu_button("Figure size", |ui| {
                    for times in [1, 2, 4, 8] {
                        ui.radio_value(&mut self.files.magnification, times, format!("{times} × the window"));
                    }
                });
                ui.separator();
                self.command_button(ui, Do::Quit);
            });
            let edit: &[&[_]] =
                &[&[Do::Undo, Do::Redo], &[Do::Find, Do::SelectSubtree, Do::CopySelection, Do::Deselect]];
            let modes =
                [Mode::Bundles, Mode::Edges, Mode::BundlesOverEdges, Mode::EdgesOverBundles].map(Do::Mode);
            let view: &[&[_]] = &[
                &modes,
                &[Do::Fit, Do::ZoomIn, Do::ZoomOut],
                &[Do::Straighten, Do::Compare],
                &[Do::Theme, Do::Panels, Do::Profiler],
            ];
            for (title, groups) in [("Edit", edit), ("View", view), ("Help", &[&[Do::Help]])] {
                ui.menu_button(title, |ui| self.command_groups(ui, groups));
            }
        });
    }

    pub(super) fn sample_buttons(&mut self, ui: &mut Ui) {
        for sample in &SAMPLES {
            if ui.button(sample.description).clicked() {
                self.leave(Leaving::Open(Source::Sample(sample)));
            }
        }
    }

    pub(super) fn command_groups(&mut self, ui: &mut Ui, groups: &[&[Command]]) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            group.iter().for_each(|&command| self.command_button(ui, command));
        }
    }
}
