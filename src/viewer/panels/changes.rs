//! A comparison: how to start one, what it found, and what changed most.

use std::sync::Arc;

use egui::{ScrollArea, Ui};

use super::commands::Commands;
use super::facts::bundle_name;
use super::look::displayable;
use super::widgets::{RowPart, choice, hint, row, section};
use crate::graph::time::calendar;
use crate::scene::{Focus, grouped};
use crate::subset::MostChanged;
use crate::viewer::command::Command;
use crate::viewer::explorer::{Explorer, Question};
use crate::viewer::rows::MOST_ATTRIBUTES;
use crate::viewer::task::Task;
use crate::{Changes, Filter, Subset};

/// Of each kind.
const LISTED: usize = 10;
/// An attribute with more values than this is not offered, if so many of its cells show that.
const MOST_VALUES: usize = 24;
const SAMPLED_CELLS: usize = 2_000;
const NUMBER_WIDTHS: [f32; 3] = [46.0, 50.0, 66.0];

#[derive(Default)]
pub(super) struct ChangePanel {
    found: Option<Comparison>,
    finding: Option<Task<Comparison>>,
    /// The attributes of the rows that have a few values, with those.
    attributes: Option<Vec<(String, Vec<String>)>>,
}

struct Comparison {
    of: Arc<Subset>,
    vertices: Changes,
    edges: Changes,
    most: MostChanged,
}

impl ChangePanel {
    pub fn tick(&mut self) -> bool {
        Task::take_finished(&mut self.finding).map(|found| self.found = found.ok()).is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.finding.is_some()
    }

    /// The ways to start a comparison, other than by the timeline.
    pub fn start(&mut self, ui: &mut Ui, explorer: &mut Explorer, commands: &mut Commands) {
        let graph = explorer.network().graph.clone();
        let attributes = self.attributes.get_or_insert_with(|| {
            let few = |(name, column): (&str, &crate::graph::Column)| {
                let mut values = Vec::<String>::new();
                let step = column.iter().count().div_ceil(SAMPLED_CELLS).max(1);
                for (_, value) in column.iter().step_by(step).filter(|_| graph.times_in(column).is_none()) {
                    if values.len() <= MOST_VALUES && !values.iter().any(|known| *known == value.text()) {
                        values.push(value.to_string());
                    }
                }
                // As in `--compare-by`, the lesser of two numbers or dates is the older.
                let order = |text: &str| text.parse().ok().or_else(|| Some(calendar::period(text, true)?[0]));
                if values.iter().all(|value| order(value).is_some_and(f64::is_finite)) {
                    values.sort_by(|a, b| order(a).partial_cmp(&order(b)).expect("both are finite"));
                }
                (2..=MOST_VALUES).contains(&values.len()).then(|| (name.to_owned(), values))
            };
            graph.edge_attributes().iter().take(MOST_ATTRIBUTES).filter_map(few).collect()
        });
        let sides =
            explorer.filters.iter().find_map(Filter::sides).filter(|sides| sides[0].window().is_none());
        let value = |side: &Filter| side.values.iter().flatten().next().cloned().unwrap_or_default();
        let was = sides.map(|sides| (sides[0].subject.name().to_owned(), sides.each_ref().map(value)));
        let mut name = was.as_ref().map(|was| was.0.clone());
        if !attributes.is_empty() {
            let names = attributes.iter().map(|(name, _)| (Some(name.clone()), &**name));
            choice(
                ui,
                "Compare by",
                &mut name,
                &Vec::from_iter([(None, "Nothing")].into_iter().chain(names)),
            );
        }
        let wanted = attributes.iter().find(|known| Some(&known.0) == name.as_ref()).map(|(name, values)| {
            let same = was.clone().filter(|was| was.0 == *name);
            let mut pair = same.map_or_else(|| [values[0].clone(), values[1].clone()], |was| was.1);
            let options = Vec::from_iter(values.iter().map(|value| (value.clone(), &**value)));
            ["Older", "Newer"]
                .into_iter()
                .zip(&mut pair)
                .for_each(|(title, value)| choice(ui, title, value, &options));
            (name.clone(), pair)
        });
        if wanted != was && (wanted.is_some() || name.is_none()) {
            explorer.filters.retain(|filter| filter.against.is_none());
            explorer.filters.extend(wanted.map(|(name, pair)| {
                let [older, newer] = pair.map(|value| Filter::edge_attribute(&name).one_of([value]));
                newer.against(older)
            }));
        }
        commands.push_if(ui.button("Compare with an older file…").clicked(), Command::CompareFile);
        ui.separator();
    }

    pub fn show(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        let shown = &explorer.scene().shown;
        if self.finding.is_none() && self.found.as_ref().is_none_or(|found| !Arc::ptr_eq(&found.of, shown)) {
            let of = shown.clone();
            self.finding = Some(Task::spawn("changes", move |_| {
                let both = of.view();
                let (vertices, edges, most) =
                    (both.vertex_changes(), both.edge_changes(), both.most_changed(LISTED));
                Ok(Comparison { of, vertices, edges, most })
            }));
        }
        hint(ui, &displayable(ui.ctx(), &shown.view().caption().unwrap_or_default()));
        commands.button(ui, &Command::SideBySide);
        let Some(Comparison { vertices, edges, most, .. }) = &self.found else { return };
        let cells =
            |name: String, texts: [String; 3]| {
                Vec::from_iter([RowPart(name, None)].into_iter().chain(
                    texts.into_iter().zip(NUMBER_WIDTHS).map(|(text, width)| RowPart(text, Some(width))),
                ))
            };
        let line = |ui: &mut Ui, name: String, counts: &Changes| {
            row(ui, &cells(name, [counts.kept, counts.added, counts.removed].map(grouped)))
        };
        ui.spacing_mut().item_spacing.y = 0.0;
        row(ui, &cells(String::new(), ["kept", "added", "removed"].map(String::from)));
        line(ui, "Vertices".into(), vertices);
        line(ui, "Edges".into(), edges);
        ScrollArea::vertical().id_salt("changes").auto_shrink(false).show(ui, |ui| {
            let network = explorer.network();
            section(ui, "Vertices whose edges changed most");
            for (vertex, counts) in &most.vertices {
                let line = line(ui, network.label(*vertex).to_owned(), counts);
                commands.row(&line, Focus::Vertex(*vertex), Command::FlyTo(*vertex));
            }
            if let Some(census) = network.census() {
                section(ui, "Communities");
                for (group, counts) in &most.communities {
                    let line = line(ui, census.title(*group).into_owned(), counts);
                    commands.push_if(line.clicked(), Command::Ask(Question::Community(*group)));
                }
            }
            section(ui, "Bundles");
            for (link, counts) in &most.bundles {
                let line = line(ui, bundle_name(network, *link), counts);
                commands.row(&line, Focus::Bundles(vec![*link]), Command::OpenBundle(*link));
            }
        });
    }
}
