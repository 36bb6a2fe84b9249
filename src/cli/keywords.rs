//! The program's flags as another language's keywords: one parser checks both.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, Parser};
use serde_json::json;

use super::export::FormatArgs;
use super::output_args::check_output;
use super::picture_args::PictureArgs;
use super::render::FigureArgs;
use crate::layout::NATURAL_SIZE;
use crate::pipeline::Source;
use crate::read::Tables;
use crate::render::Rasteriser;
use crate::write::figure::{self, FigureFormat};
use crate::{Drawing, Error, Image, Import, Options, Progress, Result, Stats, Style, trace, write};

/// Where a graph comes from.
#[derive(Debug)]
pub enum Input {
    /// As on the command line.
    File(OsString),
    /// The caller's memory.
    Tables(Tables),
}

/// The flags of `render`, `export` and `stats` together.
#[derive(Debug, Parser)]
#[command(no_binary_name = true, disable_help_flag = true, mut_arg("file", |file| file.required(false)))]
pub struct Keywords {
    #[command(flatten)]
    picture: PictureArgs,
    #[command(flatten)]
    figure: FigureArgs,
    #[command(flatten, next_help_heading = "Output")]
    export: FormatArgs,
    /// Allow an output to replace a file that was read
    #[arg(long)]
    replace_input: bool,
    /// How many of the largest bundles the statistics list
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,
    /// How many threads to use; results do not depend on it [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Write a trace of the pipeline, for Perfetto or chrome://tracing
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

impl Keywords {
    /// Parses flags, each as one word.
    pub fn from_words(words: Vec<OsString>) -> Result<Self> {
        Self::try_parse_from(words).map_err(|error| {
            let message = error.to_string();
            let cause = message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            Error::Invalid(Vec::from_iter(cause.split_whitespace()).join(" "))
        })
    }

    /// Each flag's names, help and choices, whether it decides routes or positions, and whether the
    /// viewer takes it for a saved drawing.
    pub fn flags() -> serde_json::Value {
        let (command, viewer) = (Self::command(), super::commands::Cli::command());
        let flags = command.get_arguments().filter_map(|flag| {
            let names = Vec::from_iter(flag.get_long().into_iter().chain(flag.get_all_aliases().into_iter().flatten()));
            let is_structural = matches!(flag.get_help_heading(), Some("Reading" | "Backbone" | "Layout"));
            let takes_value = flag.get_action().takes_values();
            let shown = flag.get_possible_values().into_iter().filter(|_| takes_value && !flag.is_hide_possible_values_set());
            (!names.is_empty()).then(|| json!({
                "names": names,
                "help": flag.get_help().map(ToString::to_string),
                "value_name": takes_value.then(|| flag.get_value_names().map_or("", |names| names[0].as_str())),
                "choices": Vec::from_iter(shown.map(|value| value.get_name().to_owned())),
                "is_structural": is_structural,
                "is_for_viewer": !is_structural && viewer.get_arguments().any(|own| own.get_id() == flag.get_id()),
            }))
        });
        flags.collect()
    }

    /// 0 for one on each core.
    pub fn threads(&self) -> usize {
        self.threads.unwrap_or(0).into()
    }

    /// The pipeline's options. They are `export`'s, unless a size says what shape to fill.
    pub fn options(&self) -> Options {
        let options = self.picture.options(NATURAL_SIZE);
        if self.picture.has_size() {
            options
        } else {
            Options { aspect: Options::default().aspect, ..options }
        }
    }

    /// Runs the work, under a trace if one was asked for.
    pub fn traced<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(path) = &self.trace else { return work() };
        trace::start();
        let outcome = work();
        write::atomically(path, |out| trace::finish(out)).and(outcome)
    }

    /// Reads and bundles a graph. `positions`, by id and with y running up, replace its own.
    pub fn open(
        &self,
        input: Input,
        positions: Option<Vec<(String, [f64; 2])>>,
        arranged: bool,
        progress: &Progress,
    ) -> Result<Drawing> {
        let (options, start) = (self.options(), std::time::Instant::now());
        let read = crate::ReadOptions { progress: progress.clone(), ..options.read.clone() };
        let mut import = trace::timed("read", || match input {
            Input::File(name) => Source::from_argument(name)?.read(&read),
            Input::Tables(tables) => Import::from_tables(tables, &read),
        })?;
        if let Some(positions) = positions
            && import.graph.place(positions.iter().map(|(id, point)| (id.as_str(), *point))) == 0
        {
            return Err(Error::Invalid("pos gives a position to none of the graph's vertices".into()));
        }
        let mut drawing = Drawing::from_read(import, start, &options, progress)?;
        match drawing.positions() {
            None if arranged => drawing.arrange(&options, progress)?,
            Some(_) if !arranged => drawing.clear_positions(),
            _ => {}
        }
        Ok(drawing)
    }

    /// What `stats` prints.
    pub fn stats(&self, drawing: &Drawing, progress: &Progress) -> Result<Stats> {
        let measures = self.options().layout.map(|_| drawing.measure(progress)).transpose()?;
        Ok(Stats { drawing: measures, ..drawing.stats(self.top) })
    }

    /// The drawing's own style, as the flags change it.
    pub fn style(&self, drawing: &Drawing) -> Result<Style> {
        Ok(self.picture.style().apply(drawing.style()?))
    }

    /// Writes a figure or an export. Returns anything that the user should be told.
    pub fn save(
        &self,
        drawing: &Drawing,
        path: &Path,
        inputs: &[PathBuf],
        progress: &Progress,
    ) -> Result<Vec<String>> {
        let inputs = if self.replace_input { &[] } else { inputs };
        if let Ok(format) = FigureFormat::of(path) {
            check_output(path, inputs)?;
            progress.begin("drawing", 0)?;
            return figure::save(
                path,
                format,
                &self.figure.of(drawing, &self.picture)?.page()?,
                &mut self.rasteriser()?,
            );
        }
        let format = self.export.format(path).map_err(Error::Invalid)?;
        let files = format.files(path, drawing.junction_count() > 0);
        files.iter().try_for_each(|(path, _)| check_output(path, inputs))?;
        drawing.export(path, format, progress).map(|_| Vec::new())
    }

    /// The figure, and its left, right, bottom and top among the positions.
    pub fn picture(&self, drawing: &Drawing) -> Result<(Image, [f64; 4])> {
        let page = self.figure.of(drawing, &self.picture)?.page()?;
        let view = page.shot.view;
        let [near, far] = [glam::Vec2::ZERO, view.size.as_vec2()].map(|corner| view.world_from_pixel(corner));
        Ok((page.image(&mut self.rasteriser()?)?, [near.x, far.x, far.y, near.y]))
    }

    fn rasteriser(&self) -> Result<Rasteriser> {
        Rasteriser::new(self.picture.renderer, self.picture.adapter.as_deref())
    }
}
