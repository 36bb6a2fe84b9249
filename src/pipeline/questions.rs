//! Questions about a drawing's vertices: which matter, how they are connected, and what a part looks like alone.

use std::cmp::Reverse;
use std::sync::Arc;

use super::excerpt::marked;
use super::{Drawing, Excerpt, Options};
use crate::graph::Column;
use crate::{
    Error, Follow, Graph, Hallmark, Progress, Result, Scores, Subset, Value, VertexMeasure, analysis,
};

impl Drawing {
    /// A measure of every vertex, in the whole graph. It is computed when first wanted, and then kept.
    ///
    /// ```
    /// use lsqt::{Drawing, Graph, Options, Progress, VertexMeasure};
    ///
    /// let graph = Graph::from_edges([("a", "hub"), ("b", "hub"), ("c", "hub")])?;
    /// let drawing = Drawing::from_graph(graph, &Options::default(), &Progress::new())?;
    /// let scores = drawing.scores(VertexMeasure::Betweenness, &Progress::new())?;
    /// assert_eq!((scores.values(), scores.top(1)), (&[0.0, 1.0, 0.0, 0.0][..], vec![1]));
    /// # Ok::<(), lsqt::Error>(())
    /// ```
    pub fn scores(&self, measure: VertexMeasure, progress: &Progress) -> Result<Scores> {
        self.network.scores(measure, progress).cloned()
    }

    /// The same if that is known or quick, and otherwise an estimate from a small sample, which is not kept.
    pub fn quick_scores(&self, measure: VertexMeasure, progress: &Progress) -> Result<Scores> {
        match self.network.known_scores(measure) {
            None if measure == VertexMeasure::Betweenness => {
                self.network.measurable().scores(measure, true, progress)
            }
            _ => self.scores(measure, progress),
        }
    }

    /// Gives the vertices an attribute `lsqt_NAME` for each measure, which exports and pages then hold.
    /// One that is estimated also gets `lsqt_NAME_estimated`. A name that is taken gets an underscore.
    pub fn add_measures(&mut self, measures: &[VertexMeasure], progress: &Progress) -> Result<()> {
        for &measure in measures {
            let (scores, name) =
                (self.scores(measure, progress)?, format!("lsqt_{}", measure.name().replace('-', "_")));
            self.add_column(
                name.clone(),
                (0..).zip(scores.values().iter().map(|&score| measure.value(score))).collect(),
            );
            if scores.sample().is_some() {
                let marks = self.graph().vertices().map(|vertex| (vertex, Value::Bool(true)));
                self.add_column(name + "_estimated", marks.collect());
            }
            let has_no_groups = measure == VertexMeasure::Bridging && self.network.census().is_none();
            let warning = match scores.sample() {
                Some(size) => {
                    Some(format!("{measure} is estimated, from the shortest paths of {size} vertices"))
                }
                None => {
                    has_no_groups.then(|| "bridging is 0 throughout, since there are no communities".into())
                }
            };
            self.warnings.extend(warning.filter(|warning| !self.warnings.contains(warning)));
        }
        Ok(())
    }

    /// The vertices along a shortest path, if there is one. It takes the fewest steps, unless the weights
    /// are [lengths](crate::WeightRole::Length).
    pub fn path(&self, from: u32, to: u32, follow: Follow) -> Result<Option<Vec<u32>>> {
        let (graph, ends) = (self.graph(), [self.vertex(from)?, self.vertex(to)?]);
        Ok(analysis::shortest_path(graph, ends, self.network.lengths(), |at, edge| {
            follow.allows(graph, at, edge)
        }))
    }

    /// The vertices that lie no more than `steps` from this one, nearest first, and so itself first.
    pub fn within(&self, vertex: u32, steps: u32, follow: Follow) -> Result<Vec<u32>> {
        let graph = self.graph();
        Ok(analysis::within(graph, self.vertex(vertex)?, steps, |at, edge| follow.allows(graph, at, edge)))
    }

