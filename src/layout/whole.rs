//! A force layout in which every edge pulls, for the plain drawing with straight edges.
//!
//! It starts from the backbone's layout, which has the large-scale structure right already, so a
//! single level of Barnes-Hut steps is enough. Edges are linear springs and charge grows with
//! degree, as in ForceAtlas2.

use std::f32::consts::PI;

use glam::Vec2;

use super::forces::Forces;
use super::space::Space;
use super::tree::Tree;
use crate::{Progress, Result};

/// How much of the repulsion the springs hold in. The page's pull holds the rest.
const SPRINGS_SHARE: f32 = 0.75;
/// Stiffer springs smooth a mesh, but shrink each community of any other graph to a dot.
const STIFFEST: f32 = 15.0;
/// The area that the nodes would fill if there were no springs.
const PAGE_AREA_PER_NODE: f32 = 12.0;
/// The share of that area under the discs that soften the repulsion.
const COVER: f32 = 0.02;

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
    let edges = tree.edges();
    let mut charges = vec![1.0f32; tree.len()];
    edges.as_flattened().iter().for_each(|&end| charges[end as usize] += 1.0);
    let charge = (tree.len() + 2 * edges.len()) as f32;
    let page_area = PAGE_AREA_PER_NODE * tree.len() as f32;
    let radii: Vec<f32> = charges.iter().map(|own| (own / charge * COVER * page_area / PI).sqrt()).collect();
    let gravity = Vec2::new(1.0, aspect) / (1.0 + aspect);

    let steps = (10_000.0 / (total as f32).sqrt()).clamp(12.0, 200.0) as usize;
    let mut moves = vec![Vec2::ZERO; tree.len()];
    for step in 0..steps {
        progress.advance(0)?;
        let fields = Space::new(points, &radii).repulsion();
        let drift = |node: usize| fields[node] / (2.0 * COVER) - points[node] * gravity;
        let mut forces = Forces::new((0..tree.len()).map(|node| (charges[node], drift(node))));
        // By the virial theorem, springs this stiff take the same share of the load in any graph.
        let squared = |&[a, b]: &[u32; 2]| f64::from(points[a as usize].distance_squared(points[b as usize]));
        let tension = edges.iter().map(squared).sum::<f64>() as f32;
        let stiffness = SPRINGS_SHARE * charge * page_area / (4.0 * PI) / tension.max(1.0);
        let stiffness = if tree.map.is_empty() { stiffness.min(STIFFEST) } else { stiffness };
        for &[a, b] in &edges {
            let apart = points[b as usize] - points[a as usize];
            forces.urge(a, apart, stiffness);
            forces.urge(b, -apart, stiffness);
        }
        let temperature = 1.0 - step as f32 / steps as f32;
        let stride = 0.2 * temperature * temperature * (tree.len() as f32).sqrt();
        for (node, (point, last)) in points.iter_mut().zip(&mut moves).enumerate() {
            *last = (*last * 0.85 * temperature.sqrt() + forces.step(node)).clamp_length_max(stride);
            *point += *last;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::layout::testing::{backbone, communities, points};
    use crate::layout::whole_graph;
    use crate::{GraphBuilder, LayoutKind, LayoutOptions};

    use super::*;

    #[test]
    fn straight_edges_are_far_shorter_than_in_the_backbones_layout() {
        let graph = communities(800, 1);
        let backbone = backbone(&graph);
        let relative_length = |points: &[Vec2]| {
            let edges =
                graph.all_ends().iter().map(|&[a, b]| points[a as usize].distance(points[b as usize]));
            let pairs = points.array_windows().map(|&[a, b]| a.distance(b)).skip(400);
            edges.sum::<f32>() / pairs.sum::<f32>()
        };
        let whole = whole_graph(&graph, &backbone, &LayoutOptions::default()).unwrap();
        let (pulled, bundled) =
            (relative_length(whole.points()), relative_length(&points(&graph, &backbone, LayoutKind::Force)));
        assert!(pulled < 0.7 * bundled, "{pulled} against {bundled}");
    }

    #[test]
    fn the_files_own_positions_come_first() {
        let mut builder = GraphBuilder::undirected();
        for (id, x) in [("a", 3.0), ("b", 8.0)] {
            let vertex = builder.vertex(id).unwrap();
            builder.position(vertex, x, 1.0);
        }
        let graph = builder.build();
        let whole = whole_graph(&graph, &backbone(&graph), &LayoutOptions::default()).unwrap();
        assert_eq!(whole.points(), [Vec2::new(3.0, 1.0), Vec2::new(8.0, 1.0)]);
    }
}
