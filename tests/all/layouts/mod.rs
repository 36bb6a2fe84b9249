//! Tests of layouts.

mod atlas;
mod drawing;
mod force;
mod input;
mod packing;
mod shapes;
mod steady;
mod tidy;
mod whole;

use lsqt::{Backbone, Error, Graph, Import, Layout, LayoutKind, LayoutOptions, ReadOptions, TreeOptions};
use proptest::prelude::*;

use self::drawing::{Drawing, options, tree};
use crate::support::corpus;

const COMPUTED: [LayoutKind; 3] = [LayoutKind::Force, LayoutKind::Radial, LayoutKind::Tidy];

/// Forests with hubs, long chains and everything between, and a few cycles.
fn graphs() -> impl Strategy<Value = Graph> {
    let rows = prop::collection::vec((0..40u8, any::<u16>()), 1..400);
    (rows, 0..36u8).prop_map(|(rows, chains)| {
        let edge = |(vertex, (choice, any)): (u32, (u8, u16))| match choice {
            39 => (vertex, vertex),
            36.. => (vertex / 2, u32::from(any) % vertex),
            _ if choice < chains => (vertex - 1, vertex),
            _ => (u32::from(any) % vertex.min(1 + u32::from(choice % 4).pow(4)), vertex),
        };
        Graph::from_edges((1..).zip(rows).map(edge)).unwrap()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: prop::test_runner::RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_backbone_edges_cross_and_no_vertices_coincide(
        graph in graphs(),
        aspect in 0.3f32..4.0,
        seed: u64,
        root: Option<u32>,
    ) {
        for kind in COMPUTED {
            let mut options = options(kind);
            (options.aspect, options.seed) = (aspect, seed);
            options.root = root.map(|root| root % graph.vertex_count() as u32);
            let drawing = Drawing::new(&graph, &options);
            prop_assert_eq!(drawing.crossings(), 0, "{:?}", kind);
            prop_assert_eq!(drawing.resolved(1e7), 1.0, "{:?}", kind);
        }
    }
}

#[test]
#[ignore = "needs LSQT_CORPUS"]
fn published_graphs_are_untangled_and_resolved() {
    let paper = ["flare-imports.json", "poker.json", "arenas_email.edges", "YeastS.net", "wiki-Vote.txt"];
    let large = ["facebook_combined.txt.gz", "power.gml"];
    for file in
        paper.map(|file| format!("paper/{file}")).into_iter().chain(large.map(|file| format!("large/{file}")))
    {
        let path = corpus(&file);
        let graph = Import::from_path(path, &ReadOptions::default()).unwrap().graph;
        for (kind, least) in COMPUTED.into_iter().zip([0.95, 0.7, 0.6]) {
            let drawing = Drawing::new(&graph, &options(kind));
            assert_eq!(drawing.crossings(), 0, "{file}, {kind:?}");
            assert!(drawing.resolved(500.0) >= least, "{file}, {kind:?}: {}", drawing.resolved(500.0));
        }
    }
}

#[test]
fn positions_do_not_depend_on_the_number_of_threads() {
    let graph = tree(5000, |vertex| if vertex % 50 == 0 { vertex } else { vertex * 7919 % 5003 % vertex });
    for kind in COMPUTED {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Drawing::new(&graph, &options(kind)).points)
        });
        assert_eq!(one, three, "{kind:?}");
    }
}

#[test]
fn a_long_path_and_a_big_star_keep_their_vertices_apart() {
    for graph in [tree(60_000, |vertex| vertex - 1), tree(60_000, |_| 0)] {
        for kind in COMPUTED {
            assert_eq!(Drawing::new(&graph, &options(kind)).resolved(1e7), 1.0, "{kind:?}");
        }
    }
}

#[test]
fn graphs_of_no_vertex_and_of_one_are_laid_out() {
    for kind in COMPUTED {
        assert!(Drawing::new(&Graph::default(), &options(kind)).points.is_empty());
        assert_eq!(Drawing::new(&Graph::from_edges([(0, 0)]).unwrap(), &options(kind)).points, [[0.0, 0.0]]);
    }
}

fn refusal(change: impl Fn(&mut LayoutOptions)) -> Error {
    let graph = tree(10, |vertex| vertex / 2);
    let mut options = LayoutOptions::default();
    change(&mut options);
    Layout::new(&graph, &Backbone::new(&graph, &TreeOptions::default()).unwrap(), &options).unwrap_err()
}

#[test]
fn a_bad_aspect_or_root_is_an_error() {
    for aspect in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        assert!(refusal(|options| options.aspect = aspect).to_string().contains("aspect"));
    }
    assert!(refusal(|options| options.root = Some(10)).to_string().contains("no vertex 10"));
}

#[test]
fn an_extreme_aspect_still_gives_a_drawing() {
    for (kind, aspect) in COMPUTED.into_iter().flat_map(|kind| [(kind, f32::MIN_POSITIVE), (kind, f32::MAX)])
    {
        let mut options = options(kind);
        options.aspect = aspect;
        assert_eq!(Drawing::new(&tree(200, |vertex| vertex / 3), &options).crossings(), 0);
    }
}

#[test]
fn another_graphs_backbone_is_an_error() {
    let backbone = Backbone::new(&tree(6, |vertex| vertex - 1), &TreeOptions::default()).unwrap();
    let split = Graph::from_edges([(0, 1), (1, 2), (3, 4), (4, 5)]).unwrap();
    let split_backbone = Backbone::new(&split, &TreeOptions::default()).unwrap();
    for (graph, backbone) in
        [(tree(9, |_| 0), &backbone), (tree(6, |_| 0), &backbone), (tree(6, |v| v - 1), &split_backbone)]
    {
        let error = Layout::new(&graph, backbone, &LayoutOptions::default()).unwrap_err();
        assert!(error.to_string().contains("another graph"));
    }
}

#[test]
fn a_cancelled_layout_stops() {
    assert!(matches!(refusal(|options| options.progress.cancel()), Error::Cancelled));
}
