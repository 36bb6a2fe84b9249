//! Times each stage of the pipeline: `cargo bench`, or `cargo bench -- tree/` for one stage.
//!
//! The graphs are a generated hairball and grid, and the paper's Wiki if `LSQT_CORPUS` is set.
//! `RAYON_NUM_THREADS` sets the number of threads.

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use lsqt::{
    Backbone, Bundles, Effort, Graph, Import, Layout, LayoutKind, LayoutOptions, Progress, ReadOptions,
    TreeKind, TreeOptions,
};

/// An edge list, with what each stage makes of it.
struct Case {
    name: &'static str,
    text: Vec<u8>,
    graph: Graph,
    backbone: Backbone,
    bundles: Bundles,
}

impl Case {
    fn new(name: &'static str, text: Vec<u8>) -> Self {
        let graph = read(&text);
        let backbone = Backbone::new(&graph, &TreeOptions::default()).unwrap();
        let bundles = Bundles::new(&graph, &backbone, &Progress::new()).unwrap();
        Self { name, text, graph, backbone, bundles }
    }
}

fn read(text: &[u8]) -> Graph {
    Import::from_reader(text, "edges.txt", &ReadOptions::default()).unwrap().graph
}

fn edge_list(pairs: impl Iterator<Item = (u32, u32)>) -> Vec<u8> {
    pairs.flat_map(|(source, target)| format!("{source} {target}\n").into_bytes()).collect()
}

fn cases() -> Vec<Case> {
    // Cubing an evenly spread fraction crowds the targets onto a few hubs.
    let skewed = |row: u32| (f64::from(row) * std::f64::consts::SQRT_2).fract().powi(3);
    let hairball = (0..100_000).map(|row| (row % 9973, (skewed(row) * 9973.0) as u32));
    let side = 128;
    let across = (0..side * side).filter(|vertex| vertex % side > 0).map(|vertex| (vertex - 1, vertex));
    let down = (side..side * side).map(|vertex| (vertex - side, vertex));
    let mut cases =
        vec![Case::new("hairball", edge_list(hairball)), Case::new("grid", edge_list(across.chain(down)))];
    if let Some(corpus) = std::env::var_os("LSQT_CORPUS") {
        cases.push(Case::new("wiki", std::fs::read(Path::new(&corpus).join("paper/wiki-Vote.txt")).unwrap()));
    }
    cases
}

fn stages(criterion: &mut Criterion) {
    let cases = cases();
    let mut time = |stage: &str, variant: &str, job: &dyn Fn(&Case)| {
        let mut group = criterion.benchmark_group(stage);
        for case in &cases {
            group.throughput(Throughput::Elements(case.graph.edge_count() as u64));
            group.bench_function(BenchmarkId::new(variant, case.name), |bencher| bencher.iter(|| job(case)));
        }
    };

    time("read", "edge-list", &|case| drop(read(&case.text)));
    for (variant, kind, effort) in [
        ("normal", TreeKind::Refined, Effort::Normal),
        ("fast", TreeKind::Refined, Effort::Fast),
        ("akpw", TreeKind::Akpw, Effort::Normal),
    ] {
        let mut options = TreeOptions::default();
        (options.kind, options.effort) = (kind, effort);
        time("tree", variant, &|case| drop(Backbone::new(&case.graph, &options).unwrap()));
    }
    time("bundles", "build", &|case| {
        drop(Bundles::new(&case.graph, &case.backbone, &Progress::new()).unwrap())
    });
    time("bundles", "list-all", &|case| {
        case.bundles.iter().for_each(|bundle| drop(black_box(case.bundles.edges(bundle.child))));
    });
    for (variant, kind) in [("force", LayoutKind::Force), ("radial", LayoutKind::Radial)] {
        let mut options = LayoutOptions::default();
        options.kind = kind;
        time("layout", variant, &|case| drop(Layout::new(&case.graph, &case.backbone, &options).unwrap()));
    }
}

fn brief() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
}

criterion_group!(name = benches; config = brief(); targets = stages);
criterion_main!(benches);
