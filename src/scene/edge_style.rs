//! Each edge's colour when that shows its data, and the mix of colours and directions in each bundle.

use hashbrown::HashMap;

use super::bands::banded;
use super::colour::along;
use super::colouring::{Colourer, Colouring, Key, unknown_attribute};
use super::{Colour, ColourScale, Link, Network, Palette, Style, Subset, change};
use crate::subset::steps;
use crate::{Change, Error, Progress, Result};

/// A ramp is cut into this many stripes. Even, so that no stripe of a diverging ramp holds both signs.
const RAMP_STRIPES: usize = 12;
/// Of a file's own colours, this many get a stripe, and the rest join the nearest.
const MOST_OWN_STRIPES: usize = 24;
/// A lane with a smaller share is what is left of sums that cancel.
const ROUND_OFF: f64 = 1e-9;

#[derive(Debug, Default)]
pub(super) struct EdgeStyle {
    /// `None` unless colour shows the edges' data.
    pub data: Option<EdgeData>,
    /// By link, then from its left side to its right. Empty when bands are of one piece.
    stripes: Vec<(Link, Stripe)>,
    /// The weight of the widest band, if there are any.
    pub heaviest: Option<f64>,
    /// The weight that is drawn at the full width, which is the heaviest of all time.
    pub widest: Option<f64>,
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

/// The colours of edges, and the few classes that stand for them where edges share a span or a band.
#[derive(Debug)]
pub(super) struct EdgeData {
    /// By edge, and then by kept row if colour shows an attribute.
    pub colouring: Colouring,
    /// The colour of each class.
    swatches: Vec<Colour>,
    /// In step with the colours.
    classes: Vec<u8>,
    /// For each shown edge whose rows are kept: its classes, the largest first.
    mixes: HashMap<u32, Vec<Ingredient>>,
    /// Whether classes are changes. A band then also shows the weight that its kept edges gained or lost.
    is_change: bool,
}

/// The rows of one edge that are of one class.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ingredient {
    class: u8,
    colour: Colour,
    /// Their share of the edge that runs from its source to its target, and that which runs back.
    shares: [f64; 2],
}

impl EdgeData {
    fn new(shown: &Subset, colouring: Colouring) -> Self {
        let (graph, swatches, mut known) = (&shown.network().graph, swatches(&colouring), HashMap::new());
        let nearest = |colour: Colour| {
            (0..swatches.len()).min_by_key(|&class| swatches[class].distance(colour).to_bits())
        };
        let class =
            |&colour: &Colour| *known.entry(colour).or_insert_with(|| nearest(colour).unwrap_or(0) as u8);
        let (classes, mut mixes) = (Vec::from_iter(colouring.colours.iter().map(class)), HashMap::new());
        for (edge, _) in graph
            .kept_rows()
            .filter(|(edge, rows)| shown.has_edge(*edge) && classes.len() > rows.start as usize)
        {
            let size =
                |row| graph.amount(row).weight.map(f64::abs).filter(|size| size.is_normal()).unwrap_or(1.0);
            let (whole, mut mix) = (shown.rows_of(edge).map(size).sum::<f64>(), Vec::<Ingredient>::new());
            for row in shown.rows_of(edge) {
                let (class, forward) = (classes[row as usize], graph.amount(row).forward_share());
                let place = mix.iter().position(|other| other.class == class).unwrap_or_else(|| {
                    mix.push(Ingredient { class, colour: colouring.colours[row as usize], shares: [0.0; 2] });
                    mix.len() - 1
                });
                mix[place].shares[0] += forward * size(row) / whole;
                mix[place].shares[1] += (1.0 - forward) * size(row) / whole;
            }
            mix.sort_by(|a, b| (b.shares[0] + b.shares[1]).total_cmp(&(a.shares[0] + a.shares[1])));
            mixes.insert(edge, mix);
        }
        Self { colouring, swatches, classes, mixes, is_change: false }
    }

    fn of_changes(shown: &Subset, style: &Style) -> Self {
        let graph = &shown.network().graph;
        let class = |edge| shown.edge_change(edge).unwrap_or(Change::Kept) as u8;
        Self {
            colouring: change::colouring("Edges", style, graph.edge_count(), |edge| shown.edge_change(edge)),
            swatches: Change::ALL.map(|change| change::change_colour(style, change)).into(),
            classes: graph.edges().map(class).collect(),
            mixes: HashMap::new(),
            is_change: true,
        }
    }

