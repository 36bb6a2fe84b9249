//! The arguments that say which graph to open and what to make of it.

use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, TypedValueParser};

use super::read_args::ReadArgs;
use super::tree_args::TreeArgs;
use crate::pipeline::Source;
use crate::samples::SAMPLES;
use crate::{Hierarchy, LayoutKind, Options};

// A command that can do without FILE relaxes it with `mut_arg("file", |file| file.required(false))`.
#[derive(Clone, Debug, clap::Args)]
pub(super) struct InputArgs {
    /// A graph file in any supported format, - for standard input, or sample:NAME
    #[arg(required = true, help_heading = None, value_hint = clap::ValueHint::FilePath)]
    #[arg(value_parser = OsStringValueParser::new().try_map(Source::from_argument))]
    pub file: Option<Source>,
    #[command(flatten)]
    read: ReadArgs,
    /// Keep only the component with the most vertices
    #[arg(long, help_heading = "Reading")]
    largest_component: bool,
    #[command(flatten)]
    tree: TreeArgs,
    /// Route along a given tree: parent:ATTRIBUTE (each vertex's parent), path:SEPARATOR (ids are
    /// paths), by:A,B (nested attributes), file (its own nesting) or community
    #[arg(long, value_name = "TREE", help_heading = "Backbone", conflicts_with_all = ["tree", "akpw_growth"])]
    hierarchy: Option<Hierarchy>,
    /// Add shortcuts until no route is over T times as long on the page as its edge; from 1.1
    /// [default: 2 on a map, and otherwise no shortcuts]
    #[arg(long, value_name = "T", value_parser = detour, help_heading = "Backbone")]
    detour: Option<f64>,
    /// The same seed gives the same backbone and layout
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Backbone")]
    seed: u64,
}

impl InputArgs {
    /// FILE or, when there is none, the first sample.
    pub fn source(&self) -> Source {
        self.file.clone().unwrap_or(Source::Sample(&SAMPLES[0]))
    }

    /// Options that ask for no particular layout.
    pub fn options(&self) -> Options {
        Options {
            read: self.read.options(),
            largest_component: self.largest_component,
            tree: self.tree.options(),
            hierarchy: self.hierarchy.clone(),
            detour: self.detour,
            seed: self.seed,
            ..Options::default()
        }
    }

    /// The files that will be read, which an output must not replace.
    pub fn paths(&self) -> Vec<PathBuf> {
        let graph = match &self.file {
            Some(Source::File(path)) => Some(path.as_path()),
            // The shell may have redirected it from a file.
            Some(Source::Stdin) => Some(Path::new("/dev/stdin")),
            Some(Source::Sample(_)) | None => None,
        };
        graph.map(Path::to_owned).into_iter().chain(self.read.options().nodes).collect()
    }
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Layout")]
pub(super) struct LayoutArgs {
    /// How to place the vertices [default: force; map for longitudes and latitudes; a saved file's positions]
    #[arg(long, value_name = "KIND")]
    layout: Option<LayoutKind>,
    /// The id or label of the vertex to root the layout at [default: the backbone's centre]
    #[arg(long, value_name = "VERTEX")]
    root: Option<String>,
}

impl LayoutArgs {
    /// The input's options with this layout, for a frame `aspect` times as wide as it is high.
    pub fn options(&self, input: &InputArgs, aspect: f32) -> Options {
        Options { layout: self.layout, root: self.root.clone(), aspect, prefer_map: true, ..input.options() }
    }
}

fn detour(text: &str) -> Result<f64, String> {
    let number = text.parse().map_err(|_| "expected a number")?;
    crate::bundle::check_detour(number).map_err(|error| error.to_string())
}
