//! A* over a backbone's links, with the direct way as its bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::Vec3;

use crate::globe::Ground;
use crate::graph::NONE;

/// Links with lengths on the ground. More can be added between searches.
pub(super) struct LinkGraph<'a> {
    ground: &'a Ground,
    steps: Vec<Vec<Hop>>,
}

/// A link as seen from one end. It holds the other end's position, to spare a cache miss.
#[derive(Clone, Copy)]
struct Hop {
    to: u32,
    link: u32,
    at: Vec3,
    length: f64,
}

impl<'a> LinkGraph<'a> {
    pub fn new(ground: &'a Ground) -> Self {
        Self { ground, steps: vec![Vec::new(); ground.node_count()] }
    }

    pub fn add(&mut self, link: u32, [a, b]: [u32; 2]) {
        let length = self.distance([a, b]);
        for (from, to) in [(a, b), (b, a)] {
            self.steps[from as usize].push(Hop { to, link, at: self.ground.site(to), length });
        }
    }

    /// As the crow flies.
    pub fn distance(&self, ends: [u32; 2]) -> f64 {
        self.ground.distance(ends)
    }
}

/// The best way found to a node. It is stale unless `round` is the search's.
#[derive(Clone, Copy, Default)]
struct BestWay {
    length: f64,
    round: u32,
    from: u32,
    link: u32,
    closed: bool,
}

/// What a search heads for.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub target: u32,
    /// Nodes that no route of this length could pass are left out.
    pub limit: f64,
    /// The factor on the distance still to go. At 1 routes are shortest; above, they are found sooner.
    pub greed: f64,
}

/// A search from one node. Its memory serves one search after another.
pub(super) struct RouteSearch {
    labels: Vec<BestWay>,
    round: u32,
    /// An estimate's bits above a node's, so that ties fall the same way every time.
    frontier: BinaryHeap<Reverse<u64>>,
    /// The links looked at so far.
    pub work: u64,
    /// Whether greed closed a node before its shortest way was known.
    pub was_hasty: bool,
}

fn entry(estimate: f64, node: u32) -> Reverse<u64> {
    Reverse(u64::from((estimate as f32).to_bits()) << 32 | u64::from(node))
}

impl RouteSearch {
    pub fn new(node_count: usize) -> Self {
        let labels = vec![BestWay::default(); node_count];
        Self { labels, round: 0, frontier: BinaryHeap::new(), work: 0, was_hasty: false }
    }

    pub fn start(&mut self, source: u32) {
        (self.round, self.work, self.was_hasty) = (self.round + 1, 0, false);
        self.labels[source as usize] = BestWay { round: self.round, from: NONE, ..BestWay::default() };
        self.frontier.clear();
        self.frontier.push(entry(0.0, source));
    }

    /// Turns towards another target. With a greed of 1, what is closed stays right.
    pub fn turn_to(&mut self, links: &LinkGraph, target: u32) {
        let mut entries = std::mem::take(&mut self.frontier).into_vec();
        self.work += entries.len() as u64 / 2;
        entries.retain_mut(|slot| {
            let (node, label) = (slot.0 as u32, &self.labels[slot.0 as u32 as usize]);
            *slot = entry(label.length + links.distance([node, target]), node);
            !label.closed
        });
        self.frontier = entries.into();
    }

    /// The length of the best way found to the node.
    pub fn length_to(&self, node: u32) -> Option<f64> {
        let label = &self.labels[node as usize];
        (label.round == self.round).then_some(label.length)
    }

    pub fn has_closed(&self, node: u32) -> bool {
        self.length_to(node).is_some() && self.labels[node as usize].closed
    }

    /// The most promising node that is still open.
    fn next(&mut self) -> Option<u32> {
        while let Some(&Reverse(first)) = self.frontier.peek() {
            if !self.labels[first as u32 as usize].closed {
                return Some(first as u32);
            }
            self.frontier.pop();
        }
        None
    }

    /// The work done once the next node is closed; `None` if every node in reach is.
    pub fn work_after_next(&mut self, links: &LinkGraph) -> Option<u64> {
        self.next().map(|node| self.work + links.steps[node as usize].len() as u64)
    }

    /// Closes the next node. Stops at, and returns, a neighbour for which `is_enough` holds with the
    /// length of the way to it.
    pub fn advance(
        &mut self,
        links: &LinkGraph,
        aim: Goal,
        is_enough: impl Fn(u32, f64) -> bool,
    ) -> Option<u32> {
        let from = self.next()?;
        self.frontier.pop();
        self.labels[from as usize].closed = true;
        let (so_far, goal) = (self.labels[from as usize].length, links.ground.site(aim.target));
        self.work += links.steps[from as usize].len() as u64;
        for step in &links.steps[from as usize] {
            let (length, to_go) = (so_far + step.length, links.ground.between(step.at, goal));
            if length + to_go > aim.limit {
                continue;
            }
            let label = &mut self.labels[step.to as usize];
            if label.round == self.round && (label.closed || label.length <= length) {
                self.was_hasty |= length < label.length;
                continue;
            }
            *label = BestWay { length, round: self.round, from, link: step.link, closed: false };
            if is_enough(step.to, length) {
                return Some(step.to);
            }
            self.frontier.push(entry(length + aim.greed * to_go, step.to));
        }
        None
    }

    /// The links from a node that has been reached back to the source.
    pub fn links_back_from(&self, node: u32) -> impl Iterator<Item = u32> {
        let first = &self.labels[node as usize];
        std::iter::successors(Some(first), |label| self.labels.get(label.from as usize))
            .filter(|label| label.from != NONE)
            .map(|label| label.link)
    }
}
