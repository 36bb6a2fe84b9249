//! Between longitude and latitude and the page.

use glam::{DVec2, Vec2};

use super::Layout;
use crate::bundle::Network;
use crate::globe::{Ground, Projector, crossing, median};
use crate::{Graph, MapProjection, Progress, Result};

/// How many vertices a fit looks at.
const SAMPLE: usize = 1_000;
/// The usual vertex of a map lies within this share of the usual distance between two of its true place.
const TOLERANCE: f64 = 0.05;
/// A vertex within this share of its coordinates' size of its true place has only been rounded.
const ROUNDING: f32 = 1e-5;

/// A projector, and where its plane lies on the page.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub projector: Projector,
    /// Units of the page to one of the plane, which is about a degree.
    pub scale: f64,
    offset: DVec2,
}

impl Projection {
    /// Equirectangular, unless another is `asked` for. `None` unless some vertex has a longitude and latitude.
    pub fn of(graph: &Graph, asked: Option<MapProjection>) -> Option<Self> {
        let places = graph.coordinates().filter(|_| graph.is_geographic())?.points.iter();
        let known = Vec::from_iter(places.map(|&place| DVec2::from(place)).filter(|place| place.is_finite()));
        let projector = asked.unwrap_or(MapProjection::EQUIRECTANGULAR).suited_to(&known)?;
        Some(Self { projector, scale: 1.0, offset: DVec2::ZERO })
    }

    /// The same, if it put the vertices at `points`. It may since have been scaled and moved, and have had
    /// some of them dragged.
    pub fn behind(graph: &Graph, asked: Option<MapProjection>, points: &[Vec2]) -> Option<Self> {
        let plain = Self::of(graph, asked)?;
        let placed =
            Vec::from_iter(graph.vertices().filter(|&vertex| graph.input_position(vertex).is_some()));
        let pair = |&vertex: &u32| {
            Some((plain.point(graph.input_position(vertex)?.into()), points[vertex as usize].as_dvec2()))
        };
        let pairs =
            Vec::from_iter(placed.iter().step_by(placed.len().div_ceil(SAMPLE).max(1)).filter_map(pair));
        let couples = pairs.iter().zip(&pairs[pairs.len() / 2..]);
        let lengths =
            couples.map(|(a, b)| (a.0.distance(b.0), a.1.distance(b.1))).filter(|pair| pair.0 > 0.0);
        let scale = median(lengths.clone().map(|(true_length, drawn)| drawn / true_length))?;
        let shifts = || pairs.iter().map(|(true_point, drawn)| drawn - true_point * scale);
        let offset =
            DVec2::new(median(shifts().map(|shift| shift.x))?, median(shifts().map(|shift| shift.y))?);
        let miss = median(shifts().map(|shift| shift.distance(offset)))?;
        let fits = miss < TOLERANCE * median(lengths.map(|(_, drawn)| drawn))?;
        fits.then_some(Self { scale, offset, ..plain })
    }

    /// Where a longitude and a latitude are drawn.
    pub fn point(&self, place: DVec2) -> DVec2 {
        self.on_page(self.projector.point(place))
    }

    /// Where a point of the projector's plane is drawn. North is up.
    pub fn on_page(&self, point: DVec2) -> DVec2 {
        point.with_y(-point.y) * self.scale + self.offset
    }

    /// The place that is drawn at a point. Its longitude grows across the whole page, and so may pass 180.
    pub fn place(&self, point: Vec2) -> DVec2 {
        let point = (point.as_dvec2() - self.offset) / self.scale;
        self.projector.place(point.with_y(-point.y))
    }

    /// If the short way from one point to another is round the back of the globe: where it leaves the map,
    /// and where it enters again.
    pub fn gates(&self, ends: [Vec2; 2]) -> Option<[Vec2; 2]> {
        let Self { projector, .. } = self;
        let middle = projector.has_seam().then(|| self.point(projector.centre.with_y(0.0)).x as f32)?;
        let places =
            ((ends[0].x < middle) != (ends[1].x < middle)).then(|| ends.map(|end| self.place(end)))?;
        let gates = crossing(places, projector.centre.x)?;
        Some(gates.map(|gate| self.on_page(projector.point_of_unwrapped(gate)).as_vec2()))
    }

    /// Each node's own place if it is drawn there, so that all projections agree, and otherwise that under it.
    pub fn places(&self, graph: &Graph, points: &[Vec2]) -> impl Iterator<Item = DVec2> {
        let slack = ROUNDING * points.iter().map(|point| point.abs().max_element()).fold(0.0, f32::max);
        points.iter().zip(0..).map(move |(&point, node)| {
            let own = graph.vertices().contains(&node).then(|| graph.input_position(node)).flatten();
            let own = own.map(DVec2::from).filter(|&own| self.point(own).as_vec2().distance(point) <= slack);
            own.unwrap_or_else(|| self.place(point))
        })
    }
}

/// What lengths are measured on: the sphere if the points are a map, and otherwise the page.
pub(crate) fn ground(graph: &Graph, asked: Option<MapProjection>, points: &[Vec2]) -> Ground {
    match Projection::behind(graph, asked, points) {
        Some(projection) => Ground::round(projection.places(graph, points)),
        None => Ground::flat(points),
    }
}

/// The ground under the input's own positions.
pub(crate) fn ground_of_input(graph: &Graph, asked: Option<MapProjection>) -> Result<Ground> {
    Ok(ground(graph, asked, Layout::of_input(graph, asked)?.points()))
}

/// The network with shortcuts for these positions. On a map, its routes may then cross the seam.
pub(crate) fn with_shortcuts(
    network: &Network,
    points: &[Vec2],
    detour: f64,
    progress: &Progress,
) -> Result<Network> {
    let (graph, asked) = (&network.graph, network.projection());
    let found = || Some(Projection::behind(graph, None, points)?.projector.into());
    let routed = network.with_shortcuts(&ground(graph, asked, points), detour, progress)?;
    Ok(routed.projected(asked.or_else(found)))
}
