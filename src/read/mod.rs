//! Reads graph files.
//!
//! `load` takes a file through `source`, which decompresses and decodes it, to the reader that `detect`
//! picks. Every reader streams rows and named columns into an `Intake`, which finds the labels, positions
//! and weights among them and builds the graph.

#[cfg(feature = "arrow")]
mod arrow;
mod check;
mod colour;
mod detect;
mod dot;
mod end_columns;
mod entities;
mod fault;
#[cfg(feature = "arrow")]
mod folder;
mod foreign;
mod gml;
mod groups;
mod headings;
mod intake;
mod json;
mod limits;
mod lists;
mod load;
mod notes;
mod number;
mod numbered;
mod numpy;
mod options;
mod part;
mod positions;
mod references;
mod roles;
mod saved;
mod sections;
mod source;
mod table;
mod time;
mod timing;
mod words;
mod xml;

pub use options::{Format, ReadOptions, Undeclared};
pub(crate) use saved::{Saved, SavedRoutes, SavedTime};
#[cfg(feature = "viewer")]
pub(crate) use table::head::TableHead;
#[cfg(feature = "cli")]
pub use table::memory::{Cells, Head, Shape, Tables};

use std::io::Read;
use std::path::Path;

use crate::{Error, Graph, Result};
use intake::Intake;
use load::Loader;
use part::Part;

/// A graph that was read, with what had to be assumed on the way.
#[derive(Debug)]
#[non_exhaustive]
pub struct Import {
    /// The graph.
    pub graph: Graph,
    /// One line on what was read, assumed, merged and skipped.
    pub summary: String,
    /// What the user should check.
    pub warnings: Vec<String>,
    /// What messages call the file.
    pub(crate) name: String,
    pub(crate) saved: Option<Saved>,
}

impl Import {
    /// Reads a file, or a folder of Parquet or Arrow parts.
    pub fn from_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Self::load(&path.as_ref().display().to_string(), options, |loader| {
            loader.path(path.as_ref(), Part::Edges)
        })
    }

    /// Reads a stream. `name` appears in messages, and its extension is a hint to the format.
    ///
    /// ```
    /// let table = "From;To;Weight\nOslo;Rome;1,5\n";
    /// let import = lsqt::Import::from_reader(table.as_bytes(), "trips.csv", &Default::default())?;
    /// assert_eq!((import.graph.id(0), import.graph.weight(0)), ("Oslo", Some(1.5)));
    /// # Ok::<(), lsqt::Error>(())
    /// ```
    pub fn from_reader(reader: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Self> {
        Self::load(name, options, |loader| loader.file(reader, name, 0, Part::Edges))
    }

    /// For a graph that came from no file.
    pub(crate) fn of_graph(graph: Graph) -> Self {
        let name = "the graph";
        let summary = notes::Notes::default().summary(name, &graph);
        Self { graph, summary, warnings: Vec::new(), name: name.into(), saved: None }
    }

    /// For a graph that another program holds in memory.
    #[cfg(feature = "cli")]
    pub(crate) fn from_tables(tables: Tables, options: &ReadOptions) -> Result<Self> {
        let name = tables.name.clone();
        Self::load(&name, options, |loader| {
            tables.read(&mut loader.intake).map_err(|error| fault::in_file(error, &name))
        })
    }

    fn load(
        name: &str,
        options: &ReadOptions,
        edges: impl FnOnce(&mut Loader) -> Result<()>,
    ) -> Result<Self> {
        if options.count_rows && options.weight.is_some() {
            return Err(Error::Invalid("--count-rows and --weight both give the weights; choose one".into()));
        }
        // A misspelt name should not cost the wait for the edges.
        if let Some(path) = &options.nodes {
            path.metadata().map_err(|cause| Error::io(path, cause))?;
        }
        let mut loader = Loader { intake: Intake::new(options), saved: None, warnings: Vec::new() };
        edges(&mut loader)?;
        loader.intake.close_rows().map_err(|error| fault::in_file(error, name))?;
        loader.warnings.extend(loader.intake.notes.take_warnings(name));
        if let Some(path) = options.nodes.as_ref().filter(|_| loader.saved.is_none()) {
            loader.path(path, Part::Vertices)?;
        }
        let Loader { mut intake, saved, mut warnings } = loader;
        let (graph, mut notes, saved) = if let Some((graph, saved)) = saved {
            intake.notes.warn_of_idle_flags(options, "a saved file, which opens as it was saved");
            saved.iter().for_each(|_| intake.notes.warn(Saved::ONLY_THE_GRAPH));
            (graph, intake.notes, saved)
        } else {
            let (graph, notes) = intake.finish().map_err(|error| fault::in_file(error, name))?;
            (graph, notes, None)
        };
        warnings.extend(notes.take_warnings(name));
        Ok(Self { summary: notes.summary(name, &graph), graph, warnings, name: name.into(), saved })
    }
}
