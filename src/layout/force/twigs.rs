//! Seats a flower's twigs on the sites beyond its leaves.
//!
//! Each twig keeps to the sites of a wedge of its own, which it shares out among its subtrees in the
//! same way. Wedges do not overlap, so nothing crosses.

use glam::Vec2;

use crate::layout::geometry::golden_fraction;
use crate::layout::tree::Tree;

/// The most that one twig spans, in radians.
const WIDEST_WEDGE: f32 = 1.0;
/// Twigs of this size and over stand at the rim, where their wedges are widest.
const RIM_SIZE: f32 = 30.0;

/// A point of a flower that a node may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    /// From the hub.
    pub at: Vec2,
    /// From the hub's first exit.
    pub angle: f32,
}

/// Each node of the twigs, and its offset from the hub. Fails if too many sites are lost to wedges
/// that an exit cuts short. `exits` are angles, in order.
pub(super) fn seat_twigs(
    tree: &Tree,
    twigs: &[usize],
    mut sites: Vec<Site>,
    exits: &[f32],
    leaf_radius: f32,
) -> Option<Vec<(usize, Vec2)>> {
    sites.sort_unstable_by(|a, b| a.angle.total_cmp(&b.angle));
    let mut placed = Vec::new();
    let mut rest = sites.as_slice();
    let mut waiting: usize = twigs.iter().map(|&twig| tree.size(twig)).sum();
    for (index, &twig) in twigs.iter().enumerate() {
        let size = tree.size(twig);
        let (mut points, axis) = loop {
            let first = rest.first()?.angle;
            let next_exit = exits.get(exits.partition_point(|&exit| exit <= first));
            let last = next_exit.map_or(f32::INFINITY, |&exit| exit).min(first + WIDEST_WEDGE);
            let share = (rest.len() * size / waiting).max(size).min(rest.len());
            let wedge;
            (wedge, rest) = rest.split_at(rest[..share].partition_point(|site| site.angle < last));
            let axis = wedge[wedge.len() / 2].at.normalize_or(Vec2::X);
            // Beyond a line that the leaves do not reach, so that no edge cuts a corner through them.
            let points =
                Vec::from_iter(wedge.iter().map(|site| site.at).filter(|at| at.dot(axis) > leaf_radius));
            if points.len() >= size {
                break (points, axis);
            }
        };
        waiting -= size;
        points.sort_unstable_by(|a, b| a.dot(axis).total_cmp(&b.dot(axis)));
        // Neighbours keep to different depths, so that each reads as a tuft.
        let depth = (golden_fraction(index) as f32).max(size as f32 / RIM_SIZE).min(1.0);
        let start = ((points.len() - size) as f32 * depth).round() as usize;
        embed(tree, twig, axis, &mut points[start..start + size], &mut placed);
    }
    Some(placed)
}

/// Puts a subtree on as many points, all of which lie further along `axis` than its parent.
/// Twigs are small, which bounds the recursion.
fn embed(tree: &Tree, node: usize, axis: Vec2, points: &mut [Vec2], placed: &mut Vec<(usize, Vec2)>) {
    let nearest = (0..points.len()).min_by(|&a, &b| points[a].dot(axis).total_cmp(&points[b].dot(axis)));
    points.swap(0, nearest.unwrap_or(0));
    let Some((&mut at, mut rest)) = points.split_first_mut() else { return };
    placed.push((node, at));
    if tree.size(node) > 1 && tree.size(node + 1) == rest.len() {
        return embed(tree, node + 1, axis, rest, placed);
    }
    let bearing = |point: &Vec2| axis.perp_dot(*point - at) / axis.dot(*point - at).max(f32::MIN_POSITIVE);
    rest.sort_unstable_by(|a, b| bearing(a).total_cmp(&bearing(b)));
    for child in tree.children(node) {
        let wedge;
        (wedge, rest) = rest.split_at_mut(tree.size(child));
        let [first, last] = [wedge[0], wedge[wedge.len() - 1]].map(|point| (point - at).normalize_or_zero());
        embed(tree, child, (first + last).normalize_or(axis), wedge, placed);
    }
}
