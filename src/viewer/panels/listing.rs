//! The inspector's lists, which are sorted and counted in the background.

use std::cmp::{Ordering, Reverse};
use std::sync::Arc;

use hashbrown::HashMap;

use crate::Subset;
use crate::scene::{Focus, Highlight, Link, Network, Scene};
use crate::viewer::task::Task;

const MOST_FEEDERS: usize = 5;
const MOST_BUNDLES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SortKey {
    Source,
    Target,
    Weight,
    Stretch,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Order {
    /// The key and whether it descends; with none, edges stay in the file's order.
    pub sort: Option<(SortKey, bool)>,
}

pub(super) struct Listing {
    pub of: Arc<Highlight>,
    order: Order,
    pub edges: Vec<u32>,
    /// For a bundle: on each side of it, the ends of most edges, with how many.
    pub feeders: [Vec<(u32, usize)>; 2],
    /// For a vertex or an edge: the largest bundles that it touches.
    pub bundles: Vec<Link>,
}

#[derive(Default)]
pub(super) struct Lister {
    pub order: Order,
    listing: Option<Arc<Listing>>,
    task: Option<Task<Listing>>,
}

impl Lister {
    pub fn tick(&mut self) -> bool {
        Task::take_finished(&mut self.task).map(|listing| self.listing = listing.ok().map(Arc::new)).is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    /// The selection's listing if there is one yet, though perhaps in an earlier order.
    pub fn get(&mut self, scene: &Scene, selected: &Arc<Highlight>) -> Option<Arc<Listing>> {
        let listing = self.listing.clone().filter(|listing| listing.of.focus == selected.focus);
        let is_current = listing
            .as_ref()
            .is_some_and(|listing| Arc::ptr_eq(&listing.of, selected) && listing.order == self.order);
        if !is_current && self.task.is_none() {
            let (scene, of, order) = (scene.clone(), selected.clone(), self.order);
            self.task = Some(Task::spawn("list", move |_| {
                let (edges, feeders) = (ordered(&scene.shown, &of, order), feeders(&scene.network, &of));
                Ok(Listing { bundles: touched_bundles(&scene, &of.focus), edges, feeders, of, order })
            }));
        }
        listing
    }

    /// The edges that are listed, or soon will be.
    pub fn edges(&self, shown: &Subset, selected: &Highlight) -> Vec<u32> {
        ordered(shown, selected, self.order)
    }
}

fn ordered(shown: &Subset, selected: &Highlight, order: Order) -> Vec<u32> {
    let (network, graph, mut edges) = (shown.network(), &shown.network().graph, selected.edges.clone());
    let Some((key, descending)) = order.sort else { return edges };
    let label = |edge: u32, end: usize| graph.label(shown.ends(edge)[end]);
    let weight = |edge| shown.weight(edge).unwrap_or(1.0);
    edges.sort_by(|&a, &b| {
        let ascending = match key {
            SortKey::Source => by_name(label(a, 0), label(b, 0)),
            SortKey::Target => by_name(label(a, 1), label(b, 1)),
            SortKey::Weight => weight(a).total_cmp(&weight(b)),
            SortKey::Stretch => network.stretch(a).cmp(&network.stretch(b)),
        };
        if descending { ascending.reverse() } else { ascending }
    });
    edges
}

/// Whole numbers by value, then text whatever its case.
fn by_name(a: &str, b: &str) -> Ordering {
    let number = |name: &str| name.parse::<u64>().map_err(drop);
    number(a)
        .cmp(&number(b))
        .then_with(|| a.chars().flat_map(char::to_lowercase).cmp(b.chars().flat_map(char::to_lowercase)))
}

fn feeders(network: &Network, selected: &Highlight) -> [Vec<(u32, usize)>; 2] {
    let Focus::Bundles(links) = &selected.focus else { return Default::default() };
    let mut counts = [HashMap::<u32, usize>::new(), HashMap::new()];
    for &edge in &selected.edges {
        for (side, end) in counts.iter_mut().zip(network.ends_along(edge, links[0])) {
            *side.entry(end).or_default() += 1;
        }
    }
    counts.map(|side| {
        let mut ranked = Vec::from_iter(side);
        ranked.sort_unstable_by_key(|&(vertex, count)| (Reverse(count), vertex));
        ranked.truncate(MOST_FEEDERS);
        ranked
    })
}

fn touched_bundles(scene: &Scene, focus: &Focus) -> Vec<Link> {
    let network = &scene.network;
    let touches = |&link: &Link| match *focus {
        Focus::Vertex(vertex) => network.ends(link).contains(&vertex),
        Focus::Edge(edge) => network.is_remainder(edge) && network.runs_along(edge, link),
        _ => false,
    };
    scene.shown.bundles.iter().copied().filter(touches).take(MOST_BUNDLES).collect()
}
