//! Arrowheads, placed as labels are: for one view, and only where there is room.
//!
//! Edges that reach a vertex along one link reach it on top of each other, so a head there would not say
//! whose it is. That place is left to the link's own edge, and a tightly bundled curve has its head on a
//! bend, where it runs clear of the backbone.

use glam::{IVec2, Vec2};
use hashbrown::HashMap;

use super::bands::GAP_BETWEEN_WAYS;
use super::suited::TIGHT;
use super::{Colour, Curve, Highlight, Link, Ornament, Placement, Scene, Snapshot};
use crate::Direction;

/// Heads appear once each edge in view has this many square points; ten times sooner if they are asked for.
const AREA_PER_EDGE: f32 = 4_000.0;
/// However small or large the picture.
const LEAST_EDGES: usize = 200;
const MOST_EDGES: usize = 20_000;
/// In points, for an edge one point wide.
const HEAD_LENGTH: f32 = 8.0;
/// How many of the heaviest bundles may get chevrons.
const MOST_BUNDLES: usize = 256;
/// In points. In a narrower lane a chevron could not be read.
const NARROWEST_LANE: f32 = 4.0;

/// The heads on the highlight's edges if there is one, and then `snapshot` is the highlight's.
pub(super) fn heads(
    scene: &Scene,
    placement: &Placement,
    snapshot: &Snapshot,
    highlight: Option<&Highlight>,
) -> Vec<Ornament> {
    let (style, theme) = (&scene.style, scene.style.theme.palette());
    if !style.has_arrows(&scene.network.graph) {
        return Vec::new();
    }
    let length = HEAD_LENGTH * style.edge_width.sqrt() * snapshot.view.scale;
    let mut placer =
        HeadPlacer { scene, placement, snapshot, length, heads: Vec::new(), taken: HashMap::new() };
    let area = (snapshot.view.size.as_vec2() / snapshot.view.scale).element_product();
    let room =
        ((area / AREA_PER_EDGE * if style.arrows.is_some() { 10.0 } else { 1.0 }) as usize).min(MOST_EDGES);
    let room = room.max(LEAST_EDGES);
    if let Some(highlight) = highlight {
        for &edge in highlight.edges.iter().filter(|_| highlight.edges.len() <= room) {
            placer.edge(edge, highlight.colour(scene, edge));
        }
        return placer.heads;
    }
    let bundles = scene.shown.bundles.iter().filter(|_| style.has_lanes(&scene.network.graph));
    let is_wide = |&&link: &&Link| {
        snapshot.look.band(scene.band_size(scene.carried(link))).0 >= NARROWEST_LANE * snapshot.view.scale
    };
    for &link in bundles.take(MOST_BUNDLES).filter(is_wide) {
        placement.line(scene.network.ends(link)).into_iter().for_each(|line| placer.bundle(link, line));
    }
    let plain = style.edge_colour.unwrap_or(theme.density[0]).mix(theme.ink, 0.5);
    for edge in edges_in_view(scene, snapshot, room) {
        placer.edge(edge, scene.edge_colour(edge).unwrap_or(plain));
    }
    placer.heads
}

/// The drawn edges that have an end in view, links first; none if there are more than `room`.
fn edges_in_view(scene: &Scene, snapshot: &Snapshot, room: usize) -> Vec<u32> {
    let (network, world) = (&scene.network, snapshot.view.world_from_pixel_rect(snapshot.view.rect()));
    let is_drawn = |&edge: &u32| {
        if scene.draws_as_curve(edge) {
            scene.style.mode.has_edges()
        } else {
            scene.style.backbone && scene.shown.has_edge(edge)
        }
    };
    let mut edges = Vec::new();
    for (vertex, _) in
        network.graph.vertices().zip(snapshot.points.iter()).filter(|(_, point)| world.contains(**point))
    {
        edges.extend(
            network.graph.adjacency().edges(vertex).iter().copied().filter(is_drawn).take(2 * room + 1),
        );
        if edges.len() > 2 * room {
            return Vec::new();
        }
    }
    edges.sort_unstable_by_key(|&edge| (network.stretch(edge), edge));
    edges.dedup();
    if edges.len() > room { Vec::new() } else { edges }
}

struct HeadPlacer<'a> {
    scene: &'a Scene,
    placement: &'a Placement,
    snapshot: &'a Snapshot,
    /// Of an edge's head.
    length: f32,
    heads: Vec<Ornament>,
    /// The middle and the direction of each head, in cells as wide as a head is long.
    taken: HashMap<IVec2, Vec<[Vec2; 2]>>,
}

