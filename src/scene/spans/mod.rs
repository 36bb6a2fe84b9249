//! Edges as spans of quadratic B-splines.
//!
//! An edge's control points are its route with both ends doubled, so a span depends on just three
//! consecutive route vertices and routes share most of theirs. Each distinct span is kept once, with
//! the number of edges in it. Cubic spans depend on four vertices, and are shared a third as often.
//!
//! Between strengths 0 and 1 a span is also pulled towards its own edge's chord, so nothing is shared.

mod counted;

use std::ops::AddAssign;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use hashbrown::HashMap;
use rayon::prelude::*;

use super::{Colour, Curve, Network};
use crate::{Error, Result};

/// Edges per parallel task. Fixed, so that colours sum in the same order on any number of threads.
const EDGES_PER_TASK: usize = 1 << 15;
/// Walking routes longer than this in all would take minutes.
const MAX_SEGMENTS: u64 = 4_000_000_000;
/// About 2 GB of unshared spans.
const MAX_LOOSE_SPANS: u64 = 50_000_000;

/// Mirrored in `shaders/spans.wgsl`, as are [`Tint`] and [`Tie`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Span {
    pub vertices: [u32; 3],
    /// The number of shown edges that share the span. One that has none is not drawn.
    pub weight: u32,
}

/// A span's colour at its two ends.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tint {
    pub start: Colour,
    pub end: Colour,
}

/// What ties an unshared span to its edge's chord.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tie {
    pub ends: [u32; 2],
    /// The middle vertex's place in the route.
    pub step: u32,
    pub stretch: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Spans {
    /// Near in the backbone is near in this list, so that runs of spans can be culled together.
    pub spans: Vec<Span>,
    /// In step with `spans`, or empty when colour shows density.
    pub tints: Vec<Tint>,
    /// In step with `spans`, or empty at strengths 0 and 1.
    pub ties: Vec<Tie>,
    /// Whether edges ignore their routes.
    pub straight: bool,
    pub edge_count: usize,
    pub total_weight: u64,
    pub heaviest: u32,
    /// Shared by lists that differ only in their weights.
    pub shapes: Arc<()>,
}

