//! Chooses which vertices to label, and where, so that there is no doubt whose each label is.
//!
//! Vertices are tried in order of importance. Each takes the place round its disc where it hides least,
//! and never one over other text, an arrowhead or a disc like its own. Where it cannot touch its vertex,
//! a short line leads there. Zooming in frees room, so more labels appear, and those that are there
//! keep their places.

mod choice;
mod clutter;
mod names;

pub(super) use choice::LabelChoice;
pub(crate) use choice::{join_names, split_names};
pub(crate) use names::PADDING as NAME_PADDING;

use std::f32::consts::TAU;
use std::sync::{Arc, LazyLock};

use glam::Vec2;
use hashbrown::HashMap;

use super::{
    Annotation, Caption, Focus, Highlight, Link, Mark, Ornament, Rect, Scene, Shot, Snapshot, Stratum,
};
use crate::text::{ASCENT, DESCENT, Line};
use clutter::{Clutter, Obstacle};
use names::{Territory, rounded};

/// By default, one label for this many square points.
const AREA_PER_LABEL: f32 = 24_000.0;
/// The longest label that this leaves room for.
const USUAL_LETTERS: f32 = 14.0;
/// How many vertices are tried for each label that may be shown.
const TRIES_PER_LABEL: usize = 4;
/// When only some vertices have labels, or some are highlighted, they get this many times the room.
pub(crate) const ROOM_FOR_CHOSEN: usize = 4;
/// In points. A label may lie over smaller discs,
pub(crate) const SMALLEST_RIVAL: f32 = 1.6;
/// and over those that have less than this share of its own disc's radius.
pub(crate) const RIVAL_SHARE: f32 = 0.55;
/// How many of the largest discs in view, and of the links, a label tries to keep off.
const GUARDED_DISCS: usize = 4_000;
const GUARDED_LINKS: usize = 300;
/// A label that hides this much gets a plate: four small discs, or a band.
const CROWD: f32 = 1.0;
/// A share of the page. A wider label would span continents, and is set only if asked for.
const WIDEST_ON_A_MAP: f32 = 0.35;
const MOST_LABELS: usize = 2_000;
const MOST_CACHED_LINES: usize = 50_000;

/// The places round a disc, best first: a direction, and a distance in ems. The first eight touch it.
pub(crate) static PLACES: LazyLock<Vec<(Vec2, f32)>> = LazyLock::new(|| {
    let touching = [0, 4, 2, 6, 7, 1, 5, 3].map(|eighth| (Vec2::from_angle(TAU * eighth as f32 / 8.0), 0.2));
    let ring = |distance| {
        (0..12u8).map(move |twelfth| (Vec2::from_angle(TAU * f32::from(twelfth) / 12.0), distance))
    };
    touching.into_iter().chain([1.2, 2.2, 3.4, 5.0, 7.0].into_iter().flat_map(ring)).collect()
});
pub(crate) const TOUCHING: usize = 8;

/// What a label is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    Vertex(u32),
    Group(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub named: Named,
    pub caption: Caption,
    /// What lies behind the text.
    pub plates: Vec<Annotation>,
    /// The line to its vertex.
    pub leader: Option<Ornament>,
    /// The point of the world that it stands beside, and which of the places round that it has.
    pub anchor: Vec2,
    pub place: usize,
}

impl Label {
    pub fn annotations(&self) -> Vec<Annotation> {
        self.plates.iter().cloned().chain([Annotation::Caption(self.caption.clone())]).collect()
    }
}

/// What labelling a view needs that takes a pass over every vertex to find.
#[derive(Debug)]
pub(crate) struct Candidates {
    /// The listed vertices in view, then as many others as are worth trying.
    pub vertices: Vec<u32>,
    discs: Vec<Mark>,
    links: Vec<Link>,
    territories: Vec<Territory>,
}