impl HeadPlacer<'_> {
    fn pixel(&self, point: Vec2) -> Vec2 {
        self.snapshot.view.pixel_from_world(point)
    }

    /// A triangle or a chevron in pixels, which hangs from its first corner.
    fn add(&mut self, corners: [Vec2; 3], colour: Colour, width: Option<f32>) {
        let view = &self.snapshot.view;
        let tip = view.world_from_pixel(corners[0]).as_vec2();
        let corners = corners.map(|corner| [tip, (corner - view.pixel_from_world(tip)) / view.scale]);
        self.heads.push(Ornament { paths: vec![corners.into()], colour, width });
    }

    fn edge(&mut self, edge: u32, colour: Colour) {
        let (shown, mut route) = (&self.scene.shown, Vec::new());
        let ways = match shown.direction(edge) {
            Direction::Undirected => return,
            Direction::Forward => 1,
            Direction::Both => 2,
        };
        shown.route_into(edge, &mut route);
        for _ in 0..ways {
            let places = self.places(&route);
            if let Some([middle, along]) = places.into_iter().find(|&place| self.take(place)) {
                let (reach, side) = (along * self.length / 2.0, along.perp() * self.length * 0.36);
                let corners = [middle + reach, middle - reach - side, middle - reach + side];
                self.add(corners, colour, None);
            }
            route.reverse();
        }
    }

    /// Where the middle of a head could go on the curve along this route, and its direction; best first.
    fn places(&self, route: &[u32]) -> Vec<[Vec2; 2]> {
        let (strength, last) = (self.snapshot.look.strength, route.len() - 1);
        let spans = self.placement.spans(route, strength);
        let span = |step: usize| spans[step].map(|control| self.pixel(control));
        let [source, target, _] = span(spans.len() - 1);
        let is_straight = last == 1 || strength == 0.0;
        let mut places = Vec::new();
        if is_straight || strength <= TIGHT {
            let from = if is_straight { source } else { source.midpoint(target) };
            let (along, length) = (target - from).normalize_and_length();
            let (radius, rim) = self.snapshot.look.disc(self.scene.vertex_size(route[last]));
            let backs = (0..3).map(|tries| radius + rim + self.length * (0.5 + 1.5 * tries as f32));
            places.extend(
                backs.filter(|back| back + self.length < length).map(|back| [target - along * back, along]),
            );
        }
        if is_straight {
            places.extend(
                (source.distance(target) > 3.0 * self.length)
                    .then(|| [source.lerp(target, 0.6), (target - source).normalize()]),
            );
            return places;
        }
        let bends = Vec::from_iter((1..last).rev().take(8).map(|step| Curve::from_spline(span(step))));
        // Past the middle, so that the heads of a bend that is used both ways point apart.
        for at in [0.56, 0.68] {
            let long_enough =
                bends.iter().filter(|Curve([start, _, end])| start.distance(*end) > 1.5 * self.length);
            places.extend(long_enough.map(|bend @ &Curve([start, middle, end])| {
                [bend.point(at), (middle - start).lerp(end - middle, at).normalize_or(Vec2::X)]
            }));
        }
        places
    }

    /// Chevrons cut into each way's lane, if that is wide enough.
    fn bundle(&mut self, link: Link, line: [Vec2; 2]) {
        let (scene, scale) = (self.scene, self.snapshot.view.scale);
        let [start, end] = line.map(|end| self.pixel(end));
        let width = self.snapshot.look.band(scene.band_size(scene.carried(link))).0;
        let share = |onward| {
            scene
                .edges
                .stripes(link)
                .filter(|stripe| stripe.onward == Some(onward))
                .map(|stripe| stripe.share)
                .sum::<f32>()
        };
        let filled = if share(true) * share(false) > 0.0 { 1.0 - GAP_BETWEEN_WAYS } else { 1.0 };
        for (onward, from, to) in [(true, start, end), (false, end, start)] {
            let ((along, length), lane) =
                ((to - from).normalize_and_length(), width * filled * share(onward));
            if lane < NARROWEST_LANE * scale || length < 6.0 * width {
                continue;
            }
            // Bands are at full width halfway along.
            let middle = from.midpoint(to) + along.perp() * (width - lane) / 2.0;
            for place in [-0.45, 0.45].map(|shift| middle + along * shift * lane) {
                let corners = [(0.2, 0.33), (-0.2, 0.0), (0.2, -0.33)]
                    .map(|(back, side)| place - (along * back + along.perp() * side) * lane);
                if self.snapshot.view.rect().contains(place) {
                    self.add(
                        corners,
                        scene.style.theme.palette().background,
                        Some((0.17 * lane / scale).max(0.9)),
                    );
                }
            }
        }
    }

    /// Claims a place if it is in view and free. A head never keeps out one that points the other way,
    /// or a curve that is used both ways would seem to run one.
    fn take(&mut self, place @ [middle, along]: [Vec2; 2]) -> bool {
        if !self.snapshot.view.rect().contains(middle) {
            return false;
        }
        let cell = (middle / self.length).floor().as_ivec2();
        let cells = (0..9).map(|index| cell + IVec2::new(index % 3 - 1, index / 3 - 1));
        let is_free = cells
            .filter_map(|cell| self.taken.get(&cell))
            .flatten()
            .all(|&[other, way]| other.distance(middle) > 0.8 * self.length || way.dot(along) < -0.7);
        if is_free {
            self.taken.entry(cell).or_default().push(place);
        }
        is_free
    }
}
