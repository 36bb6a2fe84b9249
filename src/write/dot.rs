//! Graphviz's DOT, with positions and splines that `neato -n2` draws as they are.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use glam::{DVec2, Vec2};

use super::Document;
use super::cell::{Cell, without_controls};
use super::table::{Field, Table};
use crate::graph::Direction;

/// The drawing's longer side, in points, is this times the square root of the number of vertices.
const POINTS_PER_VERTEX: f64 = 24.0;
/// From ten inches up to what PDF allows a page.
const SIDE_IN_POINTS: (f64, f64) = (720.0, 14_000.0);
/// Graphviz rejects a quoted string of 16 KiB, but joins shorter ones that have `+` between them.
const MOST_QUOTED_BYTES: usize = 8000;
/// Names under which an input's attribute would move, hide or reshape a vertex, link it or load a file.
const VERTEX_KEYS: &[&str] =
    &["pos", "width", "height", "shape", "style", "URL", "href", "image", "shapefile"];
/// The same for an edge.
const EDGE_KEYS: &[&str] = &["pos", "dir", "key", "style", "URL", "href"];

/// Writes the graph. With no positions, Graphviz is left to lay it out.
pub(crate) fn dot(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let graph = &document.network.graph;
    let vertices = Table::of_vertices(document, VERTEX_KEYS);
    let edges = Table::of_edges(document, EDGE_KEYS);
    let page = document.positions.map(on_page);
    let (keyword, operator) = if graph.is_directed() { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{keyword} {{\ngraph [outputorder=edgesfirst];\nnode [shape=point];")?;
    writeln!(out, "edge [color=\"#1f5fa040\"];")?;

    let attribute = |out: &mut dyn Write, key: &str, cell: Cell| {
        let text = cell.text(document);
        // Graphviz expands entities in what it draws.
        let text = if key.ends_with("label") { text.replace('&', "&amp;").into() } else { text };
        write!(out, " {}={}", Quoted(key), Quoted(&text))
    };
    document.write_each("writing vertices", document.shown.vertices(), |vertex| {
        write!(out, "{} [", Quoted(graph.id(vertex)))?;
        vertices.vertex(vertex, |field, cell| match field {
            Field::Id | Field::X | Field::Y => Ok(()),
            _ => attribute(out, vertices.key(field), cell),
        })?;
        if let Some(page) = &page {
            attribute(out, "pos", Cell::Text(&point_list([page[vertex as usize]])))?;
        }
        writeln!(out, " ];")
    })?;
    edges.each_edge(document.shown.edges(), |edge, route| {
        let [source, target] = document.shown.ends(edge);
        write!(out, "{} {operator} {} [", Quoted(graph.id(source)), Quoted(graph.id(target)))?;
        edges.edge(edge, route, |field, cell| match field {
            Field::Source | Field::Target => Ok(()),
            Field::Direction if document.shown.direction(edge) == Direction::Forward => Ok(()),
            Field::Direction => attribute(out, "dir", cell),
            _ => attribute(out, edges.key(field), cell),
        })?;
        if let Some(page) = &page {
            let controls: Vec<DVec2> = route.iter().map(|&vertex| page[vertex as usize]).collect();
            attribute(out, "pos", Cell::Text(&point_list(cubic_beziers(&controls))))?;
        }
        writeln!(out, " ];")
    })?;
    writeln!(out, "}}")
}

/// The positions in points, from the bottom left corner, with y running up.
fn on_page(positions: &[Vec2]) -> Vec<DVec2> {
    let points = positions.iter().map(|at| DVec2::new(at.x.into(), (-at.y).into()));
    let low = points.clone().fold(DVec2::INFINITY, DVec2::min);
    let extent = (points.clone().fold(DVec2::NEG_INFINITY, DVec2::max) - low).max_element();
    let side =
        (POINTS_PER_VERTEX * (positions.len() as f64).sqrt()).clamp(SIDE_IN_POINTS.0, SIDE_IN_POINTS.1);
    let scale = if extent > 0.0 { side / extent } else { 1.0 };
    points.map(|point| (point - low) * scale).collect()
}

/// The uniform quadratic B-spline on `controls`, with both ends doubled, as a chain of cubic Béziers:
/// the first point, then three for each piece.
fn cubic_beziers(controls: &[DVec2]) -> Vec<DVec2> {
    let (first, last) = (controls[0], controls[controls.len() - 1]);
    let mut chain = vec![first];
    // Raising a quadratic's degree puts the new controls two thirds of the way to the old one.
    let mut add = |control: Option<DVec2>, end: DVec2| {
        let start = chain[chain.len() - 1];
        let control = control.unwrap_or(start.midpoint(end));
        chain.extend([start.lerp(control, 2.0 / 3.0), end.lerp(control, 2.0 / 3.0), end]);
    };
    if controls.len() > 2 {
        add(None, first.midpoint(controls[1]));
        for pair in controls[1..].windows(2) {
            add(Some(pair[0]), pair[0].midpoint(pair[1]));
        }
    }
    add(None, last);
    chain
}

fn point_list(points: impl IntoIterator<Item = DVec2>) -> String {
    let mut list = String::new();
    for DVec2 { x, y } in points {
        // Whole hundredths print several times faster than a rounded float.
        let [x, y] = [x, y].map(|value| (value * 100.0).round() as u64);
        let separator = if list.is_empty() { "" } else { " " };
        write!(list, "{separator}{}.{:02},{}.{:02}", x / 100, x % 100, y / 100, y % 100)
            .expect("a string accepts any write");
    }
    list
}

/// Displays as a quoted string, in which no backslash of the text's own begins an escape.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = without_controls(self.0);
        let mut rest = &*text;
        loop {
            let piece;
            (piece, rest) = rest.split_at(rest.floor_char_boundary(MOST_QUOTED_BYTES));
            out.write_char('"')?;
            let mut written = 0;
            for (at, special) in piece.match_indices(['"', '\\', '\n', '\r']) {
                out.write_str(&piece[written..at])?;
                write!(out, "{}", special.escape_default())?;
                written = at + 1;
            }
            out.write_str(&piece[written..])?;
            out.write_char('"')?;
            if rest.is_empty() {
                return Ok(());
            }
            out.write_str(" + ")?;
        }
    }
}
