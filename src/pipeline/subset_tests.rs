//! A subset against the graph that is built from its rows alone, and against walking every route.

use std::sync::Arc;

use crate::bundle::Network;
use crate::random::Random;
use crate::{Drawing, Error, ExportFormat, Graph, GraphBuilder, Import, Options, Progress, Value};
use crate::{Filter, Subset};

/// Source, target, weight and year.
type TestRow = (u32, u32, f64, i64);

fn log(seed: u64) -> Vec<TestRow> {
    let mut random = Random::new(seed);
    let row =
        |_| (random.below(14), random.below(14), f64::from(1 + random.below(5)), random.below(4).into());
    (0..60 + 10 * seed).map(row).collect()
}

fn graph(rows: &[TestRow], directed: bool) -> Graph {
    let mut builder = if directed { GraphBuilder::directed() } else { GraphBuilder::undirected() };
    for vertex in 0..14 {
        builder.vertex(&format!("v{vertex}")).unwrap();
        builder.attribute(vertex, "team", Value::Integer((vertex % 5).into()));
    }
    for (&(source, target, weight, year), row) in rows.iter().zip(0..) {
        builder.edge(source, target, Some(weight)).unwrap();
        builder.edge_attribute(row, "year", Value::Integer(year)).unwrap();
    }
    builder.build()
}

/// Each way of each edge with its weight, and the edge's first year.
fn arcs(graph: &Graph) -> Vec<String> {
    let arcs_of = |edge| {
        let (amount, year) = (graph.amount(edge), graph.edge_attribute(edge, "year").unwrap());
        let [a, b] = graph.all_ends()[edge as usize].map(|end| graph.id(end));
        let (weight, back) = (amount.weight.unwrap(), amount.backward_weight);
        match amount.ways {
            [false, _] => vec![format!("{} {} {weight} {year}", a.min(b), a.max(b))],
            [_, false] => vec![format!("{a} {b} {weight} {year}")],
            _ => vec![format!("{a} {b} {} {year}", weight - back), format!("{b} {a} {back} {year}")],
        }
    };
    let mut arcs = Vec::from_iter(graph.edges().flat_map(arcs_of));
    arcs.sort();
    arcs
}

fn drawing(graph: Graph) -> Drawing {
    let mut drawing = Drawing::from_graph(graph, &Options::default(), &Progress::new()).unwrap();
    drawing
        .set_filters(vec![
            Filter::edge_attribute("year").at_least(2.0),
            Filter::vertex_attribute("team").at_most(3.0),
        ])
        .unwrap();
    drawing
}

fn reopened(text: &[u8]) -> Drawing {
    let import = Import::from_reader(text, "work.json", &Default::default()).unwrap();
    Drawing::from_import(import, &Options::default(), &Progress::new()).unwrap()
}

#[test]
fn filters_leave_what_reading_only_their_rows_would_give_also_after_saving_or_exporting() {
    let progress = &Progress::new();
    for seed in 0..16 {
        let (rows, directed) = (log(seed), seed % 2 == 0);
        let kept =
            Vec::from_iter(rows.iter().copied().filter(|row| row.3 >= 2 && row.0 % 5 < 4 && row.1 % 5 < 4));
        let (expected, drawing) = (arcs(&graph(&kept, directed)), drawing(graph(&rows, directed)));
        assert_eq!(arcs(&drawing.subset(progress).unwrap().to_graph()), expected);

        let (mut saved, mut again, mut shown) = (Vec::new(), Vec::new(), Vec::new());
        drawing.write(&mut saved, ExportFormat::Json, progress).unwrap();
        assert_eq!(arcs(&reopened(&saved).subset(progress).unwrap().to_graph()), expected);
        reopened(&saved).write(&mut again, ExportFormat::Json, progress).unwrap();
        assert_eq!(saved, again);

        drawing.write_shown(&mut shown, ExportFormat::Json, progress).unwrap();
        assert_eq!(arcs(reopened(&shown).graph()), expected);
        let last_year = Vec::from_iter(kept.into_iter().filter(|row| row.3 == 3));
        let mut narrowed = reopened(&shown);
        narrowed.set_filters(vec![Filter::edge_attribute("year").one_of([3])]).unwrap();
        assert_eq!(arcs(&narrowed.subset(progress).unwrap().to_graph()), arcs(&graph(&last_year, directed)));
    }
}

