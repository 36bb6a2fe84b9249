//! An option for every setting of the style. A saved file keeps whatever setting no option names.

use super::argument::{Argument, Outcome, put, within};
use super::{Plan, Section, command, setting};
use crate::scene::split_names;
use crate::{Colour, ColourScale, EdgeColouring, Mode, Palette, Style, Theme, VertexChannel, WidthScale};

pub(super) const STYLE: Section = Section {
    heading: "Style",
    commands: command::VIEW | command::RENDER,
    settings: &[
        setting(
            "mode",
            "MODE",
            "Whether to draw bundles, edges or both [default: bundles-over-edges; edges-over-bundles for a small graph]",
            |plan, value| put(&mut plan.style.mode, value.variant::<Mode>()),
        ),
        setting(
            "theme",
            "THEME",
            "The background and the colours that suit it [default: dark; in the window, the system's]",
            |plan, value| put(&mut plan.style.theme, value.variant::<Theme>()),
        ),
        setting(
            "strength",
            "0..1",
            "0 draws straight edges, 1 follows the backbone [default: 1; 0.85 on a circle; 0.4 for a small graph]",
            |plan, value| put(&mut plan.style.strength, value.within(Style::SHARE)),
        ),
        setting("exposure", "FACTOR", "Brightens the edges, from 0.1 to 10 [default: 1]", |plan, value| {
            put(&mut plan.style.exposure, value.within(Style::FACTOR))
        }),
        setting(
            "colour-edges-by",
            "WHAT",
            "Colour edges by density, ends, direction, weight, sign, or an attribute's name (color is a \
             file's own) [default: density]",
            |Plan { style, .. }, value| {
                match value.variant::<EdgeColouring>() {
                    Ok(colouring) => (style.edge_colouring, style.edge_attribute) = (colouring, None),
                    Err(_) => style.colour_edges_by(attribute(&value.text())),
                }
                Ok(())
            },
        ),
        setting(
            "edge-palette",
            "NAME|VALUE=COLOUR,...",
            "The palette of the edges' values, if not that of --palette",
            |plan, value| put(&mut plan.style.edge_palette, value.parsed::<Palette>()),
        ),
        setting(
            "edge-colour-scale",
            "SCALE",
            "As --colour-scale, for edges [default: auto]",
            |plan, value| put(&mut plan.style.edge_colour_scale, value.variant::<ColourScale>()),
        ),
        setting(
            "arrows",
            "on|off|auto",
            "Arrowheads on directed edges, and a lane for each way of a bundle; auto waits for more room \
             [default: auto]",
            |plan, value| put(&mut plan.style.arrows, switch_or_auto(value)),
        ),
        setting(
            "edge-colour",
            "COLOUR",
            "The colour of edges that are coloured by density, such as teal or '#56b4e9'",
            |plan, value| put(&mut plan.style.edge_colour, value.parsed::<Colour>()),
        ),
        setting("edge-opacity", "0..1", "The opacity of edges [default: 1]", |plan, value| {
            put(&mut plan.style.edge_opacity, value.within(Style::SHARE))
        }),
        setting("edge-width", "POINTS", "From 0.5 to 4 [default: 1, or 0.5 in print]", |plan, value| {
            put(&mut plan.style.edge_width, value.within(Style::EDGE_WIDTH))
        }),
        setting(
            "width-scale",
            "SCALE",
            "How a bundle's size becomes its width [default: linear]",
            |plan, value| put(&mut plan.style.width_scale, value.variant::<WidthScale>()),
        ),
        setting(
            "bundle-width",
            "FACTOR",
            "Widens the bundles, from 0.1 to 10 [default: 1]",
            |plan, value| put(&mut plan.style.bundle_width, value.within(Style::FACTOR)),
        ),
        setting(
            "bundle-colour",
            "COLOUR",
            "One colour for all bundles [default: their vertices']",
            |plan, value| put(&mut plan.style.bundle_colour, value.parsed::<Colour>()),
        ),
        setting("bundle-opacity", "0..1", "The opacity of bundles [default: 1]", |plan, value| {
            put(&mut plan.style.bundle_opacity, value.within(Style::SHARE))
        }),
        setting(
            "colour-by",
            "WHAT",
            "Colour vertices by an attribute, a measure such as pagerank, community, branch or none \
             [default: community, or branch if none were sought]",
            |plan, value| put(&mut plan.style.colour_by, channel(value)),
        ),
        setting(
            "colour-scale",
            "SCALE",
            "How the vertices' values become colours [default: auto]",
            |plan, value| put(&mut plan.style.colour_scale, value.variant::<ColourScale>()),
        ),
        setting(
            "palette",
            "NAME|VALUE=COLOUR,...",
            "A name (set2, viridis, rdbu_r, ...), colours (navy,white,#c00), or values with their colours \
             (a=red,b=blue)",
            |plan, value| put(&mut plan.style.palette, value.parsed::<Palette>()),
        ),
        setting(
            "size-by",
            "WHAT",
            "Size vertices by an attribute, a measure such as pagerank or in-degree, or none [default: degree]",
            |plan, value| put(&mut plan.style.size_by, channel(value)),
        ),
        setting(
            "size-range",
            "MIN,MAX",
            "The diameters in points of the least value and the greatest, such as 2,30 [default: area in \
             proportion]",
            |plan, value| put(&mut plan.style.size_range, diameters(value)),
        ),
        setting(
            "vertex-size",
            "FACTOR",
            "Enlarges the vertices, from 0.1 to 10 [default: 1]",
            |plan, value| put(&mut plan.style.vertex_size, value.within(Style::FACTOR)),
        ),
        setting("vertices", "on|off", "Whether to draw vertices [default: on]", |plan, value| {
            put(&mut plan.style.vertices, value.switch())
        }),
        setting("backbone", "on|off", "Whether to draw the backbone [default: on]", |plan, value| {
            put(&mut plan.style.backbone, value.switch())
        }),
        setting(
            "coastlines",
            "on|off",
            "Whether a map has coasts and borders [default: on]",
            |plan, value| put(&mut plan.style.coastlines, value.switch()),
        ),
        setting(
            "labels",
            "COUNT",
            "The most labels: a number, off or auto [default: auto]",
            |plan, value| put(&mut plan.style.labels, label_count(value)),
        ),
        setting(
            "label-vertices",
            "VERTEX,...",
            "Always label the vertices with these ids or labels; with --labels off, only them",
            |plan, value| {
                plan.label_vertices.extend(value.items(split_names));
                Ok(())
            },
        )
        .repeating(),
        setting(
            "label-by",
            "WHAT",
            "Label first the vertices with most of this measure or attribute [default: the measure of --size-by]",
            |plan, value| put(&mut plan.style.label_by, Ok(attribute(&value.name()?))),
        ),
        setting("label-size", "POINTS", "From 6 to 48 [default: 12, or 8 in print]", |plan, value| {
            put(&mut plan.style.label_size, value.within(Style::LABEL_SIZE))
        }),
        setting("title", "TEXT", "A heading over a figure or a page", |plan, value| {
            put(&mut plan.style.title, value.name().map(Some))
        }),
        setting("legend", "on|off", "Whether to draw the legend [default: on]", |plan, value| {
            put(&mut plan.style.legend, value.switch())
        }),
    ],
};

