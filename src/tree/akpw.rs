//! The low-stretch tree of Alon, Karp, Peleg and West: grow clusters, take a shortest-path tree in
//! each, contract them, and repeat.
//!
//! The contracted multigraph is never built. A node of it is a list of the vertices that still have
//! an edge to another node, and its edges are read from the original adjacency. A round then needs
//! memory for vertices only, and interior vertices drop out as clusters grow.

use std::cmp::Reverse;
use std::ops::Range;

use super::Weights;
use super::greedy::heed_cancel;
use crate::graph::NONE;
use crate::random::Random;
use crate::{Error, Graph, Progress, Result};

/// Each round leaves at most 1/(1 + x) of the edges, so this bounds the number of rounds.
const LEAST_GROWTH: f64 = 0.1;
/// Lengths in one class differ by at most this factor, unless that would make too many classes.
const CLASS_RATIO: f64 = 2.0;
const MOST_CLASSES: usize = 16;

/// A number of edges in each weight class.
type ClassCounts = [u64; MOST_CLASSES];

/// Passes on a value of the parameter x if it can be used.
pub(crate) fn check_growth(growth: f64) -> Result<f64> {
    let usable = growth.is_finite() && growth >= LEAST_GROWTH;
    usable.then_some(growth).ok_or_else(|| {
        Error::Invalid(format!("AKPW's growth must be a number of at least {LEAST_GROWTH}, not {growth}"))
    })
}

/// x = exp(sqrt(log2 n * log2 log2 n)), as in the code published with the paper.
pub(super) fn authors_growth(vertex_count: usize) -> f64 {
    let log = (vertex_count.max(2) as f64).log2();
    (log * log.log2()).sqrt().exp()
}

/// The edges of the tree. Clusters grow from the busiest nodes first; `ties` shuffles equals.
pub(super) fn tree(
    graph: &Graph,
    weights: &Weights,
    growth: f64,
    mut ties: Option<Random>,
    progress: &Progress,
) -> Result<Vec<u32>> {
    let classes = weight_classes(graph, weights);
    let last_class = classes.iter().copied().max().unwrap_or(0);
    let mut nodes = Multigraph::of_vertices(graph);
    let (mut tree, mut open_class) = (Vec::new(), 0);
    while !nodes.degrees.is_empty() {
        let mut centres: Vec<u32> = (0..nodes.degrees.len() as u32).collect();
        centres.sort_by_cached_key(|&node| {
            (Reverse(nodes.degrees[node as usize]), ties.as_mut().map_or(0, |random| random.below(NONE)))
        });
        let mut round = Round::new(graph, &nodes, &classes, open_class, growth);
        for centre in centres {
            round.grow(centre, &mut tree, progress)?;
        }
        nodes = round.contract(progress)?;
        open_class = last_class.min(open_class + 1);
    }
    Ok(tree)
}

/// Each edge's class, from 0 for the shortest; empty when there are no weights.
fn weight_classes(graph: &Graph, weights: &Weights) -> Vec<u8> {
    if weights.are_absent() {
        return Vec::new();
    }
    let scales = || graph.edges().map(|edge| weights.distance(edge).log2());
    let (least, most) = (scales().fold(f64::MAX, f64::min), scales().fold(f64::MIN, f64::max));
    let width = CLASS_RATIO.log2().max((most - least) / (MOST_CLASSES - 1) as f64);
    scales().map(|scale| ((scale - least) / width) as u8).collect()
}

/// The contracted multigraph.
struct Multigraph {
    /// Each member's node; [`NONE`] for other vertices.
    of_vertex: Vec<u32>,
    /// The vertices with an edge out of their node, grouped by node.
    members: Vec<u32>,
    starts: Vec<u32>,
    /// The number of edges out of each node.
    degrees: Vec<u32>,
}

impl Multigraph {
    fn of_vertices(graph: &Graph) -> Self {
        Self {
            of_vertex: graph.vertices().collect(),
            members: graph.vertices().collect(),
            starts: (0..=graph.vertex_count() as u32).collect(),
            degrees: graph.vertices().map(|vertex| graph.degree(vertex) as u32).collect(),
        }
    }

