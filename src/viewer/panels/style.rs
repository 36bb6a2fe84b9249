//! A control for every setting of the style.

use std::ops::RangeInclusive;

use egui::{DragValue, Slider, SliderClamping, TextEdit, Ui};

use super::widgets::{choice, hint, section, setting};
use crate::scene::{Network, Paper, join_names, split_names};
use crate::viewer::command::Command;
use crate::viewer::rows::{MOST_ATTRIBUTES, measures};
use crate::{
    Colour, ColourScale, EdgeColouring, Graph, Mode, Palette, Style, Theme, VertexChannel, WidthScale,
};

/// Where the count of labels starts once it is not automatic.
const FIRST_LABEL_COUNT: u32 = 40;
const FIRST_DIAMETERS: [f32; 2] = [3.0, 30.0];

/// `suited` is the style that the drawing would start with.
pub(super) fn show(ui: &mut Ui, network: &Network, suited: &Style, style: &mut Style) {
    let (graph, palette) = (&*network.graph, style.theme.palette());
    let modes = [Mode::Bundles, Mode::Edges, Mode::BundlesOverEdges, Mode::EdgesOverBundles];
    choice(ui, "Draw", &mut style.mode, &modes.map(|mode| (mode, Command::Mode(mode).name_and_shortcut().0)));
    choice(ui, "Theme", &mut style.theme, &[(Theme::Dark, "Dark"), (Theme::Light, "Light")]);
    ui.horizontal(|ui| {
        ui.checkbox(&mut style.vertices, "Vertices");
        ui.checkbox(&mut style.backbone, "Backbone");
        ui.checkbox(&mut style.legend, "Legend");
    });
    if graph.is_geographic() {
        ui.checkbox(&mut style.coastlines, "Coastlines and borders");
    }

    section(ui, "Edges");
    slider(ui, "Bundling", &mut style.strength, Style::SHARE);
    slider(ui, "Brightness", &mut style.exposure, Style::FACTOR);
    slider(ui, "Line width", &mut style.edge_width, Style::EDGE_WIDTH);
    slider(ui, "Opacity", &mut style.edge_opacity, Style::SHARE);
    ui.push_id("edges", |ui| edge_colours(ui, graph, suited, style));
    if graph.is_directed() {
        choice(
            ui,
            "Arrows",
            &mut style.arrows,
            &[(None, "Automatic"), (Some(true), "On"), (Some(false), "Off")],
        );
    }

    section(ui, "Bundles");
    let scales =
        [(WidthScale::Linear, "Linear"), (WidthScale::Sqrt, "Square root"), (WidthScale::Log, "Logarithmic")];
    choice(ui, "Width scale", &mut style.width_scale, &scales);
    slider(ui, "Width", &mut style.bundle_width, Style::FACTOR);
    slider(ui, "Opacity", &mut style.bundle_opacity, Style::SHARE);
    own_colour(ui, &mut style.bundle_colour, palette.categories[0]);

    section(ui, "Vertices");
    choice(ui, "Colour by", &mut style.colour_by, &channels(network, false));
    colours(ui, &mut style.colour_scale, &mut style.palette);
    choice(ui, "Size by", &mut style.size_by, &channels(network, true));
    optional(ui, "Diameters", &mut style.size_range, FIRST_DIAMETERS, |ui, [least, most]| {
        ui.add(DragValue::new(least).speed(0.1).range(*Style::DIAMETER.start()..=*most));
        ui.add(DragValue::new(most).speed(0.1).range(*least..=*Style::DIAMETER.end()));
    });
    slider(ui, "Size", &mut style.vertex_size, Style::FACTOR);

    section(ui, "Labels");
    setting(ui, "At most", |ui| {
        let mut automatic = style.labels.is_none();
        ui.checkbox(&mut automatic, "Automatic");
        style.labels = (!automatic).then_some(style.labels.unwrap_or(FIRST_LABEL_COUNT));
        style.labels.as_mut().map(|count| ui.add(DragValue::new(count).range(0..=u32::MAX)));
    });
    let orders = channels(network, true).into_iter().filter_map(|(channel, title)| match channel {
        VertexChannel::Attribute(name) => Some((Some(name), title)),
        _ => None,
    });
    choice(
        ui,
        "Label first",
        &mut style.label_by,
        &Vec::from_iter([(None, "Degree")].into_iter().chain(orders)),
    );
    slider(ui, "Text size", &mut style.label_size, Style::LABEL_SIZE);
    if let Some(list) = entered(ui, "Always label", join_names(&style.label_vertices), "ids or labels: a, b")
    {
        style.label_vertices = split_names(&list);
    }

    if let Some(title) = entered(ui, "Title", style.title.clone().unwrap_or_default(), "over the picture") {
        style.title = Some(title).filter(|title| !title.trim().is_empty());
    }

    section(ui, "Exported figures");
    optional(ui, "Print size, mm", &mut style.print_size, Paper::USUAL_SIZE, |ui, sides| {
        for side in sides {
            ui.add(DragValue::new(side).range(Style::MILLIMETRES));
        }
    });
    optional(ui, "Dots per inch", &mut style.dpi, Paper::USUAL_DPI, |ui, dpi| {
        ui.add(DragValue::new(dpi).range(Style::DPI));
    });
    if ui.button("Reset the style").clicked() {
        *style = Style { theme: style.theme, ..suited.clone() };
    }
}