#[test]
fn a_bundle_carries_the_admitted_rows_each_in_its_own_way() {
    for seed in 0..10 {
        let (rows, drawing) = (log(seed), drawing(graph(&log(seed), true)));
        let (network, subset): (&Network, _) = (drawing.network(), drawing.subset(&Progress::new()).unwrap());
        for link in network.links() {
            let mut flows = [0.0; 2];
            for &(source, target, weight, _) in
                rows.iter().filter(|row| row.3 >= 2 && row.0 % 5 < 4 && row.1 % 5 < 4)
            {
                let Ok(edge) = drawing.edge_between(source, target) else { continue };
                let mut route = drawing.route(edge).unwrap();
                if route[0] != source {
                    route.reverse();
                }
                let [a, b] = network.ends(link);
                for (flow, step) in flows.iter_mut().zip([[a, b], [b, a]]) {
                    *flow +=
                        weight * f64::from(route.len() > 2 && route.array_windows().any(|&own| own == step));
                }
            }
            let load = subset.load(link);
            let errors =
                [load.to_parent - flows[0], load.to_child - flows[1], load.weight - flows[0] - flows[1]];
            assert!(errors.iter().all(|error| error.abs() < 1e-9), "{load:?}, {flows:?}");
        }
    }
}

#[test]
fn counting_on_from_the_last_subset_gives_what_counting_afresh_does() {
    for seed in 0..24 {
        let (mut rows, mut random, progress) = (log(seed), Random::new(seed), &Progress::new());
        // Fractions leave rounding behind, and a weight that swamps the rest leaves nothing of them.
        rows.iter_mut().for_each(|row| row.2 /= 7.0);
        rows[3].2 *= if seed % 3 == 0 { 1e30 } else { 1.0 };
        let (network, mut last) = (drawing(graph(&rows, seed % 2 == 0)).network().clone(), None);
        for _ in 0..12 {
            let years = Filter::edge_attribute("year").at_least(random.below(3).into());
            let filters = vec![years, Filter::vertex_attribute("team").at_most((3 + random.below(3)).into())];
            let next = Subset::following(network.clone(), filters.clone(), last.as_ref(), progress).unwrap();
            let afresh = Subset::new(network.clone(), filters, progress).unwrap();
            for [a, b] in network.links().map(|link| [next.load(link), afresh.load(link)]) {
                let errors = [a.weight - b.weight, a.to_parent - b.to_parent, a.to_child - b.to_child];
                assert!(
                    a.size == b.size && errors.iter().all(|error| error.abs() <= 1e-9 * b.weight),
                    "{a:?}, {b:?}"
                );
                assert_eq!([a.to_parent == 0.0, a.to_child == 0.0], [b.to_parent == 0.0, b.to_child == 0.0]);
            }
            let degrees = next.scores(crate::VertexMeasure::Degree, progress).unwrap();
            let alone = next.to_graph();
            assert!(
                next.vertices()
                    .zip(0..)
                    .all(|(vertex, own)| degrees.values()[vertex as usize] == alone.degree(own) as f64)
            );
            last = Some(Arc::new(next));
        }
    }
}

#[test]
fn only_rows_that_differ_are_kept() {
    let alike = graph(&[(0, 1, 1.0, 7), (1, 0, 2.0, 7), (1, 2, 1.0, 8)], true);
    assert_eq!(alike.row_slots(), alike.edge_count());
    let mixed = graph(&[(0, 1, 1.0, 7), (1, 2, 1.0, 8), (2, 1, 2.0, 9), (1, 0, 2.0, 7)], true);
    assert_eq!((mixed.rows_of(0), mixed.rows_of(1)), (0..1, 2..4));
}

#[test]
fn counting_can_be_cancelled() {
    let (network, progress): (Arc<Network>, _) =
        (drawing(graph(&log(1), true)).network().clone(), Progress::new());
    progress.cancel();
    assert!(matches!(
        Subset::new(network, vec![Filter::degree().at_least(3.0)], &progress),
        Err(Error::Cancelled)
    ));
}
