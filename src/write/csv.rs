//! The vertices, the edges and the bundles as CSV tables.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Document;
use super::cell::{Cell, without_controls};
use super::table::{Field, Table, bundle_cells, bundle_keys};
use crate::{Scores, VertexMeasure};

pub(super) const LABEL_KEYS: [&str; 2] = ["source_label", "target_label"];

/// Writes a row for each vertex.
pub(crate) fn vertices_csv(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let table = Table::of_vertices(document, &[]);
    nodes_csv(out, document, &table, table.rows(), &[])
}

/// Writes a row for each of `vertices`, in the order given, with these measures.
#[cfg(feature = "viewer")]
pub(crate) fn measured_csv(
    out: &mut dyn Write,
    document: &Document,
    vertices: Vec<u32>,
    measures: &[(VertexMeasure, Scores)],
) -> io::Result<()> {
    nodes_csv(out, document, &Table::of_vertices(document, &[]), vertices, measures)
}

/// Writes a row for each junction, and each bend.
pub(crate) fn junctions_csv(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let table = Table::of_junctions(document);
    nodes_csv(out, document, &table, table.rows(), &[])
}

fn nodes_csv(
    out: &mut dyn Write,
    document: &Document,
    table: &Table,
    nodes: Vec<u32>,
    measures: &[(VertexMeasure, Scores)],
) -> io::Result<()> {
    let mut keys = Vec::from_iter(table.fields().map(|field| table.key(field).to_owned()));
    let first_measure = keys.len();
    for (measure, scores) in measures {
        let estimated = if scores.sample().is_some() { "_estimated" } else { "" };
        let mut key = format!("lsqt_{}{estimated}", measure.name().replace('-', "_"));
        while keys.contains(&key) {
            key.push('_');
        }
        keys.push(key);
    }
    let mut rows = CsvTable::new(out, document, keys.iter().map(String::as_str))?;
    document.write_each("writing vertices", nodes, |vertex| {
        table.vertex(vertex, |field, cell| rows.cell(table.place(field), cell))?;
        for (column, (measure, scores)) in (first_measure..).zip(measures) {
            rows.cell(column, Cell::from(&measure.value(scores.values()[vertex as usize])))?;
        }
        rows.end_row()
    })?;
    rows.finish()
}

/// Writes a row for each of `edges`, in the order given, with the labels of its ends and its route.
pub(crate) fn edges_csv(
    out: &mut dyn Write,
    document: &Document,
    edges: impl IntoIterator<Item = u32>,
) -> io::Result<()> {
    let graph = &document.network.graph;
    let table = Table::of_edges(document, &LABEL_KEYS);
    let labelled = Table::of_vertices(document, &[]).fields().any(|field| field == Field::Label);
    let keys =
        table.fields().map(|field| table.key(field)).chain(LABEL_KEYS.into_iter().filter(|_| labelled));
    let mut rows = CsvTable::new(out, document, keys)?;
    table.each_edge(edges, |edge, route| {
        table.edge(edge, route, |field, cell| rows.cell(table.place(field), cell))?;
        if labelled {
            let [source, target] = document.shown.ends(edge);
            rows.cell(rows.columns - 2, Cell::Text(graph.label(source)))?;
            rows.cell(rows.columns - 1, Cell::Text(graph.label(target)))?;
        }
        rows.end_row()
    })?;
    rows.finish()
}

/// Writes a row for each bundle.
pub(crate) fn bundles_csv(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let mut rows = CsvTable::new(out, document, bundle_keys(&document.network.graph).iter().copied())?;
    document.write_each("writing bundles", document.bundles(), |link| {
        let members = document.members(link);
        for (column, (_, cell)) in bundle_cells(document, link, &members).enumerate() {
            rows.cell(column, cell)?;
        }
        rows.end_row()
    })?;
    rows.finish()
}

/// A table that is filled from left to right, and may be left blank in places.
struct CsvTable<'a> {
    writer: csv::Writer<&'a mut dyn Write>,
    document: &'a Document<'a>,
    columns: usize,
    next_column: usize,
}

impl<'a> CsvTable<'a> {
    fn new<'k>(
        out: &'a mut dyn Write,
        document: &'a Document<'a>,
        keys: impl Iterator<Item = &'k str>,
    ) -> io::Result<Self> {
        let mut rows = Self { writer: csv::Writer::from_writer(out), document, columns: 0, next_column: 0 };
        for key in keys {
            rows.cell(rows.columns, Cell::Text(key))?;
            rows.columns += 1;
        }
        rows.end_row()?;
        Ok(rows)
    }

    fn cell(&mut self, column: usize, cell: Cell) -> io::Result<()> {
        self.skip_to(column)?;
        self.next_column += 1;
        self.writer
            .write_field(inert(&without_controls(&cell.text(self.document))).as_bytes())
            .map_err(io_error)
    }

    fn skip_to(&mut self, column: usize) -> io::Result<()> {
        let mut blanks = std::mem::replace(&mut self.next_column, column)..column;
        blanks.try_for_each(|_| self.writer.write_field("")).map_err(io_error)
    }

    fn end_row(&mut self) -> io::Result<()> {
        self.skip_to(self.columns)?;
        self.next_column = 0;
        self.writer.write_record(None::<&str>).map_err(io_error)
    }

    fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// The crate's own conversion hides the kind, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// Puts an apostrophe before what a spreadsheet would run as a formula. Text that already looks so
/// guarded gets one more, so that different ids stay different.
fn inert(text: &str) -> Cow<'_, str> {
    let body = text.trim_start_matches('\'');
    let is_formula = body.trim_start().starts_with(['=', '+', '-', '@']) && body.parse::<f64>().is_err();
    if is_formula { format!("'{text}").into() } else { text.into() }
}
