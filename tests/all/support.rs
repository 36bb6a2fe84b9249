//! What the tests share.

use std::path::{Path, PathBuf};

/// A file of the corpus of published graphs. Tests that use it are `#[ignore]`d, and `scripts/test` runs
/// them when `LSQT_CORPUS` is set.
pub fn corpus(file: &str) -> PathBuf {
    Path::new(&std::env::var_os("LSQT_CORPUS").expect("LSQT_CORPUS names the corpus's folder")).join(file)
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
