//! Shortcuts that bound every route's detour: a greedy spanner that starts from the tree.
//!
//! Edges are taken from the shortest up, and one becomes a link unless the links so far join its ends
//! within the bound. The others then take their shortest routes through all the links.
//!
//! Exact searches would take hours on a million long edges, so each edge has a budget, which only a
//! large graph ever spends. An edge whose first search runs out becomes a link, and one whose second
//! does keeps the route that the first found. The bound holds either way.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::search::{Goal, LinkGraph, RouteSearch};
use super::ways::Ways;
use crate::globe::Ground;
use crate::graph::NONE;
use crate::{Backbone, Error, Graph, Progress, Result};

/// The bounds that may be asked for. Nearer 1, almost every edge is a link.
pub(crate) const DETOURS: std::ops::RangeInclusive<f64> = 1.1..=1e6;
/// The links that all edges' searches may look at in each of the two passes,
const WORK: u64 = 600_000_000;
/// and that one edge's may, however many edges there are.
const LEAST_BUDGET: u64 = 400;
/// Edges searched for in parallel, before any of them is added. Fixed, for the same result on any
/// number of threads.
const BATCH: usize = 512;
/// A greedy search follows a route with few glances aside, and seldom misses one that exists.
const GREED: f64 = 1.5;

pub(crate) fn check_detour(detour: f64) -> Result<f64> {
    let (least, most) = DETOURS.into_inner();
    let outside = || Error::Invalid(format!("the detour is {detour}, but must be from {least} to {most}"));
    DETOURS.contains(&detour).then_some(detour).ok_or_else(outside)
}

/// Links are numbered as the network numbers them: a tree's by its child, and shortcuts after all nodes.
pub(super) struct Spanner {
    /// The edges that became links.
    pub shortcuts: Vec<u32>,
    /// Each edge's links, from its source to its target.
    pub routes: Vec<Box<[u32]>>,
}

impl Spanner {
    pub fn new(
        graph: &Graph,
        backbone: &Backbone,
        ground: &Ground,
        detour: f64,
        progress: &Progress,
    ) -> Result<Self> {
        let budget = (WORK / graph.edge_count().max(1) as u64).max(LEAST_BUDGET);
        Self::within(budget, graph, backbone, ground, detour, progress)
    }

    pub(super) fn within(
        budget: u64,
        graph: &Graph,
        backbone: &Backbone,
        ground: &Ground,
        detour: f64,
        progress: &Progress,
    ) -> Result<Self> {
        let mut spanner = Self { shortcuts: Vec::new(), routes: vec![Box::default(); graph.edge_count()] };
        let mut links = LinkGraph::new(ground);
        for (child, &parent) in (0..).zip(backbone.parents()).filter(|&(_, &parent)| parent != NONE) {
            links.add(child, [child, parent]);
            if let Some(route) = spanner.routes.get_mut(backbone.parent_edge(child) as usize) {
                *route = [child].into();
            }
        }
        let searchers = Searchers { node_count: ground.node_count(), idle: Mutex::default() };
        let ends = |edge: u32| graph.all_ends()[edge as usize];

        let rest = graph.edges().filter(|&edge| spanner.routes[edge as usize].is_empty());
        let mut by_length: Vec<(u64, u32)> =
            rest.map(|edge| (links.distance(ends(edge)).to_bits(), edge)).collect();
        by_length.par_sort_unstable();
        progress.begin("finding shortcuts", by_length.len() as u64)?;
        for batch in by_length.chunks(BATCH) {
            let search = |searcher: &mut Lease, links: &LinkGraph, edge: u32| {
                any_route(&mut searcher.pair, links, ends(edge), detour, budget)
            };
            let outcomes: Vec<SearchResult> = (batch.par_iter().with_min_len(BATCH / 16))
                .map_init(|| searchers.lend(), |searcher, &(_, edge)| search(searcher, &links, edge))
                .collect();
            let mut searcher = searchers.lend();
            for (&(_, edge), mut outcome) in batch.iter().zip(outcomes) {
                // A link from this batch may have opened a way.
                if matches!(outcome, SearchResult::NoRoute) {
                    outcome = search(&mut searcher, &links, edge);
                }
                spanner.routes[edge as usize] = match outcome {
                    SearchResult::Route(route) => route,
                    SearchResult::NoRoute | SearchResult::OutOfBudget => {
                        let link = (ground.node_count() + spanner.shortcuts.len()) as u32;
                        links.add(link, ends(edge));
                        spanner.shortcuts.push(edge);
                        [link].into()
                    }
                };
            }
            progress.advance(batch.len() as u64)?;
        }
        spanner.shorten(graph, &links, &searchers, budget, progress)?;
        Ok(spanner)
    }

