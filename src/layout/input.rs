//! The positions that came with the graph.

use glam::{DVec2, Vec2};

use super::geometry::{Bounds, golden_direction};
use super::{Layout, Projection};
use crate::graph::{Coordinates, Frame};
use crate::{Error, Graph, MapProjection, Result};

/// Beyond this many times its own size from the origin, a drawing would lose detail as `f32`.
const FURTHEST: f64 = 100.0;
/// Sizes whose squares and cubes stay well within `f32`.
const SIZES: std::ops::Range<f64> = 1e-6..1e9;

pub(super) fn has_positions(graph: &Graph) -> bool {
    graph.coordinates().is_some_and(|given| given.points.iter().any(|&point| DVec2::from(point).is_finite()))
}

pub(super) fn input(graph: &Graph, projection: Option<MapProjection>) -> Result<Layout> {
    let Some(coordinates) = graph.coordinates().filter(|_| has_positions(graph)) else {
        let problem = "the input layout needs x and y, or longitude and latitude, but no vertex has them";
        return Err(Error::Invalid(problem.to_owned()));
    };
    let mut points = narrowed(&projected(coordinates, Projection::of(graph, projection)));
    let given: Vec<u32> = graph.vertices().filter(|&vertex| points[vertex as usize].is_finite()).collect();
    let bounds = Bounds::of(given.iter().map(|&vertex| points[vertex as usize]));
    let side = Some(bounds.size().max_element()).filter(|&side| side > 0.0);
    let side = side.unwrap_or(bounds.max.abs().max_element().max(1.0));
    let spacing = side / (points.len() as f32).sqrt().max(10.0);

    let mut warnings = Vec::new();
    let coincident = separate(&mut points, given.clone(), 0.1 * spacing);
    if coincident > 0 {
        warnings.push(format!("moved {} slightly off another at the same position", vertices(coincident)));
    }
    if let Some(first) = graph.vertices().find(|&vertex| !points[vertex as usize].is_finite()) {
        let (missing, example) = (vertices(points.len() - given.len()), graph.id(first));
        warnings.push(format!(
            "the input gives no position for {missing}, such as {example:?}; \
             each is drawn near its neighbours or, if none has a position, below the rest"
        ));
        place_missing(graph, &mut points, given, bounds, spacing);
        separate(&mut points, graph.vertices().collect(), 0.1 * spacing);
    }
    Ok(Layout { positions: points, warnings })
}

fn vertices(count: usize) -> String {
    if count == 1 { "1 vertex".to_owned() } else { format!("{count} vertices") }
}

/// The points on a page whose y runs down.
fn projected(coordinates: &Coordinates, projection: Option<Projection>) -> Vec<DVec2> {
    let on_page = |point: DVec2| match (projection, coordinates.frame) {
        (Some(projection), _) if point.is_finite() => projection.point(point),
        (_, Frame::YUp) => point.with_y(0.0 - point.y),
        _ => point,
    };
    coordinates.points.iter().map(|&point| on_page(point.into())).collect()
}

/// The points as `f32`, moved or scaled only if they would otherwise lose detail.
fn narrowed(points: &[DVec2]) -> Vec<Vec2> {
    // Halves, so that no difference overflows.
    let halves = || points.iter().filter(|point| point.is_finite()).map(|point| point / 2.0);
    let (min, max) = (halves().fold(DVec2::MAX, DVec2::min), halves().fold(DVec2::MIN, DVec2::max));
    let (centre, radius) = (min + max, (max - min).max_element());
    let far = centre.abs().max_element() > if radius > 0.0 { FURTHEST * radius } else { SIZES.end };
    let origin = if far { centre } else { DVec2::ZERO };
    let unit = if radius == 0.0 || SIZES.contains(&radius) { 1.0 } else { radius };
    points.iter().map(|&point| ((point - origin) / unit).as_vec2()).collect()
}

/// Spreads those of `vertices` that share a position round the first of them. Returns how many moved.
fn separate(points: &mut [Vec2], mut vertices: Vec<u32>, spacing: f32) -> usize {
    // Adding zero makes -0 into 0.
    let key = |point: Vec2| (point + 0.0).to_array().map(f32::to_bits);
    vertices.sort_by_key(|&vertex| key(points[vertex as usize]));
    let piles = vertices.chunk_by(|&a, &b| points[a as usize] == points[b as usize]);
    let moves: Vec<(usize, &u32)> = piles.flat_map(|pile| pile.iter().enumerate().skip(1)).collect();
    for &(place, &vertex) in &moves {
        points[vertex as usize] += golden_direction(place) * spacing * (place as f32).sqrt();
    }
    moves.len()
}

/// Spreads out from the `placed` vertices, breadth first. Components with none start in rows below.
fn place_missing(graph: &Graph, points: &mut [Vec2], mut placed: Vec<u32>, bounds: Bounds, spacing: f32) {
    let per_row = (points.len() as f32).sqrt().max(10.0) as usize;
    let mut leaning = vec![0usize; points.len()];
    let mut candidates = graph.vertices();
    let mut visited = 0;
    for stray in 0.. {
        while let Some(&vertex) = placed.get(visited) {
            visited += 1;
            for &next in graph.adjacency().neighbours(vertex) {
                if points[next as usize].is_finite() {
                    continue;
                }
                let around = graph.adjacency().neighbours(next).iter().map(|&other| points[other as usize]);
                let known = around.filter(|point| point.is_finite());
                let (sum, count) =
                    known.fold((DVec2::ZERO, 0.0), |(sum, count), p| (sum + p.as_dvec2(), count + 1.0));
                leaning[vertex as usize] += 1;
                let place = leaning[vertex as usize];
                let aside = golden_direction(vertex as usize + place) * 0.2 * spacing * (place as f32).sqrt();
                points[next as usize] = (sum / count).as_vec2() + aside;
                placed.push(next);
            }
        }
        let Some(vertex) = candidates.find(|&vertex| !points[vertex as usize].is_finite()) else { return };
        let cell = Vec2::new((stray % per_row) as f32, (stray / per_row + 1) as f32);
        points[vertex as usize] = Vec2::new(bounds.min.x, bounds.max.y) + cell * spacing;
        placed.push(vertex);
    }
}
