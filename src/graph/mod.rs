//! The compact graph: `u32` vertices and edges, CSR adjacency and attribute columns.

mod adjacency;
mod attributes;
mod builder;
mod components;
mod ids;
mod junctions;
mod merge;
mod names;
mod nesting;
mod numbers;
#[cfg(feature = "petgraph")]
mod petgraph;
mod rows;
pub(crate) mod time;
mod union;

pub use attributes::Value;
pub use builder::GraphBuilder;

pub(crate) use adjacency::Adjacency;
pub(crate) use attributes::{Attributes, Column};
pub(crate) use ids::{Ids, PLAIN_DIGITS, plain_number};
pub(crate) use names::Names;
pub(crate) use nesting::Nesting;
pub(crate) use rows::{Amount, KeptRows};
pub(crate) use union::{VERSION, VERSIONS};

/// Stands for no vertex, or no edge.
pub(crate) const NONE: u32 = u32::MAX;
pub(crate) const MAX_VERTICES: usize = 100_000_000;
/// The most edges, counted before repeats merge.
pub(crate) const MAX_ROWS: usize = 500_000_000;

/// A simple graph: each edge is a distinct unordered pair of different vertices.
///
/// Vertices and edges are numbered from 0 in the order they first appeared. Methods that take such
/// a number may panic if it is out of range.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    ids: Names,
    labels: Column,
    ends: Vec<[u32; 2]>,
    /// Per edge; empty when the graph is undirected.
    directions: Vec<Direction>,
    /// Per edge; empty when the graph is unweighted.
    weights: Vec<f64>,
    /// The part of each weight that runs target to source; empty unless directed and weighted.
    backward_weights: Vec<f64>,
    adjacency: Adjacency,
    vertex_attributes: Attributes,
    /// By edge, and then by kept row.
    edge_attributes: Attributes,
    rows: KeptRows,
    times: Option<time::Times>,
    coordinates: Option<Coordinates>,
    nesting: Option<Nesting>,
    self_loops: u64,
    merged_edges: u64,
}

/// Which way the rows behind an edge ran. Its source and target are those of its first row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// No row had a direction.
    Undirected,
    /// From source to target.
    Forward,
    /// From source to target, and back.
    Both,
}

/// The positions that came with the input.
#[derive(Clone, Debug)]
pub(crate) struct Coordinates {
    /// Per vertex, as the file gave them; NaN where it gave none.
    pub points: Vec<[f64; 2]>,
    pub frame: Frame,
}

/// What the input's two coordinates mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Frame {
    /// As on a screen.
    #[default]
    YDown,
    /// As in mathematics.
    YUp,
    /// Longitude and latitude, in degrees.
    Geographic,
}

impl Graph {
    /// An undirected, unweighted graph from pairs of ids.
    pub fn from_edges<I: ToString>(edges: impl IntoIterator<Item = (I, I)>) -> crate::Result<Self> {
        let mut builder = GraphBuilder::undirected();
        for (source, target) in edges {
            let source = builder.vertex(&source.to_string())?;
            let target = builder.vertex(&target.to_string())?;
            builder.edge(source, target, None)?;
        }
        Ok(builder.build())
    }

    /// An undirected graph on the vertices below `vertex_count`, whose ids are their numbers.
    ///
    /// ```
    /// let graph = lsqt::Graph::from_arrays(4, &[[0, 1], [1, 2], [1, 0]], Some(&[1.0, 2.0, 3.0]))?;
    /// assert_eq!((graph.vertex_count(), graph.all_ends()), (4, &[[0, 1], [1, 2]][..]));
    /// assert_eq!(graph.weights(), Some(&[4.0, 2.0][..]));
    /// # Ok::<(), lsqt::Error>(())
    /// ```
    pub fn from_arrays(vertex_count: u32, ends: &[[u32; 2]], weights: Option<&[f64]>) -> crate::Result<Self> {
        let mut builder = GraphBuilder::undirected();
        (0..vertex_count).try_for_each(|vertex| builder.numbered_vertex(vertex).map(drop))?;
        builder.edges(ends, weights)?;
        Ok(builder.build())
    }

    /// Every edge's source and target.
    pub fn all_ends(&self) -> &[[u32; 2]] {
        &self.ends
    }

    /// Every edge's [`Self::weight`], when the graph has weights.
    pub fn weights(&self) -> Option<&[f64]> {
        self.is_weighted().then_some(&self.weights)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.ids.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// The vertex's id in the input.
    pub fn id(&self, vertex: u32) -> &str {
        self.ids.get(vertex)
    }

    /// The vertex's label, or its id when it has none.
    pub fn label(&self, vertex: u32) -> &str {
        self.own_label(vertex).unwrap_or_else(|| self.id(vertex))
    }

    /// The vertex with this id or, failing that, the first with this label. Takes linear time.
    pub fn find(&self, name: &str) -> Option<u32> {
        let by_id = self.vertices().find(|&vertex| self.id(vertex) == name);
        by_id.or_else(|| self.vertices().find(|&vertex| self.label(vertex) == name))
    }

    /// The number of edges at the vertex.
    pub fn degree(&self, vertex: u32) -> usize {
        self.adjacency.neighbours(vertex).len()
    }

    /// The vertices that share an edge with this one, in the order of those edges.
    pub fn neighbours(&self, vertex: u32) -> impl ExactSizeIterator<Item = u32> {
        self.adjacency.neighbours(vertex).iter().copied()
    }

    /// The edge's source and target.
    pub fn ends(&self, edge: u32) -> (u32, u32) {
        self.ends[edge as usize].into()
    }

    /// The summed weight of the edge's rows, as given, when the graph has weights.
    pub fn weight(&self, edge: u32) -> Option<f64> {
        self.is_weighted().then(|| self.weights[edge as usize])
    }

    /// The value of one of the vertex's attributes.
    pub fn attribute(&self, vertex: u32, name: &str) -> Option<&Value> {
        self.vertex_attributes.column(name)?.get(vertex)
    }

    /// The value of one of the edge's attributes, from the first of its rows that had one.
    pub fn edge_attribute(&self, edge: u32, name: &str) -> Option<&Value> {
        self.edge_attributes.column(name)?.get(edge)
    }

    /// Which way the edge runs.
    pub fn direction(&self, edge: u32) -> Direction {
        if self.is_directed() { self.directions[edge as usize] } else { Direction::Undirected }
    }

    /// The position that the input gave the vertex, in the input's own units: x and y, or longitude
    /// and latitude.
    pub fn input_position(&self, vertex: u32) -> Option<[f64; 2]> {
        let point = self.coordinates.as_ref()?.points[vertex as usize];
        point.iter().all(|coordinate| coordinate.is_finite()).then_some(point)
    }

    /// Whether [`Self::input_position`] gives longitude and latitude, in degrees.
    pub fn is_geographic(&self) -> bool {
        self.coordinates.as_ref().is_some_and(|coordinates| coordinates.frame == Frame::Geographic)
    }

    /// Whether any edge has a direction.
    pub fn is_directed(&self) -> bool {
        !self.directions.is_empty()
    }

    /// Whether any edge came with a weight.
    pub fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }

