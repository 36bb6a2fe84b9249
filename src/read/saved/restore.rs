//! Rebuilds a graph from a saved file's records. Errors are causes; the parser adds file and line.

use glam::Vec2;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::{Header, Saved, attribute_of_key};
use crate::graph::{Attributes, Column, Direction, NONE};
use crate::read::fault::quoted;
use crate::{Graph, GraphBuilder, Value};

/// The members of one vertex's or edge's object.
#[derive(Default)]
pub(super) struct Record(pub Vec<(String, Json)>);

impl Record {
    /// Removes a member. Null counts as absent.
    fn take<T: DeserializeOwned>(&mut self, key: &str) -> Result<Option<T>, String> {
        let Some(place) = self.0.iter().position(|(other, _)| other == key) else { return Ok(None) };
        serde_json::from_value(self.0.remove(place).1).map_err(|cause| format!("\"{key}\": {cause}"))
    }

    fn require(&mut self, key: &str) -> Result<String, String> {
        self.take(key)?.ok_or_else(|| format!("\"{key}\" is missing"))
    }

    /// Removes a number, which is a string if it is not finite.
    fn take_number(&mut self, key: &str) -> Result<Option<f64>, String> {
        let Some(value) = self.take::<Json>(key)? else { return Ok(None) };
        let number = value.as_f64().or_else(|| non_finite(&value));
        number.map(Some).ok_or_else(|| format!("\"{key}\" is not a number"))
    }

    /// Moves whatever members are left into a row of `attributes`.
    fn drain(&mut self, attributes: &mut Attributes, row: u32, reserved: &[&str]) -> Result<(), String> {
        let mut numbers_as_text: Vec<String> = self.take("non_finite")?.unwrap_or_default();
        numbers_as_text.sort_unstable();
        for (key, json) in self.0.drain(..) {
            let number = numbers_as_text.binary_search(&key).ok().and_then(|_| non_finite(&json));
            let number = number.map(Value::Float).or_else(|| json.as_i64().map(Value::Integer));
            let value = number.or_else(|| json.as_f64().map(Value::Float)).unwrap_or_else(|| match json {
                Json::Bool(value) => Value::Bool(value),
                Json::String(text) => Value::Text(text.into()),
                other => Value::Json(other.to_string().into()),
            });
            attributes.push(row, attribute_of_key(&key, reserved), value);
        }
        Ok(())
    }
}

fn non_finite(value: &Json) -> Option<f64> {
    value.as_str()?.parse().ok().filter(|number: &f64| !number.is_finite())
}

/// Empty columns, so that the attributes keep the header's order.
fn declared(keys: &[String], reserved: &[&str]) -> Attributes {
    let mut attributes = Attributes::default();
    for key in keys {
        attributes.append(attribute_of_key(key, reserved), Column::default());
    }
    attributes
}

pub(super) struct Restorer {
    /// Whether an edge that names no direction runs forward.
    pub directed: bool,
    header: Header,
    builder: GraphBuilder,
    /// Per vertex. A parent may come later in the file than its child.
    parent_ids: Vec<Option<String>>,
    positions: Vec<Vec2>,
    edge_count: usize,
    vertex_attributes: Attributes,
    edge_attributes: Attributes,
}

impl Restorer {
    pub fn new(header: Header) -> Self {
        Self {
            directed: false,
            builder: GraphBuilder::undirected(),
            parent_ids: Vec::new(),
            positions: Vec::new(),
            edge_count: 0,
            vertex_attributes: declared(&header.node_attributes, Saved::VERTEX_KEYS),
            edge_attributes: declared(&header.edge_attributes, Saved::EDGE_KEYS),
            header,
        }
    }

