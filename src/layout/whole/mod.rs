//! The layout in which all edges place the vertices, for graphs with a shape of their own.
//!
//! Each component is coarsened to a few hundred nodes (`levels`), and those are placed by stress, which gets long
//! distances right. Each finer level then starts from the one above and settles as a neighbour embedding, which
//! gets short ones right (`embed`).

mod embed;
mod levels;

pub(super) use embed::embed;

use glam::Vec2;
use rayon::prelude::*;

use super::geometry::squaring_turn;
use super::pack::Piece;
use super::{LayoutOptions, packed};
use crate::graph::{Adjacency, NONE};
use crate::{Graph, Result};

/// The mean length of an edge, in the units of a drawing.
const EDGE_LENGTH: f32 = 1.5;

pub(crate) fn whole(graph: &Graph, options: &LayoutOptions) -> Result<Vec<Vec2>> {
    options.progress.begin("laying out", graph.vertex_count() as u64)?;
    let (mut pieces, places) = components(graph);
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.vertices.len()));
    pieces.par_iter_mut().try_for_each(|piece| {
        let edges = piece.vertices.iter().zip(0..).flat_map(|(&vertex, own)| {
            let others = graph.neighbours(vertex).map(|other| places[other as usize]);
            others.filter(move |&other| other > own).map(move |other| [own, other])
        });
        let adjacency = Adjacency::new(piece.vertices.len(), &Vec::from_iter(edges));
        let points = embed(adjacency, piece.vertices.len(), options.seed, &options.progress)?;
        let upright = if options.frame() < 1.0 { Vec2::Y } else { Vec2::X };
        let turn = upright.rotate(squaring_turn(&points)) * EDGE_LENGTH;
        piece.points = points.into_iter().map(|point| turn.rotate(point)).collect();
        options.progress.advance(piece.points.len() as u64)
    })?;
    Ok(packed(&pieces, graph.vertex_count(), options))
}

/// The components, with no points yet, and each vertex's place in its own. They are listed breadth first, which
/// keeps neighbours near in memory and makes even clusters.
fn components(graph: &Graph) -> (Vec<Piece>, Vec<u32>) {
    let (mut pieces, mut places) = (Vec::new(), vec![NONE; graph.vertex_count()]);
    for first in graph.vertices() {
        if places[first as usize] != NONE {
            continue;
        }
        let (mut piece, mut next) = (Piece { vertices: vec![first], ..Piece::default() }, 0);
        places[first as usize] = 0;
        while let Some(&vertex) = piece.vertices.get(next as usize) {
            for other in graph.neighbours(vertex) {
                if places[other as usize] == NONE {
                    places[other as usize] = piece.vertices.len() as u32;
                    piece.lines.push([next, places[other as usize]]);
                    piece.vertices.push(other);
                }
            }
            next += 1;
        }
        pieces.push(piece);
    }
    (pieces, places)
}
