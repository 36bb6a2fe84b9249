//! Makes real edges of the links between discs, and routes the other edges over them.

use std::sync::Arc;

use glam::Vec2;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use super::districts::{Border, Districts, Region};
use super::links::{DiscRoutes, Web, intrusions};
use crate::bundle::Network;
use crate::canonical::Canonical;
use crate::{Backbone, Graph, Progress, Result};

/// A link would rather be this much longer than cut one unit deeper into a third disc.
const INTRUSION_LENGTH: f32 = 10.0;

/// Roughly where a vertex will be: somewhere within a flower.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    pub hub: Vec2,
    pub radius: f32,
}

/// One component's links.
pub(super) struct Linking {
    /// Each link's tie and its edge. Those of the spanning tree come first.
    pub links: Vec<(usize, u32)>,
    /// For each tie, the links that its edges take from the lesser disc, each with the disc it is entered from.
    ways: Vec<Vec<(usize, usize)>>,
}

impl Linking {
    /// A link is one of the `earlier` edges where its tie has one.
    pub fn new(
        graph: &Graph,
        districts: &Districts,
        region: &Region,
        links: &[usize],
        (centres, radii): (&[Vec2], &[f32]),
        spots: &[Spot],
        earlier: &HashSet<u32>,
    ) -> Self {
        let web = Web::new(region);
        let shortest = DiscRoutes::over(&web, links, centres);
        let way = |(tie, &([a, b], _)): (usize, &([usize; 2], f32))| {
            if links.contains(&tie) { vec![(tie, a)] } else { shortest.between(&web, a, b) }
        };
        // A component of one disc has no link to price, and there may be thousands.
        let linked = region.districts.clone().filter(|_| !links.is_empty());
        let climbs: Vec<_> = Vec::from_iter(linked)
            .into_par_iter()
            .map(|district| climbs(districts, district, spots))
            .collect();
        let edge = |tie: &Border| {
            let kept = tie.edges.iter().copied().find(|edge| earlier.contains(edge));
            kept.unwrap_or_else(|| gateway(graph, districts, region, tie, (centres, radii), spots, &climbs))
        };
        Self {
            links: links.par_iter().map(|&tie| (tie, edge(&region.ties[tie]))).collect(),
            ways: web.ties.iter().enumerate().map(way).collect(),
        }
    }
}

/// For each of a district's members but the first: its parent's place among them, and about how far off that is.
fn climbs(districts: &Districts, district: usize, spots: &[Spot]) -> Vec<(u32, f32)> {
    let (forest, members) = (&districts.forest, districts.members(district));
    let climb = |&vertex: &u32| {
        let parent = forest.parents()[vertex as usize];
        let [own, above] = [vertex, parent].map(|vertex| spots[vertex as usize]);
        (forest.rank(parent) - forest.rank(members[0]), own.hub.distance(above.hub).max(0.7 * own.radius))
    };
    members[1..].iter().map(climb).collect()
}

