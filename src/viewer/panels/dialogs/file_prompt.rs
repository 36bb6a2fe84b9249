//! A plain file dialog, for desktops that offer none.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Context, Key, TextEdit};

use crate::viewer::command::Command;
use crate::viewer::files::Purpose;
use crate::viewer::panels::commands::Commands;
use crate::viewer::panels::look::displayable;
use crate::viewer::panels::widgets::{RowPart, long_list, modal, row};

const MOST_ENTRIES: usize = 2_000;

pub(super) fn show(context: &Context, prompt: &mut Option<(Purpose, String)>, commands: &mut Commands) {
    let Some((purpose, text)) = prompt else { return };
    let (purpose, mut accepted, mut cancelled) = (*purpose, false, false);
    let dialog = modal("file").show(context, |ui| {
        ui.set_width(520.0);
        ui.heading(purpose.title());
        displayable(context, text);
        let field = ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY));
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if !field.has_focus() {
            field.request_focus();
            select_name(context, field.id, text);
        }

        let (folder, name) = text.split_at(text.rfind(std::path::is_separator).map_or(0, |at| at + 1));
        let (folder, name) = (folder.to_owned(), name.to_owned());
        let entries = entries(&folder, if purpose.is_read() { &name } else { "" });
        ui.allocate_ui(egui::vec2(520.0, 220.0), |ui| {
            long_list(ui, "entries", entries.len(), |ui, index| {
                if row(ui, &[RowPart(entries[index].clone(), None)]).clicked() {
                    let is_folder = entries[index].ends_with(MAIN_SEPARATOR);
                    *text = step_into(&folder, &entries[index])
                        + if is_folder && !purpose.is_read() { &name } else { "" };
                    accepted = !is_folder && purpose.is_read();
                }
            });
        });
        let replaces = !purpose.is_read() && Path::new(text).is_file();
        ui.horizontal(|ui| {
            let verb = if purpose.is_read() {
                "Open"
            } else if replaces {
                "Replace"
            } else {
                "Save"
            };
            // Replacing a file takes a click, so that a hasty Enter cannot do it.
            accepted |= ui.button(verb).clicked() || entered && !replaces;
            cancelled = ui.button("Cancel").clicked();
            if replaces {
                ui.colored_label(ui.visuals().warn_fg_color, "That file exists.");
            }
        });
    });
    let path = PathBuf::from(&text);
    if accepted && !text.is_empty() && !path.is_dir() {
        *prompt = None;
        commands.given.push(Command::UseFile(purpose, path));
    } else if cancelled || dialog.should_close() {
        *prompt = None;
    }
}

/// Selects the file's name, so that typing replaces it.
fn select_name(context: &Context, field: egui::Id, path: &str) {
    let folder = &path[..path.rfind(std::path::is_separator).map_or(0, |at| at + 1)];
    let [start, end] = [folder, path].map(|text| CCursor::new(text.chars().count()));
    let mut state = TextEdit::load_state(context, field).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(start, end)));
    state.store(context, field);
}

/// The folder's entries that start with `prefix`, folders first and marked by a separator.
fn entries(folder: &str, prefix: &str) -> Vec<String> {
    let listing =
        std::fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten().flatten();
    let named = listing.filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry)));
    let wanted =
        named.filter(|(name, _)| name.starts_with(prefix) && (!name.starts_with('.') || !prefix.is_empty()));
    let mut entries: Vec<(bool, String)> =
        wanted.take(MOST_ENTRIES).map(|(name, entry)| (!entry.path().is_dir(), name)).collect();
    entries.push((false, "..".to_owned()));
    entries.sort();
    entries
        .into_iter()
        .map(|(is_file, name)| if is_file { name } else { format!("{name}{MAIN_SEPARATOR}") })
        .collect()
}

fn step_into(folder: &str, entry: &str) -> String {
    match Path::new(folder)
        .parent()
        .filter(|_| Path::new(entry) == Path::new("..") && !Path::new(folder).ends_with(".."))
    {
        Some(parent) => parent.join("").display().to_string(),
        None => format!("{folder}{entry}"),
    }
}
