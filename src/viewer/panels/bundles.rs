//! The ranked list of bundles.

use egui::Ui;

use super::facts::bundle_name;
use super::widgets::{Cell, hint, long_list, row, section};
use crate::scene::{Focus, Link, short_number};
use crate::viewer::explorer::Explorer;

pub(super) fn show(ui: &mut Ui, explorer: &mut Explorer, pointed: &mut Option<Focus>) {
    hint(ui, "Click a vertex, a bundle or an edge to see what it holds. Press ? for the shortcuts.");
    let measure = if explorer.network().sums_weights() { "weight" } else { "edges" };
    section(ui, &format!("Largest bundles, by {measure}"));
    let shown = explorer.scene().shown.clone();
    if shown.bundles.is_empty() {
        hint(ui, "There are none: no two visible edges share a part of their routes.");
    }
    long_list(ui, "bundles", shown.bundles.len(), |ui, index| {
        bundle_row(ui, explorer, shown.bundles[index], pointed)
    });
}

pub(super) fn bundle_row(ui: &mut Ui, explorer: &mut Explorer, link: Link, pointed: &mut Option<Focus>) {
    let weight = short_number(explorer.scene().shown.load(link).weight);
    let line = row(ui, &[Cell(bundle_name(explorer.network(), link), None), Cell(weight, Some(74.0))]);
    if line.hovered() {
        *pointed = Some(Focus::Bundles(vec![link]));
    }
    if line.clicked() {
        explorer.open_bundle(link);
    }
}
