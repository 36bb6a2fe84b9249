//! What `?` shows: how to read the picture, and every gesture and key.

use egui::style::ScrollStyle;
use egui::{Context, Grid, Key, KeyboardShortcut, Label, ScrollArea, Ui};

use crate::viewer::command::COMMANDS;
use crate::viewer::panels::commands::shortcut_text;
use crate::viewer::panels::widgets::modal;

/// The widths in points of the guide's first column, and of what the scroll bar takes.
const SUBJECT_WIDTH: f32 = 70.0;
const MARGIN: f32 = 20.0;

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
    ("Shift-drag a vertex", "Move its whole branch"),
    ("Shift-drag elsewhere", "Select a box"),
    (if cfg!(target_os = "macos") { "Cmd-drag" } else { "Ctrl-drag" }, "Select with a lasso"),
    ("Double-click a vertex", "Select its whole branch"),
    ("Double-click nothing", "Fit to window"),
    ("Right-click", "More actions"),
];

/// Returns whether it should stay open.
pub(super) fn show(context: &Context) -> bool {
    let named = COMMANDS.iter().filter(|row| !row.1.is_empty());
    let keys = named.map(|&(_, name, modifiers, key)| {
        (modifiers.any(), shortcut_text(context, KeyboardShortcut::new(modifiers, key)), name)
    });
    let (with_control, plain): (Vec<_>, Vec<_>) = keys.partition(|key| key.0);
    let list = modal("help").show(context, |ui| {
        let width = 690f32.min(context.content_rect().width() - 40.0).max(0.0);
        ui.set_width(width);
        // The list is longer than most windows, and a bar that hides would not tell of that.
        ui.spacing_mut().scroll = ScrollStyle { foreground_color: true, ..ScrollStyle::solid() };
        let height = (context.content_rect().height() - 100.0).max(0.0);
        ScrollArea::both().min_scrolled_height(height).max_height(height).show(ui, |ui| {
            ui.heading("How to read the picture");
            guide(ui, width - MARGIN);
            ui.add_space(8.0);
            ui.heading("Mouse and keys");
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

/// The paragraphs are the page's, so that the two say the same. `docs/reading.md` is their long form.
fn guide(ui: &mut Ui, width: f32) {
    let lines = include_str!("../../../../web/page.html").lines();
    let paragraphs = lines.filter_map(|line| line.strip_prefix("<p><b>")?.strip_suffix("</p>"));
    for (subject, rest) in paragraphs.filter_map(|paragraph| paragraph.split_once("</b> ")) {
        ui.horizontal_top(|ui| {
            ui.set_max_width(width.max(2.0 * SUBJECT_WIDTH));
            ui.vertical(|ui| {
                ui.set_width(SUBJECT_WIDTH);
                ui.strong(subject);
            });
            ui.add(Label::new(rest).wrap());
        });
    }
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