/// The tie's edge over which the routes of all the others, along the two trees, are shortest on the page.
fn gateway(
    graph: &Graph,
    districts: &Districts,
    region: &Region,
    tie: &Border,
    (centres, radii): (&[Vec2], &[f32]),
    spots: &[Spot],
    climbs: &[Vec<(u32, f32)>],
) -> u32 {
    let forest = &districts.forest;
    let ends = Vec::from_iter(tie.edges.iter().map(|&edge| districts.in_order(graph, edge)));
    let costs = [0, 1].map(|side| {
        let members = districts.members(region.districts.start + tie.pair[side] as usize);
        let place = |vertex: u32| (forest.rank(vertex) - forest.rank(members[0])) as usize;
        let climbs = (1..members.len()).zip(&climbs[tie.pair[side] as usize]);
        // First the ends below each node, and then how much further they all are from it than from the root.
        let mut sums = vec![0.0f32; members.len()];
        ends.iter().for_each(|ends| sums[place(ends[side])] += 1.0);
        climbs.clone().rev().for_each(|(node, &(parent, _))| sums[parent as usize] += sums[node]);
        sums[0] = 0.0;
        for (node, &(parent, step)) in climbs {
            sums[node] = sums[parent as usize] + step * (ends.len() as f32 - 2.0 * sums[node]);
        }
        Vec::from_iter(ends.iter().map(|ends| sums[place(ends[side])]))
    });
    let cost = |place: usize| {
        let [from, to] = ends[place].map(|end| spots[end as usize].hub);
        let passed = intrusions(tie.pair.map(|disc| disc as usize), [from, to], centres, radii, 1.1);
        let length =
            from.distance(to) + INTRUSION_LENGTH * passed.map(|(.., aside)| aside.length()).sum::<f32>();
        costs[0][place] + costs[1][place] + ends.len() as f32 * length
    };
    // A tiny community is only ever a leaf, if that can be helped.
    let annexed =
        |place: usize| ends[place].iter().filter(|&&end| districts.is_annexed[end as usize]).count();
    let ranked = (0..ends.len()).map(|place| (annexed(place), cost(place), place));
    let best = ranked.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|best| best.2);
    tie.edges[best.unwrap_or(0)]
}

/// A backbone with a few shortcuts between communities, and the ways over them.
pub(crate) struct Routing {
    backbone: Backbone,
    shortcuts: Vec<[u32; 2]>,
    /// Each vertex's district.
    labels: Vec<u32>,
    /// From one district to another: the places of the shortcuts, each with the vertex at which it is entered.
    ways: HashMap<[u32; 2], Vec<(u32, u32)>>,
}

impl Routing {
    pub(super) fn new(graph: &Graph, districts: Districts, linkings: &[Linking]) -> Self {
        let (mut tree, mut shortcuts, mut ways) = (districts.forest.edges(), Vec::new(), HashMap::new());
        for (region, linking) in districts.regions.iter().zip(linkings) {
            let (spanning, others) = linking.links.split_at(region.districts.len() - 1);
            tree.extend(spanning.iter().map(|link| link.1));
            let mut places = HashMap::new();
            for &(tie, edge) in others {
                places.insert(tie, shortcuts.len());
                shortcuts.push(districts.in_order(graph, edge));
            }
            for (tie, way) in region.ties.iter().zip(&linking.ways) {
                let step = |&(link, from): &(usize, usize), is_back: bool| {
                    let (&place, is_from_greater) =
                        (places.get(&link)?, region.ties[link].pair[1] as usize == from);
                    Some((place as u32, shortcuts[place][usize::from(is_from_greater != is_back)]))
                };
                let [a, b] = tie.pair.map(|disc| disc + region.districts.start as u32);
                ways.insert([a, b], way.iter().filter_map(|link| step(link, false)).collect());
                ways.insert([b, a], way.iter().rev().filter_map(|link| step(link, true)).collect());
            }
        }
        Self {
            backbone: districts.forest.with_edges(graph, &tree),
            shortcuts,
            labels: districts.labels,
            ways,
        }
    }

    /// The network of the `original` graph, if this routes its canonical copy.
    pub fn network(self, canonical: Canonical, original: Arc<Graph>, progress: &Progress) -> Result<Network> {
        let (backbone, labels) = (self.backbone.restored(&canonical)?, canonical.restore(&self.labels));
        let Canonical { originals, graph, .. } = canonical;
        drop(graph);
        let edge = |&[a, b]: &[u32; 2]| original.edge_between(originals[a as usize], originals[b as usize]);
        let shortcuts = Vec::from_iter(self.shortcuts.iter().filter_map(edge));
        let taken = |ends: [u32; 2]| {
            let pair = ends.map(|end| labels[end as usize]);
            let way = if pair[0] == pair[1] { &[][..] } else { &self.ways[&pair] };
            way.iter().map(|&(place, entry)| (place, originals[entry as usize]))
        };
        Network::linked(original, backbone, &shortcuts, taken, progress)
    }
}
