//! What the tests share.

use std::path::{Path, PathBuf};

/// A file of the corpus of published graphs; `None`, with a notice, when `LSQT_CORPUS` is unset.
pub fn corpus(file: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("LSQT_CORPUS");
    if folder.is_none() {
        // Written past the harness's capture, which would hide the notice of a passing test.
        let notice = format!("skipped: {file} needs LSQT_CORPUS\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    folder.map(|folder| Path::new(&folder).join(file))
}

/// A file in the repository.
pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The program, with no display to open.
#[cfg(feature = "cli")]
pub fn lsqt() -> std::process::Command {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_lsqt"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}
