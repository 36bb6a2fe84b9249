//! The menu bar, the keyboard, and files dropped on the window.

use egui::{Context, Event, MenuBar, Ui};

use super::commands::Commands;
use super::look::displayable;
use crate::Mode;
use crate::viewer::command::{COMMANDS, Command};
use crate::viewer::files::{Files, Purpose};
use crate::viewer::rows::RowKind;
use crate::viewer::session::Session;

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
        // Enter presses a control that has the focus.
        let is_taken = key == egui::Key::Enter && context.memory(|memory| memory.focused().is_some());
        if !(typing && edits_text || is_taken) {
            let presses = context.input_mut(|input| input.count_and_consume_key(modifiers, key));
            commands.extend(std::iter::repeat_n(command.clone(), presses));
        }
    }
    if !typing && context.input(|input| input.events.contains(&Event::Copy)) {
        commands.push(Command::CopySelection);
    }
    commands
}

pub(super) fn bar(ui: &mut Ui, files: &mut Files, session: Option<&Session>, commands: &mut Commands) {
    use Command as Do;
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 12.0;
        ui.menu_button("File", |ui| {
            commands.button(ui, &Do::Open);
            ui.add_enabled_ui(!files.recent.files.is_empty(), |ui| {
                ui.menu_button("Open recent", |ui| {
                    for path in &files.recent.files {
                        let button = ui.add(
                            egui::Button::new(displayable(ui.ctx(), &path.to_string_lossy()))
                                .wrap_mode(egui::TextWrapMode::Extend),
                        );
                        commands.push_if(button.clicked(), Do::UseFile(Purpose::Open, path.clone()));
                    }
                })
            });
            ui.menu_button("Open a sample", |ui| commands.sample_buttons(ui));
            commands.button(ui, &Do::AddVertexTable);
            commands.button(ui, &Do::Columns);
            ui.separator();
            commands.groups(
                ui,
                &[&[Do::Save, Do::SaveAs], &[Do::SaveSelection, Do::ExportShown, Do::ExportFigure]],
            );
            ui.menu_button("Figure size", |ui| {
                for times in [1, 2, 4, 8] {
                    ui.radio_value(&mut files.magnification, times, format!("{times} × the window"));
                }
            });
            ui.checkbox(&mut files.shares_attributes, "Attributes in HTML pages");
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
            &[Do::Play, Do::StepTime(-1), Do::StepTime(1), Do::AllTime, Do::Against, Do::SideBySide],
            &[Do::Theme, Do::Panels, Do::Profiler],
        ];
        let ask: &[&[_]] = &[
            &[Do::Table(RowKind::Vertices), Do::Table(RowKind::Edges)],
            &[Do::PathTo, Do::Within(1), Do::Within(2), Do::Within(3), Do::NextFollow],
            &[Do::OpenAlone, Do::Back(1)],
        ];
        for (title, groups) in [("Edit", edit), ("View", view), ("Ask", ask), ("Help", &[&[Do::Help]])] {
            ui.menu_button(title, |ui| commands.groups(ui, groups));
        }
        session
            .filter(|session| session.outer.is_some())
            .inspect(|session| breadcrumbs(ui, session, commands));
    });
}

/// The drawings that the one on show lies within. A click goes back to one.
fn breadcrumbs(ui: &mut Ui, session: &Session, commands: &mut Commands) {
    ui.separator();
    commands.push_if(ui.button("Back").clicked(), Command::Back(1));
    ui.spacing_mut().item_spacing.x = 4.0;
    for (levels, each) in Vec::from_iter(session.trail().enumerate()).into_iter().rev() {
        let name = displayable(ui.ctx(), &if each.outer.is_some() { each.name.clone() } else { each.stem() });
        if levels == 0 {
            ui.add(egui::Label::new(egui::RichText::new(name).strong()).truncate());
        } else {
            commands.push_if(ui.link(name).clicked(), Command::Back(levels));
            ui.weak("›");
        }
    }
}
