//! Where the vertices are, and the measures of that arrangement to which the style adapts.

use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use super::seam::{Placed, Seam};
use super::{Cutter, DrawList, Network, Rect, Ring};
use crate::layout::Projection;

/// The most vertices or edges that a measure samples.
const SAMPLE: usize = 4096;
/// How many of the busiest vertices count as hubs.
const HUBS: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Placement {
    points: Arc<Vec<Vec2>>,
    measures: Proportions,
    projection: Option<Projection>,
    seam: Option<Arc<Seam>>,
    ring: Option<Arc<Ring>>,
}

/// In world units, and rounded so that moving a few vertices seldom restyles the whole picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Proportions {
    /// The longer side of the drawing.
    pub extent: f32,
    /// The usual distance from a vertex to its nearest neighbour.
    pub spacing: f32,
    /// On a map, where nothing keeps them apart, the same among the hubs that stand closest. Elsewhere infinite.
    pub hub_spacing: f32,
    /// The summed length of all edges, drawn straight.
    pub straight_ink: f32,
    /// The summed length of the backbone's edges.
    pub backbone_ink: f32,
}

impl Placement {
    pub fn new(network: &Network, points: impl Into<Arc<Vec<Vec2>>>) -> Self {
        let points = points.into();
        let projection = Projection::behind(&network.graph, network.projection(), &points);
        let seam = projection.and_then(|projection| Seam::of(network, projection, &points)).map(Arc::new);
        let ring = Ring::of(network, &points).map(Arc::new);
        Self { measures: Proportions::new(network, &points), projection, seam, ring, points }
    }

    /// There if some edge leaves one side of a map and enters the other.
    pub fn cutter(&self) -> Option<Cutter> {
        Some(Cutter::new(self.seam.clone()?, self.points.to_vec()))
    }

    /// The rectangle round the whole Earth if edges cross the seam, and otherwise an empty one.
    pub fn globe(&self) -> Rect {
        let rim = |map: &Projection| {
            Rect::around(map.projector.rim().iter().map(|&point| map.on_page(point).as_vec2()))
        };
        self.projection.as_ref().filter(|_| self.seam.is_some()).map_or(Rect::EMPTY, rim)
    }

    /// The list as renderers get it, and the positions that it names.
    pub(super) fn place(&self, list: &Arc<DrawList>, strength: f32) -> Placed {
        match &self.seam {
            Some(seam) => seam.cut(list, &self.points, strength),
            None => (list.clone(), self.points.clone()),
        }
    }

    /// The straight line between two nodes: in one part, or in two if it crosses the seam.
    pub fn line(&self, ends: [u32; 2]) -> Vec<[Vec2; 2]> {
        let ends = ends.map(|end| self.point(end));
        self.seam.as_ref().and_then(|seam| seam.parts(ends)).map_or_else(|| vec![ends], Vec::from)
    }

    /// The control points of each span of the curve along a route.
    pub fn spans(&self, route: &[u32], strength: f32) -> Vec<[Vec2; 3]> {
        let ends = [route[0], route[route.len() - 1]];
        let route = if strength == 0.0 { &ends } else { route };
        let (corners, last) = (Vec::from_iter(route.iter().map(|&node| self.point(node))), route.len() - 1);
        let control = |step: usize| {
            corners[0].lerp(corners[last], step as f32 / last as f32).lerp(corners[step], strength)
        };
        let span = |step: usize| [step.saturating_sub(1), step, last.min(step + 1)].map(control);
        self.seam
            .as_ref()
            .and_then(|seam| seam.spans(&corners, strength))
            .unwrap_or_else(|| (0..=last).map(span).collect())
    }

    /// There if the drawing is a map.
    pub fn projection(&self) -> Option<&Projection> {
        self.projection.as_ref()
    }

    pub fn ring(&self) -> Option<&Ring> {
        self.ring.as_deref()
    }

    pub fn points(&self) -> &Arc<Vec<Vec2>> {
        &self.points
    }

    pub fn point(&self, vertex: u32) -> Vec2 {
        self.points[vertex as usize]
    }

    /// For a movement in progress: the measures stay as they are until a new placement is made.
    pub fn points_mut(&mut self) -> &mut [Vec2] {
        Arc::make_mut(&mut self.points).as_mut_slice()
    }

