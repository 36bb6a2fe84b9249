//! The sortable table of a selection's edges.

use egui::{Role, Sense, Ui, WidgetInfo};

use super::commands::Commands;
use super::facts::arrow;
use super::listing::{Order, SortKey};
use super::widgets::{Cell, ROW_HEIGHT, cell_text, columns, long_list, row};
use crate::Subset;
use crate::scene::{Focus, grouped, short_number};
use crate::viewer::command::Command;

pub(super) fn show(ui: &mut Ui, shown: &Subset, edges: &[u32], order: &mut Order, commands: &mut Commands) {
    let (network, graph) = (shown.network(), &shown.network().graph);
    let keys =
        [Some(SortKey::Source), None, Some(SortKey::Target), Some(SortKey::Weight), Some(SortKey::Stretch)];
    let widths = [None, Some(18.0), None, Some(if graph.is_weighted() { 60.0 } else { 0.0 }), Some(62.0)];
    let cells = |texts: [String; 5]| -> Vec<Cell> {
        texts.into_iter().zip(widths).map(|(text, width)| Cell(text, width)).collect()
    };

    let (header, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
    for ((key, width), area) in keys.into_iter().zip(widths).zip(columns(header, &cells(Default::default())))
    {
        let Some(key) = key.filter(|_| width != Some(0.0)) else { continue };
        let descending = order.sort.filter(|sort| sort.0 == key).map(|sort| sort.1);
        let title =
            format!("{key:?}{}", descending.map_or("", |descending| if descending { "▾" } else { "▴" }));
        let button = ui.interact(area, ui.scope_id().with(key as u8), Sense::click());
        button.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Sort by {key:?}")));
        cell_text(
            ui,
            area,
            &title,
            width.is_some(),
            if button.hovered() { ui.visuals().text_color() } else { ui.visuals().weak_text_color() },
        );
        if button.clicked() {
            // Numbers start from the largest, names from A.
            order.sort = Some((key, descending.map_or(width.is_some(), |descending| !descending)));
        }
    }

    long_list(ui, ("edges", edges.len(), edges.first()), edges.len(), |ui, index| {
        let (edge, [source, target]) = (edges[index], shown.ends(edges[index]));
        let texts = [
            graph.label(source).to_owned(),
            arrow(shown.direction(edge)).to_owned(),
            graph.label(target).to_owned(),
            shown.weight(edge).map(short_number).unwrap_or_default(),
            grouped(network.stretch(edge)),
        ];
        let cells = cells(texts);
        let line = row(ui, &cells);
        let middle = columns(line.rect, &cells)[1].center().x;
        let end = if line.interact_pointer_pos().is_some_and(|at| at.x >= middle) { target } else { source };
        commands.row(&line, Focus::Edge(edge), Command::FlyTo(end));
    });
}
