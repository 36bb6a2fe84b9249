//! The ends of edges in formats that list their vertices, perhaps after the edges.

use super::fault::{fault, quoted};
use super::intake::Intake;
use crate::Result;
use crate::graph::Ids;

/// Numbers the ids that edges refer to, until all the vertices are known.
#[derive(Default)]
pub(super) struct References {
    ids: Ids,
    first_lines: Vec<u64>,
}

impl References {
    /// Adds a row whose ends are still to be resolved.
    pub fn row(&mut self, ends: [&str; 2], directed: bool, line: u64, intake: &mut Intake) -> Result<u32> {
        let ends = [self.ids.intern(ends[0])?, self.ids.intern(ends[1])?];
        self.first_lines.resize(self.ids.len(), line);
        intake.graph.early_row(ends, None, directed)
    }

    /// Notes an id that has no edge.
    pub fn mention(&mut self, id: &str, line: u64) -> Result<()> {
        self.ids.intern(id).map(|_| self.first_lines.resize(self.ids.len(), line))
    }

    /// The ids referred to, in order.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        (0..self.ids.len() as u32).map(|index| self.ids.get(index))
    }

    /// Points each row at the vertices with its ids.
    pub fn resolve(self, intake: &mut Intake) -> Result<()> {
        self.resolve_by(intake, |id, vertices| vertices.find(id))
    }

    pub fn resolve_by(self, intake: &mut Intake, vertex: impl Fn(&str, &Ids) -> Option<u32>) -> Result<()> {
        let found = Vec::from_iter(self.ids().map(|id| vertex(id, intake.graph.ids())));
        let mut vertices = Vec::with_capacity(found.len());
        for ((id, &line), found) in self.ids().zip(&self.first_lines).zip(found) {
            if found.is_none() && intake.options.undeclared.is_none() {
                let cause = "which is not among the vertices; --undeclared add or skip opens the file";
                return Err(fault(line, format!("an edge refers to {}, {cause}", quoted(id))));
            }
            vertices.push(found.map_or_else(|| intake.add_undeclared(id), Ok)?);
        }
        intake.notes.apply(&["--undeclared"]);
        intake.graph.resolve_ends(&vertices);
        Ok(())
    }
}
