//! Each edge's colour when that shows its data, and the mix of colours and directions in each bundle.

use hashbrown::HashMap;

use super::colour::along;
use super::colouring::{Colourer, Colouring, Key, unknown_attribute};
use super::{Colour, ColourScale, Link, Network, Palette, Shown, Spans, Style};
use crate::{Direction, Error, Graph, Result};

/// A ramp is cut into this many stripes. Even, so that no stripe of a diverging ramp holds both signs.
const RAMP_STRIPES: usize = 12;
/// Of a file's own colours, this many get a stripe, and the rest join the nearest.
const MOST_OWN_STRIPES: usize = 24;
/// A lane with a smaller share is what is left of sums that cancel.
const ROUND_OFF: f64 = 1e-9;

#[derive(Debug, Default)]
pub(super) struct EdgeStyle {
    /// `None` unless colour shows the edges' data.
    pub data: Option<Colouring>,
    /// By link, then from its left side to its right. Empty when bands are of one piece.
    stripes: Vec<(Link, Stripe)>,
}

/// The part of a link's edges, its own among them, that have one colour and run one way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stripe {
    /// Of the weight of them all.
    pub share: f32,
    /// `None` unless colour shows data.
    pub colour: Option<Colour>,
    /// Whether they run from the link's first end to its second; `None` when ways are not told apart.
    /// Seen from the first end, those that do keep to the right.
    pub onward: Option<bool>,
}

impl EdgeStyle {
    pub fn new(network: &Network, shown: &Shown, style: &Style) -> Result<Self> {
        let graph = &*network.graph;
        let data = style.edge_attribute.as_ref().map(|name| colouring(graph, name, style)).transpose()?;
        let by_way = style.has_lanes(graph);
        let is_tree = network.link_slots() == network.order().len();
        let stripes = match &data {
            _ if !style.mode.has_bundles() => Vec::new(),
            None if !by_way => Vec::new(),
            None if is_tree => lanes_in_tree(network, shown),
            data => stripes(network, shown, data.as_ref(), by_way),
        };
        Ok(Self { data, stripes })
    }

    pub fn colour(&self, edge: u32) -> Option<Colour> {
        Some(self.data.as_ref()?.colours[edge as usize])
    }

    pub fn stripes(&self, link: Link) -> impl Iterator<Item = Stripe> + Clone {
        let from = &self.stripes[self.stripes.partition_point(|stripe| stripe.0 < link)..];
        from.iter().take_while(move |stripe| stripe.0 == link).map(|stripe| stripe.1)
    }
}

fn colouring(graph: &Graph, name: &str, style: &Style) -> Result<Colouring> {
    let (theme, count) = (style.theme.palette(), graph.edge_count());
    let palette = style.edge_palette.as_ref().or(style.palette.as_ref());
    let colourer = Colourer { theme, palette, scale: style.edge_colour_scale };
    match (graph.edge_attributes().column(name), name, graph.weights()) {
        (Some(column), ..) => colourer.by_attribute(name, column, count),
        (_, "weight", Some(weights)) => {
            let finite = |&weight: &f64| weight.is_finite().then_some(weight);
            colourer.by_quantity("Weight", &Vec::from_iter(weights.iter().map(finite)))
        }
        (_, "sign", Some(weights)) => {
            let [negative, .., positive] = theme.diverging;
            let own: Palette =
                format!("negative={negative},zero={},positive={positive}", theme.neutral).parse()?;
            let sign = |&weight: &f64| {
                ["negative", "zero", "positive"][usize::from(weight >= 0.0) + usize::from(weight > 0.0)]
            };
            let signs = (0..).zip(weights.iter().map(sign).map(str::to_owned));
            let by_sign = |palette: &&Palette| {
                palette.stops().is_some()
                    || ["negative", "positive"].iter().any(|sign| palette.colour_of(sign).is_some())
            };
            let palette = palette.filter(by_sign).or(Some(&own));
            Ok(Colourer { theme, palette, scale: ColourScale::Categories }.categories("Sign", signs, count))
        }
        (_, "weight" | "sign", None) => Err(Error::Invalid(format!(
            "the edges cannot be coloured by {name}: they have no weights (--weight picks a column)"
        ))),
        _ => Err(unknown_attribute(
            "edges",
            name,
            graph.edge_attributes(),
            "density, ends, direction, weight, sign",
        )),
    }
}

fn stripes(network: &Network, shown: &Shown, data: Option<&Colouring>, by_way: bool) -> Vec<(Link, Stripe)> {
    let (graph, mut swatches) = (&*network.graph, Swatches::new(data.map_or_else(Vec::new, swatches)));
    let (mut sums, mut route) = (HashMap::<(Link, Option<bool>, usize), f64>::new(), Vec::new());
    for edge in graph.edges().filter(|&edge| shown.edge(edge)) {
        let swatch = data.map_or(0, |data| swatches.nearest(data.colours[edge as usize]));
        let (strength, forward) =
            (network.strength(edge), if by_way { forward_share(graph, edge) } else { 1.0 });
        network.route_into(edge, &mut route);
        for &[from, to] in route.array_windows() {
            let Some(link) = network.link_between(from, to) else { continue };
            let onward = network.ends(link)[0] == from;
            for (way, share) in [(onward, forward), (!onward, 1.0 - forward)] {
                if share > 0.0 {
                    *sums.entry((link, by_way.then_some(way), swatch)).or_default() += strength * share;
                }
            }
        }
    }
    let mut sums = Vec::from_iter(sums);
    sums.sort_unstable_by_key(|sum| sum.0);
    let mut stripes = Vec::with_capacity(sums.len());
    for parts in sums.chunk_by(|a, b| a.0.0 == b.0.0) {
        let whole: f64 = parts.iter().map(|part| part.1).sum();
        stripes.extend(parts.iter().map(|&((link, onward, swatch), weight)| {
            (
                link,
                Stripe {
                    share: (weight / whole) as f32,
                    colour: swatches.colours.get(swatch).copied(),
                    onward,
                },
            )
        }));
    }
    stripes
}

