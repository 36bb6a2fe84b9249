//! A flag for every setting of the style.

use clap::builder::BoolishValueParser;

use crate::{Colour, EdgeColouring, Mode, Style, Theme, VertexChannel, WidthScale};

// Each is optional, so that a saved file keeps whatever setting no flag names.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Style")]
pub(super) struct StyleArgs {
    /// The encoding [default: bundles-over-edges]
    #[arg(long)]
    mode: Option<Mode>,
    /// The background and the colours that suit it [default: dark]
    #[arg(long)]
    theme: Option<Theme>,
    /// 0 draws straight edges, 1 follows the backbone [default: 1]
    #[arg(long, value_name = "0..1", value_parser = within(Style::SHARE))]
    strength: Option<f32>,
    /// Brightens or dims the edges, from 0.1 to 10 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = within(Style::FACTOR))]
    exposure: Option<f32>,
    /// What an edge's colour shows [default: density]
    #[arg(long, value_name = "WHAT", alias = "color-edges-by")]
    colour_edges_by: Option<EdgeColouring>,
    /// The colour of edges that are coloured by density, such as '#56b4e9'
    #[arg(long, value_name = "COLOUR", alias = "edge-color")]
    edge_colour: Option<Colour>,
    /// The opacity of edges [default: 1]
    #[arg(long, value_name = "0..1", value_parser = within(Style::SHARE))]
    edge_opacity: Option<f32>,
    /// The width of an edge, from 0.5 to 4 [default: 1]
    #[arg(long, value_name = "POINTS", value_parser = within(Style::EDGE_WIDTH))]
    edge_width: Option<f32>,
    /// How a bundle's size becomes its width [default: linear]
    #[arg(long, value_name = "SCALE")]
    width_scale: Option<WidthScale>,
    /// Widens or narrows the bundles, from 0.1 to 10 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = within(Style::FACTOR))]
    bundle_width: Option<f32>,
    /// One colour for all bundles [default: the colour of their vertices]
    #[arg(long, value_name = "COLOUR", alias = "bundle-color")]
    bundle_colour: Option<Colour>,
    /// The opacity of bundles [default: 1]
    #[arg(long, value_name = "0..1", value_parser = within(Style::SHARE))]
    bundle_opacity: Option<f32>,
    /// Colour vertices by branch, degree, none, or an attribute's name (attribute:NAME if it is one of those) [default: branch]
    #[arg(long, value_name = "WHAT", alias = "color-by", value_parser = channel)]
    colour_by: Option<VertexChannel>,
    /// Size vertices by degree, none, or an attribute's name [default: degree]
    #[arg(long, value_name = "WHAT", value_parser = channel)]
    size_by: Option<VertexChannel>,
    /// Enlarges or shrinks the vertices, from 0.1 to 10 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = within(Style::FACTOR))]
    vertex_size: Option<f32>,
    /// Whether to draw vertices [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    vertices: Option<bool>,
    /// Whether to draw the backbone [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    backbone: Option<bool>,
    /// The most labels to show: a number, off or auto [default: auto]
    #[arg(long, value_name = "COUNT", value_parser = label_count)]
    labels: Option<LabelCount>,
    /// The size of labels, from 6 to 48 [default: 12]
    #[arg(long, value_name = "POINTS", value_parser = within(Style::LABEL_SIZE))]
    label_size: Option<f32>,
    /// Whether to draw the legend [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    legend: Option<bool>,
}

type LabelCount = Option<u32>;

impl StyleArgs {
    /// `base`, with whatever the flags set.
    pub fn apply(&self, base: Style) -> Style {
        let flags = self.clone();
        Style {
            mode: flags.mode.unwrap_or(base.mode),
            theme: flags.theme.unwrap_or(base.theme),
            strength: flags.strength.unwrap_or(base.strength),
            exposure: flags.exposure.unwrap_or(base.exposure),
            edge_colouring: flags.colour_edges_by.unwrap_or(base.edge_colouring),
            edge_colour: flags.edge_colour.or(base.edge_colour),
            edge_opacity: flags.edge_opacity.unwrap_or(base.edge_opacity),
            edge_width: flags.edge_width.unwrap_or(base.edge_width),
            width_scale: flags.width_scale.unwrap_or(base.width_scale),
            bundle_width: flags.bundle_width.unwrap_or(base.bundle_width),
            bundle_colour: flags.bundle_colour.or(base.bundle_colour),
            bundle_opacity: flags.bundle_opacity.unwrap_or(base.bundle_opacity),
            colour_by: flags.colour_by.unwrap_or(base.colour_by),
            size_by: flags.size_by.unwrap_or(base.size_by),
            vertex_size: flags.vertex_size.unwrap_or(base.vertex_size),
            vertices: flags.vertices.unwrap_or(base.vertices),
            backbone: flags.backbone.unwrap_or(base.backbone),
            labels: flags.labels.unwrap_or(base.labels),
            label_size: flags.label_size.unwrap_or(base.label_size),
            legend: flags.legend.unwrap_or(base.legend),
        }
    }
}

pub(super) fn within(range: std::ops::RangeInclusive<f32>) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}

fn channel(text: &str) -> Result<VertexChannel, std::convert::Infallible> {
    Ok(match text {
        "none" => VertexChannel::None,
        "branch" => VertexChannel::Branch,
        "degree" => VertexChannel::Degree,
        name => VertexChannel::Attribute(name.strip_prefix("attribute:").unwrap_or(name).to_owned()),
    })
}

fn label_count(text: &str) -> Result<LabelCount, &'static str> {
    match text {
        "auto" => Ok(None),
        "off" | "none" => Ok(Some(0)),
        count => count.parse().map(Some).map_err(|_| "expected a whole number, off or auto"),
    }
}
