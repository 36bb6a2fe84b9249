//! A flag for every setting of the style.

use clap::ValueEnum;
use clap::builder::BoolishValueParser;

use crate::scene::split_names;
use crate::{Colour, ColourScale, EdgeColouring, Mode, Palette, Style, Theme, VertexChannel, WidthScale};

// Each is optional, so that a saved file keeps whatever setting no flag names.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Style")]
pub(super) struct StyleArgs {
    /// The encoding [default: bundles-over-edges; edges-over-bundles for a small graph]
    #[arg(long)]
    mode: Option<Mode>,
    /// The background and the colours that suit it [default: dark]
    #[arg(long)]
    theme: Option<Theme>,
    /// 0 draws straight edges, 1 follows the backbone [default: 1; 0.85 on a circle; 0.4 for a small graph]
    #[arg(long, value_name = "0..1", value_parser = within(Style::SHARE))]
    strength: Option<f32>,
    /// Brightens or dims the edges, from 0.1 to 10 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = within(Style::FACTOR))]
    exposure: Option<f32>,
    /// Colour edges by density, ends, direction, weight, sign, or an attribute's name (color is a file's own) [default: density]
    #[arg(long, value_name = "WHAT", alias = "color-edges-by")]
    colour_edges_by: Option<String>,
    /// The palette of the edges' values, if not that of --palette
    #[arg(long, value_name = "PALETTE", allow_hyphen_values = true)]
    edge_palette: Option<Palette>,
    /// How the edges' values become colours: as for --colour-scale [default: auto]
    #[arg(long, value_name = "SCALE", alias = "edge-color-scale", hide_possible_values = true)]
    edge_colour_scale: Option<ColourScale>,
    /// Arrowheads on directed edges, and a lane for each way of a bundle; auto waits for more room [default: auto]
    #[arg(long, value_name = "on|off|auto", value_parser = switch, hide_possible_values = true)]
    arrows: Option<Switch>,
    /// The colour of edges that are coloured by density, such as teal or '#56b4e9'
    #[arg(long, value_name = "COLOUR", alias = "edge-color")]
    edge_colour: Option<Colour>,
    /// The opacity of edges [default: 1]
    #[arg(long, value_name = "0..1", value_parser = within(Style::SHARE))]
    edge_opacity: Option<f32>,
    /// The width of an edge, from 0.5 to 4 [default: 1, or 0.5 in print]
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
    /// Colour vertices by community, branch, degree, in-degree, out-degree, strength, none, or an attribute's name (attribute:NAME if it is one of those) [default: community; branch with --communities none]
    #[arg(long, value_name = "WHAT", alias = "color-by", value_parser = channel)]
    colour_by: Option<VertexChannel>,
    /// How the vertices' values become colours [default: auto]
    #[arg(long, value_name = "SCALE", alias = "color-scale")]
    colour_scale: Option<ColourScale>,
    /// A name (set2, viridis, rdbu_r, ...), colours (navy,white,#c00), or values with their colours (a=red,b=blue)
    #[arg(long, value_name = "NAME|VALUE=COLOUR,...", allow_hyphen_values = true)]
    palette: Option<Palette>,
    /// Size vertices by degree, in-degree, out-degree, strength, none, or an attribute's name [default: degree]
    #[arg(long, value_name = "WHAT", value_parser = channel)]
    size_by: Option<VertexChannel>,
    /// The diameters in points of the least value and the greatest, such as 2,30 [default: area in proportion]
    #[arg(long, value_name = "MIN,MAX", value_parser = diameters)]
    size_range: Option<[f32; 2]>,
    /// Enlarges or shrinks the vertices, from 0.1 to 10 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = within(Style::FACTOR))]
    vertex_size: Option<f32>,
    /// Whether to draw vertices [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    vertices: Option<bool>,
    /// Whether to draw the backbone [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    backbone: Option<bool>,
    /// Whether to draw coastlines and borders behind a map [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    coastlines: Option<bool>,
    /// The most labels to show: a number, off or auto [default: auto]
    #[arg(long, value_name = "COUNT", value_parser = label_count)]
    labels: Option<LabelCount>,
    /// Always label the vertices with these ids or labels; with --labels off, only them
    #[arg(long, value_name = "VERTEX,...", allow_hyphen_values = true)]
    label_vertices: Vec<String>,
    /// The size of labels, from 6 to 48 [default: 12, or 8 in print]
    #[arg(long, value_name = "POINTS", value_parser = within(Style::LABEL_SIZE))]
    label_size: Option<f32>,
    /// Whether to draw the legend [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    legend: Option<bool>,
    /// Pixels per inch, written into the figure; a point is then 1/72 inch [default: 300 for a --size in mm or in]
    #[arg(long, value_name = "N", value_parser = within(Style::DPI), help_heading = "Picture")]
    dpi: Option<f32>,
    /// In millimetres, from `--size`.
    #[arg(skip)]
    pub print_size: Option<[f32; 2]>,
}

