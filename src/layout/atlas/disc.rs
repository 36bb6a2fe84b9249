//! One district's drawing, from when only its size is known until it has turned to face its partners.

use glam::{Mat2, Vec2};

use super::districts::Districts;
use super::routes::Spot;
use crate::graph::Adjacency;
use crate::layout::force::{Bud, Gate, Groups};
use crate::layout::order::order_siblings;
use crate::layout::tree::Tree;
use crate::layout::{LayoutOptions, whole};
use crate::shape::{Size, is_best_unbundled};
use crate::{Graph, Result};

/// In a small graph, the room that each vertex of a community has to itself.
const LOOSE_RADIUS: f32 = 0.9;

pub(super) struct DrawnDistrict {
    pub tree: Tree,
    bud: Bud,
    pub radius: f32,
    /// For each node, the sum of the directions in which its outside neighbours lie.
    outward: Vec<Vec2>,
}

impl DrawnDistrict {
    /// Draws the district round the origin, in the shape of this `aspect`.
    pub fn new(
        graph: &Graph,
        districts: &Districts,
        district: usize,
        groups: &Groups,
        aspect: f32,
        options: &LayoutOptions,
    ) -> Result<Self> {
        let mut tree = Tree::new(graph, &districts.forest, districts.tops[district], options.root);
        let mut bud = if is_best_unbundled(graph) {
            // Each edge will be seen, and a tree's drawing would make a hub of an ordinary member.
            let adjacency = Adjacency::new(tree.len(), &tree.edges());
            let points = whole::embed(adjacency, tree.len(), options.seed, &options.progress)?;
            Bud::bare(&tree, evened(points), LOOSE_RADIUS)
        } else {
            order_siblings(&mut tree, false);
            // A folded leaf stays beside its one neighbour in the tree.
            Bud::new(&tree, groups, aspect, graph.vertex_count(), true, options)?
        };
        let (centre, radius) = enclosing(&Vec::from_iter(bud.discs()));
        bud.shift(|point| point - centre);
        Ok(Self { outward: vec![Vec2::ZERO; tree.len()], tree, bud, radius })
    }

    /// Turns or flips the drawing so that nodes face as they are pulled, and moves it to `centre`. `outward`
    /// has the pull of each vertex's outside neighbours.
    pub fn face(&mut self, outward: &[Vec2], centre: Vec2) {
        self.outward = self.tree.vertices.iter().map(|&vertex| outward[vertex as usize]).collect();
        let flips = [Vec2::ONE, Vec2::new(1.0, -1.0)];
        let mut agreements = [Vec2::ZERO; 2];
        for (node, &pull) in self.outward.iter().enumerate() {
            for (agreement, flip) in agreements.iter_mut().zip(flips) {
                let at = self.spot(node).hub * flip;
                *agreement += Vec2::new(at.dot(pull), at.perp_dot(pull));
            }
        }
        let best = usize::from(agreements[1].length_squared() > agreements[0].length_squared());
        let turn = agreements[best].normalize_or(Vec2::X);
        let matrix = Mat2::from_cols(turn, turn.perp()) * Mat2::from_diagonal(flips[best]);
        self.bud.shift(|point| matrix * point + centre);
    }

    pub fn spot(&self, node: usize) -> Spot {
        let (hub, radius) = self.bud.disc_of(node);
        Spot { hub, radius }
    }

    pub fn bloom(&self, gates: &[Gate], size: Size) -> Vec<Vec2> {
        self.bud.bloom_facing(&self.tree, gates, &self.outward, size)
    }
}

/// Scales the points to take [`LOOSE_RADIUS`] each, and parts those that are closer than most of that.
fn evened(mut points: Vec<Vec2>) -> Vec<Vec2> {
    let count = points.len() as f32;
    let middle = points.iter().sum::<Vec2>() / count;
    let spread = (points.iter().map(|point| point.distance_squared(middle)).sum::<f32>() / count).sqrt();
    let scale = 0.8 * LOOSE_RADIUS * count.sqrt() / spread.max(1e-6);
    points.iter_mut().for_each(|point| *point = (*point - middle) * scale);
    for _ in 0..20 {
        for (a, b) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let apart = points[a] - points[b];
            let push = apart.normalize_or(Vec2::X) * (1.4 * LOOSE_RADIUS - apart.length()).max(0.0) / 2.0;
            points[a] += push;
            points[b] -= push;
        }
    }
    points
}

/// A circle round the discs that is within a few percent of the smallest, by Bădoiu and Clarkson's steps.
fn enclosing(discs: &[(Vec2, f32)]) -> (Vec2, f32) {
    let furthest = |from: Vec2| {
        let reach = |&(centre, radius): &(Vec2, f32)| (centre, centre.distance(from) + radius);
        discs.iter().map(reach).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    };
    let centre = (1..=60u8).fold(discs[0].0, |centre, step| {
        let (towards, reach) = furthest(centre);
        centre
            + ((towards - centre).normalize_or_zero() * reach / f32::from(step + 3))
                .clamp_length_max(towards.distance(centre))
    });
    (centre, furthest(centre).1)
}
