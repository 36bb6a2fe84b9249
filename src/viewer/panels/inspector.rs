//! What the selection holds.

use egui::{ScrollArea, Ui};

use super::bundles::bundle_row;
use super::facts::{self, bundle_name, counted};
use super::listing::Listing;
use super::look::displayable;
use super::widgets::{Cell, hint, row, section};
use super::{GraphPanels, edge_table};
use crate::scene::{Focus, Way, grouped};
use crate::viewer::app::App;
use crate::viewer::command::Command;
use crate::viewer::explorer::Explorer;

/// The details above the table take at most this share of the panel's height.
const DETAILS_SHARE: f32 = 0.55;

impl App {
    pub(super) fn inspector(&mut self, ui: &mut Ui) {
        let Some(session) = &mut self.session else { return };
        let (explorer, GraphPanels { lister, pointed, .. }) = (&mut session.explorer, &mut self.panels.graph);
        let Some(focus) = explorer.selection.clone() else { return };
        let listing = explorer.selected().and_then(|selected| lister.get(explorer.scene(), selected));
        ScrollArea::vertical().id_salt("details").max_height(ui.available_height() * DETAILS_SHARE).show(
            ui,
            |ui| {
                facts::show(ui, explorer.scene(), &focus, 200);
                if let Some(listing) = &listing {
                    details(ui, explorer, listing, pointed);
                }
            },
        );
        ui.separator();
        let mut command = None;
        ui.horizontal(|ui| {
            ui.checkbox(&mut explorer.straight, "Straight")
                .on_hover_text("Draw these edges straight, between their true ends (S)");
            for (name, each) in [
                ("Copy", Command::CopySelection),
                ("Save CSV…", Command::SaveSelection),
                ("Clear", Command::Deselect),
            ] {
                command = ui.button(name).clicked().then_some(each).or(command);
            }
        });
        if let Some(listing) = listing {
            ui.horizontal(|ui| {
                ui.strong(counted(listing.edges.len(), "edge", "edges"));
                if matches!(focus, Focus::Vertex(_)) && explorer.network().graph.is_directed() {
                    for (way, name) in [(Way::All, "All"), (Way::Incoming, "In"), (Way::Outgoing, "Out")] {
                        ui.selectable_value(&mut explorer.way, way, name);
                    }
                }
            });
            if let Some(vertex) =
                edge_table::show(ui, explorer.network(), &listing.edges, &mut lister.order, pointed)
            {
                explorer.fly_to(vertex);
            }
        }
        command.into_iter().for_each(|command| self.run(command));
    }
}

fn details(ui: &mut Ui, explorer: &mut Explorer, listing: &Listing, pointed: &mut Option<Focus>) {
    ui.spacing_mut().item_spacing.y = 1.0;
    if !listing.bundles.is_empty() {
        section(ui, "Its largest bundles");
        listing.bundles.iter().for_each(|&link| bundle_row(ui, explorer, link, pointed));
    }
    let (Focus::Bundles(links), network) = (&listing.of.focus, explorer.network().clone()) else { return };
    if links.len() == 1 {
        hint(ui, "Click another bundle to keep the edges that run through both.");
    }
    for &link in links.iter().filter(|_| links.len() > 1) {
        if row(ui, &[Cell(bundle_name(&network, link), None), Cell("remove".into(), Some(56.0))]).clicked() {
            explorer.selection =
                Some(Focus::Bundles(links.iter().copied().filter(|&other| other != link).collect()));
        }
    }
    section(ui, "Fed most by");
    let ends = network.ends(links[0]);
    ui.spacing_mut().item_spacing.x = 22.0;
    ui.columns(2, |sides| {
        for ((ui, feeders), end) in sides.iter_mut().zip(&listing.feeders).zip(ends) {
            let title = displayable(ui.ctx(), &format!("{} side", network.graph.label(end)));
            ui.add(egui::Label::new(egui::RichText::new(title).weak()).truncate());
            for &(vertex, count) in feeders {
                let line = row(
                    ui,
                    &[Cell(network.graph.label(vertex).to_owned(), None), Cell(grouped(count), Some(46.0))],
                );
                if line.hovered() {
                    *pointed = Some(Focus::Vertex(vertex));
                }
                if line.clicked() {
                    explorer.fly_to(vertex);
                }
            }
        }
    });
}
