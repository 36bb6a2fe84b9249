//! The lists that renderers draw: spans, lines, bands and discs.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::bands::{THIN_BAND, banded};
use super::seam::Uncut;
use super::spans::Painter;
use super::{Colour, Curve, EdgeColouring, Look, Mode, Rect, Scene, Spans, View};
use crate::Result;

/// The bands of a vertex with more children than this would fuse into a blot.
const CROWDED_FAN: u32 = 40;
/// How far a crowded fan's lines are darkened, so that the density over them still shows.
const CROWD_SHADE: f32 = 0.35;
/// Of a vertex that has no edge in the window.
const IDLE_OPACITY: f32 = 0.22;

/// A line or a band between two vertices, or a disc on one. Mirrored in `shaders/marks.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Mark {
    /// A band's end further from the root, or a disc's vertex.
    pub vertex: u32,
    /// A band's other end, or a disc's vertex again.
    pub other: u32,
    /// From 0 to 1; the [`Look`] turns it into pixels. A bare backbone edge has size 0.
    pub size: f32,
    pub colour: Colour,
    /// The part of a band's width that this fills, in 65,535ths from its left side.
    pub stripe: [u16; 2],
}

impl Mark {
    pub fn new([vertex, other]: [u32; 2], size: f32, colour: Colour) -> Self {
        Self { vertex, other, size, colour, stripe: [0, u16::MAX] }
    }

    /// Only the part between two shares of the width.
    pub fn stripe(self, part: [f32; 2]) -> Self {
        Self { stripe: part.map(|share| (share * f32::from(u16::MAX)).round() as u16), ..self }
    }

    /// The inverse of [`Self::stripe`].
    pub fn part(&self) -> [f32; 2] {
        self.stripe.map(|side| f32::from(side) / f32::from(u16::MAX))
    }
}

/// The kinds of thing in a draw list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Span,
    /// A band that stays behind the spans: a bare backbone edge, or a thin bundle in a crowd.
    Line,
    Band,
    Disc,
}

/// One for each kind of item, in the order of [`Item::ALL`].
pub(crate) type PerItem<T> = [T; 4];

impl Item {
    pub const ALL: PerItem<Self> = [Self::Span, Self::Line, Self::Band, Self::Disc];

    pub fn plural(self) -> &'static str {
        ["spans", "lines", "bands", "discs"][self as usize]
    }
}

/// Marks are painted in their order here.
#[derive(Debug, Default)]
pub(crate) struct DrawList {
    pub spans: Arc<Spans>,
    pub lines: Vec<Mark>,
    pub bands: Vec<Mark>,
    pub discs: Vec<Mark>,
    pub bands_in_front: bool,
    /// Whether it is a highlight, which may touch little of the picture.
    pub is_highlight: bool,
    /// There if the list was cut at a map's seam, and so names more points than there are nodes.
    pub uncut: Option<Uncut>,
}

impl DrawList {
    pub fn count(&self, item: Item) -> usize {
        match item {
            Item::Span => self.spans.spans.len(),
            _ => self.marks(item).len(),
        }
    }

    /// Whether the item is drawn. A span keeps its place when its edges are all hidden.
    pub fn draws(&self, item: Item, index: usize) -> bool {
        item != Item::Span || self.spans.spans[index].weight > 0
    }

    pub fn marks(&self, item: Item) -> &[Mark] {
        match item {
            Item::Span => &[],
            Item::Line => &self.lines,
            Item::Band => &self.bands,
            Item::Disc => &self.discs,
        }
    }

    /// From back to front.
    pub fn layers(&self) -> [Item; 4] {
        let [behind, in_front] =
            if self.bands_in_front { [Item::Span, Item::Band] } else { [Item::Band, Item::Span] };
        [Item::Line, behind, in_front, Item::Disc]
    }
}

/// Everything that decides one picture's pixels.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub draw_list: Arc<DrawList>,
    pub points: Arc<Vec<Vec2>>,
    pub view: View,
    pub look: Look,
}

