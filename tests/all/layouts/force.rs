//! What makes a force layout readable.

use lsqt::{Graph, LayoutOptions};

use super::drawing::{Drawing, tree};

fn force(graph: &Graph) -> Drawing {
    Drawing::new(graph, &LayoutOptions::default())
}

#[test]
fn a_hubs_leaves_fill_a_disc_evenly() {
    let drawing = force(&tree(1001, |_| 0));
    let nearest = |leaf| {
        (1..1001)
            .filter(|&other| other != leaf)
            .map(|other| drawing.distance(leaf, other))
            .fold(f64::MAX, f64::min)
    };
    let (least, most) =
        (1..1001).map(nearest).fold((f64::MAX, 0.0f64), |(least, most), gap| (least.min(gap), most.max(gap)));
    assert!(most < 1.3 * least, "{least} to {most}");
    // One ring would be 318 gaps across.
    assert!(drawing.size()[0] < 45.0 * least);
}

#[test]
fn a_hub_with_hundreds_of_small_branches_is_untangled_and_resolved() {
    for branches in [60, 300, 1200] {
        let parent = |vertex: u32| match vertex {
            _ if vertex <= branches + 400 => 0,
            _ if vertex.is_multiple_of(3) => vertex - 1,
            _ => 1 + vertex * 7919 % branches,
        };
        let drawing = force(&tree(6000, parent));
        assert_eq!(drawing.crossings(), 0);
        assert!(drawing.resolved(500.0) > 0.95, "{branches}: {}", drawing.resolved(500.0));
    }
}

#[test]
fn deep_trees_spread_over_a_page_of_the_shape_asked_for() {
    for graph in [tree(1500, |vertex| vertex - 1), tree(1500, |vertex| (vertex - 1) / 2)] {
        for aspect in [0.5, 1.0, 2.0] {
            let mut options = LayoutOptions::default();
            options.aspect = aspect;
            let drawing = Drawing::new(&graph, &options);
            let [width, height] = drawing.size();
            assert!((width / height / f64::from(aspect) - 1.0).abs() < 0.1, "{width} by {height}");
            let squares = 144.0 * width.min(height) / width.max(height);
            assert!(drawing.occupancy(12.0).len() as f64 > 0.8 * squares);
        }
    }
}

#[test]
fn a_grid_keeps_its_shape() {
    let across = (0..900).filter(|vertex| vertex % 30 > 0).map(|vertex| (vertex - 1, vertex));
    let graph = Graph::from_edges(across.chain((30..900).map(|vertex| (vertex - 30, vertex)))).unwrap();
    let drawing = force(&graph);
    let length = |edge| {
        let (source, target) = graph.ends(edge);
        drawing.distance(source as usize, target as usize)
    };
    let long = (0..graph.edge_count() as u32).filter(|&edge| length(edge) > drawing.size()[0] / 10.0).count();
    assert!(long < graph.edge_count() / 50, "{long} edges are three times as long as they should be");
}

#[test]
fn a_heavy_bundle_has_length_and_a_clear_lane() {
    // Two hubs whose leaves are linked in pairs, all by way of the edge between the hubs.
    let spokes = (2..602).map(|leaf| (leaf % 2, leaf));
    let pairs = (2..602).step_by(2).map(|leaf| (leaf, leaf + 1));
    let drawing = force(&Graph::from_edges([(0, 1)].into_iter().chain(spokes).chain(pairs)).unwrap());
    let trunk = drawing.distance(0, 1);
    assert!(trunk > 0.3 * drawing.size()[0]);
    let [a, b] = [drawing.points[0], drawing.points[1]];
    for [x, y] in &drawing.points[2..] {
        let along = ((x - a[0]) * (b[0] - a[0]) + (y - a[1]) * (b[1] - a[1])) / trunk.powi(2);
        let aside = ((x - a[0]) * (b[1] - a[1]) - (y - a[1]) * (b[0] - a[0])).abs() / trunk;
        assert!(!(0.1..0.9).contains(&along) || aside > 0.005 * drawing.size()[0]);
    }
}

#[test]
fn another_seed_gives_another_drawing() {
    let graph = tree(100, |vertex| vertex / 3);
    let mut options = LayoutOptions::default();
    options.seed = 1;
    assert_ne!(Drawing::new(&graph, &options).points, force(&graph).points);
}
