//! What runs along each link of a subset, and which bundles that leaves.
//!
//! When a slider moves, few edges differ from the subset before. Only their routes are walked, to take out
//! what they were and put in what they are.

use rayon::prelude::*;

use super::{Holder, Subset};
use crate::bundle::{Link, Network};
use crate::{Bundle, Progress, Result};

/// Counting all edges along the tree costs about as much as walking the routes of one in this many.
const WALK_COST: usize = 8;
/// As shares of a link's weight in the whole graph: what subtracting may leave behind of a sum that is
/// really nothing, and the least sum beside which that does not matter.
const ROUND_OFF: f64 = 1e-13;
const LEAST_LEFT: f64 = 1e-8;

/// What an edge adds to each link of its route: its count, its strength, and its flow from its source and back.
type Contribution = (u32, f64, [f64; 2]);

impl Subset {
    /// The weight of all that is shown along a link: its bundle, and its own edge.
    #[inline]
    pub(crate) fn carried(&self, link: Link) -> f64 {
        let count = || {
            let mut all = vec![0.0; self.network.link_slots()];
            for link in self.network.links() {
                let own = self.network.edge_of(link).filter(|&edge| self.has_row(edge));
                all[link.index()] = self.load(link).weight + own.map_or(0.0, |edge| self.strength(edge));
            }
            all
        };
        self.carried.get_or_init(count)[link.index()]
    }

    pub(super) fn count_loads(&mut self, previous: Option<&Self>, progress: &Progress) -> Result<()> {
        if self.hidden_edges + self.parts.len() == 0 {
            return Ok(());
        }
        progress.begin("counting bundles", 0)?;
        let recounted = previous.map(|previous| self.loads_after(previous, progress)).transpose()?.flatten();
        self.loads = Some(recounted.map_or_else(|| self.loads_afresh(progress), Ok)?);
        Ok(())
    }

    pub(super) fn choose_bundles(&mut self, progress: &Progress) -> Result<()> {
        let links = Vec::from_iter(self.network.bundled_links());
        let passes = self.passing(Holder::Bundle, links.len(), progress)?;
        let is_shown = |&(&link, passes): &(&Link, bool)| passes && self.load(link).size >= 2;
        // Weights are positive, so their bits are in their order.
        let key = |(&link, _): (&Link, bool)| (!self.load(link).weight.to_bits(), link);
        let mut bundles = Vec::from_iter(links.iter().zip(passes).filter(is_shown).map(key));
        bundles.par_sort_by_key(|&(weight, _)| weight);
        self.hidden_bundles = links.len() - bundles.len();
        self.bundles = bundles.into_iter().map(|(_, link)| link).collect();
        Ok(())
    }

    fn loads_afresh(&self, progress: &Progress) -> Result<Vec<Bundle>> {
        let mut is_whole = self.rows[..self.graph().edge_count()].to_vec();
        self.parts.edges().for_each(|edge| is_whole[edge as usize] = false);
        let (mut loads, mut route) = (self.network.loads_of(&is_whole), Vec::new());
        for edge in self.parts.edges().filter(|&edge| self.network.is_remainder(edge)) {
            replace(
                &self.network,
                &mut loads,
                edge,
                &mut route,
                [Default::default(), self.contribution(edge)],
            );
            progress.advance(0)?;
        }
        Ok(loads)
    }

    /// `None` if counting afresh is quicker, or more precise.
    fn loads_after(&self, previous: &Self, progress: &Progress) -> Result<Option<Vec<Bundle>>> {
        let (network, mut route) = (&*self.network, Vec::new());
        let differs = |&edge: &u32| {
            (self.has_row(edge) != previous.has_row(edge) || self.parts.get(edge) != previous.parts.get(edge))
                && network.is_remainder(edge)
        };
        let changed: Vec<u32> =
            self.graph().edges().into_par_iter().with_min_len(super::CHUNK).filter(differs).collect();
        if changed.len() > self.graph().edge_count() / WALK_COST + self.parts.len() {
            return Ok(None);
        }
        let mut loads = previous.loads.clone().unwrap_or_else(|| network.loads().to_vec());
        for edge in changed {
            if !replace(
                network,
                &mut loads,
                edge,
                &mut route,
                [previous, self].map(|of| of.contribution(edge)),
            ) {
                return Ok(None);
            }
            progress.advance(0)?;
        }
        Ok(Some(loads))
    }

    fn contribution(&self, edge: u32) -> Contribution {
        if !self.has_row(edge) {
            return Contribution::default();
        }
        let (amount, strength) = (self.amount(edge), self.strength(edge));
        let share = amount.forward_share();
        let flows =
            if self.network.sums_weights() { [share * strength, (1.0 - share) * strength] } else { [1.0; 2] };
        (1, strength, [0, 1].map(|way| if amount.ways[way] { flows[way] } else { 0.0 }))
    }
}

/// Puts one contribution in the place of another along an edge's route. Returns whether the sums are still precise.
fn replace(
    network: &Network,
    loads: &mut [Bundle],
    edge: u32,
    route: &mut Vec<u32>,
    [old, new]: [Contribution; 2],
) -> bool {
    steps(network, edge, route).fold(true, |is_precise, (link, is_onward)| {
        let (load, whole) = (&mut loads[link.index()], network.load(link).weight);
        load.size = load.size - old.0 + new.0;
        let is_alone = load.size == new.0;
        let sum = |sum: f64, old: f64, new: f64| {
            if is_alone || old > 0.0 && sum - old < ROUND_OFF * whole { new } else { sum - old + new }
        };
        let flow = |own: f64, way: bool| sum(own, old.2[usize::from(way)], new.2[usize::from(way)]);
        (load.weight, load.to_parent, load.to_child) = (
            sum(load.weight, old.1, new.1),
            flow(load.to_parent, !is_onward),
            flow(load.to_child, is_onward),
        );
        is_precise && (is_alone || load.weight > LEAST_LEFT * whole)
    })
}

/// The links along an edge's route, and whether it runs from the first end of each to the second.
pub(crate) fn steps(
    network: &Network,
    edge: u32,
    route: &mut Vec<u32>,
) -> impl Iterator<Item = (Link, bool)> {
    network.route_into(edge, route);
    route.array_windows().filter_map(|&[from, to]| {
        let link = network.link_between(from, to)?;
        Some((link, network.ends(link)[0] == from))
    })
}
