//! Measures and walks, held to their definitions by brute force on seeded random graphs.

use super::{Follow, Measurable, VertexMeasure, betweenness, shortest_path, within};
use crate::random::Random;
use crate::{Error, Graph, GraphBuilder, Progress};

/// Sparse to dense, directed or not, with isolated vertices, repeated rows and weights of 0.
fn graphs() -> impl Iterator<Item = Graph> {
    (0..60).map(|seed| {
        let mut random = Random::new(seed);
        let mut builder = if seed % 2 == 0 { GraphBuilder::directed() } else { GraphBuilder::undirected() };
        let count = 1 + random.below(24);
        (0..count).for_each(|vertex| assert!(builder.numbered_vertex(vertex).is_ok()));
        for _ in 0..random.below(8 * count) {
            let weight = (seed % 3 == 0).then(|| f64::from(random.below(5)));
            builder.edge(random.below(count), random.below(count), weight).unwrap();
        }
        builder.build()
    })
}

fn values(graph: &Graph, measure: VertexMeasure) -> Vec<f64> {
    let input = Measurable { graph, has_strengths: graph.is_weighted(), groups: None };
    input.scores(measure, false, &Progress::new()).unwrap().values().to_vec()
}

fn has_step(graph: &Graph, from: u32, to: u32, follow: Follow) -> bool {
    graph.edge_between(from, to).is_some_and(|edge| follow.allows(graph, from, edge))
}

/// For each two vertices, the fewest steps between them and the number of paths that take so few.
fn walks(graph: &Graph, follow: Follow) -> Vec<Vec<Option<(usize, f64)>>> {
    let from = |source| {
        let mut found = vec![None; graph.vertex_count()];
        let mut ways = Vec::from_iter(graph.vertices().map(|vertex| f64::from(vertex == source)));
        for steps in 0..graph.vertex_count() {
            for (slot, &count) in found.iter_mut().zip(&ways).filter(|(_, count)| **count > 0.0) {
                slot.get_or_insert((steps, count));
            }
            let into = |to| {
                graph
                    .neighbours(to)
                    .filter(|&at| has_step(graph, at, to, follow))
                    .map(|at| ways[at as usize])
                    .sum()
            };
            ways = graph.vertices().map(into).collect();
        }
        found
    };
    graph.vertices().map(from).collect()
}

#[track_caller]
fn assert_close(found: &[f64], wanted: impl IntoIterator<Item = f64>) {
    let wanted = Vec::from_iter(wanted);
    assert_eq!(found.len(), wanted.len());
    assert!(found.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?} is not {wanted:?}");
}

#[test]
fn betweenness_is_the_share_of_shortest_paths() {
    for graph in graphs() {
        let (walks, count) = (walks(&graph, Follow::Out), graph.vertex_count());
        let through = |middle: usize| {
            let others = (0..count).filter(|&vertex| vertex != middle);
            let share = |(from, to): (usize, usize)| {
                let (whole, first, second) = (walks[from][to]?, walks[from][middle]?, walks[middle][to]?);
                (first.0 + second.0 == whole.0).then_some(first.1 * second.1 / whole.1)
            };
            let pairs = others.clone().flat_map(|from| others.clone().map(move |to| (from, to)));
            pairs.filter_map(share).sum::<f64>() / (count.saturating_sub(2) * (count - 1)).max(1) as f64
        };
        assert_close(&values(&graph, VertexMeasure::Betweenness), (0..count).map(through));
    }
}

#[test]
fn betweenness_survives_more_paths_than_a_float_can_count() {
    // A chain of diamonds, each of which multiplies the paths by eight.
    let (diamonds, width) = (350, 8);
    let sides = |diamond: u32| (1..=width).map(move |side| (diamond * (width + 1), side));
    let ends = (0..diamonds)
        .flat_map(sides)
        .flat_map(|(top, side)| [[top, top + side], [top + side, top + width + 1]]);
    let count = diamonds * (width + 1) + 1;
    let graph = Graph::from_arrays(count, &Vec::from_iter(ends), None).unwrap();
    let (half, pairs) = (f64::from(count / 2), f64::from((count - 1) * (count - 2)));
    let middle = (2.0 * half * half + f64::from(width * (width - 1))) / pairs;
    assert_close(&[values(&graph, VertexMeasure::Betweenness)[count as usize / 2]], [middle]);
}

#[test]
fn a_sample_is_marked_is_near_and_is_the_same_on_any_number_of_threads() {
    let mut random = Random::new(1);
    let mut towards_hubs = || [random.below(600), (random.unit().powi(3) * 600.0) as u32];
    let graph = Graph::from_arrays(600, &Vec::from_iter((0..2400).map(|_| towards_hubs())), None).unwrap();
    let sampled = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| betweenness::within_budget(&graph, [1e6; 2], &Progress::new()).unwrap())
    };
    let ((estimates, sample), exact) = (sampled(1), values(&graph, VertexMeasure::Betweenness));
    assert!(sample.is_some_and(|size| size < 300), "{sample:?}");
    assert!((estimates[0] / exact[0] - 1.0).abs() < 0.15, "{} is far from {}", estimates[0], exact[0]);
    assert_eq!(sampled(3), (estimates, sample));
}

