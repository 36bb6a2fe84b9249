//! The ways that a graph's edges can be followed, packed for searches that visit them many times.

use rayon::prelude::*;

use crate::{Direction, Graph};

/// Which way a walk may take a directed edge. An edge with no direction can always be taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Follow {
    /// From source to target
    Out,
    /// From target to source
    In,
    /// Either way
    #[default]
    Both,
}

impl Follow {
    /// Whether a walk may leave `vertex` along its `edge`.
    pub(crate) fn allows(self, graph: &Graph, vertex: u32, edge: u32) -> bool {
        graph.direction(edge) != Direction::Forward || self.allows_from_source(graph.ends(edge).0 == vertex)
    }

    /// Whether it may take a one-way edge from its source or, if not `is_source`, from its target.
    pub(crate) fn allows_from_source(self, is_source: bool) -> bool {
        self == Self::Both || is_source == (self == Self::Out)
    }
}

/// A list for each vertex, all in one allocation.
pub(super) struct PerVertex<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Send> PerVertex<T> {
    const VERTICES_PER_TASK: usize = 1 << 10;

    /// What `item` makes of each neighbour of a vertex and the edge to it: `item(vertex, neighbour, edge)`.
    pub fn new(graph: &Graph, item: impl Fn(u32, u32, u32) -> Option<T> + Sync) -> Self {
        let list_run = |first: u32| {
            let (mut ends, mut items) = (Vec::new(), Vec::new());
            for vertex in (first..graph.vertices().end).take(Self::VERTICES_PER_TASK) {
                let slots = graph.neighbours(vertex).zip(graph.adjacency().edges(vertex));
                items.extend(slots.filter_map(|(neighbour, &edge)| item(vertex, neighbour, edge)));
                ends.push(items.len());
            }
            (ends, items)
        };
        let runs: Vec<_> =
            graph.vertices().into_par_iter().step_by(Self::VERTICES_PER_TASK).map(list_run).collect();
        let (mut starts, mut items) = (vec![0], Vec::with_capacity(runs.iter().map(|run| run.1.len()).sum()));
        for (ends, run) in runs {
            starts.extend(ends.iter().map(|end| items.len() + end));
            items.extend(run);
        }
        Self { starts, items }
    }

    #[inline]
    pub fn of(&self, vertex: u32) -> &[T] {
        &self.items[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }

    pub fn total(&self) -> usize {
        self.items.len()
    }
}

impl PerVertex<u32> {
    /// The vertices that are one step from each.
    pub fn steps(graph: &Graph, follow: Follow) -> Self {
        Self::new(graph, |vertex, neighbour, edge| follow.allows(graph, vertex, edge).then_some(neighbour))
    }
}
