//! What the pointer is over.

use glam::Vec2;
use rayon::prelude::*;

use super::Pane;
use crate::render::gpu::Hits;
use crate::scene::{Focus, Item, Link, Rect};

/// In points: how much nearer a vertex, and the layer in front, count than they are.
const VERTEX_HEAD_START: f32 = 2.5;
const FRONT_HEAD_START: f32 = 1.1;
/// A click gathers the edges within this many points.
const GATHERING_REACH: f32 = 2.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Vertex(u32),
    Bundle(Link),
    /// Edges that share a curve here, and how far the user has stepped through them.
    Edges {
        edges: Vec<u32>,
        step: usize,
    },
}

impl Target {
    pub fn edge(edge: u32) -> Self {
        Self::Edges { edges: vec![edge], step: 0 }
    }

    pub fn from_hits(pane: &Pane, hits: &Hits) -> Option<Self> {
        let (draw_list, network) = (&hits.draw_list, &pane.scene.network);
        let score = |item: Item| {
            let (index, distance) = hits.nearest(item)?;
            let head_start = match item {
                Item::Disc => VERTEX_HEAD_START,
                // A bare backbone edge has no bundle to offer, so the curves along it come first.
                Item::Line if draw_list.lines[index].size == 0.0 => -0.1,
                _ if (item == Item::Span) != draw_list.bands_in_front => FRONT_HEAD_START,
                _ => 0.0,
            };
            Some((distance - head_start, item, index))
        };
        let (_, item, index) = Item::ALL.into_iter().filter_map(score).min_by(|a, b| a.0.total_cmp(&b.0))?;
        match (item, draw_list.marks(item).get(index)) {
            (Item::Disc, Some(disc)) => Some(Self::Vertex(disc.vertex)),
            (_, Some(band)) => {
                let [a, b] = draw_list.nodes_of(band);
                let link = network.link_between(a, b)?;
                let is_bundle = band.size > 0.0 && pane.scene.shown.load(link).size >= 2;
                if is_bundle { Some(Self::Bundle(link)) } else { network.edge_of(link).map(Self::edge) }
            }
            (_, None) => {
                let mut edges = draw_list.edges_of(index, network);
                edges.retain(|&edge| pane.scene.draws_as_curve(edge));
                (!edges.is_empty()).then_some(Self::Edges { edges, step: 0 })
            }
        }
    }

    pub fn of_focus(focus: &Focus) -> Option<Self> {
        match *focus {
            Focus::Vertex(vertex) => Some(Self::Vertex(vertex)),
            Focus::Edge(edge) => Some(Self::edge(edge)),
            Focus::Bundles(ref links) => links.first().copied().map(Self::Bundle),
            Focus::Vertices(_) | Focus::Among(_) | Focus::Edges(_) | Focus::Path(_) => None,
        }
    }

    pub fn focus(&self) -> Focus {
        match self {
            Self::Vertex(vertex) => Focus::Vertex(*vertex),
            Self::Bundle(link) => Focus::Bundles(vec![*link]),
            Self::Edges { edges, step } => Focus::Edge(edges[step % edges.len()]),
        }
    }
}

/// Every edge whose curve passes a pixel of the window. The ID buffer knows only the topmost.
pub(super) fn edges_at(pane: &Pane, pixel: Vec2) -> Vec<u32> {
    let snapshot = pane.snapshot();
    let world = pane
        .view
        .world_from_pixel_rect(Rect::around([pixel - pane.origin]).grown(GATHERING_REACH * pane.view.scale));
    let spans = (0..snapshot.draw_list.count(Item::Span)).into_par_iter().filter(|&span| {
        snapshot.draw_list.draws(Item::Span, span) && snapshot.spine(Item::Span, span).touches(world)
    });
    let edges = spans.flat_map_iter(|span| snapshot.draw_list.edges_of(span, &pane.scene.network));
    edges.filter(|&edge| pane.scene.draws_as_curve(edge)).collect()
}
