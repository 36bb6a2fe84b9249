//! The real window, driven by real input and watched through photographs.
//!
//! The graph gives three of its vertices pure colours, by which they are found on the screen.

use super::desktop::{Desktop, Picture};
use crate::support::{lsqt, project_file};

pub const RED: [u8; 3] = [255, 0, 0];
pub const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];

fn open(scale: u32) -> (Desktop, [[i32; 2]; 3]) {
    open_with(scale, &[])
}

pub fn open_with(scale: u32, variables: &[(&str, String)]) -> (Desktop, [[i32; 2]; 3]) {
    let (graph, size) =
        (project_file("tests/all/viewing/beacons.json"), format!("{}x{}", 900 * scale, 600 * scale));
    let style = [
        "--layout",
        "input",
        "--colour-by",
        "paint",
        "--mode",
        "edges",
        "--backbone",
        "off",
        "--labels",
        "off",
        "--vertex-size",
        "2",
    ];
    let mut desktop =
        Desktop::open(&[&[graph.to_str().unwrap(), "--size", &size], &style[..]].concat(), scale, variables);
    let first = desktop.wait_to_see("the graph", |screen| {
        [RED, GREEN, BLUE].iter().all(|&colour| screen.find(colour).0 > 20)
    });
    (desktop, [RED, GREEN, BLUE].map(|colour| first.find(colour).1))
}

pub fn drag([x, y]: [i32; 2], [right, down]: [i32; 2]) -> String {
    format!(
        "mousemove {x} {y} mousedown 1 mousemove {} {} mousemove {} {} mouseup 1",
        x + right / 2,
        y + down / 2,
        x + right,
        y + down
    )
}

pub fn shifted([x, y]: [i32; 2], [right, down]: [i32; 2]) -> [i32; 2] {
    [x + right, y + down]
}

pub const AWAY: &str = "mousemove 1890 1290";

#[test]
fn pan_zoom_drag_and_hover_each_take_effect_at_both_scale_factors() {
    for scale in [1, 2] {
        let (mut desktop, [red, green, blue]) = open(scale);
        let by = [24 * scale as i32, -30 * scale as i32];
        desktop.xdotool(&format!("{} {AWAY}", drag([red[0].midpoint(green[0]), blue[1] + 40], by)));
        let [red, green, blue] = [red, green, blue].map(|at| shifted(at, by));
        desktop.wait_to_see("the pan", |screen| {
            screen.has(RED, red) && screen.has(GREEN, green) && screen.has(BLUE, blue)
        });

        // A notch of the wheel, out, about the red vertex. xdotool's click gives winit two.
        desktop.xdotool(&format!("mousemove {} {} mousedown 5", red[0], red[1]));
        desktop.xdotool(AWAY);
        let [green, blue] = [green, blue]
            .map(|at| [0, 1].map(|axis| red[axis] + ((at[axis] - red[axis]) as f32 / 1.25).round() as i32));
        desktop.wait_to_see("the zoom", |screen| {
            screen.has(RED, red) && screen.has(GREEN, green) && screen.has(BLUE, blue)
        });

        desktop.xdotool(&format!("{} {AWAY}", drag(green, by)));
        desktop
            .wait_to_see("the drag", |screen| screen.has(RED, red) && screen.has(GREEN, shifted(green, by)));

        // Red and blue are neighbours; green is not.
        desktop.xdotool(&format!("mousemove {} {}", blue[0], blue[1]));
        desktop.wait_to_see("the hover", |screen| screen.has(RED, red) && screen.find(GREEN).0 == 0);
    }
}

#[test]
fn the_window_resizes_saves_what_render_then_draws_and_quits() {
    let (mut desktop, [red, green, _]) = open(1);
    desktop.xdotool("key h");
    let span = |screen: &Picture| screen.find(GREEN).1[0] - screen.find(RED).1[0];
    let unframed = desktop.wait_to_see("the panels to go", |screen| span(screen) > green[0] - red[0] + 10);
    desktop.xdotool("windowsize WINDOW 1 1");
    desktop.xdotool("windowsize WINDOW 1200 800");
    let wider = desktop.wait_to_see("the larger drawing", |screen| {
        screen.find(RED).0 > 0 && span(screen) > 5 * span(&unframed) / 4
    });
    let green = wider.find(GREEN).1;
    desktop.xdotool(&format!("{} {AWAY}", drag(green, [-50, 60])));
    let arranged = desktop.wait_to_see("the drag", |screen| screen.has(GREEN, shifted(green, [-50, 60])));

    // With no desktop portal the window asks for the name itself, and suggests one.
    desktop.xdotool("key ctrl+s");
    desktop.wait_to_see("the file prompt", |screen| screen.find(GREEN).0 == 0);
    desktop.xdotool("key Return");
    desktop.wait_for("the save", |desktop| !desktop.xdotool("getwindowname WINDOW").contains('*'));
    desktop.xdotool("key ctrl+q");
    desktop.wait_for("the exit", |desktop| desktop.viewer.try_wait().unwrap().is_some());
    assert!(desktop.viewer.wait().unwrap().success());

    assert!(
        lsqt()
            .current_dir(&desktop.folder)
            .args(["render", "beacons.lsqt.json", "-o", "again.png"])
            .output()
            .unwrap()
            .status
            .success()
    );
    let rendered = Picture::read(&desktop.folder.path().join("again.png"));
    assert!([RED, GREEN, BLUE].into_iter().all(|colour| rendered.has(colour, arranged.find(colour).1)));
}

#[test]
fn a_desktop_s_own_file_dialog_is_used_when_there_is_one() {
    let (mut desktop, _) = open(1);
    desktop.add_file_dialog("chosen.json");
    desktop.xdotool("key ctrl+s");
    desktop.wait_for("the save", |desktop| desktop.folder.path().join("chosen.json").exists());
    let asked = std::fs::read_to_string(desktop.folder.path().join("dialog.txt")).unwrap();
    assert!(asked.contains("--save") && asked.contains("beacons.lsqt.json"), "{asked}");
}
