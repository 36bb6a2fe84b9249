//! Takes a file through its layers, from stored bytes to the reader of its format.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::fault::{file_fault, in_file, listed, quoted};
use super::intake::Intake;
use super::limits::MAX_LAYERS;
use super::numbered::{dimacs, matrix_market, metis, pajek, ucinet};
use super::part::Part;
use super::source::archive::{Archive, whole};
use super::source::{Meter, Packing, Stream, TextWindow, within_size_limit};
use super::table;
use super::{Format, Saved, detect, dot, foreign, gml, json, numpy, saved, sections, xml};
use crate::{Error, Graph, Result};

const HEAD_BYTES: usize = 64 << 10;
/// The formats that are text in rows of cells.
const TABLES: [Format; 6] =
    [Format::EdgeList, Format::Csv, Format::Tsv, Format::AdjacencyList, Format::Matrix, Format::Sif];

pub(super) struct Loader<'a> {
    pub intake: Intake<'a>,
    /// What was read, if the file was lsqt's own.
    pub saved: Option<(Graph, Option<Saved>)>,
    pub warnings: Vec<String>,
}

/// A stream's name, what it is opened for, and how many layers were taken off to reach it.
#[derive(Clone, Copy)]
struct Wrapping<'a> {
    name: &'a str,
    part: Part,
    depth: usize,
    /// In bytes, or 0 if that is not known.
    length: u64,
    meter: &'a Meter,
}

