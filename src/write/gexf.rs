//! GEXF 1.2, the newest version that every release of Gephi and NetworkX reads.

use std::io::{self, Write};

use super::Document;
use super::cell::{Cell, float_text};
use super::table::{Field, Table};
use super::xml::{self, DECLARATION, Escaped, type_name};
use crate::graph::time::Clock;
use crate::{Colour, Value};

const NAMESPACE: &str = "http://www.gexf.net/1.2draft";

/// Writes the graph, with its backbone and routes as attributes. Its own colours and sizes are also
/// written as `viz`, which is where Gephi looks for them.
pub(crate) fn gexf(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let graph = &document.network.graph;
    // Readers put an element's own properties among its attributes, under these names.
    let (vertices, edges) =
        (Table::of_vertices(document, &["viz"]), Table::of_edges(document, &["id", "key"]));
    writeln!(out, "{DECLARATION}")?;
    writeln!(out, r#"<gexf xmlns="{NAMESPACE}" xmlns:viz="{NAMESPACE}/viz" version="1.2">"#)?;
    let edge_type = if graph.is_directed() { "directed" } else { "undirected" };
    let mode = match graph.times().map(|times| times.timing.clock) {
        None => r#"mode="static""#,
        Some(Clock::Count | Clock::Year) => r#"mode="dynamic" timeformat="double""#,
        // Even with times of day, since NetworkX cannot read a graph that says "dateTime".
        Some(_) => r#"mode="dynamic" timeformat="date""#,
    };
    writeln!(out, r#"<graph {mode} defaultedgetype="{edge_type}">"#)?;
    for (table, class) in [(&vertices, "node"), (&edges, "edge")] {
        writeln!(out, r#"<attributes class="{class}">"#)?;
        for field in table.fields().filter(|&field| is_attribute(field)) {
            let (id, title, kind) =
                (table.place(field), Escaped(table.key(field)), type_name(table.kind(field)));
            writeln!(out, r#"<attribute id="{id}" title="{title}" type="{kind}"/>"#)?;
        }
        writeln!(out, "</attributes>")?;
    }

    let value = |out: &mut dyn Write, table: &Table, field: Field, cell: Cell| {
        if !is_attribute(field) {
            return Ok(());
        }
        write!(out, r#"<attvalue for="{}" value="{}"/>"#, table.place(field), Escaped(&cell.text(document)))
    };
    writeln!(out, "<nodes>")?;
    document.write_each("writing vertices", document.shown.vertices(), |vertex| {
        let (id, label) = (Escaped(graph.id(vertex)), Escaped(graph.label(vertex)));
        write!(out, r#"<node id="{id}" label="{label}"><attvalues>"#)?;
        vertices.vertex(vertex, |field, cell| value(out, &vertices, field, cell))?;
        write!(out, "</attvalues>")?;
        write_colour(out, graph.attribute(vertex, "color"))?;
        if let Some(at) = document.positions.map(|positions| positions[vertex as usize]) {
            // GEXF's y runs up.
            write!(out, r#"<viz:position x="{}" y="{}" z="0"/>"#, at.x, 0.0 - at.y)?;
        }
        write_measure(out, "size", graph.attribute(vertex, "size"))?;
        writeln!(out, "</node>")
    })?;

    writeln!(out, "</nodes>\n<edges>")?;
    let mut id = 0_u64;
    edges.each_arc(|edge, route, weight| {
        let [source, target] = [route[0], route[route.len() - 1]].map(|vertex| Escaped(graph.id(vertex)));
        write!(out, r#"<edge id="{id}" source="{source}" target="{target}""#)?;
        id += 1;
        if let Some(weight) = weight {
            write!(out, r#" weight="{}""#, float_text(weight))?;
        }
        write!(out, "><attvalues>")?;
        edges.edge(edge, route, |field, cell| value(out, &edges, field, cell))?;
        write!(out, "</attvalues>")?;
        write_spells(out, document, edge, route[0])?;
        let own = |name| document.shown.value(edge, graph.edge_attributes().column(name)?);
        write_colour(out, own("color"))?;
        write_measure(out, "thickness", own("thickness"))?;
        writeln!(out, "</edge>")
    })?;
    writeln!(out, "</edges>\n</graph>\n</gexf>")
}

/// The times of those of the edge's rows that run from `source`.
fn write_spells(out: &mut dyn Write, document: &Document, edge: u32, source: u32) -> io::Result<()> {
    let graph = &document.network.graph;
    let Some(times) = graph.times() else { return Ok(()) };
    let clock = match times.timing.clock {
        Clock::Digits => Clock::Day,
        Clock::Unix(_) | Clock::Excel => Clock::Moment,
        other => other,
    };
    let is_backward = source != graph.ends(edge).0;
    let runs_so =
        |&row: &u32| graph.amount(row).ways[usize::from(is_backward)] || graph.amount(row).ways == [false; 2];
    let spells = document.shown.rows_of(edge).filter(runs_so).map(|row| times.of(row));
    let mut spells = Vec::from_iter(spells.filter(|[start, _]| !start.is_nan()));
    if spells.is_empty() {
        return Ok(());
    }
    spells.sort_by(|a, b| a[0].total_cmp(&b[0]));
    write!(out, "<spells>")?;
    for spell in spells {
        write!(out, "<spell")?;
        for (name, time) in ["start", "end"].into_iter().zip(spell) {
            // NetworkX needs both ends of a spell in numbers.
            let open = (!clock.has_dates()).then(|| float_text(time));
            clock
                .value(time)
                .map(|time| time.to_string().into())
                .or(open)
                .map_or(Ok(()), |time| write!(out, r#" {name}="{time}""#))?;
        }
        write!(out, "/>")?;
    }
    write!(out, "</spells>")
}

fn write_colour(out: &mut dyn Write, value: Option<&Value>) -> io::Result<()> {
    let colour = value.and_then(|value| Colour::spelt(&value.to_string()));
    let Some(Colour([red, green, blue, opacity])) = colour else { return Ok(()) };
    write!(out, r#"<viz:color r="{red}" g="{green}" b="{blue}""#)?;
    if opacity < u8::MAX {
        write!(out, r#" a="{:.3}""#, f32::from(opacity) / 255.0)?;
    }
    write!(out, "/>")
}

fn write_measure(out: &mut dyn Write, name: &str, value: Option<&Value>) -> io::Result<()> {
    let number = value.and_then(Value::number).filter(|&number| number >= 0.0);
    number.map_or(Ok(()), |number| write!(out, r#"<viz:{name} value="{}"/>"#, float_text(number)))
}

/// GEXF has places of its own for labels, positions and weights.
fn is_attribute(field: Field) -> bool {
    xml::is_data(field) && !matches!(field, Field::Label | Field::X | Field::Y | Field::Weight)
}