impl Candidates {
    pub fn new(shot: &Shot) -> Self {
        let (scene, snapshot) = (&shot.scene, shot.lit().unwrap_or_else(|| shot.graph()));
        let (network, world) = (&scene.network, shot.view.world_from_pixel_rect(shot.view.rect()));
        let is_in_view = |node: u32| world.contains(snapshot.points[node as usize]);
        let (choice, visible) =
            (&scene.vertices.labels, |&vertex: &u32| is_in_view(vertex) && scene.shown.has_vertex(vertex));
        let others =
            shot.ranked().iter().copied().filter(visible).filter(|&vertex| !choice.is_listed(vertex));
        let tries =
            if shot.placement.ring().is_some() { MOST_LABELS } else { label_quota(shot) * TRIES_PER_LABEL };
        let vertices =
            Vec::from_iter(choice.listed.iter().copied().filter(visible).chain(others.take(tries)));

        let is_rival = |disc: &Mark| {
            is_in_view(disc.vertex) && snapshot.look.disc(disc.size).0 >= SMALLEST_RIVAL * shot.view.scale
        };
        let discs = snapshot.draw_list.discs.iter().rev().copied().filter(is_rival);
        let is_drawn =
            |&link: &Link| scene.carried(link) > 0.0 && network.ends(link).into_iter().any(is_in_view);
        let own = vertices.iter().filter_map(|&vertex| network.link_above(vertex));
        let mut links = Vec::from_iter(
            scene
                .shown
                .bundles
                .iter()
                .copied()
                .take(GUARDED_LINKS / 3)
                .chain(own)
                .filter(is_drawn)
                .take(GUARDED_LINKS),
        );
        if network.link_slots() <= GUARDED_LINKS {
            links = network.links().filter(is_drawn).collect();
        }
        Self {
            discs: discs.take(if vertices.is_empty() { 0 } else { GUARDED_DISCS }).collect(),
            territories: Territory::all(scene, &snapshot.points),
            vertices,
            links,
        }
    }

    fn clutter(&self, shot: &Shot, snapshot: &Snapshot) -> Clutter {
        let (Shot { scene, view, .. }, mut clutter) = (shot, Clutter::new(32.0 * shot.view.scale));
        let pixel = |node: u32| view.pixel_from_world(snapshot.points[node as usize]);
        for &Mark { vertex, size, .. } in &self.discs {
            let radius = snapshot.look.disc(size).0;
            clutter.add(Rect::around([pixel(vertex)]).grown(radius), Obstacle::Disc(vertex, radius));
        }
        for &link in &self.links {
            let (ends, census) = (scene.network.ends(link), scene.network.census());
            let groups = census.map(|census| ends.map(|end| census.partition.labels().get(end as usize)));
            // A link between groups, or one that many depend on, is what a reader would miss.
            let is_bridge = groups.is_some_and(|[a, b]| a != b)
                || ends.iter().all(|&end| scene.network.edges_at(end).len() > 2)
                    && scene.shown.load(link).size == 0;
            let cost = 0.6 + 2.0 * scene.band_size(scene.carried(link)) + 4.0 * f32::from(is_bridge);
            for line in shot.placement.line(ends) {
                clutter.add_line(line.map(|end| view.pixel_from_world(end)), view.rect(), cost);
            }
        }
        for point in self.territories.iter().flat_map(|territory| &territory.sample) {
            clutter.add(Rect::around([view.pixel_from_world(*point)]), Obstacle::Ink(0.25));
        }
        for head in shot.ornaments(Stratum::Arrows) {
            head.in_pixels(view).for_each(|corners| clutter.add(Rect::around(corners), Obstacle::Pointer));
        }
        clutter
    }
}

/// Keeps the shaped text of one graph's labels, and the places that they last had.
#[derive(Debug, Default)]
pub(crate) struct Labeller {
    lines: HashMap<String, Arc<Line>>,
    places: HashMap<Named, usize>,
    /// The page that those were on.
    page: Option<Rect>,
}

