//! The XML formats, which share their outline: keys, then nodes, then edges that refer to them.

mod cursor;
mod gexf;
mod graphml;
mod keys;
mod xgmml;

use std::mem::take;

use super::fault::{fault, file_fault};
use super::groups::Member;
use super::intake::Intake;
use super::references::References;
use super::source::TextWindow;
use crate::{Format, Result};
use cursor::XmlCursor;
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
pub(super) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<Format> {
    let (mut xml, mut gathered) = (XmlCursor::new(text), Gathered::default());
    if !xml.child()? {
        return Err(file_fault("there is no XML element in the file"));
    }
    let format = match xml.tag.name() {
        "graphml" => graphml::read(&mut xml, &mut gathered, intake).map(|()| Format::GraphMl)?,
        "gexf" => gexf::read(&mut xml, &mut gathered, intake).map(|()| Format::Gexf)?,
        "graph" => xgmml::read(&mut xml, &mut gathered, intake).map(|()| Format::Xgmml)?,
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
    gathered.references.resolve(intake)?;
    let (vertices, rows) = (intake.graph.ids().len(), intake.graph.row_count());
    intake.vertex_columns =
        gathered.vertex_values.finish(vertices, take(&mut intake.vertex_columns), intake)?;
    intake.edge_columns = gathered.edge_values.finish(rows, take(&mut intake.edge_columns), intake)?;
    Ok(format)
}

impl Gathered {
    /// Whether the `<graph>` just opened is the first. Any other is skipped.
    fn is_first_graph(&mut self, xml: &mut XmlCursor, intake: &mut Intake) -> Result<bool> {
        self.graphs += 1;
        if self.graphs > 1 {
            intake.notes.tally(xml.tag.line, "another graph begins; only the first was read");
            xml.skip()?;
        }
        Ok(self.graphs == 1)
    }

    /// Adds the row for the `<edge>` just opened.
    fn edge(&mut self, xml: &XmlCursor, directed: bool, intake: &mut Intake) -> Result<u32> {
        let ends = [xml.tag.require("source")?, xml.tag.require("target")?];
        self.references.row(ends, directed, xml.tag.line, intake)
    }
}

/// Adds the vertex for the `<node>` just opened, which may be nested in `group`.
fn vertex(xml: &XmlCursor, group: Option<u32>, intake: &mut Intake) -> Result<u32> {
    let vertex = intake.declare(xml.tag.require("id")?, xml.tag.line)?;
    if let Some(group) = group {
        intake.imply(intake.graph.ids().get(group).len() / 64, "copies of a group's id")?;
        intake.groups.nest(Member::Vertex(vertex), Member::Vertex(group));
        intake.vertex_columns.push(vertex, "group", intake.graph.ids().get(group).into());
    }
    Ok(vertex)
}
