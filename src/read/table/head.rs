//! A table's first rows and the columns that reading it would choose, for a person to look over.

use std::path::Path;

use super::comments::Claims;
use super::header::TableTop;
use super::records::Records;
use super::rows::Row;
use super::{columns, edges};
use crate::graph::Column;
use crate::read::intake::Intake;
use crate::read::load::Loader;
use crate::read::part::Part;
use crate::{Format, ReadOptions, Result};

const SHOWN_ROWS: usize = 8;
const SHOWN_COLUMNS: usize = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct TableHead {
    /// By which the options for columns can name them.
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub has_header: bool,
    /// What the rows are: edges, lists of neighbours, a matrix or interactions.
    pub shape: Option<Format>,
    pub ends: Option<[usize; 2]>,
    pub weight: Option<usize>,
    /// Why the rows cannot be read so.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the viewer shows it"))]
    pub fault: Option<String>,
}

#[cfg_attr(not(feature = "viewer"), allow(dead_code))]
impl TableHead {
    /// Reads only the start of a file. Gives `None` if it is no table.
    pub fn of(path: &Path, options: &ReadOptions) -> Result<Option<Self>> {
        let mut loader = Loader { intake: Intake::new(options), saved: None, warnings: Vec::new() };
        loader.intake.head = Some(Self::default());
        let outcome = loader.path(path, Part::Edges);
        let Some(head) = loader.intake.head.filter(|head| !head.rows.is_empty()) else {
            return outcome.map(|()| None);
        };
        Ok(Some(Self { fault: outcome.err().map(|error| error.to_string()), ..head }))
    }
}

/// Keeps the first rows, whatever they turn out to be.
pub(super) fn keep(top: &TableTop, intake: &mut Intake) -> Result<()> {
    let Some(head) = &mut intake.head else { return Ok(()) };
    let (names, rows) = (columns::names(top)?, &top.data[..top.data.len().min(SHOWN_ROWS)]);
    let width = rows.iter().map(Row::width).fold(names.len(), usize::max).min(SHOWN_COLUMNS);
    let name =
        |column: usize| names.get(column).cloned().flatten().unwrap_or_else(|| (column + 1).to_string());
    head.names = (0..width).map(name).collect();
    head.rows =
        rows.iter().map(|row| (0..width).map(|column| row.cell(column).to_owned()).collect()).collect();
    head.has_header = top.header.is_some();
    Ok(())
}

/// Reads the rows that were studied as edges, and keeps which columns that took.
pub(super) fn choose(top: &TableTop, claims: &Claims, intake: &mut Intake) -> Result<()> {
    let roles = columns::ColumnRoles::choose(top, intake)?;
    intake.head.iter_mut().for_each(|head| (head.ends, head.weight) = (Some(roles.ends), roles.weight));
    let mut rows = top.data.iter();
    let mut fill = |row: &mut Row| Ok(rows.next().inspect(|next| row.clone_from(next)).is_some());
    edges::read(top, claims, &mut Records::new(&mut fill), intake)?;
    intake.close_rows()?;
    // A lone column of amounts is chosen only once its rows are in.
    let weighs = |column: &Column| {
        column.iter().all(|(row, value)| {
            value.number().is_some_and(|number| intake.graph.row_weight_and_direction(row).0 == Some(number))
        })
    };
    let lone =
        intake.table_order.iter().position(|name| intake.edge_columns.column(name).is_some_and(weighs));
    let weight = roles.weight.or(lone.filter(|_| !intake.options.count_rows));
    intake.head.iter_mut().for_each(|head| head.weight = weight);
    Ok(())
}
