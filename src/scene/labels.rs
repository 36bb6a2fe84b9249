//! Chooses which vertices to label, and where, so that no two labels overlap.
//!
//! Vertices are tried in order of importance and each takes the free side of its disc where it hides least.
//! Zooming in frees room and takes rivals off the screen, so more labels appear.

use std::sync::Arc;

use glam::Vec2;
use hashbrown::HashMap;

use super::groups::GroupName;
use super::{Caption, Placement, Rect, Scene, Snapshot};
use crate::text::{ASCENT, DESCENT, Line};

/// By default, one label for this many square points.
const AREA_PER_LABEL: f32 = 24_000.0;
/// How many vertices are tried for each label that may be shown.
const TRIES_PER_LABEL: usize = 4;
/// How many of the first vertices, and of the heaviest bundles, a label tries to keep off.
const GUARDED_DISCS: usize = 256;
const GUARDED_BANDS: usize = 64;
/// When only some vertices have labels, they get this many times the room.
const ROOM_FOR_NAMED: f32 = 4.0;
const SIDES: [Vec2; 4] = [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y];
const NAME_SIDES: [Vec2; 4] = [Vec2::NEG_Y, Vec2::Y, Vec2::X, Vec2::NEG_X];
/// Tried only for labels that the user chose.
const CORNERS: [Vec2; 4] = [Vec2::new(0.9, -0.9), Vec2::splat(0.9), Vec2::splat(-0.9), Vec2::new(-0.9, 0.9)];
const MOST_LABELS: usize = 2_000;
const MOST_CACHED_LINES: usize = 50_000;

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub vertex: u32,
    pub caption: Caption,
}

/// Keeps the shaped text of one graph's labels.
#[derive(Debug, Default)]
pub(crate) struct Labeller {
    lines: HashMap<String, Arc<Line>>,
}

impl Labeller {
    /// The vertices on screen that the style lists, then as many of `ranked` as are worth trying.
    pub fn candidates(scene: &Scene, snapshot: &Snapshot, placement: &Placement, ranked: &[u32]) -> Vec<u32> {
        let world = snapshot.view.world_from_pixel_rect(snapshot.view.rect());
        let visible = |&vertex: &u32| {
            world.contains(snapshot.points[vertex as usize]) && scene.shown.has_vertex(vertex)
        };
        let choice = &scene.vertices.labels;
        let others = ranked.iter().copied().filter(visible).filter(|&vertex| !choice.is_listed(vertex));
        let listed = choice.listed.iter().copied().filter(visible);
        let tries = if placement.ring().is_some() {
            MOST_LABELS
        } else {
            label_quota(scene, snapshot) * TRIES_PER_LABEL
        };
        listed.chain(others.take(tries)).collect()
    }

    /// Labels what it can of the candidates, above `reserved` pixels at the bottom.
    pub fn place(
        &mut self,
        scene: &Scene,
        snapshot: &Snapshot,
        placement: &Placement,
        candidates: &[u32],
        reserved: f32,
    ) -> Vec<Label> {
        if self.lines.len() > MOST_CACHED_LINES {
            self.lines.clear();
        }
        let (palette, size) = (scene.style.theme.palette(), scene.style.label_size * snapshot.view.scale);
        let page = Rect::new(Vec2::ZERO, snapshot.view.size.as_vec2() - Vec2::Y * reserved);
        // Labels that nobody asked for keep further apart, to leave the picture visible.
        let choice = &scene.vertices.labels;
        let clearance =
            size * if scene.style.labels.is_some() || choice.named.is_some() { 0.15 } else { 0.45 };
        let pixel = |vertex: u32| snapshot.view.pixel_from_world(snapshot.points[vertex as usize]);
        let guarded: Vec<Vec2> = candidates.iter().take(GUARDED_DISCS).map(|&vertex| pixel(vertex)).collect();
        let (mut labels, mut taken) = (Vec::new(), Vec::<Rect>::new());
        let is_on_ring =
            |&vertex: &u32| placement.ring().is_some_and(|ring| ring.holds(snapshot.points[vertex as usize]));
        let (on_ring, mut candidates): (Vec<u32>, Vec<u32>) =
            candidates.iter().copied().partition(is_on_ring);
        if let Some(ring) = placement.ring() {
            labels = ring.names(scene, &snapshot.view);
            let line_of = |vertex| self.line(&ring.text(&scene.network, vertex));
            labels.extend(ring.labels(scene, snapshot, &on_ring, line_of));
        } else if let Some(census) = scene.named_groups() {
            labels = self.names(scene, snapshot, page, &mut taken);
            // A name that starts with its leader's label has said it already.
            let is_said = |vertex: u32| {
                census.is_named_after_leaders && labels.iter().any(|name| name.vertex == vertex)
            };
            candidates.retain(|&vertex| choice.is_listed(vertex) || !is_said(vertex));
        }
        // Names that nobody counted on use up the room for labels, but not a number that the user set.
        let quota =
            label_quota(scene, snapshot) + if scene.style.labels.is_some() { labels.len() } else { 0 };
        for vertex in candidates {
            let is_listed = choice.is_listed(vertex);
            if labels.len() >= quota && !is_listed {
                break;
            }
            let centre = pixel(vertex);
            let disc = Rect::around([centre]).grown(snapshot.look.disc(scene.vertex_size(vertex)).0);
            let is_wanted = is_listed || choice.named.is_some();
            if !page.contains(centre) || !is_wanted && taken.iter().any(|rect| rect.overlaps(disc)) {
                continue;
            }
            let line = self.line(scene.network.graph.label(vertex));
            let extent = Vec2::new(line.width(), ASCENT + DESCENT) * size;
            let offset = disc.size() / 2.0 + Vec2::new(0.3, 0.1) * size + extent / 2.0;
            let beside = |side: Vec2| Rect::new(centre + side * offset - extent / 2.0, extent);
            let is_free = |rect: &Rect| {
                page.covers(rect.grown(1.0))
                    && !taken.iter().any(|other| other.overlaps(rect.grown(clearance)))
            };
            let hidden = |side: Vec2| {
                let discs = guarded.iter().filter(|&&other| beside(side).grown(2.0).contains(other)).count();
                let along = |(other, size): (u32, f32)| {
                    (0.3 + size) * (pixel(other) - centre).normalize_or_zero().dot(side).max(0.0).powi(6)
                };
                // Counted coarsely, so that of sides that are about as good the first is taken.
                4 * discs + (4.0 * bands_at(scene, vertex).map(along).sum::<f32>()) as usize
            };
            let best = |sides: [Vec2; 4]| {
                sides
                    .into_iter()
                    .filter(|&side| is_free(&beside(side)))
                    .min_by_key(|&side| hidden(side))
                    .map(beside)
            };
            let overlap = |rect: &Rect| {
                let area = |other: &Rect| other.intersection(rect.grown(clearance)).size().element_product();
                taken.iter().map(area).sum::<f32>().to_bits()
            };
            let on_page = |rect: Rect| Rect::new(rect.min.min(page.max - extent).max(page.min), extent);
            let anywhere = || SIDES.into_iter().chain(CORNERS).map(beside).map(on_page).min_by_key(overlap);
            let place = best(SIDES).or_else(|| is_wanted.then(|| best(CORNERS))?);
            if let Some(rect) = place.or_else(|| is_listed.then(anywhere)?) {
                taken.extend([rect, disc]);
                let at = (rect.min + Vec2::Y * ASCENT * size).round();
                let halo = Some(palette.background.faded(0.8));
                labels.push(Label {
                    vertex,
                    caption: Caption { line, at, size, colour: palette.ink, halo, angle: 0.0 },
                });
            }
        }
        labels
    }

