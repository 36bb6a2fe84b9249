//! Which vertices are shown, and how much of each edge. Scenes, legends, tables, figures, the page and
//! exports all read this one type.
//!
//! Routes never change with it, so any part of the graph is shown on the same backbone just by counting
//! again. A hidden vertex that a shown route passes is a *bend*: it keeps its place, and has no name.

mod change;
mod filter;
mod questions;
pub(crate) mod saved;
mod window;

#[cfg(feature = "viewer")]
pub(crate) use change::MostChanged;
pub use change::{Change, Changes};
pub use filter::Filter;
pub(crate) use filter::{Holder, Interval, Subject};

use std::sync::Arc;

use hashbrown::HashMap;
use rayon::prelude::*;

use crate::analysis::KnownScores;
use crate::bundle::{Link, Network};
use crate::graph::{Amount, Column};
use crate::{Bundle, Direction, Graph, Progress, Result, Value};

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
    parts: HashMap<u32, Amount>,
    /// By link, unless they are the network's own.
    loads: Option<Vec<Bundle>>,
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
        subset.sift(progress)?;
        Ok(subset)
    }

    fn unsifted(network: Arc<Network>, filters: Vec<Filter>) -> Self {
        let graph = &*network.graph.clone();
        let unit_weight = graph.edges().map(|edge| network.strength(edge) / graph.edge_count() as f64).sum();
        Self {
            is_hiding: vec![false; filters.len()],
            filters,
            network,
            unit_weight,
            nodes: Vec::new(),
            rows: Vec::new(),
            parts: HashMap::new(),
            loads: None,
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

    fn sift(&mut self, progress: &Progress) -> Result<()> {
        self.nodes = self.passing(Holder::Vertex, self.graph().vertex_count(), progress)?;
        self.hidden_vertices = self.nodes.iter().filter(|&&is_shown| !is_shown).count();
        self.choose_rows(progress)?;
        self.choose_sides()?;
        self.hide_idle();
        self.choose_junctions();
        self.count_loads(progress)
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
            let admits = filter.admits(self)?;
            let sift = |(chunk, passes): (usize, &mut [bool])| {
                let mut any_fails = false;
                for (passes, number) in passes.iter_mut().zip((chunk * CHUNK) as u32..) {
                    let fails = !admits(number);
                    (*passes, any_fails) = (*passes && !fails, any_fails || fails);
                }
                progress.advance(CHUNK as u64).map(|()| any_fails)
            };
            let is_hiding =
                passes.par_chunks_mut(CHUNK).enumerate().map(sift).try_reduce(|| false, |a, b| Ok(a || b))?;
            drop(admits);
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
        for (edge, rows) in graph.kept_rows() {
            let admitted = rows.clone().filter(|&row| self.rows[row as usize]);
            let (count, sum) = (admitted.clone().count(), graph.sum_of(admitted));
            self.rows[edge as usize] = count > 0;
            self.parts.extend(sum.filter(|_| count < rows.len()).map(|sum| (edge, sum)));
        }
        let passes = self.passing(Holder::Edge, graph.edge_count(), progress)?;
        let (nodes, has_all) = (&self.nodes, self.hidden_vertices == 0);
        for ((is_shown, passes), ends) in self.rows.iter_mut().zip(passes).zip(graph.all_ends()) {
            *is_shown &= passes && (has_all || ends.iter().all(|&end| nodes[end as usize]));
            self.hidden_edges += usize::from(!*is_shown);
        }
        for (edge, rows) in graph.kept_rows() {
            if !self.rows[edge as usize] {
                self.rows[rows.start as usize..rows.end as usize].fill(false);
                self.parts.remove(&edge);
            }
        }
        Ok(())
    }

    fn count_loads(&mut self, progress: &Progress) -> Result<()> {
        let network = self.network.clone();
        if self.hidden_edges + self.parts.len() > 0 {
            progress.begin("counting bundles", self.parts.len() as u64)?;
            let mut is_whole = self.rows[..network.graph.edge_count()].to_vec();
            self.parts.keys().for_each(|&edge| is_whole[edge as usize] = false);
            let (mut loads, mut route) = (network.loads_of(&is_whole), Vec::new());
            let in_part = |&edge: &u32| !is_whole[edge as usize] && network.is_remainder(edge);
            for edge in self.edges().filter(in_part) {
                let (strength, flows) = (self.strength(edge), self.flows(edge));
                for (link, is_onward) in steps(&network, edge, &mut route) {
                    let load = &mut loads[link.index()];
                    (load.size, load.weight) = (load.size + 1, load.weight + strength);
                    load.to_parent += flows[usize::from(!is_onward)];
                    load.to_child += flows[usize::from(is_onward)];
                }
                progress.advance(1)?;
            }
            self.loads = Some(loads);
        }
        let links = Vec::from_iter(network.bundled_links());
        let passes = self.passing(Holder::Bundle, links.len(), progress)?;
        let is_shown = |&(&link, passes): &(&Link, bool)| passes && self.load(link).size >= 2;
        let mut bundles = Vec::from_iter(links.iter().zip(passes).filter(is_shown).map(|(&link, _)| link));
        bundles.sort_by(|&a, &b| self.load(b).weight.total_cmp(&self.load(a).weight));
        (self.hidden_bundles, self.bundles) = (links.len() - bundles.len(), bundles);
        Ok(())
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
        self.parts.contains_key(&edge)
    }

    /// Those edges, in no order.
    pub(crate) fn parts(&self) -> impl Iterator<Item = u32> {
        self.parts.keys().copied()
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
        self.parts.get(&edge).copied().unwrap_or_else(|| self.graph().amount(edge))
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
        let edges = self.graph().adjacency().edges(vertex);
        if self.hidden_edges == 0 {
            edges.len()
        } else {
            edges.iter().filter(|&&edge| self.has_row(edge)).count()
        }
    }

    /// What the edge's shown rows add to a bundle's weight.
    pub(crate) fn strength(&self, edge: u32) -> f64 {
        let weight =
            self.parts.get(&edge).and_then(|part| part.weight).filter(|_| self.network.sums_weights());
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
        self.parts.get(&edge).is_some_and(|part| part.is_reversed())
    }

    /// What the edge adds to a bundle's flow from its source to its target, and back.
    fn flows(&self, edge: u32) -> [f64; 2] {
        let (amount, strength) = (self.amount(edge), self.strength(edge));
        let share = amount.forward_share();
        let flows =
            if self.network.sums_weights() { [share * strength, (1.0 - share) * strength] } else { [1.0; 2] };
        [0, 1].map(|way| if amount.ways[way] { flows[way] } else { 0.0 })
    }

    fn graph(&self) -> &Graph {
        &self.network.graph
    }
}

/// The links along an edge's route, and whether it runs from the first end of each to the second.
pub(crate) fn steps(
    network: &Network,
    edge: u32,
    route: &mut Vec<u32>,
) -> impl Iterator<Item = (Link, bool)> {
    network.route_into(edge, route);
    route.array_windows().filter_map(|&[from, to]| {
        let link = network.link_between(from, to)?;
        Some((link, network.ends(link)[0] == from))
    })
}