fn channel(value: &Argument) -> Outcome<VertexChannel> {
    Ok(match value.name()?.as_str() {
        "none" => VertexChannel::None,
        "branch" => VertexChannel::Branch,
        "degree" => VertexChannel::Degree,
        name => VertexChannel::Attribute(attribute(name)),
    })
}

/// The prefix tells an attribute from a built-in choice of the same name.
fn attribute(name: &str) -> String {
    name.strip_prefix("attribute:").unwrap_or(name).to_owned()
}

fn label_count(value: &Argument) -> Outcome<Option<u32>> {
    match &*value.text() {
        "auto" | "on" => Ok(None),
        "off" | "none" => Ok(Some(0)),
        _ => value.count().map(Some).map_err(|_| "expected a whole number, off or auto".into()),
    }
}

fn switch_or_auto(value: &Argument) -> Outcome<Option<bool>> {
    let given = (!value.text().eq_ignore_ascii_case("auto")).then(|| value.switch());
    given.transpose().map_err(|_| "expected on, off or auto".into())
}

fn diameters(value: &Argument) -> Outcome<[f32; 2]> {
    let [least, most] = value.pair(&[",", ".."]).ok_or("expected MIN,MAX")?;
    let least = within(&least, Style::DIAMETER)?;
    Ok([least, within(&most, least..=*Style::DIAMETER.end())?])
}