    /// How many of the input's rows joined a vertex to itself. They are not edges.
    pub fn self_loops(&self) -> u64 {
        self.self_loops
    }

    /// How many of the input's rows repeated or reversed an earlier one.
    pub fn merged_edges(&self) -> u64 {
        self.merged_edges
    }

    /// A graph for algorithms alone, with no ids. `ends` must hold no loop and no repeat.
    pub(crate) fn unnamed(vertex_count: usize, ends: Vec<[u32; 2]>) -> Self {
        let adjacency = Adjacency::new(vertex_count, &ends);
        Self { ids: Names::blank(vertex_count), ends, adjacency, ..Self::default() }
    }

    /// Gives an [`Self::unnamed`] graph a weight for each edge, or none.
    pub(crate) fn with_weights(self, weights: Vec<f64>) -> Self {
        Self { weights, ..self }
    }

    /// The vertex attribute of this name. The error lists those there are.
    pub(crate) fn vertex_column(&self, name: &str) -> crate::Result<&Column> {
        self.vertex_attributes.column(name).ok_or_else(|| {
            let names: Vec<&str> = self.vertex_attributes.iter().map(|(name, _)| name).take(20).collect();
            let known = if names.is_empty() {
                ", nor any other".to_owned()
            } else {
                format!("; they have: {}", names.join(", "))
            };
            crate::Error::Invalid(format!("the vertices have no attribute {name:?}{known}"))
        })
    }

    /// For a graph that was rebuilt from other rows than its input's.
    pub(crate) fn with_row_counts(self, self_loops: u64, merged_edges: u64) -> Self {
        Self { self_loops, merged_edges, ..self }
    }

    pub(crate) fn with_nesting(self, nesting: Option<Nesting>) -> Self {
        Self { nesting, ..self }
    }

    /// How the input nested the vertices, if it did.
    pub(crate) fn nesting(&self) -> Option<&Nesting> {
        self.nesting.as_ref()
    }

    pub(crate) fn vertices(&self) -> std::ops::Range<u32> {
        0..self.vertex_count() as u32
    }

    pub(crate) fn edges(&self) -> std::ops::Range<u32> {
        0..self.edge_count() as u32
    }

    pub(crate) fn adjacency(&self) -> &Adjacency {
        &self.adjacency
    }

    /// Takes time in proportion to the lesser degree.
    pub(crate) fn edge_between(&self, a: u32, b: u32) -> Option<u32> {
        let (from, to) = if self.degree(a) <= self.degree(b) { (a, b) } else { (b, a) };
        let slot = self.neighbours(from).position(|neighbour| neighbour == to)?;
        Some(self.adjacency.edges(from)[slot])
    }

    pub(crate) fn own_label(&self, vertex: u32) -> Option<&str> {
        match self.labels.get(vertex)? {
            Value::Text(label) => Some(label),
            _ => None,
        }
    }

    /// The part of the edge's weight that runs from its target to its source.
    pub(crate) fn backward_weight(&self, edge: u32) -> Option<f64> {
        self.backward_weights.get(edge as usize).copied()
    }

    pub(crate) fn add_vertex_column(&mut self, name: &str, column: Column) {
        self.vertex_attributes.append(name, column);
    }

    pub(crate) fn vertex_attributes(&self) -> &Attributes {
        &self.vertex_attributes
    }

    /// By edge, and then by kept row: see [`Self::rows_of`].
    pub(crate) fn edge_attributes(&self) -> &Attributes {
        &self.edge_attributes
    }

    /// Replaces the positions with these, by id and with y running up. Says how many vertices got one.
    #[cfg(feature = "cli")]
    pub(crate) fn place<'a>(&mut self, positions: impl Iterator<Item = (&'a str, [f64; 2])>) -> usize {
        let given: foldhash::HashMap<_, _> = positions.collect();
        let points = Vec::from_iter(
            self.vertices().map(|vertex| given.get(self.id(vertex)).copied().unwrap_or([f64::NAN; 2])),
        );
        let placed = points.iter().filter(|point| point[0].is_finite()).count();
        self.coordinates = Some(Coordinates { points, frame: Frame::YUp });
        placed
    }

    pub(crate) fn coordinates(&self) -> Option<&Coordinates> {
        self.coordinates.as_ref()
    }
}
