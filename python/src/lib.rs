//! `lsqt._native`: carries values between Python and the pipeline. `lsqt/_native.pyi` has its types.

mod drawing;
mod input;
mod job;
mod values;

use std::ffi::OsString;

use lsqt::embedding::Keywords;
use pyo3::prelude::*;

/// Runs the `lsqt` command, and gives its exit status.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| lsqt::cli::run(arguments))
}

/// The program's flags, as JSON.
#[pyfunction]
fn flags() -> String {
    Keywords::flags().to_string()
}

#[pyfunction]
fn has_display() -> bool {
    lsqt::embedding::has_display()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::drawing::{Drawing, bundle};
    #[pymodule_export]
    use super::input::{Tables, end_columns, number_ends};
    #[pymodule_export]
    use super::job::Job;
    #[pymodule_export]
    use super::values::texts;
    #[pymodule_export]
    use super::{flags, has_display, main};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
