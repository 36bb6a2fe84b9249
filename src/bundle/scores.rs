//! The measures of a network's vertices, which it keeps once they have been wanted.

use super::Network;
use crate::analysis::Measurable;
use crate::{Progress, Result, Scores, VertexMeasure, WeightRole};

impl Network {
    pub fn scores(&self, measure: VertexMeasure, progress: &Progress) -> Result<&Scores> {
        self.scores.get_or_find(measure, || {
            crate::trace::timed(measure.name(), || self.measurable().scores(measure, false, progress))
        })
    }

    /// Never waits.
    pub fn known_scores(&self, measure: VertexMeasure) -> Option<&Scores> {
        self.scores.get(measure)
    }

    /// The measure that a name stands for, unless the vertices have an attribute of that name.
    pub fn measure_named(&self, name: &str) -> Option<VertexMeasure> {
        VertexMeasure::named(name).filter(|_| self.graph.vertex_attributes().column(name).is_none())
    }

    pub fn measurable(&self) -> Measurable<'_> {
        let groups = self.census().map(|census| census.partition.labels());
        Measurable { graph: &self.graph, has_strengths: self.sums_weights(), groups }
    }

    /// The edges' weights, if they are lengths.
    pub fn lengths(&self) -> Option<&[f64]> {
        self.graph.weights().filter(|_| self.backbone().weight_role() == WeightRole::Length)
    }
}
