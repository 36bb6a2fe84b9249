//! The tidy and radial layouts.

use lsqt::LayoutKind;

use super::drawing::{Drawing, bounds, options, tree};

#[test]
fn a_parent_is_centred_above_evenly_spaced_children() {
    let points = Drawing::new(&tree(40, |vertex| (vertex - 1) / 3), &options(LayoutKind::Tidy)).points;
    for parent in 0..13 {
        let children = &points[3 * parent + 1..][..3];
        let [[left, top], [right, bottom]] = bounds(children);
        assert!(top == bottom && top > points[parent][1]);
        assert!(((left + right) / 2.0 - points[parent][0]).abs() < 1e-4);
        assert!(children.iter().any(|child| (child[0] - points[parent][0]).abs() < 1e-4));
    }
}

#[test]
fn the_root_is_the_trees_centre_unless_one_is_chosen() {
    let path = tree(9, |vertex| vertex - 1);
    for (root, expected) in [(None, 4), (Some(1), 1), (Some(8), 8)] {
        let mut options = options(LayoutKind::Tidy);
        options.root = root;
        let points = Drawing::new(&path, &options).points;
        assert_eq!((0..9).min_by(|&a, &b| points[a][1].total_cmp(&points[b][1])), Some(expected));
    }
}

#[test]
fn rings_lie_about_the_root_in_order_of_depth() {
    let mut options = options(LayoutKind::Radial);
    options.aspect = 1.0;
    let drawing = Drawing::new(&tree(85, |vertex| (vertex - 1) / 4), &options);
    let mut inner = 0.0;
    for ring in [1..5, 5..21, 21..85] {
        let radius = drawing.distance(0, ring.start);
        assert!(radius > 1.2 * inner);
        assert!(ring.into_iter().all(|vertex| (drawing.distance(0, vertex) / radius - 1.0).abs() < 0.02));
        inner = radius;
    }
}

#[test]
fn crowded_leaves_are_staggered() {
    // One ring or row of them would resolve almost none.
    let graph = tree(5000, |vertex| if vertex <= 10 { 0 } else { 1 + vertex % 10 });
    for kind in [LayoutKind::Radial, LayoutKind::Tidy] {
        let resolved = Drawing::new(&graph, &options(kind)).resolved(500.0);
        assert!(resolved > 0.85, "{kind:?}: {resolved}");
    }
}
