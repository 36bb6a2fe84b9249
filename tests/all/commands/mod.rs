//! The program's commands, run as a user runs them.

mod communities;
mod definitions;
mod files;
mod formats;
mod manual;
mod maps;
mod questions;
mod saved;
mod shown;
mod time;
mod usage;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::support::{lsqt, project_file};

/// A square with one diagonal.
const SQUARE: &str = "a b\nb c\nc d\nd a\na c\n";

/// A scratch folder to run commands in.
struct Folder(tempfile::TempDir);

impl Folder {
    /// Holds `square.txt`, and the committed version 1 file, with its hostile labels, as `saved.json`.
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("square.txt", SQUARE);
        std::fs::copy(project_file("tests/saved/version-1.json"), folder.path("saved.json")).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// lsqt, with arguments split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = lsqt();
        command.current_dir(self.0.path()).args(arguments.split(' '));
        command
    }

    /// What a run that must succeed prints.
    #[track_caller]
    fn run(&self, arguments: &str) -> String {
        stdout(self.command(arguments).output().unwrap())
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(arguments)).unwrap()
    }

    /// What a run that must end with `status` says on standard error.
    #[track_caller]
    fn fail(&self, arguments: &str, status: i32) -> String {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}: {message}");
        assert!(output.stdout.is_empty(), "{arguments} printed a result");
        message
    }

    /// What another program prints, given `input`.
    #[track_caller]
    fn tool(&self, program: &str, arguments: &[&str], input: &str) -> String {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).args(arguments);
        stdout(with_input(&mut command, input))
    }
}

fn with_input(command: &mut Command, input: &str) -> Output {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|cause| panic!("{command:?}: {cause}; scripts/test installs it"));
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
fn stdout(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn text(string: &Value) -> &str {
    string.as_str().unwrap()
}

/// Whether a terminal would show all of the text and obey none of it.
fn is_inert(text: &str) -> bool {
    !text.contains(|character: char| character.is_control() && character != '\n')
}
