//! GraphML.

use std::io::{self, Write};

use super::Document;
use super::cell::Cell;
use super::table::{Field, Table};
use super::xml::{DECLARATION, Escaped, is_data, type_name};

/// Writes the graph, with its backbone, routes and positions as data.
pub(crate) fn graphml(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let graph = &document.network.graph;
    let (vertices, edges) = (Table::of_vertices(document, &[]), Table::of_edges(document, &[]));
    writeln!(out, "{DECLARATION}\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">")?;
    for (table, prefix, element) in [(&vertices, 'v', "node"), (&edges, 'e', "edge")] {
        for field in table.fields().filter(|&field| is_data(field)) {
            let (place, name, kind) =
                (table.place(field), Escaped(table.key(field)), type_name(table.kind(field)));
            writeln!(
                out,
                r#"<key id="{prefix}{place}" for="{element}" attr.name="{name}" attr.type="{kind}"/>"#
            )?;
        }
    }
    writeln!(
        out,
        r#"<graph edgedefault="{}">"#,
        if graph.is_directed() { "directed" } else { "undirected" }
    )?;

    let data = |out: &mut dyn Write, table: &Table, prefix: char, field: Field, cell: Cell| {
        if !is_data(field) {
            return Ok(());
        }
        write!(out, r#"<data key="{prefix}{}">{}</data>"#, table.place(field), Escaped(&cell.text(document)))
    };
    document.write_each("writing vertices", document.shown.vertices(), |vertex| {
        write!(out, r#"<node id="{}">"#, Escaped(graph.id(vertex)))?;
        vertices.vertex(vertex, |field, cell| data(out, &vertices, 'v', field, cell))?;
        writeln!(out, "</node>")
    })?;
    edges.each_arc(|edge, route, weight| {
        let [source, target] = [route[0], route[route.len() - 1]].map(|vertex| Escaped(graph.id(vertex)));
        write!(out, r#"<edge source="{source}" target="{target}">"#)?;
        edges.edge(edge, route, |field, cell| match (field, weight) {
            (Field::Weight, Some(share)) => data(out, &edges, 'e', field, Cell::Float(share)),
            _ => data(out, &edges, 'e', field, cell),
        })?;
        writeln!(out, "</edge>")
    })?;
    writeln!(out, "</graph>\n</graphml>")
}
