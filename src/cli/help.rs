//! The program's own documentation: the shape of `--help`, `completions` and `man`.

use std::path::PathBuf;

use crate::samples::SAMPLES;
use crate::{Result, write};

/// The options that most people need. They lead the help, and `-h` lists no others.
pub(super) const COMMON: [&str; 12] = [
    "nodes",
    "weight",
    "where",
    "around",
    "path",
    "measures",
    "during",
    "compare",
    "layout",
    "colour-by",
    "size-by",
    "theme",
];
/// Their place in the help, after a command's own few options.
pub(super) const FIRST_COMMON: usize = 500;

const EXIT_STATUS: &str =
    "Exit status: 0 on success, 1 for bad input or a failed job, 2 for a bad command line.";

/// Puts a command's examples, which are its `after_help`, before its options.
pub(super) fn template() -> String {
    let more = "-h shows the common options, and --help shows them all, by topic.";
    format!("{{about}}\n\n{{usage-heading}} {{usage}}{{after-help}}\n\n{{all-args}}\n\n{more}\n{EXIT_STATUS}")
}

/// What `lsqt --help` starts with.
pub(super) fn overview() -> String {
    let samples: String =
        SAMPLES.iter().map(|sample| format!("\n  sample:{:9}{}", sample.name, sample.description)).collect();
    format!(
        "Examples:
  lsqt                                       explore a built-in sample; press ? for a guide
  lsqt edges.csv --nodes people.csv          explore a graph, with labels from a table of vertices
  lsqt render edges.csv -o figure.pdf        draw a figure; or .png, .svg, or an interactive .html
  lsqt stats edges.csv --measures pagerank   list the most central vertices
  lsqt export edges.csv -o bundled.gexf      take the result to another tool
  lsqt generate grid:64x64 | lsqt -          try a synthetic graph

Built-in samples, accepted wherever a FILE is:{samples}"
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
        let mut program =
            program.disable_help_subcommand(true).after_help(format!("{}\n\n{EXIT_STATUS}", overview()));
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
