//! The graph as community detection sees it: nodes, and positive weights that pull them together.

use std::borrow::Cow;

use rayon::prelude::*;

use super::partition::Partition;
use super::tally::Tallies;
use crate::cache::sift;
use crate::memory::in_waves;
use crate::sets::Sets;
use crate::shape::Size;
use crate::weights::Weights;
use crate::{Graph, WeightRole};

/// Arcs per parallel task.
const GRAIN: usize = 1 << 14;
const NODES_PER_TASK: usize = 1 << 10;

/// Compressed sparse rows, with each edge as two arcs.
#[derive(Debug)]
pub(super) struct Affinity<'a> {
    /// An unweighted graph lends its own.
    starts: Cow<'a, [u32]>,
    targets: Cow<'a, [u32]>,
    /// In step with `targets`, or empty when they are all 1.
    weights: Vec<f32>,
    /// The weight at each node, counting what was merged into it.
    pub volumes: Vec<f64>,
}

/// The arcs of a run of nodes.
struct ArcRows {
    starts: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<f32>,
}

impl ArcRows {
    fn new() -> Self {
        Self { starts: vec![0], targets: Vec::new(), weights: Vec::new() }
    }

    fn end_row(&mut self) {
        self.starts.push(self.targets.len() as u32);
    }

    fn join(mut self, more: Self) -> Self {
        self.starts.extend(more.starts[1..].iter().map(|start| start + self.targets.len() as u32));
        self.targets.extend(more.targets);
        self.weights.extend(more.weights);
        self
    }

    fn into_graph(self) -> Affinity<'static> {
        let Self { starts, targets, weights } = self;
        Affinity { starts: starts.into(), targets: targets.into(), weights, volumes: Vec::new() }
    }
}

impl<'a> Affinity<'a> {
    /// Short edges pull as strong ones do. An edge with a negative weight, or no strength, is left out.
    pub fn of_graph(graph: &'a Graph, role: WeightRole) -> Self {
        let (weights, adjacency) = (Weights::new(graph, role), graph.adjacency());
        if weights.are_absent() {
            let (starts, targets) = adjacency.rows();
            return Self { starts: starts.into(), targets: targets.into(), ..ArcRows::new().into_graph() }
                .with_own_volumes();
        }
        let mut rows = ArcRows::new();
        let greatest = graph.edges().map(|edge| weights.demand(edge)).fold(0.0, f64::max);
        let repels = |weight: f64| weight < 0.0 || (weight == 0.0 && role == WeightRole::Strength);
        for vertex in graph.vertices() {
            let arcs = adjacency.neighbours(vertex).iter().zip(adjacency.edges(vertex));
            for (&target, &edge) in arcs.filter(|(_, edge)| !graph.weight(**edge).is_some_and(repels)) {
                rows.targets.push(target);
                rows.weights.push(((weights.demand(edge) / greatest) as f32).max(1e-30));
            }
            rows.end_row();
        }
        rows.into_graph().with_own_volumes()
    }

