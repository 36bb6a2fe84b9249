//! What a caller can choose about the backbone.

use serde::{Deserialize, Serialize};

use crate::community::Search;
use crate::{Grouping, Progress, WeightRole};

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

/// Options for [`Backbone::new`](super::Backbone::new).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TreeOptions {
    /// How the backbone is found.
    pub kind: TreeKind,
    /// How hard to work.
    pub effort: Effort,
    /// What weights mean, if the graph has any.
    pub weights: WeightRole,
    /// The parameter x of [`TreeKind::Akpw`], at least 0.1: a cluster grows while more than 1/x as
    /// many edges leave it as lie inside. `None` takes the authors' value, which depends on the size.
    pub akpw_growth: Option<f64>,
    /// Which communities to keep together, each as one connected subtree.
    pub communities: Grouping,
    /// From 0.01 to 100: above 1, more and smaller communities are detected. `None` is 1.
    pub resolution: Option<f64>,
    /// The same seed gives the same backbone, on any number of threads.
    pub seed: u64,
    /// Watches or cancels the work.
    pub progress: Progress,
}

impl TreeOptions {
    pub(crate) fn search(&self) -> Search<'_> {
        let Self { communities, resolution, weights, seed, progress, .. } = self;
        Search { grouping: communities, resolution: *resolution, weights: *weights, seed: *seed, progress }
    }
}