impl Labeller {
    /// Lets every label find its best place again.
    pub fn forget_places(&mut self) {
        self.places.clear();
    }

    /// Labels what it can of the candidates, within the page.
    pub fn place(&mut self, shot: &Shot, candidates: &Candidates, page: Rect) -> Vec<Label> {
        if self.lines.len() > MOST_CACHED_LINES {
            *self = Self::default();
        }
        if self.page.replace(page) != Some(page) {
            self.forget_places();
        }
        let (scene, snapshot) = (&shot.scene, shot.lit().unwrap_or_else(|| shot.graph()));
        let (ring, mut clutter) = (shot.placement.ring(), candidates.clutter(shot, &snapshot));
        let is_on_ring =
            |&vertex: &u32| ring.is_some_and(|ring| ring.holds(snapshot.points[vertex as usize]));
        let (on_ring, vertices): (Vec<u32>, Vec<u32>) =
            candidates.vertices.iter().copied().partition(is_on_ring);
        let mut labels = match ring {
            Some(ring) => {
                let line_of = |vertex| self.line(&ring.text(&scene.network, vertex));
                let mut labels =
                    [ring.names(scene, &shot.view), ring.labels(scene, &snapshot, &on_ring, line_of)]
                        .concat();
                labels.retain(|label| page.covers(Rect::around(label.caption.corners())));
                labels
                    .iter()
                    .for_each(|label| clutter.add(Rect::around(label.caption.corners()), Obstacle::Solid));
                labels
            }
            None => self.names(scene, &snapshot, &candidates.territories, page, &mut clutter),
        };
        let sizes: HashMap<u32, f32> =
            candidates.discs.iter().rev().map(|disc| (disc.vertex, disc.size)).collect();
        let (quota, names) = (label_quota(shot), labels.len());
        // Names that nobody counted on use up the room for labels, but not a number that the user set.
        let most = if scene.style.labels.is_some() { quota + names } else { quota.max(2 * names) };
        let is_picked = |vertex: u32| match shot.highlight.as_ref().map(|lit| &lit.focus) {
            Some(Focus::Path(path)) => path.contains(&vertex),
            Some(Focus::Among(vertices)) => vertices.first() == Some(&vertex),
            focus => focus.is_some_and(|focus| focus.own_vertices() == [vertex]),
        };
        let is_listed = |vertex| scene.vertices.labels.is_listed(vertex) || is_picked(vertex) && quota > 0;
        // Those on show go first, or each newcomer would push a chain of them from their places.
        let mut ranked = Vec::from_iter(vertices.into_iter().enumerate());
        ranked.sort_by_key(|&(_, vertex)| {
            (!is_listed(vertex), !self.places.contains_key(&Named::Vertex(vertex)))
        });
        let is_first_time = self.places.keys().all(|named| matches!(named, Named::Group(_)));
        for (rank, vertex) in ranked {
            let (is_listed, is_leading) = (is_listed(vertex), rank < quota / 4 && !is_first_time);
            if labels.len() >= most && !is_listed && !is_leading {
                continue;
            }
            let radius =
                snapshot.look.disc(sizes.get(&vertex).copied().unwrap_or(scene.vertex_size(vertex))).0;
            let request = WantedLabel { vertex, radius, is_listed, may_stand_off: is_listed || rank < quota };
            labels.extend(self.label(shot, request, page, &mut clutter));
        }
        self.places = labels.iter().map(|label| (label.named, label.place)).collect();
        labels
    }