    /// Each group's name, over or under its first leader.
    fn names(&mut self, scene: &Scene, snapshot: &Snapshot, page: Rect, taken: &mut Vec<Rect>) -> Vec<Label> {
        let (view, size) = (&snapshot.view, scene.name_size() * snapshot.view.scale);
        let name = |&GroupName { group, ref text, leader: vertex }: &GroupName| {
            let line = self.line(text);
            let centre = view.pixel_from_world(snapshot.points[vertex as usize]);
            let extent = Vec2::new(line.width(), ASCENT + DESCENT) * size;
            let offset = snapshot.look.disc(scene.vertex_size(vertex)).0 + extent / 2.0 + 0.1 * size;
            let beside =
                |side: Vec2| (centre + side * offset - extent / 2.0).min(page.max - extent).max(page.min);
            let mut places = NAME_SIDES.into_iter().map(|side| Rect::new(beside(side), extent));
            let rect = places.find(|rect| !taken.iter().any(|other| other.overlaps(rect.grown(0.1 * size))));
            let rect = rect.filter(|_| page.contains(centre))?;
            taken.push(rect);
            Some(Label {
                vertex,
                caption: scene.name_caption(group, line, rect.min + Vec2::Y * ASCENT * size, view),
            })
        };
        scene.group_names().filter_map(name).collect()
    }

    fn line(&mut self, text: &str) -> Arc<Line> {
        self.lines.entry_ref(text).or_insert_with(|| Arc::new(Line::new(text))).clone()
    }
}

/// The far end and the size of the vertex's own band, and of each heavy one that comes to it.
fn bands_at(scene: &Scene, vertex: u32) -> impl Iterator<Item = (u32, f32)> {
    let (network, heavy) = (&scene.network, scene.shown.bundles.iter().take(GUARDED_BANDS).copied());
    let arriving = heavy.filter(move |&link| network.ends(link)[1] == vertex);
    arriving.chain(network.link_above(vertex)).map(move |link| {
        let [a, b] = network.ends(link);
        (if a == vertex { b } else { a }, scene.band_size(scene.shown.load(link).weight))
    })
}

/// The most labels that the picture gets.
pub(crate) fn label_quota(scene: &Scene, snapshot: &Snapshot) -> usize {
    let automatic = || {
        let area = (snapshot.view.size.as_vec2() / snapshot.view.scale).element_product();
        let count = area / AREA_PER_LABEL * (12.0 / scene.style.label_size);
        if scene.vertices.labels.named.is_some() {
            return (count * ROOM_FOR_NAMED).ceil() as usize;
        }
        // Bare numbers say little, so they get less of the picture until the view is close.
        let crowded = snapshot.look.smallest_radius < 3.5 * snapshot.view.scale * scene.style.vertex_size;
        (if crowded && !scene.network.has_names() { count / 4.0 } else { count }).ceil() as usize
    };
    scene.style.labels.map_or_else(automatic, |count| count as usize).min(MOST_LABELS)
}
