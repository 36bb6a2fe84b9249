//! What `stats` adds when it is asked for measures or a path.

use serde::Serialize;

use super::Drawing;
use crate::{Progress, Result, Value, VertexMeasure};

// The names of the fields are keys of `stats --json`, which scripts rely on.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Answers {
    /// It is `Some(None)` when a path was asked for and there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<Option<Vec<Waypoint>>>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_map")]
    pub measures: Vec<(&'static str, Ranking)>,
}

/// A vertex of a path, which JSON gives by its id.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub(crate) struct Waypoint {
    id: String,
    #[serde(skip)]
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the program prints it"))]
    pub label: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Ranking {
    pub estimated: bool,
    pub top: Vec<RankedVertex>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RankedVertex {
    pub id: String,
    pub label: String,
    pub value: serde_json::Value,
}

fn as_map<S: serde::Serializer>(rankings: &[(&str, Ranking)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(rankings.iter().map(|(name, ranking)| (name, ranking)))
}

impl Drawing {
    pub(crate) fn waypoints(&self, path: Vec<u32>) -> Vec<Waypoint> {
        let graph = self.graph();
        path.into_iter()
            .map(|at| Waypoint { id: graph.id(at).into(), label: graph.label(at).into() })
            .collect()
    }

    pub(crate) fn ranking(
        &self,
        measure: VertexMeasure,
        count: usize,
        progress: &Progress,
    ) -> Result<Ranking> {
        let (scores, graph) = (self.scores(measure, progress)?, self.graph());
        let ranked = |vertex: u32| {
            let score = scores.values()[vertex as usize];
            let value =
                if let Value::Integer(count) = measure.value(score) { count.into() } else { score.into() };
            RankedVertex { id: graph.id(vertex).into(), label: graph.label(vertex).into(), value }
        };
        Ok(Ranking {
            estimated: scores.sample().is_some(),
            top: scores.top(count).into_iter().map(ranked).collect(),
        })
    }
}
