//! GraphML, with the labels, positions and colours that yEd keeps in elements of its own.

use super::cursor::XmlCursor;
use super::keys::{Keyed, XmlKey};
use super::{Gathered, vertex};
use crate::graph::{Attributes, Frame};
use crate::read::intake::Intake;
use crate::read::positions::frame_of_crs;
use crate::{Result, Value};

pub(super) fn read(xml: &mut XmlCursor, gathered: &mut Gathered, intake: &mut Intake) -> Result<()> {
    let mut is_yfiles = false;
    while xml.child()? {
        match xml.tag.name() {
            "key" => {
                is_yfiles |= xml.tag.get("yfiles.type").is_some();
                key(xml, gathered, intake)?;
            }
            "graph" => {
                if gathered.is_first_graph(xml, intake)? {
                    graph(xml, None, gathered, intake)?;
                }
            }
            _ => xml.skip()?,
        }
    }
    if is_yfiles {
        intake.frame = Frame::YDown;
    }
    Ok(())
}

fn key(xml: &mut XmlCursor, gathered: &mut Gathered, intake: &mut Intake) -> Result<()> {
    let (id, domain) = (xml.tag.require("id")?.to_owned(), xml.tag.get("for").unwrap_or("all").to_owned());
    let name = xml.tag.get("attr.name").unwrap_or(&id).to_owned();
    let mut key =
        XmlKey { name, kind: xml.tag.get("attr.type").unwrap_or("string").to_owned(), default: None };
    // Gephi, igraph and NetworkX have y running up, and each shows itself in the ids of its keys.
    let is_networkx =
        key.name == "y" && id.strip_prefix('d').is_some_and(|number| number.parse::<u32>().is_ok());
    if is_networkx || id == "v_y" || (id == "r" && key.name == "r") {
        intake.frame = Frame::YUp;
    }
    if key.name.eq_ignore_ascii_case("crs") && domain == "graph" {
        gathered.crs_key = Some(id.clone());
    }
    while xml.child()? {
        if xml.tag.name() == "default" { key.default = Some(xml.content()?) } else { xml.skip()? }
    }
    if domain == "node" || domain == "all" {
        gathered.vertex_values.declare(&id, key.clone());
    }
    if domain == "edge" || domain == "all" {
        gathered.edge_values.declare(&id, key);
    }
    Ok(())
}

fn graph(
    xml: &mut XmlCursor,
    group: Option<u32>,
    gathered: &mut Gathered,
    intake: &mut Intake,
) -> Result<()> {
    let directed = xml.tag.get("edgedefault").is_some_and(|default| default.eq_ignore_ascii_case("directed"));
    while xml.child()? {
        match xml.tag.name() {
            "node" => {
                let vertex = vertex(xml, group, intake)?;
                while xml.child()? {
                    match xml.tag.name() {
                        "data" => data(xml, vertex, &mut gathered.vertex_values, &mut intake.vertex_columns)?,
                        "graph" => graph(xml, Some(vertex), gathered, intake)?,
                        _ => xml.skip()?,
                    }
                }
            }
            "edge" => {
                let directed = xml.tag.get("directed").map_or(directed, |own| own == "true" || own == "1");
                let row = gathered.edge(xml, directed, intake)?;
                while xml.child()? {
                    match xml.tag.name() {
                        "data" => data(xml, row, &mut gathered.edge_values, &mut intake.edge_columns)?,
                        "graph" => graph(xml, group, gathered, intake)?,
                        _ => xml.skip()?,
                    }
                }
            }
            "key" => key(xml, gathered, intake)?,
            "data" if xml.tag.get("key").is_some_and(|key| Some(key) == gathered.crs_key.as_deref()) => {
                intake.frame = frame_of_crs(&xml.content()?);
            }
            "hyperedge" => {
                intake
                    .notes
                    .tally(xml.tag.line, "a hyperedge is not an edge between two vertices, and was skipped");
                xml.skip()?;
            }
            _ => xml.skip()?,
        }
    }
    Ok(())
}

fn data(xml: &mut XmlCursor, row: u32, values: &mut Keyed, columns: &mut Attributes) -> Result<()> {
    let (key, mut content, mut is_markup) = (xml.tag.require("key")?.to_owned(), String::new(), false);
    while xml.child_after(Some(&mut content))? {
        is_markup = true;
        drawing(xml, row, columns)?;
    }
    if !(is_markup && content.trim().is_empty()) {
        values.push(row, &key, &content);
    }
    Ok(())
}

/// Reads one of the elements in which yEd and yFiles say how to draw a node or an edge.
fn drawing(xml: &mut XmlCursor, row: u32, columns: &mut Attributes) -> Result<()> {
    let tag = &xml.tag;
    match tag.name() {
        "NodeLabel" | "EdgeLabel" | "Label.Text" => {
            let label = xml.content()?;
            if !label.trim().is_empty() {
                columns.push(row, "label", label.trim().into());
            }
            return Ok(());
        }
        "Label" => tag.get("Text").into_iter().for_each(|label| columns.push(row, "label", label.into())),
        "Fill" => tag.get("color").into_iter().for_each(|colour| columns.push(row, "color", colour.into())),
        "LineStyle" => {
            tag.get("color").into_iter().for_each(|colour| columns.push(row, "color", colour.into()));
            tag.number("width")
                .into_iter()
                .for_each(|width| columns.push(row, "thickness", Value::Float(width)));
        }
        "Geometry" | "RectD" => {
            let either = |names: [&str; 2]| names.into_iter().find_map(|name| tag.number(name));
            for (corner, extent) in [(["x", "X"], ["width", "Width"]), (["y", "Y"], ["height", "Height"])] {
                if let Some(start) = either(corner) {
                    columns.push(row, corner[0], Value::Float(start + either(extent).unwrap_or(0.0) / 2.0));
                }
            }
        }
        _ => {}
    }
    while xml.child()? {
        drawing(xml, row, columns)?;
    }
    Ok(())
}
