//! `lsqt._native`: carries values between Python and the pipeline. `lsqt/_native.pyi` has its types.

mod drawing;
mod input;
mod job;
mod values;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `lsqt` command, and gives its exit status.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| lsqt::cli::run(arguments))
}

/// Runs the viewer on the graph on standard input, and gives its exit status.
#[pyfunction]
fn view(py: Python, job: &job::Job) -> u8 {
    let settings = &job.settings;
    py.detach(|| lsqt::cli::view_standard_input(settings))
}

/// Each option's name, what its help calls its value, and its help.
#[pyfunction]
fn settings() -> Vec<[&'static str; 3]> {
    lsqt::Settings::list().map(|setting| [setting.name, setting.value_name, setting.help]).collect()
}

#[pyfunction]
fn has_display() -> bool {
    lsqt::cli::has_display()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::drawing::{PyDrawing, bundle};
    #[pymodule_export]
    use super::input::{PyTables, end_columns, number_ends};
    #[pymodule_export]
    use super::job::Job;
    #[pymodule_export]
    use super::values::texts;
    #[pymodule_export]
    use super::{has_display, main, settings, view};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
