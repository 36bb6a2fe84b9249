//! Coastlines and borders, from Natural Earth. `datasets/make.py` makes their file.

use std::sync::LazyLock;

use glam::{DVec2, Vec2};

use super::{Ornament, Rect, Theme, View};
use crate::layout::Projection;

/// The opacity of coasts, of borders and of provinces.
const OPACITIES: [f32; 3] = [0.5, 0.4, 0.22];
/// In points.
const WIDTH: f32 = 0.8;
const SHORTEST_STEP: f64 = 2.0;
/// Closer than this many points to a degree, the lines would be seen to be in the wrong place.
const CLOSEST: f64 = 700.0;

/// In degrees.
struct Outline {
    places: Vec<Vec2>,
    bounds: Rect,
}

static OUTLINES: LazyLock<[Vec<Outline>; 3]> = LazyLock::new(|| {
    let text = zstd::decode_all(&include_bytes!("../../datasets/outlines.json.zst")[..]);
    let kinds: [Vec<Vec<f32>>; 3] = serde_json::from_slice(&text.expect("it is zstd")).expect("it is JSON");
    let outline = |steps: &Vec<f32>| {
        let mut at = Vec2::ZERO;
        let places = Vec::from_iter(steps.as_chunks().0.iter().map(|&step| {
            at += Vec2::from_array(step);
            at / 100.0
        }));
        Outline { bounds: Rect::around(places.iter().copied()), places }
    };
    kinds.map(|lines| lines.iter().map(outline).collect())
});

pub(super) fn guides(projection: &Projection, theme: Theme, view: &View) -> Vec<Ornament> {
    let world = view.world_from_pixel_rect(view.rect());
    let points_per_degree = projection.scale.y.abs() * view.camera.zoom;
    if points_per_degree > CLOSEST {
        return Vec::new();
    }
    let least = (SHORTEST_STEP / points_per_degree) as f32;
    let seen = Rect::around([world.min, world.max].map(|corner| projection.place(corner).as_vec2()));
    let guide = |(outlines, opacity): (&Vec<Outline>, f32)| {
        let mut lines = Vec::new();
        // The globe goes on past 180 degrees, unless the view would then hold places twice.
        for turn in [0.0, 360.0, -360.0] {
            let from_middle = |place: &Vec2| (place.x + turn - seen.min.midpoint(seen.max).x).abs();
            let seen = Rect::new(seen.min - Vec2::X * turn, seen.size());
            let point =
                |place: &Vec2| projection.point_of_unwrapped(place.as_dvec2() + DVec2::X * f64::from(turn));
            let is_seen =
                |line: &&Outline| line.bounds.overlaps(seen) && line.bounds.size().max_element() > least;
            for Outline { places, .. } in outlines.iter().filter(is_seen) {
                let mut kept = places.clone();
                kept.dedup_by(|next, last| next.distance_squared(*last) < least * least);
                kept.extend(places.last());
                let runs = kept.split(|place| from_middle(place) > 185.0).filter(|run| run.len() > 1);
                lines.extend(
                    runs.map(|run| run.iter().map(|place| [point(place).as_vec2(), Vec2::ZERO]).collect()),
                );
            }
        }
        Ornament { paths: lines, colour: theme.palette().neutral.faded(opacity), width: Some(WIDTH) }
    };
    OUTLINES.iter().zip(OPACITIES).map(guide).collect()
}
