//! Rows that hold any number of edges: adjacency lists, SIF, and arrays of edges on their side.

use super::body::{each_row, number_in};
use super::rows::{Row, RowSource};
use crate::read::fault::fault;
use crate::read::intake::{Intake, Orientation};
use crate::read::number::Decimal;
use crate::{Result, Value};

pub(super) fn read_adjacency(rows: &mut dyn RowSource, intake: &mut Intake) -> Result<()> {
    intake.orientation = Orientation::Unstated;
    each_row(rows, intake, |row, intake| {
        if row.cell(0).is_empty() {
            return Err(fault(row.line, "the row has neighbours, but no vertex before them"));
        }
        let source = intake.graph.vertex(row.cell(0))?;
        for neighbour in row.filled().skip(1) {
            let target = intake.graph.vertex(neighbour)?;
            intake.graph.early_row([source, target], None, false)?;
        }
        Ok(())
    })
}

/// Reads rows of a source, a kind of interaction, and targets.
pub(super) fn read_sif(rows: &mut dyn RowSource, intake: &mut Intake) -> Result<()> {
    intake.orientation = Orientation::Stated(true);
    each_row(rows, intake, |row, intake| {
        if row.width() == 2 || row.cell(0).is_empty() {
            return Err(fault(row.line, "expected a source, an interaction and at least one target"));
        }
        let (source, interaction) = (intake.graph.vertex(row.cell(0))?, row.cell(1));
        intake.imply(interaction.len() / 64 * row.width(), "copies of an interaction's name")?;
        for target in row.cells.iter().skip(2).filter(|cell| !cell.is_empty()) {
            let target = intake.graph.vertex(target)?;
            let edge = intake.graph.early_row([source, target], None, false)?;
            intake.edge_columns.push(edge, "interaction", Value::Text(interaction.into()));
        }
        Ok(())
    })
}

/// Reads a row of sources, one of targets and perhaps one of weights.
pub(super) fn read_transposed(rows: &[Row], intake: &mut Intake) -> Result<()> {
    intake.orientation = Orientation::Unstated;
    intake.notes.remark("sources from the first row and targets from the second");
    for column in 0..rows[0].width() {
        let ends = [intake.graph.vertex(rows[0].cell(column))?, intake.graph.vertex(rows[1].cell(column))?];
        let weight =
            rows.get(2).map(|row| number_in(row, column, "a weight", Decimal::Point, intake)).transpose()?;
        intake.graph.early_row(ends, weight.flatten(), false)?;
    }
    Ok(())
}
