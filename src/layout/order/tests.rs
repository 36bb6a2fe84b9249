use glam::Vec2;

use super::*;
use crate::layout::geometry::Bounds;
use crate::layout::testing::{backbone, communities, grid};
use crate::layout::{force::force, radial::radial, tidy::tidy};
use crate::{Backbone, Graph, Import, LayoutOptions, ReadOptions};

/// The length of all remainder edges' quadratic B-splines, in diagonals of the drawing.
fn curve_length(backbone: &Backbone, tree: &Tree, points: &[Vec2]) -> f64 {
    let mut by_vertex = vec![Vec2::ZERO; backbone.order().len()];
    tree.vertices.iter().zip(points).for_each(|(&vertex, &point)| by_vertex[vertex as usize] = point);
    let (mut route, mut length) = (Vec::new(), 0.0);
    for link in &tree.links {
        let [source, target] = link.ends.map(|end| tree.vertices[end as usize]);
        backbone.route_into(source, target, &mut route);
        for (index, span) in route.array_windows::<3>().enumerate() {
            let [before, corner, after] = span.map(|vertex| by_vertex[vertex as usize]);
            let start = if index == 0 { before } else { before.midpoint(corner) };
            let end = if index + 3 == route.len() { after } else { corner.midpoint(after) };
            let at = |step: u8| {
                let along = f32::from(step) / 8.0;
                start.lerp(corner, along).lerp(corner.lerp(end, along), along)
            };
            length += (0..8).map(|step| f64::from(at(step).distance(at(step + 1)))).sum::<f64>();
        }
    }
    length / f64::from(Bounds::of(points.iter().copied()).size().length())
}

/// Curve length with siblings ordered over that without, in the force, radial and tidy layouts.
fn shortening(graph: &Graph) -> [f64; 3] {
    let backbone = backbone(graph);
    let lengths = |tree: &Tree| {
        let forced = force(tree, 1.6, tree.len(), &LayoutOptions::default()).unwrap();
        [forced, radial(tree, 1.6), tidy(tree, 1.6)].map(|points| curve_length(&backbone, tree, &points))
    };
    let mut tree = Tree::new(graph, &backbone, backbone.roots()[0], None);
    let before = lengths(&tree);
    order_siblings(&mut tree);
    let after = lengths(&tree);
    [0, 1, 2].map(|layout| after[layout] / before[layout])
}

#[test]
fn curves_shorten_when_a_hubs_leaves_form_groups() {
    let groups = communities(600, 5);
    let within = groups.all_ends().iter().map(|&ends| <(u32, u32)>::from(ends));
    let graph = Graph::from_edges((0..600).map(|leaf| (600, leaf)).chain(within)).unwrap();
    let ratios = shortening(&graph);
    assert!(ratios.iter().all(|&ratio| ratio < 0.85), "{ratios:?}");
}

#[test]
fn curves_shorten_in_a_mesh() {
    let ratios = shortening(&grid(24));
    assert!(ratios.iter().all(|&ratio| ratio < 0.97), "{ratios:?}");
}

#[test]
#[ignore = "prints the table in docs/layouts.md, from the graphs in LSQT_CORPUS"]
fn curves_shorten_in_published_graphs() {
    let corpus = std::path::PathBuf::from(std::env::var_os("LSQT_CORPUS").expect("LSQT_CORPUS is unset"));
    let paper = ["flare-imports.json", "poker.json", "arenas_email.edges", "YeastS.net", "wiki-Vote.txt"];
    let large = ["facebook_combined.txt.gz", "power.gml", "4elt.graph"];
    for file in
        paper.map(|file| format!("paper/{file}")).into_iter().chain(large.map(|file| format!("large/{file}")))
    {
        let ratios = shortening(
            &Import::from_path(corpus.join(&file), &ReadOptions::default())
                .unwrap()
                .graph
                .largest_component(),
        );
        println!("{file}: {:.0?} %", ratios.map(|ratio| 100.0 * (ratio - 1.0)));
        assert!(ratios.iter().sum::<f64>() < 3.0);
    }
}
