//! The command line. Public only so that `main` can reach it; not part of the API.

mod read_args;
mod tree_args;

/// Runs the program.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::SUCCESS
}
