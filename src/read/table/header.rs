//! Finds a table's header, if it has one, and the columns that it names as the ends of edges.
//!
//! A row is a header if it uses the usual words, if it is text above numbers or times, or if its cells
//! never recur above cells that do. Unless the words are beyond doubt, it must differ from the ids below:
//! `n1,n2` above `n2,n3` is an edge.

use hashbrown::HashMap;

use super::profile::Spelling;
use super::rows::Row;
use super::sample::{FirstRows, Fit, is_index, numeric_share, usual_width, values};
use crate::ReadOptions;
use crate::read::headings::simplified;
use crate::read::headings::{
    COLUMN_WORDS, Ends, Evidence, HEADER_COLUMNS, is_among, is_type, named_ends, without_affixes,
};
use crate::read::number::{is_missing, is_numeral};
use crate::read::time::TimeFormat;

/// How far down a header may be.
const HEADER_ROWS: usize = 30;
/// Where a table's data begins.
pub(super) struct TableTop<'a> {
    pub header: Option<&'a Row>,
    /// The rows above the header, or the data, that are no part of the table.
    pub title: &'a [Row],
    pub data: &'a [Row],
    /// Whether the first row was a close call: the header if there is one, and otherwise the first of the data.
    pub is_guess: bool,
}

impl<'a> TableTop<'a> {
    pub fn below(header: Option<&'a Row>, data: &'a [Row]) -> Self {
        Self { header, title: &[], data, is_guess: false }
    }

    pub fn of(sample: &'a FirstRows, options: &ReadOptions) -> Self {
        let rows = &sample.rows[..];
        if let Some((header, data)) = rows.split_first().filter(|_| sample.is_named) {
            return Self::below(Some(header), data);
        }
        if options.header == Some(false) {
            return Self::below(None, rows);
        }
        let at =
            |index: usize| Self { title: &rows[..index], ..Self::below(rows.get(index), &rows[index + 1..]) };
        let chosen = [&options.source, &options.target, &options.weight].into_iter().flatten();
        let chosen: Vec<String> =
            chosen.filter(|name| !is_numeral(name)).map(|name| simplified(name)).collect();
        let has_chosen = |row: &Row| {
            !chosen.is_empty() && chosen.iter().all(|name| row.filled().any(|cell| simplified(cell) == *name))
        };
        let width = usual_width(rows);
        let heads_data = |&index: &usize| has_chosen(&rows[index]) || names_ends(rows, index, width);
        let found = (0..rows.len().min(HEADER_ROWS)).find(heads_data).or_else(|| header_after_gap(rows));
        let commented = sample.comments.iter().rev().find(|comment| {
            let leading = |ends: Ends| ends.columns == [0, 1] && ends.evidence <= Evidence::Numbered;
            let fits = rows.iter().all(|row| row.width() <= comment.width())
                && rows.iter().any(|row| row.width() == comment.width());
            // Prose has no delimiters, and a row that was commented out has no name above its numbers.
            let is_delimited = comment
                .comment
                .as_ref()
                .is_some_and(|text| text.contains(['\t', ',', ';', '|']) && !text.contains(", "));
            let heads = || ends_of(comment).is_some() || heads_columns(comment, rows);
            has_chosen(comment)
                || (fits && (ends_of(comment).is_some_and(leading) || (is_delimited && heads())))
        });
        let title = title_length(rows);
        match (found, commented) {
            (Some(index), _) => at(index),
            (None, Some(_)) => Self::below(commented, rows),
            _ if title < rows.len()
                && (options.header == Some(true) || differs_from_data(&rows[title..])) =>
            {
                at(title)
            }
            _ => match stands_apart(&rows[title..]) {
                fit @ (Fit::Likely | Fit::Sure) => Self { is_guess: fit == Fit::Likely, ..at(title) },
                fit => Self {
                    header: None,
                    title: &rows[..title],
                    data: &rows[title..],
                    is_guess: fit == Fit::Possible,
                },
            },
        }
    }

    /// Whether more rows could show that the first is a header.
    pub fn needs_more_rows(&self) -> bool {
        self.header.is_none() && strangers(self.data).is_some_and(|(_, are_marked, _)| !are_marked)
    }
}

