//! The graph as a reader fills it in, and the steps that finish it alike for every format.

use super::fault::file_fault;
use super::limits::allowance;
use super::notes::{Notes, counted};
use super::{ReadOptions, roles};
use crate::graph::{Attributes, Frame};
use crate::{Error, Graph, GraphBuilder, Result};

/// What a file says about direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Orientation {
    /// Each row was added with its own direction.
    ByRow,
    /// All rows are directed, or none is.
    Stated(bool),
    /// Nothing. The graph is directed if some pairs are listed both ways, but not all alike.
    Unstated,
    /// The rows are the cells of a square matrix, which gives each undirected edge twice.
    Matrix,
}

pub(super) struct Draft<'a> {
    pub options: &'a ReadOptions,
    pub graph: GraphBuilder,
    /// By vertex. Labels, positions and colours are among them until [`roles`] picks them out.
    pub vertex_columns: Attributes,
    /// By row. The weights may be among them.
    pub edge_columns: Attributes,
    /// Which way the attributes x and y run.
    pub frame: Frame,
    pub orientation: Orientation,
    /// Whether the reader has dealt with the options `source` and `target`.
    pub ends_chosen: bool,
    /// Whether it has dealt with the option `weight`.
    pub weight_chosen: bool,
    pub notes: Notes,
    implied: usize,
}

impl<'a> Draft<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            graph: GraphBuilder::undirected(),
            vertex_columns: Attributes::default(),
            edge_columns: Attributes::default(),
            frame: Frame::YDown,
            orientation: Orientation::ByRow,
            ends_chosen: false,
            weight_chosen: false,
            notes: Notes::default(),
            implied: 0,
        }
    }

    /// Adds a vertex that the file lists. Listing it again adds to its attributes.
    pub fn declare(&mut self, id: &str, line: u64) -> Result<u32> {
        let known = self.graph.ids().len();
        let vertex = self.graph.vertex(id)?;
        if (vertex as usize) < known {
            self.notes.tally(line, "a vertex's id is repeated; the two were read as one vertex");
        }
        Ok(vertex)
    }

    /// Accounts for things that the file implies without spelling them out, before they are made.
    pub fn imply(&mut self, count: usize, what: &str) -> Result<()> {
        self.implied = self.implied.saturating_add(count);
        let limit =
            allowance(self.graph.row_count().min(self.graph.ids().len() * 64) + self.graph.ids().len());
        if self.implied > limit {
            return Err(Error::TooLarge(format!(
                "more than {limit} {what}, the limit for a file of this size"
            )));
        }
        self.options.progress.advance(0)
    }

    pub fn finish(mut self) -> Result<(Graph, Notes)> {
        let options = self.options;
        if self.graph.ids().len() == 0 {
            return Err(file_fault("the file holds no vertices and no edges"));
        }
        if !self.ends_chosen && (options.source.is_some() || options.target.is_some()) {
            self.notes.warn("--source and --target apply only to edge tables and JSON, and were ignored");
        }
        if !self.weight_chosen {
            if self.graph.weighted_row_count() == 0 {
                let chosen = options.weight.as_deref();
                roles::weigh_rows(&mut self.edge_columns, chosen, &mut self.graph, &mut self.notes)?;
            } else if options.weight.is_some() {
                self.notes.warn("this format has one weight for each edge, so --weight was ignored");
            }
        }
        let (rows, weighted) = (self.graph.row_count(), self.graph.weighted_row_count());
        if (1..rows).contains(&weighted) {
            self.notes.remark(format!(
                "{} set to 1",
                counted(rows - weighted, "missing weight", "missing weights")
            ));
        }
        roles::describe_vertices(self.vertex_columns, self.frame, &mut self.graph);

        match (options.directed, self.orientation) {
            (_, Orientation::Matrix) | (None, Orientation::Unstated) => self.graph.direct_rows(true),
            (Some(directed), _) | (None, Orientation::Stated(directed)) => self.graph.direct_rows(directed),
            (None, Orientation::ByRow) => {}
        }
        self.edge_columns.renumber(|row| row);
        if options.directed.is_none() && roles::direct_rows(&mut self.edge_columns, &mut self.graph) {
            self.orientation = Orientation::ByRow;
        }
        self.graph.row_columns(self.edge_columns);
        options.progress.begin("merging edges", 0)?;
        let mut graph = self.graph.build();
        let assumed = settle_direction(&mut graph, self.orientation, options.directed);
        let direction = if graph.is_directed() { "directed" } else { "undirected" };
        self.notes.remark(format!("{direction}{}", if assumed { " (assumed; see --direction)" } else { "" }));
        Ok((graph, self.notes))
    }
}

/// Decides what only the merged edges can show, and says whether that was a guess.
fn settle_direction(graph: &mut Graph, orientation: Orientation, chosen: Option<bool>) -> bool {
    match (orientation, chosen) {
        (Orientation::Matrix, None | Some(false)) if graph.is_symmetric() => graph.forget_mirror_image(),
        (Orientation::Matrix, Some(false)) => graph.forget_direction(),
        (Orientation::Unstated, None) => {
            if !graph.has_mutual_edge() || graph.is_symmetric() {
                graph.forget_direction();
            }
            return true;
        }
        _ => {}
    }
    false
}
