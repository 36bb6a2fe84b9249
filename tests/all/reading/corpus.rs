//! Published graphs, against counts that other tools made.

use lsqt::{Import, ReadOptions};

use crate::support::corpus;

/// Each of these files is read with the counts in `cases.tsv`, or is one that may be told of instead.
#[test]
#[ignore = "needs LSQT_CORPUS"]
fn every_awkward_file_of_the_corpus_is_read_or_told_of() {
    for row in std::fs::read_to_string(corpus("reading/cases.tsv")).unwrap().lines().skip(1) {
        let [file, vertices, edges, weight, must_be, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let Ok(Import { graph, .. }) =
            Import::from_path(corpus("reading").join(file), &ReadOptions::default())
        else {
            assert!(must_be != "read" && file.contains("checksum"), "{file} was refused");
            continue;
        };
        assert_eq!(
            [graph.vertex_count(), graph.edge_count()].map(|count| count.to_string()),
            [vertices, edges],
            "{file}"
        );
        let total: f64 = (0..graph.edge_count() as u32).filter_map(|edge| graph.weight(edge)).sum();
        assert!(
            weight.is_empty() || (total - weight.parse::<f64>().unwrap()).abs() < 0.01,
            "{file}: {total}"
        );
    }
}

#[test]
#[ignore = "needs LSQT_CORPUS"]
fn every_graph_of_the_corpus_gives_its_counts_with_no_options() {
    let manifest = corpus("manifest.tsv");
    let mut wrong = Vec::new();
    for row in std::fs::read_to_string(&manifest).unwrap().lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let expected = [1, 2, 4, 5].map(|column| cells[column].parse::<usize>().ok());
        let import = Import::from_path(manifest.with_file_name(cells[0]), &ReadOptions::default());
        // A vertex table has no counts, and is refused as a graph.
        let found = import.as_ref().map_or([None; 4], |Import { graph, .. }| {
            let largest = graph.clone().largest_component();
            [graph.vertex_count(), graph.edge_count(), largest.vertex_count(), largest.edge_count()].map(Some)
        });
        if found != expected {
            wrong.push(format!("{}: {found:?}, not {expected:?} {:?}", cells[0], import.err()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