    /// Empty unless the edge's rows are kept.
    pub fn mix(&self, edge: u32) -> &[Ingredient] {
        self.mixes.get(&edge).map_or(&[], Vec::as_slice)
    }

    /// The class and the colour of the nth of `count` pieces of an edge. As many of its classes as there
    /// are pieces get some.
    pub fn along(&self, edge: u32, nth: usize, count: usize) -> (u8, Colour) {
        let (mix, own) =
            (self.mix(edge), (self.classes[edge as usize], self.colouring.colours[edge as usize]));
        mix.get(nth * mix.len().min(count) / count).map_or(own, |part| (part.class, part.colour))
    }
}

impl EdgeStyle {
    pub fn new(network: &Network, shown: &Subset, style: &Style, progress: &Progress) -> Result<Self> {
        let colouring =
            style.edge_attribute.as_ref().map(|name| colouring(shown, name, style)).transpose()?;
        let (data, by_way) =
            (colouring.map(|colouring| EdgeData::new(shown, colouring)), style.has_lanes(&network.graph));
        let data = data.or_else(|| shown.compared().map(|_| EdgeData::of_changes(shown, style)));
        let stripes = match &data {
            Some(data) if style.mode.has_bundles() => stripes(network, shown, data, by_way, progress)?,
            None if by_way => lanes(network, shown),
            _ => Vec::new(),
        };
        let most = |of: &Subset| {
            banded(of).map(|link| of.carried(link)).filter(|&weight| weight > 0.0).reduce(f64::max)
        };
        // With no bundle and no edge that stands out, there is nothing for a width to tell, unless it is the
        // total between two groups.
        let are_groups = shown.network().graph.vertex_attributes().column(crate::analysis::MEMBERS).is_some();
        let (heaviest, all_time) = (most(shown), shown.scale());
        let tells =
            |&most: &f64| are_groups || !all_time.bundles.is_empty() || most > 2.0 * all_time.unit_weight;
        let widest = most(all_time).into_iter().chain(heaviest).reduce(f64::max).filter(tells);
        Ok(Self { data, stripes, heaviest: widest.and(heaviest), widest })
    }

    pub fn stripes(&self, link: Link) -> impl Iterator<Item = Stripe> + Clone {
        let from = &self.stripes[self.stripes.partition_point(|stripe| stripe.0 < link)..];
        from.iter().take_while(move |stripe| stripe.0 == link).map(|stripe| stripe.1)
    }
}

