//! What the selection holds, and what can be asked of it next.

use egui::{Label, RichText, ScrollArea, Ui};

use super::commands::Commands;
use super::facts::{self, bundle_name, counted};
use super::listing::Listing;
use super::look::displayable;
use super::overview::{bundle_row, vertex_row};
use super::table::TablePanel;
use super::widgets::{RowPart, hint, row, section};
use crate::scene::{Focus, Highlight, Scene, Way, grouped};
use crate::viewer::command::Command;
use crate::viewer::derived::{Derived, Same};
use crate::viewer::explorer::{Explorer, Question};
use crate::viewer::rows::RowKind;
use crate::{Follow, Progress};

/// The details above the table take at most this share of the panel's height.
const DETAILS_SHARE: f32 = 0.55;
const MOST_HALLMARKS: usize = 5;
const MOST_TIES: usize = 60;

#[derive(Default)]
pub(super) struct Inspector {
    pub listing: Derived<(Same<Highlight>, Option<Question>), Listing>,
    pub table: TablePanel,
}

impl Inspector {
    /// Turns to a new selection's members if it was made of vertices, and otherwise to its edges.
    pub fn turn_to(&mut self, focus: &Focus) {
        let is_of_vertices = matches!(focus, Focus::Vertices(_) | Focus::Among(_) | Focus::Path(_));
        self.table.set_kind(if is_of_vertices { RowKind::Vertices } else { RowKind::Edges });
        if matches!(focus, Focus::Path(_)) {
            self.table.unsort();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        let (Some(focus), question) = (&explorer.selection, explorer.answered()) else { return };
        let listing = explorer.selected().and_then(|selected| {
            self.listing.get((Same(selected.clone()), question), || {
                let (drawing, scene, of) =
                    (explorer.drawing().clone(), explorer.scene().clone(), selected.clone());
                move |_: &Progress| Listing::new(&drawing, &scene, of, question)
            })
        });
        let scrolling =
            ScrollArea::vertical().id_salt("details").max_height(ui.available_height() * DETAILS_SHARE);
        scrolling.show(ui, |ui| {
            match question {
                Some(question) => answer(ui, explorer, question, focus, commands),
                None => facts::show(ui, explorer.scene(), focus, 200),
            }
            if let Some(listing) = listing.filter(|listing| listing.of.focus == *focus) {
                details(ui, explorer.scene(), &listing, question, commands);
            }
        });
        ui.separator();
        actions(ui, explorer, focus, question, commands);
        let Some(selected) = explorer.selected() else { return };
        ui.horizontal_wrapped(|ui| {
            let titles = [
                counted(selected.members().len(), "vertex", "vertices"),
                counted(selected.edges.len(), "edge", "edges"),
            ];
            self.table.kinds(ui, titles);
            if matches!(focus, Focus::Vertex(_)) && explorer.network().graph.is_directed() {
                for (way, name) in [(Way::All, "All"), (Way::Incoming, "In"), (Way::Outgoing, "Out")] {
                    commands
                        .push_if(ui.selectable_label(explorer.way == way, name).clicked(), Command::Way(way));
                }
            }
        });
        self.table.show(ui, explorer, Some(selected), true, commands);
    }
}

fn answer(ui: &mut Ui, explorer: &Explorer, question: Question, focus: &Focus, commands: &mut Commands) {
    let title = displayable(ui.ctx(), &question.title(explorer.network()));
    ui.add(Label::new(RichText::new(title).strong()).wrap());
    let is_directed = explorer.network().graph.is_directed();
    match (question, focus) {
        (Question::Path(..), Focus::Path(path)) => drop(ui.label(counted(path.len() - 1, "step", "steps"))),
        (Question::Path(..), _) => {
            let way = if is_directed && explorer.questions.follow != Follow::Both { " this way" } else { "" };
            let among = if explorer.scene().shown.hides_anything() { " among what is shown" } else { "" };
            ui.colored_label(ui.visuals().warn_fg_color, format!("There is no path{way}{among}."));
        }
        _ => {}
    }
    if is_directed && matches!(question, Question::Path(..) | Question::Within(..)) {
        ui.horizontal(|ui| {
            ui.weak("Follow edges");
            for (follow, name) in [(Follow::Out, "Out"), (Follow::In, "In"), (Follow::Both, "Both ways")] {
                let button = ui.selectable_label(explorer.questions.follow == follow, name);
                commands.push_if(button.clicked(), Command::Follow(follow));
            }
        });
    }
}

fn actions(
    ui: &mut Ui,
    explorer: &Explorer,
    focus: &Focus,
    question: Option<Question>,
    commands: &mut Commands,
) {
    let mut buttons = |ui: &mut Ui, buttons: &[(&str, Command)]| {
        buttons
            .iter()
            .for_each(|(name, command)| commands.push_if(ui.button(*name).clicked(), command.clone()));
    };
    if matches!(focus, Focus::Vertex(_)) || matches!(question, Some(Question::Within(..))) {
        ui.horizontal(|ui| {
            buttons(ui, &[("Path to…", Command::PathTo)]);
            ui.weak("Within");
            buttons(
                ui,
                &[("1", Command::Within(1)), ("2", Command::Within(2)), ("3 steps", Command::Within(3))],
            );
        });
    }
    ui.horizontal_wrapped(|ui| {
        buttons(ui, &[("Open alone", Command::OpenAlone)]);
        if let Some(Question::Community(community)) = question {
            buttons(ui, &[("Hide the rest", Command::Isolate(Some(community)))]);
        }
        buttons(
            ui,
            &[
                ("Copy", Command::CopySelection),
                ("Save CSV…", Command::SaveSelection),
                ("Clear", Command::Deselect),
            ],
        );
    });
    if !matches!(focus, Focus::Path(_)) {
        let straight = ui.checkbox(&mut { explorer.straight }, "Straight");
        let straight = straight.on_hover_text("Draw these edges straight, between their true ends (S)");
        commands.push_if(straight.changed(), Command::Straighten);
    }
}

fn details(
    ui: &mut Ui,
    scene: &Scene,
    listing: &Listing,
    question: Option<Question>,
    commands: &mut Commands,
) {
    let network = &scene.network;
    let name = |group: u32| Question::Community(group).title(network);
    ui.spacing_mut().item_spacing.y = 1.0;
    if !listing.bundles.is_empty() {
        section(ui, "Its largest bundles");
        listing.bundles.iter().for_each(|&link| bundle_row(ui, scene, link, commands));
    }
    if !listing.hallmarks.is_empty() {
        section(ui, "What sets it apart: inside, outside");
    }
    for hallmark in listing.hallmarks.iter().take(MOST_HALLMARKS) {
        let share = |share: f64| RowPart(format!("{:.0}%", 100.0 * share), Some(44.0));
        let value = RowPart(format!("{} = {}", hallmark.attribute, hallmark.value), None);
        row(ui, &[value, share(hallmark.inside), share(hallmark.outside)]);
    }
    match (question, &listing.of.focus) {
        (Some(Question::Community(own)), _) if !listing.ties.is_empty() => {
            section(ui, "Its ties: click one for who bridges it");
            for &(other, edges) in listing.ties.iter().take(MOST_TIES) {
                let line = row(
                    ui,
                    &[RowPart(format!("with {}", name(other)), None), RowPart(grouped(edges), Some(74.0))],
                );
                commands.push_if(line.clicked(), Command::Ask(Question::Between(own, other)));
            }
        }
        (Some(Question::Between(a, b)), _) if a != b => {
            section(ui, "Who bridges them, by edges across");
            sides(ui, scene, listing, [a, b].map(|group| format!("In {}", name(group))), commands);
        }
        (_, Focus::Bundles(links)) => {
            if links.len() == 1 {
                hint(ui, "Click another bundle to keep the edges that run through both.");
            }
            for &link in links.iter().filter(|_| links.len() > 1) {
                if row(ui, &[RowPart(bundle_name(network, link), None), RowPart("remove".into(), Some(56.0))])
                    .clicked()
                {
                    let others = links.iter().copied().filter(|&other| other != link);
                    commands.given.push(Command::Select(Focus::Bundles(others.collect())));
                }
            }
            section(ui, "Where most of these edges end");
            sides(
                ui,
                scene,
                listing,
                network.ends(links[0]).map(|end| format!("On the side of {}", network.label(end))),
                commands,
            );
        }
        _ => {}
    }
}

fn sides(ui: &mut Ui, scene: &Scene, listing: &Listing, titles: [String; 2], commands: &mut Commands) {
    for (title, ends) in titles.iter().zip(&listing.ends) {
        ui.add(Label::new(RichText::new(displayable(ui.ctx(), title)).weak()).truncate());
        ends.iter().for_each(|&(vertex, edges)| vertex_row(ui, scene, vertex, grouped(edges), commands));
    }
}
