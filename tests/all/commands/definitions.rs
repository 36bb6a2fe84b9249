//! Exports and statistics, rechecked from the definitions with none of the library's code.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::{Folder, SQUARE, items, stdout, text, with_input};
use crate::support::corpus;

fn pair<'a>(a: &'a str, b: &'a str) -> [&'a str; 2] {
    [a.min(b), a.max(b)]
}

fn ends(record: &Value) -> [&str; 2] {
    pair(text(&record["source"]), text(&record["target"]))
}

/// Checks the export against itself, then `stats` against the export.
fn recheck(export: &Value, stats: &Value) {
    let (nodes, edges) = (items(&export["nodes"]), items(&export["edges"]));
    let parents: BTreeMap<_, _> =
        nodes.iter().map(|node| (text(&node["id"]), node["parent"].as_str())).collect();
    assert_eq!(parents.len(), nodes.len(), "an id repeats");
    for &vertex in parents.keys() {
        let mut ancestors = std::iter::successors(Some(vertex), |vertex| parents[vertex]);
        assert!(ancestors.nth(nodes.len()).is_none(), "the parents of {vertex} form a cycle");
    }
    let backbone: BTreeSet<_> =
        parents.iter().filter_map(|(child, parent)| Some(pair(child, (*parent)?))).collect();
    let pairs: BTreeSet<_> = edges.iter().map(ends).collect();
    assert!(pairs.len() == edges.len() && backbone.is_subset(&pairs));

    // In a forest, a walk that repeats no vertex is the only path between its ends.
    let (mut members, mut stretches) = (BTreeMap::<_, Vec<usize>>::new(), Vec::new());
    for (index, edge) in edges.iter().enumerate() {
        let path: Vec<&str> = items(&edge["path"]).iter().map(text).collect();
        assert!(edge["source"] == path[0] && edge["target"] == path[path.len() - 1], "{edge}");
        assert_eq!(path.iter().collect::<BTreeSet<_>>().len(), path.len(), "{edge}");
        assert_eq!(edge["backbone"], backbone.contains(&ends(edge)), "{edge}");
        for step in path.windows(2).map(|step| pair(step[0], step[1])) {
            assert!(backbone.contains(&step), "{edge}");
            members.entry(step).or_default().extend((edge["backbone"] == false).then_some(index));
        }
        stretches.push(path.len() - 1);
    }
    let segments: usize = members.values().map(Vec::len).sum();
    members.retain(|_, edges| edges.len() >= 2);
    let listed: BTreeSet<_> = items(&export["bundles"]).iter().map(ends).collect();
    assert!(listed.len() == items(&export["bundles"]).len() && listed.iter().eq(members.keys()));
    for bundle in items(&export["bundles"]) {
        let expected = &members[&ends(bundle)];
        assert!(bundle["edges"] == json!(expected) && bundle["size"] == expected.len(), "{bundle}");
    }

    for (key, expected) in [
        ("vertices", nodes.len()),
        ("edges", edges.len()),
        ("components", nodes.len() - backbone.len()),
        ("backbone_edges", backbone.len()),
        ("remainder_edges", edges.len() - backbone.len()),
        ("segments", segments),
        ("bundles", members.len()),
        ("max_stretch", stretches.iter().copied().max().unwrap()),
    ] {
        assert_eq!(stats[key], expected, "{key}");
    }
    let average = stretches.iter().sum::<usize>() as f64 / edges.len() as f64;
    assert!((stats["average_stretch"].as_f64().unwrap() - average).abs() < 1e-9);
    let sizes =
        items(&stats["largest_bundles"]).iter().map(|bundle| bundle["size"].as_u64().unwrap() as usize);
    let mut expected: Vec<usize> = members.values().map(Vec::len).collect();
    expected.sort_unstable();
    assert!(sizes.eq(expected.into_iter().rev().take(10)));
}

fn recheck_input(folder: &Folder, input: &str) -> Value {
    let stats = folder.json(&format!("stats {input} --json"));
    recheck(&folder.json(&format!("export {input} --layout none -o -")), &stats);
    stats
}

#[test]
fn exports_and_stats_follow_the_definitions_for_every_tree() {
    let folder = Folder::new();
    let hairball = folder.run("generate powerlaw:300:1200 --seed 3");
    folder.write("graph.txt", &format!("{hairball}{SQUARE}"));
    for tree in ["refined", "akpw", "bfs", "mst"] {
        recheck_input(&folder, &format!("graph.txt --tree {tree}"));
    }
    recheck_input(&folder, "saved.json");
    recheck_input(&folder, "sample:flights");
}

#[test]
#[ignore = "needs LSQT_CORPUS"]
fn the_paper_s_graphs_export_with_the_counts_of_its_first_table() {
    let folder = Folder::new();
    for (file, vertices, edges) in [
        ("flare-imports.json", 220, 708),
        ("poker.json", 859, 2127),
        ("ia-email-univ.mtx", 1133, 5451),
        ("YeastS.net", 2224, 6609),
        ("wiki-Vote.txt", 7066, 100_736),
    ] {
        let path = corpus(&format!("paper/{file}"));
        std::fs::copy(path, folder.path(file)).unwrap();
        let stats = recheck_input(&folder, &format!("{file} --largest-component"));
        assert!(stats["vertices"] == vertices && stats["edges"] == edges, "{file}: {stats}");
    }
}

#[test]
fn samples_have_the_counts_that_their_readme_gives() {
    let folder = Folder::new();
    for (name, vertices, edges) in [("flare", 220, 708), ("flights", 305, 2834), ("debian", 58_026, 244_854)]
    {
        let stats = folder.json(&format!("stats sample:{name} --tree bfs --json"));
        assert!(stats["vertices"] == vertices && stats["edges"] == edges, "{name}: {stats}");
    }
}

#[test]
fn stats_reads_standard_input_and_counts_loops_and_repeats() {
    let folder = Folder::new();
    let output = with_input(&mut folder.command("stats - --json"), "a b\nb a\na a\nb c\n");
    let stats: Value = serde_json::from_str(&stdout(output)).unwrap();
    assert!(stats["edges"] == 2 && stats["self_loops"] == 1 && stats["merged_edges"] == 1, "{stats}");
    assert!(["read", "tree", "bundle"].iter().all(|phase| stats["seconds"][phase].is_f64()));
    assert!(stats.get("weighted_stretch").is_none());
}

#[test]
fn the_bytes_depend_on_the_seed_and_not_on_the_threads() {
    let folder = Folder::new();
    folder.run("generate powerlaw:3000:12000 -o graph.txt");
    let export = |options: &str| folder.run(&format!("export graph.txt -o - {options}"));
    let on_one_thread = export("--seed 5 --threads 1");
    assert!(
        export("--seed 5 --threads 2") == on_one_thread && export("--seed 5 --threads 7") == on_one_thread
    );
    assert!(export("--seed 6") != on_one_thread);
}
