//! A private X server with the viewer on it, a hand on its mouse, and a camera.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::lsqt;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Desktop {
    pub viewer: Child,
    server: Child,
    display: String,
    window: String,
    pub folder: tempfile::TempDir,
}

#[derive(PartialEq)]
pub struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Desktop {
    pub fn open(arguments: &[&str], scale: u32, variables: &[(&str, String)]) -> Self {
        let mut server = Command::new("Xvfb");
        let server =
            server.args(["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1900x1300x24"]);
        let mut server =
            server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("scripts/test installs Xvfb");
        let display =
            format!(":{}", BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap());
        let folder = tempfile::tempdir().unwrap();
        let mut viewer = lsqt();
        viewer
            .env("DISPLAY", &display)
            .env("WINIT_X11_SCALE_FACTOR", scale.to_string())
            // No desktop portal answers, and the only programs to be found are those that a test adds.
            .env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}/no-bus", folder.path().display()))
            .env("XDG_RUNTIME_DIR", folder.path())
            .env("TMPDIR", folder.path())
            .env("XDG_STATE_HOME", folder.path())
            .env("PATH", folder.path())
            .envs(variables.to_vec());
        let log = std::fs::File::create(folder.path().join("said.txt")).unwrap();
        let viewer = viewer.current_dir(&folder).args(arguments).stderr(log).spawn().unwrap();
        let mut desktop = Self { viewer, server, display, window: String::new(), folder };
        desktop.wait_for("the graph to open", |desktop| {
            desktop.window = desktop.xdotool("search --name -- .-.lsqt$").trim().to_owned();
            !desktop.window.is_empty()
        });
        desktop.xdotool(&format!("mousemove 1890 1290 windowfocus {}", desktop.window));
        desktop
    }

    /// Gives the desktop a file dialog: a stand-in for zenity, whose user always chooses `name`.
    pub fn add_file_dialog(&self, name: &str) {
        add_program(self.folder.path(), "zenity", &format!("echo \"$@\" >dialog.txt\necho {name}"));
    }

    /// Sends the viewer a signal, and waits for it to end.
    pub fn kill(&mut self, signal: &str) {
        let pid = self.viewer.id().to_string();
        assert!(Command::new("kill").args([&format!("-{signal}"), &pid]).status().unwrap().success());
        self.wait_for("the end", |desktop| desktop.viewer.try_wait().unwrap().is_some());
    }

    /// The file in which the viewer says that it has rescued its work.
    pub fn rescued(&self) -> PathBuf {
        let said = self.said();
        said.lines().find_map(|line| line.strip_prefix("your arrangement is saved in ")).expect(&said).into()
    }

    /// What xprop says of the window.
    pub fn properties(&self) -> String {
        let output = Command::new("xprop").env("DISPLAY", &self.display).args(["-id", &self.window]).output();
        String::from_utf8_lossy(&output.expect("scripts/test installs xprop").stdout).into_owned()
    }

    /// What the viewer has written to standard error.
    pub fn said(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("said.txt")).unwrap()
    }

    /// Runs xdotool, in whose script `WINDOW` stands for the viewer's.
    pub fn xdotool(&self, script: &str) -> String {
        let script = script.replace("WINDOW", &self.window);
        let output = Command::new("xdotool").env("DISPLAY", &self.display).args(script.split(' ')).output();
        String::from_utf8(output.expect("scripts/test installs xdotool").stdout).unwrap()
    }

    pub fn wait_for(&mut self, what: &str, mut has_happened: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !has_happened(self) {
            assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
            assert!(
                self.viewer.try_wait().unwrap().is_none() || has_happened(self),
                "the viewer ended before {what}"
            );
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    /// The first photograph in which `check` holds.
    pub fn wait_to_see(&mut self, what: &str, check: impl Fn(&Picture) -> bool) -> Picture {
        let path = self.folder.path().join("screen.png");
        self.wait_for(what, |desktop| {
            // Recovery from a lost device may open another window.
            desktop.window = desktop.xdotool("search --name -- .-.lsqt$").trim().to_owned();
            let mut import = Command::new("timeout");
            import.args(["10", "import"]);
            import.env("DISPLAY", &desktop.display).args(["-silent", "-window", &desktop.window]);
            import.arg(format!("png24:{}", path.display())).status().unwrap().success()
                && check(&Picture::read(&path))
        });
        Picture::read(&path)
    }
}

pub fn add_program(folder: &Path, name: &str, script: &str) {
    let path = folder.join(name);
    std::fs::write(&path, format!("#!/bin/sh\n{script}\n")).unwrap();
    assert!(Command::new("chmod").arg("+x").arg(path).status().unwrap().success());
}

impl Drop for Desktop {
    fn drop(&mut self) {
        for child in [&mut self.viewer, &mut self.server] {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

impl Picture {
    pub fn read(path: &Path) -> Self {
        let mut reader =
            png::Decoder::new(BufReader::new(std::fs::File::open(path).unwrap())).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        let pixels =
            bytes.chunks(info.color_type.samples()).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
        Self { width: info.width as usize, pixels }
    }

    pub fn is_mostly_light(&self) -> bool {
        2 * self.pixels.iter().filter(|pixel| pixel[1] > 128).count() > self.pixels.len()
    }

    pub fn inked(&self) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel != self.pixels[0]).count()
    }

    /// How many pixels differ by more than rounding could make them.
    pub fn pixels_apart(&self, other: &Self) -> usize {
        let differ = |(ours, theirs): &(&[u8; 3], &[u8; 3])| {
            (0..3).any(|channel| ours[channel].abs_diff(theirs[channel]) > 12)
        };
        self.pixels.iter().zip(&other.pixels).filter(differ).count()
    }

    /// How many pixels have just this colour, and their centre.
    pub fn find(&self, colour: [u8; 3]) -> (usize, [i32; 2]) {
        let found: Vec<usize> =
            (0..self.pixels.len()).filter(|&index| self.pixels[index] == colour).collect();
        let mean = |part: &dyn Fn(&usize) -> usize| {
            (found.iter().map(part).sum::<usize>() as f64 / found.len() as f64).round() as i32
        };
        (found.len(), [mean(&|index| index % self.width), mean(&|index| index / self.width)])
    }

    /// Whether the colour is centred within two pixels of a place.
    pub fn has(&self, colour: [u8; 3], [x, y]: [i32; 2]) -> bool {
        let (count, [found_x, found_y]) = self.find(colour);
        count > 0 && found_x.abs_diff(x).max(found_y.abs_diff(y)) <= 2
    }
}
