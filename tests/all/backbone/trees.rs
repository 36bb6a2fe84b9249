//! What each kind of backbone promises.

use super::brute_force::{component_count, mean_stretch, spanning_forests, tree_edges, way};
use super::*;

fn ancestors(backbone: &Backbone, vertex: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(vertex), |&vertex| backbone.parent(vertex))
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn every_backbone_spans_each_component_from_its_centroid(
        (vertices, rows) in any_rows(24, 50),
        options in any_options(),
    ) {
        let graph = graph_of(vertices, rows, false);
        let backbone = Backbone::new(&graph, &options).unwrap();
        let tree = tree_edges(&graph, &backbone);
        prop_assert_eq!(backbone.component_count(), component_count(&graph));
        prop_assert_eq!(tree.len() + backbone.component_count(), graph.vertex_count());
        prop_assert!(mean_stretch(&graph, &tree, WeightRole::Ignore).is_some());
        let size = |top| (0..vertices).filter(|&below| ancestors(&backbone, below).any(|up| up == top)).count();
        for vertex in (0..vertices).filter(|&vertex| backbone.parent(vertex).is_some()) {
            prop_assert!(2 * size(vertex) <= size(ancestors(&backbone, vertex).last().unwrap()));
        }
    }

    #[test]
    fn refining_finds_the_best_of_all_trees_on_tiny_graphs(
        (vertices, rows) in any_rows(7, 13),
        role in prop::sample::select(&ROLES),
    ) {
        let graph = graph_of(vertices, rows, false);
        let stretch = |tree: Vec<u32>| mean_stretch(&graph, &tree, role).unwrap();
        let best = spanning_forests(&graph).map(stretch).fold(f64::MAX, f64::min);
        for effort in [Effort::Normal, Effort::Best] {
            let backbone = Backbone::new(&graph, &options(TreeKind::Refined, effort, role)).unwrap();
            let found = stretch(tree_edges(&graph, &backbone));
            prop_assert!(close(found, best), "{effort:?} found {found}, not {best}");
        }
    }

    #[test]
    fn mst_is_the_shortest_or_strongest_of_all_trees((vertices, rows) in any_rows(7, 13)) {
        let graph = graph_of(vertices, rows, false);
        let total = |tree: Vec<u32>| tree.iter().map(|&edge| graph.weight(edge).unwrap_or(1.0) as u32).sum::<u32>();
        let found = |role| {
            let backbone = Backbone::new(&graph, &options(TreeKind::Mst, Effort::Normal, role)).unwrap();
            Some(total(tree_edges(&graph, &backbone)))
        };
        prop_assert_eq!(found(WeightRole::Length), spanning_forests(&graph).map(total).min());
        prop_assert_eq!(found(WeightRole::Strength), spanning_forests(&graph).map(total).max());
    }

    #[test]
    fn bfs_keeps_all_distances_from_the_busiest_vertex((vertices, rows) in any_rows(24, 50)) {
        let graph = graph_of(vertices, rows, false);
        let tree = tree_edges(&graph, &Backbone::new(&graph, &of_kind(TreeKind::Bfs)).unwrap());
        let hub = (0..vertices).rev().max_by_key(|&vertex| graph.degree(vertex)).unwrap();
        let distance = |allowed: &[u32], to| way(&graph, allowed, (hub, to)).map(|steps| steps.len());
        for vertex in 0..vertices {
            prop_assert_eq!(distance(&tree, vertex), distance(&Vec::from_iter(edges(&graph)), vertex));
        }
    }
}

fn akpw(growth: f64, role: WeightRole) -> TreeOptions {
    let mut options = options(TreeKind::Akpw, Effort::Normal, role);
    options.akpw_growth = Some(growth);
    options
}

