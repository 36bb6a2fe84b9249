//! Maps and hierarchies: backbones with shortcuts and junctions, and the files that hold them.

use std::collections::HashMap;

use glam::{DQuat, DVec3};
use serde_json::{Value, json};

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
        let is_map = flags.contains("layout");
        let point = |node: &Value| {
            let [x, y, east, north] =
                ["x", "y", "input_x", "input_y"].map(|axis| node[axis].as_f64().unwrap());
            let on_globe =
                DQuat::from_rotation_z(east.to_radians()) * DQuat::from_rotation_y(-north.to_radians());
            if is_map { on_globe * DVec3::X } else { DVec3::new(x, y, 0.0) }
        };
        let points: HashMap<_, _> =
            items(&export["nodes"]).iter().map(|node| (text(&node["id"]), point(node))).collect();
        let measure = if is_map { DVec3::angle_between } else { DVec3::distance };
        let apart = |a: &Value, b: &Value| measure(points[text(a)], points[text(b)]);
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
    assert_eq!((&line[0], &line[line.len() - 1]), (&json!([10.7, 59.9]), &json!([12.5, 41.9])));
    folder.write("trips.csv", &TRIPS.replace("54.3,2", "154.3,2"));
    assert!(folder.fail("stats trips.csv", 1).contains("line 3: \"Kiel\" has the latitude 154.3"));
}

/// A ring round the equator, with a chord across the antimeridian.
const RING: &str = "origin,dest,origin_lon,origin_lat,dest_lon,dest_lat\n\
    a,b,-170,10,-90,0\nb,c,-90,0,0,0\nc,d,0,0,90,0\nd,e,90,0,160,0\ne,f,160,0,170,-10\nf,a,170,-10,-170,10\n\
    e,a,160,0,-170,10\ng,a,180,40,-170,10\n";

#[test]
fn geojson_goes_the_short_way_and_is_cut_at_the_antimeridian() {
    let folder = Folder::new();
    folder.write("ring.csv", RING);
    for flags in ["", " --projection equal-earth:150", " --projection azimuthal:0,90"] {
        let export = folder.json(&format!("export ring.csv -o - --to geojson{flags}"));
        let lines = |source: &str, target: &str| {
            let is_it = |feature: &&Value| {
                let is = |key: &str, value: &str| feature["properties"][key] == value;
                is("lsqt_kind", "route") && is("source", source) && is("target", target)
            };
            items(&export["features"]).iter().find(is_it).unwrap()["geometry"]["coordinates"].clone()
        };
        let across = json!([[[160.0, 0.0], [170.0, -10.0], [180.0, 0.0]], [[-180.0, 0.0], [-170.0, 10.0]]]);
        assert_eq!(lines("e", "a"), across);
        assert_eq!(lines("g", "a"), json!([[[-180.0, 40.0], [-170.0, 10.0]]]));
    }
}

#[test]
fn geojson_brings_longitudes_within_180_degrees() {
    let folder = Folder::new();
    folder.write("far.csv", "origin,dest,origin_lon,origin_lat,dest_lon,dest_lat\na,b,-190,10,-200,20\n");
    let export = folder.json("export far.csv -o - --to geojson");
    assert_eq!(
        items(&export["features"]).last().unwrap()["geometry"]["coordinates"],
        json!([[[170.0, 10.0], [160.0, 20.0]]])
    );
}

#[test]
fn a_projection_is_exported_only_if_it_is_asked_for_and_is_then_saved() {
    let folder = Folder::new();
    folder.write("ring.csv", RING);
    let plain = folder.json("export ring.csv -o - --layout map");
    for node in items(&plain["nodes"]) {
        let [x, y, east, north] = ["x", "y", "input_x", "input_y"].map(|key| node[key].as_f64().unwrap());
        assert_eq!(((x - east) % 360.0, -y), (0.0, north));
    }

    folder.run("export ring.csv -o saved.json --projection equal-earth:150");
    let saved = folder.json("export saved.json -o -");
    assert_eq!((&saved["lsqt"]["projection"], &saved["edges"]), (&json!("equal-earth:150"), &plain["edges"]));
    for (node, before) in items(&saved["nodes"]).iter().zip(items(&plain["nodes"])) {
        assert!(node["x"] != before["x"] && node["input_x"] == before["input_x"]);
    }
    let picture = |input: &str| {
        folder.run(&format!("render {input} -o map.svg --size 400x250"));
        folder.read("map.svg")
    };
    assert!(picture("saved.json") == picture("ring.csv --projection equal-earth:150"));
    assert!(picture("saved.json") == picture("ring.csv --like saved.json"));
    assert!(picture("saved.json --projection auto") == picture("ring.csv"));
    assert!(folder.json("export saved.json -o - --layout force")["lsqt"].get("projection").is_none());
    assert!(folder.fail("stats square.txt --projection auto", 1).contains("longitudes and latitudes"));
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
