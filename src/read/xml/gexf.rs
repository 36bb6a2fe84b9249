//! GEXF 1.0 to 1.3. A dynamic graph's edges keep their times, and each attribute its first value.

use super::cursor::{Tag, XmlCursor};
use super::keys::{Keyed, XmlKey};
use super::{Gathered, vertex};
use crate::graph::{Attributes, Direction, Frame};
use crate::read::colour;
use crate::read::fault::{fault, quoted};
use crate::read::intake::Intake;
use crate::read::timing::{SPELLS, brackets};
use crate::{Result, Value};

/// The XML attributes of a node or an edge that are kept as they are.
const KEPT: [&str; 6] = ["label", "kind", "start", "end", "timestamp", "pid"];

pub(super) fn read(xml: &mut XmlCursor, gathered: &mut Gathered, intake: &mut Intake) -> Result<()> {
    intake.frame = Frame::YUp;
    while xml.child()? {
        if xml.tag.name() != "graph" {
            xml.skip()?;
        } else if gathered.is_first_graph(xml, intake)? {
            let direction = direction(xml.tag.get("defaultedgetype")).unwrap_or(Direction::Undirected);
            let mut reader = Reader { gathered, intake, direction };
            while xml.child()? {
                reader.section(xml, None)?;
            }
            intake.nest_by("pid");
        }
    }
    Ok(())
}

struct Reader<'a, 'b> {
    gathered: &'a mut Gathered,
    intake: &'a mut Intake<'b>,
    /// That of edges that do not give their own.
    direction: Direction,
}

impl Reader<'_, '_> {
    /// Reads a list of attributes, nodes or edges, in the graph or in the node `group`.
    fn section(&mut self, xml: &mut XmlCursor, group: Option<u32>) -> Result<()> {
        match (xml.tag.name(), xml.tag.get("class")) {
            ("attributes", Some("edge")) => return declarations(xml, &mut self.gathered.edge_values),
            ("attributes", Some("node") | None) => {
                return declarations(xml, &mut self.gathered.vertex_values);
            }
            ("nodes" | "edges", _) => {}
            _ => return xml.skip(),
        }
        let (declared, line, mut found) = (xml.tag.number("count"), xml.tag.line, 0.0);
        while xml.child()? {
            found += 1.0;
            match xml.tag.name() {
                "node" => self.node(xml, group)?,
                "edge" => self.edge(xml)?,
                _ => xml.skip()?,
            }
        }
        if declared.is_some_and(|declared| declared != found) {
            self.intake.notes.tally(line, "the count here differs from the number of elements that follow");
        }
        Ok(())
    }

    fn node(&mut self, xml: &mut XmlCursor, group: Option<u32>) -> Result<()> {
        let vertex = vertex(xml, group, self.intake)?;
        keep_properties(&xml.tag, vertex, &mut self.intake.vertex_columns);
        while xml.child()? {
            match xml.tag.name() {
                "nodes" | "edges" => self.section(xml, Some(vertex))?,
                _ => detail(xml, vertex, &mut self.gathered.vertex_values, &mut self.intake.vertex_columns)?,
            }
        }
        Ok(())
    }

    fn edge(&mut self, xml: &mut XmlCursor) -> Result<()> {
        let direction = direction(xml.tag.get("type")).unwrap_or(self.direction);
        let row = self.gathered.edge(xml, false, self.intake)?;
        self.intake.graph.row_direction(row, direction);
        keep_properties(&xml.tag, row, &mut self.intake.edge_columns);
        if let Some(text) = xml.tag.get("weight").filter(|text| !text.trim().is_empty()) {
            let odd = || fault(xml.tag.line, format!("expected a weight, found {}", quoted(text)));
            self.intake.edge_columns.push(
                row,
                "weight",
                Value::Float(xml.tag.number("weight").ok_or_else(odd)?),
            );
        }
        let (mut own, mut spells) = (spells_of(&xml.tag), Vec::new());
        while xml.child()? {
            if matches!(xml.tag.name(), "spells" | "slices") {
                while xml.child()? {
                    spells.append(&mut spells_of(&xml.tag));
                    xml.skip()?;
                }
            } else {
                detail(xml, row, &mut self.gathered.edge_values, &mut self.intake.edge_columns)?;
            }
        }
        if spells.is_empty() {
            spells.append(&mut own);
        }
        if !spells.is_empty() {
            self.intake.edge_columns.push(row, SPELLS, Value::Text(spells.join(";").into()));
        }
        Ok(())
    }
}

