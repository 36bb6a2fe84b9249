//! Measures, paths and neighbourhoods of what is shown, as if the rest were not there.

use super::Subset;
use crate::analysis::{self, Measurable};
use crate::{Direction, Follow, Progress, Result, Scores, VertexMeasure};

impl Subset {
    /// A measure of the shown graph, with NaN for each hidden vertex. It is computed when first wanted,
    /// and then kept.
    pub fn scores(&self, measure: VertexMeasure, progress: &Progress) -> Result<Scores> {
        if self.hidden_vertices + self.hidden_edges + self.parts.len() == 0 {
            return self.network.scores(measure, progress).cloned();
        }
        let find = || {
            // The side panel asks for this at every step of a slider.
            if measure == VertexMeasure::Degree {
                let degree =
                    |vertex| if self.has_vertex(vertex) { self.degree(vertex) as f64 } else { f64::NAN };
                return Ok(Scores::exact(self.graph().vertices().map(degree).collect()));
            }
            let whole = self.network.measurable();
            let groups =
                whole.groups.map(|all| Vec::from_iter(self.vertices().map(|vertex| all[vertex as usize])));
            let shown = Measurable { graph: &self.to_graph(), groups: groups.as_deref(), ..whole };
            Ok(shown.scores(measure, false, progress)?.spread(self.vertices(), whole.graph.vertex_count()))
        };
        self.scores.get_or_find(measure, find).cloned()
    }

    /// As [`Drawing::path`](crate::Drawing::path), along shown edges. There is none unless both ends are shown.
    pub fn path(&self, from: u32, to: u32, follow: Follow) -> Option<Vec<u32>> {
        let length = |edge| self.amount(edge).weight.unwrap_or(1.0);
        let lengths = self.network.lengths().map(|_| Vec::from_iter(self.graph().edges().map(length)));
        let may_leave = |vertex, edge| self.allows(follow, vertex, edge);
        let find = || analysis::shortest_path(self.graph(), [from, to], lengths.as_deref(), may_leave);
        (self.has_vertex(from) && self.has_vertex(to)).then(find)?
    }

    /// As [`Drawing::within`](crate::Drawing::within), along shown edges. It is empty unless the vertex is shown.
    pub fn within(&self, vertex: u32, steps: u32, follow: Follow) -> Vec<u32> {
        let find = || analysis::within(self.graph(), vertex, steps, |at, edge| self.allows(follow, at, edge));
        self.has_vertex(vertex).then(find).unwrap_or_default()
    }

    fn allows(&self, follow: Follow, vertex: u32, edge: u32) -> bool {
        self.has_row(edge)
            && (self.direction(edge) != Direction::Forward
                || follow.allows_from_source(self.ends(edge)[0] == vertex))
    }
}
