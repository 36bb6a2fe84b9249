//! The names of groups. Each stands outside its group, in a frame of its colour.

use std::f32::consts::TAU;

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use super::clutter::{Clutter, Obstacle};
use super::{Label, Labeller, Named, beside};
use crate::community::{Census, are_numbers};
use crate::scene::{Annotation, Rect, Scene, Snapshot};
use crate::text::{ASCENT, DESCENT};

const DIRECTIONS: usize = 16;
/// How many of a group's vertices stand for all.
const SAMPLE: usize = 128;
/// In ems: from a group to its name, and from a name's letters to its frame.
const GAPS: [f32; 2] = [0.5, 1.6];
pub(crate) const PADDING: Vec2 = Vec2::new(0.5, 0.14);
/// A name that is wider than this share of the page is cut to its first leader.
const WIDEST: f32 = 0.2;
/// Names together cover at most this share of the page.
const MOST_COVERED: f32 = 0.07;
/// A name that is only a number says little, so it is set only among the first so many.
const MOST_NUMBERED: usize = 12;
/// Nor is a detected community named if the largest is this many times its size.
const SMALLEST_SHARE: usize = 50;

/// Where a group lies in the world.
#[derive(Debug)]
pub(super) struct Territory {
    pub group: u32,
    pub sample: Vec<Vec2>,
    /// Its edge in each direction.
    rim: [Vec2; DIRECTIONS],
}

/// From the top, clockwise.
fn direction(nth: usize) -> Vec2 {
    Vec2::from_angle(TAU * nth as f32 / DIRECTIONS as f32).rotate(Vec2::NEG_Y)
}

impl Territory {
    /// Those of the groups that are named.
    pub fn all(scene: &Scene, points: &[Vec2]) -> Vec<Self> {
        let Some(census) = scene.named_groups() else { return Vec::new() };
        let territory = |name: &crate::scene::GroupName| {
            let members = census.members(name.group);
            let sample = members
                .iter()
                .step_by(members.len().div_ceil(SAMPLE))
                .filter(|&&vertex| scene.shown.has_vertex(vertex));
            let mut sample =
                Vec::from_iter(sample.chain([&name.leader]).map(|&vertex| points[vertex as usize]));
            let (centre, strays) = (sample.iter().sum::<Vec2>() / sample.len() as f32, sample.len() / 50);
            let rim = std::array::from_fn(|nth| {
                let way = direction(nth);
                let far = *sample.select_nth_unstable_by(strays, |a, b| b.dot(way).total_cmp(&a.dot(way))).1;
                far.midpoint(centre + (far - centre).project_onto_normalized(way))
            });
            Self { group: name.group, sample, rim }
        };
        scene.group_names().map(territory).collect()
    }
}

impl Labeller {
    pub(super) fn names(
        &mut self,
        scene: &Scene,
        snapshot: &Snapshot,
        territories: &[Territory],
        page: Rect,
        clutter: &mut Clutter,
    ) -> Vec<Label> {
        let (view, size) = (&snapshot.view, scene.name_size() * snapshot.view.scale);
        let mut room = MOST_COVERED * page.size().element_product();
        let mut labels = Vec::new();
        for (name, territory) in scene.group_names().zip(territories) {
            let says_little = |census: &Census| {
                let [own, largest] = [name.group as usize, 0].map(|group| &census.communities[group]);
                let is_one_number_more = labels.len() >= MOST_NUMBERED && are_numbers(&own.name);
                census.is_named_after_leaders
                    && (is_one_number_more || own.size * SMALLEST_SHARE < largest.size)
            };
            if scene.network.census().is_some_and(says_little) {
                continue;
            }
            let (named, mut line) = (Named::Group(territory.group), self.line(&name.text));
            let is_list = scene.network.census().is_some_and(|census| {
                census.is_named_after_leaders && census.communities[name.group as usize].marker.is_none()
            });
            if is_list && line.width() * size > WIDEST * page.size().x {
                line = self.line(scene.network.label(name.leader));
                line = if line.text().parse::<f64>().is_ok() { self.line(&name.text) } else { line };
            }
            let extent = ((Vec2::new(line.width(), ASCENT + DESCENT) + 2.0 * PADDING) * size).round();
            let anchor = |place: usize| territory.rim[place % DIRECTIONS];
            let frame = |place: usize| {
                let (way, at) = (direction(place), view.pixel_from_world(anchor(place)));
                let rect = beside(at + way * GAPS[place / DIRECTIONS] * size, way, extent);
                let corner = rect.min.min(page.max - extent - 2.0).max(page.min + 2.0).round();
                Some(Rect::new(corner, extent)).filter(|&rect| page.contains(at) && page.covers(rect))
            };
            let cost = |place: usize| {
                let price = |obstacle| match obstacle {
                    Obstacle::Solid | Obstacle::Pointer => None,
                    Obstacle::Disc(_, radius) => Some(0.3 * radius / view.scale),
                    Obstacle::Ink(cost) => Some(cost),
                };
                let (rect, way) = (frame(place)?, direction(place));
                // Near to another group, it could be taken for that one's.
                let around =
                    clutter.cost(rect.grown(1.5 * size), |obstacle| Some(price(obstacle).unwrap_or(1.0)))?;
                let taste = 0.3 * way.x.abs() + 0.1 * way.y + 0.6 * (place / DIRECTIONS) as f32;
                Some(clutter.cost(rect.grown(0.2 * size), price)? + 0.15 * around + taste)
            };
            let place = self.choose(named, GAPS.len() * DIRECTIONS, cost).filter(|_| room > 0.0);
            let Some((place, rect)) = place.and_then(|place| Some((place, frame(place)?))) else { continue };
            clutter.add(rect, Obstacle::Solid);
            room -= extent.element_product();
            let caption =
                scene.name_caption(name.group, line, rect.min + (PADDING + Vec2::Y * ASCENT) * size, view);
            let fills =
                [(0.0, name.colour), ((size / 13.0).max(1.0), scene.style.theme.palette().background)];
            let plate = |(inset, colour): (f32, _)| {
                Some(Annotation::Shape(rounded(rect.grown(-inset), 0.4 * size - inset)?, colour))
            };
            let plates = fills.into_iter().filter_map(plate).collect();
            labels.push(Label { named, caption, plates, leader: None, anchor: anchor(place), place });
        }
        labels
    }
}

pub(super) fn rounded(Rect { min, max }: Rect, radius: f32) -> Option<Path> {
    let mut path = PathBuilder::new();
    path.move_to(min.x + radius, min.y);
    for (corner, along) in
        [(max.with_y(min.y), Vec2::X), (max, Vec2::Y), (min.with_y(max.y), -Vec2::X), (min, -Vec2::Y)]
    {
        let [from, to] = [corner - along * radius, corner + along.perp() * radius];
        path.line_to(from.x, from.y);
        path.quad_to(corner.x, corner.y, to.x, to.y);
    }
    path.close();
    path.finish()
}
