//! Options that say what is written, and with what resources.

use std::path::{Path, PathBuf};

use super::argument::put;
use super::{Plan, Section, Settings, command, setting};
use crate::write::figure::{self, FigureFormat};
use crate::{Drawing, Error, ExportFormat, Progress, Result, Stats, Subset, trace, write};

const USUAL_TOP: usize = 10;

pub(super) const FILES: Section = Section {
    heading: "Output",
    commands: command::RENDER | command::EXPORT,
    settings: &[setting(
        "replace-input",
        "",
        "Allow the output to replace a file that is read",
        |plan, value| put(&mut plan.replace_input, value.switch()),
    )],
};

pub(super) const EXPORTS: Section = Section {
    heading: "Output",
    commands: command::EXPORT,
    settings: &[
        setting(
            "to",
            "FORMAT",
            "The format to write [default: by the extension; json for a pipe]",
            |plan, value| {
                let format = ExportFormat::of(format!("file.{}", value.text()));
                put(&mut plan.to, format.ok_or("expected json, csv, graphml, gexf, dot or geojson".into()))
            },
        ),
        setting(
            "table",
            "WHICH",
            "Write only this CSV table [default: the edges, with the others in files beside them]",
            |plan, value| {
                let tables = [
                    ("edges", ExportFormat::EdgeTable),
                    ("vertices", ExportFormat::VertexTable),
                    ("bundles", ExportFormat::BundleTable),
                    ("junctions", ExportFormat::JunctionTable),
                ];
                put(&mut plan.table, value.among(&tables))
            },
        ),
        setting("shown", "", "Write only what the filters or the window show", |plan, value| {
            put(&mut plan.shown, value.switch())
        }),
    ],
};

pub(super) const STATISTICS: Section = Section {
    heading: "Output",
    commands: command::STATS,
    settings: &[setting(
        "top",
        "N",
        "How many bundles, and vertices of each measure, to list [default: 10]",
        |plan, value| put(&mut plan.top, value.count::<usize>()),
    )],
};

pub(super) const RESOURCES: Section = Section {
    heading: "Resources",
    commands: command::PROGRAM,
    settings: &[
        setting(
            "threads",
            "N",
            "How many threads to use; results do not depend on it [default: one per core]",
            |plan, value| put(&mut plan.threads, value.within(1usize..=1024)),
        ),
        setting(
            "trace",
            "FILE",
            "Write a trace of the pipeline and the frames, for Perfetto or chrome://tracing",
            |plan, value| put(&mut plan.trace, value.path()),
        ),
    ],
};

impl Settings {
    /// What `stats` would print. With a `layout`, that includes the measures of the drawing.
    pub fn stats(&self, drawing: &Drawing, progress: &Progress) -> Result<Stats> {
        let Plan { options, top, .. } = self.plan();
        let measures = options.layout.map(|_| drawing.measure(progress)).transpose()?;
        let top = top.unwrap_or(USUAL_TOP);
        let mut stats = Stats { drawing: measures, ..drawing.stats(top) };
        for measure in options.measures {
            stats.answers.measures.push((measure.name(), drawing.ranking(measure, top, progress)?));
        }
        if let Some(([from, to], follow)) = self.path_ends(drawing)? {
            stats.answers.path = Some(drawing.path(from, to, follow)?.map(|path| drawing.waypoints(path)));
        }
        Ok(stats)
    }

