//! Exports, read by the tools that they are for.

use serde_json::{Value, json};

use super::{Folder, is_inert, items, text};

/// The labels in `saved.json`, as formats that cannot hold a control character spell them.
const LABELS: [(&str, &str); 4] =
    [("007", "</text>&\""), ("b", "=1+1"), ("c\\", "two\nlines \\u001b[31m\\u009b"), ("-5", "&amp; \\N")];

/// What NetworkX makes of a file: `nodes` by id and `edges` by "source target", in order.
fn networkx(folder: &Folder, file: &str) -> Value {
    let script = r#"
import json, sys, networkx as nx
file = sys.argv[1]
if file.endswith("json"):
    graph = nx.node_link_graph(json.load(open(file, encoding="utf-8")), edges="edges")
else:
    graph = (nx.read_gexf if file.endswith("gexf") else nx.read_graphml)(file)
edges = {f"{source} {target}": data for source, target, data in graph.edges(data=True)}
found = {"class": type(graph).__name__, "nodes": dict(graph.nodes(data=True)), "edges": edges}
print(json.dumps(json.loads(json.dumps(found), parse_constant=lambda name: f"float {name}")))
"#;
    serde_json::from_str(&folder.tool("python3", &["-", file], script)).unwrap()
}

fn rows(csv: &str) -> Vec<Value> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let keys = reader.headers().unwrap().clone();
    reader.records().map(|row| keys.iter().zip(&row.unwrap()).collect()).collect()
}

#[test]
fn networkx_loads_the_json() {
    let folder = Folder::new();
    folder.run("export saved.json -o out.json");
    assert!(is_inert(&folder.read("out.json")));
    let graph = networkx(&folder, "out.json");
    assert!(graph["class"] == "DiGraph" && graph["edges"].as_object().unwrap().len() == 6);
    assert_eq!(graph["nodes"]["c\\"]["label"], "two\nlines \u{1b}[31m\u{9b}");
    assert_eq!(graph["edges"]["c\\ 007"]["path"], json!(["c\\", "b", "007"]));
}

