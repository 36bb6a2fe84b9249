//! Which vertices are shown, and how much of each edge. Scenes, legends, tables, figures, the page and
//! exports all read this one type.
//!
//! Routes never change with it, so any part of the graph is shown on the same backbone just by counting
//! again. A hidden vertex that a shown route passes is a *bend*: it keeps its place, and has no name.

mod change;
mod filter;
mod loads;
mod parts;
mod questions;
pub(crate) mod saved;
mod window;

#[cfg(feature = "viewer")]
pub(crate) use change::MostChanged;
pub use change::{Change, Changes};
pub use filter::Filter;
pub(crate) use filter::{Holder, Interval, Subject};
pub(crate) use loads::steps;

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use crate::analysis::KnownScores;
use crate::bundle::{Link, Network};
use crate::graph::{Amount, Column};
use crate::{Bundle, Direction, Graph, Progress, Result, Value};
use parts::PartialEdges;

/// Items that are tested between looks at whether the job was cancelled.
const CHUNK: usize = 1 << 14;

/// What a drawing's filters leave of its graph.
#[derive(Debug)]
pub struct Subset {
    network: Arc<Network>,
    filters: Vec<Filter>,
    /// Per filter, whether anything fails it.
    is_hiding: Vec<bool>,
    /// The vertices, then the junctions that hold any of those.
    nodes: Vec<bool>,
    /// The edges, then the kept rows.
    rows: Vec<bool>,
    /// The edges that are shown without some of their rows.
    parts: PartialEdges,
    /// By vertex, unless they are the graph's own.
    degrees: Vec<u32>,
    /// By link, unless they are the network's own.
    loads: Option<Vec<Bundle>>,
    /// By link, once it is asked for.
    carried: OnceLock<Vec<f64>>,
    scores: KnownScores,
    /// The vertices that are hidden only because they have no edge in the window or the comparison.
    idle: Vec<u32>,
    sides: Option<Arc<change::Sides>>,
    own_side: Option<usize>,
    /// See the methods of these names.
    scale: Option<Arc<Self>>,
    view: Option<Arc<Self>>,
    /// The shown bundles, heaviest first.
    pub(crate) bundles: Vec<Link>,
    pub(crate) hidden_vertices: usize,
    pub(crate) hidden_edges: usize,
    pub(crate) hidden_bundles: usize,
    /// The mean strength of an edge of the whole graph.
    pub(crate) unit_weight: f64,
}

impl Subset {
    /// Whether the vertex is shown. False of any other number.
    pub fn has_vertex(&self, vertex: u32) -> bool {
        self.network.is_vertex(vertex) && self.has_node(vertex)
    }

    /// Whether the edge is shown, with any of its rows. False of any other number.
    pub fn has_edge(&self, edge: u32) -> bool {
        self.graph().edges().contains(&edge) && self.rows[edge as usize]
    }

    /// The shown vertices, in ascending order.
    pub fn vertices(&self) -> impl Iterator<Item = u32> + Clone {
        self.graph().vertices().filter(|&vertex| self.nodes[vertex as usize])
    }

