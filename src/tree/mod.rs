//! The backbone: a low-stretch spanning tree of each component.
//!
//! `akpw` and `greedy` build trees, `swap` improves one, and `refine` races several of them.
//! docs/method.md explains the whole.

mod akpw;
mod backbone;
mod forest;
mod given;
mod greedy;
mod jumps;
mod options;
mod refine;
mod sets;
mod swap;
mod weights;

pub use backbone::Backbone;
pub use options::{Effort, TreeKind, TreeOptions, WeightRole};

pub(crate) use akpw::check_growth;
pub(crate) use given::{components, on_a_cycle};
pub(crate) use greedy::by_degree;
pub(crate) use jumps::Jumps;
pub(crate) use weights::Weights;

use crate::{Graph, Result};
use forest::Forest;

impl Backbone {
    /// Finds a backbone for the graph, with each component rooted at its centroid.
    ///
    /// ```
    /// # use lsqt::{Backbone, Graph, TreeOptions};
    /// let graph = Graph::from_edges([("a", "b"), ("b", "c"), ("c", "a")])?;
    /// let backbone = Backbone::new(&graph, &TreeOptions::default())?;
    /// assert_eq!(backbone.component_count(), 1);
    /// # Ok::<(), lsqt::Error>(())
    /// ```
    pub fn new(graph: &Graph, options: &TreeOptions) -> Result<Self> {
        let progress = &options.progress;
        progress.begin("finding the backbone", 0)?;
        let growth = options.akpw_growth.map(check_growth).transpose()?;
        let mut weights = Weights::new(graph, options.weights);
        if growth.is_some() && options.kind != TreeKind::Akpw {
            weights.warnings.push("AKPW's growth has no effect on this kind of tree".into());
        }
        let edges = match options.kind {
            TreeKind::Refined => refine::tree(graph, &weights, options)?,
            TreeKind::Akpw => {
                let growth = growth.unwrap_or_else(|| akpw::authors_growth(graph.vertex_count()));
                akpw::tree(graph, &weights, growth, None, progress)?
            }
            TreeKind::Bfs => greedy::breadth_first(graph, &greedy::by_degree(graph), progress)?,
            TreeKind::Mst => greedy::minimum(graph, |edge| weights.distance(edge), progress)?,
        };
        Ok(Self::from_forest(graph, Forest::centred(graph, &edges), weights))
    }
}
