//! Saved work reopens whole.

use serde_json::{Value, json};

use super::{Folder, items};

fn column(export: &Value, key: &str) -> Vec<Value> {
    items(&export["nodes"]).iter().map(|node| node[key].clone()).collect()
}

/// `tests/saved/version-1.json` must never change: it stands for the files that users have kept.
#[test]
fn a_version_1_file_reopens_with_all_it_held() {
    let folder = Folder::new();
    let saved: Value = serde_json::from_str(&folder.read("saved.json")).unwrap();
    assert_eq!(folder.json("export saved.json -o -"), saved);
    let stats = folder.json("stats saved.json --json");
    assert!(stats["self_loops"] == 2 && stats["merged_edges"] == 3, "{stats}");
}

#[test]
fn an_export_of_an_export_has_the_same_bytes() {
    let folder = Folder::new();
    // Sums of these weights round differently in different orders.
    let rows =
        (0..600).map(|row| format!("{},{},{}\n", row % 13, row * row % 11, f64::from(row).sin() * 1e3));
    folder.write("sums.csv", &format!("source,target,weight\n{}", rows.collect::<String>()));
    folder.write("clash.csv", "source,target,path,path_,backbone\na,b,1,x,\nb,c,,y,no\nc,a,2.5,,yes\n");
    for input in ["square.txt", "saved.json", "sums.csv", "clash.csv", "sample:flare", "sample:flights"] {
        folder.run(&format!("export {input} -o first.json"));
        assert!(folder.run("export first.json -o - --seed 9") == folder.read("first.json"), "{input}");
    }
}

#[test]
fn only_the_version_is_required_of_the_header() {
    let folder = Folder::new();
    let nodes = json!([{"id": "a", "parent": "b", "colour": "red"}, {"id": "b", "parent": null}]);
    let file = json!({"lsqt": {"version": 1}, "nodes": nodes, "edges": [{"source": "a", "target": "b"}]});
    folder.write("bare.json", &format!("{file:#}"));
    assert_eq!(folder.json("export bare.json --layout none -o -")["nodes"], nodes);
}

#[test]
fn flags_replace_only_what_they_name() {
    let folder = Folder::new();
    folder.run("generate grid:9x9 -o grid.txt");
    folder.run("export grid.txt --tree bfs -o grid.json");
    let saved = folder.json("export grid.json -o -");
    for flag in ["--layout tidy", "--root 17"] {
        let moved = folder.json(&format!("export grid.json {flag} -o -"));
        assert!(moved["edges"] == saved["edges"] && column(&moved, "x") != column(&saved, "x"), "{flag}");
    }
    let rerouted = folder.json("export grid.json --tree refined -o -");
    assert!(rerouted["edges"] != saved["edges"] && column(&rerouted, "x") == column(&saved, "x"));
}

#[test]
fn the_largest_component_keeps_its_saved_backbone_and_positions() {
    let folder = Folder::new();
    let mut expected = items(&folder.json("export saved.json -o -")["nodes"]).to_vec();
    expected.retain(|node| node["id"] != "alone");
    assert_eq!(items(&folder.json("export saved.json --largest-component -o -")["nodes"]), expected);
}

#[test]
fn a_newer_version_is_refused_whatever_else_it_holds() {
    let folder = Folder::new();
    folder.write("new.json", r#"{"lsqt": {"weights": [], "version": 3}, "nodes": 7}"#);
    let message = folder.fail("stats new.json", 1);
    assert!(message.contains("newer") && message.contains("version 3"), "{message}");
}

#[test]
fn damage_is_named_with_its_line() {
    let folder = Folder::new();
    let whole = folder.read("saved.json");
    for (old, new, expected) in [
        (r#""version":1"#, r#""version":"1""#, "line 1: this saved file is damaged: its version"),
        (r#""id":"alone""#, r#""id":"b""#, "line 8: this saved file is damaged: two vertices have the id"),
        (r#""id":"alone","#, "", "line 8: this saved file is damaged: \"id\" is missing"),
        (r#""x":4.0,"y":3.0,"#, "", "line 8: this saved file is damaged: some vertices have positions"),
        (r#""x":4.0"#, r#""x":1e99"#, "line 8"),
        (r#""source":"-5""#, r#""source":"z""#, "line 17: this saved file is damaged: there is no vertex"),
        (r#""source":"-5""#, r#""source":"b""#, "to itself"),
        (r#""source":"-5""#, r#""source":"007""#, "the same vertices"),
        (r#""weight":3.0"#, r#""weight":"heavy""#, "not a number"),
        (r#""direction":"none""#, r#""direction":"up""#, "not a direction"),
        (r#""parent":"c\\""#, r#""parent":"z""#, "no vertex \"z\" to be a parent"),
        (r#""parent":"c\\""#, r#""parent":"alone""#, "backbone is damaged"),
        (r#""parent":"c\\""#, r#""parent":null"#, "backbone is damaged"),
        (r#""/usr/b","parent":null"#, r#""/usr/b","parent":"007""#, "backbone is damaged"),
        ("\n\"edges\":", "\n\"links\":", "missing field `edges`"),
    ] {
        assert!(whole.contains(old), "{old}");
        folder.write("damaged.json", &whole.replace(old, new));
        let message = folder.fail("stats damaged.json", 1);
        assert!(message.contains("damaged.json") && message.contains(expected), "{new}: {message}");
    }
    for (line_end, _) in whole.trim_end().match_indices('\n') {
        folder.write("cut.json", &whole[..line_end]);
        assert!(folder.fail("stats cut.json", 1).contains("ends too soon"));
    }
}

#[test]
fn flags_for_reading_are_not_ignored_in_silence() {
    let folder = Folder::new();
    let output = folder.command("stats saved.json --weight cost").output().unwrap();
    assert_eq!(String::from_utf8(output.stderr).unwrap().matches("opens as it was saved").count(), 1);
}
