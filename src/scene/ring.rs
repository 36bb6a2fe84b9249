//! A hierarchy whose vertices stand on a ring: labels along the radius, and an arc and a name for each group.

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use glam::Vec2;

use super::groups::GroupName;
use super::{Caption, Label, Named, Network, Ornament, Scene, Snapshot, View};
use crate::text::Line;

/// A vertex is on the ring if it is within this share of its radius of it.
const TOLERANCE: f32 = 0.01;
/// In points: the arcs' distance from the ring and their width, where labels start, and the smallest.
const ARC_OFFSET: f32 = 10.0;
const ARC_WIDTH: f32 = 4.0;
pub(crate) const LABEL_OFFSET: f32 = 16.0;
pub(crate) const SMALLEST_TEXT: f32 = 6.5;
const MOST_CHARACTERS: usize = 22;
/// A typical character's width, in ems.
const CHARACTER_WIDTH: f32 = 0.56;
/// Names that would collide go one row further out.
const NAME_ROWS: usize = 2;

#[derive(Debug)]
pub(crate) struct Ring {
    pub centre: Vec2,
    pub radius: f32,
    /// The usual angle between neighbours.
    pub slot: f32,
    /// The first angle and the sweep of each of the census's major groups.
    groups: Vec<[f32; 2]>,
    /// Labels are cut to this many characters.
    characters: usize,
}

impl Ring {
    /// `None` unless nearly all of a hierarchy's vertices are equally far from its top.
    pub fn of(network: &Network, points: &[Vec2]) -> Option<Self> {
        let count = network.junctions().map(|_| network.graph.vertex_count()).filter(|&count| count >= 3)?;
        let centre = points[*network.backbone().roots().first()? as usize];
        let radius = *sorted(points[..count].iter().map(|point| point.distance(centre))).get(count / 2)?;
        let mut ring = Self { centre, radius, slot: 0.0, groups: Vec::new(), characters: 0 };
        let angles = |vertices: &mut dyn Iterator<Item = u32>| {
            let on_ring = vertices.map(|vertex| points[vertex as usize]).filter(|&point| ring.holds(point));
            sorted(on_ring.map(|point| (point - centre).to_angle()))
        };
        let all = Some(angles(&mut network.graph.vertices())).filter(|all| 3 * all.len() > 2 * count)?;
        let slot = sorted(all.array_windows().map(|[a, b]| b - a))[(all.len() - 1) / 2].max(f32::EPSILON);
        let sweep = |members: &[u32]| {
            let angles = angles(&mut members.iter().copied());
            let round = angles.last().zip(angles.first()).map(|(last, &first)| (first + TAU - last, first));
            let gaps = angles.array_windows().map(|&[a, b]| (b - a, b)).chain(round);
            let widest = gaps.max_by(|a, b| a.0.total_cmp(&b.0));
            widest.map_or([0.0; 2], |(gap, first)| [first - 0.4 * slot, TAU - gap + 0.8 * slot])
        };
        let groups =
            network.census().into_iter().flat_map(|census| census.majors().map(|at| census.members(at)));
        ring.groups = groups.map(sweep).collect();
        let lengths = network.graph.vertices().step_by(count.div_ceil(1000));
        let lengths = sorted(lengths.map(|vertex| network.short_label(vertex).chars().count() as f32));
        (ring.slot, ring.characters) =
            (slot, (lengths[lengths.len() * 49 / 50] as usize).min(MOST_CHARACTERS));
        Some(ring)
    }

    pub fn holds(&self, point: Vec2) -> bool {
        (point.distance(self.centre) - self.radius).abs() < TOLERANCE * self.radius
    }

    /// The vertex's label, as it stands on the ring.
    pub fn text(&self, network: &Network, vertex: u32) -> String {
        let label = network.short_label(vertex);
        match label.char_indices().nth(self.characters.max(4) + 1) {
            Some(_) => label.chars().take(self.characters.max(4)).chain(['…']).collect(),
            None => label.to_owned(),
        }
    }

    /// In pixels, how far labels and names reach past the ring when it fills the view.
    pub(super) fn margin(&self, scene: &Scene, view: &View) -> f32 {
        let radius = 0.36 * view.size.min_element() as f32 / view.scale;
        let rows =
            if self.groups.is_empty() || scene.style.labels == Some(0) { 0.0 } else { NAME_ROWS as f32 };
        (self.label_reach(scene, self.text_size(scene, radius)) + 1.25 * rows * scene.name_size())
            * view.scale
    }

    /// In points, as is `radius`.
    fn text_size(&self, scene: &Scene, radius: f32) -> f32 {
        ((1.8 * self.slot * radius).floor() / 2.0).max(SMALLEST_TEXT).min(scene.style.label_size)
    }

