//! The flags, files and JSON keys that 0.2.0 added.

use std::process::Command;

use serde_json::Value;

/// Holds `edges.csv` and `places.csv`: two teams of four, each a clique, with two edges between them.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let id =
            |number: usize| format!("{}.{}", ["red", "blue"][number / 4], char::from(b"abcdefgh"[number]));
        let pairs = (0..8).flat_map(|b| (0..b).map(move |a| (a, b)));
        let mut edges = "source,target,weight,kind\n".to_owned();
        for (a, b) in pairs.filter(|(a, b)| a / 4 == b / 4).chain([(1, 4), (3, 6)]) {
            edges += &format!("{},{},{},{}\n", id(a), id(b), 1 + a, ["rail", "road"][b % 2]);
        }
        let mut places = "id,nickname,team,boss,age,longitude,latitude\n".to_owned();
        for number in 0..8 {
            let boss = if number % 4 == 0 { String::new() } else { id(number / 4 * 4) };
            let (team, east, north) = (number / 4, number / 4 * 5 + number % 2, 40 + number % 4 / 2);
            places +=
                &format!("{},N{number},T{team},{boss},{},{east},{north}\n", id(number), 20 + 3 * number);
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("edges.csv"), edges).unwrap();
        std::fs::write(folder.path().join("places.csv"), places).unwrap();
        Self(folder)
    }

    /// The program's status and output.
    fn run(&self, arguments: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lsqt"));
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").current_dir(self.0.path());
        let output = command.args(arguments.split_whitespace()).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8_lossy(&output.stdout).into_owned())
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        let (status, output) = self.run(arguments);
        assert_eq!(status, 0, "{arguments}");
        serde_json::from_str(&output).unwrap()
    }

    /// Each of `flags` is `name` or `name=value|value`, and every value must be taken.
    #[track_caller]
    fn assert_taken(&self, command: &str, flags: &str, statuses: &[i32]) {
        for flag in flags.split_whitespace() {
            let forms = match flag.split_once('=') {
                Some((name, values)) => values.split('|').map(|value| format!("--{name} {value}")).collect(),
                None => vec![format!("--{flag}")],
            };
            for form in forms {
                assert!(statuses.contains(&self.run(&format!("{command} {form}")).0), "{command} {form}");
            }
        }
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }
}

#[track_caller]
fn assert_keys(object: &Value, keys: &str) {
    keys.split_whitespace().for_each(|key| assert!(object.get(key).is_some(), "no {key} in {object}"));
}

const TEAMS: &str = "edges.csv --nodes places.csv";
const INPUT: &str = "id=id|1 label=nickname lonlat=longitude,latitude min-weight=2 resolution=0.5
    communities=team|auto|detect|none detour=1.5 hierarchy=by:team|by:team,boss|path:.|parent:boss|community";
/// These parse, but need not suit the file.
const OTHER_INPUT: &str = "bipartite position=longitude,latitude hierarchy=file delimiter=tab|space
    format=parquet|arrow|npy|xgmml|gdf|dl|lgl|tgf|multiline";
const PICTURE: &str = "layout=map|circle arrows=on|off|auto coastlines=on|off labels=off|auto dpi=100
    colour-edges-by=weight|sign|kind|attribute:kind edge-colour=teal bundle-colour=navy size-range=2,30
    colour-by=community|in-degree|out-degree|strength|attribute:age size-by=in-degree|out-degree|strength
    colour-scale=auto|categories|linear|log|diverging|frequency color-scale=log edge-color-scale=log
    edge-colour-scale=auto|categories|linear|log|diverging|frequency edge-palette=viridis
    palette=set2|rdbu_r|navy,white,#c00|T0=seagreen,T1=#a52a2a label-vertices=red.a,blue.e";

#[test]
fn every_flag_is_taken() {
    let folder = Folder::new();
    folder.assert_taken(&format!("stats {TEAMS}"), &format!("{INPUT} layout=force|map|circle"), &[0]);
    folder.assert_taken(&format!("stats {TEAMS}"), OTHER_INPUT, &[0, 1]);
    folder.assert_taken(
        &format!("export {TEAMS} -o -"),
        "layout=map|circle to=geojson table=junctions",
        &[0],
    );
    let render = format!("render {TEAMS} -o a.svg --renderer cpu");
    folder.assert_taken(&format!("{render} --size 200x150"), PICTURE, &[0]);
    folder.assert_taken(&render, "size=60x40mm|6x4cm|3.5x3in attributes=on|off", &[0]);

    // The other commands share these flags. With no display, the viewer ends with status 1.
    let first_value = |flag: &str| format!(" --{}", flag.split('|').next().unwrap());
    let [input, picture] = [INPUT, PICTURE].map(|flags| {
        String::from_iter(flags.split_whitespace().filter(|flag| !flag.contains("color")).map(first_value))
    });
    assert_eq!(folder.run(&format!("export {TEAMS} -o a.json{input}")).0, 0);
    assert_eq!(folder.run(&format!("{render}{input}{picture}")).0, 0);
    for command in ["view", ""] {
        assert_eq!(folder.run(&format!("{command} {TEAMS} --renderer cpu{input}{picture}")).0, 1);
    }
    for flag in ["--detour 1", "--resolution 0", "--hierarchy oak", "--palette oak", "--dpi 1", "--size 0x0"]
    {
        assert_eq!(folder.run(&format!("{render} {flag}")), (2, String::new()), "{flag}");
    }
}

