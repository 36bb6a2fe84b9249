//! Tables that do not come as text: sheets, arrays, Arrow's batches and JSON's records.

use super::dialect::Dialect;
use super::rivals::read_rows;
use super::rows::{Row, RowSource};
use super::sample::{FirstRows, SAMPLE_ROWS};
use super::vertices;
use crate::Result;
use crate::read::intake::Intake;
use crate::read::part::Part;
use crate::read::source::TextWindow;

/// Rows from a function, which fills one or returns false.
pub(in crate::read) struct Records<'a> {
    /// Those that were taken from it and are to be given again, last first.
    again: Vec<Row>,
    fill: &'a mut dyn FnMut(&mut Row) -> Result<bool>,
}

impl<'a> Records<'a> {
    pub fn new(fill: &'a mut dyn FnMut(&mut Row) -> Result<bool>) -> Self {
        Self { again: Vec::new(), fill }
    }

    /// Reads a part of the graph. `is_named` says that the first row names the columns.
    pub fn read(mut self, is_named: bool, part: Part, intake: &mut Intake) -> Result<()> {
        let sample = FirstRows { is_named, ..FirstRows::of(&mut self, true, SAMPLE_ROWS)? };
        self.again = sample.rows.iter().rev().cloned().collect();
        match part {
            Part::Edges => read_rows(&sample, &mut self, intake.options.format, None, intake),
            Part::Vertices => vertices::join(&sample, &mut self, intake),
        }
    }
}

impl<'a> RowSource<'a> for Records<'_> {
    fn next(&mut self, row: &mut Row) -> Result<bool> {
        if let Some(known) = self.again.pop() {
            *row = known;
            return Ok(true);
        }
        while (self.fill)(row)? {
            if row.filled().next().is_some() {
                // Such a table has no short rows, only empty cells.
                row.push("")?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn skip_to(&mut self, line: u64) -> Result<()> {
        let mut row = Row::default();
        while self.next(&mut row)? {
            if row.line >= line {
                self.again.push(row);
                break;
            }
        }
        Ok(())
    }

    fn text(&mut self) -> Option<(&mut TextWindow<'a>, Dialect)> {
        None
    }
}
