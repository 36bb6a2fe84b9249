//! Shows a table's first rows with the columns that were chosen, and lets the user choose others.

use egui::{Button, ComboBox, Context, Grid, RichText, Role, ScrollArea, TextEdit, Ui, WidgetInfo};

use crate::read::TableHead;
use crate::viewer::command::Command;
use crate::viewer::panels::commands::Commands;
use crate::viewer::panels::look::displayable;
use crate::viewer::panels::widgets::{hint, modal};
use crate::viewer::rereading::Rereading;
use crate::{Format, ReadOptions};

const WIDTH: f32 = 640.0;
const LONGEST_CELL: usize = 28;
const SHAPES: [(Format, &str); 4] = [
    (Format::EdgeList, "An edge"),
    (Format::AdjacencyList, "A vertex and its neighbours"),
    (Format::Matrix, "A row of a matrix"),
    (Format::Sif, "A source, a kind and targets"),
];

pub(super) fn show(context: &Context, rereading: &mut Rereading, commands: &mut Commands) {
    let (name, is_busy) = (rereading.name(), rereading.is_busy());
    let Rereading { choices: Some(choices), head, .. } = rereading else { return };
    let (mut changed, mut cancelled) = (false, false);
    let dialog = modal("columns").show(context, |ui| {
        ui.set_width(WIDTH.min(context.content_rect().width() - 60.0));
        ui.heading("Choose the columns");
        hint(ui, &displayable(context, &name));
        ui.add_space(6.0);
        let fault = match head {
            Some(Ok(head)) => {
                changed = Grid::new("choices")
                    .spacing([12.0, 6.0])
                    .show(ui, |ui| controls(ui, head, choices))
                    .inner;
                ui.separator();
                ScrollArea::horizontal().show(ui, |ui| rows(ui, head));
                ui.separator();
                head.fault.as_deref()
            }
            Some(Err(cause)) => Some(cause.as_str()),
            None => Some("Reading the first rows…"),
        };
        if let Some(fault) = fault {
            ui.colored_label(ui.visuals().warn_fg_color, displayable(context, fault));
        }
        ui.horizontal(|ui| {
            let read = ui.add_enabled(fault.is_none() && !is_busy, Button::new("Read again"));
            commands.push_if(read.clicked(), Command::ReadAgain);
            cancelled = ui.button("Cancel").clicked();
        });
    });
    if cancelled || dialog.should_close() {
        rereading.choices = None;
    } else if changed {
        rereading.peek();
    }
}

/// Says whether a choice was changed.
fn controls(ui: &mut Ui, head: &TableHead, choices: &mut ReadOptions) -> bool {
    let shape = SHAPES.iter().position(|shape| Some(shape.0) == head.shape);
    let shape = pick(ui, "Each row is", shape, &SHAPES.map(|shape| shape.1.to_owned()));
    let mut has_header = head.has_header;
    let is_flipped = ui.checkbox(&mut has_header, "The first row is a header").changed();
    ui.end_row();
    if shape.is_some() || is_flipped {
        // The columns' names change with these.
        (choices.source, choices.target, choices.weight) = (None, None, None);
        choices.format = shape.map(|shape| SHAPES[shape].0).or(choices.format);
        choices.header = is_flipped.then_some(has_header).or(choices.header);
        return true;
    }
    if head.shape.is_some_and(|shape| shape != Format::EdgeList) {
        return false;
    }
    let mut changed = false;
    for (end, title) in ["Source", "Target"].into_iter().enumerate() {
        if let Some(column) = pick(ui, title, head.ends.map(|ends| ends[end]), &head.names) {
            let mut ends = head.ends.unwrap_or([0, 1]);
            // Taking the other end's column swaps the two.
            ends[1 - end] = if ends[1 - end] == column { ends[end] } else { ends[1 - end] };
            ends[end] = column;
            [choices.source, choices.target] = ends.map(|column| head.names.get(column).cloned());
            choices.weight.take_if(|weight| *weight == head.names[column]);
            changed = true;
        }
        ui.end_row();
    }
    let weights = [&["Count the rows".to_owned()], &head.names[..]].concat();
    let weight = if choices.count_rows { Some(0) } else { head.weight.map(|column| column + 1) };
    if let Some(picked) = pick(ui, "Weight", weight, &weights) {
        (choices.count_rows, choices.weight) = (picked == 0, (picked > 0).then(|| weights[picked].clone()));
        changed = true;
    }
    ui.end_row();
    let (label, mut split) = (ui.label("Split ends at"), choices.split.clone().unwrap_or_default());
    if ui.add(TextEdit::singleline(&mut split).hint_text("automatic")).labelled_by(label.id).changed() {
        choices.split = Some(split).filter(|split| !split.is_empty());
    }
    ui.end_row();
    changed
}

/// A titled list to choose from. Gives the item that was just chosen.
fn pick(ui: &mut Ui, title: &str, current: Option<usize>, items: &[String]) -> Option<usize> {
    ui.label(title);
    let mut picked = None;
    let shown = current.and_then(|at| items.get(at)).map_or("Automatic".into(), |item| shortened(ui, item));
    let list = ComboBox::from_id_salt(title).width(220.0).selected_text(shown).show_ui(ui, |ui| {
        for (at, item) in items.iter().enumerate() {
            picked = ui
                .selectable_label(current == Some(at), shortened(ui, item))
                .clicked()
                .then_some(at)
                .or(picked);
        }
    });
    list.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, title));
    picked
}

fn rows(ui: &mut Ui, head: &TableHead) {
    let role = |column: usize| {
        let roles = [
            (head.ends.map(|ends| ends[0]), "source"),
            (head.ends.map(|ends| ends[1]), "target"),
            (head.weight, "weight"),
        ];
        roles.into_iter().find(|role| role.0 == Some(column)).map(|role| role.1)
    };
    Grid::new("rows").striped(true).spacing([18.0, 4.0]).show(ui, |ui| {
        for column in 0..head.names.len() {
            ui.colored_label(ui.visuals().hyperlink_color, role(column).unwrap_or_default());
        }
        ui.end_row();
        for (place, row) in [&head.names].into_iter().chain(&head.rows).enumerate() {
            for (column, cell) in row.iter().enumerate() {
                let text = RichText::new(shortened(ui, cell));
                let text = if place == 0 { text.underline() } else { text };
                ui.label(if role(column).is_some() || head.ends.is_none() {
                    text.strong()
                } else {
                    text.weak()
                });
            }
            ui.end_row();
        }
    });
}

fn shortened(ui: &Ui, text: &str) -> String {
    let end = text.char_indices().nth(LONGEST_CELL).map_or(text.len(), |(end, _)| end);
    displayable(ui.ctx(), &text[..end]) + if end < text.len() { "…" } else { "" }
}
