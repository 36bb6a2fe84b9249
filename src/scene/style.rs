//! Every setting that changes how a drawing looks.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Colour, Palette};
use crate::{Error, Graph, Result};

/// How a drawing looks. Widths, sizes and exposure adapt to the graph and the zoom; the factors here
/// scale them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Style {
    /// Which of bundles and edges are drawn, and which is in front.
    pub mode: Mode,
    /// The background and the colours that suit it.
    pub theme: Theme,
    /// From 0, straight edges, to 1, edges that follow the backbone.
    pub strength: f32,
    /// A factor on the brightness of edges, from 0.1 to 10.
    pub exposure: f32,
    /// What an edge's colour shows.
    pub edge_colouring: EdgeColouring,
    /// The colour of edges under [`EdgeColouring::Density`], in place of the theme's.
    pub edge_colour: Option<Colour>,
    /// From 0 to 1.
    pub edge_opacity: f32,
    /// The width of an edge in points, from 0.5 to 4.
    pub edge_width: f32,
    /// How a bundle's size becomes its width.
    pub width_scale: WidthScale,
    /// A factor on the width of bundles, from 0.1 to 10.
    pub bundle_width: f32,
    /// The colour of bundles, in place of their vertices'.
    pub bundle_colour: Option<Colour>,
    /// From 0 to 1.
    pub bundle_opacity: f32,
    /// What a vertex's colour shows.
    pub colour_by: VertexChannel,
    /// What a vertex's size shows. It cannot be a branch or a community.
    pub size_by: VertexChannel,
    /// A factor on the size of vertices, from 0.1 to 10.
    pub vertex_size: f32,
    /// Whether vertices are drawn.
    pub vertices: bool,
    /// Whether the backbone is drawn.
    pub backbone: bool,
    /// Whether coastlines and borders are drawn behind a map.
    pub coastlines: bool,
    /// The most labels to show; `None` suits the picture's area.
    pub labels: Option<u32>,
    /// The size of labels in points, from 6 to 48.
    pub label_size: f32,
    /// Whether the legend is drawn.
    pub legend: bool,
    /// The colours of vertices, and of edges unless they have their own, in place of the theme's.
    pub palette: Option<Palette>,
    /// How the values of [`Self::colour_by`] become colours.
    pub colour_scale: ColourScale,
    /// The diameters in points of the least value of [`Self::size_by`] and of the greatest, from 0.1
    /// to 200. With `None`, a disc's area is in proportion to its value.
    pub size_range: Option<[f32; 2]>,
    /// The attribute that colours edges and bundles, in place of [`Self::edge_colouring`]. It can also
    /// be `weight` or `sign`.
    pub edge_attribute: Option<String>,
    /// The colours of [`Self::edge_attribute`].
    pub edge_palette: Option<Palette>,
    /// How the values of [`Self::edge_attribute`] become colours.
    pub edge_colour_scale: ColourScale,
    /// Whether directed edges have arrowheads, and bundles a lane for each way. With `None` they do, but
    /// heads wait for more room.
    pub arrows: Option<bool>,
    /// The ids or labels of vertices that are always labelled.
    pub label_vertices: Vec<String>,
    /// The attribute or [measure](crate::VertexMeasure) whose greatest values are labelled first. `None` is
    /// the measure that sizes the vertices, or else degree.
    pub label_by: Option<String>,
    /// Whether communities must not be named after attributes, as in a page that leaves those out.
    #[serde(skip)]
    pub(crate) hides_attributes: bool,
    /// A figure's width and height on paper, in millimetres. A point is then 1/72 of an inch.
    pub print_size: Option<[f32; 2]>,
    /// A figure's pixels per inch, from 20 to 2,000; 300 if only [`Self::print_size`] is given.
    pub dpi: Option<f32>,
    /// A heading over the picture.
    pub title: Option<String>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            mode: Mode::default(),
            theme: Theme::default(),
            strength: 1.0,
            exposure: 1.0,
            edge_colouring: EdgeColouring::default(),
            edge_colour: None,
            edge_opacity: 1.0,
            edge_width: 1.0,
            width_scale: WidthScale::default(),
            bundle_width: 1.0,
            bundle_colour: None,
            bundle_opacity: 1.0,
            colour_by: VertexChannel::Branch,
            size_by: VertexChannel::Degree,
            vertex_size: 1.0,
            vertices: true,
            backbone: true,
            coastlines: true,
            labels: None,
            label_size: 12.0,
            legend: true,
            palette: None,
            colour_scale: ColourScale::Auto,
            size_range: None,
            edge_attribute: None,
            edge_palette: None,
            edge_colour_scale: ColourScale::Auto,
            arrows: None,
            label_vertices: Vec::new(),
            label_by: None,
            hides_attributes: false,
            print_size: None,
            dpi: None,
            title: None,
        }
    }
}

impl Style {
    pub(crate) const SHARE: RangeInclusive<f32> = 0.0..=1.0;
    pub(crate) const FACTOR: RangeInclusive<f32> = 0.1..=10.0;
    pub(crate) const EDGE_WIDTH: RangeInclusive<f32> = 0.5..=4.0;
    pub(crate) const LABEL_SIZE: RangeInclusive<f32> = 6.0..=48.0;
    pub(crate) const DIAMETER: RangeInclusive<f32> = 0.1..=200.0;
    pub(crate) const MILLIMETRES: RangeInclusive<f32> = 1.0..=5_000.0;
    pub(crate) const DPI: RangeInclusive<f32> = 20.0..=2_000.0;

