//! `lsqt render`: a figure, with no display.

use clap::builder::BoolishValueParser;

use super::output_args::OutputArgs;
use super::picture_args::PictureArgs;
use super::report;
use super::style_args::within;
use crate::layout::NATURAL_SIZE;
use crate::render::Rasteriser;
use crate::scene::View;
use crate::write::figure::{self, FigureFormat};
use crate::{Drawing, Error, Figure, Result, trace};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt render edges.txt -o figure.png
  lsqt render sample:flare -o figure.pdf --theme light --colour-by package
  lsqt render sample:debian -o poster.png --size 12000x8000
  lsqt render edges.csv -o print.pdf --size 180x120mm --colour-edges-by weight
  lsqt render sample:flights -o page.html
  lsqt render saved.json -o view.svg")]
pub(super) struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    pub picture: PictureArgs,
    #[command(flatten)]
    figure: FigureArgs,
}

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Picture")]
pub(super) struct FigureArgs {
    /// Pixels per point [default: 1 up to 1600x1000, then growing with the size]
    #[arg(long, value_name = "FACTOR", value_parser = within(View::SCALE))]
    scale: Option<f32>,
    /// Show the edges and neighbours of the vertex with this id or label, and dim the rest
    #[arg(long, value_name = "VERTEX")]
    highlight: Option<String>,
    /// Leave the background clear
    #[arg(long)]
    transparent: bool,
    /// Whether an HTML page holds the attributes of vertices and edges [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    attributes: Option<bool>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let format =
            FigureFormat::of(&self.output.path).unwrap_or_else(|error| report::bad_usage(&error.to_string()));
        self.output.check(&self.picture.input)?;
        self.figure.write(&self.picture, &self.output.path, format)
    }
}

impl FigureArgs {
    pub fn write(&self, picture: &PictureArgs, path: &std::path::Path, format: FigureFormat) -> Result<()> {
        // A driver that was asked for takes a while to start, so it does that while the file is read.
        let (renderer, adapter) = (picture.renderer, picture.adapter.clone());
        let starting = std::thread::spawn(move || Rasteriser::new(renderer, adapter.as_deref()));
        let page = self.figure(picture).and_then(|figure| trace::timed("style", || figure.page()));
        let mut rasteriser = starting.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        let page = page?;
        let notes = report::with_progress(|progress| {
            progress.begin("drawing", 0)?;
            trace::timed("draw and write", || figure::save(path, format, &page, &mut rasteriser))
        })?;
        notes.iter().for_each(|note| report::note(note));
        Ok(())
    }

    fn figure(&self, picture: &PictureArgs) -> Result<Figure> {
        let options = picture.options(NATURAL_SIZE);
        let mut drawing = report::open(&picture.input.source(), &options)?;
        // A misspelt name should not cost the wait for a layout.
        self.highlighted(&drawing)?;
        let unshown = picture.style().apply(drawing.style()?).unshown(drawing.graph());
        if !unshown.is_empty() {
            report::note(&format!("the file also has {}", unshown.join(", ")));
        }
        report::arrange(&mut drawing, &options)?;
        self.of(&drawing, picture)
    }

    fn highlighted(&self, drawing: &Drawing) -> Result<Option<u32>> {
        let find = |name: &str| {
            let missing =
                || Error::Invalid(format!("cannot highlight \"{name}\": no vertex has that id or label"));
            drawing.graph().find(name).ok_or_else(missing)
        };
        self.highlight.as_deref().map(find).transpose()
    }

    /// The figure of a drawing that has positions.
    pub fn of(&self, drawing: &Drawing, picture: &PictureArgs) -> Result<Figure> {
        let (style, highlight) = (picture.style().apply(drawing.style()?), self.highlighted(drawing)?);
        let mut figure = drawing.figure()?.style(style).transparent(self.transparent);
        figure = figure.attributes(self.attributes != Some(false));
        if let Some(size) = picture.pixels() {
            figure = figure.size(size.x, size.y);
        }
        if let Some(scale) = self.scale {
            figure = figure.scale(scale);
        }
        Ok(highlight.into_iter().fold(figure, Figure::highlight))
    }
}