    /// In points, from the ring to the end of the labels.
    fn label_reach(&self, scene: &Scene, size: f32) -> f32 {
        let characters = if scene.style.labels == Some(0) { 0 } else { self.characters + 1 };
        LABEL_OFFSET + CHARACTER_WIDTH * characters as f32 * size
    }

    pub(super) fn arcs(&self, scene: &Scene) -> Vec<Ornament> {
        let arc = |name: &GroupName| {
            let [first, sweep] = self.groups[name.group as usize];
            let steps = (sweep / TAU * 720.0).ceil().max(1.0);
            let outwards =
                (0..=steps as u32).map(|step| Vec2::from_angle(first + sweep * step as f32 / steps));
            let line = outwards.map(|outward| [self.centre + outward * self.radius, outward * ARC_OFFSET]);
            Ornament {
                paths: vec![line.collect()],
                colour: scene.group_colour(name.group),
                width: Some(ARC_WIDTH),
            }
        };
        scene.group_names().map(arc).collect()
    }

    /// The groups' names, along the ring and outside the labels.
    pub fn names(&self, scene: &Scene, view: &View) -> Vec<Label> {
        let (radius, size) = (self.radius * view.camera.zoom as f32, scene.name_size());
        let reach = radius + self.label_reach(scene, self.text_size(scene, radius));
        let mut rows: [Vec<(f32, f32)>; NAME_ROWS] = Default::default();
        let name = |&GroupName { group, ref text, .. }: &GroupName| {
            let [first, sweep] = self.groups[group as usize];
            let (line, angle) = (Arc::new(Line::new(text)), first + sweep / 2.0);
            let half = (line.width() + 0.6) * size / reach / 2.0;
            let is_clear = |&(other, its_half): &(f32, f32)| apart(angle, other) > half + its_half;
            let row = rows.iter().position(|row| row.iter().all(is_clear))?;
            rows[row].push((angle, half));
            let outward = Vec2::from_angle(angle);
            let along = if outward.y < 0.0 { outward.perp() } else { -outward.perp() };
            let start = outward * (reach + (0.7 + 1.2 * row as f32) * size)
                + (along.perp() * 0.35 - along * line.width() / 2.0) * size;
            let caption = scene.name_caption(
                group,
                line,
                view.pixel_from_world(self.centre) + start * view.scale,
                view,
            );
            Some(self.label(Named::Group(group), Caption { angle: along.to_angle(), ..caption }))
        };
        scene.group_names().filter(|_| scene.style.labels != Some(0)).filter_map(name).collect()
    }

    /// Labels as many of the candidates as have room, in their order.
    pub(super) fn labels(
        &self,
        scene: &Scene,
        snapshot: &Snapshot,
        candidates: &[u32],
        mut line_of: impl FnMut(u32) -> Arc<Line>,
    ) -> Vec<Label> {
        let (view, palette) = (&snapshot.view, scene.style.theme.palette());
        let radius = self.radius * view.camera.zoom as f32;
        let size = self.text_size(scene, radius);
        // With no room for all, a few that stand clear of each other are easier to match to their vertices.
        let clearance = size / radius * if self.slot * radius < size { 1.5 } else { 0.9 };
        let (mut labels, mut taken) = (Vec::new(), Vec::new());
        for &vertex in candidates {
            let point = snapshot.points[vertex as usize];
            let outward = (point - self.centre).normalize_or(Vec2::X);
            let has_room = labels.len() < scene.style.labels.unwrap_or(u32::MAX) as usize
                && taken.iter().all(|&other| apart(outward.to_angle(), other) > clearance);
            if !has_room && !scene.vertices.labels.is_listed(vertex) {
                continue;
            }
            taken.push(outward.to_angle());
            let (line, along) = (line_of(vertex), if outward.x < 0.0 { -outward } else { outward });
            let reach = LABEL_OFFSET + if outward.x < 0.0 { line.width() * size } else { 0.0 };
            let at =
                view.pixel_from_world(point) + (outward * reach + along.perp() * 0.35 * size) * view.scale;
            let (size, colour, angle) = (size * view.scale, palette.ink.faded(0.88), along.to_angle());
            labels.push(self.label(
                Named::Vertex(vertex),
                Caption { line, at: at.round(), size, colour, halo: None, angle },
            ));
        }
        labels
    }

    fn label(&self, named: Named, caption: Caption) -> Label {
        Label { named, caption, plates: Vec::new(), leader: None, anchor: self.centre, place: 0 }
    }
}

fn sorted(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut values = Vec::from_iter(values);
    values.sort_unstable_by(f32::total_cmp);
    values
}

fn apart(a: f32, b: f32) -> f32 {
    ((a - b + PI).rem_euclid(TAU) - PI).abs()
}
