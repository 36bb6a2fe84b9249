//! Routes and bundles. [`Network`] answers for both ways of storing them.
//!
//! Along a tree, no route is walked or stored. All that is kept of one is the vertex at which it turns, from
//! which follow its length, every bundle's size (`loads`) and every bundle's edges (`members`). Time and
//! memory are therefore near-linear in the graph, however long the routes are. With shortcuts (`spanner`,
//! or an atlas's), a route also lists those that it takes (`ways`, `routed`).

mod branches;
mod build;
mod loads;
mod members;
mod network;
mod routed;
mod scores;
mod search;
mod spanner;
#[cfg(test)]
mod tests;
mod ways;

pub(crate) use loads::count_routes;
pub(crate) use network::{Link, Network};
pub(crate) use spanner::check_detour;

use std::sync::OnceLock;

use rayon::prelude::*;

use crate::graph::NONE;
use crate::tree::Jumps;
use crate::weights::Weights;
use crate::{Backbone, Error, Graph, Progress, Result};
use members::BundleMembers;

/// Edges routed between reports of progress.
const CHUNK: usize = 1 << 13;

/// Every remainder edge routed along the backbone, and the bundles they form.
///
/// ```
/// # use lsqt::{Backbone, Bundles, Graph, Progress, WeightRole};
/// let graph = Graph::from_edges([("hub", "a"), ("hub", "b"), ("hub", "c"), ("a", "b"), ("a", "c")])?;
/// let backbone = Backbone::from_edges(&graph, [0, 1, 2], WeightRole::Ignore)?;
/// let bundles = Bundles::new(&graph, &backbone, &Progress::new())?;
/// let bundle = bundles.iter().next().unwrap();
/// assert_eq!((graph.id(bundle.child), graph.id(bundle.parent)), ("a", "hub"));
/// assert_eq!(bundles.edges(bundle.child), [3, 4]);
/// # Ok::<(), lsqt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bundles {
    /// Indexed by the child of each backbone edge.
    loads: Vec<Bundle>,
    /// A picture needs none of this, so a [`Network`]'s bundles wait until it is asked for.
    members: OnceLock<BundleMembers>,
    stretches: Vec<u32>,
    /// Per edge; empty when they are all 1.
    strengths: Vec<f64>,
    totals: Totals,
}

/// Sums over all routes, as [`Bundles`] defines them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Totals {
    pub segments: u64,
    pub average_stretch: f64,
    pub max_stretch: u32,
    pub weighted_stretch: Option<f64>,
}

impl Totals {
    fn new(stretches: impl ExactSizeIterator<Item = u32>, weighted_stretch: Option<f64>) -> Self {
        let (count, mut total, mut links, mut max_stretch) = (stretches.len().max(1), 0, 0, 0);
        for stretch in stretches {
            total += u64::from(stretch);
            links += u64::from(stretch == 1);
            max_stretch = max_stretch.max(stretch);
        }
        let average_stretch = total as f64 / count as f64;
        Self { segments: total - links, average_stretch, max_stretch, weighted_stretch }
    }
}

/// The remainder edges that run along one backbone edge.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bundle {
    /// The end further from the root. It names the bundle, unless that is on a shortcut, whose source
    /// this then is.
    pub child: u32,
    /// The end nearer the root.
    pub parent: u32,
    /// The number of edges.
    pub size: u32,
    /// The summed strength of the edges; the size, unless weights are strengths.
    pub weight: f64,
    /// The strength that runs from child to parent. An undirected edge adds nothing to either way,
    /// and an edge with rows in both directions adds each row to its own.
    pub to_parent: f64,
    /// The strength that runs from parent to child.
    pub to_child: f64,
}

impl Bundles {
    /// Routes the graph's edges along its backbone. Fails if the backbone is another graph's.
    pub fn new(graph: &Graph, backbone: &Backbone, progress: &Progress) -> Result<Self> {
        backbone.check_graph(graph)?;
        let bundles = Self::along(graph, backbone, progress)?;
        bundles.members(graph, backbone);
        Ok(bundles)
    }

    /// The backbone may have junctions too.
    fn along(graph: &Graph, backbone: &Backbone, progress: &Progress) -> Result<Self> {
        progress.begin("bundling", graph.edge_count() as u64)?;
        let jumps = backbone.jumps();
        let routes = Turns::new(graph, &jumps, progress)?;
        let weights = Weights::new(graph, backbone.weight_role());
        let weighted_stretch = if weights.are_absent() {
            None
        } else {
            Some(jumps.total_cost(graph, &weights, 1, progress)? / weights.direct_cost(graph))
        };
        let strengths = weights.into_strengths();
        let loads = loads::measure(
            graph,
            backbone,
            &jumps,
            || loads::whole_routes(graph, &routes.apexes),
            &strengths,
        );
        progress.advance(0)?;
        let totals = Totals::new(routes.stretches.iter().copied(), weighted_stretch);
        Ok(Self { loads, members: OnceLock::new(), stretches: routes.stretches, strengths, totals })
    }

    fn members(&self, graph: &Graph, backbone: &Backbone) -> &BundleMembers {
        built_once(&self.members, || {
            let edges_at =
                |node| if graph.vertices().contains(&node) { graph.adjacency().edges(node) } else { &[] };
            BundleMembers::new(backbone, edges_at, &self.apexes(graph, &backbone.jumps(), |_| true))
        })
    }

