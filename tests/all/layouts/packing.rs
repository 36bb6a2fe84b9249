//! Graphs of several components.

use super::COMPUTED;
use super::drawing::{Drawing, bounds, options, tree};

#[test]
fn many_components_fill_the_frame_and_their_boxes_never_overlap() {
    // Components start at the squares, so they have 1, 3, 5 ... vertices.
    let first = |vertex: u32| vertex.isqrt().pow(2);
    let graph = tree(1600, |vertex| first(vertex) + (vertex - first(vertex)) / 3);
    for (kind, aspect) in COMPUTED.into_iter().zip([1.6, 0.6, 2.5]) {
        let mut options = options(kind);
        options.aspect = aspect;
        let drawing = Drawing::new(&graph, &options);
        let [width, height] = drawing.size();
        assert!((width / height / f64::from(aspect) - 1.0).abs() < 0.2, "{kind:?}: {width} by {height}");

        // Vertex 0 has no edge, so it is not in the graph. The largest may lend its corners.
        let boxes: Vec<_> =
            (1..39).map(|n| bounds(&drawing.points[n * n - 1..(n + 1) * (n + 1) - 1])).collect();
        for (index, [min, max]) in boxes.iter().enumerate() {
            let apart = |[low, high]: &[[f64; 2]; 2]| {
                (0..2).any(|axis| high[axis] < min[axis] || max[axis] < low[axis])
            };
            assert!(boxes[..index].iter().all(apart), "{kind:?}");
        }
        let covered: f64 = boxes.iter().map(|[min, max]| (max[0] - min[0]) * (max[1] - min[1])).sum();
        assert!(covered > 0.35 * width * height, "{kind:?}: {}", covered / width / height);
    }
}

#[test]
fn a_few_small_components_hardly_shrink_the_largest() {
    let graph = tree(2060, |vertex| if vertex < 2000 { vertex / 4 } else { vertex - vertex % 2 });
    for kind in COMPUTED {
        let drawing = Drawing::new(&graph, &options(kind));
        let [min, max] = bounds(&drawing.points[..2000]);
        assert!(max[0] - min[0] > 0.9 * drawing.size()[0], "{kind:?}");
        assert_eq!(drawing.crossings(), 0);
    }
}

#[test]
fn isolated_vertices_form_a_grid() {
    let drawing = Drawing::new(&tree(20_000, |vertex| vertex), &options(COMPUTED[0]));
    assert_eq!(drawing.resolved(200.0), 1.0);
}
