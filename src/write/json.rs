//! Node-link JSON, which is also the format of saved work. `read::saved` reads it back.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

use super::Document;
use super::cell::{Cell, float_text, without_controls};
use super::table::{Field, Table, bundle_cells};

use super::timed::Timed;
use crate::read::{Saved, SavedTime};

/// How deep a list or object in an attribute lies within the file.
const ATTRIBUTE_DEPTH: usize = 3;

/// Writes the document, one record a line, with `view` kept as it is for whoever opens the file.
pub(crate) fn json(
    out: &mut dyn Write,
    document: &Document,
    view: Option<&serde_json::Value>,
) -> io::Result<()> {
    let (network, graph) = (document.network, &document.network.graph);
    let (vertices, edges) = (Table::of_vertices(document, &[]), Table::of_edges(document, &[]));
    let attribute_keys = |table: &Table| {
        let attributes = table.fields().filter(|field| matches!(field, Field::Attribute(_)));
        attributes.map(|field| table.key(field).to_owned()).collect()
    };
    let (shown, mut header) = (document.shown, Saved::header(network, document.shown.hides_anything()));
    (header.node_attributes, header.edge_attributes) = (attribute_keys(&vertices), attribute_keys(&edges));
    let key = |table: &Table, timed| table.key(Field::Timed(timed)).to_owned();
    let derived = |table: &Table| {
        Vec::from_iter(
            table
                .fields()
                .filter(|field| matches!(field, Field::Timed(_)))
                .map(|field| table.key(field).to_owned()),
        )
    };
    header.time = graph.times().map(|times| SavedTime {
        timing: times.timing.clone(),
        keys: [Timed::Start, Timed::End].map(|timed| key(&edges, timed)),
    });
    (header.derived_node_keys, header.derived_edge_keys) = (derived(&vertices), derived(&edges));
    // A view names vertices and values, which may be hidden ones.
    header.view = view.filter(|_| !shown.hides_anything()).cloned();
    out.write_all(b"{\"lsqt\":")?;
    json_value(out, &header)?;
    write!(out, ",\n\"directed\":{},\"multigraph\":false,\"graph\":{{}}", graph.is_directed())?;

    let mut nodes = |key: &str, table: &Table| {
        let mut list = JsonList::open(out, document, key)?;
        document.write_each("writing vertices", table.rows(), |row| {
            let mut is_root = true;
            table.vertex(row, |field, cell| {
                is_root &= field != Field::Parent;
                list.cell(table.key(field), cell)
            })?;
            if is_root {
                list.cell("parent", Cell::Json("null"))?;
            }
            list.end_record()
        })?;
        list.close()
    };
    nodes("nodes", &vertices)?;
    if header.lists_routes() || document.junctions().next().is_some() {
        nodes("junctions", &Table::of_junctions(document))?;
    }

    let mut list = JsonList::open(out, document, "edges")?;
    edges.each_edge(shown.edges(), |edge, route| {
        edges.edge(edge, route, |field, cell| match field {
            // The path and the list of bundles already say these.
            Field::Stretch | Field::BundleSize => Ok(()),
            _ => list.cell(edges.key(field), cell),
        })?;
        if graph.times().is_some() && graph.rows_of(edge).start == edge {
            edges.own_times(edge, |field, cell| list.cell(edges.key(field), cell))?;
        }
        list.end_record()
    })?;
    list.close()?;

    if graph.kept_rows().any(|(edge, _)| shown.has_edge(edge)) {
        let mut list = JsonList::open(out, document, "rows")?;
        let rows = graph.kept_rows().flat_map(|(edge, _)| shown.rows_of(edge).map(move |row| (edge, row)));
        document.write_each("writing rows", rows, |(edge, row)| {
            list.cell("source", Cell::Text(graph.id(shown.ends(edge)[0])))?;
            list.cell("target", Cell::Text(graph.id(shown.ends(edge)[1])))?;
            edges.row(edge, row, |field, cell| list.cell(edges.key(field), cell))?;
            list.end_record()
        })?;
        list.close()?;
    }

    let mut list = JsonList::open(out, document, "bundles")?;
    document.write_each("writing bundles", document.bundles(), |link| {
        let members = document.members(link);
        bundle_cells(document, link, &members).try_for_each(|(key, cell)| list.cell(key, cell))?;
        list.end_record()
    })?;
    list.close()?;
    out.write_all(b"}\n")
}