impl Snapshot {
    /// The line that an item follows, in world units. A disc's is a single point.
    #[inline(always)]
    pub fn spine(&self, item: Item, index: usize) -> Curve {
        self.spine_through(item, index, |vertex| self.points[vertex as usize])
    }

    pub fn spine_in_pixels(&self, item: Item, index: usize) -> Curve {
        self.spine_through(item, index, |vertex| self.view.pixel_from_world(self.points[vertex as usize]))
    }

    /// The part of the world where a spine must be for its item to touch these pixels.
    pub fn reach(&self, item: Item, pixels: Rect) -> Rect {
        self.view.world_from_pixel_rect(pixels.grown(self.look.margin(item)))
    }

    pub fn with_view(&self, view: View) -> Self {
        Self { view, ..self.clone() }
    }

    #[inline(always)]
    fn spine_through(&self, item: Item, index: usize, point: impl Fn(u32) -> Vec2) -> Curve {
        if item == Item::Span {
            return self.draw_list.spans.curve(index, self.look.strength, point);
        }
        let mark = &self.draw_list.marks(item)[index];
        let (start, end) = (point(mark.vertex), point(mark.other));
        Curve([start, start.midpoint(end), end])
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.draw_list, &other.draw_list)
            && Arc::ptr_eq(&self.points, &other.points)
            && (self.view, self.look) == (other.view, other.look)
    }
}

impl Scene {
    /// `previous` is a scene whose style gives the same spans.
    pub(super) fn with_draw_list(mut self, previous: Option<&Self>) -> Result<Self> {
        let visible = self.network.order().iter().copied();
        let visible = visible.filter(|&vertex| self.style.vertices && self.shown.places(vertex));
        let (spans, (discs, (lines, bands))) = rayon::join(
            || self.spans(previous),
            || rayon::join(|| self.discs(visible), || self.lines_and_bands()),
        );
        let bands_in_front = self.style.mode == Mode::BundlesOverEdges;
        self.draw_list =
            Arc::new(DrawList { spans: spans?, lines, bands, discs, bands_in_front, ..DrawList::default() });
        Ok(self)
    }

    /// Whether the edge is among the draw list's spans.
    pub fn draws_as_curve(&self, edge: u32) -> bool {
        self.shown.has_edge(edge) && (self.plain || self.network.is_remainder(edge))
    }

    /// A band's width, as a share of the widest's.
    pub fn band_size(&self, weight: f64) -> f32 {
        self.style.width_scale.share(weight, self.edges.widest.unwrap_or(weight), self.shown.unit_weight)
    }

    pub(super) fn discs(&self, vertices: impl Iterator<Item = u32>) -> Vec<Mark> {
        let opacity = |vertex| if self.shown.has_vertex(vertex) { 1.0 } else { IDLE_OPACITY };
        let disc = |vertex| {
            Mark::new(
                [vertex; 2],
                self.vertex_size(vertex),
                self.vertex_colour(vertex).faded(opacity(vertex)),
            )
        };
        small_first(vertices.map(disc).collect())
    }

    /// Orange at the edge's source and blue at its target; grey if it runs both ways or neither.
    pub(super) fn direction_colours(&self, edge: u32) -> [Colour; 2] {
        let palette = self.style.theme.palette();
        match self.shown.amount(edge).ways {
            [true, false] => palette.direction,
            [false, true] => [palette.direction[1], palette.direction[0]],
            _ => [palette.neutral; 2],
        }
    }

