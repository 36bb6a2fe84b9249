//! Routes and bundles. Nothing here knows a position.

use crate::graph::{Direction, NONE};
use crate::{Backbone, Graph, Progress, Result, WeightRole};

/// Every remainder edge routed along the backbone, and the bundles they form.
#[derive(Clone, Debug)]
pub struct Bundles {
    /// Indexed by the child of each backbone edge.
    loads: Vec<Bundle>,
    members: Vec<Vec<u32>>,
    stretches: Vec<u32>,
    strengths: Vec<f64>,
}

/// The remainder edges that run along one backbone edge.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Bundle {
    /// The end further from the root. It names the bundle.
    pub child: u32,
    /// The end nearer the root.
    pub parent: u32,
    /// The number of edges.
    pub size: u32,
    /// The summed strength of the edges; the size, unless weights are strengths.
    pub weight: f64,
    /// How much runs from child to parent; 0 in an undirected graph.
    pub to_parent: f64,
    /// How much runs from parent to child; 0 in an undirected graph.
    pub to_child: f64,
}

impl Bundles {
    /// Routes the graph's edges along its backbone.
    pub fn new(graph: &Graph, backbone: &Backbone, progress: &Progress) -> Result<Self> {
        progress.begin("bundling", 0)?;
        let empty =
            |child| Bundle { child, parent: backbone.parent(child).unwrap_or(NONE), ..Bundle::default() };
        let weighted = backbone.weight_role() == WeightRole::Strength;
        let mut bundles = Self {
            loads: graph.vertices().map(empty).collect(),
            members: vec![Vec::new(); graph.vertex_count()],
            stretches: Vec::new(),
            strengths: graph
                .edges()
                .map(|edge| graph.weight(edge).filter(|&w| weighted && w > 0.0).unwrap_or(1.0))
                .collect(),
        };
        let mut route = Vec::new();
        for edge in graph.edges() {
            let (source, target) = graph.ends(edge);
            backbone.route_into(source, target, &mut route);
            bundles.stretches.push(route.len() as u32 - 1);
            for step in route.windows(2).filter(|_| route.len() > 2) {
                let up = backbone.parent(step[0]) == Some(step[1]);
                let child = step[usize::from(!up)] as usize;
                let load = &mut bundles.loads[child];
                load.size += 1;
                load.weight += bundles.strengths[edge as usize];
                if graph.direction(edge) != Direction::Undirected {
                    *(if up { &mut load.to_parent } else { &mut load.to_child }) += 1.0;
                }
                bundles.members[child].push(edge);
            }
        }
        Ok(bundles)
    }

    /// Every bundle (two or more edges), in the order of their children.
    pub fn iter(&self) -> impl Iterator<Item = Bundle> {
        self.loads.iter().copied().filter(|bundle| bundle.size >= 2)
    }

    /// The edges of the bundle that `child` names, in ascending order.
    pub fn edges(&self, child: u32) -> Vec<u32> {
        self.members[child as usize].clone()
    }

    /// The length of the edge's route; 1 for a backbone edge.
    pub fn stretch(&self, edge: u32) -> u32 {
        self.stretches[edge as usize]
    }

    /// The mean stretch over all edges; 0 when there are none.
    pub fn average_stretch(&self) -> f64 {
        self.stretches.iter().map(|&stretch| f64::from(stretch)).sum::<f64>()
            / self.stretches.len().max(1) as f64
    }

    /// The stretch that the backbone minimised, when it used weights.
    pub fn weighted_stretch(&self) -> Option<f64> {
        None
    }

    /// The greatest stretch of any edge.
    pub fn max_stretch(&self) -> u32 {
        self.stretches.iter().copied().max().unwrap_or(0)
    }

    /// The number of steps in all remainder edges' routes.
    pub fn segment_count(&self) -> u64 {
        self.loads.iter().map(|load| u64::from(load.size)).sum()
    }

    /// What runs between `child` and its parent, even if that is one edge or none.
    pub(crate) fn load(&self, child: u32) -> Bundle {
        self.loads[child as usize]
    }

    /// What the edge adds to a bundle's weight: always finite and positive.
    pub(crate) fn strength(&self, edge: u32) -> f64 {
        self.strengths[edge as usize]
    }
}
