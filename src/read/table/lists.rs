//! Rows that hold any number of edges: adjacency lists, SIF, and arrays of edges on their side.

use super::body::{each_row, number_in};
use super::rows::{Row, Rows};
use crate::read::draft::{Draft, Orientation};
use crate::read::fault::fault;
use crate::read::number::Decimal;
use crate::{Result, Value};

pub(super) fn read_adjacency(rows: &mut dyn Rows, draft: &mut Draft) -> Result<()> {
    draft.orientation = Orientation::Unstated;
    each_row(rows, draft, |row, draft| {
        if row.cell(0).is_empty() {
            return Err(fault(row.line, "the row has neighbours, but no vertex before them"));
        }
        let source = draft.graph.vertex(row.cell(0))?;
        for neighbour in row.filled().skip(1) {
            let target = draft.graph.vertex(neighbour)?;
            draft.graph.early_row([source, target], None, false)?;
        }
        Ok(())
    })
}

/// Reads rows of a source, a kind of interaction, and targets.
pub(super) fn read_sif(rows: &mut dyn Rows, draft: &mut Draft) -> Result<()> {
    draft.orientation = Orientation::Stated(true);
    each_row(rows, draft, |row, draft| {
        if row.width() == 2 || row.cell(0).is_empty() {
            return Err(fault(row.line, "expected a source, an interaction and at least one target"));
        }
        let (source, interaction) = (draft.graph.vertex(row.cell(0))?, row.cell(1));
        draft.imply(interaction.len() / 64 * row.width(), "copies of an interaction's name")?;
        for target in row.cells.iter().skip(2).filter(|cell| !cell.is_empty()) {
            let target = draft.graph.vertex(target)?;
            let edge = draft.graph.early_row([source, target], None, false)?;
            draft.edge_columns.push(edge, "interaction", Value::Text(interaction.into()));
        }
        Ok(())
    })
}

/// Reads a row of sources, one of targets and perhaps one of weights.
pub(super) fn read_transposed(rows: &[Row], draft: &mut Draft) -> Result<()> {
    draft.orientation = Orientation::Unstated;
    draft.notes.remark("sources from the first row and targets from the second");
    for column in 0..rows[0].width() {
        let ends = [draft.graph.vertex(rows[0].cell(column))?, draft.graph.vertex(rows[1].cell(column))?];
        let weight =
            rows.get(2).map(|row| number_in(row, column, "a weight", Decimal::Point, draft)).transpose()?;
        draft.graph.early_row(ends, weight.flatten(), false)?;
    }
    Ok(())
}
