//! What each format's own features come to, on the files in `tests/fixtures`.

use lsqt::{Graph, Value};

use super::{assert_outlines, fixtures, outline, read};
use crate::support::project_file;

fn fixture(name: &str) -> Graph {
    read(name, std::fs::read(project_file("tests/fixtures").join(name)).unwrap()).graph
}

#[test]
fn each_fixture_gives_its_edges_with_or_without_its_name() {
    let expected = [
        ("cytoscape.json", "a>b | b>c"),
        ("d3.json", "Oslo-Kiel:4 | Oslo (2)-Kiel:1"),
        ("edges.csv", "Oslo>Kiel:2.5 | Kiel-Riga; Latvia:1200.5"),
        ("ferries.cx2", "0-1:2.5"),
        ("ferries.dl", "1>2:2.5 | 2>3:1"),
        (
            "ferries.dot",
            "Oslo>Kiel:2 | Oslo>Riga \"LV\":2 | Kiel>-1.5:2 | Riga \"LV\">-1.5:2 | Turku<>Oslo:1",
        ),
        ("ferries.gdf", "a>b:2.5 | b-c:1"),
        ("ferries.gml", "2>1:2.5"),
        ("ferries.graph", "1-2:7 | 2-4:9 | 3"),
        ("ferries.lgl", "Oslo-Kiel:2.5 | Oslo-Riga:1 | Kiel-Riga:4"),
        ("ferries.max", "1>2:5 | 2>3:4"),
        ("ferries.mtx", "2-1:2.5 | 3-2:-1 | 4"),
        ("ferries.net", "1>2:2.5 | 3-1:1 | 3-2:1 | 4"),
        ("ferries.tgf", "1>2 | 2>3"),
        ("ferries.xgmml", "1>2:2.5 | 2>3:1"),
        ("gephi.gexf", "a>b:2.5 | b<>c:1"),
        ("graphology.json", "a>b:2 | b-c:1"),
        ("imports.json", "sea.port.Oslo<>sea.port.Kiel | sea.port.Oslo>sea.Ship"),
        ("interactions.sif", "Port of Oslo>Kiel | Port of Oslo>Riga | Kiel>Riga | Turku"),
        ("konect.tsv", "r1-c1:2.5 | r1-c2:1 | r2-c2:4"),
        ("lists.dl", "1>2 | 1>3 | 2>4"),
        ("matrix.csv", "Oslo-Kiel:2.5 | Kiel-Riga:1"),
        ("multiline.txt", "Oslo-Kiel:2.5 | Oslo-Riga:1 | Kiel-Riga:4 | Turku"),
        ("neighbours.txt", "Oslo-Kiel | Oslo-Riga | Kiel-Riga | Turku"),
        ("nested.json", "Baltic>Norway | Norway>Oslo | Baltic>Kiel"),
        ("networkx.edgelist", "Oslo-Kiel:2.5 | Kiel-Riga:1"),
        ("networkx.json", "7>Kiel:2.5 | Kiel>3:NaN"),
        ("records.jsonl", "Oslo-Kiel:2.5 | Kiel-Riga:1"),
        ("snap.txt", "10<>20 | 20>30 | 30>40"),
        ("split.json", "Oslo>Kiel:2.5 | Kiel>Riga:1"),
        ("vosviewer.json", "1-2:2.5"),
        ("yed.graphml", "n0>n1::n0:2.5 | n0-n1:1"),
    ];
    let files = fixtures();
    assert_eq!(files.len(), expected.len());
    let texts = files.iter().map(|file| std::str::from_utf8(&file.1).unwrap());
    assert_outlines(&texts.zip(expected.map(|case| case.1)).collect::<Vec<_>>());
    for (name, edges) in expected {
        assert_eq!(outline(&fixture(name)), edges, "{name}");
    }
}

#[test]
fn labels_and_positions_are_kept() {
    let cases = [
        ("cytoscape.json", "Oslo", [1.0, 2.0]),
        ("d3.json", "Oslo", [1.5, 2.0]),
        ("ferries.dot", "Port of\nOslo", [1.0, 2.0]),
        ("ferries.gml", "Malmö & Lund", [1.0, 2.0]),
        ("ferries.net", "Port of Oslo", [0.1, 0.2]),
        ("gephi.gexf", "Oslo", [1.0, 2.0]),
        ("graphology.json", "Oslo", [1.0, 2.0]),
        ("networkx.json", "Oslo", [1.0, 2.0]),
        ("yed.graphml", "Oslo & <Viken>", [1.0, 2.0]),
    ];
    for (name, label, position) in cases {
        let graph = fixture(name);
        assert_eq!((graph.label(0), graph.input_position(0)), (label, Some(position)), "{name}");
        assert_eq!(graph.input_position(1), None, "{name}");
    }
    assert_eq!(fixture("imports.json").label(0), "Oslo");
    assert_eq!(fixture("ferries.dot").label(2), "Rīga");
}

