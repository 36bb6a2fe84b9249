//! The status line.

use egui::{Align, Label, Layout, Ui};

use super::commands::Commands;
use super::facts::counted;
use crate::scene::Scene;
use crate::viewer::command::Command;
use crate::viewer::session::Session;

/// `drawing` says that the picture lags.
pub(super) fn show(ui: &mut Ui, session: Option<&Session>, drawing: bool, commands: &mut Commands) {
    ui.horizontal(|ui| {
        let Some(session) = session else { return drop(ui.weak("No graph is open")) };
        let scene = session.explorer.scene();
        let graph = &scene.network.graph;
        let parts = [
            counted(graph.vertex_count(), "vertex", "vertices"),
            counted(graph.edge_count(), "edge", "edges"),
            counted(scene.network.component_count(), "component", "components"),
            counted(scene.shown.bundles.len() + scene.shown.hidden_bundles, "bundle", "bundles"),
            format!("routes average {:.2} steps", scene.network.totals().average_stretch),
        ];
        let finding = scene.network.finding().map(|finding| finding.outcome());
        let line = Vec::from_iter(parts.into_iter().chain(finding)).join("  ·  ");
        if session.explorer.arrangement.is_preview() {
            ui.colored_label(ui.visuals().warn_fg_color, "Preview")
                .on_hover_text("A quick backbone and layout, with no communities");
            let is_waiting = session.explorer.arrangement.has_finished_drawing();
            commands.push_if(
                is_waiting && ui.button("Show the finished drawing").clicked(),
                Command::LeavePreview,
            );
        }
        ui.weak(super::look::displayable(ui.ctx(), &line)).on_hover_text(super::look::displayable(
            ui.ctx(),
            &crate::viewer::notices::without_flags(session.summary()),
        ));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if drawing {
                ui.weak("Drawing…");
            }
            hidden(scene).map(|hidden| {
                ui.add(Label::new(egui::RichText::new(hidden).color(ui.visuals().warn_fg_color)).truncate())
            });
        });
    });
}

/// What the filters hide, if anything.
pub(super) fn hidden(scene: &Scene) -> Option<String> {
    let shown = &scene.shown;
    let counts = [
        (shown.hidden_vertices, "vertex", "vertices"),
        (shown.hidden_edges, "edge", "edges"),
        (shown.hidden_bundles, "bundle", "bundles"),
    ];
    let parts: Vec<String> = counts
        .into_iter()
        .filter(|count| count.0 > 0)
        .map(|(count, one, many)| counted(count, one, many))
        .collect();
    (!parts.is_empty()).then(|| format!("Hidden: {}", parts.join(", ")))
}
