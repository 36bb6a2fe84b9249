//! Counts, stretch, the largest bundles and the time of each phase.

use std::cmp::Reverse;

use serde::Serialize;

use super::answers::Answers;
use super::{Drawing, Measures};
use crate::community::Finding;

/// The figures of a [`Drawing`]. Serialised, they are all that `lsqt stats --json` prints.
// The names of the fields are that command's keys, which scripts rely on.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of distinct pairs of different vertices that the input joined.
    pub edges: usize,
    /// The number of components, isolated vertices included.
    pub components: usize,
    /// How many of the input's rows joined a vertex to itself.
    pub self_loops: u64,
    /// How many of the input's rows repeated or reversed an earlier one.
    pub merged_edges: u64,
    /// The number of edges that are links of the backbone.
    pub backbone_edges: usize,
    /// How many of those lie outside its tree.
    pub shortcuts: usize,
    /// The number of its nodes that are not vertices.
    pub junctions: usize,
    /// The number of edges that are routed along it.
    pub remainder_edges: usize,
    /// The number of steps in those routes.
    pub segments: u64,
    /// The number of links that two or more routes share.
    pub bundles: usize,
    /// The mean length of a route, in steps, over all edges.
    pub average_stretch: f64,
    /// As [`Bundles::weighted_stretch`](crate::Bundles::weighted_stretch).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weighted_stretch: Option<f64>,
    /// The length of the longest route.
    pub max_stretch: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) communities: Option<Finding>,
    /// For the caller to fill from [`Drawing::measure`], which takes as long as drawing every edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drawing: Option<Measures>,
    pub(crate) largest_bundles: Vec<RankedBundle>,
    #[serde(flatten)]
    pub(crate) answers: Answers,
    #[serde(flatten)]
    pub(crate) over_time: super::time::TimeStats,
    pub(crate) seconds: Seconds,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RankedBundle {
    source: String,
    target: String,
    pub size: u32,
    #[cfg(feature = "cli")]
    #[serde(skip)]
    pub labels: [String; 2],
}

/// The wall-clock time of each phase.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Seconds {
    pub read: f64,
    pub communities: f64,
    pub tree: f64,
    pub bundle: f64,
}

impl Drawing {
    /// Its figures, with the `top` largest bundles.
    pub fn stats(&self, top: usize) -> Stats {
        let (network, graph, totals) = (&self.network, self.graph(), self.network.totals());
        let mut ranked = Vec::from_iter(network.bundled_links());
        ranked.sort_by_key(|&link| Reverse(network.load(link).size));
        let describe = |&link| {
            let [source, target] = network.ends(link).map(|end| network.id(end).to_owned());
            RankedBundle {
                source,
                target,
                size: network.load(link).size,
                #[cfg(feature = "cli")]
                labels: network.ends(link).map(|end| network.label(end).to_owned()),
            }
        };
        let backbone_edges = network.links().filter_map(|link| network.edge_of(link)).count();
        Stats {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            components: network.component_count(),
            self_loops: graph.self_loops(),
            merged_edges: graph.merged_edges(),
            backbone_edges,
            shortcuts: network.shortcuts().len(),
            junctions: self.junction_count(),
            remainder_edges: graph.edge_count() - backbone_edges,
            segments: totals.segments,
            bundles: ranked.len(),
            average_stretch: totals.average_stretch,
            weighted_stretch: totals.weighted_stretch,
            max_stretch: totals.max_stretch,
            communities: network.finding().cloned(),
            drawing: None,
            largest_bundles: ranked.iter().take(top).map(describe).collect(),
            answers: Answers::default(),
            over_time: self.time_stats(top),
            seconds: self.seconds,
        }
    }
}
