//! What every reader of rows does on its way down a table.

use super::header::TableTop;
use super::rows::{Row, RowSource};
use super::sample::is_whole_number;
use crate::Result;
use crate::read::fault::{fault, listed, quoted};
use crate::read::intake::Intake;
use crate::read::notes::counted;
use crate::read::number::{Decimal, is_missing};

pub(super) fn warn_of_title(title: &[Row], intake: &mut Intake) {
    if let (Some(first), Some(last)) = (title.first(), title.last()) {
        let lines = if title.len() > 1 { format!(" up to line {}", last.line) } else { String::new() };
        let text = listed(first.filled().take(4));
        intake
            .notes
            .warn(format!("line {}: what stands above the table{lines} was skipped: {text}", first.line));
    }
}

/// Passes over the title, the header and the comments above the data.
pub(super) fn skip_above(start: &TableTop, rows: &mut dyn RowSource) -> Result<()> {
    let after_header = start
        .header
        .map_or(0, |header| header.line + 1 + header.cells.as_slice().matches('\n').count() as u64);
    rows.skip_to(start.data.first().map_or(after_header, |first| first.line))
}

/// Calls `each` with every row but the comments.
pub(super) fn each_row(
    rows: &mut dyn RowSource,
    intake: &mut Intake,
    mut each: impl FnMut(&Row, &mut Intake) -> Result<()>,
) -> Result<()> {
    let (mut row, mut comments, mut width) = (Row::default(), 0, 0);
    while rows.next(&mut row)? {
        if row.comment.is_some() {
            comments += 1;
            if row.could_be_data && row.width() == width {
                intake.notes.tally(
                    row.line,
                    "a row that starts with # or % was skipped as a comment; if that begins an id, quote it",
                );
            }
        } else {
            width = if is_whole_number(row.cell(0)) { 0 } else { row.cells.len() };
            each(&row, intake)?;
        }
    }
    if comments > 0 {
        intake.notes.remark(format!("{} among the rows", counted(comments, "comment", "comments")));
    }
    Ok(())
}

/// The number in a cell, or `None` if the cell is empty or says that there is none.
pub(super) fn number_in(
    row: &Row,
    column: usize,
    what: &str,
    decimal: Decimal,
    intake: &mut Intake,
) -> Result<Option<f64>> {
    let cell = row.cell(column);
    if intake.options.decimal_comma.is_none() && decimal.doubts(cell) {
        intake.notes.tally(
            row.line,
            match decimal {
                Decimal::Point => {
                    "a comma in a number was read as parting thousands; if not, use --decimal comma"
                }
                _ if !cell.contains(',') => {
                    "a point in a number was read as the decimal mark; if not, use --decimal comma"
                }
                _ => "a comma in a number was read as the decimal mark; if not, use --decimal point",
            },
        );
    }
    match decimal.parse(cell) {
        None if !is_missing(cell) => {
            Err(fault(row.line, format!("expected {what} in column {}, found {}", column + 1, quoted(cell))))
        }
        number => Ok(number),
    }
}