fn edge_colours(ui: &mut Ui, graph: &Graph, suited: &Style, style: &mut Style) {
    let mut options = vec![
        (Ok(EdgeColouring::Density), "Density"),
        (Ok(EdgeColouring::Ends), "Their ends"),
        (Ok(EdgeColouring::Direction), "Direction"),
    ];
    let attributes = graph.edge_attributes();
    let of_weights = [("weight", "Weight"), ("sign", "Sign")].into_iter();
    let of_weights = of_weights.filter(|(name, _)| graph.is_weighted() && attributes.column(name).is_none());
    let own = attributes.iter().take(MOST_ATTRIBUTES).map(|(name, _)| (name, name));
    options.extend(of_weights.chain(own).map(|(name, text)| (Err(name.to_owned()), text)));
    // A built-in colouring, or else the name of an attribute.
    let mut chosen = style.edge_attribute.clone().map_or(Ok(style.edge_colouring), Err);
    choice(ui, "Colour shows", &mut chosen, &options);
    match chosen {
        Ok(colouring) => {
            if style.edge_attribute.take().is_some() && style.colour_by == VertexChannel::None {
                style.colour_by = suited.colour_by.clone();
            }
            style.edge_colouring = colouring;
            ui.add_enabled_ui(colouring == EdgeColouring::Density, |ui| {
                own_colour(ui, &mut style.edge_colour, style.theme.palette().density[0])
            });
        }
        Err(name) => {
            style.colour_edges_by(name);
            colours(ui, &mut style.edge_colour_scale, &mut style.edge_palette);
        }
    }
}

/// How values become colours.
fn colours(ui: &mut Ui, scale: &mut ColourScale, palette: &mut Option<Palette>) {
    let scales = [
        (ColourScale::Auto, "Automatic"),
        (ColourScale::Categories, "Categories"),
        (ColourScale::Linear, "Linear ramp"),
        (ColourScale::Log, "Logarithmic ramp"),
        (ColourScale::Diverging, "Diverging ramp"),
        (ColourScale::Frequency, "Commonest first"),
    ];
    choice(ui, "Colour scale", scale, &scales);

    let before = palette.as_ref().map(Palette::to_string).unwrap_or_default();
    let mut names = vec![("", "Standard")];
    names.extend(Palette::names().map(|name| (name, name)));
    let is_named = names.iter().any(|name| name.0 == before);
    names.extend((!is_named).then_some((before.as_str(), "As typed")));
    let mut name = before.as_str();
    choice(ui, "Palette", &mut name, &names);
    let typed = entered(ui, "Or type one", before.clone(), "a=red, b=blue");

    let id = ui.make_persistent_id("palette error");
    if let Some(text) = typed.or_else(|| (name != before).then(|| name.to_owned())) {
        let parsed = Some(text.trim()).filter(|text| !text.is_empty()).map(str::parse).transpose();
        let error = parsed.map(|parsed| *palette = parsed).err().map(|error: crate::Error| error.to_string());
        ui.data_mut(|data| data.insert_temp(id, error));
    }
    if let Some(error) = ui.data(|data| data.get_temp::<Option<String>>(id)).flatten() {
        hint(ui, &error);
    }
}

/// A line of text that counts once it is entered, since half of one is seldom valid.
fn entered(ui: &mut Ui, name: &str, current: String, example: &str) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let typed = ui.data(|data| data.get_temp::<Option<String>>(id)).flatten();
    let (was_typing, mut text) = (typed.is_some(), typed.unwrap_or(current));
    let field = setting(ui, name, |ui| {
        ui.add(TextEdit::singleline(&mut text).hint_text(example).desired_width(ui.available_width() - 12.0))
    });
    // Asking for the focus takes the lock that `data_mut` holds.
    let unfinished = field.has_focus().then(|| text.clone());
    ui.data_mut(|data| data.insert_temp(id, unfinished));
    (was_typing && !field.has_focus()).then_some(text)
}

/// A setting that has no value until its box is ticked, and then starts at `first`.
fn optional<T: Copy>(
    ui: &mut Ui,
    name: &str,
    value: &mut Option<T>,
    first: T,
    control: impl FnOnce(&mut Ui, &mut T),
) {
    setting(ui, name, |ui| {
        let mut is_set = value.is_some();
        ui.checkbox(&mut is_set, "Set");
        *value = is_set.then_some(value.unwrap_or(first));
        if let Some(value) = value {
            control(ui, value);
        }
    });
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

fn channels(network: &Network, for_size: bool) -> Vec<(VertexChannel, &str)> {
    let graph = &network.graph;
    let mut channels = vec![(VertexChannel::None, "Nothing"), (VertexChannel::Degree, "Degree")];
    if !for_size {
        channels
            .extend([(VertexChannel::Community, "Community"), (VertexChannel::Branch, "Backbone branch")]);
    }
    for (measure, title) in measures(network).into_iter().skip(1) {
        if graph.vertex_attributes().column(measure.name()).is_none() {
            channels.push((VertexChannel::Attribute(measure.name().to_owned()), title));
        }
    }
    for (name, column) in graph.vertex_attributes().iter().take(MOST_ATTRIBUTES) {
        if !for_size || column.iter().take(100).any(|(_, value)| value.number().is_some()) {
            channels.push((VertexChannel::Attribute(name.to_owned()), name));
        }
    }
    channels
}