    /// Where each edge's route turns; [`NONE`] for a backbone edge, or one that is not counted.
    fn apexes(&self, graph: &Graph, jumps: &Jumps, is_counted: impl Fn(usize) -> bool + Sync) -> Vec<u32> {
        let mut apexes = vec![NONE; graph.edge_count()];
        let chunks = (graph.all_ends().par_chunks(CHUNK), apexes.par_chunks_mut(CHUNK));
        chunks.into_par_iter().enumerate().for_each(|(chunk, (ends, apexes))| {
            let is_wanted =
                |&at: &usize| is_counted(chunk * CHUNK + at) && self.stretches[chunk * CHUNK + at] > 1;
            let (places, pairs): (Vec<_>, Vec<_>) =
                (0..ends.len()).filter(is_wanted).map(|at| (at, ends[at])).unzip();
            places.into_iter().zip(jumps.turns(&pairs)).for_each(|(at, turn)| apexes[at] = turn.0);
        });
        apexes
    }

    /// Every bundle (two or more edges), in the order of their children.
    pub fn iter(&self) -> impl Iterator<Item = Bundle> {
        self.loads.iter().copied().filter(Bundle::is_shared)
    }

    /// The remainder edges that run between `child` and its parent, in ascending order: the edges of
    /// the bundle that `child` names, if it names one. The time taken depends on their number.
    pub fn edges(&self, child: u32) -> Vec<u32> {
        self.members.get().expect("`new` lists the members").of(child)
    }

    /// The bundles that the edge runs in, from its source to its target; none for a backbone edge.
    ///
    /// Fails if there is no such edge, or if these bundles came from another graph or backbone.
    pub fn of_edge(&self, graph: &Graph, backbone: &Backbone, edge: u32) -> Result<Vec<Bundle>> {
        let route = backbone.route(graph, edge)?;
        let load = |step: &[u32]| {
            let (child, parent) = if backbone.parent(step[0]) == Some(step[1]) {
                (step[0], step[1])
            } else {
                (step[1], step[0])
            };
            self.loads.get(child as usize).copied().filter(|load| load.parent == parent)
        };
        let same_length = self.stretches.get(edge as usize) == Some(&(route.len() as u32 - 1));
        let loads: Option<Vec<Bundle>> = route.windows(2).map(load).collect();
        let mut loads = loads
            .filter(|_| same_length)
            .ok_or_else(|| Error::Invalid("the bundles belong to another graph or backbone".into()))?;
        loads.retain(|load| route.len() > 2 && load.is_shared());
        Ok(loads)
    }

    /// The length of the edge's route; 1 for a backbone edge.
    pub fn stretch(&self, edge: u32) -> u32 {
        self.stretches[edge as usize]
    }

    /// The mean stretch over all edges; 0 when there are none.
    pub fn average_stretch(&self) -> f64 {
        self.totals.average_stretch
    }

    /// The stretch that the backbone minimised, unless the graph has no weights or they are ignored.
    ///
    /// With strengths it is the mean stretch, each edge counting by its strength. With lengths it is
    /// the mean ratio of a route's length to its edge's.
    pub fn weighted_stretch(&self) -> Option<f64> {
        self.totals.weighted_stretch
    }

    /// The greatest stretch of any edge.
    pub fn max_stretch(&self) -> u32 {
        self.totals.max_stretch
    }

    /// The number of steps in all remainder edges' routes.
    pub fn segment_count(&self) -> u64 {
        self.totals.segments
    }

    /// Whether these are bundles along this backbone, of as many edges as the graph has.
    fn follow(&self, graph: &Graph, backbone: &Backbone) -> bool {
        let lies_on_backbone =
            |load: &Bundle| load.size == 0 || backbone.parent(load.child) == Some(load.parent);
        (self.loads.len(), self.stretches.len()) == (graph.vertex_count(), graph.edge_count())
            && self.loads.iter().all(lies_on_backbone)
    }

    /// The loads if only the marked edges were routed.
    fn loads_of(&self, graph: &Graph, backbone: &Backbone, is_counted: &[bool]) -> Vec<Bundle> {
        let jumps = backbone.jumps();
        let apexes = self.apexes(graph, &jumps, |edge| is_counted[edge]);
        loads::measure(graph, backbone, &jumps, || loads::whole_routes(graph, &apexes), &self.strengths)
    }
}

/// The cell's value. It is built outside the lock: a thread that steals work while it holds the lock may ask for
/// it again.
fn built_once<T>(cell: &OnceLock<T>, build: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let built = build();
        cell.get_or_init(|| built)
    })
}

impl Bundle {
    fn is_shared(&self) -> bool {
        self.size >= 2
    }
}

/// What is known of each edge's route.
struct Turns {
    /// The vertex where it turns; [`NONE`] for a backbone edge.
    apexes: Vec<u32>,
    stretches: Vec<u32>,
}

impl Turns {
    fn new(graph: &Graph, jumps: &Jumps, progress: &Progress) -> Result<Self> {
        let (mut apexes, mut stretches) = (vec![0; graph.edge_count()], vec![0; graph.edge_count()]);
        let chunks = (
            graph.all_ends().par_chunks(CHUNK),
            apexes.par_chunks_mut(CHUNK),
            stretches.par_chunks_mut(CHUNK),
        );
        chunks.into_par_iter().try_for_each(|(ends, apexes, stretches)| {
            for (((turn, length), apex), stretch) in jumps.turns(ends).zip(apexes).zip(stretches) {
                (*apex, *stretch) = (if length == 1 { NONE } else { turn }, length);
            }
            progress.advance(ends.len() as u64)
        })?;
        Ok(Self { apexes, stretches })
    }
}
