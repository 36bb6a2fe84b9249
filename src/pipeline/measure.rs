//! What bundling does to a picture: how much it lengthens edges, and how much ink it saves.

use glam::{IVec2, Vec2};
use rayon::prelude::*;
use serde::Serialize;

use super::Drawing;
use crate::scene::{Curve, Placement};
use crate::{LayoutKind, Progress, Result};

/// Ink is counted in lines one pixel wide, on a page of this many pixels along its longer side.
const PAGE_SIDE: usize = 1600;
/// The number of straight pieces that stand for a bend.
const PIECES_PER_BEND: usize = 8;

/// The figures of a drawing's curves at full strength, as `lsqt stats --layout` prints them.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The mean, over edges, of a curve's length over the distance between its ends.
    pub distortion: f64,
    /// The 99th percentile of that ratio.
    pub distortion_p99: f64,
    /// The pixels under the curves, over those under straight edges.
    pub ink: f64,
    /// As [`Drawing::layout`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layout: Option<LayoutKind>,
    /// The share of edges between two communities whose routes pass through a third, if any join two.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<f64>,
}

impl Drawing {
    /// Measures the curves. Fails until there are positions.
    pub fn measure(&self, progress: &Progress) -> Result<Measures> {
        let (network, points) = (&self.network, self.points()?);
        let placement = Placement::new(network, points.clone());
        let bounds = placement.bounds().union(placement.globe());
        let scale = (PAGE_SIDE - 1) as f32 / bounds.size().max_element().max(f32::MIN_POSITIVE);
        let pixel = |point: Vec2| (point - bounds.min) * scale;
        let edges = network.graph.edges();
        progress.begin("measuring the drawing", edges.len() as u64)?;
        let run = edges.len().div_ceil(4 * rayon::current_num_threads()).max(1);
        let measure_run = |first: u32| {
            let (mut ratios, [mut curved, mut straight]) = (Vec::new(), [Bitmap::blank(), Bitmap::blank()]);
            let mut route = Vec::new();
            for edge in (first..edges.end).take(run) {
                network.route_into(edge, &mut route);
                let parts = placement.line(network.graph.all_ends()[edge as usize]);
                let trace_parts =
                    |page: &mut Bitmap| parts.iter().map(|ends| page.trace(&ends.map(pixel))).sum();
                let direct: f32 = trace_parts(&mut straight);
                let length = match route.len() {
                    2 => trace_parts(&mut curved),
                    _ => placement
                        .spans(&route, 1.0)
                        .iter()
                        .map(|span| curved.trace_span(span.map(pixel)))
                        .sum(),
                };
                ratios.extend((direct > 0.0).then(|| length / direct));
                progress.advance(if edge % 1024 == 0 { 1024 } else { 0 })?;
            }
            Ok((ratios, [curved, straight]))
        };
        let runs = edges.clone().into_par_iter().step_by(run).map(measure_run).collect::<Result<Vec<_>>>()?;
        let [curved, straight] = [0, 1].map(|kind| Bitmap::inked(runs.iter().map(|(_, pages)| &pages[kind])));
        let mut ratios = Vec::from_iter(runs.into_iter().flat_map(|(ratios, _)| ratios));
        let (layout, through) = (self.layout(), self.through());
        if ratios.is_empty() {
            return Ok(Measures { distortion: 1.0, distortion_p99: 1.0, ink: 1.0, layout, through });
        }
        Ok(Measures {
            distortion: ratios.iter().map(|&ratio| f64::from(ratio)).sum::<f64>() / ratios.len() as f64,
            distortion_p99: percentile(&mut ratios, 0.99),
            ink: curved as f64 / straight as f64,
            layout,
            through,
        })
    }

    fn through(&self) -> Option<f64> {
        let (network, backbone) = (&self.network, self.network.backbone());
        let ends = |edge: u32| network.graph.all_ends()[edge as usize].map(|end| backbone.community(end));
        let between = network.graph.edges().into_par_iter().filter(|&edge| ends(edge)[0] != ends(edge)[1]);
        let strays = |route: &mut Vec<u32>, edge: u32| {
            network.route_into(edge, route);
            let mut visited = route.iter().filter_map(|&node| backbone.community(node));
            usize::from(visited.any(|community| !ends(edge).contains(&Some(community))))
        };
        let (count, strayed) = (between.clone().count(), between.map_init(Vec::new, strays).sum::<usize>());
        (count > 0).then(|| strayed as f64 / count as f64)
    }
}

/// Interpolates between the two nearest ranks. There must be some values.
fn percentile(values: &mut [f32], share: f64) -> f64 {
    let rank = share * (values.len() - 1) as f64;
    let (_, &mut below, higher) = values.select_nth_unstable_by(rank as usize, f32::total_cmp);
    let above = higher.iter().copied().reduce(f32::min).unwrap_or(below);
    f64::from(below) + rank.fract() * f64::from(above - below)
}

/// One bit for each pixel.
struct Bitmap(Vec<u64>);

impl Bitmap {
    const WORDS: usize = (PAGE_SIDE * PAGE_SIDE).div_ceil(64);

    fn blank() -> Self {
        Self(vec![0; Self::WORDS])
    }

    /// Inks the span with these control points, and returns its length.
    fn trace_span(&mut self, controls @ [before, at, after]: [Vec2; 3]) -> f32 {
        let curve = Curve::from_spline(controls);
        if at == before || at == after {
            return self.trace(&[curve.0[0], curve.0[2]]);
        }
        let corner = |piece: usize| curve.point(piece as f32 / PIECES_PER_BEND as f32);
        self.trace(&std::array::from_fn::<_, { PIECES_PER_BEND + 1 }, _>(corner))
    }

    /// Inks the line, and returns its length.
    fn trace(&mut self, line: &[Vec2]) -> f32 {
        for ends in line.array_windows::<2>() {
            let [from, to] =
                ends.map(|end| end.as_ivec2().clamp(IVec2::ZERO, IVec2::splat(PAGE_SIDE as i32 - 1)));
            let steps = (to - from).abs().max_element();
            let (start, stride) = (from.as_vec2() + 0.5, (to - from).as_vec2() / steps.max(1) as f32);
            for step in 0..=steps {
                let at = (start + stride * step as f32).as_ivec2();
                let pixel = at.y as usize * PAGE_SIDE + at.x as usize;
                self.0[pixel / 64] |= 1 << (pixel % 64);
            }
        }
        line.array_windows().map(|[from, to]| from.distance(*to)).sum()
    }

    /// The number of pixels that are inked on any of the pages.
    fn inked<'a>(pages: impl Iterator<Item = &'a Self> + Clone) -> u32 {
        (0..Self::WORDS)
            .map(|word| pages.clone().fold(0, |bits, page| bits | page.0[word]).count_ones())
            .sum()
    }
}
