//! The commands, and the dispatch to each.

use std::path::PathBuf;

use clap::{CommandFactory, Parser};

use super::flags::Flags;
use super::{export, generate, help, render, report, stats, view};
use crate::settings::command;
use crate::{Error, Result, Settings, write};

#[derive(Debug, clap::Parser)]
#[command(name = "lsqt", version, after_help = help::overview(), max_term_width = 110)]
#[command(about = "Makes hairball graphs readable, by bundling their edges")]
#[command(help_template = help::template(), mut_subcommands = |verb| verb.help_template(help::template()))]
#[command(args_conflicts_with_subcommands = true)]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Option<Verb>,
    #[command(flatten)]
    view: view::Args,
    #[command(flatten)]
    resources: Flags<{ command::PROGRAM }>,
}

#[derive(Debug, clap::Subcommand)]
enum Verb {
    /// Explore a graph in a window; this is what `lsqt FILE` does
    #[command(after_help = view::EXAMPLES)]
    View(view::Args),
    /// Draw a figure as PNG, SVG, PDF or an interactive HTML page; needs no display
    Render(render::Args),
    /// Print counts, communities, central vertices, a path, or what changed
    Stats(stats::Args),
    /// Write the graph and its drawing as JSON, CSV, GraphML, GEXF, DOT or GeoJSON
    Export(export::Args),
    /// Measure the viewer's frame times; needs no display
    #[cfg(feature = "viewer")]
    Bench(super::bench::Args),
    /// List the graphics adapters, best first
    #[cfg(feature = "gpu")]
    Adapters,
    /// Write a synthetic graph as an edge list
    Generate(generate::Args),
    /// Print a completion script for a shell
    Completions(help::CompletionsArgs),
    /// Print the manual page
    Man(help::ManArgs),
}

impl Cli {
    /// Parses the command line, or ends the program.
    pub fn from_arguments(arguments: &[std::ffi::OsString]) -> Self {
        Self::try_parse_from(arguments).unwrap_or_else(|error| {
            // A misspelt command passes for FILE, and clap would blame the word after it.
            let (program, first) = (Self::command(), arguments.get(1).cloned().unwrap_or_default());
            let is_word =
                |word: &&str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphabetic());
            let commands: Vec<&str> =
                program.get_subcommands().map(clap::Command::get_name).chain(["help"]).collect();
            match first.to_str().filter(is_word) {
                Some(word)
                    if error.use_stderr()
                        && !commands.contains(&word)
                        && !std::path::Path::new(word).exists() =>
                {
                    report::bad_usage(&format!(
                        "\"{word}\" is neither a file nor a command; the commands are {}",
                        commands.join(", ")
                    ))
                }
                _ => error.exit(),
            }
        })
    }

    pub fn run(self) -> Result<()> {
        let (Flags(resources), command) = (self.resources, self.command.unwrap_or(Verb::View(self.view)));
        let is_input =
            |path: &PathBuf| command.inputs().iter().any(|input| write::would_replace(path, input));
        if let Some(path) = resources.plan().trace.filter(is_input) {
            return Err(Error::Invalid(format!(
                "{} is also an input; choose another name for the trace",
                path.display()
            )));
        }
        with_resources(&resources, || command.run())
    }
}

/// Runs the process's one job on the threads, and under the trace, that were asked for.
pub(super) fn with_resources(settings: &Settings, job: impl FnOnce() -> Result<()>) -> Result<()> {
    if let Some(threads) = settings.threads() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        pool.map_err(|cause| Error::Invalid(format!("cannot start {threads} threads: {cause}")))?;
    }
    settings.traced(job)
}

impl Verb {
    fn inputs(&self) -> Vec<PathBuf> {
        match self {
            Self::View(args) => args.input.paths(),
            Self::Render(args) => args.input.paths(),
            Self::Stats(args) => args.input.paths(),
            Self::Export(args) => args.input.paths(),
            #[cfg(feature = "viewer")]
            Self::Bench(args) => args.input.paths(),
            _ => Vec::new(),
        }
    }

    fn run(self) -> Result<()> {
        match self {
            Self::View(args) => args.run(),
            #[cfg(feature = "viewer")]
            Self::Bench(args) => args.run(),
            #[cfg(feature = "gpu")]
            Self::Adapters => super::adapters::run(),
            Self::Render(args) => args.run(),
            Self::Stats(args) => args.run(),
            Self::Export(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Completions(args) => args.run(Cli::command()),
            Self::Man(args) => args.run(Cli::command()),
        }
    }
}
