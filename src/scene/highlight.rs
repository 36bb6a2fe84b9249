//! The draw list that is drawn over the dimmed graph to show a focus.

use std::sync::Arc;

use glam::Vec4;

use super::spans::Painter;
use super::{Colour, DrawList, Focus, Mark, Placement, Scene, Snapshot, Spans, View};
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
    pub draw_list: Arc<DrawList>,
    strength: f32,
}

impl Highlight {
    pub fn new(scene: &Scene, focus: Focus, Manner { straight, way }: Manner) -> Result<Self> {
        let (network, palette) = (&scene.network, scene.style.theme.palette());
        let mut edges = focus.edges(scene);
        let leaves = |edge: u32| focus.own_vertices().contains(&network.graph.ends(edge).0);
        if matches!(focus, Focus::Vertex(_)) && way != Way::All {
            edges.retain(|&edge| {
                network.graph.direction(edge) != Direction::Forward || leaves(edge) == (way == Way::Outgoing)
            });
        }
        let vertices = focus.vertices(scene, &edges);

        let in_or_out = |edge: u32| [in_or_out(scene, &focus, edge); 2];
        let by_direction = |edge: u32| scene.direction_colours(edge);
        let painter: Option<Painter> = match focus {
            Focus::Vertex(_) if network.graph.is_directed() => Some(&in_or_out),
            Focus::Edge(edge) if network.graph.direction(edge) == Direction::Forward => Some(&by_direction),
            _ => None,
        };
        let strength = if straight { 0.0 } else { scene.style.strength };
        let spans = Arc::new(Spans::new(network, &edges, strength, painter)?);

        let band = |&link| {
            Mark::new(
                network.ends(link),
                scene.band_size(scene.shown.load(link).weight).max(0.2),
                palette.ink,
            )
        };
        let bands = match &focus {
            Focus::Bundles(links) if !scene.plain => links.iter().map(band).collect(),
            _ => Vec::new(),
        };
        let mut discs = scene.discs(vertices.iter().rev().copied());
        // A few ends would be lost at the size that suits a crowd.
        let least = (2.0 / discs.len() as f32).sqrt().min(0.3);
        discs.iter_mut().for_each(|disc| disc.size = disc.size.max(least));
        let own_size = (0.6 / (focus.own_vertices().len() as f32).powf(0.25)).max(least);
        let own = scene.discs(focus.own_vertices().iter().copied()).into_iter();
        discs.extend(own.map(|disc| Mark { size: disc.size.max(own_size), colour: palette.ink, ..disc }));
        let draw_list = Arc::new(DrawList { spans, lines: Vec::new(), bands, discs, bands_in_front: true });
        Ok(Self { focus, edges, vertices, draw_list, strength })
    }

    /// The colour in which one of the edges reaches its target.
    pub(super) fn colour(&self, scene: &Scene, edge: u32) -> Colour {
        match self.focus {
            _ if !self.draw_list.spans.is_tinted() => scene.style.theme.palette().highlight,
            Focus::Vertex(_) => in_or_out(scene, &self.focus, edge),
            _ => scene.direction_colours(edge)[1],
        }
    }

    /// The highlight alone, on a clear background.
    pub fn snapshot(&self, scene: &Scene, placement: &Placement, view: View) -> Snapshot {
        let palette = scene.style.theme.palette();
        let mut snapshot = scene.snapshot(placement, view);
        let (look, count) = (&mut snapshot.look, self.edges.len().max(1) as f32);
        look.background = Vec4::ZERO;
        look.sparse = palette.highlight.to_vec();
        look.dense = palette.highlight.mix(palette.ink, 0.55).to_vec();
        look.strength = self.strength;
        look.edge_opacity = 1.0;
        look.edge_width *= 1.0 + 1.2 / count.sqrt();
        look.smallest_radius = look.smallest_radius.max(0.9 * view.scale).min(look.largest_radius);
        look.expose(&self.draw_list.spans, (1.5 * count.powf(-0.22)).max(0.1), (count / 2.0).max(4.0));
        Snapshot { draw_list: self.draw_list.clone(), ..snapshot }
    }
}

/// The colour that tells whether the edge leaves the focus, reaches it, or runs both ways.
fn in_or_out(scene: &Scene, focus: &Focus, edge: u32) -> Colour {
    let (graph, palette) = (&scene.network.graph, scene.style.theme.palette());
    match graph.direction(edge) {
        Direction::Forward => {
            palette.direction[usize::from(!focus.own_vertices().contains(&graph.ends(edge).0))]
        }
        Direction::Both | Direction::Undirected => palette.ink,
    }
}
