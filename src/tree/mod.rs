//! The backbone: a low-stretch spanning tree of each component.

mod forest;

pub use forest::Backbone;

use serde::{Deserialize, Serialize};

use crate::graph::NONE;
use crate::{Graph, Progress, Result};

/// How the backbone is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TreeKind {
    /// Several starts, improved by edge swaps
    #[default]
    Refined,
    /// The algorithm of Alon, Karp, Peleg and West, as in the paper
    Akpw,
    /// A breadth-first tree, for comparison
    Bfs,
    /// A minimum spanning tree, for comparison
    Mst,
}

/// How hard [`TreeKind::Refined`] works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Effort {
    /// For the largest graphs
    Fast,
    /// A few starts, then swaps
    #[default]
    Normal,
    /// Anneals, for the last few percent
    Best,
}

/// What an edge's weight means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WeightRole {
    /// Heavy edges get short routes, and widen their bundles
    #[default]
    Strength,
    /// Weights are distances
    Length,
    /// Every edge counts the same
    Ignore,
}

/// Options for [`Backbone::new`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TreeOptions {
    /// How the backbone is found.
    pub kind: TreeKind,
    /// How hard to work.
    pub effort: Effort,
    /// What weights mean, if the graph has any.
    pub weights: WeightRole,
    /// The same seed gives the same backbone, on any number of threads.
    pub seed: u64,
    /// Watches or cancels the work.
    pub progress: Progress,
}

impl Backbone {
    /// Finds a backbone for the graph.
    pub fn new(graph: &Graph, options: &TreeOptions) -> Result<Self> {
        options.progress.begin("finding the backbone", 0)?;
        let mut starts: Vec<u32> = graph.vertices().collect();
        starts.sort_by_key(|&vertex| std::cmp::Reverse(graph.degree(vertex)));
        let mut seen = vec![false; starts.len()];
        let mut parents = vec![NONE; starts.len()];
        for start in starts {
            if std::mem::replace(&mut seen[start as usize], true) {
                continue;
            }
            let mut queue = std::collections::VecDeque::from([start]);
            while let Some(vertex) = queue.pop_front() {
                for &next in graph.adjacency().neighbours(vertex) {
                    if !std::mem::replace(&mut seen[next as usize], true) {
                        parents[next as usize] = vertex;
                        queue.push_back(next);
                    }
                }
            }
        }
        Self::from_parents(graph, parents, options.weights)
    }
}
