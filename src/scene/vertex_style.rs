//! Each vertex's colour and size, and the key that explains the colours.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::colour::Palette;
use super::{Colour, Network, Style, VertexChannel};
use crate::graph::Column;
use crate::{Error, Result, Value};

/// The size of every disc when size shows nothing.
const PLAIN_SIZE: f32 = 0.1;

#[derive(Debug)]
pub(super) struct VertexStyle {
    pub colours: Vec<Colour>,
    pub sizes: Vec<f32>,
    pub key: Key,
}

/// What the legend says of vertex colours.
#[derive(Debug, PartialEq)]
pub(super) enum Key {
    None,
    Categories { title: String, entries: Vec<(String, Colour)> },
    Sequence { title: String, low: f64, high: f64 },
}

impl VertexStyle {
    pub fn new(network: &Network, style: &Style) -> Result<Self> {
        let (graph, palette) = (&network.graph, style.theme.palette());
        let degrees = || graph.vertices().map(|vertex| Some(graph.degree(vertex) as f64)).collect::<Vec<_>>();
        let (colours, key) = match &style.colour_by {
            VertexChannel::None => (vec![palette.categories[0]; graph.vertex_count()], Key::None),
            VertexChannel::Branch => by_branch(network, palette),
            VertexChannel::Degree => by_number("Degree", &degrees(), palette),
            VertexChannel::Attribute(name) => {
                by_attribute(name, column(network, name)?, graph.vertex_count(), palette)
            }
        };
        let sizes = match &style.size_by {
            VertexChannel::None => vec![PLAIN_SIZE; graph.vertex_count()],
            VertexChannel::Degree => sizes(&degrees()),
            VertexChannel::Branch => return Err(Error::Invalid("vertices cannot be sized by branch".into())),
            VertexChannel::Attribute(name) => {
                let numbers = numbers(column(network, name)?, graph.vertex_count());
                if numbers.iter().all(Option::is_none) {
                    return Err(Error::Invalid(format!(
                        "the attribute {name:?} holds no numbers to size vertices by"
                    )));
                }
                sizes(&numbers)
            }
        };
        Ok(Self { colours, sizes, key })
    }
}

fn column<'a>(network: &'a Network, name: &str) -> Result<&'a Column> {
    let attributes = network.graph.vertex_attributes();
    attributes.column(name).ok_or_else(|| {
        let names: Vec<&str> = attributes.iter().map(|(name, _)| name).take(20).collect();
        let known = if names.is_empty() {
            ", nor any other".to_owned()
        } else {
            format!("; they have: {}", names.join(", "))
        };
        Error::Invalid(format!("the vertices have no attribute {name:?}{known}"))
    })
}

fn numbers(column: &Column, count: usize) -> Vec<Option<f64>> {
    (0..count as u32).map(|vertex| column.get(vertex)?.number()).collect()
}

fn range(values: &[Option<f64>]) -> (f64, f64) {
    values
        .iter()
        .flatten()
        .fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)))
}

/// Area grows with the value. Where values barely differ, as degrees in a mesh, so do the discs.
fn sizes(values: &[Option<f64>]) -> Vec<f32> {
    let (low, high) = range(values);
    let mean = values.iter().flatten().sum::<f64>() / values.len() as f64;
    let full = if low >= 0.0 { high.max(12.0 * mean) } else { high };
    let root = |value: f64| if low >= 0.0 { value.sqrt() - low.sqrt() } else { (value - low).sqrt() };
    let size =
        |value: &Option<f64>| value.map(|value| root(value) / root(full)).filter(|size| size.is_finite());
    // The power keeps the many ordinary vertices small enough not to touch.
    values.iter().map(|value| size(value).unwrap_or(0.0).powf(1.3) as f32).collect()
}

fn by_branch(network: &Network, palette: &Palette) -> (Vec<Colour>, Key) {
    let branch_of = network.branches(palette.categories.len());
    let mut hubs = vec![None; palette.categories.len()];
    for &vertex in network.by_degree() {
        if let Some(hub) = hubs.get_mut(branch_of[vertex as usize] as usize) {
            hub.get_or_insert(vertex);
        }
    }
    let names = hubs.into_iter().flatten().map(|hub| network.graph.label(hub).to_owned());
    let entries: Vec<_> = names.zip(palette.categories).collect();
    if entries.len() < 2 {
        return (vec![palette.categories[0]; branch_of.len()], Key::None);
    }
    let colour = |&branch: &u32| palette.categories.get(branch as usize).copied().unwrap_or(palette.neutral);
    (branch_of.iter().map(colour).collect(), Key::Categories { title: "Branch around".into(), entries })
}

fn by_number(name: &str, values: &[Option<f64>], palette: &Palette) -> (Vec<Colour>, Key) {
    let (low, high) = range(values);
    let below_a_tenth = values.iter().flatten().filter(|&&value| value - low < (high - low) / 10.0).count();
    let skewed = low >= 0.0 && below_a_tenth * 4 > values.iter().flatten().count() * 3;
    let knee = if low > 0.0 { low } else { (high / 1000.0).min(1.0) };
    let warp = |value: f64| if skewed { ((value - low) / knee).ln_1p() } else { value - low };
    let share = |value: f64| if high > low { (warp(value) / warp(high)) as f32 } else { 0.5 };
    let colour =
        |value: &Option<f64>| value.map_or(palette.neutral, |value| palette.along_sequence(share(value)));
    let title = if skewed { format!("{name} (log)") } else { name.to_owned() };
    (values.iter().map(colour).collect(), Key::Sequence { title, low, high })
}

fn by_attribute(name: &str, column: &Column, count: usize, palette: &Palette) -> (Vec<Colour>, Key) {
    let mut tally = HashMap::<String, Vec<u32>>::new();
    for (vertex, value) in column.iter() {
        tally.entry(value.to_string()).or_default().push(vertex);
    }
    let is_number = |(_, value): (u32, &Value)| matches!(value, Value::Integer(_) | Value::Float(_));
    if tally.len() > palette.categories.len() && column.iter().all(is_number) {
        return by_number(name, &numbers(column, count), palette);
    }
    let mut groups = Vec::from_iter(tally);
    groups.sort_by(|a, b| (Reverse(a.1.len()), &a.0).cmp(&(Reverse(b.1.len()), &b.0)));
    let own_colour = |(value, _): &(String, _)| value.parse().ok().filter(|_| value.starts_with('#'));
    let own_colours: Option<Vec<Colour>> = groups.iter().map(own_colour).collect();

    let mut colours = vec![palette.neutral; count];
    let mut entries = Vec::new();
    for ((value, vertices), &colour) in
        groups.iter().zip(own_colours.as_deref().unwrap_or(&palette.categories))
    {
        vertices.iter().for_each(|&vertex| colours[vertex as usize] = colour);
        entries.push((value.clone(), colour));
    }
    if own_colours.is_some() {
        return (colours, Key::None);
    }
    if colours.contains(&palette.neutral) {
        entries.push(("other".into(), palette.neutral));
    }
    (colours, Key::Categories { title: name.to_owned(), entries })
}
