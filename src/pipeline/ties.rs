//! The drawing of a collapsed graph, in which the tie between two groups is a band of its own.
//!
//! Bundling would add ties up along a tree, and so make a hub of one group and hide the true totals.

use std::f32::consts::TAU;
use std::sync::Arc;

use glam::Vec2;
use hashbrown::HashMap;

use super::arrange::Drawn;
use crate::analysis::MEMBERS;
use crate::bundle::Network;
use crate::scene::Rect;
use crate::shape::Size;
use crate::{Backbone, Graph, Grouping, LayoutKind, LayoutOptions, Result, TreeOptions, Value, layout};

/// Groups stand on a ring when this share of their pairs are tied, since any inside it would lie under bands.
const LEAST_DENSITY_OF_A_RING: f32 = 0.5;

/// The most groups with no ties that stand in one row, unless there are hundreds.
const LONERS_IN_A_ROW: usize = 24;

/// Whether the vertices are groups, with few enough ties to draw each by itself.
pub(super) fn are_plain(graph: &Graph) -> bool {
    graph.vertex_attributes().column(MEMBERS).is_some() && Size::of(graph) <= Size::Small
}

/// An atlas in which every edge is a link.
pub(super) fn draw(graph: &Arc<Graph>, tree: &TreeOptions, options: &LayoutOptions) -> Result<Drawn> {
    // The groups are not searched for groups of their own.
    let communities = match &tree.communities {
        given @ Grouping::Attribute(_) => given.clone(),
        _ => Grouping::None,
    };
    let backbone = Backbone::new(graph, &TreeOptions { communities, ..tree.clone() })?;
    let mut points = vec![Vec2::ZERO; graph.vertex_count()];
    let is_tied = Vec::from_iter(graph.vertices().map(|group| graph.degree(group) > 0));
    if graph.edge_count() > 0 {
        let placed = layout::whole(&Graph::clone(graph).retain_vertices(&is_tied), options)?;
        let tied = points.iter_mut().zip(&is_tied).filter(|(_, is_tied)| **is_tied);
        tied.zip(placed).for_each(|((point, _), place)| *point = place);
    }

    // In the tree's order, strongly tied groups are neighbours.
    let is_in_largest = graph.largest_component_mask();
    let ring =
        Vec::from_iter(backbone.order().iter().map(|&group| group as usize).filter(|&at| is_in_largest[at]));
    let ends = ring.iter().map(|&group| graph.degree(group as u32)).sum::<usize>() as f32;
    if ring.len() > 2 && ends >= LEAST_DENSITY_OF_A_RING * (ring.len() * (ring.len() - 1)) as f32 {
        let bounds = Rect::around(ring.iter().map(|&group| points[group]));
        for (place, &group) in ring.iter().enumerate() {
            let way = Vec2::from_angle(TAU * (place as f32 / ring.len() as f32 - 0.25));
            points[group] = bounds.min.midpoint(bounds.max) + way * bounds.size() / 2.0;
        }
    }

    shelve_loners(graph, &mut points);

    let is_outside_tree = |&edge: &u32| {
        let (source, target) = graph.ends(edge);
        backbone.child_of_pair(source, target).is_none()
    };
    let shortcuts = Vec::from_iter(graph.edges().filter(is_outside_tree));
    let places: HashMap<_, u32> =
        shortcuts.iter().map(|&edge| graph.all_ends()[edge as usize]).zip(0..).collect();
    let taken = |ends: [u32; 2]| places.get(&ends).map(|&place| (place, ends[0]));
    let network = Network::linked(graph.clone(), backbone, &shortcuts, taken, &tree.progress)?;
    Ok(Drawn { network, placed: Some((LayoutKind::Atlas, points)) })
}

/// Puts the groups that have no ties in close rows below the rest. They are often a graph's many tiny
/// components, which would otherwise take most of the page.
fn shelve_loners(graph: &Graph, points: &mut [Vec2]) {
    let (loners, tied): (Vec<u32>, Vec<u32>) = graph.vertices().partition(|&group| graph.degree(group) == 0);
    let bounds = Rect::around(tied.iter().map(|&group| points[group as usize]));
    let (corner, width) = match tied.is_empty() {
        true => (Vec2::ZERO, 1.0),
        false => (Vec2::new(bounds.min.x, bounds.max.y), bounds.size().max_element()),
    };
    let square = (2 * loners.len()).isqrt().max(1);
    let across = if tied.is_empty() { square } else { loners.len().clamp(4, LONERS_IN_A_ROW).max(square) };
    for (place, &group) in loners.iter().enumerate() {
        let cell = Vec2::new((place % across) as f32 + 0.5, (place / across) as f32) / across as f32;
        points[group as usize] = corner + width * (cell + Vec2::Y * 0.15);
    }
}

/// How many groups deserve a label: all but the specks.
pub(super) fn label_count(graph: &Graph) -> u32 {
    let size = |group| graph.attribute(group, MEMBERS).and_then(Value::number).unwrap_or(0.0);
    let largest = graph.vertices().map(size).fold(0.0, f64::max);
    graph.vertices().filter(|&group| graph.degree(group) > 0 || size(group) >= largest / 100.0).count() as u32
}
