//! The arguments that say where a result goes, and the checks made before any work is done.

use std::path::{Path, PathBuf};

use super::input_args::InputArgs;
use crate::{Error, Result, write};

#[derive(Clone, Debug, clap::Args)]
pub(super) struct OutputArgs {
    /// The file to write, or - for standard output
    #[arg(short = 'o', long = "output", value_name = "OUT", value_hint = clap::ValueHint::FilePath)]
    pub path: PathBuf,
    /// Allow the output to replace a file that is being read
    #[arg(long)]
    replace_input: bool,
}

impl OutputArgs {
    /// Fails unless OUT can be written and is none of the inputs.
    pub fn check(&self, input: &InputArgs) -> Result<()> {
        self.check_path(&self.path, input)
    }

    /// The same, for a file that is written beside OUT.
    pub fn check_path(&self, path: &Path, input: &InputArgs) -> Result<()> {
        check_output(path, &if self.replace_input { Vec::new() } else { input.paths() })
    }
}

/// Fails unless `path` can be written and is none of the `inputs`.
pub(super) fn check_output(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    if inputs.iter().any(|input| write::would_replace(path, input)) {
        return Err(Error::Invalid(format!(
            "{} is also an input; choose another name, or pass --replace-input",
            path.display()
        )));
    }
    write::check_writable(path)
}
