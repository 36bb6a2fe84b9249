//! What filters hide stays out of figures, pages and exports of what is shown.

use std::io::Read;

use base64::Engine;
use serde_json::{Value, json};

use super::{Folder, items, text};

/// Three teams round hubs who have not consented, and whose every name and value says so.
fn folder() -> Folder {
    let (folder, mut edges) = (Folder::new(), "source,target,weight,note\n".to_owned());
    let mut nodes = "id,label,consent,dept,pay,lon,lat,SECRET_column\n".to_owned();
    for team in 0..3 {
        nodes += &format!("SECRET{team},SECRET hub,no,SECRET office,98765,{team}5,15,SECRET\n");
        edges += &format!("SECRET{team},SECRET{},50,SECRET tie\n", (team + 1) % 3);
        for member in 0..8 {
            nodes += &format!(
                "p{team}{member},Person {team}{member},yes,d{team},1{member}0,{team}{member},1{},\n",
                member * 3 % 8
            );
            edges += &format!(
                "SECRET{team},p{team}{member},50,SECRET tie\np{team}{member},p{team}{},1,open\n",
                (member + 1) % 8
            );
        }
        edges += &format!("p{team}0,p{}4,1,open\np{team}1,p{team}0,7,SECRET row\n", (team + 1) % 3);
    }
    folder.write("edges.csv", &edges);
    folder.write("nodes.csv", &nodes);
    folder
}

/// Saves the graph as `view.json`, under filters that hide all that is secret.
fn save(folder: &Folder, flags: &str) {
    let mut saved = folder.json(&format!("export edges.csv --nodes nodes.csv -o - {flags}"));
    let open_rows = json!({"subject": {"edge_attribute": "note"}, "values": ["open"]});
    let filters = json!({"attribute": {"name": "consent", "values": ["yes"]}, "more": [open_rows]});
    saved["lsqt"]["view"] = json!({"filters": filters, "pins": ["SECRET0"]});
    folder.write("view.json", &saved.to_string());
}

/// The file's text or, of a page, its data.
fn contents(folder: &Folder, name: &str) -> String {
    let text = folder.read(name);
    let Some((_, rest)) = text.split_once("application/octet-stream\">") else { return text };
    let packed = base64::engine::general_purpose::STANDARD.decode(rest.split('<').next().unwrap()).unwrap();
    let mut data = Vec::new();
    flate2::read::ZlibDecoder::new(&packed[..]).read_to_end(&mut data).unwrap();
    String::from_utf8_lossy(&data).into_owned()
}

const BACKBONES: [&str; 5] = [
    "--communities detect",
    "--tree refined",
    "--layout map",
    "--hierarchy by:dept --layout circle",
    "--communities dept",
];

#[test]
fn no_figure_or_page_names_what_is_hidden() {
    let folder = folder();
    let styles = [
        "--labels 99",
        "--colour-by dept --colour-edges-by note",
        "--colour-by pay --size-by pay",
        "--colour-by branch",
    ];
    for backbone in BACKBONES {
        save(&folder, backbone);
        for (style, name) in styles.iter().flat_map(|style| ["out.svg", "out.html"].map(|name| (style, name)))
        {
            folder.run(&format!("render view.json -o {name} --size 600x400 --renderer cpu {style}"));
            let written = contents(&folder, name);
            assert!(written.contains("Person"), "{backbone} {style} {name}");
            assert!(!written.contains("SECRET") && !written.contains("98,765"), "{backbone} {style} {name}");
        }
    }
    assert!(folder.fail("render view.json -o out.svg --highlight SECRET0", 1).contains("hidden"));
}

#[test]
fn every_format_can_hold_only_what_is_shown() {
    let folder = folder();
    for backbone in BACKBONES {
        save(&folder, backbone);
        for format in ["json", "csv", "graphml", "gexf", "dot", "geojson"] {
            let whole = folder.command(&format!("export view.json -o all.{format}")).output().unwrap();
            assert!(String::from_utf8_lossy(&whole.stderr).contains("--shown"));
            assert!(folder.read(&format!("all.{format}")).contains("SECRET"));
            folder.run(&format!("export view.json -o part.{format} --shown"));
            if format != "geojson" {
                let stats = folder.json(&format!("stats part.{format} --json"));
                assert_eq!([&stats["vertices"], &stats["edges"]], [24, 27], "{backbone} {format}");
            }
        }
        let files = std::fs::read_dir(folder.path(""))
            .unwrap()
            .map(|file| file.unwrap().file_name().into_string().unwrap());
        for name in files.filter(|name| name.starts_with("part.")) {
            assert!(
                !folder.read(&name).contains("SECRET") && !folder.read(&name).contains("98765"),
                "{backbone} {name}"
            );
        }

        let part: Value = serde_json::from_str(&folder.read("part.json")).unwrap();
        let (edges, nodes) = (items(&part["edges"]), ["nodes", "junctions"].map(|key| part[key].as_array()));
        let placed = Vec::from_iter(nodes.into_iter().flatten().flatten().map(|node| text(&node["id"])));
        assert!(
            edges.iter().all(|edge| edge["weight"] == 1.0
                && items(&edge["path"]).iter().all(|id| placed.contains(&text(id))))
        );
        for bundle in items(&part["bundles"]) {
            let passes = |edge: &Value| {
                ["source", "target"].iter().all(|end| items(&edge["path"]).contains(&bundle[end]))
            };
            assert_eq!(bundle["size"], items(&bundle["edges"]).len());
            assert!(
                items(&bundle["edges"]).iter().all(|place| passes(&edges[place.as_u64().unwrap() as usize]))
            );
        }
    }
}