    fn label(
        &mut self,
        shot: &Shot,
        request: WantedLabel,
        page: Rect,
        clutter: &mut Clutter,
    ) -> Option<Label> {
        let (Shot { scene, view, .. }, WantedLabel { vertex, radius, .. }) = (shot, request);
        let (palette, size, anchor) =
            (scene.style.theme.palette(), scene.style.label_size * view.scale, shot.placement.point(vertex));
        let (centre, line) = (view.pixel_from_world(anchor), self.line(scene.network.graph.label(vertex)));
        let (extent, disc) =
            (Vec2::new(line.width(), ASCENT + DESCENT) * size, Rect::around([centre]).grown(radius));
        let unless_solid = |obstacle| (!matches!(obstacle, Obstacle::Solid)).then_some(0.0);
        // A highlighted vertex is wanted even from under another's label.
        let is_buried =
            shot.highlight.is_none() && clutter.cost(Rect::around([centre]), unless_solid).is_none();
        let hides_a_map = scene.network.projection().is_some()
            && scene.style.labels.is_none()
            && extent.x > WIDEST_ON_A_MAP * page.size().x;
        if !request.is_listed && (!page.contains(centre) || is_buried || hides_a_map) {
            return None;
        }
        let reach = |place: usize| radius + PLACES[place].1 * size;
        let frame = |place: usize| beside(centre + PLACES[place].0 * reach(place), PLACES[place].0, extent);
        let leader = |place: usize| {
            let count = if place < TOUCHING { 0 } else { (2.0 * PLACES[place].1) as u8 };
            (1..=count).map(move |step| {
                Rect::around([centre + PLACES[place].0 * (radius + 0.5 * size * f32::from(step))])
            })
        };
        // Labels that nobody asked for keep further apart, to leave the picture visible.
        let is_chosen =
            scene.style.labels.is_some() || scene.vertices.labels.named.is_some() || shot.highlight.is_some();
        let clearance = size * if is_chosen { 0.12 } else { 0.3 };
        let price = |obstacle| match obstacle {
            Obstacle::Solid | Obstacle::Pointer => None,
            Obstacle::Disc(other, _) if other == vertex => Some(0.0),
            Obstacle::Disc(_, other) => (other < RIVAL_SHARE * radius).then_some(0.25),
            Obstacle::Ink(cost) => Some(cost),
        };
        let kept = self.places.get(&Named::Vertex(vertex)).copied();
        let cost = |place: usize| {
            // A label needs room to spare to take a place, but none to keep it.
            let (clearance, margin) =
                if kept == Some(place) { (0.0, 1.0) } else { (clearance, 1.0 + clearance) };
            let rect = Some(frame(place)).filter(|rect| page.covers(rect.grown(margin)))?;
            let crossed = |obstacle| match obstacle {
                Obstacle::Solid => None,
                _ => Some(price(obstacle).unwrap_or(1.0)),
            };
            let on_the_way: f32 = leader(place)
                .map(|point| clutter.cost(point.grown(0.2 * size), crossed))
                .sum::<Option<f32>>()?;
            let taste = if place < TOUCHING { 0.04 * place as f32 } else { 1.5 + PLACES[place].1 };
            Some(clutter.cost(rect.grown(clearance), price)? + 0.5 * on_the_way + taste)
        };
        let (named, count) =
            (Named::Vertex(vertex), if request.may_stand_off { PLACES.len() } else { TOUCHING });
        let on_page = |rect: Rect| Rect::new(rect.min.min(page.max - extent).max(page.min), extent);
        let least_bad = |place| {
            clutter.cost(on_page(frame(place)), |obstacle| {
                Some(price(obstacle).unwrap_or(if matches!(obstacle, Obstacle::Disc(..)) {
                    2.0
                } else {
                    50.0
                }))
            })
        };
        let place = self
            .choose(named, count, cost)
            .or_else(|| request.is_listed.then(|| self.choose(named, count, least_bad))?)?;

        let rect = on_page(frame(place));
        let at = (rect.min + Vec2::Y * ASCENT * size).round();
        // A halo cannot part small letters from a crowd of discs.
        let is_on_a_crowd =
            clutter.cost(rect, |obstacle| Some(price(obstacle).unwrap_or(1.0))) >= Some(CROWD);
        let plate = is_on_a_crowd
            .then(|| rounded(Rect::new(at - Vec2::Y * ASCENT * size, extent).grown(0.1 * size), 0.3 * size))
            .flatten();
        let plates = Vec::from_iter(plate.map(|path| Annotation::Shape(path, palette.background.faded(0.8))));
        clutter.add(rect, Obstacle::Solid);
        leader(place).chain([disc]).for_each(|taken| clutter.add(taken, Obstacle::Pointer));
        let ends =
            [radius, reach(place) - 0.1 * size].map(|reach| [anchor, PLACES[place].0 * reach / view.scale]);
        let leader = (place >= TOUCHING).then(|| Ornament {
            paths: vec![ends.into()],
            colour: palette.ink,
            width: Some(size / view.scale / 12.0),
        });
        let halo = Some(palette.background.faded(0.85));
        let caption = Caption { line, at, size, colour: palette.ink, halo, angle: 0.0 };
        Some(Label { named, caption, plates, leader, anchor, place })
    }

