//! Cytoscape's XGMML, in which each attribute states its own name and type.

use super::cursor::XmlCursor;
use super::{Gathered, vertex};
use crate::graph::Attributes;
use crate::read::intake::Intake;
use crate::read::number::boolean;
use crate::{Result, Value};

pub(super) fn read(xml: &mut XmlCursor, gathered: &mut Gathered, intake: &mut Intake) -> Result<()> {
    let directed = xml.tag.get("directed") == Some("1");
    while xml.child()? {
        match xml.tag.name() {
            "node" => {
                let vertex = vertex(xml, None, intake)?;
                describe(xml, vertex, &mut intake.vertex_columns, &mut intake.notes)?;
            }
            "edge" => {
                let directed = xml.tag.get("cy:directed").map_or(directed, |own| own == "1");
                let row = gathered.edge(xml, directed, intake)?;
                describe(xml, row, &mut intake.edge_columns, &mut intake.notes)?;
            }
            _ => xml.skip()?,
        }
    }
    Ok(())
}

fn describe(
    xml: &mut XmlCursor,
    row: u32,
    columns: &mut Attributes,
    notes: &mut crate::read::notes::Notes,
) -> Result<()> {
    xml.tag.get("label").into_iter().for_each(|label| columns.push(row, "label", label.into()));
    xml.tag.number("weight").into_iter().for_each(|weight| columns.push(row, "weight", Value::Float(weight)));
    while xml.child()? {
        let tag = &xml.tag;
        if let ("att", Some(name), Some(text)) = (tag.name(), tag.get("name"), tag.get("value")) {
            let typed = match tag.get("type") {
                Some("integer") => text.parse().ok().map(Value::Integer),
                Some("real") => text.parse().ok().map(Value::Float),
                Some("boolean") => Some(Value::Bool(boolean(text).unwrap_or(text == "1"))),
                _ => None,
            };
            columns.push(row, name, typed.unwrap_or_else(|| text.into()));
        } else if tag.name() == "graphics" {
            for (key, name) in [("x", "x"), ("y", "y"), ("w", "size")] {
                tag.number(key).into_iter().for_each(|number| columns.push(row, name, Value::Float(number)));
            }
            tag.get("fill").into_iter().for_each(|colour| columns.push(row, "color", colour.into()));
        }
        while xml.child()? {
            if xml.tag.name() == "graph" {
                notes.tally(xml.tag.line, "a graph inside a node was skipped");
            }
            xml.skip()?;
        }
    }
    Ok(())
}
