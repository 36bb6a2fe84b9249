//! Orders siblings by their bearings on a rough map of the graph.
//!
//! Moving each node towards its neighbours irons out the local folds of the map that `pivots` gives.

use std::f64::consts::TAU;

use glam::DVec2;

use super::seat;
use crate::graph::Adjacency;
use crate::layout::geometry::squaring_turn;
use crate::layout::pivots::rough_map;
use crate::layout::tree::Tree;

const SMOOTHING_SWEEPS: usize = 12;

/// A point for each node, about the origin, with the longer axis along x.
pub(super) fn draw(tree: &Tree) -> Vec<DVec2> {
    let adjacency = Adjacency::new(tree.len(), &tree.edges());
    let mut map = rough_map(&adjacency, tree.len());
    for _ in 0..SMOOTHING_SWEEPS {
        for node in 0..tree.len() {
            let neighbours = adjacency.neighbours(node as u32);
            let sum: DVec2 = neighbours.iter().map(|&other| map[other as usize]).sum();
            map[node] = (map[node] + sum) / (neighbours.len() + 1) as f64;
        }
    }
    let turn = squaring_turn(&Vec::from_iter(map.iter().map(|point| point.as_vec2()))).as_dvec2();
    map.into_iter().map(|point| turn.rotate(point)).collect()
}

/// Each node's place in the new preorder, by the tree's map.
pub(super) fn places(tree: &Tree) -> Vec<u32> {
    let mut places = vec![0; tree.len()];
    for node in (0..tree.len()).filter(|&node| !tree.is_leaf(node)) {
        let bearing = |other: usize| (tree.map[other] - tree.map[node]).to_angle();
        let back = if node == 0 { 0.0 } else { bearing(tree.parent(node)) };
        let mut children: Vec<(f64, usize)> =
            tree.children(node).map(|child| ((bearing(child) - back).rem_euclid(TAU), child)).collect();
        children.sort_by(|a, b| a.0.total_cmp(&b.0));
        seat(tree, node, children.into_iter().map(|(_, child)| child), &mut places);
    }
    places
}
