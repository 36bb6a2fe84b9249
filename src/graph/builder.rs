//! Collects rows of input, to be made into a simple graph.

use super::time::{Times, Timing};
use super::{Attributes, Column, Coordinates, Direction, Frame, Graph, Ids, MAX_ROWS, NONE, Value};
use crate::{Error, Result};

/// What a row with no weight counts for, among rows that have one.
const DEFAULT_WEIGHT: f64 = 1.0;

/// Builds a [`Graph`] row by row.
///
/// Repeated and reversed edges merge, keeping their summed weight and their directions.
/// Self-loops are counted and left out. If a vertex is given two labels, positions or values of one
/// attribute, the first stands. Those given to a number that is no vertex have no effect.
///
/// ```
/// let mut builder = lsqt::GraphBuilder::directed();
/// let (oslo, rome) = (builder.vertex("OSL")?, builder.vertex("FCO")?);
/// builder.label(oslo, "Oslo");
/// builder.edge(oslo, rome, Some(3.0))?;
/// builder.edge(rome, oslo, Some(2.0))?;
/// let graph = builder.build();
/// assert_eq!((graph.edge_count(), graph.weight(0)), (1, Some(5.0)));
/// # Ok::<(), lsqt::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct GraphBuilder {
    /// Holds rows in place of edges until it is built. Its weights and directions stop at the last
    /// row that has one.
    graph: Graph,
    ids: Ids,
    positions: Vec<(u32, [f64; 2])>,
    frame: Frame,
    directed: bool,
    weighted_rows: usize,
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
        self.ids.intern(id)
    }

    /// Adds an edge between two numbers that [`Self::vertex`] gave. Among edges with weights, one
    /// without counts 1.
    pub fn edge(&mut self, source: u32, target: u32, weight: Option<f64>) -> Result<()> {
        self.row(source, target, weight, self.directed).map(drop)
    }

    /// [`Self::edge`] for many at once. `weights`, if given, must be as long as `ends`.
    pub fn edges(&mut self, ends: &[[u32; 2]], weights: Option<&[f64]>) -> Result<()> {
        if let Some(count) = weights.map(<[f64]>::len).filter(|&count| count != ends.len()) {
            return Err(Error::Invalid(format!("there are {count} weights for {} edges", ends.len())));
        }
        self.graph.ends.reserve(ends.len());
        ends.iter().enumerate().try_for_each(|(row, &[source, target])| {
            self.edge(source, target, weights.map(|weights| weights[row])).map_err(|error| match error {
                Error::Invalid(cause) => Error::Invalid(format!("row {row}: {cause}")),
                other => other,
            })
        })
    }

    /// Gives an attribute to the edge that was added after `row` others.
    pub fn edge_attribute(&mut self, row: u32, name: &str, value: Value) -> Result<()> {
        if row as usize >= self.row_count() {
            return Err(Error::Invalid(format!("there is no row {row} to give {name:?} to")));
        }
        self.graph.edge_attributes.push(row, name, value);
        Ok(())
    }

    /// Says when each of the edges so far happened, as a number of any unit, so that a drawing can show a
    /// [window](crate::Drawing::window). An edge that is added later has no time.
    pub fn edge_times(&mut self, times: &[f64]) -> Result<()> {
        if times.len() != self.row_count() {
            return Err(Error::Invalid(format!(
                "there are {} times for {} edges",
                times.len(),
                self.row_count()
            )));
        }
        let mut all = Times::new(Timing { name: "time".into(), ..Timing::default() });
        times.iter().for_each(|&time| all.push([time.is_finite().then_some(time); 2]));
        self.row_times(Some(all));
        Ok(())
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
        self.positions.push((vertex, [x, y]));
    }

    /// Finishes the graph.
    pub fn build(self) -> Graph {
        let mut graph = self.graph;
        graph.ids = self.ids.into_names();
        let (vertex_count, row_count) = (graph.ids.len(), graph.ends.len());
        let if_vertex = |vertex| if (vertex as usize) < vertex_count { vertex } else { NONE };
        graph.labels.renumber(if_vertex);
        graph.vertex_attributes.renumber(if_vertex);
        for (vertex, point) in self.positions.into_iter().rev().filter(|entry| if_vertex(entry.0) != NONE) {
            let unplaced = || Coordinates { points: vec![[f64::NAN; 2]; vertex_count], frame: self.frame };
            graph.coordinates.get_or_insert_with(unplaced).points[vertex as usize] = point;
        }
        if graph.is_weighted() {
            graph.weights.resize(row_count, DEFAULT_WEIGHT);
        }
        if graph.directions.iter().all(|&direction| direction == Direction::Undirected) {
            graph.forget_direction();
        } else {
            graph.directions.resize(row_count, Direction::Undirected);
            graph.backward_weights.resize(graph.weights.len(), 0.0);
        }
        if let Some(times) = &mut graph.times {
            (times.len()..row_count).for_each(|_| times.push([None; 2]));
        }
        graph.merge_rows();
        graph
    }

    pub(crate) fn ids(&self) -> &Ids {
        &self.ids
    }

    /// [`Self::vertex`] for an id that is a whole number.
    #[inline]
    pub(crate) fn numbered_vertex(&mut self, id: u32) -> Result<u32> {
        self.ids.intern_number(id)
    }

    pub(crate) fn frame(&mut self, frame: Frame) {
        self.frame = frame;
    }

    pub(crate) fn has_positions(&self) -> bool {
        !self.positions.is_empty()
    }

    pub(crate) fn vertex_column(&mut self, name: &str, column: Column) {
        self.graph.vertex_attributes.append(name, column);
    }

    /// Adds one row of input and returns its number.
    pub(crate) fn row(
        &mut self,
        source: u32,
        target: u32,
        weight: Option<f64>,
        directed: bool,
    ) -> Result<u32> {
        if source.max(target) as usize >= self.ids.len() {
            return Err(Error::Invalid(format!("there is no vertex {}", source.max(target))));
        }
        self.early_row([source, target], weight, directed)
    }

    /// [`Self::row`] for ends that are not vertices yet. Before [`Self::build`] the caller must add
    /// them, or replace them through [`Self::resolve_ends`].
    #[inline]
    pub(crate) fn early_row(&mut self, ends: [u32; 2], weight: Option<f64>, directed: bool) -> Result<u32> {
        let row = self.row_count();
        if row == MAX_ROWS {
            return Err(Error::TooLarge(format!("more than {MAX_ROWS} edges, the limit")));
        }
        if (row + 1).is_multiple_of(1 << 20) {
            crate::memory::check_room_for(row + 1)?;
        }
        self.graph.ends.push(ends);
        if let Some(weight) = weight {
            self.row_weight(row as u32, weight);
        }
        if directed {
            self.row_direction(row as u32, Direction::Forward);
        }
        Ok(row as u32)
    }

    pub(crate) fn resolve_ends(&mut self, vertex_of_end: &[u32]) {
        for end in self.graph.ends.as_flattened_mut() {
            *end = vertex_of_end[*end as usize];
        }
    }

    /// Weighs a row that has no weight yet.
    #[inline]
    pub(crate) fn row_weight(&mut self, row: u32, weight: f64) {
        if self.graph.weights.len() <= row as usize {
            self.graph.weights.resize(row as usize + 1, DEFAULT_WEIGHT);
        }
        self.graph.weights[row as usize] = weight;
        self.weighted_rows += 1;
    }

    /// Says how much of a row's weight runs from its target to its source.
    pub(crate) fn row_backward_weight(&mut self, row: u32, weight: f64) {
        self.graph.backward_weights.resize(self.row_count(), 0.0);
        self.graph.backward_weights[row as usize] = weight;
    }

    pub(crate) fn row_direction(&mut self, row: u32, direction: Direction) {
        if self.graph.directions.len() <= row as usize {
            self.graph.directions.resize(row as usize + 1, Direction::Undirected);
        }
        self.graph.directions[row as usize] = direction;
    }

    pub(crate) fn reverse_row(&mut self, row: u32) {
        self.graph.ends[row as usize].reverse();
    }

    /// Drops the weights if they are all 1, as in a matrix that only marks which edges exist.
    pub(crate) fn forget_unit_weights(&mut self) {
        if self.graph.weights.iter().all(|&weight| weight == DEFAULT_WEIGHT) {
            (self.graph.weights, self.weighted_rows) = (Vec::new(), 0);
        }
    }

    /// Overrides the direction of every row so far.
    pub(crate) fn direct_rows(&mut self, directed: bool) {
        self.graph.directions = vec![Direction::Forward; if directed { self.row_count() } else { 0 }];
    }

    pub(crate) fn row_columns(&mut self, columns: Attributes) {
        for (name, column) in columns {
            self.graph.edge_attributes.append(&name, column);
        }
    }

    pub(crate) fn row_column(&mut self, name: &str, column: Column) {
        self.graph.edge_attributes.append(name, column);
    }

    pub(crate) fn row_times(&mut self, times: Option<Times>) {
        self.graph.times = times;
    }

    pub(crate) fn row_ends(&self, row: u32) -> [u32; 2] {
        self.graph.ends[row as usize]
    }

    pub(crate) fn row_weight_and_direction(&self, row: u32) -> (Option<f64>, Option<Direction>) {
        (self.graph.weights.get(row as usize).copied(), self.graph.directions.get(row as usize).copied())
    }

    pub(crate) fn row_count(&self) -> usize {
        self.graph.ends.len()
    }

    pub(crate) fn weighted_row_count(&self) -> usize {
        self.weighted_rows
    }
}
