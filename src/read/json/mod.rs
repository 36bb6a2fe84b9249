//! Graphs in JSON and JSON Lines.
//!
//! This file finds the vertices and edges in a document, and [`elements`] reads each of them. What is
//! under unknown keys is kept in a [`grid`], and then read by its [`shapes`] or as a table.

mod cursor;
mod elements;
mod grid;
mod records;
mod shapes;

use serde_json::Value as Json;

use super::fault::{file_fault, listed};
use super::intake::{Intake, Orientation};
use super::positions::frame_of_crs;
use super::source::TextWindow;
use crate::Result;
use crate::graph::Frame;
use cursor::JsonCursor;
use elements::{ElementKind, Elements};
use grid::JsonGrid;

/// Whether text opens an array or an object as JSON would, unlike an id such as `[a]` or `{1}`.
pub(super) fn recognises(head: &str) -> bool {
    let mut marks = head.chars().filter(|mark| !mark.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), None | Some('"' | '\'' | '}')) | (Some('['), None | Some('{' | '[' | ']' | '"'))
    )
}

/// How much of the text tells JSON Lines from one document.
const HEAD_BYTES: usize = 1 << 20;

pub(super) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let head = text.ahead(HEAD_BYTES)?.0.trim_start();
    let is_cx = ["\"CXVersion\"", "\"numberVerification\""]
        .iter()
        .any(|mark| head[..head.floor_char_boundary(200)].contains(mark));
    let is_record =
        |line: &str| serde_json::from_str::<serde::de::IgnoredAny>(&cursor::quote_odd_numbers(line)).is_ok();
    let has_lines = head
        .split_once('\n')
        .is_some_and(|(first, rest)| rest.trim_start().starts_with(['{', '[']) && is_record(first));
    let mut cursor = JsonCursor::new(text);
    intake.orientation = Orientation::Unstated;
    let mut document = JsonDocument {
        elements: Elements::default(),
        grid: JsonGrid::default(),
        intake,
        has_rows: false,
        lists_edges: false,
        has_unread: false,
    };
    document.elements.aliases = is_cx.then(records::cx_aliases);
    match cursor.peek()? {
        _ if has_lines => {
            while cursor.peek()?.is_some() {
                document.record(&mut cursor)?;
            }
        }
        Some('[') if is_cx => cursor.items(|cursor| document.object(cursor))?,
        Some('[') => cursor.items(|cursor| document.record(cursor))?,
        Some('{') => document.object(&mut cursor)?,
        _ => return Err(cursor.unexpected("\"{\" or \"[\"")),
    }
    if cursor.peek()?.is_some() {
        return Err(cursor.unexpected("the end of the file"));
    }
    let JsonDocument { mut elements, grid, intake, has_rows, mut lists_edges, has_unread } = document;
    if has_rows {
        return grid.read_rows(intake);
    }
    let lists = grid.lists();
    if let Some(rows) = lists.iter().find(|list| list.key == "adjacency" && elements.vertex_count() > 0) {
        rows.values().try_for_each(|row| elements.add_neighbours(row, rows.line, intake))?;
        lists_edges = true;
    } else {
        lists_edges |= shapes::read(&lists, lists_edges, &mut elements, intake)?;
    }
    if elements.is_empty() && !grid.is_empty() && grid.interpret(&mut elements, intake)? {
        return Ok(());
    }
    if elements.is_empty() {
        return Err(file_fault(
            "the JSON holds no graph: expected \"nodes\" with \"links\" or \"edges\", or a list of edges",
        ));
    }
    if !lists_edges && !elements.find_edges(intake)? {
        let keys = listed(intake.vertex_columns.iter().map(|(name, _)| name));
        if has_unread || lists.iter().any(|list| list.holds('{') || list.holds('[')) {
            return Err(file_fault(format!(
                "the JSON has records but no edges; if two keys are an edge's ends, name them with --source \
                 and --target; the records have {keys}"
            )));
        }
        intake.notes.warn("the JSON lists vertices, and no edges");
    }
    elements.finish(intake)
}

struct JsonDocument<'a, 'b> {
    elements: Elements,
    /// What was not understood, in case nothing else is.
    grid: JsonGrid,
    intake: &'a mut Intake<'b>,
    /// Whether the records are a table's rows, and so in `grid`.
    has_rows: bool,
    /// Whether there was a list of edges, even an empty one.
    lists_edges: bool,
    /// Whether edges could be among records that were read as vertices, or passed over.
    has_unread: bool,
}

