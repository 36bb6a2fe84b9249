//! The measures of a vertex, by name, and their values.

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::{Follow, betweenness, cohesion, pagerank};
use crate::{Error, Graph, Progress, Result, Value};

/// A number that says something of each vertex. It parses from, and displays as, its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VertexMeasure {
    /// The number of edges at the vertex.
    Degree,
    /// The summed size of their weights.
    Strength,
    /// The share of its time that a random walk spends there, with a damping of 0.85. The walk follows
    /// directions and prefers strong edges.
    PageRank,
    /// The share of shortest paths between other vertices that pass through it, following directions and
    /// counting steps. It is estimated on a large graph.
    Betweenness,
    /// The largest k for which the vertex is in a part of the graph where all have k neighbours or more.
    Core,
    /// The share of the pairs of its neighbours that are joined.
    Clustering,
    /// The participation coefficient: 0 if its neighbours are all in one community, and nearer to 1 the
    /// more evenly they are spread over many.
    Bridging,
    /// The number of edges that arrive. One that runs both ways, or neither, both arrives and leaves.
    InDegree,
    /// The number that leave.
    OutDegree,
}

const NAMES: [(VertexMeasure, &str); 9] = [
    (VertexMeasure::Degree, "degree"),
    (VertexMeasure::Strength, "strength"),
    (VertexMeasure::PageRank, "pagerank"),
    (VertexMeasure::Betweenness, "betweenness"),
    (VertexMeasure::Core, "core"),
    (VertexMeasure::Clustering, "clustering"),
    (VertexMeasure::Bridging, "bridging"),
    (VertexMeasure::InDegree, "in-degree"),
    (VertexMeasure::OutDegree, "out-degree"),
];

impl VertexMeasure {
    /// What `--measures all` means: every one but the two halves of degree.
    pub const ALL: &[Self] = &[
        Self::Degree,
        Self::Strength,
        Self::PageRank,
        Self::Betweenness,
        Self::Core,
        Self::Clustering,
        Self::Bridging,
    ];

    /// Its name in options and output.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> + Clone {
        NAMES.iter().map(|entry| entry.1)
    }

    /// The measure of this name, or of the key that exports give it.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("lsqt_").map_or(name.to_owned(), |key| key.replace('_', "-"));
        NAMES.iter().find(|entry| entry.1.eq_ignore_ascii_case(&name)).map(|entry| entry.0)
    }

    /// One of its scores, as a whole number if it is a count.
    pub(crate) fn value(self, score: f64) -> Value {
        match self {
            Self::Degree | Self::Core | Self::InDegree | Self::OutDegree => Value::Integer(score as i64),
            _ => Value::Float(score),
        }
    }
}

impl FromStr for VertexMeasure {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = || Vec::from_iter(Self::names()).join(", ");
        Self::named(name)
            .ok_or_else(|| Error::Invalid(format!("{name:?} is not a measure; choose from {}", names())))
    }
}

impl fmt::Display for VertexMeasure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The value of one measure at every vertex. A clone shares them.
#[derive(Clone, Debug)]
pub struct Scores {
    values: Arc<[f64]>,
    sample: Option<usize>,
}

impl Scores {
    pub(crate) fn exact(values: Arc<[f64]>) -> Self {
        Self { values, sample: None }
    }

    /// By vertex.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// If the values are estimates, the number of vertices whose shortest paths they come from.
    pub fn sample(&self) -> Option<usize> {
        self.sample
    }

    /// The `count` vertices of greatest value, from the greatest down. Ties go to the earlier vertex.
    pub fn top(&self, count: usize) -> Vec<u32> {
        let mut vertices =
            Vec::from_iter((0..).zip(self.values()).filter(|(_, value)| !value.is_nan()).map(|pair| pair.0));
        let order =
            |&a: &u32, &b: &u32| self.values[b as usize].total_cmp(&self.values[a as usize]).then(a.cmp(&b));
        if count < vertices.len() {
            vertices.select_nth_unstable_by(count, order);
            vertices.truncate(count);
        }
        vertices.sort_unstable_by(order);
        vertices
    }

    /// The scores of some `vertices` of a graph that has `count`, in that graph's numbering.
    pub(crate) fn spread(&self, vertices: impl Iterator<Item = u32>, count: usize) -> Self {
        let mut values = vec![f64::NAN; count];
        vertices.zip(self.values()).for_each(|(vertex, &value)| values[vertex as usize] = value);
        Self { values: values.into(), sample: self.sample }
    }
}

/// A graph, and what its measures depend on besides.
#[derive(Clone, Copy)]
pub(crate) struct Measurable<'a> {
    pub graph: &'a Graph,
    /// Whether a heavier edge is a stronger tie.
    pub has_strengths: bool,
    /// Each vertex's community, if there are any.
    pub groups: Option<&'a [u32]>,
}

impl Measurable<'_> {
    /// `is_hurried` asks for an estimate wherever the exact values would take more than a moment.
    pub fn scores(self, measure: VertexMeasure, is_hurried: bool, progress: &Progress) -> Result<Scores> {
        let (graph, mut sample) = (self.graph, None);
        let sum_over_edges = |amount: &(dyn Fn(u32, u32) -> f64 + Sync)| {
            let sum = |vertex| {
                graph.adjacency().edges(vertex).iter().fold(0.0, |sum, &edge| sum + amount(vertex, edge))
            };
            graph.vertices().into_par_iter().map(sum).collect()
        };
        progress.advance(0)?;
        let values: Vec<f64> = match measure {
            VertexMeasure::Degree => graph.vertices().map(|vertex| graph.degree(vertex) as f64).collect(),
            VertexMeasure::InDegree => {
                sum_over_edges(&|vertex, edge| Follow::In.allows(graph, vertex, edge).into())
            }
            VertexMeasure::OutDegree => {
                sum_over_edges(&|vertex, edge| Follow::Out.allows(graph, vertex, edge).into())
            }
            VertexMeasure::Strength => sum_over_edges(&|_, edge| graph.weight(edge).map_or(1.0, magnitude)),
            VertexMeasure::PageRank => pagerank::pagerank(graph, self.has_strengths, progress)?,
            VertexMeasure::Betweenness => {
                let values;
                (values, sample) = betweenness::betweenness(graph, is_hurried, progress)?;
                values
            }
            VertexMeasure::Core => cohesion::cores(graph, progress)?,
            VertexMeasure::Clustering => cohesion::clustering(graph, progress)?,
            VertexMeasure::Bridging => cohesion::participation(graph, self.groups),
        };
        Ok(Scores { values: values.into(), sample })
    }
}

/// A weight's size, kept small enough that sums stay finite. One that is no number counts 1.
pub(super) fn magnitude(weight: f64) -> f64 {
    if weight.is_nan() { 1.0 } else { weight.abs().min(1e100) }
}

/// The scores that have been wanted so far. A clone shares them.
#[derive(Clone, Debug, Default)]
pub(crate) struct KnownScores(Arc<[OnceLock<Scores>; NAMES.len()]>);

impl KnownScores {
    pub fn get(&self, measure: VertexMeasure) -> Option<&Scores> {
        self.0[measure as usize].get()
    }

    pub fn get_or_find(
        &self,
        measure: VertexMeasure,
        find: impl FnOnce() -> Result<Scores>,
    ) -> Result<&Scores> {
        if let Some(scores) = self.get(measure) {
            return Ok(scores);
        }
        // Found outside the lock: a thread that steals work while it holds that may ask for it again.
        let scores = find()?;
        Ok(self.0[measure as usize].get_or_init(|| scores))
    }
}
