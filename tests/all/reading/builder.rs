//! Building graphs in code.

use std::collections::HashMap;

use lsqt::{Direction, Graph, GraphBuilder};
use proptest::prelude::*;

use super::outline;
use super::round_trip::seeded;

fn build(count: u32, rows: &[(u32, u32, u8)]) -> Graph {
    let mut builder = GraphBuilder::directed();
    for vertex in 0..count {
        builder.vertex(&vertex.to_string()).unwrap();
    }
    for &(source, target, weight) in rows {
        builder.edge(source, target, Some(weight.into())).unwrap();
    }
    builder.build()
}

/// Checks a graph against the counting rules, applied one row at a time.
fn assert_follows_the_rules(graph: &Graph, rows: &[(u32, u32, u8)]) {
    let (mut edges, mut edge_of_pair) = (Vec::new(), HashMap::new());
    let mut neighbours = vec![Vec::new(); graph.vertex_count()];
    for &(source, target, weight) in rows.iter().filter(|row| row.0 != row.1) {
        let edge = *edge_of_pair.entry((source.min(target), source.max(target))).or_insert_with(|| {
            neighbours[source as usize].push(target);
            neighbours[target as usize].push(source);
            edges.push(((source, target), 0.0, Direction::Forward));
            edges.len() - 1
        });
        edges[edge].1 += f64::from(weight);
        if edges[edge].0 != (source, target) {
            edges[edge].2 = Direction::Both;
        }
    }
    let found = (0..graph.edge_count() as u32)
        .map(|edge| (graph.ends(edge), graph.weight(edge).unwrap(), graph.direction(edge)));
    assert!(found.eq(edges.iter().copied()));
    assert!(neighbours.into_iter().zip(0..).all(|(expected, vertex)| graph.neighbours(vertex).eq(expected)));
    let loops = rows.iter().filter(|row| row.0 == row.1).count();
    assert_eq!(
        (graph.self_loops(), graph.merged_edges()),
        (loops as u64, (rows.len() - loops - edges.len()) as u64)
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn rows_merge_by_the_counting_rules(rows in prop::collection::vec((0..9u32, 0..9u32, any::<u8>()), 0..100)) {
        assert_follows_the_rules(&build(10, &rows), &rows);
    }
}

#[test]
fn a_large_graph_merges_alike_on_any_number_of_threads() {
    let scatter = |row: u32, factor: u32| (row.wrapping_mul(row).wrapping_mul(factor) >> 12) % 900;
    let rows: Vec<_> = (0..150_000)
        .map(|row| (scatter(row, 0x9e37_79b1) * (row % 3), scatter(row, 0x85eb_ca6b), row as u8))
        .collect();
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_follows_the_rules(&pool.install(|| build(2000, &rows)), &rows);
    }
}

#[test]
fn a_number_that_is_no_vertex_cannot_cause_a_panic() {
    let mut builder = GraphBuilder::undirected();
    let only = builder.vertex("a").unwrap();
    for stranger in [1, u32::MAX] {
        assert!(builder.edge(only, stranger, None).is_err());
        builder.label(stranger, "b");
        builder.attribute(stranger, "kind", "c".into());
        builder.position(stranger, 1.0, 2.0);
    }
    let graph = builder.build().largest_component();
    assert_eq!((outline(&graph).as_str(), graph.label(0), graph.input_position(0)), ("a", "a", None));
}

#[test]
fn the_largest_component_keeps_what_belongs_to_it() {
    let dot =
        "digraph { x -> y [kind=1]; a [label=Ann, pos=\"1,2\"]; a -> b [weight=2]; b -> c [kind=3]; b -> a }";
    let graph = super::read("-", dot).graph.largest_component();
    assert_eq!(outline(&graph), "a<>b:3 | b>c:1");
    assert_eq!((graph.label(0), graph.input_position(0)), ("Ann", Some([1.0, 2.0])));
    assert_eq!([0, 1].map(|edge| graph.edge_attribute(edge, "kind")), [None, Some(&lsqt::Value::Integer(3))]);
}

#[cfg(feature = "petgraph")]
#[test]
fn a_petgraph_graph_keeps_its_order_direction_and_data() {
    let mut flights = petgraph::Graph::new();
    let [oslo, rome, _] = ["Oslo", "Rome", "Riga"].map(|city| flights.add_node(city));
    flights.extend_with_edges([(rome, oslo, 2.0), (oslo, rome, 3.0), (oslo, oslo, 1.0)]);
    let graph = Graph::from_petgraph(&flights, |city| Some(*city), |seats| Some(*seats)).unwrap();
    assert_eq!((outline(&graph).as_str(), graph.label(2), graph.self_loops()), ("1<>0:5 | 2", "Riga", 1));
}
