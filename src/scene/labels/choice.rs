//! Which vertices come first for labels: those that the user listed, and then the rest in order.

use hashbrown::HashMap;

use crate::globe::Ground;
use crate::scene::vertex_style::numbers;
use crate::scene::{Network, Style, VertexChannel};
use crate::{Error, Graph, Progress, Result};

/// How many of a map's busiest vertices are put in order of what they stand out from.
const LANDMARKS: usize = 2_000;

#[derive(Debug)]
pub(in crate::scene) struct LabelChoice {
    /// Ascending.
    pub listed: Vec<u32>,
    /// Every vertex, unless they go by degree.
    pub order: Option<Vec<u32>>,
    /// The vertices that have a label, in that order, if some have and some have not.
    pub named: Option<Vec<u32>>,
}

impl LabelChoice {
    pub fn new(network: &Network, style: &Style, progress: &Progress) -> Result<Self> {
        let graph = &*network.graph;
        let sizing = match &style.size_by {
            VertexChannel::Attribute(name) => Some(name).filter(|name| network.measure_named(name).is_some()),
            _ => None,
        };
        let order =
            style.label_by.as_ref().or(sizing).map(|name| order_by(network, name, progress)).transpose()?;
        let order = order.or_else(|| landmarks_first(network));
        let has_label = |&vertex: &u32| graph.own_label(vertex).is_some();
        let is_partial = (1..graph.vertex_count()).contains(&graph.vertices().filter(has_label).count());
        let ranked = || order.as_deref().unwrap_or_else(|| network.by_degree()).iter().copied();
        let named = is_partial.then(|| ranked().filter(has_label).collect());
        Ok(Self { listed: find_all(graph, &style.label_vertices)?, order, named })
    }

    pub fn is_listed(&self, vertex: u32) -> bool {
        self.listed.binary_search(&vertex).is_ok()
    }
}

/// From the greatest value down, and then those that have none. Ties go by degree.
fn order_by(network: &Network, name: &str, progress: &Progress) -> Result<Vec<u32>> {
    let (mut order, (_, values)) = (network.by_degree().to_vec(), numbers(network, name, progress)?);
    if !values.is_empty() && values.iter().all(Option::is_none) {
        return Err(Error::Invalid(format!("the attribute {name:?} holds no numbers to order labels by")));
    }
    let value = |vertex: u32| values[vertex as usize].unwrap_or(f64::NEG_INFINITY);
    order.sort_by(|&a, &b| value(b).total_cmp(&value(a)));
    Ok(order)
}

/// On a map the busiest vertices crowd together, and would take every label. So there a vertex counts by its
/// degree times the root of how far off the nearest busier one is, and each region has its own hub named.
fn landmarks_first(network: &Network) -> Option<Vec<u32>> {
    let (graph, _) = (&network.graph, network.projection()?);
    let placed =
        network.by_degree().iter().filter_map(|&vertex| Some((vertex, graph.input_position(vertex)?)));
    let (busiest, places): (Vec<u32>, Vec<[f64; 2]>) = placed.take(LANDMARKS).unzip();
    let (ground, mut scores) =
        (Ground::round(places.into_iter().map(Into::into)), vec![0.0; graph.vertex_count()]);
    for (&vertex, rank) in busiest.iter().zip(0..) {
        let isolation =
            (0..rank).map(|busier| ground.distance([rank, busier])).fold(std::f64::consts::PI, f64::min);
        scores[vertex as usize] = graph.degree(vertex) as f64 * isolation.sqrt();
    }
    let mut order = network.by_degree().to_vec();
    order.sort_by(|&a, &b| scores[b as usize].total_cmp(&scores[a as usize]));
    Some(order)
}

/// [`Graph::find`] for many names at once.
fn find_all(graph: &Graph, names: &[String]) -> Result<Vec<u32>> {
    let mut found: HashMap<&str, Option<u32>> = names.iter().map(|name| (name.as_str(), None)).collect();
    for name_of in [Graph::id, Graph::label].into_iter().filter(|_| !names.is_empty()) {
        for vertex in graph.vertices() {
            found.get_mut(name_of(graph, vertex)).map(|place| place.get_or_insert(vertex));
        }
    }
    let vertex = |name: &String| {
        let missing = || Error::Invalid(format!("cannot label {name:?}: no vertex has that id or label"));
        found[name.as_str()].ok_or_else(missing)
    };
    let mut vertices = names.iter().map(vertex).collect::<Result<Vec<_>>>()?;
    vertices.sort_unstable();
    vertices.dedup();
    Ok(vertices)
}

/// Splits a list as a row of CSV, so that a name in double quotes may hold a comma.
pub(crate) fn split_names(list: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).flexible(true).trim(csv::Trim::All).from_reader(list.as_bytes());
    let rows = Vec::from_iter(reader.into_records().flatten());
    rows.iter().flatten().filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

/// The inverse of [`split_names`].
pub(crate) fn join_names(names: &[String]) -> String {
    let quoted = |name: &String| {
        if name.contains([',', '"', '\n']) {
            format!("\"{}\"", name.replace('"', "\"\""))
        } else {
            name.clone()
        }
    };
    Vec::from_iter(names.iter().map(quoted)).join(",")
}

#[test]
fn names_with_commas_and_quotes_survive_a_list() {
    let names = ["Smith, J", "6\" nail", "plain"].map(String::from);
    assert_eq!(split_names(&join_names(&names)), names);
    assert_eq!(split_names("a, b,\nc"), ["a", "b", "c"]);
}
