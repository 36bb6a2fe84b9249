//! Each vertex's colour and size, and the keys that explain them.

use super::colouring::{Colourer, Colouring, Key, SAFE_COLOURS, unknown_attribute};
use super::groups::GroupName;
use super::kinds::TwoKinds;
use super::labels::LabelChoice;
use super::sizing::{SizeScale, hubs_larger};
use super::{Colour, Network, Style, Subset, VertexChannel, change, groups};
use crate::community::Verdict;
use crate::{Error, Graph, Progress, Result, VertexMeasure};

/// The size of every disc when size shows nothing.
const PLAIN_SIZE: f32 = 0.1;

#[derive(Debug)]
pub(super) struct VertexStyle {
    pub colours: Vec<Colour>,
    pub key: Key,
    pub values: Vec<String>,
    /// How a bipartite graph's kinds are told apart.
    pub kinds: Key,
    /// Those of the major groups that have a shown vertex.
    pub group_names: Vec<GroupName>,
    pub sizes: Vec<f32>,
    /// `None` when sizes are not to be read as values.
    pub size_scale: Option<SizeScale>,
    pub labels: LabelChoice,
}

impl VertexStyle {
    pub fn new(network: &Network, shown: &Subset, style: &Style, progress: &Progress) -> Result<Self> {
        let neutral = style.theme.palette().neutral;
        let mut group_names =
            network.census().map(|census| groups::names(census, shown, style)).unwrap_or_default();
        let Colouring { mut colours, key, values } =
            colouring(network, shown, &group_names, style, progress)?;
        if matches!(key, Key::Groups { .. }) {
            group_names.iter_mut().for_each(|name| name.colour = colours[name.leader as usize]);
        }
        let kinds = TwoKinds::of(&network.graph)
            .filter(|_| style.colour_by == VertexChannel::Community && shown.compared().is_none());
        let kinds =
            kinds.map_or(Key::None, |kinds| tell_apart(kinds, &mut colours, key == Key::None, shown, style));
        colour_bends(network, shown, &mut colours, neutral);
        let (sizes, size_scale) = sizes(network, shown, style, progress)?;
        Ok(Self {
            colours,
            key,
            values,
            kinds,
            group_names,
            sizes,
            size_scale,
            labels: LabelChoice::new(network, style, progress)?,
        })
    }
}

fn colouring(
    network: &Network,
    shown: &Subset,
    names: &[GroupName],
    style: &Style,
    progress: &Progress,
) -> Result<Colouring> {
    let is_shown = &|vertex| shown.has_vertex(vertex);
    let (graph, theme) = (&*network.graph, style.theme.palette());
    let colourer = Colourer { theme, palette: style.palette.as_ref(), scale: style.colour_scale, is_shown };
    match &style.colour_by {
        VertexChannel::None | VertexChannel::Branch | VertexChannel::Community
            if shown.compared().is_some() && style.edge_attribute.is_none() =>
        {
            Ok(change::colouring("Vertices", style, graph.vertex_count(), |vertex| {
                shown.vertex_change(vertex)
            }))
        }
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
            None => numbers(network, name, progress)
                .and_then(|(title, values)| colourer.by_quantity(&title, &values)),
        },
    }
}

/// Gives each kind a colour if colour `is_free`. Otherwise the second is nearer to the colour of ink.
fn tell_apart(kinds: TwoKinds, colours: &mut [Colour], is_free: bool, shown: &Subset, style: &Style) -> Key {
    let theme = style.theme.palette();
    let paint = |colour: Colour, is_second: bool| match (is_free, is_second) {
        (true, _) => theme.categories[usize::from(is_second)],
        (false, true) => colour.mix(theme.ink, 0.62),
        (false, false) => colour,
    };
    colours
        .iter_mut()
        .zip(&kinds.is_second)
        .for_each(|(colour, &is_second)| *colour = paint(*colour, is_second));
    let is_shown = |is_second| shown.vertices().any(|vertex| kinds.is_second[vertex as usize] == is_second);
    let entries = kinds.names.iter().zip([false, true]).filter(|kind| is_shown(kind.1));
    let entries = entries.map(|(name, is_second)| (name.clone(), paint(theme.categories[1], is_second)));
    Key::Categories { title: "Two kinds".into(), entries: entries.collect() }
}