/// If the first row is text that never recurs: its first two columns, whether it is spelt as only ids are,
/// and whether it is spelt unlike the ids below.
fn strangers(rows: &[Row]) -> Option<([usize; 2], bool, bool)> {
    let (first, below) =
        rows.split_first().filter(|(first, below)| below.len() > 1 && first.width() <= HEADER_COLUMNS)?;
    let is_data = |cell: &str| {
        is_numeral(cell)
            || TimeFormat::of(cell).is_some()
            || below.iter().any(|row| row.cells.iter().take(8).any(|other| other == cell))
    };
    if first.dictionary.is_some() || first.filled().any(is_data) {
        return None;
    }
    let columns: [usize; 2] =
        *Vec::from_iter((0..first.width()).filter(|&at| !first.cell(at).is_empty())).first_chunk()?;
    let cells = columns.map(|column| (Spelling::common(below, &[column]), first.cell(column)));
    Some((
        columns,
        cells.iter().any(|(ids, cell)| ids.marks(cell)),
        cells.iter().all(|(ids, cell)| ids.lacks_in(cell)),
    ))
}

/// How well the first row fits a header in unknown words. It would otherwise be an edge with no neighbour,
/// so the rarer those are, the better.
fn stands_apart(rows: &[Row]) -> Fit {
    let Some((columns, are_marked, differ)) = strangers(rows) else { return Fit::Poor };
    let (below, mut counts) = (&rows[1..], HashMap::<&str, u32>::new());
    below
        .iter()
        .flat_map(|row| columns.map(|at| row.cell(at)))
        .for_each(|id| *counts.entry(id).or_default() += 1);
    let isolated = below.iter().filter(|row| columns.iter().all(|&at| counts[row.cell(at)] == 1)).count();
    match below.len() {
        20.. if differ => Fit::Sure,
        count @ 3.. if differ || (!are_marked && isolated * 20 <= count) => Fit::Likely,
        count => Fit::Possible.when(isolated * 2 < count),
    }
}

/// Whether some cells are the types that a data frame or a database prints below its columns' names.
pub(super) fn names_types<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let cells = Vec::from_iter(cells.map(str::trim).filter(|cell| !cell.is_empty()));
    cells.len() > 1 && cells.into_iter().all(is_type)
}

pub(super) fn ends_of(row: &Row) -> Option<Ends> {
    named_ends(&row.cells.iter().take(HEADER_COLUMNS).collect::<Vec<_>>())
}

/// How many rows at the top are a title or notes: unlike the rest in shape, and sharing no id with it.
pub(super) fn title_length(rows: &[Row]) -> usize {
    let width = usual_width(rows);
    let is_note = |(index, row): &(usize, &Row)| {
        let below = &rows[index + 1..];
        let set_off =
            below.iter().take(8).enumerate().any(|(gap, next)| next.line > row.line + 1 + gap as u64);
        let is_regular = below.iter().filter(|row| row.width() == width).count() * 4 >= below.len() * 3;
        let is_unlike = row.filled().count() != width && (row.filled().count() == 1 || set_off)
            || (row.width() != width && numeric_share(below, 0) > 0.9);
        !below.is_empty()
            && (is_regular || set_off || numeric_share(below, 0) > 0.9)
            && is_unlike
            && !is_numeral(row.cell(0))
            && !(row.cell(0).is_empty() && row.width() >= width)
            && !row.filled().take(HEADER_COLUMNS).any(|cell| recurs(cell, below))
    };
    rows.iter().take(HEADER_ROWS).enumerate().take_while(is_note).count()
}

/// A header below a blank line, when what stands above that could pass for rows of the table.
fn header_after_gap(rows: &[Row]) -> Option<usize> {
    let gap = (1..rows.len().min(HEADER_ROWS)).find(|&index| rows[index].line > rows[index - 1].line + 1)?;
    let (title, table) = rows.split_at(gap);
    let is_note = |row: &Row| !is_numeral(row.cell(0)) && !recurs(row.cell(0), table);
    let is_headed = || names_ends(table, 0, usual_width(table)) || differs_from_data(table);
    (table.len() > 1 && title.iter().all(is_note) && is_headed()).then_some(gap)
}

