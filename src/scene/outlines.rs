//! Coastlines and borders, from Natural Earth. `datasets/make.py` makes their file.

use std::sync::LazyLock;

use glam::{DVec2, Vec2};

use super::{Ornament, Rect, Theme, View};
use crate::globe::direction;
use crate::layout::Projection;

/// The opacity of coasts, of borders and of provinces.
const OPACITIES: [f32; 3] = [0.5, 0.4, 0.22];
/// In points.
const WIDTH: f32 = 0.8;
const SHORTEST_STEP: f64 = 2.0;
/// Closer than this many points to a degree, the lines would be seen to be in the wrong place.
const CLOSEST: f64 = 700.0;
/// The cosine of the angle from an azimuthal map's centre beyond which a short step would be drawn right across it.
const FURTHEST: f64 = -0.99;

/// In degrees.
struct Outline {
    places: Vec<Vec2>,
    bounds: Rect,
}

static OUTLINES: LazyLock<[Vec<Outline>; 3]> = LazyLock::new(|| {
    let text = zstd::decode_all(&include_bytes!("../../datasets/outlines.json.zst")[..]);
    let kinds: [Vec<Vec<f32>>; 3] = serde_json::from_slice(&text.expect("it is zstd")).expect("it is JSON");
    let outline = |steps: &Vec<f32>| {
        let (mut at, mut places) = (Vec2::ZERO, Vec::new());
        for step in steps.as_chunks().0.iter().copied().map(Vec2::from_array) {
            // A border along a parallel is one long step, which a projection must be able to bend.
            let pieces = if places.is_empty() { 1 } else { (step.length() / 100.0) as u16 + 1 };
            places
                .extend((1..=pieces).map(|piece| (at + step * f32::from(piece) / f32::from(pieces)) / 100.0));
            at += step;
        }
        Outline { bounds: Rect::around(places.iter().copied()), places }
    };
    kinds.map(|lines| lines.iter().map(outline).collect())
});

/// A map that has no rim goes on past its seam, as far as it can without holding places twice.
pub(super) fn guides(projection: &Projection, has_rim: bool, theme: Theme, view: &View) -> Vec<Ornament> {
    let (world, projector) = (view.world_from_pixel_rect(view.rect()), projection.projector);
    let points_per_degree = projection.scale * view.camera.zoom;
    if points_per_degree > CLOSEST {
        return Vec::new();
    }
    let least = (SHORTEST_STEP / points_per_degree) as f32;
    let (meridian, reach) =
        if has_rim { (projector.centre.x, 180.0) } else { (projection.place(world.middle()).x, 185.0) };
    let turns: &[f64] = if projector.has_seam() { &[0.0, 360.0, -360.0, 720.0] } else { &[0.0] };
    let is_off_map = |place: &DVec2| match projector.has_seam() {
        true => (place.x - meridian).abs() > reach,
        false => direction(*place).dot(direction(projector.centre)) < FURTHEST,
    };
    let corner = |point: DVec2| [projection.on_page(point).as_vec2(), Vec2::ZERO];
    let stroke = |paths, opacity| Ornament {
        paths,
        colour: theme.palette().neutral.faded(opacity),
        width: Some(WIDTH),
    };
    let guide = |(outlines, opacity): (&Vec<Outline>, f32)| {
        let mut lines: Vec<Vec<[Vec2; 2]>> = Vec::new();
        for Outline { places, .. } in outlines.iter().filter(|line| line.bounds.size().max_element() > least)
        {
            let mut kept = places.clone();
            kept.dedup_by(|next, last| next.distance_squared(*last) < least * least);
            kept.extend(places.last());
            for turn in turns {
                let turned = Vec::from_iter(kept.iter().map(|place| place.as_dvec2() + DVec2::X * turn));
                let runs = turned.split(is_off_map).filter(|run| run.len() > 1);
                lines.extend(runs.map(|run| {
                    run.iter().map(|&place| corner(projector.point_of_unwrapped(place))).collect()
                }));
            }
        }
        lines.retain(|line| Rect::around(line.iter().map(|corner| corner[0])).overlaps(world));
        stroke(lines, opacity)
    };
    let rim = has_rim.then(|| stroke(vec![projector.rim().into_iter().map(corner).collect()], OPACITIES[1]));
    OUTLINES.iter().zip(OPACITIES).map(guide).chain(rim).collect()
}