type LabelCount = Option<u32>;
/// On, off or automatic.
type Switch = Option<bool>;

/// In points. What suits a screen is coarse on a page.
const LABEL_SIZE_IN_PRINT: f32 = 8.0;
const EDGE_WIDTH_IN_PRINT: f32 = 0.5;

impl StyleArgs {
    /// `base`, with whatever the flags set.
    pub fn apply(&self, mut base: Style) -> Style {
        let (flags, usual) = (self.clone(), Style::default());
        if let Some(name) = &flags.colour_edges_by {
            match EdgeColouring::from_str(name, false) {
                Ok(colouring) => (base.edge_colouring, base.edge_attribute) = (colouring, None),
                Err(_) => base.colour_edges_by(attribute(name)),
            }
        }
        if flags.dpi.is_some() || flags.print_size.is_some() {
            if base.label_size == usual.label_size {
                base.label_size = LABEL_SIZE_IN_PRINT;
            }
            if base.edge_width == usual.edge_width {
                base.edge_width = EDGE_WIDTH_IN_PRINT;
            }
        }
        if !flags.label_vertices.is_empty() {
            base.label_vertices = flags.label_vertices.iter().flat_map(|list| split_names(list)).collect();
        }
        Style {
            mode: flags.mode.unwrap_or(base.mode),
            theme: flags.theme.unwrap_or(base.theme),
            strength: flags.strength.unwrap_or(base.strength),
            exposure: flags.exposure.unwrap_or(base.exposure),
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
            coastlines: flags.coastlines.unwrap_or(base.coastlines),
            labels: flags.labels.unwrap_or(base.labels),
            label_size: flags.label_size.unwrap_or(base.label_size),
            legend: flags.legend.unwrap_or(base.legend),
            palette: flags.palette.or(base.palette),
            colour_scale: flags.colour_scale.unwrap_or(base.colour_scale),
            size_range: flags.size_range.or(base.size_range),
            edge_palette: flags.edge_palette.or(base.edge_palette),
            edge_colour_scale: flags.edge_colour_scale.unwrap_or(base.edge_colour_scale),
            arrows: flags.arrows.unwrap_or(base.arrows),
            print_size: flags.print_size.or(base.print_size),
            dpi: flags.dpi.or(base.dpi),
            ..base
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
        name => VertexChannel::Attribute(attribute(name)),
    })
}

fn label_count(text: &str) -> Result<LabelCount, &'static str> {
    match text {
        "auto" => Ok(None),
        "off" | "none" => Ok(Some(0)),
        count => count.parse().map(Some).map_err(|_| "expected a whole number, off or auto"),
    }
}

/// The prefix tells an attribute from a built-in choice of the same name.
fn attribute(name: &str) -> String {
    name.strip_prefix("attribute:").unwrap_or(name).to_owned()
}

fn switch(text: &str) -> Result<Switch, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "auto" => Ok(None),
        "on" | "true" | "yes" | "1" => Ok(Some(true)),
        "off" | "false" | "no" | "0" => Ok(Some(false)),
        _ => Err("expected on, off or auto"),
    }
}

fn diameters(text: &str) -> Result<[f32; 2], String> {
    let (least, most) = text.split_once(',').or(text.split_once("..")).ok_or("expected MIN,MAX")?;
    let least = within(Style::DIAMETER)(least.trim())?;
    Ok([least, within(least..=*Style::DIAMETER.end())(most.trim())?])
}
