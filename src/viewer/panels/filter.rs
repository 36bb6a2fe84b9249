//! A filter for every column, and the list of those that are hiding something.

use std::cmp::Reverse;
use std::sync::Arc;

use egui::{CollapsingHeader, TextEdit, Ui};
use hashbrown::HashMap;

use super::commands::Commands;
use super::histogram::Histogram;
use super::look::displayable;
use super::widgets::{RowPart, hint, row};
use crate::graph::Attributes;
use crate::scene::{Network, Scene, grouped, short_number};
use crate::subset::{Holder, Interval, Subject};
use crate::viewer::command::Command;
use crate::viewer::rows::{MOST_ATTRIBUTES, measures};
use crate::viewer::task::Task;
use crate::{Filter, Progress, Result, Subset};

/// This many columns start open, and this many of one's values are listed.
const OPEN_COLUMNS: usize = 6;
const LISTED_VALUES: usize = 12;
/// An attribute with no more whole numbers than this holds codes.
const MOST_CODES: usize = 4;

#[derive(Default)]
pub(super) struct FilterPanel {
    /// Counted when first seen, one at a time.
    spreads: HashMap<Subject, Spread>,
    counting: Option<Task<(Subject, Spread)>>,
}

/// The values of a column in the whole graph.
enum Spread {
    Numbers(Histogram),
    /// Commonest first, and what the user is looking for among them.
    Categories(Vec<(String, usize)>, String),
}

/// The filters that are hiding something. A click removes one.
pub(super) fn hiding(ui: &mut Ui, scene: &Scene, filters: &mut Vec<Filter>, commands: &mut Commands) {
    ui.spacing_mut().item_spacing.y = 2.0;
    for filter in scene.shown.hiding() {
        let community = filter.values.as_ref().filter(|_| filter.subject == Subject::Community);
        let name = scene.group_names().find(|name| community == Some(&vec![name.group.to_string()]));
        let text = name.map_or_else(|| filter.to_string(), |name| format!("Only {}", name.text));
        if row(ui, &[RowPart(text, None), RowPart("remove".into(), Some(56.0))]).clicked() {
            filters.retain(|other| other != filter);
        }
    }
    ui.horizontal_wrapped(|ui| {
        if ui.button("Show everything").clicked() {
            filters.clear();
        }
        commands.push_if(ui.button("Export what is shown…").clicked(), Command::ExportShown);
        if ui.button("Open what is shown alone").clicked() {
            commands.given.extend([Command::Deselect, Command::OpenAlone]);
        }
    });
}

impl FilterPanel {
    pub fn tick(&mut self) -> bool {
        Task::take_finished(&mut self.counting).map(|counted| self.spreads.extend(counted)).is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.counting.is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, filters: &mut Vec<Filter>) {
        hint(ui, "Drag over a histogram, or tick values. What is shown passes every filter.");
        for (nth, subject) in subjects(&scene.network).into_iter().enumerate() {
            let place =
                filters.iter().position(|filter| filter.subject == subject && filter.against.is_none());
            let mut filter =
                place.map_or_else(|| Filter::on(subject.clone()), |place| filters[place].clone());
            let of = match subject {
                Subject::Stretch => " (steps in an edge's route)",
                _ if subject.holder() == Holder::Row => " (of edges)",
                _ => "",
            };
            let header = CollapsingHeader::new(displayable(ui.ctx(), subject.name()) + of).id_salt(&subject);
            // A measure is computed when its section is opened.
            let is_measure = matches!(&subject, Subject::VertexAttribute(name) if scene.network.measure_named(name).is_some());
            header.default_open(nth < OPEN_COLUMNS && !is_measure).show_unindented(ui, |ui| {
                match self.spreads.get_mut(&subject) {
                    Some(spread) => spread.show(ui, &mut filter),
                    None => {
                        let network = scene.network.clone();
                        let count = move |progress: &Progress| {
                            Ok((subject.clone(), Spread::new(network, &subject, progress)?))
                        };
                        let task = self.counting.get_or_insert_with(|| Task::spawn("count values", count));
                        ui.weak(task.progress.phase());
                    }
                }
            });
            match (place, filter.is_open()) {
                (Some(place), true) if !filters[place].is_open() => drop(filters.remove(place)),
                (Some(place), _) => filters[place] = filter,
                (None, is_open) => filters.extend((!is_open).then_some(filter)),
            }
        }
    }
}

fn subjects(network: &Network) -> Vec<Subject> {
    let graph = &network.graph;
    let named = |all: &Attributes, subject: fn(String) -> Subject| {
        Vec::from_iter(all.iter().take(MOST_ATTRIBUTES).map(|(name, _)| subject(name.into())))
    };
    let mut subjects = vec![Subject::Degree];
    subjects.extend(graph.is_weighted().then_some(Subject::Weight));
    subjects.extend(named(graph.vertex_attributes(), Subject::VertexAttribute));
    subjects.extend(named(graph.edge_attributes(), Subject::EdgeAttribute));
    // The timeline stands for these.
    subjects.retain(|subject| !matches!(subject, Subject::EdgeAttribute(name) if graph.is_timed(name)));
    subjects.extend((network.component_count() > 1).then_some(Subject::Component));
    subjects.extend([Subject::Stretch, Subject::BundleSize]);
    let measured = measures(network).into_iter().skip(1).map(|(measure, _)| measure.name());
    let measured = measured.filter(|name| network.measure_named(name).is_some());
    subjects.extend(measured.map(|name| Subject::VertexAttribute(name.into())));
    subjects
}

