//! Maps and hierarchies: backbones with shortcuts and junctions, and the files that hold them.

use std::collections::HashMap;

use serde_json::Value;

use super::{Folder, items, text};
use crate::support::project_file;

const TRIPS: &str = "origin,dest,origin_lon,origin_lat,dest_lon,dest_lat,flow\n\
    Oslo,Rome,10.7,59.9,12.5,41.9,4\nOslo,Kiel,10.7,59.9,10.1,54.3,2\nKiel,Rome,10.1,54.3,12.5,41.9,1\n";

#[test]
fn no_route_on_a_map_is_longer_than_the_detour_allows() {
    let folder = Folder::new();
    for (flags, detour) in [("--layout map", 2.0), ("--layout input --detour 1.2", 1.2), ("--detour 3", 3.0)]
    {
        let export = folder.json(&format!("export sample:flights -o - {flags}"));
        let point = |node: &Value| glam::DVec2::from(["x", "y"].map(|axis| node[axis].as_f64().unwrap()));
        let points: HashMap<_, _> =
            items(&export["nodes"]).iter().map(|node| (text(&node["id"]), point(node))).collect();
        let apart = |a: &Value, b: &Value| points[text(a)].distance(points[text(b)]);
        let ratio = |edge: &Value| {
            items(&edge["path"]).windows(2).map(|step| apart(&step[0], &step[1])).sum::<f64>()
                / apart(&edge["source"], &edge["target"])
        };
        let worst = items(&export["edges"]).iter().map(ratio).fold(0.0, f64::max);
        assert!(worst <= detour * 1.0001 && worst > 0.9 * detour, "{flags}: {worst}");
        assert_eq!(export["lsqt"]["version"], 2);
    }
    assert_eq!(folder.json("export sample:flights -o - --layout input")["lsqt"]["version"], 1);
}

#[test]
fn degrees_make_a_map_with_coastlines_and_export_as_geojson() {
    let folder = Folder::new();
    folder.write("trips.csv", TRIPS);
    for (flags, has_coast) in [("", true), (" --coastlines off", false), (" --layout force", false)] {
        folder.run(&format!("render trips.csv -o map.svg{flags}"));
        assert_eq!(folder.read("map.svg").contains("Guides"), has_coast, "{flags}");
    }
    let features = folder.json("export trips.csv -o - --to geojson");
    let is_long_way = |feature: &&Value| {
        feature["properties"]["source"] == "Oslo" && feature["properties"]["target"] == "Rome"
    };
    let line =
        items(&items(&features["features"]).iter().find(is_long_way).unwrap()["geometry"]["coordinates"][0]);
    assert_eq!(
        (&line[0], &line[line.len() - 1]),
        (&serde_json::json!([10.7, 59.9]), &serde_json::json!([12.5, 41.9]))
    );
    folder.write("trips.csv", &TRIPS.replace("54.3,2", "154.3,2"));
    assert!(folder.fail("stats trips.csv", 1).contains("line 3: \"Kiel\" has the latitude 154.3"));
}

#[test]
fn junctions_are_on_routes_but_are_never_vertices() {
    let folder = Folder::new();
    folder.write("calls.txt", "ui/a core/x\nui/b core/y\nui/a ui/b\n");
    let export = folder.json("export calls.txt -o - --hierarchy path:/ --layout circle");
    assert_eq!((items(&export["nodes"]).len(), items(&export["junctions"]).len()), (4, 3));
    assert_eq!(
        Vec::from_iter(items(&export["edges"]).iter().map(|edge| items(&edge["path"]).len())),
        [5, 5, 3]
    );
    assert_eq!(folder.json("stats calls.txt --json --hierarchy path:/")["vertices"], 4);
    for (parents, message) in
        [("a,b\nb,c\nc,a\nd,\n", "form a cycle"), ("a,z\nb,\nc,\nd,\n", "the parent of \"a\" is \"z\"")]
    {
        folder.write("tree.csv", &format!("id,boss\n{parents}"));
        assert!(
            folder.fail("stats square.txt --nodes tree.csv --hierarchy parent:boss", 1).contains(message)
        );
    }
}

#[test]
fn the_committed_version_2_file_opens_whole_and_a_damaged_route_is_named() {
    let (folder, saved) =
        (Folder::new(), std::fs::read_to_string(project_file("tests/saved/version-2.json")).unwrap());
    folder.write("two.json", &saved);
    let (before, after): (Value, _) =
        (serde_json::from_str(&saved).unwrap(), folder.json("export two.json -o -"));
    assert!(
        ["nodes", "junctions", "edges", "bundles"]
            .iter()
            .all(|key| before[key] == after[key] && !items(&after[key]).is_empty())
    );
    assert!(folder.json("stats two.json --json")["shortcuts"].as_u64() > Some(0));
    folder.write("two.json", &saved.replacen("\"path\":[\"ui/a\"", "\"path\":[\"db/p\"", 1));
    assert!(folder.fail("stats two.json", 1).contains("the path of edge 0, from \"ui/a\""));
}