/// How the edges are coloured.
#[derive(Clone, Copy)]
pub(crate) enum Painter<'a> {
    /// From a colour at the source to one at the target. A shared span has the mean of its edges'.
    Blend(&'a (dyn Fn(u32) -> [Colour; 2] + Sync)),
    /// By a class and a colour for the nth of an edge's so many spans. A shared span has the class that most
    /// of its edges have, since the mean of theirs may be the colour of a value that none has.
    Classes(&'a (dyn Fn(u32, usize, usize) -> (u8, Colour) + Sync)),
}

impl Spans {
    pub fn new(network: &Network, edges: &[u32], strength: f32, painter: Option<Painter>) -> Result<Self> {
        let walker = Walker { network, painter, straight: strength == 0.0 };
        let stretch = |&edge: &u32| if walker.straight { 1 } else { u64::from(network.stretch(edge)) };
        let total_weight = edges.par_iter().with_min_len(EDGES_PER_TASK).map(|edge| stretch(edge) + 1).sum();
        let loose = strength > 0.0 && strength < 1.0;
        if total_weight > if loose { MAX_LOOSE_SPANS } else { MAX_SEGMENTS } {
            let advice = if loose { "a strength of 0 or 1" } else { "a backbone of lower stretch" };
            return Err(Error::TooLarge(format!(
                "{total_weight} curve spans are too many to draw; use {advice}"
            )));
        }
        let mut spans =
            Self { straight: walker.straight, edge_count: edges.len(), total_weight, ..Self::default() };
        if loose {
            spans.add_loose(&walker, edges);
        } else if painter.is_some() {
            let sums = walker.share(edges, |start, end| TintSum { weight: 1, start, end });
            for classes in sums.chunk_by(|a, b| a.0 == b.0) {
                let leader = classes.iter().fold(classes[0].1, |most, class| {
                    if class.1.weight > most.weight { class.1 } else { most }
                });
                spans.spans.push(Span {
                    vertices: classes[0].0,
                    weight: classes.iter().map(|class| class.1.weight).sum(),
                });
                spans
                    .tints
                    .push(Tint::new(leader.start / leader.weight as f32, leader.end / leader.weight as f32));
            }
        } else if !walker.straight && edges.len() * 8 > network.node_count() {
            // Counting visits every node, which the few edges of a highlight should not pay for.
            spans.spans = counted::spans(network, edges);
        } else {
            let shared = walker.share(edges, |_, _| 1).into_iter();
            spans.spans = shared.map(|(vertices, weight)| Span { vertices, weight }).collect();
        }
        spans.heaviest = spans.spans.iter().map(|span| span.weight).max().unwrap_or(0);
        Ok(spans)
    }

    /// Counts again on the same spans, which must be untinted, shared, and hold those of both lists of edges.
    pub fn recounted(&self, network: &Network, entering: &[u32], leaving: &[u32]) -> Result<Self> {
        let count = |edges| Self::new(network, edges, if self.straight { 0.0 } else { 1.0 }, None);
        let (mut counted, (gained, lost)) =
            (self.clone(), rayon::join(|| count(entering), || count(leaving)));
        for (change, sign) in [(gained?, 1), (lost?, -1)] {
            // Spans have one order, so those of any edges come in it among ours.
            let mut places = counted.spans.iter_mut();
            for Span { vertices, weight } in change.spans {
                let place = places.find(|span| span.vertices == vertices).expect("every edge has its spans");
                place.weight = place.weight.wrapping_add_signed(sign * weight as i32);
            }
            counted.edge_count =
                counted.edge_count.wrapping_add_signed(sign as isize * change.edge_count as isize);
            counted.total_weight =
                counted.total_weight.wrapping_add_signed(i64::from(sign) * change.total_weight as i64);
        }
        counted.heaviest = counted.spans.iter().map(|span| span.weight).max().unwrap_or(0);
        Ok(counted)
    }

    fn add_loose(&mut self, walker: &Walker, edges: &[u32]) {
        let mut edges = edges.to_vec();
        let ranks =
            |&edge: &u32| walker.network.graph.all_ends()[edge as usize].map(|end| walker.network.rank(end));
        edges.par_sort_unstable_by_key(ranks);
        walker.walk(&edges, |vertices, tie, _, [start, end]| {
            self.spans.push(Span { vertices, weight: 1 });
            self.ties.push(tie);
            self.tints.extend(walker.painter.map(|_| Tint::new(start, end)));
        });
    }

    pub fn is_tinted(&self) -> bool {
        !self.tints.is_empty()
    }

    /// The span's curve, given where each vertex is.
    #[inline(always)]
    pub fn curve(&self, index: usize, strength: f32, point: impl Fn(u32) -> Vec2) -> Curve {
        let [before, at, after] = self.spans[index].vertices;
        let mut controls = [point(before), point(at), point(after)];
        if let Some(tie) = self.ties.get(index) {
            let [source, target] = tie.ends.map(point);
            for (control, offset) in controls.iter_mut().zip([-1.0, 0.0, 1.0]) {
                let along = ((tie.step as f32 + offset) / tie.stretch as f32).clamp(0.0, 1.0);
                *control = source.lerp(target, along).lerp(*control, strength);
            }
        }
        Curve::from_spline(controls)
    }

    /// Whether the span moves when the marked vertices do.
    pub fn depends_on(&self, index: usize, marked: &[bool]) -> bool {
        self.spans[index].vertices.iter().any(|&vertex| marked[vertex as usize])
            || self.ties.get(index).is_some_and(|tie| tie.ends.iter().any(|&end| marked[end as usize]))
    }

    /// The edges that may be in a span: those that are, and any that a filter hid.
    pub fn edges(&self, index: usize, network: &Network) -> Vec<u32> {
        let [before, at, after] = self.spans[index].vertices;
        if let Some(tie) = self.ties.get(index) {
            return Vec::from_iter(network.graph.edge_between(tie.ends[0], tie.ends[1]));
        }
        if self.straight {
            return Vec::from_iter(network.graph.edge_between(before, after));
        }
        let links =
            Vec::from_iter([before, after].into_iter().filter_map(|end| network.link_between(end, at)));
        let [link] = links[..] else { return network.members_of_all(&links) };
        let incident = network.edges_at(at).iter().copied();
        incident.filter(|&edge| network.is_remainder(edge) && network.runs_along(edge, link)).collect()
    }
}

impl Tint {
    fn new(start: Vec3, end: Vec3) -> Self {
        Self { start: Colour::from_vec(start.extend(1.0)), end: Colour::from_vec(end.extend(1.0)) }
    }
}

#[derive(Clone, Copy, Default)]
struct TintSum {
    weight: u32,
    start: Vec3,
    end: Vec3,
}

impl AddAssign for TintSum {
    fn add_assign(&mut self, other: Self) {
        *self = Self {
            weight: self.weight + other.weight,
            start: self.start + other.start,
            end: self.end + other.end,
        };
    }
}

struct Walker<'a> {
    network: &'a Network,
    painter: Option<Painter<'a>>,
    straight: bool,
}

