//! Places the vertices that a drawing lacks, and moves none that it has.

use glam::{IVec2, Vec2};
use hashbrown::HashMap;

use super::geometry::{Bounds, golden_direction};
use super::spacing::{gaps, mean_spacing, quantile};
use crate::Graph;
use crate::canonical::outwards;
use crate::community::Partition;

/// A position for every vertex. One that has none takes the free spot nearest to the middle of its neighbours in
/// its own community. New components stand in columns to the right.
pub(crate) fn completed(
    graph: &Graph,
    mut points: Vec<Option<Vec2>>,
    communities: Option<&Partition>,
) -> Vec<Vec2> {
    let known = Vec::from_iter(points.iter().flatten().copied());
    let (bounds, spacing) = (Bounds::of(known.iter().copied()), mean_spacing(&known));
    let gap = quantile(gaps(&known, spacing), 0.5).max(0.05 * spacing);
    let mut crowd = Crowd { gap, cells: HashMap::new(), tried: HashMap::new() };
    known.into_iter().for_each(|point| crowd.add(point));
    let is_known = Vec::from_iter(points.iter().map(Option::is_some));
    let (rows, mut components) = ((bounds.size().y / (4.0 * spacing)) as usize + 1, 0);
    for vertex in outwards(graph, is_known.clone()) {
        let is_kin = |&other: &u32| communities.is_none_or(|found| found.of(other) == found.of(vertex));
        let placed = |other: u32| points[other as usize];
        let mut near = Vec::from_iter(graph.neighbours(vertex).filter(is_kin).filter_map(placed));
        if near.is_empty() {
            near.extend(graph.neighbours(vertex).filter_map(placed));
        }
        if near.is_empty() {
            let cell = Vec2::new((1 + components / rows) as f32, (components % rows) as f32);
            near.push(Vec2::new(bounds.max.x, bounds.min.y) + cell * 4.0 * spacing);
            components += 1;
        }
        // Within the old drawing, there is only the room between its vertices.
        let is_inside = graph.neighbours(vertex).any(|other| is_known[other as usize]);
        let middle = near.iter().sum::<Vec2>() / near.len() as f32;
        points[vertex as usize] = Some(crowd.seat(middle, if is_inside { 0.55 } else { 1.0 }));
    }
    points.into_iter().flatten().collect()
}

/// The points so far, in square cells one `gap` wide.
struct Crowd {
    gap: f32,
    cells: HashMap<IVec2, Vec<Vec2>>,
    /// How far searches from each cell have gone, so that a hub's many new leaves do not each start again.
    tried: HashMap<IVec2, usize>,
}

impl Crowd {
    /// So many spots are tried for one vertex. Far from the origin, `f32` may have no free one to give.
    const PATIENCE: usize = 4_000;

    fn cell(&self, point: Vec2) -> IVec2 {
        (point / self.gap).floor().clamp(Vec2::splat(-1e9), Vec2::splat(1e9)).as_ivec2()
    }

    fn add(&mut self, point: Vec2) {
        self.cells.entry(self.cell(point)).or_default().push(point);
    }

    /// Takes the first spot on a spiral from `wish` that has no other within `room` gaps.
    fn seat(&mut self, wish: Vec2, room: f32) -> Vec2 {
        let first = self.tried.get(&self.cell(wish)).copied().unwrap_or(0);
        let spot = |index: usize| wish + golden_direction(index) * (index as f32).sqrt() * 0.2 * self.gap;
        let is_free = |&index: &usize| {
            let around =
                (0..9).map(|place| self.cell(spot(index)) + IVec2::new(place % 3 - 1, place / 3 - 1));
            let mut others = around.filter_map(|cell| self.cells.get(&cell)).flatten();
            others.all(|other| other.distance(spot(index)) >= room * self.gap)
        };
        let index = (first..first + Self::PATIENCE).find(is_free).unwrap_or(first + Self::PATIENCE);
        let point = spot(index);
        self.tried.insert(self.cell(wish), index + 1);
        self.add(point);
        point
    }
}
