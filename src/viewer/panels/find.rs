//! Search as you type.

use egui::{Key, StrokeKind, TextEdit, Ui};
use rayon::prelude::*;

use super::commands::Commands;
use super::widgets::{RowPart, hint, long_list, row};
use crate::scene::{Focus, Network, Scene, grouped};
use crate::viewer::command::Command;
use crate::viewer::task::Task;

#[derive(Default)]
pub(super) struct Finder {
    pub wants_focus: bool,
    query: String,
    matches: Vec<u32>,
    searching: Option<Task<Vec<u32>>>,
    /// The match that Enter takes. The arrows move it.
    cursor: usize,
    /// Enter was pressed, perhaps before the matches came.
    entered: bool,
}

impl Finder {
    pub fn tick(&mut self) -> bool {
        Task::take_finished(&mut self.searching)
            .map(|matches| self.matches = matches.unwrap_or_default())
            .is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.searching.is_some()
    }

    /// Shows the box and, while it holds text, the matches. Returns whether they fill the panel.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        path_from: Option<u32>,
        commands: &mut Commands,
    ) -> bool {
        if let Some(from) = path_from {
            let text = format!("Path from {} to… Type a name, or click a vertex.", scene.network.label(from));
            ui.colored_label(ui.visuals().warn_fg_color, super::look::displayable(ui.ctx(), &text));
        }
        let field = ui.add(
            TextEdit::singleline(&mut self.query)
                .id(egui::Id::unique("find"))
                .hint_text("Find a vertex  ( / )")
                .desired_width(f32::INFINITY),
        );
        if std::mem::take(&mut self.wants_focus) {
            field.request_focus();
            ui.ctx().request_repaint();
        }
        if field.changed() {
            super::look::displayable(ui.ctx(), &self.query);
            let (network, query) = (scene.network.clone(), self.query.clone());
            self.searching = Some(Task::spawn("search", move |_| Ok(search(&network, &query))));
            self.cursor = 0;
        }
        let presses = |key| if field.has_focus() { ui.input(|input| input.num_presses(key)) } else { 0 };
        let (up, down) = (presses(Key::ArrowUp), presses(Key::ArrowDown));
        self.cursor = (self.cursor + down).saturating_sub(up).min(self.matches.len().saturating_sub(1));
        self.entered |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let mut chosen = (!self.is_busy() && std::mem::take(&mut self.entered))
            .then(|| self.matches.get(self.cursor).copied())
            .flatten();
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.query.clear();
        }
        if self.query.trim().is_empty() {
            return false;
        }

        let (graph, shown) = (&scene.network.graph, &scene.shown);
        hint(
            ui,
            &match self.matches.len() {
                0 if self.is_busy() => "Searching…".to_owned(),
                0 => "No vertex has that in its label or id.".to_owned(),
                count => format!("{} found, with their degrees. Enter takes the marked one.", grouped(count)),
            },
        );
        long_list(ui, "matches", self.matches.len(), |ui, index| {
            let vertex = self.matches[index];
            let name = format!(
                "{}{}",
                graph.label(vertex),
                if shown.has_vertex(vertex) { "" } else { " (filtered out)" }
            );
            let line = row(ui, &[RowPart(name, None), RowPart(grouped(graph.degree(vertex)), Some(56.0))]);
            if index == self.cursor {
                ui.painter().rect_stroke(line.rect, 2.0, ui.visuals().selection.stroke, StrokeKind::Inside);
                if up + down > 0 {
                    ui.scroll_to_rect(line.rect.expand(line.rect.height()), None);
                }
            }
            commands.pointed = line.hovered().then_some(Focus::Vertex(vertex)).or(commands.pointed.take());
            chosen = line.clicked().then_some(vertex).or(chosen);
        });
        if let Some(vertex) = chosen {
            commands.given.push(Command::FlyTo(vertex));
            self.query.clear();
        }
        true
    }
}

/// The vertices whose label or id holds the query, in any case: whole matches, then prefixes, then
/// the rest, each by falling degree.
fn search(network: &Network, query: &str) -> Vec<u32> {
    let query = query.trim().to_lowercase();
    let rank = |name: &str| {
        let name = name.to_lowercase();
        name.find(&query).map(|at| if at > 0 { 2 } else { u8::from(name != query) })
    };
    let best = |&vertex: &u32| {
        Some((
            [network.graph.label(vertex), network.graph.id(vertex)].into_iter().filter_map(rank).min()?,
            vertex,
        ))
    };
    let mut matches: Vec<(u8, u32)> = network.by_degree().par_iter().filter_map(best).collect();
    matches.sort_by_key(|found| found.0);
    matches.into_iter().map(|found| found.1).collect()
}
