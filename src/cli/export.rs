//! `lsqt export`: the backbone, routes, bundles and positions, for other tools.

use super::flags::{InputArgs, OutputArgs};
use super::report;
use crate::settings::command;
use crate::{ExportFormat, Result};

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
    pub input: InputArgs<{ command::EXPORT }>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (path, settings, inputs) = (&self.output.path, self.input.settings(), self.input.paths());
        let format =
            settings.export_format(path).unwrap_or_else(|error| report::bad_usage(&error.to_string()));
        settings.export_files(path, format, None, &inputs)?;

        let mut options = settings.options();
        options.prefer_map = format == ExportFormat::Geojson && settings.wants_positions();
        let mut drawing = report::open(&self.input.source(), &options)?;
        let is_default =
            options.leaves_choice() && settings.wants_positions() && drawing.positions().is_none();
        if let Some(suited) = is_default.then(|| drawing.suited_layout()).flatten() {
            report::note(&format!(
                "render would draw this with --layout {}; pass that to export the same",
                suited.name()
            ));
        }
        let files = settings.export_files(path, format, Some(&drawing), &inputs)?;
        if settings.wants_positions() && files.iter().any(|(_, format)| format.holds_positions()) {
            report::arrange(&mut drawing, &options)?;
        } else {
            drawing.clear_positions();
        }
        let (written, note) = report::with_progress_of_writing(path, |progress| {
            settings.export(&drawing, path, format, progress)
        })?;
        note.into_iter().for_each(report::note);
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