impl Spread {
    fn new(network: Arc<Network>, subject: &Subject, progress: &Progress) -> Result<Self> {
        let (whole, graph) = (Subset::new(network.clone(), Vec::new(), progress)?, &network.graph);
        let holders = match subject.holder() {
            Holder::Vertex => Vec::from_iter(graph.vertices()),
            Holder::Row => graph.edges().flat_map(|edge| graph.rows_of(edge)).collect(),
            Holder::Edge => graph.edges().collect(),
            Holder::Bundle => (0..whole.bundles.len() as u32).collect(),
        };
        if let Subject::VertexAttribute(name) = subject
            && let Some(measure) = network.measure_named(name)
        {
            network.scores(measure, progress)?;
        }
        let value_of = subject.values(&whole)?;
        let values = || holders.iter().map(|&holder| value_of(holder));
        if values().flatten().all(|value| matches!(*value, crate::Value::Integer(_) | crate::Value::Float(_)))
        {
            let numbers = Vec::from_iter(values().filter_map(|value| value?.number()));
            let is_own = matches!(subject, Subject::VertexAttribute(_) | Subject::EdgeAttribute(_));
            let mut codes = hashbrown::HashSet::new();
            let is_code = |number: &f64| {
                number.fract() == 0.0 && (codes.insert(number.to_bits()), codes.len() <= MOST_CODES).1
            };
            if !(numbers.is_empty() || is_own && numbers.iter().all(is_code)) {
                return Ok(Self::Numbers(Histogram::new(&numbers)));
            }
        }
        let mut counts = HashMap::<String, usize>::new();
        values().for_each(|value| {
            *counts.entry_ref(&*value.as_deref().map(crate::Value::text).unwrap_or_default()).or_default() +=
                1
        });
        let mut counts = Vec::from_iter(counts);
        counts.sort_unstable_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0)));
        Ok(Self::Categories(counts, String::new()))
    }

    fn show(&mut self, ui: &mut Ui, filter: &mut Filter) {
        let (all, query) = match self {
            Self::Categories(all, query) => (all, query),
            Self::Numbers(histogram) => {
                histogram.show(ui, filter.subject.name(), &mut filter.range, short_number);
                return bounds(ui, filter.subject.name(), &mut filter.range);
            }
        };
        ui.horizontal(|ui| {
            for (name, values) in [("All", None), ("None", Some(Vec::new()))] {
                if ui.button(name).clicked() {
                    filter.values = values;
                }
            }
            if all.len() > LISTED_VALUES {
                ui.add(TextEdit::singleline(query).hint_text("Find a value").desired_width(f32::INFINITY));
            }
        });
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        let query = query.to_lowercase();
        let matches =
            all.iter().filter(|(value, _)| query.is_empty() || value.to_lowercase().contains(&query));
        for (value, count) in matches.take(LISTED_VALUES) {
            let mut is_kept = filter.values.as_ref().is_none_or(|kept| kept.contains(value));
            let name = displayable(ui.ctx(), if value.is_empty() { "no value" } else { value });
            if ui.checkbox(&mut is_kept, format!("{name} ({})", grouped(count))).changed() {
                let kept =
                    filter.values.get_or_insert_with(|| all.iter().map(|entry| entry.0.clone()).collect());
                kept.retain(|other| other != value);
                kept.extend(is_kept.then(|| value.clone()));
                filter.values.take_if(|kept| is_kept && kept.len() == all.len());
            }
        }
        if all.len() > LISTED_VALUES && query.is_empty() {
            hint(ui, &format!("and {} rarer values", grouped(all.len() - LISTED_VALUES)));
        }
    }
}

/// Two boxes, either of which may be left empty.
fn bounds(ui: &mut Ui, name: &str, bounds: &mut Interval) {
    ui.horizontal(|ui| {
        for (end, bound) in [("from", &mut bounds.min), ("to", &mut bounds.max)] {
            let (id, label) = (ui.scope_id().with((name, end)), format!("{name} {end}"));
            // What is being typed may not be a number yet.
            let typed = ui
                .memory(|memory| memory.has_focus(id))
                .then(|| ui.data(|data| data.get_temp::<String>(id)))
                .flatten();
            let mut text = typed.unwrap_or_else(|| bound.map(|value| value.to_string()).unwrap_or_default());
            let colour =
                (!text.trim().is_empty() && number(&text).is_none()).then(|| ui.visuals().error_fg_color);
            let field = ui.add(
                TextEdit::singleline(&mut text)
                    .text_color_opt(colour)
                    .id(id)
                    .hint_text(end)
                    .desired_width(70.0),
            );
            ui.ctx().accesskit_node_builder(id, |node| node.set_label(label));
            if field.changed() {
                *bound = number(&text);
            }
            ui.data_mut(|data| data.insert_temp(id, text));
        }
    });
}

/// Takes a number as the viewer prints one, with commas between thousands.
fn number(text: &str) -> Option<f64> {
    let whole = text.trim().split('.').next()?;
    let in_threes = whole.split(',').skip(1).all(|group| group.len() == 3);
    text.trim().replace(',', "").parse().ok().filter(|value: &f64| in_threes && value.is_finite())
}
