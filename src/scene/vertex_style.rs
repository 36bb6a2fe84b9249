//! Each vertex's colour and size, and the keys that explain them.

use super::colouring::{Colourer, Colouring, Key, SAFE_COLOURS, unknown_attribute};
use super::groups::GroupName;
use super::label_choice::LabelChoice;
use super::sizing::{SizeScale, hubs_larger};
use super::{Colour, Network, Style, Subset, VertexChannel, groups};
use crate::community::Verdict;
use crate::{Direction, Error, Graph, Result};

/// The size of every disc when size shows nothing.
const PLAIN_SIZE: f32 = 0.1;

/// What a vertex can be measured by, under these names unless an attribute has taken them.
pub(crate) const MEASURES: [&str; 3] = ["in-degree", "out-degree", "strength"];

#[derive(Debug)]
pub(super) struct VertexStyle {
    pub colours: Vec<Colour>,
    pub key: Key,
    pub values: Vec<String>,
    /// Those of the major groups that have a shown vertex.
    pub group_names: Vec<GroupName>,
    pub sizes: Vec<f32>,
    /// `None` when sizes are not to be read as values.
    pub size_scale: Option<SizeScale>,
    pub labels: LabelChoice,
}

impl VertexStyle {
    pub fn new(network: &Network, shown: &Subset, style: &Style) -> Result<Self> {
        let group_names = network.census().map(|census| groups::names(census, shown)).unwrap_or_default();
        let Colouring { mut colours, key, values } = colouring(network, shown, &group_names, style)?;
        colour_bends(network, shown, &mut colours, style.theme.palette().neutral);
        let (sizes, size_scale) = sizes(&network.graph, shown, style)?;
        Ok(Self {
            colours,
            key,
            values,
            group_names,
            sizes,
            size_scale,
            labels: LabelChoice::new(network, style)?,
        })
    }
}

fn colouring(network: &Network, shown: &Subset, names: &[GroupName], style: &Style) -> Result<Colouring> {
    let is_shown = &|vertex| shown.has_vertex(vertex);
    let (graph, theme) = (&*network.graph, style.theme.palette());
    let colourer = Colourer { theme, palette: style.palette.as_ref(), scale: style.colour_scale, is_shown };
    match &style.colour_by {
        // A hue would be taken for one in the edges' key.
        VertexChannel::None if style.edge_attribute.is_some() => {
            Ok(all_alike(graph, theme.neutral.mix(theme.ink, 0.45)))
        }
        VertexChannel::None => Ok(all_alike(graph, colourer.in_order(&[String::new()])[0])),
        VertexChannel::Branch => Ok(by_branch(network, &colourer)),
        VertexChannel::Community => Ok(by_community(network, names, &colourer)),
        VertexChannel::Degree => colourer.by_quantity("Degree", &degrees(graph)),
        VertexChannel::Attribute(name) => match graph.vertex_attributes().column(name) {
            Some(column) => colourer.by_attribute(name, column, graph.vertex_count()),
            None if name == "community" => Ok(by_community(network, names, &colourer)),
            None => colourer.by_quantity(name, &measure(graph, name)?),
        },
    }
}

/// A junction or a hidden vertex has no disc, but its band has the colour that all below it have.
fn colour_bends(network: &Network, shown: &Subset, colours: &mut Vec<Colour>, mixed: Colour) {
    colours.resize(network.node_count(), mixed);
    let mut is_bare = vec![false; colours.len()];
    for &node in network.order().iter().rev().filter(|&&node| !shown.has_vertex(node)) {
        let children = network.backbone().children(node).filter(|&child| !is_bare[child as usize]);
        let mut below = children.map(|child| colours[child as usize]);
        let shared =
            below.next().map(|first| if below.all(|colour| colour == first) { first } else { mixed });
        drop(below);
        (colours[node as usize], is_bare[node as usize]) = (shared.unwrap_or(mixed), shared.is_none());
    }
}

fn all_alike(graph: &Graph, colour: Colour) -> Colouring {
    Colouring::unexplained(vec![colour; graph.vertex_count()])
}

