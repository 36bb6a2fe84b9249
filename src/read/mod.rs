//! Reads graph files.

mod saved;

pub(crate) use saved::Saved;

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::{Error, Graph, GraphBuilder, Progress, Result};

/// How to read a file. The defaults detect everything from its content.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Watches or cancels the reading.
    pub progress: Progress,
}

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
        options.progress.begin("reading", 0)?;
        let mut builder = GraphBuilder::undirected();
        for line in BufReader::new(reader).lines() {
            let line = line.map_err(|cause| Error::io(name, cause))?;
            let mut fields = line.split_whitespace();
            if let (false, Some(source), Some(target)) =
                (line.starts_with(['#', '%']), fields.next(), fields.next())
            {
                let (source, target) = (builder.vertex(source)?, builder.vertex(target)?);
                builder.edge(source, target, None)?;
            }
        }
        let graph = builder.build();
        let summary = format!("{name}: {} vertices, {} edges", graph.vertex_count(), graph.edge_count());
        Ok(Self { graph, summary, warnings: Vec::new(), saved: None })
    }
}
