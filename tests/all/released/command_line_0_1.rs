//! The commands, flags, exit statuses and JSON keys of 0.1.0.

use std::process::Command;

use serde_json::Value;

/// Runs the program in a folder that holds `edges.csv` and `places.csv`, and gives its status and output.
fn lsqt(arguments: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let edges = "source,target,weight\nhub,a,9\nhub,b,9\nhub,c,9\na,b,1\na,c,1\nc,a,2\n";
    std::fs::write(folder.path().join("edges.csv"), edges).unwrap();
    let places = "id,label,x,y,age\nhub,Hub,0,0,1\na,A,1,0,2\nb,B,0,1,3\nc,C,1,1,4\n";
    std::fs::write(folder.path().join("places.csv"), places).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lsqt"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").current_dir(folder.path());
    let output = command.args(arguments.split_whitespace()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8_lossy(&output.stdout).into_owned())
}

#[track_caller]
fn json(arguments: &str) -> Value {
    let (status, output) = lsqt(arguments);
    assert_eq!(status, 0, "{arguments}");
    serde_json::from_str(&output).unwrap()
}

#[track_caller]
fn assert_keys(object: &Value, keys: &str) {
    keys.split_whitespace().for_each(|key| assert!(object.get(key).is_some(), "no {key} in {object}"));
}

/// Each of `flags` is `name` or `name=value|value`, and every value must be taken.
#[track_caller]
fn assert_taken(command: &str, flags: &str, statuses: &[i32]) {
    for flag in flags.split_whitespace() {
        let forms = match flag.split_once('=') {
            Some((name, values)) => values.split('|').map(|value| format!("--{name} {value}")).collect(),
            None => vec![format!("--{flag}")],
        };
        for form in forms {
            assert!(statuses.contains(&lsqt(&format!("{command} {form}")).0), "{command} {form}");
        }
    }
}

const INPUT: &str = "format=csv nodes=places.csv source=source|1 target=target|2 weight=weight|3
    direction=directed|undirected header=yes delimiter=, decimal=point encoding=utf-8 largest-component
    tree=refined|akpw|bfs|mst effort=fast|normal|best weights=strength|length|ignore akpw-growth=2 seed=5
    threads=1 trace=trace.json";
/// These parse, but do not suit the file.
const OTHER_INPUT: &str = "header=no decimal=comma sheet=First member=edges.csv
    format=edgelist|tsv|xlsx|adjlist|matrix|json|graphml|gexf|gml|dot|mtx|pajek|sif|metis|dimacs";
const PICTURE: &str = "layout=force|radial|tidy|input root=a theme=dark|light strength=0|0.5|1 exposure=2
    mode=bundles|edges|bundles-over-edges|edges-over-bundles colour-edges-by=density|ends|direction
    color-edges-by=ends edge-colour=#f00 edge-color=#f00 edge-opacity=0.5 edge-width=2
    width-scale=linear|sqrt|log bundle-width=2 bundle-colour=#00ff00 bundle-color=#00ff0080 bundle-opacity=0.5
    colour-by=none|branch|degree|age color-by=age size-by=none|degree|age vertex-size=2 vertices=on|off
    backbone=on|off labels=0|3 label-size=9 legend=on|off";

#[test]
fn every_flag_is_taken() {
    assert_taken("stats edges.csv", &format!("{INPUT} json top=2"), &[0]);
    assert_taken("stats edges.csv", OTHER_INPUT, &[0, 1]);
    let export = "layout=none|force|radial|tidy|input root=a to=json|csv|graphml|gexf|dot|gv
        table=edges|vertices|bundles replace-input";
    assert_taken("export edges.csv --nodes places.csv --output -", export, &[0]);
    let render = "render edges.csv --nodes places.csv -o a.png --size 80x60 --renderer cpu";
    assert_taken(render, &format!("{PICTURE} scale=2 highlight=a transparent replace-input"), &[0]);
    assert_taken("render edges.csv -o a.png --size 80x60", "renderer=auto|gpu adapter=0", &[0, 1]);
    assert_taken("generate grid:2x2", "seed=1 output=a.txt", &[0]);
    assert_taken("man", "output=.", &[0]);

    // The other commands share these flags. With no display, the viewer ends with status 1.
    let first_value = |flag: &str| format!(" --{}", flag.split('|').next().unwrap());
    let [input, picture] = [INPUT, PICTURE].map(|flags| {
        String::from_iter(flags.split_whitespace().filter(|flag| !flag.contains("color")).map(first_value))
    });
    assert_eq!(lsqt(&format!("export edges.csv -o a.json{input}")).0, 0);
    assert_eq!(lsqt(&format!("render edges.csv -o a.svg{input}{picture}")).0, 0);
    for command in ["view", ""] {
        assert_eq!(lsqt(&format!("{command} edges.csv --size 90x90 --adapter 0{input}{picture}")).0, 1);
    }
}