    /// Writes a figure or an export, by the path's extension, and returns anything that the user should be
    /// told. It replaces none of the `inputs`, unless `replace-input` is on.
    pub fn save(
        &self,
        drawing: &Drawing,
        path: impl AsRef<Path>,
        inputs: &[PathBuf],
        progress: &Progress,
    ) -> Result<Vec<String>> {
        let (path, drawing) = (path.as_ref(), &mut drawing.clone());
        drawing.add_measures(&self.options().measures, progress)?;
        if let Some(series) = self.series(path)? {
            return self.save_series(drawing, &series, inputs, progress);
        }
        if let Ok(format) = FigureFormat::of(path) {
            self.check_output(path, inputs)?;
            self.prepare(drawing, progress)?;
            progress.begin("drawing", 0)?;
            return figure::save(path, format, &self.figure(drawing)?.page()?, &mut self.rasteriser()?);
        }
        let format = self.export_format(path)?;
        self.export_files(path, format, Some(drawing), inputs)?;
        let (_, note) = self.export(drawing, path, format, progress)?;
        Ok(note.into_iter().map(String::from).collect())
    }

    /// What an export holds: what the drawing's filters leave if `shown` is on, and otherwise everything.
    pub fn exported(&self, drawing: &Drawing, progress: &Progress) -> Result<Subset> {
        if self.plan().shown { drawing.subset(progress) } else { drawing.whole(progress) }
    }

    /// The number of `threads`, for the caller's rayon pool, if one was given.
    pub fn threads(&self) -> Option<usize> {
        self.plan().threads
    }

    /// Runs the work, and writes its `trace` if one was asked for.
    pub fn traced<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(path) = self.plan().trace else { return work() };
        write::check_writable(&path)?;
        trace::start();
        let outcome = work();
        let written = write::atomically(&path, |out| trace::finish(out));
        outcome.and_then(|result| written.map(|()| result))
    }

    /// Fails unless `path` can be written and may be replaced.
    pub(crate) fn check_output(&self, path: &Path, inputs: &[PathBuf]) -> Result<()> {
        if !self.plan().replace_input && inputs.iter().any(|input| write::would_replace(path, input)) {
            return Err(Error::Invalid(format!(
                "{} is also an input; choose another name, or pass --replace-input",
                path.display()
            )));
        }
        write::check_writable(path)
    }

    /// The files that an export may write, once they are checked. Without a drawing, those that any would.
    pub(crate) fn export_files(
        &self,
        path: &Path,
        format: ExportFormat,
        drawing: Option<&Drawing>,
        inputs: &[PathBuf],
    ) -> Result<Vec<(PathBuf, ExportFormat)>> {
        // The bends of what is shown are written as junctions.
        let has_junctions = self.plan().shown || drawing.is_some_and(|drawing| drawing.junction_count() > 0);
        let files = format.files(path, has_junctions);
        files.iter().try_for_each(|(path, _)| self.check_output(path, inputs)).map(|()| files)
    }

    /// Gives the files that were written, and anything that the user should be told.
    pub(crate) fn export(
        &self,
        drawing: &Drawing,
        path: &Path,
        format: ExportFormat,
        progress: &Progress,
    ) -> Result<(Vec<PathBuf>, Option<&'static str>)> {
        if self.plan().shown {
            return Ok((drawing.export_shown(path, format, progress)?, None));
        }
        let written = drawing.export(path, format, progress)?;
        let has_filters = drawing.subset(progress).is_ok_and(|subset| subset.hides_anything());
        let note = "the file has filters or a window, but everything was written; --shown writes only what they show";
        Ok((written, has_filters.then_some(note)))
    }

    pub(crate) fn export_format(&self, path: &Path) -> Result<ExportFormat> {
        let Plan { to, table, .. } = self.plan();
        let for_stream = if table.is_some() { ExportFormat::Csv } else { ExportFormat::Json };
        match (to.or(ExportFormat::of(path)).or_else(|| write::is_stream(path).then_some(for_stream)), table)
        {
            (None, _) => Err(Error::Invalid(format!(
                "cannot tell what to write to {}: end its name in .json, .csv, .graphml, .gexf, .dot or \
                 .geojson, or pass --to (pictures come from `lsqt render`)",
                path.display()
            ))),
            (Some(format), None) | (Some(ExportFormat::Csv), Some(format)) => Ok(format),
            (Some(_), Some(_)) => Err(Error::Invalid("--table applies only to CSV".into())),
        }
    }
}