    /// Forgets the steps along the tree, which follow from the rest.
    pub fn into_ways(self, graph: &Graph, backbone: &Backbone) -> Ways {
        let (parents, shortcuts) = (backbone.parents(), &self.shortcuts);
        Ways::new(graph, shortcuts, |edge| {
            let mut node = graph.ends(edge).0;
            self.routes[edge as usize].iter().filter_map(move |&link| {
                let place = link.checked_sub(parents.len() as u32);
                let (a, b) = match place {
                    Some(place) => graph.ends(shortcuts[place as usize]),
                    None => (link, parents[link as usize]),
                };
                let entry = node;
                node ^= a ^ b;
                Some((place?, entry))
            })
        })
    }

    /// Gives the remainder edges their shortest routes. One search serves all those at a busy vertex.
    fn shorten(
        &mut self,
        graph: &Graph,
        links: &LinkGraph,
        searchers: &Searchers,
        budget: u64,
        progress: &Progress,
    ) -> Result<()> {
        let job = |edge: u32| {
            let (source, target) = graph.ends(edge);
            let hub = if graph.degree(source) >= graph.degree(target) { source } else { target };
            (hub, links.distance([source, target]).to_bits(), edge)
        };
        let mut jobs: Vec<_> =
            graph.edges().filter(|&edge| self.routes[edge as usize].len() > 1).map(job).collect();
        jobs.par_sort_unstable();
        progress.begin("routing", jobs.len() as u64)?;
        let from_hub = |searcher: &mut Lease, jobs: &[(u32, u64, u32)]| {
            progress.advance(jobs.len() as u64)?;
            let (search, hub, mut routes) = (&mut searcher.pair[0], jobs[0].0, Vec::new());
            let affordable = |work: u64| work <= budget * jobs.len() as u64;
            search.start(hub);
            for &(.., edge) in jobs {
                let (source, target) = graph.ends(edge);
                let aim = Goal { target: source ^ target ^ hub, limit: f64::INFINITY, greed: 1.0 };
                if !search.has_closed(aim.target) && affordable(search.work) {
                    search.turn_to(links, aim.target);
                }
                while !search.has_closed(aim.target) && search.work_after_next(links).is_some_and(affordable)
                {
                    search.advance(links, aim, |_, _| false);
                }
                if search.has_closed(aim.target) {
                    let mut route: Box<[u32]> = search.links_back_from(aim.target).collect();
                    if hub == source {
                        route.reverse();
                    }
                    routes.push((edge, route));
                }
            }
            Ok(routes)
        };
        let by_hub = jobs.par_chunk_by(|a, b| a.0 == b.0).map_init(|| searchers.lend(), from_hub);
        for (edge, route) in by_hub.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
            self.routes[edge as usize] = route;
        }
        Ok(())
    }
}

enum SearchResult {
    Route(Box<[u32]>),
    NoRoute,
    OutOfBudget,
}

/// Searches from both ends in turn, so that a hub is met rather than expanded, and a vertex that is
/// hemmed in ends the search at once.
fn any_route(
    pair: &mut [RouteSearch; 2],
    links: &LinkGraph,
    ends: [u32; 2],
    detour: f64,
    budget: u64,
) -> SearchResult {
    let limit = detour * links.distance(ends);
    for greed in [GREED, 1.0] {
        pair.iter_mut().zip(ends).for_each(|(search, end)| search.start(end));
        let exhausted = loop {
            let (side, work) = match pair.each_mut().map(|search| search.work_after_next(links)) {
                [None, _] => break 0,
                [_, None] => break 1,
                [Some(forward), Some(backward)] => (usize::from(backward < forward), forward.min(backward)),
            };
            let [search, other] = pair.get_disjoint_mut([side, 1 - side]).expect("the sides differ");
            if work + other.work > budget {
                return SearchResult::OutOfBudget;
            }
            let meets = |node, length| other.length_to(node).is_some_and(|rest| length + rest <= limit);
            if let Some(middle) = search.advance(links, Goal { target: ends[1 - side], limit, greed }, meets)
            {
                let mut route = Vec::from_iter(pair[0].links_back_from(middle));
                route.reverse();
                route.extend(pair[1].links_back_from(middle));
                return SearchResult::Route(route.into());
            }
        };
        if !pair[exhausted].was_hasty {
            break;
        }
    }
    SearchResult::NoRoute
}

/// Searches take memory for every node, so tasks borrow them.
struct Searchers {
    node_count: usize,
    idle: Mutex<Vec<[RouteSearch; 2]>>,
}

struct Lease<'a> {
    pair: [RouteSearch; 2],
    owner: &'a Searchers,
}

impl Searchers {
    fn lend(&self) -> Lease<'_> {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        Lease { pair: idle.unwrap_or_else(|| [self.node_count; 2].map(RouteSearch::new)), owner: self }
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        let pair = std::mem::replace(&mut self.pair, [0; 2].map(RouteSearch::new));
        self.owner.idle.lock().unwrap_or_else(PoisonError::into_inner).push(pair);
    }
}
