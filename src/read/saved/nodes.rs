//! A saved file's list of vertices, or of junctions, whose records are alike.

use glam::Vec2;

use super::Saved;
use super::record::{Record, declared};
use crate::GraphBuilder;
use crate::graph::Attributes;
use crate::read::fault::quoted;

pub(super) struct Nodes {
    pub builder: GraphBuilder,
    /// A parent may come later in the file than its child.
    pub parent_ids: Vec<Option<String>>,
    pub positions: Vec<Vec2>,
    attributes: Attributes,
}

impl Nodes {
    pub fn new(attribute_keys: &[String]) -> Self {
        let (builder, attributes) =
            (GraphBuilder::undirected(), declared(attribute_keys, Saved::VERTEX_KEYS));
        Self { builder, parent_ids: Vec::new(), positions: Vec::new(), attributes }
    }

    pub fn add(&mut self, record: &mut Record) -> Result<(), String> {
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
        record.drain(&mut self.attributes, vertex, Saved::VERTEX_KEYS)
    }

    pub fn into_builder(mut self) -> GraphBuilder {
        for (name, column) in self.attributes {
            self.builder.vertex_column(&name, column);
        }
        self.builder
    }
}
