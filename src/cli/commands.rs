//! The commands, and the dispatch to each.

use clap::CommandFactory;

use super::{export, generate, help, render, stats};
use crate::{Error, Result};

#[derive(Debug, clap::Parser)]
#[command(name = "lsqt", version, about, after_help = help::overview(), max_term_width = 110)]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How many threads to use; results do not depend on it [default: one per core]
    #[arg(long, global = true, value_name = "N", help_heading = "Resources")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Draw a figure as PNG, SVG or PDF; needs no display
    Render(render::Args),
    /// Print counts, stretch, the largest bundles and the time of each phase
    Stats(stats::Args),
    /// Write the backbone, routes, bundles and positions as JSON, CSV, GraphML, GEXF or DOT
    Export(export::Args),
    /// Write a synthetic graph as an edge list
    Generate(generate::Args),
    /// Print a completion script for a shell
    Completions(help::CompletionsArgs),
    /// Print the manual page
    Man(help::ManArgs),
}

impl Cli {
    pub fn run(self) -> Result<()> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
            pool.map_err(|cause| Error::Invalid(format!("cannot start {threads} threads: {cause}")))?;
        }
        match self.command {
            Command::Render(args) => args.run(),
            Command::Stats(args) => args.run(),
            Command::Export(args) => args.run(),
            Command::Generate(args) => args.run(),
            Command::Completions(args) => args.run(Self::command()),
            Command::Man(args) => args.run(Self::command()),
        }
    }
}
