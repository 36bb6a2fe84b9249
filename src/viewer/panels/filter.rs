//! The filters, with counts of what they hide.

use std::cmp::Reverse;

use egui::{TextEdit, Ui};
use hashbrown::HashMap;

use super::look::displayable;
use super::style::MOST_ATTRIBUTES;
use super::widgets::{choice, hint, section, setting};
use crate::scene::{AttributeFilter, Bounds, Filters, Network, Scene, grouped};

const MOST_VALUES: usize = 100;

/// The values of the attribute that is being filtered by, counted once.
#[derive(Default)]
pub(super) struct Choices {
    attribute: Option<(String, bool)>,
    /// Commonest first.
    values: Vec<(String, usize)>,
    numeric: bool,
    query: String,
}

pub(super) fn show(ui: &mut Ui, scene: &Scene, filters: &mut Filters, choices: &mut Choices) {
    let (network, hidden) = (&scene.network, super::status::hidden(scene));
    let graph = &network.graph;
    ui.label(hidden.unwrap_or_else(|| "Nothing is hidden.".into()));
    if ui.add_enabled(*filters != Filters::default(), egui::Button::new("Show everything")).clicked() {
        *filters = Filters::default();
    }
    section(ui, "Keep only");
    bounds(ui, "Bundle's edges", &mut filters.bundle_size);
    if graph.is_weighted() {
        bounds(ui, "Edge weight", &mut filters.weight);
    }
    bounds(ui, "Edge stretch", &mut filters.stretch);
    bounds(ui, "Vertex degree", &mut filters.degree);
    if network.component_count() > 1 {
        bounds(ui, "Component", &mut filters.component);
        hint(ui, &format!("Components run from 1, the largest, to {}.", grouped(network.component_count())));
    }

    let mut options = vec![(None, "None".to_owned())];
    for (attributes, of_edges, kind) in
        [(graph.vertex_attributes(), false, "vertex"), (graph.edge_attributes(), true, "edge")]
    {
        let named = attributes
            .iter()
            .take(MOST_ATTRIBUTES)
            .map(|(name, _)| (Some((name.to_owned(), of_edges)), format!("{name} ({kind})")));
        options.extend(named);
    }
    let before = filters.attribute.as_ref().map(|filter| (filter.name.clone(), filter.of_edges));
    let mut attribute = before.clone();
    if options.len() > 1 {
        choice(ui, "Attribute", &mut attribute, &options);
    }
    if attribute != before {
        filters.attribute = attribute.clone().map(|(name, of_edges)| AttributeFilter {
            name,
            of_edges,
            ..Default::default()
        });
    }
    if let Some(filter) = &mut filters.attribute {
        if choices.attribute != attribute {
            *choices = Choices { attribute, ..Choices::count(network, filter) };
        }
        choices.show(ui, filter);
    }
}

impl Choices {
    fn count(network: &Network, filter: &AttributeFilter) -> Self {
        let cells =
            || filter.column(network).into_iter().flat_map(|column| column.iter().map(|(_, value)| value));
        let numeric = cells().all(|value| value.number().is_some());
        let mut counts = HashMap::<String, usize>::new();
        cells().filter(|_| !numeric).for_each(|value| *counts.entry(value.to_string()).or_default() += 1);
        let mut values = Vec::from_iter(counts);
        values.sort_unstable_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0)));
        Self { values, numeric, ..Self::default() }
    }

    fn show(&mut self, ui: &mut Ui, filter: &mut AttributeFilter) {
        if self.numeric {
            return bounds(ui, "Value", &mut filter.range);
        }
        if self.values.len() > MOST_VALUES / 4 {
            ui.add(
                TextEdit::singleline(&mut self.query).hint_text("Find a value").desired_width(f32::INFINITY),
            );
        }
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        for (value, count) in
            self.values.iter().filter(|(value, _)| value.contains(&self.query)).take(MOST_VALUES)
        {
            let mut kept = filter.values.contains(value);
            if ui
                .checkbox(&mut kept, format!("{} ({})", displayable(ui.ctx(), value), grouped(*count)))
                .changed()
            {
                filter.values.retain(|other| other != value);
                filter.values.extend(kept.then(|| value.clone()));
            }
        }
    }
}

/// Two boxes, either of which may be left empty.
fn bounds(ui: &mut Ui, name: &str, bounds: &mut Bounds) {
    setting(ui, name, |ui| {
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
