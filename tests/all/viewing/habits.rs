//! What the viewer keeps from one run to the next, and what it takes from the desktop.

use std::path::{Path, PathBuf};

use super::desktop::{Desktop, Picture, add_program};
use super::window::{AWAY, GREEN, RED, drag, open_with, shifted};
use crate::support::project_file;

const PULL: [i32; 2] = [-30, 150];
/// The button that restores `beacons`, in a window of 900 by 600.
const RESTORE: &str = "mousemove 170 516 click 1";

fn state_in(folder: &Path) -> [(&'static str, String); 1] {
    [("XDG_STATE_HOME", folder.display().to_string())]
}

fn recovery_files(state: &Path) -> Vec<PathBuf> {
    let within =
        |folder: PathBuf| folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let files = within(state.join("lsqt/recovery")).flat_map(within);
    files.filter(|file| file.extension().is_some_and(|end| end == "json")).collect()
}

/// A viewer with unsaved work, and where its green vertex has been put.
fn rearranged(state: &Path) -> (Desktop, [i32; 2]) {
    let (mut desktop, [_, green, _]) = open_with(1, &state_in(state));
    desktop.xdotool(&format!("{} {AWAY}", drag(green, PULL)));
    desktop.wait_to_see("the drag", |screen| screen.has(GREEN, shifted(green, PULL)));
    desktop.wait_for("the title's star", |desktop| desktop.xdotool("getwindowname WINDOW").contains('*'));
    (desktop, shifted(green, PULL))
}

#[test]
fn work_outlives_a_kill_and_is_offered_until_it_is_saved() {
    let state = tempfile::tempdir().unwrap();
    let (mut first, green) = rearranged(state.path());
    first.wait_for("a recovery file", |_| !recovery_files(state.path()).is_empty());
    first.kill("KILL");

    let (mut second, _) = open_with(1, &state_in(state.path()));
    second.xdotool(&format!("{RESTORE} {AWAY}"));
    second.wait_to_see("the restored work", |screen| screen.has(GREEN, green));
    second.wait_for("the title's star", |desktop| desktop.xdotool("getwindowname WINDOW").contains('*'));
    assert!(!recovery_files(state.path()).is_empty());
    second.add_file_dialog("kept.json");
    second.xdotool("key ctrl+s");
    second.wait_for("the save", |desktop| desktop.xdotool("getwindowname WINDOW") == "kept.json - lsqt\n");
    second.wait_for("the recovery files to go", |_| recovery_files(state.path()).is_empty());
}

#[test]
fn closing_the_terminal_rescues_the_work() {
    // If the tests run under nohup, the viewer would inherit its deafness. A handler is not inherited.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, std::sync::Arc::default()).unwrap();
    let state = tempfile::tempdir().unwrap();
    let (mut desktop, green) = rearranged(state.path());
    let red = desktop.wait_to_see("the red vertex", |screen| screen.find(RED).0 > 20).find(RED).1;
    desktop.kill("HUP");
    let mut render = crate::support::lsqt();
    render.current_dir(&desktop.folder).arg("render").arg(desktop.rescued()).args(["-o", "again.png"]);
    assert!(render.output().unwrap().status.success());
    // The picture has no menu bar above it.
    let picture = Picture::read(&desktop.folder.path().join("again.png"));
    assert!(picture.has(GREEN, shifted(picture.find(RED).1, [green[0] - red[0], green[1] - red[1]])));
}

#[test]
fn the_window_has_a_name_and_an_icon_and_keeps_its_size() {
    let (state, graph) = (tempfile::tempdir().unwrap(), project_file("tests/all/viewing/beacons.json"));
    let open = || Desktop::open(&[graph.to_str().unwrap()], 1, &state_in(state.path()));
    let mut first = open();
    for property in ["\"beacons.json - lsqt\"", "\"lsqt\", \"lsqt\"", "Icon (64 x 64)"] {
        assert!(first.properties().contains(property), "{property}");
    }
    first.xdotool("windowsize WINDOW 777 555");
    first.wait_for("the size to be kept", |_| state.path().join("lsqt/window.json").exists());
    drop(first);
    assert!(open().xdotool("getwindowgeometry WINDOW").contains("777x555"));
}

#[test]
fn the_desktop_s_theme_is_followed_unless_a_flag_or_the_file_has_one() {
    let programs = tempfile::tempdir().unwrap();
    let [graph, saved] =
        ["tests/all/viewing/beacons.json", "tests/saved/version-1-view.json"].map(project_file);
    let dark = programs.path().join("dark.json");
    std::fs::write(&dark, std::fs::read_to_string(saved).unwrap().replace("\"light\"", "\"dark\"")).unwrap();
    let cases: [(_, &Path, &[&str], _); 4] = [
        (2, &graph, &[], true),
        (1, &graph, &[], false),
        (2, &graph, &["--theme", "dark"], false),
        (2, &dark, &[], false),
    ];
    for (scheme, file, flags, is_light) in cases {
        add_program(programs.path(), "dbus-send", &format!("echo '   variant   variant   uint32 {scheme}'"));
        let arguments = [&[file.to_str().unwrap(), "--size", "480x320"], flags].concat();
        let mut desktop = Desktop::open(&arguments, 1, &[("PATH", programs.path().display().to_string())]);
        let screen = desktop.wait_to_see("the window", |screen| screen.inked() > 1000);
        assert_eq!(screen.is_mostly_light(), is_light, "{scheme} {arguments:?}");
    }
}
