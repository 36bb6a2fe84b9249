//! `lsqt render`: a figure, with no display.

use std::path::Path;

use super::flags::{InputArgs, OutputArgs};
use super::report;
use crate::pipeline::Source;
use crate::settings::command;
use crate::write::figure::{self, FigureFormat};
use crate::{Drawing, Result, Settings, trace};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt render edges.csv -o figure.png
  lsqt render edges.csv -o figure.pdf --size 180x120mm --theme light   for print
  lsqt render sample:flare -o flare.svg --colour-by package            colours from an attribute
  lsqt render sample:flights -o page.html                              an interactive page to send
  lsqt render sample:office -o year.gif --every 1mo                    a picture for each month
  lsqt render saved.json -o view.svg                                   a view saved in the window")]
pub(super) struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    pub input: InputArgs<{ command::RENDER }>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (path, settings) = (&self.output.path, self.input.settings());
        if let Some(series) =
            settings.series(path).unwrap_or_else(|error| report::bad_usage(&error.to_string()))
        {
            let inputs = self.input.paths();
            settings.check_output(&series.path(0), &inputs)?;
            let drawing = arranged(&self.input.source(), settings)?;
            let notes =
                report::with_progress(|progress| settings.save_series(&drawing, &series, &inputs, progress))?;
            notes.iter().for_each(|note| report::note(note));
            return Ok(());
        }
        let format = FigureFormat::of(path).unwrap_or_else(|error| report::bad_usage(&error.to_string()));
        settings.check_output(path, &self.input.paths())?;
        write(&self.input.source(), settings, path, format)
    }
}

pub(super) fn write(source: &Source, settings: &Settings, path: &Path, format: FigureFormat) -> Result<()> {
    // A driver that was asked for takes a while to start, so it does that while the file is read.
    let for_driver = settings.clone();
    let starting = std::thread::spawn(move || for_driver.rasteriser());
    let page = arranged(source, settings)
        .and_then(|drawing| trace::timed("style", || settings.figure(&drawing)?.page()));
    let mut rasteriser = starting.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    let page = page?;
    let notes = report::with_progress(|progress| {
        progress.begin("drawing", 0)?;
        trace::timed("draw and write", || figure::save(path, format, &page, &mut rasteriser))
    })?;
    notes.iter().for_each(|note| report::note(note));
    Ok(())
}

fn arranged(source: &Source, settings: &Settings) -> Result<Drawing> {
    let options = settings.picture_options();
    let mut drawing = report::open(source, &options)?;
    report::with_progress(|progress| settings.prepare(&drawing, progress))?;
    let unshown = settings.style(drawing.style()?).unshown(drawing.graph());
    if !unshown.is_empty() {
        report::note(&format!("the file also has {}", unshown.join(", ")));
    }
    report::arrange(&mut drawing, &options)?;
    Ok(drawing)
}