#[test]
fn figures_have_the_size_that_was_asked_for() {
    let folder = Folder::new();
    for (flags, size) in [("--size 2x1in --dpi 100", [200, 100]), ("--size 25.4x50.8mm", [300, 600])] {
        assert_eq!(folder.run(&format!("render edges.csv -o a.png --renderer cpu {flags}")).0, 0);
        assert_eq!(folder.read("a.png")[16..24], *size.map(u32::to_be_bytes).as_flattened(), "{flags}");
    }
    assert_eq!(folder.run("render edges.csv -o page.html --size 200x150 --renderer cpu").0, 0);
    assert!(String::from_utf8(folder.read("page.html")).unwrap().contains("<script"));
}

#[test]
fn statistics_keep_their_keys() {
    let folder = Folder::new();
    let stats = folder.json(&format!("stats {TEAMS} --json --communities team --layout force"));
    assert_keys(&stats, "shortcuts junctions");
    assert_keys(&stats["communities"], "used count modularity chance_modularity");
    assert_keys(&stats["drawing"], "distortion distortion_p99 ink");
    assert_keys(&stats["seconds"], "communities");
    assert!(stats["communities"]["count"] == 2 && stats["communities"]["verdict"] == "given");

    let verdict = &folder.json("stats edges.csv --json")["communities"]["verdict"];
    assert!(["real", "chance", "mesh"].iter().any(|known| verdict == known), "{verdict}");
    for flag in ["--communities none", "--tree refined"] {
        assert!(folder.json(&format!("stats edges.csv --json {flag}")).get("communities").is_none());
    }
}

#[test]
fn exports_are_trees_in_version_1_unless_asked_otherwise() {
    let folder = Folder::new();
    for flags in ["", "--communities team", "--communities detect", "--layout input"] {
        let saved = folder.json(&format!("export {TEAMS} -o - {flags}"));
        let links = saved["edges"].as_array().unwrap().iter().filter(|edge| edge["backbone"] == true);
        assert_eq!((links.count(), &saved["lsqt"]["version"]), (7, &1.into()), "{flags}");
    }
    let grouped = folder.json(&format!("export {TEAMS} -o - --communities team"));
    assert_keys(&grouped["lsqt"], "communities");
    assert!(grouped["nodes"][0]["lsqt_community"].is_u64());
}

#[test]
fn maps_and_hierarchies_keep_their_keys_and_their_files() {
    let folder = Folder::new();
    let map = folder.json(&format!("export {TEAMS} -o - --layout map --detour 1.2"));
    assert!(map["lsqt"]["version"] == 2 && map["lsqt"]["detour"] == 1.2);
    assert_eq!(map["lsqt"]["input_frame"], "geographic");

    let features = folder.json(&format!("export {TEAMS} -o - --to geojson"))["features"].take();
    let route = features.as_array().unwrap().iter().find(|line| line["properties"]["lsqt_kind"] == "route");
    assert_keys(&route.unwrap()["properties"], "source target weight");
    assert_keys(&route.unwrap()["geometry"], "type coordinates");

    let nested = folder.json(&format!("export {TEAMS} -o - --hierarchy by:team"));
    assert!(nested["lsqt"]["version"] == 2 && nested["nodes"].as_array().unwrap().len() == 8);
    assert_keys(&nested["junctions"][0], "id parent x y");
    assert_eq!(folder.run(&format!("export {TEAMS} -o out.csv --hierarchy by:team --label nickname")).0, 0);
    assert!(folder.read("out.junctions.csv").starts_with(b"id,"));
    assert!(String::from_utf8(folder.read("out.csv")).unwrap().contains("source_label,target_label"));
}

#[cfg(feature = "viewer")]
#[test]
fn the_frame_benchmark_keeps_its_keys() {
    let report =
        Folder::new().json("bench edges.csv --json --frames 1 --size 400x300 --no-panels --skip-plain");
    assert_keys(&report, "renderer");
    for scenario in ["pan", "zoom", "drag", "drag_hub", "hover"] {
        assert_keys(&report["scenarios"][scenario], "pictures_per_s");
    }
}
