//! A force layout in which every edge pulls, for the plain drawing with straight edges.
//!
//! It starts from the backbone's layout, which has the large-scale structure right already, so a
//! single level of Barnes-Hut steps is enough. Edges are linear springs and charge grows with
//! degree, as in ForceAtlas2.

use glam::Vec2;

use super::force::tune;
use super::forces::Forces;
use super::space::Space;
use super::tree::Tree;
use crate::{Progress, Result};

/// Moves `points` towards the balance of all the component's edges, in a graph of `total` vertices.
pub(super) fn pull_all_edges(
    tree: &Tree,
    points: &mut [Vec2],
    aspect: f32,
    total: usize,
    progress: &Progress,
) -> Result<()> {
    if tree.len() < 3 {
        return Ok(());
    }
    let backbone = (0..).zip(&tree.parents).skip(1).map(|(node, &parent)| [node, parent]);
    let edges: Vec<[u32; 2]> = backbone.chain(tree.links.iter().map(|link| link.ends)).collect();
    let mut charges = vec![1.0f32; tree.len()];
    edges.as_flattened().iter().for_each(|&end| charges[end as usize] += 1.0);
    let charge = (tree.len() + 2 * edges.len()) as f32;
    // The discs only soften the repulsion. Together they are as large as a tenth of the drawing.
    let disc_area = 0.1 * tree.len() as f32;
    let radii: Vec<f32> = charges.iter().map(|own| (own / charge * disc_area).sqrt()).collect();
    let gravity = Vec2::new(1.0, aspect) / (1.0 + aspect) * tune("GRAV", 1.0) / tree.len() as f32;

    let steps = (20_000.0 / (total as f32).sqrt()).clamp(12.0, 200.0) as usize;
    let mut moves = vec![Vec2::ZERO; tree.len()];
    for step in 0..steps {
        progress.advance(0)?;
        normalise(points);
        let fields = Space::new(points, &radii).repulsion();
        // Repulsion is made as strong as keeps the drawing's size, whatever the graph.
        let squared = |&[a, b]: &[u32; 2]| f64::from(points[a as usize].distance_squared(points[b as usize]));
        let tension = 2.0 * edges.iter().map(squared).sum::<f64>() as f32 / charge;
        let drift = |node: usize| (fields[node] / disc_area - points[node] * gravity) * tension * 1.5;
        let inertia = 0.25;
        let mut forces =
            Forces::new((0..tree.len()).map(|node| (charges[node] * inertia, drift(node) / inertia)));
        for &[a, b] in &edges {
            let apart = points[b as usize] - points[a as usize];
            forces.urge(a, apart, 1.0);
            forces.urge(b, -apart, 1.0);
        }
        let heat = 1.0 - step as f32 / steps as f32;
        let stride = 0.2 * heat * heat * (tree.len() as f32).sqrt();
        for (node, (point, last)) in points.iter_mut().zip(&mut moves).enumerate() {
            *last = (*last * 0.7 * heat + forces.step(node) * 0.7).clamp_length_max(stride);
            *point += *last;
        }
    }
    Ok(())
}

/// Centres the points, and makes their mean squared distance from the centre equal their number.
fn normalise(points: &mut [Vec2]) {
    let count = points.len() as f64;
    let centre = (points.iter().map(|point| point.as_dvec2()).sum::<glam::DVec2>() / count).as_vec2();
    let spread = points.iter().map(|point| f64::from(point.distance_squared(centre))).sum::<f64>() / count;
    let scale = (count / spread.max(1e-12)).sqrt() as f32;
    points.iter_mut().for_each(|point| *point = (*point - centre) * scale);
}