#[test]
fn akpw_stops_a_cluster_once_few_edges_leave_it() {
    // The ball round 0 holds the six edges 0-1 to 0-5 and 1-2; the edges 1-6 and 2-7 leave it.
    let graph = plain(8, [(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (1, 2), (1, 6), (2, 7), (6, 7)]);
    let tree =
        |growth| tree_edges(&graph, &Backbone::new(&graph, &akpw(growth, WeightRole::Ignore)).unwrap());
    assert_eq!(tree(3.0), [0, 1, 2, 3, 4, 6, 8], "6 and 7 form a cluster of their own");
    assert_eq!(tree(3.1), [0, 1, 2, 3, 4, 6, 7], "the ball takes another layer");
}

#[test]
fn akpw_with_small_clusters_beats_a_breadth_first_tree_on_a_grid() {
    let stretch = |options| bundled(&grid(64), &options).1.average_stretch();
    assert!(stretch(of_kind(TreeKind::Bfs)) > 30.0);
    assert!(stretch(of_kind(TreeKind::Akpw)) > 25.0, "the authors' parameter is nearly breadth-first");
    assert!(stretch(akpw(2.0, WeightRole::Ignore)) < 11.0);
}

#[test]
fn akpw_contracts_short_edges_before_it_follows_long_ones() {
    let rim = (1..8).map(|vertex| (vertex, vertex + 1, Some(1.0)));
    let wheel = graph_of(9, rim.chain((1..9).map(|vertex| (0, vertex, Some(1000.0)))), false);
    let spokes = |role| {
        let tree = tree_edges(&wheel, &Backbone::new(&wheel, &akpw(100.0, role)).unwrap());
        tree.iter().filter(|&&edge| edge >= 7).count()
    };
    assert_eq!((spokes(WeightRole::Length), spokes(WeightRole::Ignore)), (1, 8));
}

#[test]
fn a_useless_akpw_parameter_is_refused() {
    for growth in [0.0, -1.0, 0.01, f64::NAN, f64::INFINITY] {
        let error = Backbone::new(&grid(3), &akpw(growth, WeightRole::Ignore)).unwrap_err();
        assert!(error.to_string().contains("at least 0.1"), "{error}");
    }
}

#[test]
fn the_akpw_parameter_is_not_ignored_in_silence() {
    let mut options = akpw(2.0, WeightRole::Ignore);
    assert!(Backbone::new(&grid(3), &options).unwrap().warnings().is_empty());
    options.kind = TreeKind::Bfs;
    assert!(Backbone::new(&grid(3), &options).unwrap().warnings()[0].contains("no effect"));
}

#[test]
fn results_depend_on_the_seed_and_not_on_the_threads() {
    let rows = grid_pairs(100).map(|(a, b)| (a, b, Some(0.1 + f64::from((a * 7 + b) % 13).sqrt())));
    let graph = graph_of(100 * 100, rows, true);
    let run = |threads, seed, role| {
        let mut options = options(TreeKind::Refined, Effort::Normal, role);
        options.seed = seed;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (backbone, bundles) = pool.install(|| bundled(&graph, &options));
        (tree_edges(&graph, &backbone), bundles.iter().collect::<Vec<_>>(), bundles.weighted_stretch())
    };
    for role in ROLES {
        let alone = run(1, 5, role);
        assert!(alone == run(3, 5, role), "{role:?}");
        assert!(alone != run(3, 6, role), "{role:?}");
    }
}

#[test]
fn a_cancelled_job_does_not_start() {
    let (graph, progress) = (grid(4), Progress::new());
    progress.cancel();
    for kind in KINDS {
        let mut options = of_kind(kind);
        options.progress = progress.clone();
        assert!(matches!(Backbone::new(&graph, &options), Err(lsqt::Error::Cancelled)));
    }
    let backbone = Backbone::new(&graph, &TreeOptions::default()).unwrap();
    assert!(matches!(Bundles::new(&graph, &backbone, &progress), Err(lsqt::Error::Cancelled)));
}

#[test]
fn refining_can_be_cancelled_part_way() {
    let (graph, options) = (grid(150), options(TreeKind::Refined, Effort::Best, WeightRole::Ignore));
    std::thread::scope(|scope| {
        let job = scope.spawn(|| Backbone::new(&graph, &options));
        while !job.is_finished() && options.progress.fraction().is_none_or(|done| done == 0.0) {
            std::thread::yield_now();
        }
        options.progress.cancel();
        assert!(matches!(job.join().unwrap(), Err(lsqt::Error::Cancelled)));
    });
    assert!(options.progress.fraction().unwrap() < 1.0);
}

#[test]
fn progress_ends_complete() {
    let (graph, options) = (grid(20), TreeOptions::default());
    let backbone = Backbone::new(&graph, &options).unwrap();
    assert_eq!((options.progress.phase(), options.progress.fraction()), ("refining the backbone", Some(1.0)));
    Bundles::new(&graph, &backbone, &options.progress).unwrap();
    assert_eq!((options.progress.phase(), options.progress.fraction()), ("bundling", Some(1.0)));
}
