//! Vertex tables that go by the order of their rows, or that count from another number than the graph.

use lsqt::{Import, ReadOptions};

use super::outline;
use super::vertices::joined;

fn ring(count: usize) -> String {
    let entries: String = (1..=count).map(|at| format!("{at} {}\n", at % count + 1)).collect();
    format!("%%MatrixMarket matrix coordinate pattern general\n{count} {count} {count}\n{entries}")
}

fn kinds(import: &Import) -> Vec<String> {
    let vertices = 0..import.graph.vertex_count() as u32;
    vertices.map(|vertex| import.graph.attribute(vertex, "kind").unwrap().to_string()).collect()
}

#[test]
fn a_matrix_s_table_joins_row_for_row_however_it_names_its_rows() {
    type Table = (&'static str, fn(usize, usize) -> String);
    let tables: [Table; 6] = [
        (",kind", |at, _| format!("{at},k{at}")),
        ("\"\",kind", |at, _| format!("\"{}\",k{at}", at + 1)),
        ("id,kind", |at, count| format!("{0},k{0}", count - 1 - at)),
        (",reads,kind", |at, count| format!("AC{at}-1,{},k{at}", at * at % count + 1)),
        ("cluster,kind", |at, _| format!("{},k{at}", at % 3 + 1)),
        ("size,kind", |at, _| format!("{}.5,k{at}", at % 7)),
    ];
    for count in [5, 150, 1500] {
        for (header, row) in tables {
            let table = (0..count).fold(header.to_owned(), |table, at| table + "\n" + &row(at, count));
            let import = joined(&ring(count), &table, |_| ()).unwrap();
            assert_eq!(kinds(&import), Vec::from_iter((0..count).map(|at| format!("k{at}"))), "{header}");
            assert!(import.warnings.is_empty(), "{header}: {:?}", import.warnings);
        }
    }
    let partial = joined(&ring(6), ",kind\n-,unit\n2,z\n0,x\n3,w\n4,v\n", |_| ()).unwrap().graph;
    assert_eq!(
        [0, 1, 2].map(|vertex| partial.attribute(vertex, "kind")),
        [Some(&"x".into()), None, Some(&"z".into())]
    );
    let barcodes = joined(&ring(3), "AAC-1\nGGT-1\nTCA-1\n", |_| ()).unwrap().graph;
    assert_eq!((barcodes.id(0), barcodes.label(0), barcodes.label(2)), ("1", "AAC-1", "TCA-1"));
    let short = joined(&ring(4), "barcode,kind\nAAC-1,x\nGGT-1,y\n", |_| ()).unwrap_err().to_string();
    assert!(short.contains("its 2 rows cannot be joined in order to 4 vertices"), "{short}");
}

#[test]
fn an_edge_list_s_table_goes_by_order_when_told_to() {
    let by_rows = |options: &mut ReadOptions| options.join_rows = true;
    let table = ",kind\n0,x\n1,y\n2,z\n";
    assert!(joined("3 1\n1 2\n", table, |_| ()).unwrap().warnings.concat().contains("--join rows"));
    assert_eq!(kinds(&joined("3 1\n1 2\n", table, by_rows).unwrap()), ["z", "x", "y"]);
    assert_eq!(kinds(&joined("b a\na c\n", table, by_rows).unwrap()), ["x", "y", "z"]);
}

#[test]
fn ends_that_have_no_row_are_kept_or_skipped() {
    let with = |action: &str| {
        joined("x a\na b\nb x\n", "id,kind\nb,B\na,A\n", |options| options.undeclared = action.parse().ok())
            .unwrap()
    };
    assert_eq!((with("add").graph.edge_count(), with("add").warnings.len()), (3, 0));
    assert_eq!((outline(&with("skip").graph).as_str(), kinds(&with("skip")).concat()), ("a-b", "AB".into()));
}

#[cfg(feature = "cli")]
#[test]
fn a_hierarchy_s_root_needs_no_row() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("calls.txt"), "a c\nb c\n").unwrap();
    std::fs::write(folder.path().join("tree.csv"), "from,to\nall,p\nall,q\np,a\np,b\nq,c\n").unwrap();
    let flags = "export calls.txt --nodes tree.csv --id to --hierarchy parent:from -o -".split(' ');
    let output = crate::support::lsqt().current_dir(&folder).args(flags).output().unwrap().stdout;
    let export: serde_json::Value = serde_json::from_slice(&output).unwrap();
    let counts = [&export["nodes"], &export["junctions"], &export["edges"][0]["path"]];
    assert_eq!(counts.map(|list| list.as_array().unwrap().len()), [3, 3, 5]);
}