#[test]
fn statuses_tell_success_from_bad_input_from_bad_usage() {
    let specs = "grid:2x2 powerlaw:9:12 random:9:12 communities:20:30:2 path:3 cycle:3 star:3 complete:3";
    let mut good = Vec::from_iter(specs.split(' ').map(|spec| format!("generate {spec}")));
    good.extend("json csv graphml gexf dot gv".split(' ').map(|end| format!("export edges.csv -o a.{end}")));
    good.extend("png svg pdf".split(' ').map(|end| format!("render edges.csv -o a.{end}")));
    good.extend("bash elvish fish powershell zsh".split(' ').map(|shell| format!("completions {shell}")));
    good.extend(
        ["--help", "-h", "--version", "-V", "man", "stats sample:flare", "stats sample:flights"]
            .map(String::from),
    );
    good.iter().for_each(|arguments| assert_eq!(lsqt(arguments).0, 0, "{arguments}"));
    for arguments in
        ["stats missing.csv", "stats -", "export edges.csv -o edges.csv", "export edges.csv -o - --root z"]
    {
        assert_eq!(lsqt(arguments), (1, String::new()), "{arguments}");
    }
    for arguments in ["stats", "stats edges.csv --tree oak", "render edges.csv", "export edges.csv -o a.xyz"]
    {
        assert_eq!(lsqt(arguments), (2, String::new()), "{arguments}");
    }
}

#[test]
fn statistics_keep_their_keys() {
    let stats = json("stats edges.csv --json");
    assert_keys(&stats, "vertices edges components self_loops merged_edges backbone_edges remainder_edges");
    assert_keys(&stats, "segments bundles average_stretch weighted_stretch max_stretch");
    assert_keys(&stats["seconds"], "read tree bundle");
    assert_keys(&stats["largest_bundles"][0], "source target size");
    assert_eq!((&stats["edges"], &stats["average_stretch"]), (&5.into(), &1.4.into()));
}

#[test]
fn exports_keep_their_keys_and_their_version() {
    let export = "export edges.csv --nodes places.csv --direction directed -o -";
    for layout in ["force", "radial", "tidy", "input"] {
        let saved = json(&format!("{export} --layout {layout}"));
        assert_eq!(saved["lsqt"]["version"], 1);
        assert_keys(
            &saved["lsqt"],
            "weights self_loops merged_edges input_frame node_attributes edge_attributes",
        );
        assert_keys(&saved, "directed multigraph graph");
        assert_keys(&saved["nodes"][0], "id label parent x y input_x input_y age");
        assert_keys(&saved["edges"][4], "source target weight backward_weight direction backbone path");
        assert_keys(&saved["bundles"][0], "source target size weight forward backward edges");
    }
    for (table, header) in [
        ("vertices", "id,label,parent,x,y,input_x,input_y,age"),
        ("edges", "source,target,weight,backward_weight,direction,backbone,stretch,bundle_size,path"),
        ("bundles", "source,target,size,weight,forward,backward,edges"),
    ] {
        assert!(lsqt(&format!("{export} --table {table}")).1.starts_with(header), "{table}");
    }
}

#[cfg(feature = "viewer")]
#[test]
fn the_frame_benchmark_keeps_its_keys() {
    assert_eq!(lsqt("adapters").0, 0);
    let bench = "bench edges.csv --json --frames 1 --size 400x300 --adapter 0";
    assert!(json(&format!("{bench} --panels --skip-plain"))["plain_frame_ms"].is_null());
    let report = json(bench);
    assert_keys(&report, "adapter size floor_ms plain_frame_ms full_frame_ms gpu_bytes");
    for scenario in ["pan", "zoom", "drag", "drag_hub", "hover"] {
        assert_keys(&report["scenarios"][scenario], "frames p50_ms p95_ms max_ms settle_ms pictures");
    }
}
