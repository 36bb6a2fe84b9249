//! `lsqt export`: the backbone, routes, bundles and positions, for other tools.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::input_args::InputArgs;
use super::output_args::OutputArgs;
use super::report;
use crate::{ExportFormat, LayoutKind, Options, Progress, Result, write};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt export edges.txt -o bundled.json       for NetworkX and d3; lsqt reopens it as it was
  lsqt export edges.txt -o bundled.csv        edges, with vertices and bundles beside them
  lsqt export sample:flights -o routes.geojson
  lsqt export edges.txt -o - --to csv --table bundles --layout none
  lsqt export edges.txt -o - --to dot | neato -n2 -Tpdf > bundled.pdf")]
pub(super) struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    format: FormatArgs,
    /// Write only what a saved file's filters show
    #[arg(long)]
    shown: bool,
    #[command(flatten)]
    pub input: InputArgs,
    /// How to place the vertices [default: force, or a saved file's positions]
    #[arg(long, value_name = "KIND", help_heading = "Layout", value_parser = placement_parser())]
    layout: Option<Placement>,
    /// The id or label of the vertex to root the layout at [default: the backbone's centre]
    #[arg(long, value_name = "VERTEX", help_heading = "Layout")]
    root: Option<String>,
}

#[derive(Debug, clap::Args)]
pub(super) struct FormatArgs {
    /// The format to write [default: by OUT's extension; json for a pipe]
    #[arg(long, value_name = "FORMAT")]
    to: Option<ExportFormat>,
    /// Write only this CSV table, to OUT [default: the edges to OUT, and the others beside it]
    #[arg(long)]
    table: Option<Table>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Table {
    Edges,
    Vertices,
    Bundles,
    Junctions,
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
        let path = &self.output.path;
        let format = self.format.format(path).unwrap_or_else(|cause| report::bad_usage(&cause));
        let checked_files = |has_junctions| {
            let files = format.files(path, has_junctions);
            files.iter().try_for_each(|(path, _)| self.output.check_path(path, &self.input)).map(|()| files)
        };
        checked_files(false)?;

        let (layout, prefer_map) =
            (self.layout.flatten(), format == ExportFormat::Geojson && self.layout.is_none());
        let options = Options { layout, prefer_map, root: self.root.clone(), ..self.input.options() };
        let mut drawing = report::open(&self.input.source(), &options)?;
        let files = checked_files(drawing.junction_count() > 0 || self.shown)?;
        if self.layout != Some(None) && files.iter().any(|(_, format)| format.holds_positions()) {
            report::arrange(&mut drawing, &options)?;
        } else {
            drawing.clear_positions();
        }
        let written = report::with_progress_of_writing(path, |progress| {
            if self.shown {
                drawing.export_shown(path, format, progress)
            } else {
                drawing.export(path, format, progress)
            }
        })?;
        if !self.shown && drawing.subset(&Progress::new()).is_ok_and(|subset| subset.hides_anything()) {
            report::note(
                "the file has filters, but everything was written; --shown writes only what they show",
            );
        }
        if let [edges, others @ .., last] = &written[..] {
            let others = Vec::from_iter(others.iter().map(|path| path.display().to_string())).join(", ");
            report::note(&format!(
                "wrote the edges to {}, with {others} and {}",
                edges.display(),
                last.display()
            ));
        }
        Ok(())
    }
}

impl FormatArgs {
    pub fn format(&self, path: &std::path::Path) -> Result<ExportFormat, String> {
        let for_stream = if self.table.is_some() { ExportFormat::Csv } else { ExportFormat::Json };
        let format = self.to.or_else(|| ExportFormat::of(path));
        Ok(match (format.or_else(|| write::is_stream(path).then_some(for_stream)), self.table) {
            (None, _) => {
                return Err(format!(
                    "cannot tell what to write to {}: end its name in .json, .csv, .graphml, .gexf, .dot or \
                 .geojson, or pass --to (pictures come from `lsqt render`)",
                    path.display()
                ));
            }
            (Some(format), None) => format,
            (Some(ExportFormat::Csv), Some(Table::Edges)) => ExportFormat::EdgeTable,
            (Some(ExportFormat::Csv), Some(Table::Vertices)) => ExportFormat::VertexTable,
            (Some(ExportFormat::Csv), Some(Table::Bundles)) => ExportFormat::BundleTable,
            (Some(ExportFormat::Csv), Some(Table::Junctions)) => ExportFormat::JunctionTable,
            (Some(_), Some(_)) => return Err("--table applies only to CSV".into()),
        })
    }
}