    /// Likewise, for positions that a picture still shows.
    pub fn lag_at(&mut self, points: Arc<Vec<Vec2>>) {
        self.points = points;
    }

    /// Likewise, for a movement of every vertex.
    pub fn move_all(&mut self, points: Vec<Vec2>) {
        (self.points, self.projection, self.seam, self.ring) = (Arc::new(points), None, None, None);
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.points.iter().copied())
    }

    pub fn extent(&self) -> f32 {
        self.measures.extent
    }

    pub fn spacing(&self) -> f32 {
        self.measures.spacing
    }

    pub(super) fn measures(&self) -> Proportions {
        self.measures
    }
}

impl Proportions {
    fn new(network: &Network, points: &[Vec2]) -> Self {
        let bounds = Rect::around(points.iter().copied());
        let extent = Some(bounds.size().max_element()).filter(|extent| extent.is_normal()).unwrap_or(1000.0);
        let length = |a: u32, b: u32| points[a as usize].distance(points[b as usize]);
        let link_length = |link| {
            let [a, b] = network.ends(link);
            length(a, b)
        };
        let ends = network.graph.all_ends();
        let tree = (0..points.len() as u32).filter_map(|node| network.link_above(node));
        let links = Vec::from_iter(tree.chain(network.shortcuts()));
        Self {
            extent: rounded(extent),
            spacing: rounded(median_spacing(points, bounds.min, extent)),
            hub_spacing: network
                .projection()
                .and_then(|_| hub_spacing(network, points))
                .map_or(f32::INFINITY, rounded),
            straight_ink: rounded(estimated_sum(ends.len(), |edge| length(ends[edge][0], ends[edge][1]))),
            backbone_ink: rounded(estimated_sum(links.len(), |at| link_length(links[at]))),
        }
    }
}

/// A quarter of the hubs are this near another.
fn hub_spacing(network: &Network, points: &[Vec2]) -> Option<f32> {
    let hubs = network.by_degree().iter().take(HUBS.min(points.len() / 10)).map(|&hub| points[hub as usize]);
    let nearest =
        |hub: Vec2| hubs.clone().map(|other| other.distance(hub)).filter(|&gap| gap > 0.0).reduce(f32::min);
    let mut gaps = Vec::from_iter(hubs.clone().filter_map(nearest));
    gaps.sort_by(f32::total_cmp);
    gaps.get(gaps.len() / 4).copied()
}

/// To the nearest quarter of an octave.
fn rounded(value: f32) -> f32 {
    ((value.log2() * 4.0).round() / 4.0).exp2()
}

fn estimated_sum(count: usize, term: impl Fn(usize) -> f32) -> f32 {
    let stride = count.div_ceil(SAMPLE).max(1);
    (0..count).step_by(stride).map(term).sum::<f32>() * stride as f32
}

/// Looks for each sampled vertex's nearest neighbour among those beside it on a Z-order curve.
fn median_spacing(points: &[Vec2], corner: Vec2, extent: f32) -> f32 {
    let spread = |value: f32| {
        let masks = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
        masks.iter().fold(u32::from(value as u16), |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    let code = |point: &Vec2| {
        let cell = (point - corner) / extent * f32::from(u16::MAX);
        spread(cell.x) | spread(cell.y) << 1
    };
    let mut order: Vec<(u32, u32)> = points.iter().map(code).zip(0..).collect();
    order.par_sort_unstable();
    let point = |at: usize| points[order[at].1 as usize];
    let nearest = |at: usize| {
        let beside = at.saturating_sub(4)..(at + 5).min(order.len());
        beside.map(|other| point(other).distance(point(at))).filter(|&gap| gap > 0.0).fold(extent, f32::min)
    };
    let mut gaps: Vec<f32> =
        (0..order.len()).step_by(order.len().div_ceil(SAMPLE).max(1)).map(nearest).collect();
    gaps.sort_by(f32::total_cmp);
    // Where vertices stand in piles, discs that fitted between them would be too small to see.
    let evenly = extent / (points.len() as f32).sqrt();
    gaps.get(gaps.len() / 2).copied().unwrap_or(extent).max(evenly / 16.0)
}
