//! Other backends, Vulkan's validation, Wayland, and devices that fail.

use std::path::Path;
use std::process::{Command, Stdio};

use super::desktop::Picture;
use super::stderr;
use super::window::{AWAY, GREEN, drag, open_with, shifted};
use crate::support::{lsqt, project_file};

/// Builds the driver of `faulty_driver.c`, and gives the variables that make it the only one.
fn faulty_driver(folder: &Path, fault: &str) -> Vec<(&'static str, String)> {
    let (library, manifest) = (folder.join("libfaulty.so"), folder.join("faulty.json"));
    let mut compiler = Command::new("cc");
    compiler
        .args(["-shared", "-fPIC", "-o"])
        .arg(&library)
        .arg(project_file("tests/all/viewing/faulty_driver.c"));
    assert!(compiler.arg("-ldl").status().unwrap().success());
    let driver = serde_json::json!({"file_format_version": "1.0.0", "ICD": {"library_path": library, "api_version": "1.3.0"}});
    std::fs::write(&manifest, driver.to_string()).unwrap();
    vec![("VK_ICD_FILENAMES", manifest.display().to_string()), ("FAULT", fault.into())]
}

/// Each reference picture's name, and the flags that draw it from the committed version 2 file.
const REFERENCES: [(&str, &str); 3] = [
    ("bundles", "--mode bundles-over-edges --strength 1 --bundle-width 2"),
    ("edges", "--mode edges --theme light --colour-edges-by direction --edge-width 3"),
    ("highlight", "--highlight ui/a --edge-width 2"),
];

/// Draws them, and gives what was said.
#[track_caller]
fn assert_draws_the_references(flags: &str, variables: &[(&str, String)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let draw = |(name, style): (&str, &str)| {
        let words = format!("-o found.png --size 240x160 --labels off --legend off {style} {flags}");
        let mut command = lsqt();
        command
            .current_dir(&folder)
            .envs(variables.to_vec())
            .arg("render")
            .arg(project_file("tests/saved/version-2.json"));
        let output = command.args(words.split(' ')).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        let wanted = Picture::read(&project_file(&format!("tests/all/viewing/references/{name}.png")));
        let differing = Picture::read(&folder.path().join("found.png")).pixels_apart(&wanted);
        assert!(differing * 100 < wanted.inked(), "{name} differs in {differing} pixels");
        stderr(&output) + &String::from_utf8_lossy(&output.stdout)
    };
    REFERENCES.map(draw).concat()
}

#[test]
fn the_cpu_gl_and_validated_vulkan_draw_the_reference_pictures() {
    assert_draws_the_references("--renderer cpu", &[]);
    assert_draws_the_references("--renderer gpu", &[("WGPU_BACKEND", "gl".into())]);
    let variables = [
        ("WGPU_BACKEND", "vulkan"),
        ("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation"),
        ("VK_LOADER_DEBUG", "layer"),
    ];
    let said =
        assert_draws_the_references("--renderer gpu", &variables.map(|(name, value)| (name, value.into())));
    assert!(said.contains("Insert instance layer \"VK_LAYER_KHRONOS_validation\""), "{said}");
    assert!(!said.contains("Validation Error"), "{said}");
}

#[test]
fn an_adapter_that_cannot_start_gives_way_to_the_next_and_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let said = assert_draws_the_references("--renderer gpu", &faulty_driver(folder.path(), "start"));
    assert!(said.contains("faulty card") && said.contains("instead"), "{said}");

    let report = lsqt().arg("adapters").envs(faulty_driver(folder.path(), "start")).output().unwrap().stdout;
    let report = String::from_utf8(report).unwrap();
    for fact in
        [env!("CARGO_PKG_VERSION"), std::env::consts::ARCH, "VK_ICD_FILENAMES=", "Mesa", "no: cannot start"]
    {
        assert!(report.contains(fact), "{fact} is not in {report}");
    }
}

#[test]
fn a_lost_device_loses_no_arrangement_and_nor_does_a_signal() {
    for fault in ["submit", "wait"] {
        let folder = tempfile::tempdir().unwrap();
        let (mut desktop, [_, green, _]) = open_with(1, &faulty_driver(folder.path(), fault));
        let is_dragged = |screen: &Picture| screen.has(GREEN, shifted(green, [-30, 150]));
        desktop.xdotool(&format!("{} {AWAY}", drag(green, [-30, 150])));
        desktop.wait_to_see("the drag", is_dragged);
        std::fs::write(desktop.folder.path().join("fail"), "").unwrap();
        desktop.wait_for("another adapter", |desktop| {
            desktop.xdotool(&format!("mousemove 400 400 sleep 0.1 {AWAY}"));
            desktop.said().contains("instead")
        });
        desktop.wait_to_see("the same arrangement", is_dragged);
        assert!(!desktop.said().contains("panicked"), "{}", desktop.said());

        desktop.kill("TERM");
        assert!(lsqt().arg("stats").arg(desktop.rescued()).output().unwrap().status.success());
    }
}

#[test]
fn a_window_opens_and_presents_under_wayland() {
    let folder = tempfile::tempdir().unwrap();
    let mut weston = Command::new("weston");
    weston
        .args(["--backend=headless-backend.so", "--socket=wayland-test", "--no-config"])
        .env("XDG_RUNTIME_DIR", folder.path());
    let mut weston =
        weston.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("scripts/test installs weston");
    while !folder.path().join("wayland-test").exists() {
        assert!(weston.try_wait().unwrap().is_none(), "weston ended");
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    let mut viewer = lsqt();
    viewer
        .env("XDG_RUNTIME_DIR", folder.path())
        .env("XDG_STATE_HOME", folder.path())
        .env("WAYLAND_DISPLAY", "wayland-test")
        .env("WAYLAND_DEBUG", "client");
    let mut viewer = viewer.arg("sample:flare").stderr(Stdio::piped()).spawn().unwrap();
    // The protocol's log shows the title that an open graph sets, and then a frame.
    let mut log =
        std::io::BufRead::lines(std::io::BufReader::new(viewer.stderr.take().unwrap())).map(Result::unwrap);
    let has_drawn =
        log.any(|line| line.contains("flare - lsqt")) && log.any(|line| line.contains(".attach(wl_buffer"));
    for mut child in [viewer, weston] {
        let _ = child.kill();
        let _ = child.wait();
    }
    assert!(has_drawn);
}
