//! The list of gestures and keys.

use egui::{Context, Grid, Key, KeyboardShortcut, ScrollArea, Ui};

use crate::viewer::command::COMMANDS;
use crate::viewer::panels::commands::shortcut_text;
use crate::viewer::panels::widgets::modal;

const GESTURES: [(&str, &str); 13] = [
    ("Drag", "Pan, or move a vertex"),
    ("Right-drag, arrows", "Pan, whatever is underneath"),
    // Windows and X11 report two fingers as a wheel, and only macOS reports a pinch.
    (
        "Two fingers",
        if cfg!(target_os = "macos") {
            "Pan"
        } else if cfg!(windows) {
            "Zoom"
        } else {
            "Pan on Wayland, zoom on X11"
        },
    ),
    (if cfg!(target_os = "macos") { "Wheel, pinch" } else { "Wheel" }, "Zoom about the pointer"),
    ("Click", "Select a vertex, bundle or edge"),
    ("Click a second bundle", "Keep the edges in both"),
    ("Shift-click", "Add or remove a vertex"),
    ("Shift-drag a vertex", "Move its subtree"),
    ("Shift-drag elsewhere", "Select a box"),
    (if cfg!(target_os = "macos") { "Cmd-drag" } else { "Ctrl-drag" }, "Select with a lasso"),
    ("Double-click a vertex", "Select its subtree"),
    ("Double-click nothing", "Fit to window"),
    ("Right-click", "More actions"),
];

/// Returns whether the list should stay open.
pub(super) fn show(context: &Context) -> bool {
    let named = COMMANDS.iter().filter(|row| !row.1.is_empty());
    let keys = named.map(|&(_, name, modifiers, key)| {
        (modifiers.any(), shortcut_text(context, KeyboardShortcut::new(modifiers, key)), name)
    });
    let (with_control, plain): (Vec<_>, Vec<_>) = keys.partition(|key| key.0);
    let list = modal("shortcuts").show(context, |ui| {
        ui.set_width(690f32.min(context.content_rect().width() - 40.0).max(0.0));
        ui.heading("Shortcuts");
        ScrollArea::both().max_height((context.content_rect().height() - 120.0).max(0.0)).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                table(
                    ui,
                    "left",
                    GESTURES.into_iter().chain(with_control.iter().map(|key| (key.1.as_str(), key.2))),
                );
                ui.add_space(20.0);
                table(ui, "right", plain.iter().map(|key| (key.1.as_str(), key.2)));
            });
        });
        ui.button("Close").clicked() || ui.input(|input| input.key_pressed(Key::Questionmark))
    });
    !list.inner && !list.should_close()
}

fn table<'a>(ui: &mut Ui, name: &str, rows: impl Iterator<Item = (&'a str, &'a str)>) {
    Grid::new(name).spacing([14.0, 3.0]).show(ui, |ui| {
        for (input, effect) in rows {
            ui.strong(input);
            ui.label(effect);
            ui.end_row();
        }
    });
}