impl JsonDocument<'_, '_> {
    fn object(&mut self, cursor: &mut JsonCursor) -> Result<()> {
        cursor.members(|cursor, key| match (key.to_ascii_lowercase().as_str(), cursor.peek()?) {
            ("nodes" | "vertices" | "items", Some('[')) => self.list(cursor, key, ElementKind::Vertex),
            ("links" | "edges" | "arcs" | "relationships" | "rels", Some('[')) => {
                self.list(cursor, key, ElementKind::Edge)
            }
            ("elements", Some('[')) => self.list(cursor, key, ElementKind::Either),
            ("nodes" | "vertices", Some('{')) => self.map(cursor, ElementKind::Vertex),
            ("links" | "edges", Some('{')) => self.map(cursor, ElementKind::Edge),
            ("adjacency", Some('[')) if self.elements.vertex_count() > 0 => cursor.items(|cursor| {
                let (row, line) = cursor.value()?;
                self.lists_edges = true;
                self.elements.add_neighbours(row, line, self.intake)
            }),
            ("elements" | "graph" | "data" | "network", Some('{')) if self.elements.is_empty() => {
                self.object(cursor)
            }
            ("graphs", Some('[')) => cursor.items(|cursor| {
                if self.elements.is_empty() {
                    return self.object(cursor);
                }
                self.intake.notes.tally(cursor.text.line(), "another graph begins; only the first was read");
                cursor.skip()
            }),
            // Only NetworkX 1 wrote the graph's attributes as a list, and its links hold indices.
            ("graph", Some('[')) => {
                self.elements.prefer_indices = true;
                cursor.skip()
            }
            (key @ ("directed" | "multigraph" | "options" | "crs" | "attributedeclarations"), _) => {
                self.setting(key, &cursor.value()?.0);
                Ok(())
            }
            _ if self.elements.aliases.is_some()
                || (self.lists_edges && self.elements.vertex_count() > 0) =>
            {
                cursor.skip()
            }
            (_, opening) if self.elements.is_empty() || matches!(opening, Some('[' | '{')) => {
                self.grid.read(cursor, key)
            }
            _ => cursor.skip(),
        })
    }

    /// Reads one of the records that make up the whole document.
    fn record(&mut self, cursor: &mut JsonCursor) -> Result<()> {
        let (value, line) = cursor.value()?;
        self.has_unread = true;
        if !self.has_rows && self.elements.is_empty() {
            let has_ends = value.as_object().is_some_and(|record| {
                self.elements.end_keys(record, ElementKind::Either, self.intake).is_some()
            });
            self.has_rows = !has_ends && records::is_row(&value, self.intake.options);
        }
        if self.has_rows {
            return self.grid.add(&value, line);
        }
        records::unpacked(value)
            .into_iter()
            .try_for_each(|value| self.elements.add(value, ElementKind::Either, None, line, self.intake))
    }

    fn setting(&mut self, key: &str, value: &Json) {
        match (key, value) {
            ("directed", Json::Bool(directed)) => self.intake.orientation = Orientation::Stated(*directed),
            // NetworkX and graphology, whose users plot with y upward.
            ("multigraph", _) if self.intake.frame == Frame::YDown => self.intake.frame = Frame::YUp,
            ("crs", crs) => self.intake.frame = frame_of_crs(&crs.to_string()),
            ("attributedeclarations", declared) => {
                self.elements
                    .aliases
                    .iter_mut()
                    .for_each(|aliases| records::declare_aliases(aliases, declared));
            }
            ("options", options) => {
                self.intake.orientation = match options["type"].as_str() {
                    Some("mixed") => Orientation::ByRow,
                    Some(kind @ ("directed" | "undirected")) => Orientation::Stated(kind == "directed"),
                    _ => self.intake.orientation,
                };
            }
            _ => {}
        }
    }

    fn list(&mut self, cursor: &mut JsonCursor, key: &str, kind: ElementKind) -> Result<()> {
        // Edges whose keys say nothing are kept until their values can.
        let (mut is_kept, mut is_first) = (false, true);
        cursor.items(|cursor| {
            let (value, line) = cursor.value()?;
            if std::mem::take(&mut is_first) && kind == ElementKind::Edge {
                let record = self.elements.record(value.clone(), kind, self.intake).unwrap_or_default();
                is_kept = value.is_object() && self.elements.end_keys(&record, kind, self.intake).is_none();
                is_kept.then(|| self.grid.begin(key, line, false));
            }
            if is_kept {
                self.grid.push(None, &value)
            } else {
                self.elements.add(value, kind, None, line, self.intake)
            }
        })?;
        self.lists_edges |= (kind == ElementKind::Edge && !is_kept) || self.intake.graph.row_count() > 0;
        Ok(())
    }

    fn map(&mut self, cursor: &mut JsonCursor, kind: ElementKind) -> Result<()> {
        self.lists_edges |= kind != ElementKind::Vertex;
        cursor.members(|cursor, id| match cursor.value()? {
            (value @ Json::Object(_), line) => self.elements.add(value, kind, Some(id), line, self.intake),
            _ => Ok(()),
        })
    }
}
