//! `lsqt export`: the backbone, routes, bundles and positions, for other tools.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::input_args::InputArgs;
use super::output_args::OutputArgs;
use super::report;
use crate::pipeline::Recipe;
use crate::write::{self, Document};
use crate::{LayoutKind, Result};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt export edges.txt -o bundled.json       for NetworkX and d3; lsqt reopens it as it was
  lsqt export edges.txt -o bundled.csv        edges, with vertices and bundles beside them
  lsqt export edges.txt -o - --to csv --table bundles --layout none
  lsqt export edges.txt -o - --to dot | neato -n2 -Tpdf > bundled.pdf")]
pub(super) struct Args {
    #[command(flatten)]
    output: OutputArgs,
    /// The format to write [default: by OUT's extension; json for a pipe]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Write only this CSV table, to OUT [default: the edges to OUT, and the others beside it]
    #[arg(long)]
    table: Option<Table>,
    #[command(flatten)]
    pub input: InputArgs,
    /// How to place the vertices [default: force, or a saved file's positions]
    #[arg(long, value_name = "KIND", help_heading = "Layout", value_parser = placement_parser())]
    layout: Option<Placement>,
    /// The id or label of the vertex to root the layout at [default: the backbone's centre]
    #[arg(long, value_name = "VERTEX", help_heading = "Layout")]
    root: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    Json,
    Csv,
    Graphml,
    Gexf,
    #[value(alias = "gv")]
    Dot,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Table {
    Edges,
    Vertices,
    Bundles,
}

/// A layout, or `None` for no positions at all.
type Placement = Option<LayoutKind>;

fn placement_parser() -> impl TypedValueParser<Value = Placement> {
    let kinds = LayoutKind::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    let none = PossibleValue::new("none").help("No positions, which is quickest");
    PossibleValuesParser::new(kinds.chain([none])).map(|name| LayoutKind::from_str(&name, false).ok())
}

impl Args {
    pub fn run(self) -> Result<()> {
        let format = self.format();
        let files = self.files(format);
        files.iter().try_for_each(|(path, _)| self.output.check_path(path, &self.input))?;

        let recipe = Recipe { layout: self.layout.flatten(), root: self.root.clone(), ..self.input.recipe() };
        let bundled = report::load(&self.input.source(), &recipe)?;
        let shows_positions =
            |&(_, table): &(_, Table)| format != Format::Csv || matches!(table, Table::Vertices);
        let wants_layout = self.layout != Some(None) && files.iter().any(shows_positions);
        let layout = wants_layout.then(|| report::lay_out(&bundled, &recipe)).transpose()?;

        for (path, table) in &files {
            report::with_progress_of_writing(path, |progress| {
                let document = bundled.document(layout.as_ref().map(|layout| layout.points()), progress);
                write::atomically(path, |out| match format {
                    Format::Json => write::json(out, &document, bundled.view.as_ref()),
                    Format::Csv => table.write(out, &document),
                    Format::Graphml => write::graphml(out, &document),
                    Format::Gexf => write::gexf(out, &document),
                    Format::Dot => write::dot(out, &document),
                })
            })?;
        }
        if let [edges, vertices, bundles] = &files[..] {
            let [edges, vertices, bundles] = [edges, vertices, bundles].map(|(path, _)| path.display());
            report::note(&format!("wrote the edges to {edges}, with {vertices} and {bundles}"));
        }
        Ok(())
    }

    fn format(&self) -> Format {
        let for_stream = if self.table.is_some() { Format::Csv } else { Format::Json };
        let format = self.to.or_else(|| Format::from_str(&self.output.extension(), true).ok());
        match format.or_else(|| write::is_stream(&self.output.path).then_some(for_stream)) {
            None => report::bad_usage(&format!(
                "cannot tell what to write to {}: end its name in .json, .csv, .graphml, .gexf or .dot, or \
                 pass --to (pictures come from `lsqt render`)",
                self.output.path.display()
            )),
            Some(format) if format != Format::Csv && self.table.is_some() => {
                report::bad_usage("--table applies only to CSV")
            }
            Some(format) => format,
        }
    }

    /// Each file to write, with the table it holds if it is CSV.
    fn files(&self, format: Format) -> Vec<(PathBuf, Table)> {
        let path = &self.output.path;
        let mut files = vec![(path.clone(), self.table.unwrap_or(Table::Edges))];
        if format == Format::Csv && self.table.is_none() && !write::is_stream(path) {
            files.push((path.with_extension("vertices.csv"), Table::Vertices));
            files.push((path.with_extension("bundles.csv"), Table::Bundles));
        }
        files
    }
}

impl Table {
    fn write(self, out: &mut dyn Write, document: &Document) -> io::Result<()> {
        match self {
            Self::Edges => write::edges_csv(out, document, document.graph.edges()),
            Self::Vertices => write::vertices_csv(out, document),
            Self::Bundles => write::bundles_csv(out, document),
        }
    }
}