/// Writes any value as compact JSON that holds no raw control character.
pub(crate) fn json_value(out: &mut (impl Write + ?Sized), value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, TerminalSafe))?)
}

/// JSON allows DEL, the C1 controls and direction overrides in a string, and terminals obey them.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        let text = without_controls(fragment);
        let mut written = 0;
        for (at, mark) in
            text.match_indices(|mark| matches!(mark, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'))
        {
            out.write_all(text[written..at].as_bytes())?;
            mark.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            written = at + mark.len();
        }
        out.write_all(text[written..].as_bytes())
    }
}

/// A list of records in the top-level object.
pub(super) struct JsonList<'a> {
    out: &'a mut dyn Write,
    document: &'a Document<'a>,
    separator: &'static [u8],
    /// The record so far.
    record: Vec<u8>,
    /// Its keys whose numbers had to be written as strings.
    non_finite: Vec<String>,
}

impl<'a> JsonList<'a> {
    pub fn open(out: &'a mut dyn Write, document: &'a Document<'a>, key: &str) -> io::Result<Self> {
        write!(out, ",\n\"{key}\":[")?;
        Ok(Self { out, document, separator: b"\n", record: Vec::new(), non_finite: Vec::new() })
    }

    pub fn cell(&mut self, key: &str, cell: Cell) -> io::Result<()> {
        let out = &mut self.record;
        out.push(if out.is_empty() { b'{' } else { b',' });
        json_value(out, &key)?;
        out.push(b':');
        match cell {
            Cell::Bool(value) => json_value(out, &value),
            Cell::Integer(value) => json_value(out, &value),
            Cell::Float(value) if value.is_finite() => json_value(out, &value),
            Cell::Float(value) => {
                self.non_finite.push(key.to_owned());
                json_value(out, &float_text(value))
            }
            Cell::Coordinate(value) => json_value(out, &value),
            Cell::Text(text) => json_value(out, &text),
            Cell::Json(text) => json_value(out, &nested(text).unwrap_or_else(|| text.into())),
            Cell::Route(route) => {
                json_value(out, &route.iter().map(|&node| self.document.id(node)).collect::<Vec<_>>())
            }
            Cell::Edges(edges) => json_value(out, &edges),
        }
    }

    fn end_record(&mut self) -> io::Result<()> {
        self.end_record_within(b"", b"")
    }

    /// Writes the record as the last member of something larger.
    pub fn end_record_within(&mut self, before: &[u8], after: &[u8]) -> io::Result<()> {
        if !self.non_finite.is_empty() {
            self.record.extend(b",\"non_finite\":");
            json_value(&mut self.record, &std::mem::take(&mut self.non_finite))?;
        }
        self.record.push(b'}');
        self.out.write_all(std::mem::replace(&mut self.separator, b",\n"))?;
        [before, &self.record, after].iter().try_for_each(|part| self.out.write_all(part))?;
        self.record.clear();
        Ok(())
    }

    pub fn close(self) -> io::Result<()> {
        self.out.write_all(b"\n]")
    }
}

/// The value that `text` spells, unless it is not JSON or would nest too deep to be read back.
fn nested(text: &str) -> Option<serde_json::Value> {
    let in_place = format!("{}{text}{}", "[".repeat(ATTRIBUTE_DEPTH), "]".repeat(ATTRIBUTE_DEPTH));
    serde_json::from_str::<serde_json::Value>(&in_place).and_then(|_| serde_json::from_str(text)).ok()
}
