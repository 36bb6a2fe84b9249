//! The backbone: a low-stretch spanning tree of each component.
//!
//! `akpw` and `greedy` build trees, `swap` improves one, and `refine` races several of them.
//! `grouped` keeps communities together. docs/method.md explains the whole.

mod akpw;
mod backbone;
mod forest;
mod given;
mod greedy;
mod grouped;
mod jumps;
mod options;
mod refine;
mod swap;

pub use backbone::Backbone;
pub use options::{Effort, TreeKind, TreeOptions};

pub(crate) use akpw::check_growth;
pub(crate) use given::{components, on_a_cycle};
pub(crate) use greedy::by_degree;
pub(crate) use jumps::Jumps;
pub(crate) use refine::is_forest;

use crate::canonical::Canonical;
use crate::community::Communities;
use crate::weights::Weights;
use crate::{Graph, Grouping, Result};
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
        let canonical = Canonical::new(graph)?;
        let communities = Communities::find(&canonical, &options.search())?;
        Self::around(&canonical.graph, communities, options)?.restored(&canonical)
    }

    /// The same, once the communities are known.
    pub(crate) fn around(
        graph: &Graph,
        communities: Option<Communities>,
        options: &TreeOptions,
    ) -> Result<Self> {
        Self::grown(graph, communities, options, true)
    }

    /// Quicker, for a caller who will join the communities anew: the joints are left unrefined.
    pub(crate) fn within(
        graph: &Graph,
        communities: Option<Communities>,
        options: &TreeOptions,
    ) -> Result<Self> {
        Self::grown(graph, communities, options, false)
    }

    fn grown(
        graph: &Graph,
        communities: Option<Communities>,
        options: &TreeOptions,
        refines_joints: bool,
    ) -> Result<Self> {
        options.progress.begin("finding the backbone", 0)?;
        let mut weights = Weights::new(graph, options.weights);
        if options.akpw_growth.map(check_growth).transpose()?.is_some() && options.kind != TreeKind::Akpw {
            weights.warnings.push("AKPW's growth has no effect on this kind of tree".into());
        }
        if options.resolution.is_some() && !matches!(options.communities, Grouping::Auto | Grouping::Detect) {
            weights.warnings.push("the resolution has no effect unless communities are detected".into());
        }
        let edges = match communities.as_ref().filter(|communities| communities.finding.used) {
            Some(communities) => grouped::tree(graph, &weights, communities, options, refines_joints)?,
            None => unconstrained(graph, &weights, options, None)?,
        };
        Ok(Self::from_forest(graph, Forest::centred(graph, &edges), weights).with_communities(communities))
    }
}

/// The edges of a tree that knows no communities. `share` is given for a part of a larger graph.
fn unconstrained(
    graph: &Graph,
    weights: &Weights,
    options: &TreeOptions,
    share: Option<f64>,
) -> Result<Vec<u32>> {
    let progress = &options.progress;
    match options.kind {
        TreeKind::Refined => refine::tree(graph, weights, options, share),
        TreeKind::Akpw => {
            let growth = options.akpw_growth.unwrap_or_else(|| akpw::authors_growth(graph.vertex_count()));
            akpw::tree(graph, weights, growth, None, progress)
        }
        TreeKind::Bfs => greedy::breadth_first(graph, &greedy::by_degree(graph), progress),
        TreeKind::Mst => greedy::minimum(graph, |edge| weights.distance(edge), progress),
    }
}
