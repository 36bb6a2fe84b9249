//! The program's own documentation: the end of `--help`, `completions` and `man`.

use std::path::PathBuf;

use crate::samples::SAMPLES;
use crate::{Result, write};

/// What follows the options in `lsqt --help`.
pub(super) fn overview() -> String {
    let samples: String =
        SAMPLES.iter().map(|sample| format!("  sample:{:9}{}\n", sample.name, sample.description)).collect();
    format!(
        "Examples:
  lsqt                                       explore a built-in sample
  lsqt edges.csv --nodes people.csv          explore a graph, with labels from a vertex table
  lsqt render edges.txt -o figure.svg        draw it, with no display
  lsqt stats edges.txt --largest-component   measure its stretch
  lsqt export edges.txt -o bundled.graphml   take the result to another tool
  lsqt generate grid:64x64 | lsqt stats -    try a synthetic graph

Built-in samples, accepted wherever a FILE is:
{samples}
Exit status: 0 on success, 1 for bad input or a failed job, 2 for a bad command line."
    )
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  lsqt completions bash > ~/.local/share/bash-completion/completions/lsqt")]
pub(super) struct CompletionsArgs {
    /// The shell to write for
    shell: clap_complete::Shell,
}

impl CompletionsArgs {
    pub fn run(self, mut program: clap::Command) -> Result<()> {
        // The generator panics when a write fails, so it never sees the pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "lsqt", &mut script);
        write::to_stdout(|out| out.write_all(&script))
    }
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt man | man -l -
  lsqt man -o ~/.local/share/man/man1")]
pub(super) struct ManArgs {
    /// Write lsqt.1, and a page for each command, into this folder
    #[arg(short, long, value_name = "FOLDER", value_hint = clap::ValueHint::DirPath)]
    output: Option<PathBuf>,
}

impl ManArgs {
    pub fn run(self, program: clap::Command) -> Result<()> {
        let mut program = program.disable_help_subcommand(true);
        program.build();
        let page = |command: &clap::Command| clap_mangen::Man::new(command.clone());
        let Some(folder) = self.output else {
            return write::to_stdout(|out| page(&program).render(out));
        };
        let mut pages = std::iter::once(&program).chain(program.get_subcommands()).map(page);
        pages
            .try_for_each(|page| write::atomically(&folder.join(page.get_filename()), |out| page.render(out)))
    }
}
