//! What the side panel shows while nothing is selected: the leading vertices, communities and bundles.

use egui::Ui;

use super::commands::Commands;
use super::communities::community_row;
use super::facts::bundle_name;
use super::widgets::{RowPart, choice, hint, long_list, row, section, waiting};
use crate::scene::{Focus, Link, Scene, grouped, short_number};
use crate::viewer::command::Command;
use crate::viewer::derived::{Derived, Same};
use crate::viewer::rows::{RowKind, figure, measures};
use crate::{Progress, Scores, Subset, VertexMeasure};

const LEADERS: usize = 10;
const COMMUNITIES: usize = 6;

#[derive(Default)]
pub(super) struct Overview {
    /// `None` is degree.
    chosen: Option<VertexMeasure>,
    pub leaders: Derived<(Same<Subset>, VertexMeasure), Leaders>,
}

pub(super) struct Leaders {
    measure: VertexMeasure,
    scores: Scores,
    vertices: Vec<u32>,
}

impl Overview {
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, commands: &mut Commands) {
        self.leaders(ui, scene, commands);
        ui.spacing_mut().item_spacing.y = 0.0;
        if let Some(census) = scene.network.census() {
            ui.add_space(6.0);
            section(ui, "Largest communities");
            (0..census.communities.len().min(COMMUNITIES) as u32)
                .for_each(|number| community_row(ui, scene, census, number, commands));
        }
        let measure = if scene.network.sums_weights() { "weight" } else { "edges" };
        ui.add_space(6.0);
        section(ui, &format!("Largest bundles, by {measure}"));
        let bundles = &scene.shown.bundles;
        if bundles.is_empty() {
            hint(ui, "There are none: no two visible edges share a part of their routes.");
        }
        long_list(ui, "bundles", bundles.len(), |ui, index| bundle_row(ui, scene, bundles[index], commands));
    }

    fn leaders(&mut self, ui: &mut Ui, scene: &Scene, commands: &mut Commands) {
        self.leaders.take_failure().inspect(|_| self.chosen = None);
        let mut measure = self.chosen.unwrap_or(VertexMeasure::Degree);
        choice(ui, "Top vertices by", &mut measure, &measures(&scene.network));
        self.chosen = Some(measure);
        let leaders = self.leaders.get((Same(scene.shown.clone()), measure), || {
            let shown = scene.shown.clone();
            move |progress: &Progress| {
                let scores = shown.scores(measure, progress)?;
                Ok(Leaders { measure, vertices: scores.top(LEADERS), scores })
            }
        });
        waiting(ui, self.leaders.progress());
        let Some(leaders) = leaders.filter(|leaders| leaders.measure == measure) else { return };
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for &vertex in &leaders.vertices {
                vertex_row(ui, scene, vertex, figure(leaders.scores.values()[vertex as usize]), commands);
            }
        });
        if let Some(size) = leaders.scores.sample() {
            hint(ui, &format!("Estimated from the shortest paths of {} vertices.", grouped(size)));
        }
        ui.horizontal(|ui| {
            for (name, kind) in [("All vertices", RowKind::Vertices), ("All edges", RowKind::Edges)] {
                commands.push_if(ui.button(name).clicked(), Command::Table(kind));
            }
            ui.weak("Press ? for help");
        });
    }
}

pub(super) fn vertex_row(ui: &mut Ui, scene: &Scene, vertex: u32, number: String, commands: &mut Commands) {
    let line = row(ui, &[RowPart(scene.network.label(vertex).to_owned(), None), RowPart(number, Some(74.0))]);
    commands.row(&line, Focus::Vertex(vertex), Command::FlyTo(vertex));
}

pub(super) fn bundle_row(ui: &mut Ui, scene: &Scene, link: Link, commands: &mut Commands) {
    let weight = short_number(scene.shown.load(link).weight);
    let line = row(ui, &[RowPart(bundle_name(&scene.network, link), None), RowPart(weight, Some(74.0))]);
    commands.row(&line, Focus::Bundles(vec![link]), Command::OpenBundle(link));
}
