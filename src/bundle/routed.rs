//! The store for a backbone with shortcuts.
//!
//! A route keeps to the tree except where it takes a shortcut. So only the shortcuts that it takes are
//! listed, and the *legs* before, between and after them stay implicit, as whole routes do along a tree.

use std::sync::OnceLock;

use super::loads;
use super::members::BundleMembers;
use super::ways::{Lists, Ways};
use super::{Bundle, CHUNK, Totals, built_once};
use crate::graph::{Adjacency, NONE};
use crate::memory::in_waves;
use crate::weights::Weights;
use crate::{Backbone, Graph};

#[derive(Debug)]
pub(super) struct Routed {
    pub ways: Ways,
    /// The shortcuts at each node, by their places in the list of them.
    pub shortcuts_at: Adjacency,
    /// By link. Those of shortcuts follow the nodes.
    pub loads: Vec<Bundle>,
    pub stretches: Vec<u32>,
    /// By edge; empty when they are all 1.
    pub strengths: Vec<f64>,
    pub totals: Totals,
    /// Where each leg turns, edge after edge.
    apexes: Vec<u32>,
    /// A picture needs none of this.
    index: OnceLock<Index>,
}

/// Finds the edges along a link.
#[derive(Debug)]
struct Index {
    legs_in_tree: BundleMembers,
    edge_of_leg: Vec<u32>,
    edges_by_shortcut: Lists,
}

impl Routed {
    pub fn new(graph: &Graph, backbone: &Backbone, ways: Ways) -> Self {
        let jumps = backbone.jumps();
        let mut apexes = Vec::with_capacity(ways.first_leg(graph.edge_count() as u32));
        let mut stretches = Vec::with_capacity(graph.edge_count());
        let measure = |first: usize| {
            let edges = graph.edges().skip(first).take(CHUNK);
            let legs = Vec::from_iter(edges.clone().flat_map(|edge| ways.legs(graph, edge)));
            let (apexes, lengths): (Vec<u32>, Vec<u32>) = jumps.turns(&legs).unzip();
            let mut nodes_on_legs = lengths.iter().map(|length| length + 1);
            let stretch = |edge| nodes_on_legs.by_ref().take(ways.via(edge).count() + 1).sum::<u32>() - 1;
            (apexes, Vec::from_iter(edges.map(stretch)))
        };
        for (more_apexes, more_stretches) in in_waves((0..graph.edge_count()).step_by(CHUNK), measure) {
            apexes.extend(more_apexes);
            stretches.extend(more_stretches);
        }
        drop(jumps);

        let weights = Weights::new(graph, backbone.weight_role());
        let mut route = Vec::new();
        let cost = |edge: u32| {
            if !weights.are_lengths() {
                return weights.demand(edge) * f64::from(stretches[edge as usize]);
            }
            ways.route_into(graph, backbone, edge, &mut route);
            let in_tree = route.array_windows().filter_map(|&[a, b]| backbone.child_of_pair(a, b));
            let shortcuts = ways.via(edge).map(|(place, _)| ways.shortcuts[place]);
            let links = in_tree.map(|child| backbone.parent_edge(child)).chain(shortcuts);
            weights.demand(edge) * links.map(|link| weights.length(link)).sum::<f64>()
        };
        let weighted_stretch = (!weights.are_absent())
            .then(|| graph.edges().map(cost).sum::<f64>() / weights.direct_cost(graph));
        let mut routed = Self {
            totals: Totals::new(stretches.iter().copied(), weighted_stretch),
            shortcuts_at: Adjacency::new(backbone.parents().len(), &ways.ends),
            strengths: weights.into_strengths(),
            loads: Vec::new(),
            index: OnceLock::new(),
            ways,
            stretches,
            apexes,
        };
        routed.loads = routed.loads_of(graph, backbone, |_| true);
        routed
    }

    /// The loads if only the counted edges were routed.
    pub fn loads_of(
        &self,
        graph: &Graph,
        backbone: &Backbone,
        is_counted: impl Fn(u32) -> bool + Sync,
    ) -> Vec<Bundle> {
        let counted = || self.remainder(graph).filter(|&edge| is_counted(edge));
        let legs_of = |edge: u32| {
            let legs = self.ways.legs(graph, edge).zip(&self.apexes[self.ways.first_leg(edge)..]);
            legs.map(move |(ends, &apex)| (edge, ends, apex))
        };
        let jumps = backbone.jumps();
        let mut loads =
            loads::measure(graph, backbone, &jumps, || counted().flat_map(legs_of), &self.strengths);
        let first = loads.len();
        loads.extend(self.ways.ends.iter().map(|&[child, parent]| Bundle {
            child,
            parent,
            ..Bundle::default()
        }));
        for edge in counted() {
            for (place, is_reversed) in self.ways.via(edge) {
                let strength = self.strengths.get(edge as usize).copied();
                let (load, flows) = (&mut loads[first + place], loads::flows(graph, edge, strength));
                load.size += 1;
                load.weight += strength.unwrap_or(1.0);
                load.to_parent += flows[usize::from(is_reversed)];
                load.to_child += flows[usize::from(!is_reversed)];
            }
        }
        loads
    }

    /// The remainder edges that run along the link, in ascending order.
    pub fn members(&self, graph: &Graph, backbone: &Backbone, link: u32) -> Vec<u32> {
        let index = built_once(&self.index, || self.index(graph, backbone));
        match link.checked_sub(backbone.parents().len() as u32) {
            Some(place) => index.edges_by_shortcut.get(place).to_vec(),
            None => index.legs_in_tree.of(link).iter().map(|&leg| index.edge_of_leg[leg as usize]).collect(),
        }
    }

    /// The place of the shortcut between two nodes. Takes time in proportion to the lesser's shortcuts.
    pub fn shortcut_between(&self, a: u32, b: u32) -> Option<u32> {
        let count = |node| self.shortcuts_at.neighbours(node).len();
        let (from, to) = if count(a) <= count(b) { (a, b) } else { (b, a) };
        let slot = self.shortcuts_at.neighbours(from).iter().position(|&other| other == to)?;
        Some(self.shortcuts_at.edges(from)[slot])
    }

    fn remainder(&self, graph: &Graph) -> impl Iterator<Item = u32> + Clone {
        graph.edges().filter(|&edge| self.stretches[edge as usize] > 1)
    }

    fn index(&self, graph: &Graph, backbone: &Backbone) -> Index {
        let legs = graph.edges().flat_map(|edge| self.ways.legs(graph, edge).map(move |ends| (edge, ends)));
        let (edge_of_leg, ends): (Vec<u32>, Vec<[u32; 2]>) = legs.unzip();
        let legs_at = Adjacency::new(backbone.parents().len(), &ends);
        let apex = |(&apex, &edge): (&u32, &u32)| if self.stretches[edge as usize] > 1 { apex } else { NONE };
        let apexes = Vec::from_iter(self.apexes.iter().zip(&edge_of_leg).map(apex));
        let taken = |edge: u32| self.ways.via(edge).map(move |(place, _)| (place, edge));
        Index {
            legs_in_tree: BundleMembers::new(backbone, |node| legs_at.edges(node), &apexes),
            edges_by_shortcut: Lists::grouped(self.ways.ends.len(), self.remainder(graph).flat_map(taken)),
            edge_of_leg,
        }
    }
}