    /// The place that the label had, while that is free, or else the cheapest of the first `count`.
    fn choose(&mut self, named: Named, count: usize, cost: impl Fn(usize) -> Option<f32>) -> Option<usize> {
        let kept = self.places.get(&named).copied().filter(|&place| cost(place).is_some());
        let priced = (0..count).filter_map(|place| Some((place, cost(place)?)));
        let place = kept.or_else(|| Some(priced.min_by(|a, b| a.1.total_cmp(&b.1))?.0))?;
        self.places.insert(named, place);
        Some(place)
    }

    fn line(&mut self, text: &str) -> Arc<Line> {
        self.lines.entry_ref(text).or_insert_with(|| Arc::new(Line::new(text))).clone()
    }
}

#[derive(Clone, Copy)]
struct WantedLabel {
    vertex: u32,
    /// Of its disc, in pixels.
    radius: f32,
    is_listed: bool,
    /// Whether it deserves a leader line.
    may_stand_off: bool,
}

/// The rectangle of this size that touches a point, and lies in this direction from it.
fn beside(point: Vec2, direction: Vec2, size: Vec2) -> Rect {
    Rect::new(point + ((direction * 2.0).clamp(-Vec2::ONE, Vec2::ONE) - 1.0) * size / 2.0, size)
}

/// The most labels that the picture gets.
pub(crate) fn label_quota(shot: &Shot) -> usize {
    let (Scene { style, vertices, network, .. }, view) = (&shot.scene, &shot.view);
    let automatic = || {
        let count = (view.size.as_vec2() / view.scale).element_product() / AREA_PER_LABEL
            * (12.0 / style.label_size).powi(2);
        // The ends of a large bundle or community could not all be named, and their names would bury it.
        let deserves_room = |lit: &Highlight| {
            matches!(lit.focus, Focus::Vertex(_))
                || lit.vertices.len() <= count.ceil() as usize * ROOM_FOR_CHOSEN
        };
        if vertices.labels.named.is_some() || shot.highlight.as_deref().is_some_and(deserves_room) {
            return count.ceil() as usize * ROOM_FOR_CHOSEN;
        }
        // A map's labels cannot keep off its land, so long ones are fewer.
        let count = network.projection().map_or(count, |_| {
            let first = shot.ranked().iter().take(50);
            let letters: usize =
                first.clone().map(|&vertex| network.graph.label(vertex).chars().count()).sum();
            count * (USUAL_LETTERS * first.count() as f32 / letters as f32).min(1.0)
        });
        // Bare numbers say little, so they get less of the picture until the view is close.
        let crowded = shot.graph().look.smallest_radius < 3.5 * view.scale * style.vertex_size;
        (if crowded && !network.has_names() { count / 4.0 } else { count }).ceil() as usize
    };
    style.labels.map_or_else(automatic, |count| count as usize).min(MOST_LABELS)
}
