//! The `lsqt` program.

fn main() -> std::process::ExitCode {
    lsqt::cli::main()
}