    fn spans(&self, previous: Option<&Self>) -> Result<Arc<Spans>> {
        let (network, strength) = (&self.network, self.style.strength);
        match previous {
            Some(scene) if Arc::ptr_eq(&scene.shown, &self.shown) => {
                return Ok(scene.draw_list.spans.clone());
            }
            _ if !self.style.mode.has_edges() => return Ok(Arc::default()),
            _ => {}
        }
        let curves = |is_wanted: &dyn Fn(u32) -> bool| {
            let is_curve = |&edge: &u32| is_wanted(edge) && (self.plain || network.is_remainder(edge));
            Vec::from_iter(network.graph.edges().filter(is_curve))
        };
        let by_ends = |edge: u32| network.graph.all_ends()[edge as usize].map(|end| self.vertex_colour(end));
        let by_direction = |edge: u32| self.direction_colours(edge);
        let by_data = self.edges.data.as_ref().map(|data| |edge, nth, count| data.along(edge, nth, count));
        let painter = match (&by_data, self.style.edge_colouring) {
            (Some(by_data), _) => Some(Painter::Classes(by_data)),
            (None, EdgeColouring::Density) => None,
            (None, EdgeColouring::Ends) => Some(Painter::Blend(&by_ends)),
            (None, EdgeColouring::Direction) => Some(Painter::Blend(&by_direction)),
        };
        let is_shown = |edge| self.shown.has_edge(edge);
        if painter.is_some() || strength > 0.0 && strength < 1.0 {
            return Spans::new(network, &curves(&is_shown), strength, painter).map(Arc::new);
        }
        // Spans keep their places, and only the edges that enter or leave are counted.
        let all = match previous {
            Some(scene) => scene.draw_list.spans.clone(),
            None => Arc::new(Spans::new(network, &curves(&|_| true), strength, None)?),
        };
        let was_shown = |edge| previous.is_none_or(|scene| scene.shown.has_edge(edge));
        let (entering, leaving): (Vec<u32>, Vec<u32>) =
            curves(&|edge| is_shown(edge) != was_shown(edge)).into_iter().partition(|&edge| is_shown(edge));
        if entering.len() + leaving.len() == 0 {
            Ok(all)
        } else {
            all.recounted(network, &entering, &leaving).map(Arc::new)
        }
    }

    fn lines_and_bands(&self) -> (Vec<Mark>, Vec<Mark>) {
        let (network, style) = (&self.network, &self.style);
        let mut is_bundle = vec![false; network.link_slots()];
        for link in banded(&self.shown).filter(|_| style.mode.has_bundles() && self.edges.heaviest.is_some())
        {
            is_bundle[link.index()] = self.shown.load(link).size >= 2
                || self.band_size(self.carried(link)) >= THIN_BAND && self.carried(link) > 0.0;
        }
        let mut marks = Vec::with_capacity(network.link_slots());
        for link in network.links() {
            let (ends, edge) = (network.ends(link), network.edge_of(link));
            if is_bundle[link.index()] {
                self.add_band(link, &mut marks);
            }
            let is_covered = is_bundle[link.index()] && !style.shows_each_edge(&network.graph);
            let is_shown = edge.map_or(self.shown.load(link).size > 0 && style.mode.has_bundles(), |edge| {
                self.shown.has_edge(edge)
            });
            if style.backbone && !is_covered && is_shown {
                self.add_line(ends, edge, &mut marks);
            }
        }
        let mut fans = vec![0u32; network.order().len()];
        network.links().for_each(|link| fans[network.ends(link)[1] as usize] += 1);
        let (mut lines, mut bands) = (Vec::new(), Vec::new());
        for mark in marks {
            if fans[mark.other as usize] > CROWDED_FAN && mark.size < THIN_BAND {
                let shade = Colour::from_vec(
                    style.theme.palette().background.to_vec().with_w(mark.colour.to_vec().w),
                );
                lines.push(Mark { colour: mark.colour.mix(shade, CROWD_SHADE), ..mark });
            } else if mark.size == 0.0 {
                lines.push(mark);
            } else {
                bands.push(mark);
            }
        }
        (lines, small_first(bands))
    }
}

/// Puts large marks on top. Sizes are compared coarsely, so neighbours mostly stay together for culling.
fn small_first(mut marks: Vec<Mark>) -> Vec<Mark> {
    marks.sort_by_key(|mark| (mark.size * 8.0) as u8);
    marks
}
