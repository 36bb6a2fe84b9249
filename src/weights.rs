//! Turns the input's weights into positive, finite numbers with one meaning.
//!
//! Every role is the same objective: the sum over edges of demand times the length of the route.
//! Strengths are demands on edges of length 1. Lengths come with a demand of 1/length, which makes
//! each term the edge's weighted stretch.

use serde::{Deserialize, Serialize};

use crate::Graph;

/// Weights are kept within this range, so that no sum or ratio of them overflows.
const RANGE: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

/// What an edge's weight means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WeightRole {
    /// Heavy edges get short routes, and widen their bundles
    #[default]
    Strength,
    /// Weights are distances
    Length,
    /// Every edge counts the same
    Ignore,
}

/// The default counts every edge the same.
#[derive(Clone, Debug, Default)]
pub(crate) struct Weights {
    pub role: WeightRole,
    pub warnings: Vec<String>,
    /// Per edge; empty when every edge counts the same.
    demands: Vec<f64>,
    /// Per edge; empty unless weights are lengths.
    lengths: Vec<f64>,
}

impl Weights {
    pub fn new(graph: &Graph, role: WeightRole) -> Self {
        let mut weights = Self { role, ..Self::default() };
        if role != WeightRole::Ignore {
            weights.demands = graph.edges().map_while(|edge| graph.weight(edge)).collect();
            weights.warnings = repair(&mut weights.demands);
        }
        if role == WeightRole::Length {
            let demands = weights.demands.iter().map(|length| length.recip()).collect();
            weights.lengths = std::mem::replace(&mut weights.demands, demands);
        }
        weights
    }

    /// The weights of a subgraph that has these edges.
    pub fn of_edges(&self, edges: &[u32]) -> Self {
        let pick = |all: &[f64]| edges.iter().map_while(|&edge| all.get(edge as usize).copied()).collect();
        Self {
            role: self.role,
            warnings: Vec::new(),
            demands: pick(&self.demands),
            lengths: pick(&self.lengths),
        }
    }

    /// Whether every edge counts as 1.
    pub fn are_absent(&self) -> bool {
        self.demands.is_empty()
    }

    pub fn are_lengths(&self) -> bool {
        !self.lengths.is_empty()
    }

    /// What each unit of length on the edge's route costs.
    pub fn demand(&self, edge: u32) -> f64 {
        self.demands.get(edge as usize).copied().unwrap_or(1.0)
    }

    /// What the edge adds to the length of a route that uses it.
    pub fn length(&self, edge: u32) -> f64 {
        self.lengths.get(edge as usize).copied().unwrap_or(1.0)
    }

    /// How far apart the edge holds its ends: short and strong edges are both close.
    pub fn distance(&self, edge: u32) -> f64 {
        self.demand(edge).recip()
    }

    /// The cost if every edge were its own route; total cost over this is the mean stretch.
    pub fn direct_cost(&self, graph: &Graph) -> f64 {
        if self.are_absent() || self.are_lengths() {
            graph.edge_count() as f64
        } else {
            self.demands.iter().sum()
        }
    }

    /// Each edge's strength; empty when they are all 1.
    pub fn into_strengths(self) -> Vec<f64> {
        if self.are_lengths() { Vec::new() } else { self.demands }
    }
}

/// Brings every weight into [`RANGE`], and says what that took.
fn repair(weights: &mut [f64]) -> Vec<String> {
    let clamped = |weight: f64| weight.abs().clamp(*RANGE.start(), *RANGE.end());
    let usable =
        || weights.iter().filter(|weight| weight.is_finite() && **weight != 0.0).map(|&w| clamped(w));
    let least = usable().reduce(f64::min).unwrap_or(1.0);
    let greatest = usable().reduce(f64::max).unwrap_or(1.0);
    let [mut negative, mut zero, mut infinite, mut undefined, mut extreme] = [0u64; 5];
    for weight in weights.iter_mut().filter(|weight| !RANGE.contains(weight)) {
        let (count, repaired) = match weight.abs() {
            0.0 => (&mut zero, least),
            f64::INFINITY => (&mut infinite, greatest),
            size if size.is_nan() => (&mut undefined, 1.0),
            size if RANGE.contains(&size) => (&mut negative, size),
            size => (&mut extreme, clamped(size)),
        };
        *count += 1;
        *weight = repaired;
    }
    let repairs = [
        (negative, "a negative weight", "its absolute value".to_owned()),
        (zero, "a weight of zero", format!("the smallest other weight ({least:?})")),
        (infinite, "an infinite weight", format!("the largest finite weight ({greatest:?})")),
        (undefined, "a weight that is not a number", "1, as for a missing weight,".to_owned()),
        (extreme, "a weight outside 1e-100 to 1e100 in size", "the nearer of those limits".to_owned()),
    ];
    let sentence = |(count, fault, stand_in)| {
        let subject = if count == 1 { "edge has" } else { "edges have" };
        format!("{count} {subject} {fault}; {stand_in} is used instead")
    };
    repairs.into_iter().filter(|repair| repair.0 > 0).map(sentence).collect()
}
