//! Communities: those that are there are found and kept together, and no others are shown.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::{Folder, items, text};

fn with_graph(spec: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("generate {spec} -o graph.txt"));
    folder
}

/// Each vertex's community, after checking that each community is one subtree.
fn subtrees(export: &Value) -> HashMap<&str, u64> {
    let nodes = items(&export["nodes"]);
    let of: HashMap<_, _> =
        nodes.iter().map(|node| (text(&node["id"]), node["lsqt_community"].as_u64().unwrap())).collect();
    let is_top =
        |node: &&Value| node["parent"].as_str().is_none_or(|parent| of[parent] != of[text(&node["id"])]);
    assert_eq!(nodes.iter().filter(is_top).count(), of.values().collect::<HashSet<_>>().len());
    of
}

#[test]
fn planted_communities_are_found_as_igraph_finds_them_on_any_number_of_threads() {
    // The second is large enough to be swept in batches.
    for (spec, count) in [("communities:300:2400:5", 5), ("communities:4000:48000:12", 12)] {
        let folder = with_graph(spec);
        let export = folder.run("export graph.txt -o - --threads 1");
        assert!(export == folder.run("export graph.txt -o - --threads 3"));
        assert_eq!(subtrees(&serde_json::from_str(&export).unwrap()).values().max(), Some(&(count - 1)));
        let script = "import igraph, json, random, sys
random.seed(0)
export = json.load(sys.stdin)
graph = igraph.Graph.DictList(export['nodes'], export['edges'], vertex_name_attr='id')
print([graph.modularity(graph.vs['lsqt_community']), graph.community_leiden('modularity').modularity])";
        let [ours, theirs]: [f64; 2] =
            serde_json::from_str(&folder.tool("python3", &["-c", script], &export)).unwrap();
        let stated = folder.json("stats graph.txt --json")["communities"]["modularity"].as_f64().unwrap();
        assert!((stated - ours).abs() < 1e-6 && ours > theirs - 0.01, "{stated} {ours} {theirs}");
    }
}

#[test]
fn noise_and_meshes_show_none_and_keep_the_tree_of_least_stretch() {
    let specs = [
        "random:40:120",
        "random:2000:2600",
        "random:500:5000",
        "powerlaw:1500:6000",
        "complete:30",
        "star:50",
        "grid:40x40",
    ];
    for spec in specs {
        let folder = with_graph(spec);
        let [auto, none] = ["auto", "none"]
            .map(|which| folder.json(&format!("stats graph.txt --json --communities {which}")));
        assert_eq!(auto["communities"]["used"], false, "{spec}");
        assert_eq!(
            (&auto["average_stretch"], &none["communities"]),
            (&none["average_stretch"], &Value::Null)
        );
        assert!(folder.run("stats graph.txt").contains("no communities"));
        assert!(!folder.run("export graph.txt -o - --layout none").contains("lsqt_community"));
    }
    let folder = with_graph("random:500:5000");
    folder.run("render graph.txt -o figure.svg");
    assert!(folder.read("figure.svg").contains("No communities beyond chance"));
    subtrees(&folder.json("export graph.txt -o - --communities detect"));
}

#[test]
fn in_a_complete_graph_only_the_weights_decide_and_negative_ones_do_not_attract() {
    let folder = Folder::new();
    let found = |weight: &dyn Fn(u32, u32) -> f64| {
        let pairs = (0..30).flat_map(|a| (0..a).map(move |b| (a, b)));
        folder.write(
            "graph.txt",
            &String::from_iter(pairs.map(|(a, b)| format!("{a} {b} {}\n", weight(a, b)))),
        );
        let found = &folder.json("stats graph.txt --json --format edgelist")["communities"];
        (found["used"] == true).then(|| found["count"].as_u64().unwrap())
    };
    let noise = |a: u32, b: u32| f64::from((a * 30 + b).pow(2).wrapping_mul(0x9e37_79b9) >> 24) / 256.0;
    assert_eq!(found(&noise), None);
    assert_eq!(found(&|a, b| if a % 3 == b % 3 { 0.8 } else { 0.2 * noise(a, b) }), Some(3));
    assert_eq!(found(&|a, b| if a % 2 == b % 2 { 0.3 } else { -0.9 }), Some(2));
}

#[test]
fn a_user_s_own_groups_are_kept_together_and_their_faults_are_named() {
    let folder = Folder::new();
    folder.write("ring.txt", "a b\nb c\nc d\nd e\ne f\nf a\n");
    folder.write("teams.csv", "id,team,lsqt_community\na,x,own\nb,x,own\nc,y,own\nd,x,own\ne,,own\nf,,own\n");
    let output =
        folder.command("export ring.txt --nodes teams.csv --communities team -o work.json").output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains("not connected") && said.contains("2 vertices"), "{said}");
    let saved = folder.json("export work.json -o -");
    assert_eq!(saved["nodes"][0]["lsqt_community"], "own");
    assert!(folder.fail("stats ring.txt --nodes teams.csv --communities tema", 1).contains("team"));
}

#[test]
fn a_saved_file_keeps_its_communities() {
    let folder = with_graph("communities:300:2400:5");
    folder.run("export graph.txt -o work.json");
    assert!(folder.run("export work.json -o -") == folder.read("work.json"));
    assert_eq!(
        folder.json("stats work.json --json")["communities"],
        folder.json("stats graph.txt --json")["communities"]
    );
    let finer = folder.json("stats graph.txt --json --resolution 8")["communities"]["count"].as_u64();
    assert!(finer > Some(5));
}
