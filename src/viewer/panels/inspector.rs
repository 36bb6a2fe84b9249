//! What the selection holds.

use egui::{ScrollArea, Ui};

use super::bundles::bundle_row;
use super::commands::Commands;
use super::edge_table;
use super::facts::{self, bundle_name, counted};
use super::listing::{Lister, Listing};
use super::look::displayable;
use super::widgets::{Cell, hint, row, section};
use crate::scene::{Focus, Scene, Way, grouped};
use crate::viewer::command::Command;
use crate::viewer::explorer::Explorer;

/// The details above the table take at most this share of the panel's height.
const DETAILS_SHARE: f32 = 0.55;
const MOST_VERTICES: usize = 200;

pub(super) fn show(ui: &mut Ui, explorer: &Explorer, lister: &mut Lister, commands: &mut Commands) {
    let Some(focus) = &explorer.selection else { return };
    let listing = explorer.selected().and_then(|selected| lister.get(explorer.scene(), selected));
    ScrollArea::vertical().id_salt("details").max_height(ui.available_height() * DETAILS_SHARE).show(
        ui,
        |ui| {
            facts::show(ui, explorer.scene(), focus, 200);
            if let Some(listing) = &listing {
                details(ui, explorer.scene(), listing, commands);
            }
        },
    );
    ui.separator();
    ui.horizontal(|ui| {
        let straight = ui
            .checkbox(&mut { explorer.straight }, "Straight")
            .on_hover_text("Draw these edges straight, between their true ends (S)");
        commands.push_if(straight.changed(), Command::Straighten);
        for (name, each) in [
            ("Copy", Command::CopySelection),
            ("Save CSV…", Command::SaveSelection),
            ("Clear", Command::Deselect),
        ] {
            commands.push_if(ui.button(name).clicked(), each);
        }
    });
    if let Some(listing) = listing {
        ui.horizontal(|ui| {
            ui.strong(counted(listing.edges.len(), "edge", "edges"));
            if matches!(focus, Focus::Vertex(_)) && explorer.network().graph.is_directed() {
                for (way, name) in [(Way::All, "All"), (Way::Incoming, "In"), (Way::Outgoing, "Out")] {
                    commands
                        .push_if(ui.selectable_label(explorer.way == way, name).clicked(), Command::Way(way));
                }
            }
        });
        edge_table::show(ui, &explorer.scene().shown, &listing.edges, &mut lister.order, commands);
    }
}

fn details(ui: &mut Ui, scene: &Scene, listing: &Listing, commands: &mut Commands) {
    ui.spacing_mut().item_spacing.y = 1.0;
    if !listing.bundles.is_empty() {
        section(ui, "Its largest bundles");
        listing.bundles.iter().for_each(|&link| bundle_row(ui, scene, link, commands));
    }
    if let Focus::Vertices(own) = &listing.of.focus {
        // They lead the highlight's vertices, by falling degree.
        for &vertex in listing.of.vertices.iter().take(own.len().min(MOST_VERTICES)) {
            let (label, degree) = (scene.network.label(vertex), scene.network.graph.degree(vertex));
            let line = row(ui, &[Cell(label.to_owned(), None), Cell(grouped(degree), Some(56.0))]);
            commands.row(&line, Focus::Vertex(vertex), Command::FlyTo(vertex));
        }
        if own.len() > MOST_VERTICES {
            hint(ui, &format!("and {} of lower degree", grouped(own.len() - MOST_VERTICES)));
        }
    }
    let (Focus::Bundles(links), network) = (&listing.of.focus, &scene.network) else { return };
    if links.len() == 1 {
        hint(ui, "Click another bundle to keep the edges that run through both.");
    }
    for &link in links.iter().filter(|_| links.len() > 1) {
        if row(ui, &[Cell(bundle_name(network, link), None), Cell("remove".into(), Some(56.0))]).clicked() {
            let others = links.iter().copied().filter(|&other| other != link);
            commands.given.push(Command::Select(Focus::Bundles(others.collect())));
        }
    }
    section(ui, "Fed most by");
    let ends = network.ends(links[0]);
    ui.spacing_mut().item_spacing.x = 22.0;
    ui.columns(2, |sides| {
        for ((ui, feeders), end) in sides.iter_mut().zip(&listing.feeders).zip(ends) {
            let title = displayable(ui.ctx(), &format!("{} side", network.label(end)));
            ui.add(egui::Label::new(egui::RichText::new(title).weak()).truncate());
            for &(vertex, count) in feeders {
                let line = row(
                    ui,
                    &[Cell(network.graph.label(vertex).to_owned(), None), Cell(grouped(count), Some(46.0))],
                );
                commands.row(&line, Focus::Vertex(vertex), Command::FlyTo(vertex));
            }
        }
    });
}