/// The times that an edge or a spell gives, each as `[start, end]`.
fn spells_of(tag: &Tag) -> Vec<String> {
    let end = |names: [&str; 3]| names.into_iter().find_map(|name| tag.get(name)).unwrap_or_default().trim();
    let (start, end) = (end(["start", "startopen", "timestamp"]), end(["end", "endopen", "timestamp"]));
    let listed = |name| tag.get(name).into_iter().flat_map(brackets);
    let stamps = listed("timestamps").flatten().map(|time| format!("[{time}, {time}]"));
    let intervals = listed("intervals").map(|pair| format!("[{}]", pair.join(", ")));
    (start.len() + end.len() > 0)
        .then(|| format!("[{start}, {end}]"))
        .into_iter()
        .chain(stamps)
        .chain(intervals)
        .collect()
}

fn direction(kind: Option<&str>) -> Option<Direction> {
    match kind?.to_ascii_lowercase().as_str() {
        "directed" => Some(Direction::Forward),
        "undirected" => Some(Direction::Undirected),
        "mutual" => Some(Direction::Both),
        _ => None,
    }
}

fn declarations(xml: &mut XmlCursor, values: &mut Keyed) -> Result<()> {
    while xml.child()? {
        let id = xml.tag.require("id")?.to_owned();
        let name = xml.tag.get("title").unwrap_or(&id).to_owned();
        let mut key =
            XmlKey { name, kind: xml.tag.get("type").unwrap_or("string").to_owned(), default: None };
        while xml.child()? {
            if xml.tag.name() == "default" { key.default = Some(xml.content()?) } else { xml.skip()? }
        }
        values.declare(&id, key);
    }
    Ok(())
}

fn keep_properties(tag: &Tag, row: u32, columns: &mut Attributes) {
    for name in KEPT {
        if let Some(text) = tag.get(name).filter(|text| !text.is_empty()) {
            columns.push(row, name, text.into());
        }
    }
}

/// Reads a child of a node or an edge: its attributes' values, or something about how it is drawn.
fn detail(xml: &mut XmlCursor, row: u32, values: &mut Keyed, columns: &mut Attributes) -> Result<()> {
    let tag = &xml.tag;
    let mut keep_number = |name: &str, attribute: &str| {
        if let Some(number) = tag.number(attribute).filter(|&number| name != "z" || number != 0.0) {
            columns.push(row, name, Value::Float(number));
        }
    };
    match tag.name() {
        "attvalues" => {
            while xml.child()? {
                // GEXF 1.0 says "id" where later versions say "for".
                let id = xml.tag.get("for").map_or_else(|| xml.tag.require("id"), Ok)?;
                values.push(row, id, xml.tag.get("value").unwrap_or_default());
                xml.skip()?;
            }
            return Ok(());
        }
        "position" => ["x", "y", "z"].into_iter().for_each(|axis| keep_number(axis, axis)),
        name @ ("size" | "thickness") => keep_number(name, "value"),
        "color" => {
            let mixed = colour::from_channels(["r", "g", "b"].map(|channel| tag.number(channel)));
            if let Some(hex) = mixed.or_else(|| colour::from_text(tag.get("hex")?)) {
                columns.push(row, "color", hex.as_str().into());
            }
        }
        _ => {}
    }
    xml.skip()
}
