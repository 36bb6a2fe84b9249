//! Reads graph files.

mod colour;
mod detect;
mod draft;
mod fault;
mod gml;
mod json;
mod limits;
mod notes;
mod number;
mod numbered;
mod options;
mod references;
mod roles;
mod saved;
mod source;
mod words;

pub use options::{Format, ReadOptions};
pub(crate) use saved::Saved;

use std::io::Read;
use std::path::Path;

use crate::{Error, Graph, Result};
use draft::Draft;
use source::{Meter, Packing, Text};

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
    pub(crate) saved: Option<Saved>,
}

impl Import {
    /// Reads a file.
    pub fn from_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let file = std::fs::File::open(path).map_err(|cause| Error::io(path, cause))?;
        Self::from_reader(file, &path.display().to_string(), options)
    }

    /// Reads a stream. `name` appears in messages, and its extension is a hint to the format.
    pub fn from_reader(reader: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Self> {
        Self::read(reader, name, options).map_err(|error| fault::in_file(error, name))
    }

    fn read(reader: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Self> {
        options.progress.begin("reading", 0)?;
        let meter = Meter::new(&options.progress);
        let (packing, stream) = Packing::of(meter.stored(reader))?;
        let mut text = Text::new(packing.undo(stream, &meter)?, options.encoding.as_deref())?;
        let mut draft = Draft::new(options);
        let (head, whole) = text.ahead(1 << 16)?;
        if saved::recognises(head.as_bytes()) {
            let (graph, saved) = saved::read(text, name, &options.progress)?;
            let summary = draft.notes.summary(name, &graph);
            return Ok(Self { graph, summary, warnings: Vec::new(), saved: Some(saved) });
        }
        let format = detect::detect(head, whole, Format::hinted_by(name)).unwrap_or(Format::EdgeList);
        draft.notes.kind.push(format.to_string());
        match format {
            Format::Json => json::read(&mut text, &mut draft)?,
            Format::Gml => gml::read(&mut text, &mut draft)?,
            Format::MatrixMarket => numbered::matrix_market::read(&mut text, &mut draft)?,
            Format::Pajek => numbered::pajek::read(&mut text, &mut draft)?,
            Format::Metis => numbered::metis::read(&mut text, &mut draft)?,
            Format::Dimacs => numbered::dimacs::read(&mut text, &mut draft)?,
            _ => {
                draft.orientation = draft::Orientation::Unstated;
                while let Some((number, line)) = text.next_line()? {
                    let mut words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty());
                    if let (false, Some(source)) = (line.starts_with(['#', '%']), words.next()) {
                        let target =
                            words.next().ok_or_else(|| fault::fault(number, "an edge needs two ends"))?;
                        let (source, target) = (draft.graph.vertex(source)?, draft.graph.vertex(target)?);
                        draft.graph.edge(source, target, words.next().and_then(|word| word.parse().ok()))?;
                    }
                }
            }
        }
        let (graph, mut notes) = draft.finish()?;
        Ok(Self {
            summary: notes.summary(name, &graph),
            warnings: notes.take_warnings(name),
            graph,
            saved: None,
        })
    }
}
