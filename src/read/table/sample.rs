//! The first rows of a table, from which everything about it is decided.

use hashbrown::HashMap;

use super::rows::{Row, RowSource};
use crate::read::notes::Notes;
use crate::read::number::{Decimal, is_missing, is_numeral};
use crate::{Error, Result};

pub(super) const SAMPLE_ROWS: usize = 1000;
/// For when those cannot show whether the first row is a header.
pub(super) const MORE_SAMPLE_ROWS: usize = 30_000;
const SAMPLE_CELLS: usize = 1 << 18;
pub(super) const FEWEST_HEAD_ROWS: usize = 24;

pub(super) struct FirstRows {
    /// Without the comments.
    pub rows: Vec<Row>,
    /// The comments above the first row.
    pub comments: Vec<Row>,
    /// Whether these are all the table's rows.
    pub whole: bool,
    /// Whether the format itself says that the first row names the columns.
    pub is_named: bool,
    /// Whether rows stop at their last filled cell, as a sheet's do.
    pub has_ragged_ends: bool,
}

/// How well a reading suits the rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    #[default]
    Poor,
    /// Worth a warning when another wins.
    Possible,
    Likely,
    Sure,
}

impl Fit {
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::Poor }
    }
}

impl FirstRows {
    /// `whole` says whether `source` holds all of the table, of which `most` rows are taken.
    pub fn of(source: &mut dyn RowSource, whole: bool, most: usize) -> Result<Self> {
        let has_ragged_ends = source.text().is_none();
        let mut sample =
            Self { rows: Vec::new(), comments: Vec::new(), whole: false, is_named: false, has_ragged_ends };
        let mut row = Row::default();
        while sample.rows.len() < most
            && (sample.rows.len() < FEWEST_HEAD_ROWS || sample.rows.len() * row.cells.len() < SAMPLE_CELLS)
        {
            match source.next(&mut row) {
                Ok(true) if row.comment.is_none() => sample.rows.push(row.clone()),
                Ok(true) if sample.rows.is_empty() && sample.comments.len() < SAMPLE_ROWS => {
                    sample.comments.push(row.clone());
                }
                Ok(true) => {}
                Ok(false) => return Ok(Self { whole, ..sample }),
                // The sample may end inside a quoted cell.
                Err(Error::Input { .. }) if !whole => break,
                Err(error) => return Err(error),
            }
        }
        Ok(sample)
    }
}

/// The commonest width; the greater, on a tie.
pub(super) fn usual_width(rows: &[Row]) -> usize {
    let mut counts = HashMap::<usize, usize>::new();
    rows.iter().for_each(|row| *counts.entry(row.width()).or_default() += 1);
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).map_or(0, |(width, _)| width)
}

/// The cells of a column that hold something.
pub(super) fn values(rows: &[Row], column: usize) -> impl Iterator<Item = &str> {
    rows.iter().map(move |row| row.cell(column)).filter(|cell| !is_missing(cell))
}

/// The share of cells that pass a test; 0 if there are none.
pub(super) fn share<'a>(cells: impl Iterator<Item = &'a str>, test: impl Fn(&str) -> bool) -> f64 {
    let (passed, count) =
        cells.fold((0, 0), |(passed, count), cell| (passed + u32::from(test(cell)), count + 1));
    f64::from(passed) / f64::from(count.max(1))
}

pub(super) fn numeric_share(rows: &[Row], column: usize) -> f64 {
    share(values(rows, column), is_numeral)
}

pub(super) fn is_whole_number(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a column counts up in ones from 0 or 1, as row numbers do.
pub(super) fn counts_rows(rows: &[Row], column: usize) -> bool {
    let from =
        |first: usize| rows.iter().zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number));
    !rows.is_empty() && (from(0) || from(1))
}

/// Whether a column could be a data frame's row numbers, perhaps filtered or shuffled.
pub(super) fn is_index(rows: &[Row], column: usize) -> bool {
    let mut seen = hashbrown::HashSet::new();
    !rows.is_empty()
        && rows.iter().map(|row| row.cell(column)).all(|cell| is_whole_number(cell) && seen.insert(cell))
}

/// How the table writes numbers, judging by the columns that are not ids.
pub(super) fn decimal_style(
    rows: &[Row],
    ids: &[usize],
    semicolons: bool,
    chosen: Option<bool>,
    notes: &mut Notes,
) -> Decimal {
    notes.apply(&["--decimal"]);
    if let Some(comma) = chosen {
        return if comma { Decimal::Comma } else { Decimal::Point };
    }
    let cells = rows.iter().flat_map(|row| row.cells.iter().enumerate());
    let marked = cells.filter(|(column, cell)| !ids.contains(column) && cell.contains([',', '.']));
    let mut holds_numbers = HashMap::new();
    let shown: Vec<Decimal> = marked
        .filter(|&(column, _)| {
            *holds_numbers.entry(column).or_insert_with(|| numeric_share(rows, column) > 0.9)
        })
        .filter_map(|(_, cell)| Decimal::shown_by(cell))
        .collect();
    match (shown.contains(&Decimal::Comma), shown.contains(&Decimal::Point)) {
        (true, point) => {
            notes.remark("decimal commas");
            if point { Decimal::Either } else { Decimal::Comma }
        }
        (false, false) if semicolons => Decimal::Either,
        _ => Decimal::Point,
    }
}
