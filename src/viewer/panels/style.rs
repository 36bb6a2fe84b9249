//! A control for every setting of the style.

use std::ops::RangeInclusive;

use egui::{DragValue, Slider, SliderClamping, Ui};

use super::widgets::{choice, section, setting};
use crate::viewer::command::Command;
use crate::{Colour, EdgeColouring, Graph, Mode, Style, Theme, VertexChannel, WidthScale};

/// A file can have any number of attributes; a menu cannot.
pub(super) const MOST_ATTRIBUTES: usize = 200;

/// Where the count of labels starts once it is not automatic.
const FIRST_LABEL_COUNT: u32 = 40;

pub(super) fn show(ui: &mut Ui, graph: &Graph, style: &mut Style) {
    let palette = style.theme.palette();
    let modes = [Mode::Bundles, Mode::Edges, Mode::BundlesOverEdges, Mode::EdgesOverBundles];
    choice(
        ui,
        "Encoding",
        &mut style.mode,
        &modes.map(|mode| (mode, Command::Mode(mode).name_and_shortcut().0)),
    );
    choice(ui, "Theme", &mut style.theme, &[(Theme::Dark, "Dark"), (Theme::Light, "Light")]);
    ui.horizontal(|ui| {
        ui.checkbox(&mut style.vertices, "Vertices");
        ui.checkbox(&mut style.backbone, "Backbone");
        ui.checkbox(&mut style.legend, "Legend");
    });

    section(ui, "Edges");
    slider(ui, "Strength", &mut style.strength, Style::SHARE);
    slider(ui, "Exposure", &mut style.exposure, Style::FACTOR);
    slider(ui, "Line width", &mut style.edge_width, Style::EDGE_WIDTH);
    slider(ui, "Opacity", &mut style.edge_opacity, Style::SHARE);
    let colourings = [
        (EdgeColouring::Density, "Density"),
        (EdgeColouring::Ends, "Their ends"),
        (EdgeColouring::Direction, "Direction"),
    ];
    choice(ui, "Colour shows", &mut style.edge_colouring, &colourings);
    ui.add_enabled_ui(style.edge_colouring == EdgeColouring::Density, |ui| {
        own_colour(ui, &mut style.edge_colour, palette.density[0])
    });

    section(ui, "Bundles");
    let scales =
        [(WidthScale::Linear, "Linear"), (WidthScale::Sqrt, "Square root"), (WidthScale::Log, "Logarithmic")];
    choice(ui, "Width scale", &mut style.width_scale, &scales);
    slider(ui, "Width", &mut style.bundle_width, Style::FACTOR);
    slider(ui, "Opacity", &mut style.bundle_opacity, Style::SHARE);
    own_colour(ui, &mut style.bundle_colour, palette.categories[0]);

    section(ui, "Vertices");
    choice(ui, "Colour by", &mut style.colour_by, &channels(graph, false));
    choice(ui, "Size by", &mut style.size_by, &channels(graph, true));
    slider(ui, "Size", &mut style.vertex_size, Style::FACTOR);

    section(ui, "Labels");
    setting(ui, "At most", |ui| {
        let mut automatic = style.labels.is_none();
        ui.checkbox(&mut automatic, "Automatic");
        style.labels = (!automatic).then_some(style.labels.unwrap_or(FIRST_LABEL_COUNT));
        style.labels.as_mut().map(|count| ui.add(DragValue::new(count).range(0..=u32::MAX)));
    });
    slider(ui, "Text size", &mut style.label_size, Style::LABEL_SIZE);
    if ui.button("Reset the style").clicked() {
        *style = Style { theme: style.theme, ..Style::default() };
    }
}

fn slider(ui: &mut Ui, name: &str, value: &mut f32, range: RangeInclusive<f32>) {
    setting(ui, name, |ui| {
        ui.spacing_mut().slider_width = ui.available_width() - 60.0;
        let is_factor = *range.start() > 0.0;
        ui.add(
            Slider::new(value, range)
                .logarithmic(is_factor)
                .fixed_decimals(2)
                .clamping(SliderClamping::Edits),
        );
    });
}

fn own_colour(ui: &mut Ui, colour: &mut Option<Colour>, first: Colour) {
    setting(ui, "Colour", |ui| {
        let mut automatic = colour.is_none();
        ui.checkbox(&mut automatic, "Automatic");
        *colour = (!automatic).then_some(colour.unwrap_or(first));
        if let Some(rgb) = colour.as_mut().and_then(|colour| colour.0.first_chunk_mut()) {
            ui.color_edit_button_srgb(rgb);
        }
    });
}

fn channels(graph: &Graph, for_size: bool) -> Vec<(VertexChannel, &str)> {
    let mut channels = vec![(VertexChannel::None, "Nothing"), (VertexChannel::Degree, "Degree")];
    channels.extend((!for_size).then_some((VertexChannel::Branch, "Backbone branch")));
    for (name, column) in graph.vertex_attributes().iter().take(MOST_ATTRIBUTES) {
        if !for_size || column.iter().take(100).any(|(_, value)| value.number().is_some()) {
            channels.push((VertexChannel::Attribute(name.to_owned()), name));
        }
    }
    channels
}