    pub(crate) fn validate(&self) -> Result<()> {
        let [least, most] = self.size_range.unwrap_or([1.0; 2]);
        let [width, height] = self.print_size.unwrap_or([1.0; 2]);
        let settings = [
            ("strength", self.strength, Self::SHARE),
            ("exposure", self.exposure, Self::FACTOR),
            ("edge opacity", self.edge_opacity, Self::SHARE),
            ("edge width", self.edge_width, Self::EDGE_WIDTH),
            ("bundle width", self.bundle_width, Self::FACTOR),
            ("bundle opacity", self.bundle_opacity, Self::SHARE),
            ("vertex size", self.vertex_size, Self::FACTOR),
            ("label size", self.label_size, Self::LABEL_SIZE),
            ("least diameter", least, Self::DIAMETER),
            ("greatest diameter", most, least..=*Self::DIAMETER.end()),
            ("width in millimetres", width, Self::MILLIMETRES),
            ("height in millimetres", height, Self::MILLIMETRES),
            ("dpi", self.dpi.unwrap_or(*Self::DPI.start()), Self::DPI),
        ];
        match settings.iter().find(|(_, value, range)| !range.contains(value)) {
            Some((name, value, range)) => Err(Error::Invalid(format!(
                "the {name} is {value}, but must be from {} to {}",
                range.start(),
                range.end()
            ))),
            None => Ok(()),
        }
    }

    pub(super) fn to_plain(&self) -> Self {
        Self { mode: Mode::Edges, strength: 0.0, backbone: false, ..self.clone() }
    }

    /// Colours edges by an attribute. Vertex colours that nobody asked for would be taken for the edges',
    /// so they go.
    pub(crate) fn colour_edges_by(&mut self, attribute: String) {
        let is_unasked = matches!(self.colour_by, VertexChannel::Branch | VertexChannel::Community);
        if self.edge_attribute.replace(attribute).is_none() && is_unasked {
            self.colour_by = VertexChannel::None;
        }
    }

    pub(super) fn same_vertices(&self, other: &Self) -> bool {
        (self.theme, &self.colour_by, &self.size_by) == (other.theme, &other.colour_by, &other.size_by)
            && (&self.palette, self.colour_scale) == (&other.palette, other.colour_scale)
            && (self.size_range, &self.label_vertices) == (other.size_range, &other.label_vertices)
            && (&self.label_by, self.hides_attributes) == (&other.label_by, other.hides_attributes)
            && self.edge_attribute.is_some() == other.edge_attribute.is_some()
    }

    fn same_edge_data(&self, other: &Self) -> bool {
        self.edge_attribute == other.edge_attribute
            && (self.edge_attribute.is_none()
                || (self.theme, self.edge_colour_scale) == (other.theme, other.edge_colour_scale)
                    && (&self.edge_palette, &self.palette) == (&other.edge_palette, &other.palette))
    }

    pub(super) fn same_edges(&self, other: &Self, graph: &Graph) -> bool {
        self.same_edge_data(other)
            && (self.has_lanes(graph), self.mode.has_bundles())
                == (other.has_lanes(graph), other.mode.has_bundles())
    }

    pub(super) fn same_spans(&self, other: &Self) -> bool {
        let loose = |style: &Self| style.strength > 0.0 && style.strength < 1.0;
        (self.strength == other.strength || loose(self) && loose(other))
            && self.mode.has_edges() == other.mode.has_edges()
            && self.same_edge_data(other)
            && self.edge_colouring == other.edge_colouring
            && (self.edge_colouring == EdgeColouring::Density || self.same_vertices(other))
    }
}

/// The paper's four encodings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// Bundles as tapered bands
    Bundles,
    /// Remainder edges as curves
    Edges,
    /// Both, with the edges faint behind
    #[default]
    BundlesOverEdges,
    /// Both, with the bundles faint behind
    EdgesOverBundles,
}

impl Mode {
    pub(crate) fn has_edges(self) -> bool {
        self != Self::Bundles
    }

    pub(crate) fn has_bundles(self) -> bool {
        self != Self::Edges
    }
}

/// A background and the colours that suit it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Theme {
    /// For screens
    #[default]
    Dark,
    /// For paper
    Light,
}

/// What an edge's colour shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EdgeColouring {
    /// How many edges run there
    #[default]
    Density,
    /// From the colour of one end to that of the other
    Ends,
    /// Orange at the source, blue at the target
    Direction,
}

/// How values become colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ColourScale {
    /// Categories for text and codes, and a ramp that suits any other numbers
    #[default]
    Auto,
    /// A colour for each value
    Categories,
    /// An even ramp
    Linear,
    /// A logarithmic ramp
    Log,
    /// A ramp with zero in the middle
    Diverging,
    /// Colours in order, from the commonest value down; a ramp for more than eight numbers
    Frequency,
}

/// How a bundle's size becomes its width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WidthScale {
    /// In proportion
    #[default]
    Linear,
    /// By the square root
    Sqrt,
    /// By the logarithm
    Log,
}

impl WidthScale {
    /// A bundle's width as a share of the widest's. `unit` is the weight of a typical edge.
    pub(crate) fn share(self, weight: f64, heaviest: f64, unit: f64) -> f32 {
        let share = match self {
            Self::Linear => weight / heaviest,
            Self::Sqrt => (weight / heaviest).sqrt(),
            Self::Log => (weight / unit).ln_1p() / (heaviest / unit).ln_1p(),
        };
        if share.is_finite() { share as f32 } else { 1.0 }
    }
}

/// What the colour or the size of vertices shows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum VertexChannel {
    /// Nothing: all are alike.
    None,
    /// The branch of the backbone that holds the vertex.
    Branch,
    /// The number of edges at the vertex.
    Degree,
    /// The attribute of this name or, failing that, the [measure](crate::VertexMeasure), or `community`.
    Attribute(String),
    /// The vertex's community, or its outermost group in a hierarchy. With none, a mesh shows its branches
    /// and any other graph one colour.
    Community,
}
