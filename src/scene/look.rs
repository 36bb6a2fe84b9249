//! The sizes and tones of one picture: the style, adapted to the graph and the zoom.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use tiny_skia::{Path, PathBuilder};

use super::sizing::LARGEST_FOR_HUBS;
use super::{Item, Mode, Placement, Scene, Spans, View};

/// The opacity of edges when they are the layer behind.
const EDGES_BEHIND: f32 = 0.8;
/// How much brighter a lone edge is when it is to be followed, or its colour matched with the legend's.
const VIVID: f32 = 1.7;
/// Steps of coverage per edge, where the sums leave room for that many.
const FINEST_UNIT: f32 = 256.0;
/// A parabola crosses a pixel's row twice and its column twice at most, and a slanted hairline is
/// under 1.6 times as bright as a level one. The rest is room for rounding.
const MOST_COVERAGE: f64 = 8.0;

const TONES_PER_OCTAVE: u16 = 8;

/// Lengths are in pixels. Mirrored in `shaders/common.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Look {
    /// Premultiplied.
    pub background: Vec4,
    /// The outline that keeps touching discs apart.
    pub rim: Vec4,
    /// The colour of one edge.
    pub sparse: Vec4,
    /// The colour of the densest trunk.
    pub dense: Vec4,
    pub strength: f32,
    pub edge_width: f32,
    /// What one edge adds to a pixel that it covers, chosen so that no sum can wrap round.
    pub density_unit: f32,
    /// The level of one edge, from 0 to 1.
    pub single_level: f32,
    /// What each doubling of density adds to the level.
    pub level_per_octave: f32,
    pub edge_opacity: f32,
    /// Thinner bands are drawn this wide, and fainter.
    pub hairline: f32,
    /// The opacity of the thinnest bands.
    pub hairline_opacity: f32,
    pub widest_band: f32,
    pub smallest_radius: f32,
    pub largest_radius: f32,
    pub rim_width: f32,
}

impl Look {
    pub(super) fn new(scene: &Scene, placement: &Placement, view: &View) -> Self {
        let (style, spans, measures) = (&scene.style, &scene.draw_list.spans, placement.measures());
        let palette = style.theme.palette();
        let points = |length: f32| length * view.camera.zoom as f32;
        let (extent, spacing) = (points(measures.extent), points(measures.spacing));
        // How many lines cross a typical point, were they spread evenly.
        let crowding = |ink: f32| points(ink) / (0.4 * extent * extent);
        let (scale, edge_count) = (scene.shown.scale(), scene.network.graph.edge_count().max(1));
        // A window must not change what a tone means.
        let is_steady = !std::ptr::eq(scale, &*scene.shown);
        let curves = if is_steady { edge_count - scale.hidden_edges } else { spans.edge_count };
        let shown_share = curves as f32 / edge_count as f32;
        let edge_crowding = crowding(measures.straight_ink * shown_share);

        let [sparse, dense] =
            style.edge_colour.map_or(palette.density, |colour| [colour, colour.mix(palette.ink, 0.6)]);
        // Where many vertices share a pixel they fade, or they would hide all else under flat colour.
        let speck = (0.3 * spacing.sqrt()).clamp(0.12, 0.3);
        let smallest_radius = (0.24 * spacing).min(1.3 * spacing.powf(0.3)).clamp(speck, 4.5);
        let clear_of_hubs = (0.6 * points(measures.hub_spacing)).max(0.1 * extent.sqrt());
        let largest_radius =
            (0.2 * extent.sqrt()).min(clear_of_hubs).clamp(smallest_radius * 2.0, LARGEST_FOR_HUBS);
        let [smallest_radius, largest_radius] = scene.value_radii(view, spacing * view.scale).unwrap_or(
            [smallest_radius, largest_radius].map(|radius| radius * style.vertex_size * view.scale),
        );
        let vivid = if scene.edges.data.is_some() || style.shows_each_edge(&scene.network.graph) {
            VIVID
        } else {
            1.0
        };
        let mut look = Self {
            background: palette.background.to_vec(),
            rim: palette.background.to_vec(),
            sparse: sparse.to_vec(),
            dense: dense.to_vec(),
            strength: style.strength,
            edge_width: style.edge_width * view.scale,
            edge_opacity: style.edge_opacity
                * if style.mode == Mode::BundlesOverEdges { EDGES_BEHIND } else { 1.0 },
            // Thin edges thin it too, where there are pixels to spare.
            hairline: (style.edge_width * view.scale).max(1.0).min(view.scale),
            hairline_opacity: (0.6 * vivid / (1.0 + 7.0 * crowding(measures.backbone_ink))).clamp(0.04, 0.9),
            widest_band: (0.36 * extent.sqrt() * style.bundle_width * view.scale)
                .clamp(2.0 * style.bundle_width * view.scale, scene.band_limit(view)),
            smallest_radius,
            largest_radius,
            rim_width: 0.8 * view.scale,
            ..Self::zeroed()
        };
        let single = vivid * (0.42 / (1.0 + 4.0 * edge_crowding).powf(0.4)).max(0.07);
        // Trunks are the densest places in a bundled picture; in a straight one, wherever edges heap up.
        let heap = 24.0
            * edge_crowding
            * if spans.heaviest > 1 || is_steady && !spans.straight && spans.ties.is_empty() {
                1.0
            } else {
                4.0
            };
        let largest_bundle = scale.bundles.first().map_or(0, |&link| scale.load(link).size);
        let trunk = largest_bundle as f32 * style.strength.powi(4);
        let peak = trunk.max(heap).max(24.0);
        look.expose(spans, single * style.exposure.sqrt(), peak.powf(style.exposure.powf(-0.5)));
        look
    }

