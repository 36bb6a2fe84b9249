//! Graphs in JSON, as d3, NetworkX, graphology, Cytoscape.js, vis.js and JSON Graph Format have them.
//!
//! This file finds the vertices and edges in a document; [`elements`] reads each of them.

mod cursor;
mod elements;

use serde_json::Value as Json;

use super::draft::{Draft, Orientation};
use super::fault::file_fault;
use super::positions::frame_of_crs;
use super::source::Text;
use crate::Result;
use crate::graph::Frame;
use cursor::Cursor;
use elements::{Elements, Kind};

/// Whether text opens an array or an object as JSON would, unlike an id such as `[a]` or `{1}`.
pub(super) fn recognises(head: &str) -> bool {
    let mut marks = head.chars().filter(|mark| !mark.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), None | Some('"' | '\'' | '}')) | (Some('['), None | Some('{' | '[' | ']' | '"'))
    )
}

pub(super) fn read(text: &mut Text, draft: &mut Draft) -> Result<()> {
    let mut cursor = Cursor::new(text);
    draft.orientation = Orientation::Unstated;
    let mut document = Document { elements: Elements::default(), draft, adjacency_rows: 0 };
    match cursor.peek()? {
        Some('[') => document.list(&mut cursor, Kind::Either)?,
        Some('{') => document.object(&mut cursor)?,
        _ => return Err(cursor.unexpected("\"{\" or \"[\"")),
    }
    if cursor.peek()?.is_some() {
        return Err(cursor.unexpected("the end of the file"));
    }
    if document.elements.is_empty() {
        return Err(file_fault(
            "the JSON holds no graph: expected \"nodes\" with \"links\" or \"edges\", or a list of edges",
        ));
    }
    document.elements.finish(document.draft)
}

struct Document<'a, 'b> {
    elements: Elements,
    draft: &'a mut Draft<'b>,
    adjacency_rows: usize,
}

impl Document<'_, '_> {
    fn object(&mut self, cursor: &mut Cursor) -> Result<()> {
        cursor.members(|cursor, key| match (key.to_ascii_lowercase().as_str(), cursor.peek()?) {
            ("nodes" | "vertices", Some('[')) => self.list(cursor, Kind::Vertex),
            ("links" | "edges" | "arcs", Some('[')) => self.list(cursor, Kind::Edge),
            ("elements", Some('[')) => self.list(cursor, Kind::Either),
            ("nodes" | "vertices", Some('{')) => self.map(cursor, Kind::Vertex),
            ("links" | "edges", Some('{')) => self.map(cursor, Kind::Edge),
            ("adjacency", Some('[')) => cursor.items(|cursor| self.adjacency_row(cursor)),
            ("elements" | "graph" | "data" | "network", Some('{')) if self.elements.is_empty() => {
                self.object(cursor)
            }
            ("graphs", Some('[')) => cursor.items(|cursor| {
                if self.elements.is_empty() {
                    return self.object(cursor);
                }
                self.draft.notes.tally(cursor.text.line(), "another graph begins; only the first was read");
                cursor.skip()
            }),
            // Only NetworkX 1 wrote the graph's attributes as a list, and its links hold indices.
            ("graph", Some('[')) => {
                self.elements.prefer_indices = true;
                cursor.skip()
            }
            (key @ ("directed" | "multigraph" | "options" | "crs"), _) => {
                self.setting(key, &cursor.value()?.0);
                Ok(())
            }
            _ => cursor.skip(),
        })
    }

    fn setting(&mut self, key: &str, value: &Json) {
        match (key, value) {
            ("directed", Json::Bool(directed)) => self.draft.orientation = Orientation::Stated(*directed),
            // NetworkX and graphology, whose users plot with y upward.
            ("multigraph", _) if self.draft.frame == Frame::YDown => self.draft.frame = Frame::YUp,
            ("crs", crs) => self.draft.frame = frame_of_crs(&crs.to_string()),
            ("options", options) => {
                self.draft.orientation = match options["type"].as_str() {
                    Some("mixed") => Orientation::ByRow,
                    Some(kind @ ("directed" | "undirected")) => Orientation::Stated(kind == "directed"),
                    _ => self.draft.orientation,
                };
            }
            _ => {}
        }
    }

    fn list(&mut self, cursor: &mut Cursor, kind: Kind) -> Result<()> {
        cursor.items(|cursor| {
            let (value, line) = cursor.value()?;
            self.elements.add(value, kind, None, line, self.draft)
        })
    }

    fn map(&mut self, cursor: &mut Cursor, kind: Kind) -> Result<()> {
        cursor.members(|cursor, id| match cursor.value()? {
            (value @ Json::Object(_), line) => self.elements.add(value, kind, Some(id), line, self.draft),
            _ => Ok(()),
        })
    }

    /// One vertex's neighbours, from NetworkX's `adjacency_data`.
    fn adjacency_row(&mut self, cursor: &mut Cursor) -> Result<()> {
        self.adjacency_rows += 1;
        cursor.items(|cursor| {
            let (value, line) = cursor.value()?;
            self.elements.add_neighbour(self.adjacency_rows - 1, value, line, self.draft)
        })
    }
}