fn colouring(shown: &Subset, name: &str, style: &Style) -> Result<Colouring> {
    let (graph, theme) = (&*shown.network().graph, style.theme.palette());
    let palette = style.edge_palette.as_ref().or(style.palette.as_ref());
    let colourer =
        Colourer { theme, palette, scale: style.edge_colour_scale, is_shown: &|edge| shown.has_edge(edge) };
    let weights =
        graph.is_weighted().then(|| graph.edges().map(|edge| shown.amount(edge).weight.unwrap_or(1.0)));
    match (graph.edge_attributes().column(name), name, weights) {
        (Some(column), ..) => {
            let mut is_row = Vec::from_iter((0..graph.row_slots() as u32).map(|row| shown.has_row(row)));
            graph.kept_rows().for_each(|(edge, _)| is_row[edge as usize] = false);
            let colourer = Colourer { is_shown: &|row| is_row[row as usize], ..colourer };
            match graph.times_in(column).zip(graph.times()) {
                Some((time_of, times)) => {
                    let time = |row| Some(time_of(row)).filter(|time| time.is_finite());
                    colourer.by_time(
                        name,
                        &Vec::from_iter((0..is_row.len() as u32).map(time)),
                        times.timing.clock,
                    )
                }
                None => colourer.by_attribute(name, column, is_row.len()),
            }
        }
        (_, "weight", Some(weights)) => {
            let mut values = Vec::from_iter(weights.map(|weight| weight.is_finite().then_some(weight)));
            if shown.window().is_none() {
                return colourer.by_quantity("Weight", &values);
            }
            // Every window has the ramp that holds each row and each whole edge.
            let all = Vec::from_iter(
                (0..graph.row_slots() as u32)
                    .map(|row| graph.amount(row).weight.filter(|weight| weight.is_finite())),
            );
            let (low, high) = super::colouring::range(&all);
            let scale = match colourer.scale {
                ColourScale::Auto if low > 0.0 && high > 100.0 * low => ColourScale::Log,
                ColourScale::Auto if low >= 0.0 => ColourScale::Linear,
                other => other,
            };
            values.extend([Some(low), Some(high)]);
            let mut colouring = Colourer { scale, ..colourer }.by_quantity("Weight", &values)?;
            colouring.colours.truncate(graph.edge_count());
            Ok(colouring)
        }
        (_, "sign", Some(weights)) => {
            let [negative, .., positive] = theme.diverging;
            let own: Palette =
                format!("negative={negative},zero={},positive={positive}", theme.neutral).parse()?;
            let sign = |weight: f64| {
                ["negative", "zero", "positive"][usize::from(weight >= 0.0) + usize::from(weight > 0.0)]
            };
            let signs = (0..).zip(weights.map(sign).map(str::to_owned));
            let by_sign = |palette: &&Palette| {
                palette.stops().is_some()
                    || ["negative", "positive"].iter().any(|sign| palette.colour_of(sign).is_some())
            };
            let palette = palette.filter(by_sign).or(Some(&own));
            Ok(Colourer { palette, scale: ColourScale::Categories, ..colourer }.categories(
                "Sign",
                signs,
                graph.edge_count(),
            ))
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

fn stripes(
    network: &Network,
    shown: &Subset,
    data: &EdgeData,
    by_way: bool,
    progress: &Progress,
) -> Result<Vec<(Link, Stripe)>> {
    let (mut sums, mut route) = (HashMap::<(Link, Option<bool>, u8), f64>::new(), Vec::new());
    for edge in shown.edges() {
        let ((class, colour), forward) = (data.along(edge, 0, 1), shown.amount(edge).forward_share());
        let (change, changed) =
            data.is_change.then(|| change::difference(shown, edge)).flatten().unwrap_or((Change::Kept, 0.0));
        let part = |class, share: f64| Ingredient {
            class,
            colour,
            shares: [forward * share, (1.0 - forward) * share],
        };
        let whole = [part(class, 1.0 - changed), part(change as u8, changed)];
        let (mix, strength) =
            (Some(data.mix(edge)).filter(|mix| !mix.is_empty()).unwrap_or(&whole), shown.strength(edge));
        for (link, onward) in steps(network, edge, &mut route) {
            for part in mix {
                for (way, share) in [onward, !onward].into_iter().zip(part.shares).filter(|way| way.1 > 0.0) {
                    *sums.entry((link, by_way.then_some(way), part.class)).or_default() += strength * share;
                }
            }
        }
        progress.advance(0)?;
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
                    colour: data.swatches.get(usize::from(swatch)).copied(),
                    onward,
                },
            )
        }));
    }
    Ok(stripes)
}

/// What [`stripes`] would give for direction alone, without walking any route.
fn lanes(network: &Network, shown: &Subset) -> Vec<(Link, Stripe)> {
    let (mut links, mut lanes) = (shown.bundles.clone(), Vec::with_capacity(2 * shown.bundles.len()));
    links.sort_unstable();
    for link in links {
        let load = shown.load(link);
        let (mut whole, mut lead) = (load.weight, load.to_parent - load.to_child);
        if let Some(edge) = network.edge_of(link).filter(|&edge| shown.has_edge(edge)) {
            let way = if network.graph.ends(edge).0 == network.ends(link)[0] { 1.0 } else { -1.0 };
            whole += shown.strength(edge);
            lead += way * shown.strength(edge) * (2.0 * shown.amount(edge).forward_share() - 1.0);
        }
        for (onward, way) in [(false, -0.5), (true, 0.5)] {
            let share = 0.5 + way * (lead / whole).clamp(-1.0, 1.0);
            lanes.extend(
                (share > ROUND_OFF)
                    .then_some((link, Stripe { share: share as f32, colour: None, onward: Some(onward) })),
            );
        }
    }
    lanes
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
