//! The ranked list of bundles.

use egui::Ui;

use super::commands::Commands;
use super::facts::bundle_name;
use super::widgets::{Cell, hint, long_list, row, section};
use crate::scene::{Focus, Link, Scene, short_number};
use crate::viewer::command::Command;

pub(super) fn show(ui: &mut Ui, scene: &Scene, commands: &mut Commands) {
    hint(ui, "Click a vertex, a bundle or an edge to see what it holds. Press ? for the shortcuts.");
    let measure = if scene.network.sums_weights() { "weight" } else { "edges" };
    section(ui, &format!("Largest bundles, by {measure}"));
    let shown = &scene.shown;
    if shown.bundles.is_empty() {
        hint(ui, "There are none: no two visible edges share a part of their routes.");
    }
    long_list(ui, "bundles", shown.bundles.len(), |ui, index| {
        bundle_row(ui, scene, shown.bundles[index], commands)
    });
}

pub(super) fn bundle_row(ui: &mut Ui, scene: &Scene, link: Link, commands: &mut Commands) {
    let weight = short_number(scene.shown.load(link).weight);
    let line = row(ui, &[Cell(bundle_name(&scene.network, link), None), Cell(weight, Some(74.0))]);
    commands.row(&line, Focus::Bundles(vec![link]), Command::OpenBundle(link));
}