#[test]
fn attributes_are_kept_with_their_types_and_defaults() {
    let cases = [
        ("ferries.dot", 0, "color", "#0000ff".into()),
        ("ferries.dot", 1, "color", "#ff0000".into()),
        ("ferries.dot", 1, "cluster", "cluster_south".into()),
        ("ferries.gml", 0, "color", "#ff0010".into()),
        ("ferries.gml", 0, "berth", Value::Json("[1,2]".into())),
        ("ferries.gml", 1, "code", "007".into()),
        ("ferries.graph", 3, "weight", Value::Integer(8)),
        ("ferries.max", 2, "value", "t".into()),
        ("ferries.net", 0, "color", "#ff0000".into()),
        ("ferries.net", 2, "country", Value::Integer(3)),
        ("gephi.gexf", 0, "color", "#ff0010".into()),
        ("gephi.gexf", 0, "open", Value::Bool(false)),
        ("gephi.gexf", 1, "open", Value::Bool(true)),
        ("imports.json", 0, "package", "sea.port".into()),
        ("networkx.json", 0, "tags", Value::Json(r#"["a","b"]"#.into())),
        ("yed.graphml", 0, "color", "#ffcc00".into()),
        ("yed.graphml", 0, "berths", Value::Integer(4)),
        ("yed.graphml", 1, "berths", Value::Integer(1)),
        ("yed.graphml", 2, "group", "n1".into()),
    ];
    for (name, vertex, attribute, value) in cases {
        assert_eq!(fixture(name).attribute(vertex, attribute), Some(&value), "{name}");
    }
    let edge_cases = [
        ("edges.csv", "Pier", "007".into()),
        ("ferries.net", "label", "night boat".into()),
        ("interactions.sif", "interaction", "sails to".into()),
        ("networkx.edgelist", "ship", "Nan's, {old}".into()),
        ("networkx.edgelist", "night", Value::Bool(true)),
    ];
    for (name, attribute, value) in edge_cases {
        assert_eq!(fixture(name).edge_attribute(0, attribute), Some(&value), "{name}");
    }
}

#[test]
fn json_ends_are_ids_or_indices_as_the_file_needs() {
    assert_outlines(&[
        (r#"{"nodes":[{"id":1},{"id":0},{"id":2}],"links":[{"source":0,"target":2}]}"#, "0-2 | 1"),
        (r#"{"graph":[],"nodes":[{"id":1},{"id":0},{"id":2}],"links":[{"source":0,"target":2}]}"#, "1-2 | 0"),
        (r#"{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":1,"target":0}]}"#, "b-a"),
        (r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"1","target":"0"}]}"#, "b-a"),
        (r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"b","target":"a"}]}"#, "b-a"),
        (r#"{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":{"id":"a"},"target":{"id":"b"}}]}"#, "a-b"),
        (r#"{"nodes":[{"id":[0,1]},{"id":2.0}],"edges":[{"from":[0, 1],"to":2}]}"#, "[0,1]-2"),
        (
            r#"{"graph":{"directed":true,"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b"}]}}"#,
            "a>b",
        ),
        (
            r#"{"directed":false,"nodes":[{"id":"a"},{"id":"b"}],"adjacency":[[{"id":"b","weight":2}],[{"id":"a","weight":2}]]}"#,
            "a-b:2",
        ),
        (r#"[["a","b",2],["b","é \" NaN",-Infinity]]"#, "a-b:2 | b-é \" NaN:-inf"),
        ("[[100000000000000000001,100000000000000000002]]", "100000000000000000001-100000000000000000002"),
    ]);
}

#[test]
fn dot_follows_graphviz() {
    assert_outlines(&[
        ("graph{a--b,c;d}", "a-b | a-c | d"),
        ("DiGraph\u{a0}{\u{a0}é\u{a0}->\u{a0}b\u{a0}}", "é>b"),
        ("graph { \"a\\\nb\" -- \"node\" [weight=1][weight=3] }", "ab-node:3"),
        ("digraph { { edge [weight=2]; a -> b } b -> c; size=3 }", "a>b:2 | b>c:1"),
    ]);
}

#[test]
fn matrices_are_read_in_all_their_forms() {
    assert_outlines(&[
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n", "r1-c1 | r2-c3 | c2"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 3 4\n", "1>2:5"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n7\n0\n0\n", "2>1:7"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n2\n0\n3\n0\n", "2-1:1 | 3-1:2 | 3-2:3"),
        ("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n3\n", "2-1:1 | 3-2:3"),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", "1-2 | 2-3"),
        ("*Vertices 3 1\n*Matrix\n2 0\n", "1-2:2 | 3"),
        ("name;a;b\nb;0,5;0\na;0;0\n", "b>a:0.5"),
        ("\"a\" \"b\"\n\"a\" 0 1\n\"b\" 1 0\n", "a-b"),
        (",1,2,3\n1,0,1,0\n2,1,0,0\n3,0,0,0\n", "1-2 | 3"),
        (",tea,jam\nann,1,0\nbob,1,1\ncy,,1\n", "ann-tea | bob-tea | bob-jam | cy-jam"),
        (",A,B,Total\na,0,2,2\nb,2,0,2\nTotal,2,2,4\n", "A-B:2"),
        ("0 1 1\n1 0 0\n1 0 0\n", "1-2 | 1-3"),
        ("a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "a>b | b>c"),
    ]);
}

#[test]
fn dot_edges_run_and_repeat_as_graphviz_has_them() {
    assert_outlines(&[
        ("digraph { a -> b [dir=back]; b -> c [dir=both]; c -> d [dir=none] }", "b>a | b<>c | c-d"),
        ("strict graph { a -- b [weight=2]; b -- a [weight=5]; a -- b }", "a-b:5"),
        ("graph { a -- b [weight=2]; b -- a [weight=5] }", "a-b:7"),
    ]);
}

#[test]
fn a_pajek_file_cut_inside_a_label_is_refused() {
    assert!(super::refusal("-", "*Vertices 2\n1 \"a\"\n2 \"b").contains("line 3"));
}
