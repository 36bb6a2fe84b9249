//! `lsqt render`, with its SVG and PDF read back by librsvg and Poppler.

mod agreement;
mod files;
mod layers;
mod own_data;
mod picture;
mod text;

use std::path::PathBuf;
use std::process::{Command, Output};

use picture::Picture;
use serde_json::{Value, json};

use crate::support::lsqt;

const VECTOR_FILES: [&str; 2] = ["figure.svg", "figure.pdf"];

/// A scratch folder to draw figures in.
struct Studio(tempfile::TempDir);

impl Studio {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// lsqt, with arguments split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = lsqt();
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// What a run that must succeed says on standard error.
    #[track_caller]
    fn run(&self, arguments: &str) -> String {
        String::from_utf8(succeed(&mut self.command(arguments)).stderr).unwrap()
    }

    #[track_caller]
    fn render(&self, arguments: &str, name: &str) -> String {
        self.run(&format!("render {arguments} --renderer cpu -o {name}"))
    }

    /// What another program prints.
    #[track_caller]
    fn tool(&self, line: &str) -> String {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap());
        String::from_utf8(succeed(command.args(words).current_dir(self.0.path())).stdout).unwrap()
    }

    /// Saves Flare as `view.json`, with the camera on its hub.
    fn save_close_up(&self, pixels_to_the_rim: f64, size: [usize; 2]) {
        self.run("export sample:flare -o view.json");
        let mut saved: Value = serde_json::from_str(&self.read("view.json")).unwrap();
        let nodes = saved["nodes"].as_array().unwrap();
        let place = |node: &Value| glam::DVec2::from(["x", "y"].map(|axis| node[axis].as_f64().unwrap()));
        let hub = place(nodes.iter().find(|node| node["label"] == "Transitioner").unwrap());
        let rim = nodes.iter().map(|node| place(node).distance(hub)).fold(0.0, f64::max);
        saved["lsqt"]["view"] =
            json!({"camera": {"centre": hub, "zoom": pixels_to_the_rim / rim}, "size": size});
        std::fs::write(self.path("view.json"), saved.to_string()).unwrap();
    }

    /// Renders a figure and opens it.
    #[track_caller]
    fn picture(&self, arguments: &str, name: &str) -> Picture {
        self.render(arguments, name);
        self.open(name)
    }

    #[track_caller]
    fn open(&self, name: &str) -> Picture {
        if name.ends_with(".svg") {
            self.tool(&format!("rsvg-convert {name} -o raster.png"));
            Picture::open(&self.path("raster.png"))
        } else if name.ends_with(".pdf") {
            // Poppler snaps thin lines to whole pixels, so it is given finer ones.
            self.tool(&format!("pdftoppm -r 288 -singlefile {name} raster"));
            Picture::open_ppm(&self.path("raster.ppm")).shrunk(3)
        } else {
            Picture::open(&self.path(name))
        }
    }
}

#[track_caller]
fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}; see scripts/test"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}
