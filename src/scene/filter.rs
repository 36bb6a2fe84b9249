//! Filters, and what they leave visible.
//!
//! Hiding a vertex hides its edges. Bundles count visible edges only, but routes never change: an
//! edge still runs through a hidden vertex.

use serde::{Deserialize, Serialize};

use super::{Link, Network};
use crate::graph::Column;
use crate::{Error, Result, Value};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Filters {
    /// Hides bands, not their edges.
    pub bundle_size: Bounds,
    pub weight: Bounds,
    pub stretch: Bounds,
    pub degree: Bounds,
    /// Components are numbered from 1, largest first.
    pub component: Bounds,
    pub attribute: Option<AttributeFilter>,
    /// The number of the one community to show.
    pub community: Option<u32>,
}

/// An inclusive range that may be open at either end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Bounds {
    pub min: Option<f64>,
    pub max: Option<f64>,
}

/// Keeps the vertices, or the edges, whose attribute matches.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct AttributeFilter {
    pub name: String,
    pub of_edges: bool,
    /// The values to keep, as text; all, when empty.
    pub values: Vec<String>,
    pub range: Bounds,
}

impl Bounds {
    pub fn admits(self, value: f64) -> bool {
        self.min.is_none_or(|min| value >= min) && self.max.is_none_or(|max| value <= max)
    }

    fn is_open(self) -> bool {
        self == Self::default()
    }
}

impl AttributeFilter {
    pub fn column<'a>(&self, network: &'a Network) -> Result<&'a Column> {
        let graph = &network.graph;
        let attributes = if self.of_edges { graph.edge_attributes() } else { graph.vertex_attributes() };
        attributes
            .column(&self.name)
            .ok_or_else(|| Error::Invalid(format!("there is no attribute {:?} to filter by", self.name)))
    }

    fn admits(&self, value: Option<&Value>) -> bool {
        (self.values.is_empty() || value.is_some_and(|value| self.values.contains(&value.to_string())))
            && (self.range.is_open()
                || value.and_then(Value::number).is_some_and(|number| self.range.admits(number)))
    }
}

/// The visible edges that run along one link.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    pub size: u32,
    pub weight: f64,
}

#[derive(Debug)]
pub(crate) struct Shown {
    vertices: Vec<bool>,
    edges: Vec<bool>,
    /// By link.
    loads: Vec<Load>,
    /// The visible bundles, heaviest first.
    pub bundles: Vec<Link>,
    pub hidden_vertices: usize,
    pub hidden_edges: usize,
    pub hidden_bundles: usize,
    /// The mean strength of an edge.
    pub unit_weight: f64,
}

impl Shown {
    pub(super) fn new(network: &Network, filters: &Filters) -> Result<Self> {
        let graph = &network.graph;
        let attribute =
            filters.attribute.as_ref().map(|filter| filter.column(network).map(|column| (filter, column)));
        let attribute = attribute.transpose()?;
        let matches = |of_edges: bool, row: u32| {
            attribute
                .is_none_or(|(filter, column)| filter.of_edges != of_edges || filter.admits(column.get(row)))
        };

        let isolated = filters.community.and_then(|community| Some((community, network.census()?)));
        let keeps_vertex = |vertex: u32| {
            (filters.component.is_open()
                || filters.component.admits(f64::from(network.component(vertex) + 1)))
                && filters.degree.admits(graph.degree(vertex) as f64)
                && isolated.is_none_or(|(community, census)| census.partition.of(vertex) == community)
                && matches(false, vertex)
        };
        let vertices: Vec<bool> = graph.vertices().map(keeps_vertex).collect();
        let keeps_edge = |edge: u32| {
            graph.all_ends()[edge as usize].iter().all(|&end| vertices[end as usize])
                && filters.stretch.admits(f64::from(network.stretch(edge)))
                && filters.weight.admits(graph.weight(edge).unwrap_or(1.0))
                && matches(true, edge)
        };
        let edges: Vec<bool> = graph.edges().map(keeps_edge).collect();
        let hidden = |flags: &[bool]| flags.iter().filter(|&&shown| !shown).count();
        let (hidden_vertices, hidden_edges) = (hidden(&vertices), hidden(&edges));

        let recounted = (hidden_edges > 0).then(|| network.loads_of(&edges));
        let mut loads = vec![Load::default(); network.link_slots()];
        for link in network.links() {
            let load = recounted.as_ref().map_or_else(|| network.load(link), |loads| loads[link.index()]);
            loads[link.index()] = Load { size: load.size, weight: load.weight };
        }
        let is_bundle = |load: Load| load.size >= 2 && filters.bundle_size.admits(f64::from(load.size));
        let mut visible: Vec<Link> =
            network.bundled_links().filter(|link| is_bundle(loads[link.index()])).collect();
        visible.sort_by(|a, b| loads[b.index()].weight.total_cmp(&loads[a.index()].weight));
        let count = graph.edge_count().max(1) as f64;
        Ok(Self {
            hidden_bundles: network.bundled_links().count() - visible.len(),
            unit_weight: graph.edges().map(|edge| network.strength(edge) / count).sum(),
            bundles: visible,
            vertices,
            edges,
            loads,
            hidden_vertices,
            hidden_edges,
        })
    }

    /// False of a junction.
    pub fn vertex(&self, node: u32) -> bool {
        self.vertices.get(node as usize) == Some(&true)
    }

    pub fn edge(&self, edge: u32) -> bool {
        self.edges[edge as usize]
    }

    pub fn load(&self, link: Link) -> Load {
        self.loads[link.index()]
    }

    /// The weight of the heaviest visible bundle.
    pub fn heaviest(&self) -> Option<f64> {
        self.bundles.first().map(|&link| self.load(link).weight)
    }
}
