//! A convex region round each node that no other node's region, and no edge but its own, enters.
//! Whatever is drawn inside the regions crosses nothing outside them.

use glam::Vec2;
use rayon::prelude::*;

use crate::layout::contacts::DiscTree;
use crate::layout::space::Space;

/// The share of the way to an obstacle that a cell takes.
const SHARE: f32 = 0.94;

/// A disc cut by walls. Positions are relative to its node.
#[derive(Clone, Copy, Debug)]
pub(super) struct WalledDisc<'a> {
    pub radius: f32,
    /// The distance to the nearest point of the boundary.
    pub clearance: f32,
    /// Each wall's outward normal, over its distance.
    walls: &'a [(u32, Vec2)],
}

impl WalledDisc<'_> {
    /// The distance to the boundary, along a unit vector.
    pub fn extent(&self, direction: Vec2) -> f32 {
        let nearness = self.walls.iter().map(|(_, wall)| wall.dot(direction));
        nearness.fold(self.radius.recip(), f32::max).recip()
    }
}

#[derive(Debug)]
pub(super) struct WalledDiscs {
    radii: Vec<f32>,
    /// Sorted by node.
    walls: Vec<(u32, Vec2)>,
}

impl WalledDiscs {
    /// Cells no larger than `radii`. Neighbours split the gap between them in that proportion.
    pub fn new(parents: &[u32], centres: &[Vec2], radii: Vec<f32>) -> Self {
        let space = Space::new(centres, &radii);
        let contacts = DiscTree { parents, centres, radii: &radii, space: &space }
            .contacts(&Vec::from_iter(0..radii.len() as u32), |_| 0.0);
        let wall = |node: u32, normal: Vec2, distance: f32| (node, normal / (SHARE * distance).max(1e-6));
        let mut walls = Vec::with_capacity(2 * contacts.overlaps.len() + contacts.grazes.len());
        for &[a, b] in &contacts.overlaps {
            let (normal, distance) = (centres[b as usize] - centres[a as usize]).normalize_and_length();
            let share = radii[a as usize] / (radii[a as usize] + radii[b as usize]);
            walls.extend([wall(a, normal, distance * share), wall(b, -normal, distance * (1.0 - share))]);
        }
        walls.extend(contacts.grazes.iter().map(|graze| wall(graze.node, -graze.normal, graze.distance)));
        drop(contacts);
        walls.par_sort_unstable_by_key(|wall| wall.0);
        let walls = walls.par_chunk_by_mut(|a, b| a.0 == b.0).flat_map_iter(bounding).collect();
        Self { radii, walls }
    }

    pub fn get(&self, node: usize) -> WalledDisc<'_> {
        let from = &self.walls[self.walls.partition_point(|wall| (wall.0 as usize) < node)..];
        let count = from.iter().take_while(|wall| wall.0 as usize == node).count();
        let (radius, walls) = (self.radii[node], &from[..count]);
        let clearance = walls.iter().map(|(_, wall)| wall.length_recip()).fold(radius, f32::min);
        WalledDisc { radius, clearance, walls }
    }
}

/// The walls of one cell that no others hide: those whose vectors are on their convex hull. A hub may have
/// thousands that are hidden, and each of its flower's sites is tried against every wall.
fn bounding(walls: &mut [(u32, Vec2)]) -> Vec<(u32, Vec2)> {
    if walls.len() < 16 {
        return walls.to_vec();
    }
    walls.sort_unstable_by(|a, b| a.1.x.total_cmp(&b.1.x).then(a.1.y.total_cmp(&b.1.y)));
    let half = |walls: &mut dyn Iterator<Item = &(u32, Vec2)>| {
        let mut hull: Vec<(u32, Vec2)> = Vec::new();
        for &wall in walls {
            while let [.., (_, before), (_, last)] = hull[..]
                && (last - before).as_dvec2().perp_dot((wall.1 - last).as_dvec2()) <= 0.0
            {
                hull.pop();
            }
            hull.push(wall);
        }
        hull
    };
    [half(&mut walls.iter()), half(&mut walls.iter().rev())].concat()
}
