//! Reading through the program: its flags, its own exports, and which way up positions come out.

use std::path::Path;

use lsqt::{Import, ReadOptions};

use super::{outline, read};
use crate::support::{corpus, lsqt};

fn export(input: &Path, flags: &[&str], output: &Path) -> Import {
    let run = lsqt().arg("export").arg(input).args(flags).arg("-o").arg(output).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    Import::from_path(output, &ReadOptions::default()).unwrap()
}

#[test]
fn the_flags_reach_the_reader() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("table");
    std::fs::write(&input, b"p:q:r\n1,250:b:\xe9\n").unwrap();
    let flags = "--format csv --delimiter : --header yes --source 3 --target q --weight p --decimal comma \
                 --encoding koi8-r --direction undirected";
    let import =
        export(&input, &flags.split_whitespace().collect::<Vec<_>>(), &folder.path().join("out.json"));
    assert_eq!(outline(&import.graph), "И-b:1.25");
    for flag in ["--format", "--delimiter", "--encoding", "--header"] {
        assert_eq!(
            lsqt().arg("stats").arg(&input).args([flag, "nonsense"]).output().unwrap().status.code(),
            Some(2)
        );
    }
}

#[test]
fn the_flags_for_lists_and_joins_reach_the_reader() {
    let folder = tempfile::tempdir().unwrap();
    let [input, nodes, output] = ["in.csv", "nodes.csv", "out.json"].map(|name| folder.path().join(name));
    std::fs::write(&input, "from,to\na,b+c\n").unwrap();
    std::fs::write(&nodes, "name\nAnn\nBo\nCy\n").unwrap();
    let graph =
        export(&input, &["--split", "+", "--join", "rows", "--nodes", nodes.to_str().unwrap()], &output)
            .graph;
    assert_eq!((outline(&graph).as_str(), graph.label(2)), ("a>b | a>c", "Cy"));
}

#[test]
fn every_export_reads_back_as_the_same_graph() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("in.csv");
    let rows = "007,\"a, \"\"b\"\"\",2\n\"a, \"\"b\"\"\",007,3\n007,=1+1,0.5\n=1+1,</é>&,-1\n</é>&,007,4\n";
    for header in ["from,to,weight\n", "node1,node2,other\n", "Source,Target,Year\n"] {
        let rows = if header.starts_with("node") { rows.split_once('\n').unwrap().1 } else { rows };
        std::fs::write(&input, [header, rows].concat()).unwrap();
        let expected = outline(&read("in.csv", [header, rows].concat()).graph);
        for format in ["json", "csv", "graphml", "gexf", "dot"] {
            let import = export(&input, &[], &folder.path().join("out").with_extension(format));
            assert_eq!(outline(&import.graph), expected, "{format}");
        }
    }
}

