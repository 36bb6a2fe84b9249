//! Flags that say how to read a file.

use crate::ReadOptions;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct ReadArgs {}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        ReadOptions::default()
    }
}