#[test]
fn pagerank_is_what_a_step_of_the_walk_leaves_unchanged() {
    for graph in graphs() {
        let (ranks, count) = (values(&graph, VertexMeasure::PageRank), graph.vertex_count() as f64);
        let weight = |from, to| {
            let edge = graph.edge_between(from, to).filter(|_| has_step(&graph, from, to, Follow::Out));
            edge.map_or(0.0, |edge| match (graph.weight(edge), graph.backward_weight(edge)) {
                (Some(all), Some(back)) if graph.ends(edge).0 == from => all - back,
                (all, back) => back.or(all).unwrap_or(1.0),
            })
        };
        let chance = |from, to| {
            let total: f64 = graph.vertices().map(|other| weight(from, other)).sum();
            0.15 / count + 0.85 * if total > 0.0 { weight(from, to) / total } else { 1.0 / count }
        };
        let arriving = |to| graph.vertices().map(|from| ranks[from as usize] * chance(from, to)).sum();
        assert_close(&ranks, graph.vertices().map(arriving));
        assert_close(&[ranks.iter().sum()], [1.0]);
    }
}

#[test]
fn cores_and_clustering_follow_their_definitions() {
    for graph in graphs() {
        let (mut cores, mut left) = (vec![0.0; graph.vertex_count()], Vec::from_iter(graph.vertices()));
        for level in 1..graph.vertex_count() {
            while let Some(weak) = left
                .iter()
                .position(|&at| graph.neighbours(at).filter(|to| left.contains(to)).count() < level)
            {
                left.remove(weak);
            }
            left.iter().for_each(|&vertex| cores[vertex as usize] = level as f64);
        }
        assert_close(&values(&graph, VertexMeasure::Core), cores);

        let clustering = |vertex| {
            let pairs = graph.neighbours(vertex).flat_map(|a| graph.neighbours(vertex).map(move |b| (a, b)));
            let (joined, degree) =
                (pairs.filter(|&(a, b)| graph.edge_between(a, b).is_some()), graph.degree(vertex));
            joined.count() as f64 / (degree * degree.saturating_sub(1)).max(1) as f64
        };
        assert_close(&values(&graph, VertexMeasure::Clustering), graph.vertices().map(clustering));
    }
}

#[test]
fn every_measure_has_its_name_and_can_be_cancelled() {
    let (graph, progress) = (graphs().nth(5).unwrap(), Progress::new());
    progress.cancel();
    for name in VertexMeasure::names() {
        let measure: VertexMeasure = name.parse().unwrap();
        let outcome = Measurable { graph: &graph, has_strengths: false, groups: None }
            .scores(measure, false, &progress);
        assert!(measure.name() == name && matches!(outcome, Err(Error::Cancelled)));
    }
}

#[test]
fn paths_and_neighbourhoods_take_the_fewest_steps() {
    for (graph, follow) in graphs().zip([Follow::Out, Follow::In, Follow::Both].into_iter().cycle()) {
        let (walks, may_leave) = (walks(&graph, follow), |vertex, edge| follow.allows(&graph, vertex, edge));
        let units = vec![1.0; graph.edge_count()];
        for (to, lengths) in graph.vertices().flat_map(|to| [(to, None), (to, Some(&units[..]))]) {
            let path = shortest_path(&graph, [0, to], lengths, may_leave);
            assert_eq!(path.as_ref().map(|path| path.len() - 1), walks[0][to as usize].map(|walk| walk.0));
            for path in path.iter() {
                assert_eq!([path[0], path[path.len() - 1]], [0, to]);
                assert!(path.windows(2).all(|step| has_step(&graph, step[0], step[1], follow)));
            }
        }
        for steps in 0..4 {
            let mut near = within(&graph, 0, steps, may_leave);
            near.sort_unstable();
            let is_near =
                |&vertex: &u32| walks[0][vertex as usize].is_some_and(|walk| walk.0 <= steps as usize);
            assert_eq!(near, Vec::from_iter(graph.vertices().filter(is_near)));
        }
    }
}

#[test]
fn lengths_choose_the_longer_way_round_when_it_is_shorter() {
    let graph = Graph::from_arrays(3, &[[0, 2], [0, 1], [1, 2]], Some(&[5.0, 2.0, 2.0])).unwrap();
    assert_eq!(shortest_path(&graph, [0, 2], graph.weights(), |_, _| true), Some(vec![0, 1, 2]));
}
