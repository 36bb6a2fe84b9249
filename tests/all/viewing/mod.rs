//! The program's commands that need a GPU. They fail without an adapter.

mod desktop;
mod drivers;
mod habits;
mod window;

use serde_json::Value;

use crate::support::{lsqt, project_file};

/// Hides every Vulkan driver, and turns the other backends off.
fn without_drivers() -> std::process::Command {
    let mut command = lsqt();
    command
        .env("WGPU_BACKEND", "vulkan")
        .env("VK_ICD_FILENAMES", "/nonexistent")
        .env("VK_DRIVER_FILES", "/nonexistent");
    command
}

fn stderr(output: &std::process::Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn with_no_display_and_no_driver_the_sample_is_still_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let output = without_drivers().current_dir(&folder).output().unwrap();
    assert!(output.status.success() && stderr(&output).contains("drawn in lsqt-sample.png"), "{output:?}");
    assert!(desktop::Picture::read(&folder.path().join("lsqt-sample.png")).inked() > 10_000);
}

#[test]
fn a_missing_adapter_or_display_is_a_clear_error() {
    let flare = project_file("datasets/flare.json");
    let cases: [(&[&str], &str); 4] = [
        (&["bench"], "no graphics adapter"),
        (&["render", "--renderer", "gpu", "-o", "-"], "no graphics adapter"),
        (&["view"], "there is no display"),
        (&[], "there is no display"),
    ];
    for (arguments, expected) in cases {
        let output = without_drivers().args(arguments).arg(&flare).output().unwrap();
        assert!(output.status.code() == Some(1) && stderr(&output).contains(expected), "{output:?}");
    }
}

#[test]
fn adapters_are_listed_and_chosen_by_number_or_name() {
    let list = String::from_utf8(lsqt().arg("adapters").output().unwrap().stdout).unwrap();
    let name = list.strip_prefix("0  ").unwrap().split(' ').next().unwrap().to_uppercase();
    let render = |adapter: &str| {
        lsqt()
            .args(["render", "sample:flare", "--size", "64x64", "-o", "-", "--adapter", adapter])
            .output()
            .unwrap()
    };
    assert!(render("0").status.success() && render(&name).status.success());
    assert!(stderr(&render("no such card")).contains("`lsqt adapters` lists them"));
}

#[test]
fn bench_reports_every_scenario_and_traces_the_pipeline_and_the_frames() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = [
        "bench",
        "sample:flare",
        "--json",
        "--frames",
        "5",
        "--size",
        "480x320",
        "--renderer",
        "gpu",
        "--trace",
        "trace.json",
    ];
    let output = lsqt().current_dir(&folder).args(arguments).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    assert_eq!(report["size"], serde_json::json!([480, 320]));
    assert!(
        ["floor_ms", "plain_frame_ms", "full_frame_ms"].iter().all(|key| report[key].as_f64() > Some(0.0))
    );
    for scenario in
        ["pan", "zoom", "drag", "drag_hub", "hover", "filter"].map(|name| &report["scenarios"][name])
    {
        let times = ["p50_ms", "p95_ms", "max_ms"].map(|key| scenario[key].as_f64().unwrap());
        assert!(
            scenario["frames"] == 5
                && times.is_sorted()
                && scenario["settle_ms"].is_number()
                && scenario["uploaded_bytes"].as_u64() > Some(0)
                // So small a graph is never drawn from kept sums.
                && scenario["true_pictures_per_s"] == scenario["pictures_per_s"],
            "{scenario}"
        );
    }
    assert!(report["scenarios"]["filter"]["true_pictures_per_s"].as_f64() > Some(0.0));

    let trace: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("trace.json")).unwrap()).unwrap();
    let spans = trace["traceEvents"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|event| event["ph"] == "X" && event["dur"].is_number());
    let names: Vec<_> = spans.map(|event| event["name"].as_str().unwrap()).collect();
    assert!(
        ["read", "tree", "bundle", "layout", "frame", "spans", "tone", "present"]
            .iter()
            .all(|name| names.contains(name))
    );
}
