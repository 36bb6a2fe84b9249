//! What is near what in a drawing of a tree, and how far it may all move without a new crossing.
//!
//! Two edges can only come to cross if an end of one passes through the other. So for each node
//! near an edge, a line is drawn between the two, and neither may move past it.

use glam::Vec2;

use super::geometry::nearest_along;
use super::space::{GRAIN, Space};
use crate::graph::NONE;
use crate::memory::in_waves;

/// A node near an edge that it is not an end of.
#[derive(Clone, Copy, Debug)]
pub(super) struct Graze {
    pub node: u32,
    /// The child, then the parent.
    pub edge: [u32; 2],
    /// Where the edge comes nearest: 0 at the child, 1 at the parent.
    pub along: f32,
    /// A unit vector from there to the node.
    pub normal: Vec2,
    pub distance: f32,
}

#[derive(Debug, Default)]
pub(super) struct Contacts {
    /// Nodes whose discs overlap.
    pub overlaps: Vec<[u32; 2]>,
    pub grazes: Vec<Graze>,
}

/// A drawing of a tree whose nodes are discs.
pub(super) struct DiscTree<'a> {
    pub parents: &'a [u32],
    pub centres: &'a [Vec2],
    pub radii: &'a [f32],
    /// The discs to look for.
    pub space: &'a Space,
}

impl DiscTree<'_> {
    /// The contacts of these nodes' discs, and of the edges to their parents. A disc grazes an edge
    /// when it comes within `reach(child)` of it.
    pub fn contacts(&self, nodes: &[u32], reach: impl Fn(usize) -> f32 + Sync) -> Contacts {
        let search = |nodes: &[u32]| {
            let mut found = Contacts::default();
            nodes.iter().for_each(|&node| self.search(node as usize, reach(node as usize), &mut found));
            found
        };
        in_waves(nodes.chunks(GRAIN), search).reduce(Contacts::join).unwrap_or_default()
    }

    fn search(&self, node: usize, reach: f32, found: &mut Contacts) {
        let (child, parent, radius) = (node as u32, self.parents[node], self.radii[node]);
        let start = self.centres[node];
        let end = if parent == NONE { start } else { self.centres[parent as usize] };
        let side = (end - start).perp().normalize_or_zero();
        self.space.near(start, end, reach.max(radius), |disc| {
            if disc.node < child && disc.centre.distance_squared(start) < (radius + disc.radius).powi(2) {
                found.overlaps.push([disc.node, child]);
            }
            let along = nearest_along(start, end, disc.centre);
            let offset = disc.centre - start - (end - start) * along;
            let near = offset.length_squared() < (reach + disc.radius).powi(2);
            if near && parent != NONE && disc.node != child && disc.node != parent {
                let (mut normal, distance) = offset.normalize_and_length();
                if along > 0.0 && along < 1.0 {
                    // A short offset is mostly rounding error, and a skewed line would let a node slide through.
                    normal = side * side.dot(offset).signum();
                }
                found.grazes.push(Graze { node: disc.node, edge: [child, parent], along, normal, distance });
            }
        });
    }
}

impl Contacts {
    pub fn join(mut self, mut other: Self) -> Self {
        self.overlaps.append(&mut other.overlaps);
        self.grazes.append(&mut other.grazes);
        self
    }

    /// Cuts `moves` down until no grazing node comes within `margin` of its edge, or nearer than it is.
    /// No move grows.
    pub fn restrain(&self, centres: &[Vec2], moves: &mut [Vec2], margin: f32) {
        // Sliding along the line keeps crowds moving, but can breach another line; shortening cannot.
        self.for_each_breach(centres, moves, margin, |step, towards, room| {
            step - towards * (step.dot(towards) - 0.9 * room)
        });
        self.for_each_breach(centres, moves, margin, |step, towards, room| step * (room / step.dot(towards)));
    }

    fn for_each_breach(
        &self,
        centres: &[Vec2],
        moves: &mut [Vec2],
        margin: f32,
        mend: impl Fn(Vec2, Vec2, f32) -> Vec2,
    ) {
        for graze in &self.grazes {
            let room = 0.45 * (graze.distance - margin).max(0.0);
            let mut limit = |node: u32, towards: Vec2, room: f32| {
                let step = &mut moves[node as usize];
                if step.dot(towards) > room {
                    *step = mend(*step, towards, room);
                }
            };
            limit(graze.node, -graze.normal, room);
            for end in graze.edge {
                let apart = (centres[graze.node as usize] - centres[end as usize]).dot(graze.normal);
                limit(end, graze.normal, room + (apart - graze.distance).max(0.0));
            }
        }
    }
}
