//! The draw list that is drawn over the dimmed graph to show a focus.

use std::sync::Arc;

use glam::Vec4;

use super::spans::Painter;
use super::{Colour, DrawList, Focus, Look, Mark, Placement, Scene, Snapshot, Spans, View};
use crate::Result;
use crate::graph::Direction;

/// How much of the graph's colour remains behind a highlight.
pub(crate) const DIMMED: f32 = 0.3;

/// How a focus is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Manner {
    /// Edges leave their routes and show their true ends.
    pub straight: bool,
    pub way: Way,
}

/// Which of a vertex's edges are wanted. One that runs both ways is always.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Way {
    #[default]
    All,
    Incoming,
    Outgoing,
}

#[derive(Clone, Debug)]
pub(crate) struct Highlight {
    pub focus: Focus,
    pub edges: Vec<u32>,
    /// In the order they deserve labels.
    pub vertices: Vec<u32>,
    /// How many of those, at the start, are the focus's own.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code))]
    own: usize,
    pub draw_list: Arc<DrawList>,
    strength: f32,
}

/// How much a highlight's items stand out, by how many there are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Emphasis {
    /// A few ends would be lost at the size that suits a crowd.
    pub least_size: f32,
    /// Of the vertices that were picked.
    pub own_size: f32,
    /// A factor on the width of edges.
    pub widening: f32,
    single_level: f32,
    peak: f32,
}

impl Emphasis {
    pub fn of(count: usize) -> Self {
        let count = count.max(1) as f32;
        Self {
            least_size: (2.0 / count).sqrt().min(0.3),
            own_size: 0.6 / count.powf(0.25),
            widening: 1.0 + 1.2 / count.sqrt(),
            single_level: (1.5 * count.powf(-0.22)).max(0.1),
            peak: (count / 2.0).max(4.0),
        }
    }

    /// Turns the graph's look into that of a highlight of these spans.
    pub fn apply(self, look: &mut Look, scene: &Scene, spans: &Spans, scale: f32) {
        let palette = scene.style.theme.palette();
        look.background = Vec4::ZERO;
        look.sparse = palette.highlight.to_vec();
        look.dense = palette.highlight.mix(palette.ink, 0.55).to_vec();
        look.edge_opacity = 1.0;
        look.edge_width *= self.widening;
        look.smallest_radius = look.smallest_radius.max(0.9 * scale).min(look.largest_radius);
        look.expose(spans, self.single_level, self.peak);
    }
}

impl Highlight {
    pub const THINNEST_BAND: f32 = 0.2;

    pub fn empty_list() -> DrawList {
        DrawList { bands_in_front: true, is_highlight: true, ..DrawList::default() }
    }
    pub fn new(scene: &Scene, focus: Focus, Manner { straight, way }: Manner) -> Result<Self> {
        let (network, palette) = (&scene.network, scene.style.theme.palette());
        let mut edges = focus.edges(scene);
        let leaves = |edge: u32| focus.own_vertices().contains(&scene.shown.ends(edge)[0]);
        if matches!(focus, Focus::Vertex(_)) && way != Way::All {
            edges.retain(|&edge| {
                scene.shown.direction(edge) != Direction::Forward || leaves(edge) == (way == Way::Outgoing)
            });
        }
        let vertices = focus.vertices(scene, &edges);

        let in_or_out = |edge: u32| [in_or_out(scene, &focus, edge); 2];
        let by_direction = |edge: u32| scene.direction_colours(edge);
        let painter: Option<Painter> = match focus {
            Focus::Vertex(_) if network.graph.is_directed() => Some(Painter::Blend(&in_or_out)),
            Focus::Edge(edge) if scene.shown.direction(edge) == Direction::Forward => {
                Some(Painter::Blend(&by_direction))
            }
            _ => None,
        };
        let strength = if straight || matches!(focus, Focus::Path(_)) { 0.0 } else { scene.style.strength };
        let spans = Arc::new(Spans::new(network, &edges, strength, painter)?);

        let band = |&link| {
            Mark::new(
                network.ends(link),
                scene.band_size(scene.carried(link)).max(Self::THINNEST_BAND),
                palette.ink,
            )
        };
        let bands = match &focus {
            Focus::Bundles(links) if !scene.plain => links.iter().map(band).collect(),
            _ => Vec::new(),
        };
        let mut discs = scene.discs(vertices.iter().rev().copied());
        let least = Emphasis::of(discs.len()).least_size;
        discs.iter_mut().for_each(|disc| disc.size = disc.size.max(least));
        let own = scene
            .discs(focus.own_vertices().iter().copied().filter(|&vertex| scene.shown.has_vertex(vertex)));
        let (own_count, own_size) = (own.len(), Emphasis::of(own.len()).own_size.max(least));
        discs.extend(own.into_iter().map(|disc| Mark {
            size: disc.size.max(own_size),
            colour: palette.ink,
            ..disc
        }));
        let draw_list = Arc::new(DrawList { spans, bands, discs, ..Self::empty_list() });
        Ok(Self { focus, edges, vertices, own: own_count, draw_list, strength })
    }

    /// The shown vertices that were picked or, if that is one or none, all that the edges reach.
    #[cfg(feature = "viewer")]
    pub fn members(&self) -> &[u32] {
        if matches!(self.focus, Focus::Vertices(_)) { &self.vertices[..self.own] } else { &self.vertices }
    }

    /// The colour in which one of the edges reaches its target.
    pub(super) fn colour(&self, scene: &Scene, edge: u32) -> Colour {
        match self.focus {
            _ if !self.draw_list.spans.is_tinted() => scene.style.theme.palette().highlight,
            Focus::Vertex(_) => in_or_out(scene, &self.focus, edge),
            _ => scene.style.theme.palette().direction[1],
        }
    }

    /// The highlight alone, on a clear background.
    pub fn snapshot(&self, scene: &Scene, placement: &Placement, view: View) -> Snapshot {
        let mut snapshot = scene.snapshot(placement, view);
        Emphasis::of(self.edges.len()).apply(&mut snapshot.look, scene, &self.draw_list.spans, view.scale);
        snapshot.look.strength = self.strength;
        let (draw_list, points) = placement.place(&self.draw_list, self.strength);
        Snapshot { draw_list, points, ..snapshot }
    }
}

/// The colour that tells whether the edge leaves the focus, reaches it, or runs both ways.
fn in_or_out(scene: &Scene, focus: &Focus, edge: u32) -> Colour {
    let palette = scene.style.theme.palette();
    match scene.shown.direction(edge) {
        Direction::Forward => {
            palette.direction[usize::from(!focus.own_vertices().contains(&scene.shown.ends(edge)[0]))]
        }
        Direction::Both | Direction::Undirected => palette.ink,
    }
}
