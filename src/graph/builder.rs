//! Turns rows of input into a simple graph: interns ids, counts self-loops, merges repeats.

use std::hash::BuildHasher;

use hashbrown::{HashMap, HashTable};

use super::{Adjacency, Coordinates, Direction, Frame, Graph, NONE, Value};
use crate::{Error, Result};

/// Builds a [`Graph`] row by row.
///
/// Repeated and reversed edges merge, keeping their summed weight and their directions.
/// Self-loops are counted and left out.
#[derive(Debug, Default)]
pub struct GraphBuilder {
    graph: Graph,
    vertex_of_id: HashTable<u32>,
    hasher: foldhash::fast::RandomState,
    directed: bool,
    rows: Vec<([u32; 2], Option<f64>, bool)>,
}

impl GraphBuilder {
    /// Starts a graph whose edges have no direction.
    pub fn undirected() -> Self {
        Self::default()
    }

    /// Starts a graph whose edges run from source to target.
    pub fn directed() -> Self {
        Self { directed: true, ..Self::default() }
    }

    /// The number of the vertex with this id, which is added if it is new.
    pub fn vertex(&mut self, id: &str) -> Result<u32> {
        let (ids, hasher) = (&mut self.graph.ids, &self.hasher);
        let hash = hasher.hash_one(id);
        if let Some(&vertex) = self.vertex_of_id.find(hash, |&vertex| ids.get(vertex) == id) {
            return Ok(vertex);
        }
        let vertex = ids.push(id);
        self.vertex_of_id.insert_unique(hash, vertex, |&vertex| hasher.hash_one(ids.get(vertex)));
        Ok(vertex)
    }

    /// Adds an edge between two numbers that [`Self::vertex`] gave.
    pub fn edge(&mut self, source: u32, target: u32, weight: Option<f64>) -> Result<()> {
        self.row(source, target, weight, self.directed).map(drop)
    }

    /// Gives the vertex a label to show in place of its id.
    pub fn label(&mut self, vertex: u32, label: &str) {
        self.graph.labels.push(vertex, Value::Text(label.into()));
    }

    /// Gives the vertex an attribute.
    pub fn attribute(&mut self, vertex: u32, name: &str, value: Value) {
        self.graph.vertex_attributes.push(vertex, name, value);
    }

    /// Gives the vertex a position for [`LayoutKind::Input`](crate::LayoutKind::Input); y runs down.
    pub fn position(&mut self, vertex: u32, x: f64, y: f64) {
        let count = self.graph.ids.len();
        let points = &mut self.coordinates().points;
        points.resize(count, [f64::NAN; 2]);
        points[vertex as usize] = [x, y];
    }

    pub(crate) fn frame(&mut self, frame: Frame) {
        self.coordinates().frame = frame;
    }

    /// Adds one row of input and returns its number, for [`Self::row_attribute`].
    pub(crate) fn row(
        &mut self,
        source: u32,
        target: u32,
        weight: Option<f64>,
        directed: bool,
    ) -> Result<u32> {
        if source.max(target) as usize >= self.graph.ids.len() {
            return Err(Error::Invalid(format!("there is no vertex {}", source.max(target))));
        }
        self.rows.push(([source, target], weight, directed));
        Ok(self.rows.len() as u32 - 1)
    }

    pub(crate) fn row_attribute(&mut self, row: u32, name: &str, value: Value) {
        self.graph.edge_attributes.push(row, name, value);
    }

    fn coordinates(&mut self) -> &mut Coordinates {
        self.graph.coordinates.get_or_insert_with(|| Coordinates { points: Vec::new(), frame: Frame::YDown })
    }

    /// Finishes the graph.
    pub fn build(self) -> Graph {
        let mut graph = self.graph;
        let weighted = self.rows.iter().any(|row| row.1.is_some());
        let directed = self.rows.iter().any(|row| row.2);
        let mut edge_of_pair = HashMap::new();
        let mut edge_of_row = Vec::with_capacity(self.rows.len());
        for ([source, target], weight, has_direction) in self.rows {
            if source == target {
                graph.self_loops += 1;
                edge_of_row.push(NONE);
                continue;
            }
            let fresh = graph.ends.len();
            let edge = *edge_of_pair.entry((source.min(target), source.max(target))).or_insert(fresh);
            edge_of_row.push(edge as u32);
            if edge == fresh {
                graph.ends.push([source, target]);
                graph.directions.extend(directed.then_some(Direction::Undirected));
                graph.weights.extend(weighted.then_some(0.0));
                graph.backward_weights.extend((weighted && directed).then_some(0.0));
            } else {
                graph.merged_edges += 1;
            }
            let backward = graph.ends[edge][0] != source;
            if weighted {
                graph.weights[edge] += weight.unwrap_or(1.0);
                if directed && backward {
                    graph.backward_weights[edge] += weight.unwrap_or(1.0);
                }
            }
            if has_direction && graph.directions[edge] != Direction::Both {
                graph.directions[edge] = if backward { Direction::Both } else { Direction::Forward };
            }
        }
        graph.labels.renumber(|vertex| vertex);
        graph.vertex_attributes.renumber(|vertex| vertex);
        graph.edge_attributes.renumber(|row| edge_of_row[row as usize]);
        if let Some(coordinates) = &mut graph.coordinates {
            coordinates.points.resize(graph.ids.len(), [f64::NAN; 2]);
        }
        graph.adjacency = Adjacency::new(graph.ids.len(), &graph.ends);
        graph
    }
}
