//! A graph that another program holds in memory, read by the conventions that files are.

use super::columns::ColumnRoles;
use super::header::TableTop;
use super::rows::Row;
use crate::graph::Column;
use crate::read::fault::{file_fault, in_file, quoted};
use crate::read::headings::named;
use crate::read::intake::{Intake, Orientation};
use crate::read::number::{as_number, first_non_number};
use crate::{ReadOptions, Result, Value};

/// The values that a column has, each with its row.
pub type Cells = Vec<(u32, Value)>;

/// Numbered vertices and edges, with named columns.
#[derive(Debug, Default)]
pub struct Tables {
    /// What messages call the graph.
    pub name: String,
    /// Each vertex's id. No two are equal.
    pub ids: Vec<String>,
    /// Each row's source and target.
    pub ends: Vec<[u32; 2]>,
    /// What the rows came from.
    pub shape: Shape,
    /// By vertex.
    pub vertex_columns: Vec<(String, Cells)>,
    /// By row. A table gives all its columns in order, and its head names them.
    pub edge_columns: Vec<(String, Cells)>,
}

/// What the rows of [`Tables`] came from, which decides how direction and weights are found.
#[derive(Debug, Default)]
pub enum Shape {
    /// The cells of a square matrix.
    #[default]
    Matrix,
    /// A library's graph.
    Graph {
        /// Whether its edges have a direction.
        directed: bool,
    },
    /// A table that begins so.
    Table(Head),
}

/// The top of a table, as text.
#[derive(Debug)]
pub struct Head {
    /// The columns' names, if they have any.
    pub header: Option<Vec<String>>,
    /// The first rows.
    pub rows: Vec<Vec<String>>,
}

impl Head {
    /// The columns of sources and of targets.
    pub fn end_columns(&self, options: &ReadOptions) -> Result<[usize; 2]> {
        let columns = self.columns(&mut Intake::new(options));
        Ok(columns.map_err(|error| in_file(error, "the table"))?.ends)
    }

    fn columns(&self, intake: &mut Intake) -> Result<ColumnRoles> {
        let row = |cells: &Vec<String>| Row { line: 1, cells: cells.iter().collect(), ..Row::default() };
        let (header, data) = (self.header.as_ref().map(row), Vec::from_iter(self.rows.iter().map(row)));
        let start = TableTop::below(header.as_ref(), &data);
        ColumnRoles::choose(&start, intake).map_err(|error| match error {
            crate::Error::Input { cause, .. } => file_fault(cause),
            other => other,
        })
    }
}

impl Tables {
    pub(in crate::read) fn read(mut self, intake: &mut Intake) -> Result<()> {
        intake.notes.kind.push("in memory".into());
        self.ids.iter().try_for_each(|id| intake.graph.vertex(id).map(drop))?;
        intake.graph.edges(&self.ends, None)?;
        let mut weight = None;
        match &self.shape {
            Shape::Matrix => intake.orientation = Orientation::Matrix,
            Shape::Graph { directed } => intake.orientation = Orientation::Stated(*directed),
            Shape::Table(head) => {
                let columns = head.columns(intake)?;
                intake.is_bare = !intake.options.bipartite;
                intake.table_order =
                    columns.names.iter().map(|name| name.clone().unwrap_or_default()).collect();
                self.edge_columns
                    .iter_mut()
                    .zip(&intake.table_order)
                    .for_each(|(column, name)| column.0.clone_from(name));
                weight = columns.weight.and_then(|column| intake.table_order.get(column).cloned());
            }
        }
        for (given, columns) in
            [(self.vertex_columns, &mut intake.vertex_columns), (self.edge_columns, &mut intake.edge_columns)]
        {
            for (name, cells) in
                given.into_iter().filter(|(name, cells)| !name.is_empty() && !cells.is_empty())
            {
                columns.append(&name, Column::from_iter(cells));
            }
        }
        if !matches!(self.shape, Shape::Graph { .. }) || intake.vertex_columns.column("side").is_some() {
            // The caller has numbered the two sides apart.
            intake.notes.apply(&["--bipartite"]);
        }

        let asked = || named(&intake.edge_columns, intake.options.weight.as_deref()?);
        if let Some(name) = weight.clone().or_else(asked)
            && let Some(column) = intake.edge_columns.column(&name)
            && let Some(odd) = first_non_number(column)
            && let Some((row, _)) = column.iter().find(|cell| cell.1 == odd)
        {
            let [source, target] = self.ends[row as usize].map(|end| quoted(&self.ids[end as usize]));
            let odd = quoted(&odd.to_string());
            return Err(file_fault(format!(
                "row {row}, from {source} to {target}, has the weight {odd}, which is not a number"
            )));
        }
        for (row, value) in weight.iter().flat_map(|name| intake.edge_columns.take(name)) {
            as_number(&value).into_iter().for_each(|weight| intake.graph.row_weight(row, weight));
        }
        Ok(())
    }
}