impl Walker<'_> {
    /// Visits every span of every edge, with its class and the colours at its start and end.
    fn walk(&self, edges: &[u32], mut visit: impl FnMut([u32; 3], Tie, u8, [Vec3; 2])) {
        let mut route = Vec::new();
        for &edge in edges {
            let (source, target) = self.network.graph.ends(edge);
            if self.straight {
                route.splice(.., [source, target]);
            } else {
                self.network.route_into(edge, &mut route);
            }
            let [first, last] = if let Some(Painter::Blend(ends)) = self.painter {
                ends(edge).map(Colour::to_rgb)
            } else {
                [Vec3::ZERO; 2]
            };
            let stretch = route.len() - 1;
            let colour = |step: f32| first.lerp(last, (step / stretch as f32).clamp(0.0, 1.0));
            for step in 0..=stretch {
                let vertices = [route[step.saturating_sub(1)], route[step], route[stretch.min(step + 1)]];
                let tie = Tie { ends: [source, target], step: step as u32, stretch: stretch as u32 };
                if let Some(Painter::Classes(class_of)) = self.painter {
                    let (class, colour) = class_of(edge, step, stretch + 1);
                    visit(vertices, tie, class, [colour.to_rgb(); 2]);
                } else {
                    visit(vertices, tie, 0, [colour(step as f32 - 0.5), colour(step as f32 + 0.5)]);
                }
            }
        }
    }

    /// Sums `tally` over each class of each distinct span.
    fn share<T>(&self, edges: &[u32], tally: impl Fn(Vec3, Vec3) -> T + Sync) -> Vec<([u32; 3], T)>
    where
        T: AddAssign + Copy + Default + Send,
    {
        let network = self.network;
        // Keys are ranks, the middle vertex's first, so that sorting them gathers neighbours.
        let task = |edges: &[u32]| {
            let mut sums = HashMap::<[u32; 4], T>::with_capacity(edges.len());
            self.walk(edges, |vertices, _, class, [start, end]| {
                let [before, at, after] = vertices.map(|vertex| network.rank(vertex));
                let sum = sums.entry([at, before.min(after), before.max(after), class.into()]).or_default();
                *sum += if before < after { tally(start, end) } else { tally(end, start) };
            });
            sums
        };
        let mut shared: Vec<([u32; 4], T)> = if edges.len() <= EDGES_PER_TASK {
            let mut shared = Vec::from_iter(task(edges));
            shared.sort_unstable_by_key(|entry| entry.0);
            shared
        } else {
            let mut shared: Vec<_> = edges.par_chunks(EDGES_PER_TASK).flat_map_iter(task).collect();
            shared.par_sort_by_key(|entry| entry.0);
            shared
        };
        shared.dedup_by(|repeat, kept| {
            let same = repeat.0 == kept.0;
            if same {
                kept.1 += repeat.1;
            }
            same
        });
        let nodes =
            |[at, before, after, _]: [u32; 4]| [before, at, after].map(|rank| network.order()[rank as usize]);
        let mut shared = Vec::from_iter(shared.into_iter().map(|(key, sum)| (nodes(key), sum)));
        shared.shrink_to_fit();
        shared
    }
}