fn by_community(network: &Network, names: &[GroupName], colourer: &Colourer) -> Colouring {
    match network.census() {
        Some(census) => groups::colouring(census, names, colourer),
        None if network.finding().is_some_and(|finding| finding.verdict == Verdict::Mesh) => {
            by_branch(network, colourer)
        }
        // Any colours would be taken for communities.
        None => all_alike(&network.graph, colourer.in_order(&[String::new()])[0]),
    }
}

fn by_branch(network: &Network, colourer: &Colourer) -> Colouring {
    let branch_of = network.branches(SAFE_COLOURS);
    let hubs_among = |is_wanted: &dyn Fn(u32) -> bool| {
        let mut hubs = [None; SAFE_COLOURS];
        for &vertex in network.by_degree().iter().filter(|&&vertex| is_wanted(vertex)) {
            hubs.get_mut(branch_of[vertex as usize] as usize).map(|hub| hub.get_or_insert(vertex));
        }
        hubs.map(|hub| hub.map(|hub| network.graph.label(hub).to_owned()))
    };
    let values = Vec::from_iter(hubs_among(&|_| true).into_iter().flatten());
    if values.len() < 2 {
        return Colouring::unexplained(vec![colourer.in_order(&[String::new()])[0]; branch_of.len()]);
    }
    let colours = colourer.in_order(&values);
    let colour = |&branch: &u32| colours.get(branch as usize).copied().unwrap_or(colourer.theme.neutral);
    let entries = hubs_among(colourer.is_shown)
        .into_iter()
        .zip(&colours)
        .filter_map(|(hub, &colour)| Some((hub?, colour)));
    let key = Key::Categories { title: "Branch around".into(), entries: entries.collect() };
    Colouring { colours: branch_of.iter().map(colour).collect(), key, values }
}

/// Degree counts the edges that the filters leave.
fn sizes(graph: &Graph, shown: &Subset, style: &Style) -> Result<(Vec<f32>, Option<SizeScale>)> {
    let degrees = || {
        Vec::from_iter(
            graph.vertices().map(|vertex| shown.has_vertex(vertex).then(|| shown.degree(vertex) as f64)),
        )
    };
    let (name, values) = match &style.size_by {
        VertexChannel::None => return Ok((vec![PLAIN_SIZE; graph.vertex_count()], None)),
        VertexChannel::Degree if style.size_range.is_none() => {
            return Ok((hubs_larger(&degrees()), None));
        }
        VertexChannel::Degree => ("Degree", degrees()),
        VertexChannel::Attribute(name) => match graph.vertex_attributes().column(name) {
            Some(column) => (&**name, graph.vertices().map(|vertex| column.get(vertex)?.number()).collect()),
            None => (&**name, measure(graph, name)?),
        },
        VertexChannel::Branch | VertexChannel::Community => {
            return Err(Error::Invalid("vertices cannot be sized by branch or community".into()));
        }
    };
    if values.iter().all(Option::is_none) && !values.is_empty() && style.size_by != VertexChannel::Degree {
        return Err(Error::Invalid(format!("the attribute {name:?} holds no numbers to size vertices by")));
    }
    let scale = SizeScale::new(name, &values, style.size_range, shown);
    Ok((values.iter().map(|&value| scale.size(value)).collect(), Some(scale)))
}

fn degrees(graph: &Graph) -> Vec<Option<f64>> {
    graph.vertices().map(|vertex| Some(graph.degree(vertex) as f64)).collect()
}

/// One of [`MEASURES`]. An edge that runs both ways, or neither, counts as coming in and as going out.
fn measure(graph: &Graph, name: &str) -> Result<Vec<Option<f64>>> {
    if !MEASURES.contains(&name) {
        let built_in = format!("none, community, branch, degree, {}", MEASURES.join(", "));
        return Err(unknown_attribute("vertices", name, graph.vertex_attributes(), &built_in));
    }
    let mut sums = vec![0.0; graph.vertex_count()];
    for (edge, ends) in graph.edges().zip(graph.all_ends()) {
        let back = f64::from(graph.direction(edge) != Direction::Forward);
        let amounts = match name {
            "in-degree" => [back, 1.0],
            "out-degree" => [1.0, back],
            _ => [graph.weight(edge).map_or(1.0, f64::abs); 2],
        };
        ends.iter().zip(amounts).for_each(|(&end, amount)| sums[end as usize] += amount);
    }
    Ok(sums.into_iter().map(|sum: f64| sum.is_finite().then_some(sum)).collect())
}