    pub fn vertex(&mut self, record: &mut Record) -> Result<(), String> {
        let id = record.require("id")?;
        let vertex = self.builder.vertex(&id).map_err(|error| error.to_string())?;
        if vertex as usize != self.parent_ids.len() {
            return Err(format!("two vertices have the id {}", quoted(&id)));
        }
        self.parent_ids.push(record.take("parent")?);
        if let Some(label) = record.take::<String>("label")? {
            self.builder.label(vertex, &label);
        }

        match (record.take("x")?, record.take("y")?) {
            (Some(x), Some(y)) if Vec2::new(x, y).is_finite() => self.positions.push(Vec2::new(x, y)),
            (None, None) => {}
            _ => return Err(format!("{} needs a finite x and y", quoted(&id))),
        }
        if !self.positions.is_empty() && self.positions.len() != self.parent_ids.len() {
            return Err(format!("some vertices have positions and some do not, from {} on", quoted(&id)));
        }
        let input = [record.take_number("input_x")?, record.take_number("input_y")?];
        if input != [None; 2] {
            let [x, y] = input.map(|value| value.unwrap_or(f64::NAN));
            self.builder.position(vertex, x, y);
        }
        record.drain(&mut self.vertex_attributes, vertex, Saved::VERTEX_KEYS)
    }

    pub fn edge(&mut self, record: &mut Record) -> Result<(), String> {
        let (source, target) =
            (self.find(&record.require("source")?)?, self.find(&record.require("target")?)?);
        if source == target {
            return Err("an edge joins a vertex to itself".to_owned());
        }
        let direction = match record.take::<String>("direction")? {
            None if self.directed => Direction::Forward,
            None => Direction::Undirected,
            Some(name) => [Direction::Undirected, Direction::Forward, Direction::Both]
                .into_iter()
                .find(|&direction| Saved::direction_name(direction) == name)
                .ok_or_else(|| format!("{} is not a direction", quoted(&name)))?,
        };
        let total = record.take_number("weight")?;
        let backward = record.take_number("backward_weight")?.unwrap_or(0.0);
        let forward = total.map(|total| Saved::forward_weight(total, backward));

        // The builder sums rows: one for each way, and a third for whatever rounding took from their sum.
        let mut add_row = |from, to, weight, directed| {
            self.builder.row(from, to, weight, directed).map_err(|error| error.to_string())
        };
        let row = add_row(source, target, forward, direction != Direction::Undirected)?;
        if direction == Direction::Both || backward != 0.0 {
            add_row(target, source, total.and(Some(backward)), direction == Direction::Both)?;
        }
        let shortfall = total.zip(forward).map(|(total, forward)| total - (forward + backward));
        if shortfall.is_some_and(|shortfall| shortfall != 0.0 && shortfall.is_finite()) {
            add_row(source, target, shortfall, false)?;
        }
        self.edge_count += 1;
        record.drain(&mut self.edge_attributes, row, Saved::EDGE_KEYS)
    }

    fn find(&self, id: &str) -> Result<u32, String> {
        self.builder.ids().find(id).ok_or_else(|| format!("there is no vertex {}", quoted(id)))
    }

    pub fn finish(self) -> Result<(Graph, Saved), String> {
        let parents = self.parent_ids.iter().map(|id| id.as_ref().map_or(Ok(NONE), |id| self.find(id)));
        let parents = parents.collect::<Result<_, _>>().map_err(|cause| format!("{cause} to be a parent"))?;

        let Self { mut builder, header, positions, .. } = self;
        for (name, column) in self.vertex_attributes {
            builder.vertex_column(&name, column);
        }
        builder.row_columns(self.edge_attributes);
        builder.frame(header.input_frame);
        let graph = builder.build();
        if graph.edge_count() != self.edge_count {
            return Err("two of its edges join the same vertices".to_owned());
        }
        let Header { weights, view, self_loops, merged_edges, .. } = header;
        let positions = (!positions.is_empty()).then_some(positions);
        Ok((graph.with_row_counts(self_loops, merged_edges), Saved { parents, weights, positions, view }))
    }
}