    /// `weights` is in step with `edges`, or empty.
    pub fn of_edges(nodes: usize, edges: &[[u32; 2]], weights: &[f32]) -> Self {
        let mut starts = vec![0u32; nodes + 1];
        edges.as_flattened().iter().for_each(|&end| starts[end as usize + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let (mut next, mut targets, mut spread) =
            (starts.clone(), vec![0; 2 * edges.len()], vec![0.0; 2 * weights.len()]);
        for (edge, &[a, b]) in edges.iter().enumerate() {
            for (from, to) in [(a, b), (b, a)] {
                let slot = next[from as usize] as usize;
                (next[from as usize], targets[slot]) = (slot as u32 + 1, to);
                if let Some(&weight) = weights.get(edge) {
                    spread[slot] = weight;
                }
            }
        }
        ArcRows { starts, targets, weights: spread }.into_graph().with_own_volumes()
    }

    /// The graph on one part of a partition. `places` gives each node's place among its part's members.
    pub fn induced(&self, partition: &Partition, members: &[u32], places: &[u32]) -> Self {
        let mut rows = ArcRows::new();
        for &node in members {
            let (own, targets, weights) = (partition.of(node), self.targets(node), self.weights(node));
            let add = |arc: usize| {
                rows.targets.push(places[targets[arc] as usize]);
                rows.weights.extend(weights.map(|weights| weights[arc]));
            };
            sift(targets, |target| partition.of(target) == own, add);
            rows.end_row();
        }
        rows.into_graph().with_own_volumes()
    }

    /// The graph with a node for each part.
    pub fn contracted(&self, partition: &Partition, tallies: &Tallies) -> Affinity<'static> {
        let members = partition.members();
        let parts_per_task = (GRAIN * partition.count() / self.arc_count().max(1)).max(1);
        let contract = |first: usize| {
            let (mut rows, mut tally) = (ArcRows::new(), tallies.borrow());
            for part in first as u32..partition.count().min(first + parts_per_task) as u32 {
                for &node in members.of(part) {
                    tally.add_arcs(self, node, |target| partition.of(target));
                }
                tally.drain(|other, weight| {
                    if other != part {
                        rows.targets.push(other);
                        rows.weights.push(weight);
                    }
                });
                rows.end_row();
            }
            rows
        };
        // Room that is never written to costs nothing, and saves moving the lists as they grow.
        let (targets, weights) = (Vec::with_capacity(self.arc_count()), Vec::with_capacity(self.arc_count()));
        let runs = in_waves((0..partition.count()).step_by(parts_per_task), contract);
        let rows = runs.fold(ArcRows { targets, weights, ..ArcRows::new() }, ArcRows::join);
        Affinity { volumes: partition.sums(&self.volumes), ..rows.into_graph() }
    }

    /// Splits each part into its connected pieces.
    pub fn connected(&self, partition: &Partition) -> Partition {
        let inner_edges = |first: u32| {
            let mut edges = Vec::new();
            for node in (first..self.len() as u32).take(NODES_PER_TASK) {
                let (own, targets) = (partition.of(node), self.targets(node));
                // Each edge is wanted once, and a later neighbour's part is not looked up.
                let is_inner = |target: u32| (target < node) & (partition.of(target.min(node)) == own);
                sift(targets, is_inner, |place| edges.push([node, targets[place]]));
            }
            edges
        };
        let mut pieces = Sets::new(self.len());
        for [node, target] in in_waves(self.nodes().step_by(NODES_PER_TASK), inner_edges).flatten() {
            pieces.unite(node, target);
        }
        Partition::new(self.nodes().map(|node| pieces.find(node)).collect())
    }

    fn with_own_volumes(mut self) -> Self {
        let volume = |node: u32| match self.weights(node) {
            Some(weights) => weights.iter().map(|&weight| f64::from(weight)).sum(),
            None => self.targets(node).len() as f64,
        };
        self.volumes = self.nodes().map(volume).collect();
        self
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn size(&self) -> Size {
        Size::new(self.len(), self.arc_count() / 2)
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub fn arc_count(&self) -> usize {
        self.targets.len()
    }

    pub fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }

    pub fn targets(&self, node: u32) -> &[u32] {
        &self.targets[self.slots(node)]
    }

    pub fn weights(&self, node: u32) -> Option<&[f32]> {
        self.is_weighted().then(|| &self.weights[self.slots(node)])
    }

    #[inline]
    pub fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, f32)) {
        let targets = self.targets(node).iter();
        match self.weights(node) {
            Some(weights) => targets.zip(weights).for_each(|(&target, &weight)| visit(target, weight)),
            None => targets.for_each(|&target| visit(target, 1.0)),
        }
    }

    /// The share of weight inside the parts, less what the volumes alone would put there.
    pub fn modularity(&self, partition: &Partition) -> f64 {
        let total = self.volumes.iter().sum::<f64>();
        let leaving = |node: u32| {
            let (own, mut leaving) = (partition.of(node), 0.0);
            self.for_each_arc(node, |target, weight| {
                leaving += f64::from(weight) * f64::from(partition.of(target) != own);
            });
            leaving
        };
        // Summed in order, for the same result on any number of threads.
        let cut: f64 =
            self.nodes().into_par_iter().with_min_len(1 << 14).map(leaving).collect::<Vec<_>>().iter().sum();
        let expected: f64 = partition.sums(&self.volumes).iter().map(|volume| (volume / total).powi(2)).sum();
        if total > 0.0 { 1.0 - cut / total - expected } else { 0.0 }
    }

    fn slots(&self, node: u32) -> std::ops::Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }
}