    /// Sets the tone curve from the level of one edge and the density that is fully lit.
    pub fn expose(&mut self, spans: &Spans, single: f32, peak: f32) {
        self.single_level = single.min(1.0);
        self.level_per_octave = (1.0 - self.single_level) / peak.log2().max(1.0);
        let room = f64::from(u32::MAX) / (MOST_COVERAGE * spans.total_weight as f64);
        self.density_unit = FINEST_UNIT.min(room as f32);
    }

    /// How far an item's paint can reach from its spine.
    pub fn margin(&self, item: Item) -> f32 {
        2.0 + match item {
            Item::Span => self.edge_width,
            Item::Line | Item::Band => self.widest_band.max(self.hairline) / 2.0,
            Item::Disc => self.largest_radius + self.rim_width,
        }
    }

    /// The tone curve: the opacity of so many edges over one pixel, and how far their colour is towards
    /// [`Self::dense`]. Up to one edge it is linear, which keeps antialiasing true. Above that it is
    /// logarithmic, so that a single edge and a trunk of ten thousand both show.
    fn curve(&self, edges: f32, is_tinted: bool) -> [f32; 2] {
        let level =
            (self.single_level * edges.min(1.0) + self.level_per_octave * edges.max(1.0).log2()).min(1.0);
        let glow = if is_tinted { 0.45 * level * level * level } else { level * level };
        [level * (1.35 - 0.35 * level) * self.edge_opacity, glow]
    }

    /// The colour and opacity of `edges` edges over one pixel.
    pub fn tone(&self, edges: f32, tint: Option<Vec3>) -> Vec4 {
        let [opacity, glow] = self.curve(edges, tint.is_some());
        tint.unwrap_or(self.sparse.truncate()).lerp(self.dense.truncate(), glow).extend(opacity)
    }

    /// The curve for back ends that are not Rust, as two 16-bit shares to a word, opacity lowest. It has
    /// as many entries for each of 32 doublings of one more than the edges.
    pub fn tone_table(&self, is_tinted: bool) -> Vec<u32> {
        let word = |step: u16| {
            let edges = (f32::from(step) / f32::from(TONES_PER_OCTAVE)).exp2() - 1.0;
            let [opacity, glow] = self.curve(edges, is_tinted).map(|share| (share * 65_535.0).round() as u32);
            opacity | glow << 16
        };
        (0..=32 * TONES_PER_OCTAVE).map(word).collect()
    }

    /// The density at which the tone curve tops out.
    pub fn peak(&self) -> f32 {
        ((1.0 - self.single_level) / self.level_per_octave.max(f32::MIN_POSITIVE)).exp2()
    }

    /// A band's width and opacity.
    pub fn band(&self, size: f32) -> (f32, f32) {
        let width = size * self.widest_band;
        (
            width.max(self.hairline),
            self.hairline_opacity + (1.0 - self.hairline_opacity) * (width / self.hairline).min(1.0),
        )
    }

    /// How long each tapered end of a band is.
    pub fn taper(width: f32, length: f32) -> f32 {
        (7.0 * width).min(0.45 * length).max(1e-3)
    }

    /// The edge of a band, whose ends narrow to a hairline along parabolas.
    pub fn band_outline(&self, ends: [Vec2; 2], width: f32) -> Option<Path> {
        self.stripe_outline(ends, width, [0.0, 1.0])
    }

    /// The same for the part of it between two shares of its width, from its left side.
    pub fn stripe_outline(&self, [start, end]: [Vec2; 2], width: f32, part: [f32; 2]) -> Option<Path> {
        let (along, length) = (end - start).normalize_and_length();
        let (taper, tip) = (Self::taper(width, length), self.hairline);
        let mut path = PathBuilder::new();
        for (from, along, share) in [(start, along, part[1] - 0.5), (end, -along, 0.5 - part[0])] {
            let corners = [
                (0.0, tip),
                (taper / 2.0, width),
                (taper, width),
                (length - taper, width),
                (length - taper / 2.0, width),
                (length, tip),
            ];
            let [a, b, c, d, e, f] =
                corners.map(|(forward, across)| from + along * forward + along.perp() * across * share);
            if path.is_empty() {
                path.move_to(a.x, a.y)
            } else {
                path.line_to(a.x, a.y)
            }
            path.quad_to(b.x, b.y, c.x, c.y);
            path.line_to(d.x, d.y);
            path.quad_to(e.x, e.y, f.x, f.y);
        }
        path.close();
        path.finish()
    }

    /// A disc's radius, and the width of its rim: small discs have none.
    pub fn disc(&self, size: f32) -> (f32, f32) {
        let radius = self.smallest_radius + (self.largest_radius - self.smallest_radius) * size;
        (radius, (0.5 * radius - self.rim_width).clamp(0.0, self.rim_width))
    }
}
