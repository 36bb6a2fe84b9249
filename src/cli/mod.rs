//! The command line. Public only so that `main` can reach it; not part of the API.

#[cfg(feature = "gpu")]
mod adapters;
#[cfg(feature = "viewer")]
mod bench;
mod commands;
mod export;
mod generate;
mod help;
mod input_args;
mod output_args;
mod picture_args;
mod read_args;
mod render;
mod report;
mod stats;
mod style_args;
mod tree_args;
mod view;

use std::process::ExitCode;

/// Runs the program. The status is 0 on success, 1 for a failed job and 2 for a bad command line.
pub fn main() -> ExitCode {
    crate::signals::watch();
    report::exit_status(commands::Cli::from_arguments().run())
}