    /// The shown edges, in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = u32> + Clone {
        self.graph().edges().filter(|&edge| self.rows[edge as usize])
    }

    /// The summed weight of the edge's shown rows, if it has any and the graph has weights.
    pub fn weight(&self, edge: u32) -> Option<f64> {
        self.has_edge(edge).then(|| self.amount(edge).weight)?
    }

    /// Whether any vertex, row or bundle is hidden.
    pub fn hides_anything(&self) -> bool {
        self.is_hiding.contains(&true) || self.hidden_vertices > 0
    }

    /// What is shown, as a graph of its own, in the same order.
    pub fn to_graph(&self) -> Graph {
        let vertices = &self.nodes[..self.graph().vertex_count()];
        self.graph().clone().part(vertices, |row| self.has_row(row)).with_row_counts(0, 0)
    }

    pub(crate) fn new(network: Arc<Network>, filters: Vec<Filter>, progress: &Progress) -> Result<Self> {
        let mut subset = Self::unsifted(network, filters);
        subset.sift(None, progress)?;
        Ok(subset)
    }

    fn unsifted(network: Arc<Network>, filters: Vec<Filter>) -> Self {
        let edges = network.graph.edges();
        let unit_weight =
            edges.clone().map(|edge| network.strength(edge)).sum::<f64>() / edges.len().max(1) as f64;
        Self {
            is_hiding: vec![false; filters.len()],
            filters,
            network,
            unit_weight,
            nodes: Vec::new(),
            rows: Vec::new(),
            parts: PartialEdges::default(),
            degrees: Vec::new(),
            loads: None,
            carried: OnceLock::new(),
            scores: KnownScores::default(),
            bundles: Vec::new(),
            hidden_vertices: 0,
            hidden_edges: 0,
            hidden_bundles: 0,
            idle: Vec::new(),
            sides: None,
            own_side: None,
            scale: None,
            view: None,
        }
    }

    /// `previous` is a subset of the same network, from which less may have to be counted.
    fn sift(&mut self, previous: Option<&Self>, progress: &Progress) -> Result<()> {
        self.nodes = self.passing(Holder::Vertex, self.graph().vertex_count(), progress)?;
        self.hidden_vertices = self.nodes.iter().filter(|&&is_shown| !is_shown).count();
        self.choose_rows(progress)?;
        self.choose_sides()?;
        self.count_degrees();
        self.hide_idle();
        self.choose_junctions();
        self.count_loads(previous, progress)?;
        self.choose_bundles(progress)
    }

    /// Marks those of the first `count` holders that pass every filter on their kind.
    fn passing(&mut self, holder: Holder, count: usize, progress: &Progress) -> Result<Vec<bool>> {
        let mut passes = vec![true; count];
        for place in 0..self.filters.len() {
            let filter = &self.filters[place];
            let is_idle = filter.subject == Subject::Community && self.network.census().is_none();
            if filter.subject.holder() != holder || is_idle {
                continue;
            }
            if let Subject::VertexAttribute(name) = &filter.subject
                && let Some(measure) = self.network.measure_named(name)
            {
                self.network.scores(measure, progress)?;
            }
            progress.begin("filtering", count as u64)?;
            let is_hiding = match filter.window().filter(|_| filter.against.is_none()) {
                // A call through a pointer would cost several times what this test does.
                Some(window) => {
                    let times = self.graph().required_times()?;
                    strike_out(&mut passes, |row| times.meets(row, window), progress)?
                }
                None => strike_out(&mut passes, filter.admits(self)?, progress)?,
            };
            self.is_hiding[place] = is_hiding;
        }
        Ok(passes)
    }

    fn choose_junctions(&mut self) {
        let network = self.network.clone();
        self.nodes.resize(network.node_count(), self.hidden_vertices == 0);
        if self.hidden_vertices > 0 && network.junctions().is_some() {
            let mut holds_any = self.nodes.clone();
            for link in network.order().iter().rev().filter_map(|&node| network.link_above(node)) {
                let [child, parent] = network.ends(link).map(|node| node as usize);
                holds_any[parent] |= holds_any[child];
            }
            let junctions = network.graph.vertex_count()..;
            self.nodes[junctions.clone()].copy_from_slice(&holds_any[junctions]);
        }
    }

    fn choose_rows(&mut self, progress: &Progress) -> Result<()> {
        let graph = &*self.network.graph.clone();
        self.rows = self.passing(Holder::Row, graph.row_slots(), progress)?;
        if self.filters.iter().any(|filter| filter.subject.holder() == Holder::Row) {
            self.parts = PartialEdges::of(graph, &mut self.rows);
        }
        let shown_by_rows = self.edges().count();
        let passes = self.passing(Holder::Edge, graph.edge_count(), progress)?;
        let (nodes, has_all) = (&self.nodes, self.hidden_vertices == 0);
        for ((is_shown, passes), ends) in self.rows.iter_mut().zip(passes).zip(graph.all_ends()) {
            *is_shown &= passes && (has_all || ends.iter().all(|&end| nodes[end as usize]));
            self.hidden_edges += usize::from(!*is_shown);
        }
        if graph.edge_count() - self.hidden_edges < shown_by_rows {
            let (edges, kept) = self.rows.split_at_mut(graph.edge_count());
            kept.iter_mut()
                .zip(graph.edges_of_kept_rows())
                .for_each(|(row, &edge)| *row &= edges[edge as usize]);
            self.parts.retain(|edge| edges[edge as usize]);
        }
        Ok(())
    }

    fn count_degrees(&mut self) {
        let mut degrees = vec![0; if self.hidden_edges > 0 { self.graph().vertex_count() } else { 0 }];
        for (ends, &is_shown) in
            self.graph().all_ends().iter().zip(&self.rows).filter(|_| self.hidden_edges > 0)
        {
            ends.iter().for_each(|&end| degrees[end as usize] += u32::from(is_shown));
        }
        self.degrees = degrees;
    }

    pub(crate) fn network(&self) -> &Arc<Network> {
        &self.network
    }

    pub(crate) fn filters(&self) -> &[Filter] {
        &self.filters
    }

    /// The filters that something fails.
    #[cfg(feature = "viewer")]
    pub(crate) fn hiding(&self) -> impl Iterator<Item = &Filter> {
        self.filters.iter().zip(&self.is_hiding).filter(|(_, hides)| **hides).map(|(filter, _)| filter)
    }

    /// Whether the node may be named: it is a shown vertex, or a junction that holds one.
    pub(crate) fn has_node(&self, node: u32) -> bool {
        self.nodes[node as usize]
    }

    /// Of an edge, or of a kept row.
    pub(crate) fn has_row(&self, row: u32) -> bool {
        self.rows[row as usize]
    }

    pub(crate) fn rows_of(&self, edge: u32) -> impl Iterator<Item = u32> + Clone {
        self.graph().rows_of(edge).filter(|&row| self.has_row(row))
    }

    /// Whether the edge is shown without some of its rows.
    pub(crate) fn has_part_of(&self, edge: u32) -> bool {
        self.parts.get(edge).is_some()
    }

    /// Those edges.
    pub(crate) fn parts(&self) -> impl Iterator<Item = u32> {
        self.parts.edges()
    }

    /// The value in the first of the edge's shown rows that has one.
    pub(crate) fn value<'a>(&self, edge: u32, column: &'a Column) -> Option<&'a Value> {
        if self.has_part_of(edge) {
            self.rows_of(edge).find_map(|row| column.get(row))
        } else {
            column.get(edge)
        }
    }

    /// The distinct values in the edge's shown rows, for a person to read.
    pub(crate) fn values_as_text(&self, edge: u32, column: &Column) -> Option<String> {
        let mut seen = hashbrown::HashSet::new();
        if let Some((time_of, times)) = self.graph().times_in(column).zip(self.graph().times()) {
            let all = self.rows_of(edge).map(time_of).filter(|time| time.is_finite());
            let [first, last] =
                [f64::min, f64::max].map(|end| Some(times.timing.clock.text(all.clone().reduce(end)?)));
            return if first == last { first } else { Some(format!("{} to {}", first?, last?)) };
        }
        let texts = self.rows_of(edge).filter_map(|row| column.get(row)).map(Value::text);
        let texts = Vec::from_iter(texts.filter(|text| seen.insert(text.clone())));
        (!texts.is_empty()).then(|| texts.join("; "))
    }

    /// What is shown of the edge, as seen from its source in the graph.
    pub(crate) fn amount(&self, edge: u32) -> Amount {
        self.parts.get(edge).unwrap_or_else(|| self.graph().amount(edge))
    }

    /// The edge's source and target, which change places if its shown rows all run backwards.
    pub(crate) fn ends(&self, edge: u32) -> [u32; 2] {
        let (source, target) = self.graph().ends(edge);
        if self.is_reversed(edge) { [target, source] } else { [source, target] }
    }

    /// Which way the edge runs between [`Self::ends`].
    pub(crate) fn direction(&self, edge: u32) -> Direction {
        self.amount(edge).direction()
    }

    /// Fills `route` with the nodes between [`Self::ends`].
    pub(crate) fn route_into(&self, edge: u32, route: &mut Vec<u32>) {
        self.network.route_into(edge, route);
        if self.is_reversed(edge) {
            route.reverse();
        }
    }

    /// The number of shown edges at the vertex.
    pub(crate) fn degree(&self, vertex: u32) -> usize {
        self.degrees
            .get(vertex as usize)
            .map_or_else(|| self.graph().degree(vertex), |&degree| degree as usize)
    }

    /// What the edge's shown rows add to a bundle's weight.
    pub(crate) fn strength(&self, edge: u32) -> f64 {
        let weight =
            self.parts.get(edge).and_then(|part| part.weight).filter(|_| self.network.sums_weights());
        weight.map_or(self.network.strength(edge), |weight| {
            if weight.is_nan() { 1.0 } else { weight.abs().clamp(1e-100, 1e100) }
        })
    }

    /// The shown remainder edges along the link.
    pub(crate) fn load(&self, link: Link) -> Bundle {
        self.loads.as_ref().map_or_else(|| self.network.load(link), |loads| loads[link.index()])
    }

    /// The hidden nodes that shown routes pass, in ascending order.
    pub(crate) fn bends(&self) -> Vec<u32> {
        let links = self.network.links().filter(|&link| self.hidden_vertices > 0 && self.load(link).size > 0);
        let mut bends = Vec::from_iter(
            links.flat_map(|link| self.network.ends(link)).filter(|&node| !self.has_node(node)),
        );
        bends.sort_unstable();
        bends.dedup();
        bends
    }

    fn is_reversed(&self, edge: u32) -> bool {
        self.parts.get(edge).is_some_and(|part| part.is_reversed())
    }

    fn graph(&self) -> &Graph {
        &self.network.graph
    }
}

/// Clears the mark of each holder that is not admitted. Returns whether there was any.
fn strike_out(passes: &mut [bool], admits: impl Fn(u32) -> bool + Sync, progress: &Progress) -> Result<bool> {
    let sift = |(chunk, passes): (usize, &mut [bool])| {
        let mut all_pass = true;
        for (place, passes) in passes.iter_mut().enumerate() {
            let is_admitted = admits((chunk * CHUNK + place) as u32);
            (*passes, all_pass) = (*passes & is_admitted, all_pass & is_admitted);
        }
        progress.advance(CHUNK as u64).map(|()| !all_pass)
    };
    passes.par_chunks_mut(CHUNK).enumerate().map(sift).try_reduce(|| false, |a, b| Ok(a || b))
}