fn names_ends(rows: &[Row], index: usize, usual_width: usize) -> bool {
    let (row, below) = (&rows[index], &rows[index + 1..]);
    let Some(Ends { columns, evidence }) = ends_of(row) else { return false };
    if evidence == Evidence::Plain && index == 0 && row.width() <= usual_width + 1 {
        return true;
    }
    // A sentence such as "Flights from Oslo to Rome" is no header, and is wider than the table.
    let fits = below
        .first()
        .is_none_or(|next| row.cells.len() <= next.cells.len().max(usual_width) || columns == [0, 1]);
    let others = || rows.iter().filter(|other| other.cells != row.cells);
    let is_id = |column: usize| {
        let (name, stem) = (row.cell(column), stem(row.cell(column)));
        let is_alike = |cell: &str| {
            cell == name || (evidence == Evidence::Numbered && self::stem(cell) == stem && !is_numeral(cell))
        };
        others().any(|other| columns.iter().any(|&column| is_alike(other.cell(column))))
    };
    let in_reach = evidence == Evidence::Plain
        || row.cell(columns[0]).starts_with("id_")
        || (!below.is_empty()
            && (index == 0
                || rows[..index].iter().all(|above| above.filled().count() != row.filled().count())));
    fits && in_reach && !columns.into_iter().any(is_id)
}

/// Whether the first row is text above numbers, or is made of the words that head columns.
fn differs_from_data(rows: &[Row]) -> bool {
    rows.split_first().is_some_and(|(first, below)| heads_columns(first, below))
}

fn heads_columns(first: &Row, below: &[Row]) -> bool {
    let heads_numbers = |column: usize| {
        let name = first.cell(column);
        !is_missing(name)
            && name.parse::<f64>().is_err()
            && !is_numeral(name)
            && TimeFormat::of(name).is_none()
            && (numeric_share(below, column) > 0.9 || TimeFormat::of_column(values(below, column)).is_some())
    };
    let is_column_word =
        |cell: &str| is_among(without_affixes(&simplified(cell)).trim_end_matches('s'), COLUMN_WORDS);
    let leading = || first.filled().take(2);
    if numbers_columns(first, below) {
        return true;
    }
    // A name with a space in it makes a row too wide.
    let is_wide_edge = first.width() > usual_width(below) && first.filled().any(is_numeral);
    !below.is_empty()
        && !is_wide_edge
        && !leading().any(|cell| is_numeral(cell) || recurs(cell, below))
        && ((0..first.width().min(HEADER_COLUMNS)).any(heads_numbers) || leading().all(is_column_word))
}

/// Whether the row is the header that pandas writes for columns with no names: `0,1` or `,0,1`.
fn numbers_columns(first: &Row, below: &[Row]) -> bool {
    let counts = first.filled().zip(0u32..).all(|(cell, number)| cell.parse() == Ok(number));
    if !counts || first.filled().count() < 2 || below.len() < 2 {
        return false;
    }
    if first.cell(0).is_empty() {
        is_index(below, 0)
    } else {
        // Among weights that are all written with a point, a bare 2 is none.
        let has_points = first.width() > 2 && below.iter().all(|row| row.cell(2).contains('.'));
        // A wide row that counts is no chance, unless the first column counts on from it.
        let is_wide =
            first.width() > 4 || (first.width() > 3 && below[0].cell(0) == "0" && is_index(below, 0));
        let is_wide = is_wide
            && !(below[0].cell(0) == "1" && is_index(below, 0))
            && below.iter().all(|row| row.width() == first.width());
        has_points || is_wide || numeric_share(below, 0) + numeric_share(below, 1) == 0.0
    }
}

/// Whether a cell is also among the first few of another row.
pub(super) fn recurs(cell: &str, rows: &[Row]) -> bool {
    rows.iter().any(|row| row.cells.iter().take(3).any(|other| other == cell))
}

/// An id without the number or the single letter that ends it.
fn stem(id: &str) -> &str {
    match id.trim_end_matches(|digit: char| digit.is_ascii_digit()) {
        stem if stem.len() < id.len() => stem,
        _ => id.strip_suffix(|_: char| true).unwrap_or(id),
    }
}