    /// The vertices of two [groups](Self::groups) that have edges to the other, each with the number of
    /// those, from the most down.
    pub fn bridges(&self, a: u32, b: u32) -> Result<Vec<(u32, usize)>> {
        let census =
            self.network.census().filter(|census| a != b && (a.max(b) as usize) < census.partition.count());
        let census =
            census.ok_or_else(|| Error::Invalid(format!("{a} and {b} are not two of the groups")))?;
        let mut bridges = Vec::new();
        for (own, other) in [(a, b), (b, a)] {
            let ties = |vertex| {
                self.graph().neighbours(vertex).filter(|&to| census.partition.of(to) == other).count()
            };
            bridges.extend(
                census.members(own).iter().map(|&vertex| (vertex, ties(vertex))).filter(|tie| tie.1 > 0),
            );
        }
        bridges.sort_unstable_by_key(|&(vertex, ties)| (Reverse(ties), vertex));
        Ok(bridges)
    }

    /// The attribute values that set these vertices, such as a [group's](Self::groups), apart from the rest.
    /// The clearest comes first.
    pub fn hallmarks(&self, vertices: &[u32]) -> Result<Vec<Hallmark>> {
        vertices.iter().try_for_each(|&vertex| self.vertex(vertex).map(drop))?;
        Ok(analysis::hallmarks(self.graph(), &marked(self.graph().vertex_count(), vertices)))
    }

    /// These vertices and the edges among them, as a drawing with its own communities and bundles. They keep
    /// their order: its vertex 0 is the least of them. The options' `excerpt` is not applied again.
    pub fn alone(&self, vertices: &[u32], options: &Options, progress: &Progress) -> Result<Self> {
        self.alone_in(&self.whole(progress)?, vertices, options, progress)
    }

    /// The same, with only those of the vertices, and of the rows, that a [subset](Self::subset) shows.
    pub fn alone_in(
        &self,
        shown: &Subset,
        vertices: &[u32],
        options: &Options,
        progress: &Progress,
    ) -> Result<Self> {
        let sizes = |graph: &Graph| (graph.vertex_count(), graph.row_slots());
        if sizes(&shown.network().graph) != sizes(self.graph()) {
            return Err(Error::Invalid("the subset is not of this drawing".into()));
        }
        vertices.iter().try_for_each(|&vertex| self.vertex(vertex).map(drop))?;
        let kept = Vec::from_iter(vertices.iter().copied().filter(|&vertex| shown.has_vertex(vertex)));
        if kept.is_empty() {
            return Err(Error::Invalid("there are no vertices to open".into()));
        }
        // The input is free of measures that were added, but a hierarchy may have numbered its vertices anew.
        let graph =
            if sizes(&self.input.graph) == sizes(self.graph()) { &self.input.graph } else { self.graph() };
        let graph = graph.clone().part(&marked(graph.vertex_count(), &kept), |row| shown.has_row(row));
        let options = Options { excerpt: Excerpt::default(), time: Default::default(), ..options.clone() };
        let comparison = shown.filters().iter().filter(|filter| filter.against.is_some()).cloned().collect();
        Self::from_graph(graph.with_row_counts(0, 0), &options, progress)?.open_with(comparison, progress)
    }

    fn vertex(&self, vertex: u32) -> Result<u32> {
        let missing = || Error::Invalid(format!("the graph has no vertex {vertex}"));
        self.network.is_vertex(vertex).then_some(vertex).ok_or_else(missing)
    }

    /// Does nothing if the graph already has these values under the name.
    fn add_column(&mut self, mut name: String, column: Column) {
        while let Some(taken) = self.graph().vertex_attributes().column(&name) {
            if taken.iter().eq(column.iter()) {
                return;
            }
            name.push('_');
        }
        Arc::make_mut(&mut Arc::make_mut(&mut self.network).graph).add_vertex_column(&name, column);
    }
}