#[test]
fn networkx_finds_everything_in_graphml_and_gexf() {
    let folder = Folder::new();
    for file in ["out.graphml", "out.gexf"] {
        folder.run(&format!("export saved.json -o {file}"));
        assert!(is_inert(&folder.read(file)));
        let graph = networkx(&folder, file);
        let (nodes, edges) = (&graph["nodes"], &graph["edges"]);
        assert!(nodes.as_object().unwrap().keys().eq(["007", "b", "c\\", "東京", "alone", "-5"]), "{file}");
        for (id, label) in LABELS {
            assert_eq!(nodes[id]["label"], label, "{file}");
        }
        let position = if file == "out.gexf" { &nodes["c\\"]["viz"]["position"] } else { &nodes["c\\"] };
        for (found, expected) in [
            (&graph["class"], json!("DiGraph")),
            (&position["y"], json!(if file == "out.gexf" { 2.25 } else { -2.25 })),
            (&nodes["007"]["parent"], json!("b")),
            (&nodes["007"]["parent_"], json!("mother")),
            (&nodes["007"]["input_x"], json!(-122.4194)),
            (&nodes["c\\"]["rank"], json!(2.5)),
            (&nodes["東京"]["rank"], json!("float NaN")),
            (&nodes["東京"]["open"], json!(true)),
            (&edges["007 東京"]["weight"], json!("float Infinity")),
            (&edges["007 東京"]["cost"], json!(7)),
            (&edges["b c\\"]["bundle_size"], json!(2)),
            (&edges["b c\\"]["note"], json!("a, \"b\"")),
            (&edges["c\\ b"], Value::Null),
            (&edges["c\\ 007"]["weight"], json!(4.0)),
            (&edges["007 c\\"]["weight"], json!(1.0)),
            (&edges["007 c\\"]["path"], json!(r#"["007","b","c\\"]"#)),
        ] {
            assert_eq!(found, &expected, "{file}");
        }

        folder.run(&format!("export square.txt --layout none -o {file}"));
        let graph = networkx(&folder, file);
        assert!(graph["class"] == "Graph" && graph["edges"].as_object().unwrap().len() == 5, "{file}");
    }
}

#[test]
fn lsqt_reads_its_own_exports_as_the_same_graph() {
    let folder = Folder::new();
    let edges = |input: &str| {
        let export = folder.json(&format!("export {input} --layout none -o -"));
        let essence = |edge: &Value| ["source", "target", "weight", "direction"].map(|key| edge[key].clone());
        items(&export["edges"]).iter().map(essence).collect::<Vec<_>>()
    };
    for file in ["out.graphml", "out.gexf", "out.dot"] {
        folder.run(&format!("export sample:flights -o {file}"));
        assert!(edges(file) == edges("sample:flights"), "{file}");
    }
}

#[test]
fn csv_gives_three_tables_in_which_no_label_is_a_formula() {
    let folder = Folder::new();
    folder.run("export saved.json -o out.csv");
    let files = ["out.csv", "out.vertices.csv", "out.bundles.csv"].map(|file| folder.read(file));
    assert!(files.iter().all(|file| is_inert(file)));
    assert_eq!(folder.run("export saved.json -o - --table vertices"), files[1]);
    let [edges, vertices, bundles] = files.map(|file| rows(&file));
    assert_eq!([edges.len(), vertices.len(), bundles.len()], [6, 6, 2]);
    for (id, label) in LABELS {
        let vertex = vertices.iter().find(|vertex| vertex["id"] == id).unwrap();
        assert_eq!(vertex["label"], label.replace('=', "'="));
    }
    assert!(vertices[0]["x"] == "-1.5" && vertices[0]["rank"] == "" && vertices[0]["parent__"] == "father");
    assert!(edges[1]["note"] == "a, \"b\"" && edges[1]["source_label"] == "'=1+1");
    assert!(edges[4]["path"] == r#"["c\\","b","007"]"# && edges[4]["direction"] == "both");
    assert!(bundles[0]["source"] == "007" && bundles[0]["edges"] == "[3,4]");
}

fn neato(folder: &Folder, options: &[&str]) -> String {
    folder.tool("neato", &[&["-n2", "out.dot"], options].concat(), "")
}

#[test]
fn neato_draws_labels_as_they_were_given() {
    let folder = Folder::new();
    folder.run("export saved.json -o out.dot");
    assert!(is_inert(&folder.read("out.dot")));
    folder.write("out.dot", &folder.read("out.dot").replace("shape=point", "shape=box"));
    let script = "import json, sys, xml.etree.ElementTree as tree
print(json.dumps([text.text for text in tree.parse('out.svg').findall('.//{*}text')]))";
    neato(&folder, &["-Tsvg", "-oout.svg"]);
    let drawn: Vec<String> = serde_json::from_str(&folder.tool("python3", &["-"], script)).unwrap();
    for line in LABELS.iter().flat_map(|(_, label)| label.lines()).chain(["東京"]) {
        assert!(drawn.iter().any(|drawn| drawn == line), "{line} is not among {drawn:?}");
    }
}

#[test]
fn neato_does_not_take_data_for_instructions() {
    let folder = Folder::new();
    let nodes = json!([{"id": "a", "width": 5000, "style": "invis", "URL": "a.html"}, {"id": "b"}]);
    folder
        .write("data.json", &json!({"nodes": nodes, "edges": [{"source": "a", "target": "b"}]}).to_string());
    folder.run("export data.json -o out.dot");
    let drawing: Value = serde_json::from_str(&neato(&folder, &["-Tjson0"])).unwrap();
    let [a, b] = items(&drawing["objects"]) else { panic!("{drawing}") };
    assert!(["width", "style", "URL"].iter().all(|key| a[key] == b[key]), "{drawing}");
    assert!(a["width_"] == "5000" && a["style_"] == "invis" && a["URL_"] == "a.html", "{drawing}");
}

#[test]
fn neato_draws_each_edge_as_the_b_spline_on_its_route() {
    let folder = Folder::new();
    // The one remainder edge of a long cycle needs more than Graphviz takes in one string.
    for spec in ["grid:5x5", "cycle:900"] {
        folder.run(&format!("generate {spec} -o graph.txt"));
        folder.run("export graph.txt -o out.dot");
        let drawing: Value = serde_json::from_str(&neato(&folder, &["-Tjson0"])).unwrap();
        let points = |record: &Value| -> Vec<[f64; 2]> {
            let point =
                |pair: &str| <[&str; 2]>::from(pair.split_once(',').unwrap()).map(|x| x.parse().unwrap());
            text(&record["pos"]).split(' ').map(point).collect()
        };
        let place =
            |id: &Value| points(items(&drawing["objects"]).iter().find(|node| node["name"] == *id).unwrap());
        assert_eq!(folder.json("stats graph.txt --json")["edges"], items(&drawing["edges"]).len());
        for edge in items(&drawing["edges"]).iter().filter(|edge| edge["backbone"] == "false") {
            let route: Vec<Value> = serde_json::from_str(text(&edge["path"])).unwrap();
            let doubled = route[..1].iter().chain(&route).chain(route.last());
            let (controls, curve) = (doubled.flat_map(place).collect::<Vec<_>>(), points(edge));
            assert_eq!(curve.len(), 3 * route.len() + 1);
            for (span, axis) in (0..route.len()).flat_map(|span| [(span, 0), (span, 1)]) {
                let (control, bezier) =
                    (|k: usize| controls[span + k][axis], |k: usize| curve[3 * span + k][axis]);
                // Both at the start of the span and, but for the straight ends, at its middle.
                assert!((bezier(0) - (control(0) + control(1)) / 2.0).abs() < 0.2);
                let middle = (bezier(0) + 3.0 * bezier(1) + 3.0 * bezier(2) + bezier(3)) / 8.0;
                let expected = (control(0) + 6.0 * control(1) + control(2)) / 8.0;
                assert!(span == 0 || span == route.len() - 1 || (middle - expected).abs() < 0.2);
            }
        }
    }
}

#[test]
fn networkx_finds_the_times_in_gexf() {
    let folder = Folder::new();
    for (table, spells) in [
        (
            "source,target,sent\na,b,2024-03-15 10:30+01:00\n",
            json!([["2024-03-15T09:30:00", "2024-03-15T09:30:00"]]),
        ),
        (
            "source,target,start,end\na,b,2001,2003\na,b,2007,\n",
            json!([[2001.0, 2003.0], [2007.0, "float Infinity"]]),
        ),
    ] {
        folder.write("log.csv", table);
        folder.run("export log.csv -o log.gexf");
        assert_eq!(networkx(&folder, "log.gexf")["edges"]["a b"]["spells"], spells);
    }
}
