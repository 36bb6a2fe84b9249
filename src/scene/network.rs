//! A bundled graph: everything that neither style nor position changes.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::{Backbone, Bundles, Graph, WeightRole};

#[derive(Debug)]
pub(crate) struct Network {
    pub graph: Graph,
    pub backbone: Backbone,
    pub bundles: Bundles,
    /// Every vertex, highest degree first.
    pub by_degree: Vec<u32>,
    /// The root of every component, largest first.
    pub components: Vec<u32>,
    /// Whether labels are more than numbers.
    pub has_names: bool,
}

impl Network {
    pub fn new(graph: Graph, backbone: Backbone, bundles: Bundles) -> Self {
        let mut by_degree: Vec<u32> = graph.vertices().collect();
        by_degree.par_sort_by_key(|&vertex| Reverse(graph.degree(vertex)));
        let mut components = backbone.roots().to_vec();
        components.sort_by_key(|&root| Reverse(backbone.subtree(root).len()));
        let has_names = by_degree.iter().take(100).any(|&vertex| graph.label(vertex).parse::<f64>().is_err());
        Self { graph, backbone, bundles, by_degree, components, has_names }
    }

    /// Whether a bundle's weight is more than the number of its edges.
    pub fn sums_weights(&self) -> bool {
        self.graph.is_weighted() && self.backbone.weight_role() == WeightRole::Strength
    }

    pub fn is_remainder(&self, edge: u32) -> bool {
        self.bundles.stretch(edge) > 1
    }

    /// The vertex and its descendants.
    pub fn subtree(&self, vertex: u32) -> &[u32] {
        let ranks = self.backbone.subtree(vertex);
        &self.backbone.order()[ranks.start as usize..ranks.end as usize]
    }

    pub fn is_below(&self, vertex: u32, ancestor: u32) -> bool {
        self.backbone.subtree(ancestor).contains(&self.backbone.rank(vertex))
    }

    /// Whether the edge's route runs between `child` and its parent.
    pub fn runs_through(&self, edge: u32, child: u32) -> bool {
        let (source, target) = self.graph.ends(edge);
        self.is_below(source, child) != self.is_below(target, child)
    }

    /// Of two vertices that the backbone joins, the one further from the root.
    pub fn child_of_pair(&self, a: u32, b: u32) -> u32 {
        if self.backbone.parent(a) == Some(b) { a } else { b }
    }

    pub fn edge_between(&self, a: u32, b: u32) -> Option<u32> {
        let (from, to) = if self.graph.degree(a) <= self.graph.degree(b) { (a, b) } else { (b, a) };
        let adjacency = self.graph.adjacency();
        let slot = adjacency.neighbours(from).iter().position(|&neighbour| neighbour == to)?;
        Some(adjacency.edges(from)[slot])
    }
}
