//! What the inspector says of a selection that takes a pass over it to find.

use std::cmp::Reverse;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::scene::{Focus, Highlight, Link, Scene};
use crate::viewer::explorer::Question;
use crate::{Drawing, Hallmark, Result};

const MOST_ENDS: usize = 5;
const MOST_BUNDLES: usize = 3;

/// Vertices or communities, each with a number of edges, from the most down.
pub(super) type EdgeCounts = Vec<(u32, usize)>;

pub(super) struct Listing {
    pub of: Arc<Highlight>,
    /// For a bundle, or the edges between two communities: on each side, the ends of most edges.
    pub ends: [EdgeCounts; 2],
    /// For a vertex or an edge: the largest bundles that it touches.
    pub bundles: Vec<Link>,
    /// For a community: what sets it apart, and the others that its edges reach.
    pub hallmarks: Vec<Hallmark>,
    pub ties: EdgeCounts,
}

impl Listing {
    pub fn new(
        drawing: &Drawing,
        scene: &Scene,
        of: Arc<Highlight>,
        question: Option<Question>,
    ) -> Result<Self> {
        let (network, edges) = (&scene.network, || of.edges.iter().copied());
        let group = |vertex| network.census().map_or(0, |census| census.partition.of(vertex));
        let ends_of = |edge: u32| network.graph.all_ends()[edge as usize];
        let (mut ends, mut hallmarks, mut ties) = <([EdgeCounts; 2], _, _)>::default();
        match (question, &of.focus) {
            (Some(Question::Community(own)), focus) => {
                hallmarks = drawing.hallmarks(focus.own_vertices())?;
                ties = ranked(edges().flat_map(ends_of).map(group).filter(|&other| other != own));
            }
            (Some(Question::Between(a, b)), _) if a != b => {
                ends = [a, b].map(|side| ranked(edges().flat_map(ends_of).filter(|&end| group(end) == side)));
            }
            (_, Focus::Bundles(links)) => {
                ends =
                    [0, 1].map(|side| ranked(edges().map(|edge| network.ends_along(edge, links[0])[side])));
            }
            _ => {}
        }
        ends.iter_mut().for_each(|side| side.truncate(MOST_ENDS));
        Ok(Self { bundles: touched_bundles(scene, &of.focus), ends, hallmarks, ties, of })
    }
}

fn ranked(items: impl Iterator<Item = u32>) -> EdgeCounts {
    let mut counts = HashMap::<u32, usize>::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    let mut ranking = Vec::from_iter(counts);
    ranking.sort_unstable_by_key(|&(item, count)| (Reverse(count), item));
    ranking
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
