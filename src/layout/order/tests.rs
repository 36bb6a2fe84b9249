use glam::{DVec2, Vec2};

use super::*;
use crate::layout::testing::{backbone, communities, grid};
use crate::layout::{force::force, radial::radial, tidy::tidy};
use crate::random::Random;
use crate::shape::Topology;
use crate::{Backbone, Graph, LayoutOptions};

/// The length of all remainder edges as quadratic B-splines, then as straight lines, in units of
/// the nodes' root mean square distance from their middle.
fn lengths(backbone: &Backbone, tree: &Tree, points: &[Vec2]) -> DVec2 {
    let mut by_vertex = vec![Vec2::ZERO; backbone.order().len()];
    tree.vertices.iter().zip(points).for_each(|(&vertex, &point)| by_vertex[vertex as usize] = point);
    let (mut route, mut length) = (Vec::new(), DVec2::ZERO);
    for chord in &tree.chords {
        let [source, target] = chord.ends.map(|end| tree.vertices[end as usize]);
        length.y += f64::from(by_vertex[source as usize].distance(by_vertex[target as usize]));
        backbone.route_into(source, target, &mut route);
        for (index, span) in route.array_windows::<3>().enumerate() {
            let [before, corner, after] = span.map(|vertex| by_vertex[vertex as usize]);
            let start = if index == 0 { before } else { before.midpoint(corner) };
            let end = if index + 3 == route.len() { after } else { corner.midpoint(after) };
            let at = |step: u8| {
                let along = f32::from(step) / 8.0;
                start.lerp(corner, along).lerp(corner.lerp(end, along), along)
            };
            length.x += (0..8).map(|step| f64::from(at(step).distance(at(step + 1)))).sum::<f64>();
        }
    }
    let middle = points.iter().sum::<Vec2>() / points.len() as f32;
    let spread = points.iter().map(|point| point.distance_squared(middle)).sum::<f32>() / points.len() as f32;
    length / f64::from(spread.sqrt())
}

fn shuffle_siblings(tree: &mut Tree, random: &mut Random) {
    let mut places = vec![0; tree.len()];
    for node in 0..tree.len() {
        let mut children: Vec<usize> = tree.children(node).collect();
        children.sort_by_cached_key(|_| random.next_u64());
        seat(tree, node, children.into_iter(), &mut places);
    }
    tree.renumber(&places);
}

/// Lengths with siblings ordered over those with siblings shuffled, in force, radial and tidy layouts.
fn shortening(graph: &Graph, shuffles: u64) -> [DVec2; 3] {
    let backbone = backbone(graph);
    let mut sums = [[DVec2::ZERO; 2]; 3];
    for seed in 0..shuffles {
        let mut tree = Tree::new(graph, &backbone, backbone.roots()[0], None);
        shuffle_siblings(&mut tree, &mut Random::new(seed));
        for ordered in 0..2 {
            let forced =
                force(&tree, &Default::default(), 1.6, tree.len(), &LayoutOptions::default()).unwrap();
            for (sums, points) in sums.iter_mut().zip([forced, radial(&tree, 1.6), tidy(&tree, 1.6)]) {
                sums[ordered] += lengths(&backbone, &tree, &points);
            }
            order_siblings(&mut tree, Topology::of(graph) == Topology::Spread);
        }
    }
    sums.map(|[shuffled, ordered]| ordered / shuffled)
}

#[test]
fn curves_shorten_when_a_hubs_leaves_form_groups() {
    let groups = communities(600, 5);
    let within = groups.all_ends().iter().map(|&ends| <(u32, u32)>::from(ends));
    let graph = Graph::from_edges((0..600).map(|leaf| (600, leaf)).chain(within)).unwrap();
    let ratios = shortening(&graph, 1);
    assert!(ratios.iter().all(|&ratio| ratio.x < 0.92 && ratio.y < 0.6), "{ratios:?}");
}

#[test]
fn a_meshs_neighbours_come_together() {
    let ratios = shortening(&grid(24), 2);
    assert!(ratios.iter().all(|&ratio| ratio.y < 0.8), "{ratios:?}");
}