impl Loader<'_> {
    /// Reads one file of `length` bytes, or 0 if that is not known.
    pub fn file(&mut self, reader: impl Read + Send, name: &str, length: u64, part: Part) -> Result<()> {
        let progress = &self.intake.options.progress;
        within_size_limit(length).map_err(|error| in_file(error, name))?;
        progress.begin("reading", length)?;
        let meter = Meter::new(progress, self.intake.passed_over.clone());
        self.stream(meter.stored(reader), Wrapping { name, part, depth: 0, length, meter: &meter })
    }

    /// Reads a file, or a folder of parts.
    pub fn path(&mut self, path: &Path, part: Part) -> Result<()> {
        let name = path.display().to_string();
        if path.is_dir() {
            let outcome = self.folder(path, part).map_err(|error| in_file(error, &name));
            self.warnings.extend(self.intake.notes.take_warnings(&name));
            return outcome;
        }
        let (file, length) = open(path)?;
        self.file(file, &name, length, part)
    }

    #[cfg(feature = "arrow")]
    fn folder(&mut self, folder: &Path, part: Part) -> Result<()> {
        let (parts, progress) = (super::folder::parts(folder)?, &self.intake.options.progress);
        progress.begin(
            "reading",
            parts.iter().filter_map(|path| path.metadata().ok()).map(|file| file.len()).sum(),
        )?;
        let (meter, mut next) = (Meter::new(progress, Default::default()), parts.iter());
        let mut current = folder;
        let mut next_file = || {
            let Some(path) = next.next() else { return Ok(None) };
            current = path;
            let (file, length) = open(path)?;
            Ok(Some((whole(meter.stored(file), length, "a part")?, super::folder::constants(folder, path))))
        };
        let outcome = super::arrow::read(&mut next_file, part, &meter, &mut self.intake);
        self.intake
            .notes
            .kind
            .extend((part == Part::Edges).then(|| format!("a folder of {} parts", parts.len())));
        outcome.map_err(|error| match error {
            Error::Input { line: None, .. } => in_file(error, &current.display().to_string()),
            other => other,
        })
    }

    #[cfg(not(feature = "arrow"))]
    fn folder(&mut self, _: &Path, _: Part) -> Result<()> {
        Err(file_fault("this is a folder, and lsqt was built without its \"arrow\" feature"))
    }

    fn stream(&mut self, stream: Stream, layer: Wrapping) -> Result<()> {
        let outcome = self.unpack(stream, layer);
        self.warnings.extend(self.intake.notes.take_warnings(layer.name));
        outcome.map_err(|error| in_file(error, layer.name))
    }

    fn unpack(&mut self, stream: Stream, layer: Wrapping) -> Result<()> {
        let (packing, stream) = Packing::of(stream)?;
        let inner = Wrapping { depth: layer.depth + 1, length: 0, ..layer };
        match packing {
            Packing::Plain => return self.decode(stream, layer),
            Packing::Binary(format) => return self.binary(format, stream, layer),
            _ if layer.depth == MAX_LAYERS => {
                return Err(Error::TooLarge(format!(
                    "more than {MAX_LAYERS} layers of compression, the limit"
                )));
            }
            Packing::Zip => return self.archive(Archive::new(stream, layer.length)?, inner),
            _ => self.unpack(packing.undo(stream, layer.meter)?, inner)?,
        }
        if layer.part == Part::Edges {
            self.intake.notes.kind.push(packing.name().into());
        }
        Ok(())
    }

    fn binary(&mut self, format: Format, stream: Stream, layer: Wrapping) -> Result<()> {
        let bytes = whole(stream, layer.length, &format!("a file in {format}'s format"))?;
        match format {
            Format::NumPy => numpy::read(bytes, layer.part, &mut self.intake)?,
            #[cfg(feature = "arrow")]
            _ => {
                let mut file = Some((bytes, Vec::new()));
                super::arrow::read(&mut || Ok(file.take()), layer.part, layer.meter, &mut self.intake)?
            }
            #[cfg(not(feature = "arrow"))]
            _ => {
                return Err(file_fault(format!(
                    "this is {format}, and lsqt was built without its \"arrow\" feature"
                )));
            }
        }
        self.intake.notes.kind.extend((layer.part == Part::Edges).then(|| format.to_string()));
        Ok(())
    }

    fn archive(&mut self, mut archive: Archive, layer: Wrapping) -> Result<()> {
        if archive.holds("xl/workbook.xml") {
            return table::workbook::read(archive, layer.part, layer.meter, &mut self.intake);
        }
        if archive.holds("format.npy") && archive.holds("shape.npy") && layer.part == Part::Edges {
            return numpy::sparse::read(&mut archive, layer.meter, &mut self.intake);
        }
        if archive.holds("mimetype") || archive.holds("[Content_Types].xml") {
            return Err(file_fault("this kind of office document is not read; save it as .xlsx or .csv"));
        }
        self.intake.notes.apply(&["--member"]);
        for (member, part) in self.choose_members(&archive.data_members(), layer.part)? {
            let name = format!("{}/{member}", layer.name);
            self.stream(archive.open(&member, layer.meter)?, Wrapping { name: &name, part, ..layer })?;
            self.intake.notes.kind.push(format!("{} in a zip archive", quoted(&member)));
        }
        Ok(())
    }

    /// The one graph in an archive, or its table of edges and its table of vertices.
    fn choose_members(&self, members: &[String], part: Part) -> Result<Vec<(String, Part)>> {
        let options = self.intake.options;
        let only = |test: &dyn Fn(&str) -> bool| {
            let mut found = members.iter().filter(|member| test(member));
            found.next().filter(|_| found.next().is_none()).cloned()
        };
        let named_for = |part| only(&|member| Part::named_by(member) == Some(part));
        if let Some(wanted) = options.member.as_ref().filter(|_| part == Part::Edges) {
            let found = only(&|member| member == wanted)
                .or_else(|| only(&|member| member.ends_with(&format!("/{wanted}"))));
            let missing =
                || format!("--member names {}, but the archive holds {}", quoted(wanted), listed(members));
            return Ok(vec![(found.ok_or_else(|| file_fault(missing()))?, part)]);
        }
        let chosen = only(&|_| true)
            .or_else(|| named_for(part))
            .or_else(|| only(&|member| Format::hinted_by(member).is_some()));
        let chosen = chosen.ok_or_else(|| match members {
            [] => file_fault("the archive holds no graph"),
            _ => file_fault(format!("the archive holds {}; choose one with --member", listed(members))),
        })?;
        let is_table = |member: &String| {
            matches!(Format::hinted_by(member), Some(Format::Csv | Format::Tsv | Format::Parquet))
        };
        let vertices = named_for(Part::Vertices)
            .filter(|other| *other != chosen && is_table(other) && options.nodes.is_none());
        Ok([(chosen, part)].into_iter().chain(vertices.map(|member| (member, Part::Vertices))).collect())
    }

    fn decode(&mut self, stream: Stream, layer: Wrapping) -> Result<()> {
        let mut text = TextWindow::new(stream, self.intake.options.encoding.as_deref())?;
        self.intake.notes.apply(&["--encoding"]);
        let outcome = match layer.part {
            Part::Edges => self.graph(&mut text, layer.name),
            Part::Vertices => table::text::join_vertices(&mut text, &mut self.intake),
        };
        text.finish(outcome, &mut self.intake.notes)
    }

    fn graph(&mut self, text: &mut TextWindow, name: &str) -> Result<()> {
        let (intake, hint) = (&mut self.intake, Format::hinted_by(name));
        let (head, whole) = text.ahead(HEAD_BYTES)?;
        if whole && head.trim().is_empty() {
            return Err(file_fault("the file is empty"));
        }
        let chosen = intake.options.format;
        let is_table = || {
            chosen.or_else(|| detect::detect(head, whole, hint)).is_none_or(|format| TABLES.contains(&format))
        };
        if intake.head.is_some() && !is_table() {
            return Ok(());
        }
        if matches!(chosen, None | Some(Format::Json)) && saved::recognises(head.as_bytes()) {
            intake.notes.kind.push("saved by lsqt".into());
            self.saved = Some(saved::read(text, name, &intake.options.progress)?);
            return Ok(());
        }
        if chosen.is_none() {
            foreign::refuse_text(head, name)?;
        }
        let Some(mut format) = chosen.or_else(|| detect::detect(head, whole, hint)) else {
            return table::text::read(text, None, hint, intake);
        };
        match format {
            Format::Json => json::read(text, intake)?,
            Format::GraphMl | Format::Gexf | Format::Xgmml => format = xml::read(text, intake)?,
            Format::Gml => gml::read(text, intake)?,
            Format::Dot => dot::read(text, intake)?,
            Format::MatrixMarket => matrix_market::read(text, intake)?,
            Format::Pajek => pajek::read(text, intake)?,
            Format::Metis => metis::read(text, intake)?,
            Format::Dimacs => dimacs::read(text, intake)?,
            Format::Ucinet => ucinet::read(text, intake)?,
            Format::Gdf => sections::read_gdf(text, intake)?,
            Format::Tgf => sections::read_tgf(text, intake)?,
            Format::Lgl => sections::read_lgl(text, intake)?,
            Format::MultilineAdjacencyList => sections::read_multiline(text, intake)?,
            Format::Xlsx => return Err(file_fault("this is text, not a workbook")),
            Format::Parquet | Format::Arrow | Format::NumPy => {
                return Err(file_fault(format!("this is text, not {format}")));
            }
            _ => return table::text::read(text, chosen, hint, intake),
        }
        intake.notes.kind.push(format.to_string());
        Ok(())
    }
}

/// A file and its length.
fn open(path: &Path) -> Result<(File, u64)> {
    let file = File::open(path).map_err(|cause| Error::io(path, cause))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((file, length))
}