/// What [`stripes`] gives for direction alone, without walking any route: the net flow along a link of a
/// tree is what leaves the vertices below it, less what reaches them.
fn lanes_in_tree(network: &Network, shown: &Shown) -> Vec<(Link, Stripe)> {
    let (graph, mut outflows) = (&*network.graph, vec![0.0; network.order().len()]);
    for (edge, &[source, target]) in graph.edges().zip(graph.all_ends()).filter(|&(edge, _)| shown.edge(edge))
    {
        let flow = network.strength(edge) * (2.0 * forward_share(graph, edge) - 1.0);
        outflows[source as usize] += flow;
        outflows[target as usize] -= flow;
    }
    for link in network.order().iter().rev().filter_map(|&node| network.link_above(node)) {
        let [child, parent] = network.ends(link);
        outflows[parent as usize] += outflows[child as usize];
    }
    let (mut links, mut lanes) = (shown.bundles.clone(), Vec::with_capacity(2 * shown.bundles.len()));
    links.sort_unstable();
    for link in links {
        let own = network.edge_of(link).filter(|&edge| shown.edge(edge));
        let whole = shown.load(link).weight + own.map_or(0.0, |edge| network.strength(edge));
        let lead = (outflows[network.ends(link)[0] as usize] / whole).clamp(-1.0, 1.0);
        for (onward, share) in [(false, 0.5 - lead / 2.0), (true, 0.5 + lead / 2.0)] {
            let lane = Stripe { share: share as f32, colour: None, onward: Some(onward) };
            lanes.extend((share > ROUND_OFF).then_some((link, lane)));
        }
    }
    lanes
}

/// The edges as curves. One that several edges share has the colour that most of them have, since the
/// mean of theirs may be the colour of a value that none has.
pub(super) fn spans(network: &Network, edges: &[u32], strength: f32, data: &Colouring) -> Result<Spans> {
    let painter = |edge: u32| [data.colours[edge as usize]; 2];
    let mut all = Spans::new(network, edges, strength, Some(&painter))?;
    if all.heaviest <= 1 {
        return Ok(all);
    }
    let mut swatches = Swatches::new(swatches(data));
    let mut classes = vec![Vec::new(); swatches.colours.len()];
    edges.iter().for_each(|&edge| classes[swatches.nearest(data.colours[edge as usize])].push(edge));
    let shared = all.spans.iter().enumerate().filter(|(_, span)| span.weight > 1);
    let mut leaders: HashMap<[u32; 3], (usize, u32)> =
        shared.map(|(index, span)| (span.vertices, (index, 0))).collect();
    for class in classes {
        let alike = Spans::new(network, &class, strength, Some(&painter))?;
        for (span, &tint) in alike.spans.iter().zip(&alike.tints) {
            if let Some((index, most)) =
                leaders.get_mut(&span.vertices).filter(|leader| span.weight > leader.1)
            {
                (all.tints[*index], *most) = (tint, span.weight);
            }
        }
    }
    Ok(all)
}

/// The few colours that stand for all of the edges'.
struct Swatches {
    colours: Vec<Colour>,
    nearest: HashMap<Colour, usize>,
}

impl Swatches {
    fn new(colours: Vec<Colour>) -> Self {
        Self { colours, nearest: HashMap::new() }
    }

    fn nearest(&mut self, colour: Colour) -> usize {
        let distance = |&index: &usize| self.colours[index].distance(colour).to_bits();
        *self
            .nearest
            .entry(colour)
            .or_insert_with(|| (0..self.colours.len()).min_by_key(distance).unwrap_or(0))
    }
}

/// How much of the edge runs from its source to its target.
fn forward_share(graph: &Graph, edge: u32) -> f64 {
    match (graph.direction(edge), graph.weight(edge), graph.backward_weight(edge)) {
        (Direction::Forward, ..) => 1.0,
        (Direction::Both, Some(whole), Some(back)) => {
            let share = (whole - back).abs() / ((whole - back).abs() + back.abs());
            if share.is_finite() { share } else { 0.5 }
        }
        _ => 0.5,
    }
}

/// The colours that stripes can have, in the key's order.
fn swatches(data: &Colouring) -> Vec<Colour> {
    let mut counts = HashMap::<Colour, usize>::new();
    data.colours.iter().for_each(|&colour| *counts.entry(colour).or_default() += 1);
    let mut used = Vec::from_iter(counts);
    used.sort_unstable_by_key(|&(colour, count)| (std::cmp::Reverse(count), colour.0));
    match &data.key {
        Key::Categories { entries, .. } => entries.iter().map(|entry| entry.1).collect(),
        // Each step of the ramp is stood for by the nearest colour that some edge has.
        Key::Ramp { stops, missing, .. } => {
            let step = |step| along(stops, (step as f32 + 0.5) / RAMP_STRIPES as f32);
            let nearest = |step: Colour| {
                used.iter().map(|used| used.0).min_by_key(|used| used.distance(step).to_bits())
            };
            (0..RAMP_STRIPES).map(step).filter_map(nearest).chain(*missing).collect()
        }
        Key::Groups { .. } | Key::None => {
            used.into_iter().take(MOST_OWN_STRIPES).map(|used| used.0).collect()
        }
    }
}