#[test]
fn the_csv_export_reads_back_with_its_vertex_table_whatever_the_ids() {
    let ids = [
        "@ana", "'@ana", "=1", "-x", "# a", "%b", " c ", "c", "NA", "NaN", "Total", "a; c", "[\"c\"]", "...",
        "1", "1.0", "source", "target",
    ];
    let folder = tempfile::tempdir().unwrap();
    let [input, edges, nodes] =
        ["in.json", "out.csv", "out.vertices.csv"].map(|name| folder.path().join(name));
    let links =
        Vec::from_iter(ids.windows(2).map(|pair| serde_json::json!({"source": pair[0], "target": pair[1]})));
    let vertices = ids.map(|id| serde_json::json!({"id": id, "@note": id}));
    let text = serde_json::json!({"nodes": vertices, "links": links}).to_string();
    std::fs::write(&input, &text).unwrap();
    export(&input, &[], &edges);
    let mut options = ReadOptions::default();
    options.nodes = Some(nodes);
    let Import { graph, warnings, .. } = Import::from_path(edges, &options).unwrap();
    assert_eq!((outline(&graph), warnings), (outline(&read("-", text).graph), vec![]));
    assert_eq!(graph.attribute(0, "@note"), Some(&"@ana".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_graph_that_does_not_fit_in_memory_is_refused_and_never_aborts() {
    // Too many rows are foreseen. Long attributes are not.
    for row in ["1 2".to_owned(), format!("1 2 {}", "x".repeat(4000))] {
        let script = format!("ulimit -v 400000; yes '{row}' | \"$0\" stats - --threads 1");
        let run = std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_lsqt")])
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&run.stderr);
        assert!(run.status.code() == Some(1) && message.contains("memory"), "{message}");
    }
}

/// Whether `top` is drawn above `bottom`, and to its left, by the file's own positions.
fn is_drawn_north_west(input: &Path, top: &str, bottom: &str) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("out.json");
    export(input, &["--layout", "input"], &output);
    let saved: serde_json::Value = serde_json::from_slice(&std::fs::read(output).unwrap()).unwrap();
    let at = |id: &str, axis: &str| {
        saved["nodes"].as_array().unwrap().iter().find(|node| node["id"] == id).unwrap()[axis].as_f64()
    };
    at(top, "y") < at(bottom, "y") && at(top, "x") < at(bottom, "x")
}

#[test]
fn positions_come_out_the_way_up_that_their_writer_drew_them() {
    let files = [
        "graph { 1 [pos=\"0,9\"]; 2 [pos=\"9,0\"]; 1 -- 2 }",
        "graph [ node [ id 1 graphics [ x 0 y 0 ] ] node [ id 2 graphics [ x 9 y 9 ] ] ]",
        "Creator \"Gephi\" graph [ node [ id 1 graphics [ x 0 y 9 ] ] node [ id 2 graphics [ x 9 y 0 ] ] ]",
        "*Vertices 2\n1 a 0.1 0.1\n2 b 0.9 0.9\n",
        "<gexf><graph><nodes><node id='1'><position x='0' y='9'/></node><node id='2'><position x='9' y='0'/></node></nodes></graph></gexf>",
        r#"{"nodes":[{"id":1,"x":0,"y":0},{"id":2,"x":9,"y":9}]}"#,
        r#"{"multigraph":false,"nodes":[{"id":1,"x":0,"y":9},{"id":2,"x":9,"y":0}]}"#,
        r#"{"nodes":[{"id":1,"lon":-122,"lat":47},{"id":2,"lon":-80,"lat":25}]}"#,
    ];
    let folder = tempfile::tempdir().unwrap();
    for text in files {
        std::fs::write(folder.path().join("in"), text).unwrap();
        assert!(is_drawn_north_west(&folder.path().join("in"), "1", "2"), "{text}");
    }
}

#[test]
#[ignore = "needs LSQT_CORPUS"]
fn the_maps_of_the_corpus_have_north_at_the_top() {
    // Akron and Charlottesville; two counties of Alabama; Seattle and Miami.
    let maps = [
        ("formats/graphml/us-airlines.graphml", "1", "3"),
        ("large/us-migrations.xml", "1", "3"),
        ("large/openflights_world.graphml.gz", "SEA", "MIA"),
    ];
    for (file, top, bottom) in maps {
        let path = corpus(file);
        assert!(is_drawn_north_west(&path, top, bottom), "{file}");
    }
}

#[test]
fn a_vertex_table_keeps_half_a_position_and_skips_its_totals() {
    let folder = tempfile::tempdir().unwrap();
    let [input, nodes, output] = ["in.csv", "nodes.csv", "out.json"].map(|name| folder.path().join(name));
    std::fs::write(&input, "from,to\na,b\n").unwrap();
    std::fs::write(&nodes, "id,x,y\na,1,2\nb,n/a,4.5\nTotal,1,6.5\n").unwrap();
    assert_eq!(outline(&export(&input, &["--nodes", nodes.to_str().unwrap()], &output).graph), "a>b");
    assert!(std::fs::read_to_string(output).unwrap().contains(r#""input_y":4.5"#));
}
