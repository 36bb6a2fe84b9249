//! The command line. Public only so that `main` can reach it; not part of the API.

#[cfg(feature = "gpu")]
mod adapters;
#[cfg(feature = "viewer")]
mod bench;
mod commands;
mod export;
mod flags;
mod generate;
mod help;
mod render;
mod report;
mod stats;
mod view;

#[cfg(feature = "viewer")]
pub use view::{has_display, view_standard_input};

/// Runs the program, whose name is the first argument. The status is 0 on success, 1 for a failed job and
/// 2 for a bad command line.
pub fn run(arguments: Vec<std::ffi::OsString>) -> u8 {
    crate::signals::watch();
    report::exit_status(commands::Cli::from_arguments(&arguments).run())
}

/// The same, with the process's own arguments.
pub fn main() -> std::process::ExitCode {
    run(std::env::args_os().collect()).into()
}