/// A junction or a hidden vertex has no disc, but its band has the colour that all below it have.
fn colour_bends(network: &Network, shown: &Subset, colours: &mut Vec<Colour>, mixed: Colour) {
    colours.resize(network.node_count(), mixed);
    let mut is_bare = vec![false; colours.len()];
    for &node in network.order().iter().rev().filter(|&&node| !shown.places(node)) {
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
fn sizes(
    network: &Network,
    shown: &Subset,
    style: &Style,
    progress: &Progress,
) -> Result<(Vec<f32>, Option<SizeScale>)> {
    let graph = &*network.graph;
    let degrees = || {
        Vec::from_iter(
            graph.vertices().map(|vertex| shown.has_vertex(vertex).then(|| shown.degree(vertex) as f64)),
        )
    };
    let (name, values) = match &style.size_by {
        VertexChannel::None => return Ok((vec![PLAIN_SIZE; graph.vertex_count()], None)),
        VertexChannel::Degree if style.size_range.is_none() => {
            // In a window, a disc has the share of its area that it has of its edges.
            let all_time = shown.scale();
            let all = Vec::from_iter(
                graph
                    .vertices()
                    .map(|vertex| all_time.has_vertex(vertex).then(|| all_time.degree(vertex) as f64)),
            );
            let sizes = hubs_larger(&all).into_iter().zip(all.into_iter().zip(degrees()));
            let share = |(all, own): (Option<f64>, Option<f64>)| {
                (own.unwrap_or(0.0) / all.unwrap_or(1.0).max(1.0)).sqrt() as f32
            };
            return Ok((sizes.map(|(size, degrees)| size * share(degrees)).collect(), None));
        }
        VertexChannel::Degree => ("Degree".into(), degrees()),
        VertexChannel::Attribute(name) => numbers(network, name, progress)?,
        VertexChannel::Branch | VertexChannel::Community => {
            return Err(Error::Invalid("vertices cannot be sized by branch or community".into()));
        }
    };
    if values.iter().all(Option::is_none) && !values.is_empty() && style.size_by != VertexChannel::Degree {
        return Err(Error::Invalid(format!("the attribute {name:?} holds no numbers to size vertices by")));
    }
    let mut scale = SizeScale::new(&name, &values, style.size_range, shown);
    if style.size_by == VertexChannel::Degree && shown.window().is_some() {
        scale.reach(
            [1, shown.scale().vertices().map(|vertex| shown.scale().degree(vertex)).max().unwrap_or(1)]
                .map(|degree| degree as f64),
        );
    }
    Ok((values.iter().map(|&value| scale.size(value)).collect(), Some(scale)))
}

fn degrees(graph: &Graph) -> Vec<Option<f64>> {
    graph.vertices().map(|vertex| Some(graph.degree(vertex) as f64)).collect()
}

/// What a legend calls the attribute or the measure of this name, and each vertex's number.
pub(super) fn numbers(
    network: &Network,
    name: &str,
    progress: &Progress,
) -> Result<(String, Vec<Option<f64>>)> {
    let graph = &*network.graph;
    if let Some(column) = graph.vertex_attributes().column(name) {
        let title = if name == crate::analysis::MEMBERS { "Members" } else { name };
        return Ok((title.into(), graph.vertices().map(|vertex| column.get(vertex)?.number()).collect()));
    }
    let Some(measure) = VertexMeasure::named(name) else {
        let built_in =
            format!("none, community, branch, {}", Vec::from_iter(VertexMeasure::names()).join(", "));
        return Err(unknown_attribute("vertices", name, graph.vertex_attributes(), &built_in));
    };
    if measure == VertexMeasure::Bridging && network.census().is_none() {
        return Err(Error::Invalid("bridging is measured among communities, and there are none".into()));
    }
    let scores = network.scores(measure, progress)?;
    let title = format!("{measure}{}", if scores.sample().is_some() { " (estimated)" } else { "" });
    Ok((title, scores.values().iter().copied().map(Some).collect()))
}
