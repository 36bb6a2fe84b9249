//! The XML formats, which share their outline: keys, then nodes, then edges that refer to them.

mod cursor;
mod gexf;
mod graphml;
mod keys;
mod xgmml;

use std::mem::take;

use super::draft::Draft;
use super::fault::{fault, file_fault};
use super::groups::Member;
use super::references::References;
use super::source::Text;
use crate::{Format, Result};
use cursor::Cursor;
use keys::Keyed;

const OPENINGS: [&str; 9] =
    ["<?xml", "<!", "<graphml", "<gexf", "<html", "<svg", "<graph ", "<graph>", "<rdf:RDF"];

/// What all formats gather on the way.
#[derive(Default)]
struct Gathered {
    vertex_values: Keyed,
    edge_values: Keyed,
    references: References,
    graphs: usize,
    /// The id of the key for the graph's coordinate reference system.
    crs_key: Option<String>,
}

pub(super) fn recognises(head: &str) -> bool {
    OPENINGS.iter().any(|opening| head.trim_start().starts_with(opening))
}

/// Reads whichever format the root element names, and says which that was.
pub(super) fn read(text: &mut Text, draft: &mut Draft) -> Result<Format> {
    let (mut xml, mut gathered) = (Cursor::new(text), Gathered::default());
    if !xml.child()? {
        return Err(file_fault("there is no XML element in the file"));
    }
    let format = match xml.tag.name() {
        "graphml" => graphml::read(&mut xml, &mut gathered, draft).map(|()| Format::GraphMl)?,
        "gexf" => gexf::read(&mut xml, &mut gathered, draft).map(|()| Format::Gexf)?,
        "graph" => xgmml::read(&mut xml, &mut gathered, draft).map(|()| Format::Xgmml)?,
        "RDF" => {
            return Err(file_fault("this is RDF, which is not read; save its subjects and objects as CSV"));
        }
        "html" => return Err(file_fault("this is a web page; download the raw file that it shows")),
        other => {
            return Err(fault(
                xml.tag.line,
                format!("expected <graphml>, <gexf> or XGMML's <graph>, found <{other:.40}>"),
            ));
        }
    };
    if xml.child()? {
        return Err(fault(xml.tag.line, "a second document begins after the first"));
    }
    gathered.references.resolve(draft)?;
    let (vertices, rows) = (draft.graph.ids().len(), draft.graph.row_count());
    draft.vertex_columns = gathered.vertex_values.finish(vertices, take(&mut draft.vertex_columns), draft)?;
    draft.edge_columns = gathered.edge_values.finish(rows, take(&mut draft.edge_columns), draft)?;
    Ok(format)
}

impl Gathered {
    /// Whether the `<graph>` just opened is the first. Any other is skipped.
    fn is_first_graph(&mut self, xml: &mut Cursor, draft: &mut Draft) -> Result<bool> {
        self.graphs += 1;
        if self.graphs > 1 {
            draft.notes.tally(xml.tag.line, "another graph begins; only the first was read");
            xml.skip()?;
        }
        Ok(self.graphs == 1)
    }

    /// Adds the row for the `<edge>` just opened.
    fn edge(&mut self, xml: &Cursor, directed: bool, draft: &mut Draft) -> Result<u32> {
        let ends = [xml.tag.require("source")?, xml.tag.require("target")?];
        self.references.row(ends, directed, xml.tag.line, draft)
    }
}

/// Adds the vertex for the `<node>` just opened, which may be nested in `group`.
fn vertex(xml: &Cursor, group: Option<u32>, draft: &mut Draft) -> Result<u32> {
    let vertex = draft.declare(xml.tag.require("id")?, xml.tag.line)?;
    if let Some(group) = group {
        draft.imply(draft.graph.ids().get(group).len() / 64, "copies of a group's id")?;
        draft.groups.nest(Member::Vertex(vertex), Member::Vertex(group));
        draft.vertex_columns.push(vertex, "group", draft.graph.ids().get(group).into());
    }
    Ok(vertex)
}
