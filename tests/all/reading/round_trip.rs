//! One random graph, written in every format, reads back the same.

use std::collections::BTreeMap;

use lsqt::{Format, Graph};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{read_with, workbook};

/// Each edge, by the numbers of its ends with the lesser first, and its weight.
type Edges = BTreeMap<(usize, usize), f64>;

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn graphs() -> impl Strategy<Value = (Vec<String>, Edges)> {
    let ids = prop::collection::btree_set("[a-cé東0-7][a-c0 ,;&<'\"#é]{0,3}[a-c07]", 3..12);
    ids.prop_flat_map(|ids| {
        let pair = (0..ids.len(), 1..ids.len(), Just(ids.len())).prop_map(|(from, step, count)| {
            let to = (from + step) % count;
            (from.min(to), from.max(to))
        });
        let weights = (-40..400).prop_map(|quarters| f64::from(quarters) / 4.0 + 0.125 / 2.0);
        (Just(ids.into_iter().collect()), prop::collection::btree_map(pair, weights, 1..25))
    })
}

fn each<T>(items: impl IntoIterator<Item = T>, line: impl FnMut(T) -> String) -> String {
    items.into_iter().map(line).collect()
}

/// The graph in each format that holds any text as an id or a label.
fn with_names(ids: &[String], edges: &Edges) -> Vec<String> {
    let spelt = |spell: fn(&str) -> String| ids.iter().map(|id| spell(id)).collect::<Vec<_>>();
    let csv = spelt(|id| format!("\"{}\"", id.replace('"', "\"\"")));
    let json = spelt(|id| serde_json::to_string(id).unwrap());
    let xml =
        spelt(|id| format!("\"{}\"", id.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")));
    let list = |items: String| items.trim_end_matches(',').to_owned();
    let rows =
        |line: &dyn Fn(usize, usize, f64) -> String| each(edges, |(&(a, b), &weight)| line(a, b, weight));
    let cell = |a: usize, b: usize| edges.get(&(a.min(b), a.max(b))).copied().unwrap_or(0.0);
    let count = ids.len();
    vec![
        format!("Source,Target,Weight\n{}", rows(&|a, b, w| format!("{},{},{w}\n", csv[a], csv[b]))),
        format!(
            "w;to;from\n{}",
            rows(&|a, b, w| format!("{};{};{}\n", w.to_string().replace('.', ","), csv[b], csv[a]))
        ),
        format!("from\tto\tvalue\n{}", rows(&|a, b, w| format!("{}\t{}\t{w}\n", ids[a], ids[b]))),
        format!(",{}\n", csv.join(","))
            + &each(0..count, |a| format!("{}{}\n", csv[a], each(0..count, |b| format!(",{}", cell(a, b))))),
        format!(
            r#"{{"nodes":[{}],"links":[{}]}}"#,
            list(each(&json, |id| format!(r#"{{"id":{id}}},"#))),
            list(rows(&|a, b, w| format!(r#"{{"source":{},"target":{},"weight":{w}}},"#, json[a], json[b])))
        ),
        format!(
            r#"<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"/><graph>{}{}</graph></graphml>"#,
            each(&xml, |id| format!("<node id={id}/>")),
            rows(&|a, b, w| format!(
                r#"<edge source={} target={}><data key="w">{w}</data></edge>"#,
                xml[a], xml[b]
            ))
        ),
        format!(
            "<gexf><graph><nodes>{}</nodes><edges>{}</edges></graph></gexf>",
            each(&xml, |id| format!("<node id={id}/>")),
            rows(&|a, b, w| format!(r#"<edge source={} target={} weight="{w}"/>"#, xml[a], xml[b]))
        ),
        format!(
            "graph [ {}{} ]",
            each(0..count, |at| format!("node [ id {at} label {} ]\n", xml[at])),
            rows(&|a, b, w| format!("edge [ source {a} target {b} weight {w} ]\n"))
        ),
        format!("graph {{ {} }}", rows(&|a, b, w| format!("{} -- {} [weight={w}]\n", json[a], json[b]))),
    ]
}

/// The graph in each format that numbers its vertices, and whether that format has weights.
fn with_numbers(count: usize, edges: &Edges) -> Vec<(&'static str, Vec<u8>, bool)> {
    let rows = |line: &dyn Fn(usize, usize, f64) -> String| {
        each(edges, |(&(a, b), &weight)| line(a + 1, b + 1, weight))
    };
    let lists = |start: fn(usize) -> String, item: fn(usize, f64) -> String| {
        each(0..count, |a| {
            let weight = |b: usize| edges.get(&(a.min(b), a.max(b)));
            start(a + 1) + &each(0..count, |b| weight(b).map(|&w| item(b + 1, w)).unwrap_or_default()) + "\n"
        })
    };
    let (triples, size) = (rows(&|a, b, w| format!("{a} {b} {w}\n")), edges.len());
    vec![
        ("-", triples.clone().into(), true),
        ("-", rows(&|a, b, _| format!("{a}\t{b}\n")).into(), false),
        ("-", rows(&|a, b, w| format!("{a} {b} {{'weight': {w}}}\n")).into(), true),
        ("-", workbook(&[("Sheet1", &rows(&|a, b, w| format!("{a},{b},{w}\n")))]), true),
        ("-", rows(&|a, b, _| format!("{a} pp {b}\n")).into(), false),
        ("g.adjlist", lists(|a| a.to_string(), |b, _| format!(" {b}")).into(), false),
        (
            "-",
            format!("{count} {size} 1\n{}", lists(|_| String::new(), |b, w| format!("{b} {w} "))).into(),
            true,
        ),
        ("-", format!("{count} {size}\n{}", lists(|_| String::new(), |b, _| format!("{b} "))).into(), false),
        ("-", format!("*Vertices {count}\n*Edges\n{triples}").into(), true),
        (
            "-",
            format!("%%MatrixMarket matrix coordinate real general\n{count} {count} {size}\n{triples}")
                .into(),
            true,
        ),
        ("-", format!("p edge {count} {size}\n{}", rows(&|a, b, _| format!("e {a} {b}\n"))).into(), false),
    ]
}

fn edges_of(graph: &Graph, number: impl Fn(&str) -> usize) -> Edges {
    let entry = |edge| {
        let [a, b] = <[u32; 2]>::from(graph.ends(edge)).map(|vertex| number(graph.label(vertex)));
        ((a.min(b), a.max(b)), graph.weight(edge).unwrap_or(0.0))
    };
    (0..graph.edge_count() as u32).map(entry).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn names_and_weights_survive_every_format((ids, edges) in graphs()) {
        for text in with_names(&ids, &edges) {
            let graph = read_with("-", &text, |_| ()).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?.graph;
            let number = |label: &str| ids.iter().position(|id| id == label).unwrap_or(usize::MAX);
            prop_assert_eq!(&edges_of(&graph, number), &edges, "{}", text);
        }
    }

    #[test]
    fn numbers_and_weights_survive_every_format((ids, edges) in graphs()) {
        for (name, bytes, weighted) in with_numbers(ids.len(), &edges) {
            let text = String::from_utf8_lossy(&bytes);
            let graph = read_with(name, &bytes, |_| ()).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?.graph;
            let expected: Edges = edges.iter().map(|(&pair, &weight)| (pair, if weighted { weight } else { 0.0 })).collect();
            prop_assert_eq!(edges_of(&graph, |label| label.parse::<usize>().unwrap() - 1), expected, "{}", text);
        }
    }
}

#[test]
fn every_format_can_be_asked_for_by_name() {
    for name in Format::names() {
        assert!(name.to_uppercase().parse::<Format>().is_ok(), "{name}");
    }
    assert!("word".parse::<Format>().unwrap_err().to_string().contains("graphml"));
}
