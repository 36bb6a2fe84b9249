//! A drawing's backbone, routes, bundles and positions, for other tools.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Drawing;
use crate::write::{self, Document};
use crate::{Error, Progress, Result, Subset};

/// A data format that a [`Drawing`] can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ExportFormat {
    /// Node-link JSON, which lsqt reopens as it was
    Json,
    /// The table of edges, with the vertices and bundles in files beside it
    Csv,
    /// GraphML
    Graphml,
    /// GEXF, for Gephi
    Gexf,
    /// DOT, for Graphviz
    #[cfg_attr(feature = "cli", value(alias = "gv"))]
    Dot,
    /// Bundles and routes in longitude and latitude, for GIS tools
    Geojson,
    /// The CSV table of edges alone
    #[cfg_attr(feature = "cli", value(skip))]
    EdgeTable,
    /// The CSV table of vertices alone
    #[cfg_attr(feature = "cli", value(skip))]
    VertexTable,
    /// The CSV table of bundles alone
    #[cfg_attr(feature = "cli", value(skip))]
    BundleTable,
    /// The CSV table of a hierarchy's junctions alone
    #[cfg_attr(feature = "cli", value(skip))]
    JunctionTable,
}

impl ExportFormat {
    /// The format that the path's extension names.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_string_lossy().to_lowercase().as_str() {
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "graphml" => Some(Self::Graphml),
            "gexf" => Some(Self::Gexf),
            "geojson" => Some(Self::Geojson),
            "dot" | "gv" => Some(Self::Dot),
            _ => None,
        }
    }

    /// Each file that an export to `path` writes, and what goes in it.
    pub(crate) fn files(self, path: &Path, has_junctions: bool) -> Vec<(PathBuf, Self)> {
        let mut files = vec![(path.to_owned(), self)];
        if self == Self::Csv && !write::is_stream(path) {
            files.push((path.with_extension("vertices.csv"), Self::VertexTable));
            files.push((path.with_extension("bundles.csv"), Self::BundleTable));
            files.extend(has_junctions.then(|| (path.with_extension("junctions.csv"), Self::JunctionTable)));
        }
        files
    }

    /// Whether one file of this format has a place for positions.
    #[cfg(feature = "cli")]
    pub(crate) fn holds_positions(self) -> bool {
        !matches!(self, Self::Csv | Self::EdgeTable | Self::BundleTable | Self::Geojson)
    }
}

impl Drawing {
    /// Replaces the file in one step, or writes standard output for `-`. Returns the files written.
    ///
    /// It writes everything, whatever the filters hide.
    pub fn export(
        &self,
        path: impl AsRef<Path>,
        format: ExportFormat,
        progress: &Progress,
    ) -> Result<Vec<PathBuf>> {
        self.export_subset(&self.whole(progress)?, path.as_ref(), format, progress)
    }

    /// Writes to a stream, which had best be buffered. [`ExportFormat::Csv`] gives the edges alone.
    pub fn write(&self, out: impl Write, format: ExportFormat, progress: &Progress) -> Result<()> {
        self.write_subset(&self.whole(progress)?, out, format, progress)
    }

    /// [`Self::export`] for only what the filters show. A hidden vertex that a route passes becomes a
    /// junction with a made-up id.
    pub fn export_shown(
        &self,
        path: impl AsRef<Path>,
        format: ExportFormat,
        progress: &Progress,
    ) -> Result<Vec<PathBuf>> {
        self.export_subset(&self.subset(progress)?, path.as_ref(), format, progress)
    }

    /// [`Self::write`] for only what the filters show.
    pub fn write_shown(&self, out: impl Write, format: ExportFormat, progress: &Progress) -> Result<()> {
        self.write_subset(&self.subset(progress)?, out, format, progress)
    }

    pub(crate) fn whole(&self, progress: &Progress) -> Result<Subset> {
        Ok(Subset::new(self.network.clone(), Vec::new(), progress)?
            .seen_through(self.steady_subset(progress)?))
    }

    pub(super) fn document<'a>(&'a self, shown: &'a Subset, progress: &'a Progress) -> Document<'a> {
        Document::new(shown, self.positions.as_deref().map(Vec::as_slice), progress)
    }

    fn export_subset(
        &self,
        shown: &Subset,
        path: &Path,
        format: ExportFormat,
        progress: &Progress,
    ) -> Result<Vec<PathBuf>> {
        let document = &self.document(shown, progress);
        let (paths, formats): (Vec<PathBuf>, Vec<_>) =
            format.files(path, document.junctions().next().is_some()).into_iter().unzip();
        let stage = |(path, format): (&PathBuf, _)| {
            write::stage(path, |out| self.write_format(out, document, format))
        };
        let staged: Vec<_> = paths.iter().zip(formats).map(stage).collect::<Result<_>>()?;
        write::put_in_place(staged.into_iter().flatten()).map(|()| paths)
    }

    fn write_subset(
        &self,
        shown: &Subset,
        mut out: impl Write,
        format: ExportFormat,
        progress: &Progress,
    ) -> Result<()> {
        let written =
            self.write_format(&mut out, &self.document(shown, progress), format).and_then(|()| out.flush());
        written.map_err(|cause| cause.downcast().unwrap_or_else(|cause| Error::io("the output", cause)))
    }

    fn write_format(&self, out: &mut dyn Write, document: &Document, format: ExportFormat) -> io::Result<()> {
        match format {
            ExportFormat::Json => write::json(out, document, self.view.as_ref()),
            ExportFormat::Csv | ExportFormat::EdgeTable => {
                write::edges_csv(out, document, document.shown.edges())
            }
            ExportFormat::VertexTable => write::vertices_csv(out, document),
            ExportFormat::BundleTable => write::bundles_csv(out, document),
            ExportFormat::JunctionTable => write::junctions_csv(out, document),
            ExportFormat::Graphml => write::graphml(out, document),
            ExportFormat::Gexf => write::gexf(out, document),
            ExportFormat::Geojson => write::geojson(out, document),
            ExportFormat::Dot => write::dot(out, document),
        }
    }
}
