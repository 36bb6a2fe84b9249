//! The menu bar, the keyboard, and files dropped on the window.

use egui::{Context, Event, MenuBar, Ui};

use super::commands::Commands;
use crate::Mode;
use crate::viewer::command::{COMMANDS, Command};
use crate::viewer::files::Purpose;

pub(super) fn drops(context: &Context) -> Vec<Command> {
    let dropped = context.input(|input| input.raw.dropped_files.clone());
    let open = dropped.first().map(|file| Command::UseFile(Purpose::Open, file.path().to_owned()));
    let warning =
        dropped.get(1).map(|_| Command::Warn("Only the first of the dropped files is opened".into()));
    open.into_iter().chain(warning).collect()
}

/// While the user is `typing`, keys that edit text are left to the text box.
pub(super) fn keys(context: &Context, typing: bool) -> Vec<Command> {
    let mut commands = Vec::new();
    for &(ref command, _, modifiers, key) in COMMANDS {
        let edits_text =
            !modifiers.command || matches!(command, Command::Undo | Command::Redo | Command::CopySelection);
        if !(typing && edits_text) {
            let presses = context.input_mut(|input| input.count_and_consume_key(modifiers, key));
            commands.extend(std::iter::repeat_n(command.clone(), presses));
        }
    }
    if !typing && context.input(|input| input.events.contains(&Event::Copy)) {
        commands.push(Command::CopySelection);
    }
    commands
}

pub(super) fn bar(ui: &mut Ui, magnification: &mut u32, attributes: &mut bool, commands: &mut Commands) {
    use Command as Do;
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 12.0;
        ui.menu_button("File", |ui| {
            commands.button(ui, &Do::Open);
            ui.menu_button("Open a sample", |ui| commands.sample_buttons(ui));
            ui.separator();
            commands.groups(
                ui,
                &[&[Do::Save, Do::SaveAs], &[Do::SaveSelection, Do::ExportShown, Do::ExportFigure]],
            );
            ui.menu_button("Figure size", |ui| {
                for times in [1, 2, 4, 8] {
                    ui.radio_value(magnification, times, format!("{times} × the window"));
                }
            });
            ui.checkbox(attributes, "Attributes in HTML pages");
            ui.separator();
            commands.button(ui, &Do::Quit);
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
            ui.menu_button(title, |ui| commands.groups(ui, groups));
        }
    });
}