    fn members(&self, node: u32) -> &[u32] {
        &self.members[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

/// One partition of the nodes into clusters.
struct Round<'a> {
    graph: &'a Graph,
    nodes: &'a Multigraph,
    classes: &'a [u8],
    /// Edges of later classes are not followed yet.
    open_class: u8,
    growth: f64,
    /// The nodes that are in a cluster or on the rim of the growing one, in the order they came.
    reached: Vec<u32>,
    /// Each node's place in `reached`, or [`NONE`].
    places: Vec<u32>,
    /// The edge by which each of `reached` was found.
    arrivals: Vec<u32>,
    /// Where each cluster ends in `reached`.
    cluster_ends: Vec<usize>,
}

impl<'a> Round<'a> {
    fn new(graph: &'a Graph, nodes: &'a Multigraph, classes: &'a [u8], open_class: u8, growth: f64) -> Self {
        let places = vec![NONE; nodes.degrees.len()];
        let (reached, arrivals, cluster_ends) = Default::default();
        Self { graph, nodes, classes, open_class, growth, reached, places, arrivals, cluster_ends }
    }

    /// Grows a ball round `centre`, unless it is taken, until few enough edges of each class leave it.
    fn grow(&mut self, centre: u32, tree: &mut Vec<u32>, progress: &Progress) -> Result<()> {
        if self.places[centre as usize] != NONE {
            return Ok(());
        }
        let first = self.reached.len();
        self.reach(centre, NONE);
        let (mut end, mut inside) = (first, ClassCounts::default());
        loop {
            let layer = end..self.reached.len();
            end = layer.end;
            let leaving = self.scan(layer, &mut inside, progress)?;
            let mut tallies = leaving.iter().zip(&mut inside).take(usize::from(self.open_class) + 1);
            if tallies.all(|(&leaving, inside)| leaving as f64 * self.growth <= *inside as f64) {
                break;
            }
            inside.iter_mut().zip(leaving).for_each(|(inside, leaving)| *inside += leaving);
        }
        for rim in self.reached.drain(end..) {
            self.places[rim as usize] = NONE;
        }
        self.arrivals.truncate(end);
        tree.extend(&self.arrivals[first + 1..]);
        self.cluster_ends.push(end);
        Ok(())
    }

    fn reach(&mut self, node: u32, edge: u32) {
        self.places[node as usize] = self.reached.len() as u32;
        self.reached.push(node);
        self.arrivals.push(edge);
    }

    /// Finds the rim beyond the ball's outermost layer. Adds the edges within that layer to `inside`
    /// and returns those that lead to the rim.
    fn scan(
        &mut self,
        layer: Range<usize>,
        inside: &mut ClassCounts,
        progress: &Progress,
    ) -> Result<ClassCounts> {
        let (adjacency, nodes) = (self.graph.adjacency(), self.nodes);
        let mut leaving = ClassCounts::default();
        for place in layer.clone() {
            for &vertex in nodes.members(self.reached[place]) {
                heed_cancel(progress, vertex)?;
                for (&neighbour, &edge) in adjacency.neighbours(vertex).iter().zip(adjacency.edges(vertex)) {
                    let node = nodes.of_vertex[neighbour as usize];
                    let class = self.classes.get(edge as usize).copied().unwrap_or(0);
                    if node == NONE || class > self.open_class {
                        continue;
                    }
                    let other = self.places[node as usize];
                    if other == NONE {
                        self.reach(node, edge);
                    }
                    leaving[usize::from(class)] += u64::from(other as usize >= layer.end);
                    inside[usize::from(class)] +=
                        u64::from((place + 1..layer.end).contains(&(other as usize)));
                }
            }
        }
        Ok(leaving)
    }

    /// Makes a node of each cluster that an edge still leaves.
    fn contract(self, progress: &Progress) -> Result<Multigraph> {
        let starts = [0].into_iter().chain(self.cluster_ends.iter().copied());
        let clusters = starts.zip(&self.cluster_ends).map(|(start, &end)| {
            self.reached[start..end].iter().flat_map(|&node| self.nodes.members(node)).copied()
        });
        let mut cluster_of = vec![NONE; self.graph.vertex_count()];
        for (vertices, cluster) in clusters.clone().zip(0..) {
            vertices.for_each(|vertex| cluster_of[vertex as usize] = cluster);
        }
        let of_vertex = vec![NONE; cluster_of.len()];
        let mut next = Multigraph { of_vertex, members: Vec::new(), starts: vec![0], degrees: Vec::new() };
        for (vertices, cluster) in clusters.zip(0..) {
            let leads_out = |&&neighbour: &&u32| ![cluster, NONE].contains(&cluster_of[neighbour as usize]);
            let mut degree = 0;
            for vertex in vertices {
                heed_cancel(progress, vertex)?;
                let exits = self.graph.adjacency().neighbours(vertex).iter().filter(leads_out).count();
                if exits > 0 {
                    next.of_vertex[vertex as usize] = next.degrees.len() as u32;
                    next.members.push(vertex);
                    degree += exits as u32;
                }
            }
            if degree > 0 {
                next.degrees.push(degree);
                next.starts.push(next.members.len() as u32);
            }
        }
        Ok(next)
    }
}
