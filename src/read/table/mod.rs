//! Everything that comes as rows of cells: edge lists and tables, adjacency lists and matrices, SIF.
//!
//! These formats have no mark of their own, so a [`Sample`] of the first rows is studied before any is
//! read: how cells are delimited, whether there is a header, what shape the rows have and what each
//! column is for. The rows then stream past once, and one that contradicts the sample is an error.

mod columns;
mod comments;
mod dialect;
mod dictionary;
mod edges;
mod header;
mod lists;
mod matrix;
mod plain;
mod rows;
mod sample;
mod shape;
mod vertices;
pub(super) mod workbook;

use super::draft::Draft;
use super::fault::{fault, listed, quoted};
use super::number::{Decimal, is_missing};
use super::source::Text;
use crate::{Error, Format, Result};
use comments::Claims;
use dialect::{BLANKS, Dialect};
use header::Start;
use matrix::Matrix;
use rows::{Row, Rows, TextRows};
use sample::{Sample, is_whole_number};

const HEAD_BYTES: usize = 32 << 10;
/// The head grows to this size if it must, to hold a few rows.
const LONGEST_HEAD_BYTES: usize = 8 << 20;
const FEWEST_HEAD_ROWS: usize = 24;

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Edges,
    Vertices,
}

impl Part {
    /// What the name of a sheet, or of a file in an archive, says it holds.
    pub fn named_by(name: &str) -> Option<Self> {
        let name = name.rsplit('/').next().unwrap_or_default().to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        match (has(&["edge", "link"]), has(&["node", "vertices", "vertex"])) {
            (true, false) => Some(Self::Edges),
            (false, true) => Some(Self::Vertices),
            _ => None,
        }
    }
}

/// Reads a graph's rows, in `format` if it is given.
pub(super) fn read(
    text: &mut Text,
    format: Option<Format>,
    hint: Option<Format>,
    draft: &mut Draft,
) -> Result<()> {
    let chosen = match (draft.options.delimiter, format) {
        (Some(mark), _) if mark.is_ascii() && !"\"\n\r".contains(mark) => Some(mark as u8),
        (Some(mark), _) => return Err(Error::Invalid(format!("{mark:?} cannot be a delimiter"))),
        (None, Some(Format::Tsv)) => Some(b'\t'),
        // SIF's names may hold spaces only if it has tabs.
        _ if format.or(hint) == Some(Format::Sif) => {
            Some(if text.ahead(HEAD_BYTES)?.0.contains('\t') { b'\t' } else { BLANKS })
        }
        _ => None,
    };
    let (sample, dialect) = study(text, chosen)?;
    read_rows(&sample, &mut TextRows::new(text, dialect), format, hint, draft)?;
    if dialect.delimiter != BLANKS {
        draft.notes.kind.push(dialect.name());
    }
    Ok(())
}

/// Joins a table of vertices to the graph so far.
pub(super) fn join_vertices(text: &mut Text, draft: &mut Draft) -> Result<()> {
    let (sample, dialect) = study(text, None)?;
    vertices::join(&sample, &mut TextRows::new(text, dialect), draft)
}

fn study(text: &mut Text, delimiter: Option<u8>) -> Result<(Sample, Dialect)> {
    let mut bytes = HEAD_BYTES;
    let is_enough = |(head, whole): (&str, bool)| {
        let mut rows = head.lines().filter(|line| !(line.trim().is_empty() || line.starts_with(['#', '%'])));
        whole || rows.nth(FEWEST_HEAD_ROWS).is_some()
    };
    while bytes < LONGEST_HEAD_BYTES && !is_enough(text.lines_ahead(bytes)?) {
        bytes *= 4;
    }
    let (head, whole) = text.lines_ahead(bytes)?;
    let sample_in = |dialect| {
        let mut copy = Text::new(Box::new(head.as_bytes()), Some("utf-8"))?;
        Sample::of(&mut TextRows::new(&mut copy, dialect), whole)
    };
    let mut dialect = Dialect::of(head, delimiter);
    let sample = sample_in(dialect)?;
    // CSV has no comments, so below its header a full row that starts with "#" is data.
    let header = sample
        .rows
        .first()
        .filter(|row| header::ends_of(row).is_some() || row.cell(0).eq_ignore_ascii_case("id"));
    let is_numbered =
        sample.rows.len() > 1 && sample.rows[1..].iter().all(|row| is_whole_number(row.cell(0)));
    let Some(header) = header.filter(|_| dialect.delimiter != BLANKS && !is_numbered) else {
        return Ok((sample, dialect));
    };
    dialect.header = Some((header.line, header.cells.len()));
    Ok((sample_in(dialect)?, dialect))
}

fn read_rows(
    sample: &Sample,
    rows: &mut dyn Rows,
    format: Option<Format>,
    hint: Option<Format>,
    draft: &mut Draft,
) -> Result<()> {
    let options = draft.options;
    let has_chosen_columns =
        [&options.source, &options.target, &options.weight].iter().any(|name| name.is_some());
    // CSV and TSV say how cells are delimited, not what they hold.
    let format = (format.filter(|format| !matches!(format, Format::Csv | Format::Tsv)))
        .or(has_chosen_columns.then_some(Format::EdgeList))
        .or(hint.filter(|hint| matches!(hint, Format::AdjacencyList | Format::Sif)))
        .or(rows.text().and_then(|(_, dialect)| dialect.colons.then_some(Format::AdjacencyList)));
    let is_lone_neighbour = |row: &&Row| row.cell(1) == "{}" || row.cell(1).starts_with("{'");
    if let Some(row) = sample.rows.iter().take(FEWEST_HEAD_ROWS).find(is_lone_neighbour) {
        let cause = "this is NetworkX's multi-line adjacency list, which is not read; use write_edgelist or write_adjlist";
        return Err(fault(row.line, cause));
    }
    if matches!(format, None | Some(Format::Matrix))
        && let Some(matrix) = Matrix::of(sample, format.is_some())
    {
        draft.notes.kind.insert(0, Format::Matrix.to_string());
        return matrix.read(rows, draft);
    }
    let mut start = match format {
        Some(Format::AdjacencyList | Format::Sif) if options.header != Some(true) => {
            Start { header: None, title: &[], data: &sample.rows }
        }
        _ => Start::of(sample, options),
    };
    if start.header.is_none()
        && format != Some(Format::AdjacencyList)
        && begins_with_counts(start.data, sample.whole)
    {
        (start.title, start.data) = sample.rows.split_at(start.title.len() + 1);
    }
    let widths = || start.data.iter().map(Row::width);
    let is_ragged = widths().min() != widths().max();
    let heads_columns = |header: &Row| {
        !is_ragged || header::ends_of(header).is_some() || widths().max() <= Some(header.width())
    };
    let format = match format {
        Some(format) => format,
        None if start.header.is_some_and(heads_columns) => Format::EdgeList,
        None => shape::likeliest(start.data, sample.whole, hint, &mut draft.notes)?,
    };
    draft.notes.kind.insert(0, format.to_string());
    warn_of_title(start.title, draft);
    if let Format::AdjacencyList | Format::Sif = format {
        start
            .header
            .inspect(|header| draft.notes.remark(format!("line {} skipped as a header", header.line)));
        skip_above(&start, rows)?;
        return if format == Format::Sif {
            lists::read_sif(rows, draft)
        } else {
            lists::read_adjacency(rows, draft)
        };
    }
    edges::read(&start, &Claims::of(&sample.comments), rows, draft)
}

/// Whether the first row is narrower than the rest, and counts them or their vertices.
fn begins_with_counts(rows: &[Row], whole: bool) -> bool {
    let Some((first, below)) = rows.split_first().filter(|(_, below)| below.len() > 1) else { return false };
    let counts = |count: usize| first.filled().any(|cell| cell.parse() == Ok(count));
    let ids = || below.iter().flat_map(|row| row.filled().take(2)).collect::<hashbrown::HashSet<_>>().len();
    first.filled().all(is_whole_number)
        && below.iter().all(|row| row.width() == below[0].width() && row.width() > first.width())
        && (!whole || counts(below.len()) || counts(ids()))
}

fn warn_of_title(title: &[Row], draft: &mut Draft) {
    if let (Some(first), Some(last)) = (title.first(), title.last()) {
        let lines = if title.len() > 1 { format!(" up to line {}", last.line) } else { String::new() };
        let text = listed(first.filled().take(4));
        draft
            .notes
            .warn(format!("line {}: what stands above the table{lines} was skipped: {text}", first.line));
    }
}

/// Passes over the title, the header and the comments above the data.
fn skip_above(start: &Start, rows: &mut dyn Rows) -> Result<()> {
    let after_header = start
        .header
        .map_or(0, |header| header.line + 1 + header.cells.as_slice().matches('\n').count() as u64);
    rows.skip_to(start.data.first().map_or(after_header, |first| first.line))
}

/// Calls `each` with every row but the comments.
fn each_row(
    rows: &mut dyn Rows,
    draft: &mut Draft,
    mut each: impl FnMut(&Row, &mut Draft) -> Result<()>,
) -> Result<()> {
    let (mut row, mut comments) = (Row::default(), 0);
    while rows.next(&mut row)? {
        if row.comment.is_some() {
            comments += 1;
        } else {
            each(&row, draft)?;
        }
    }
    if comments > 0 {
        draft
            .notes
            .remark(format!("{} among the rows", super::notes::counted(comments, "comment", "comments")));
    }
    Ok(())
}

/// The number in a cell, or `None` if the cell is empty or says that there is none.
fn number_in(
    row: &Row,
    column: usize,
    what: &str,
    decimal: Decimal,
    draft: &mut Draft,
) -> Result<Option<f64>> {
    let cell = row.cell(column);
    if draft.options.decimal_comma.is_none() && decimal.doubts(cell) {
        draft.notes.tally(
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

/// In lsqt's `own` tables, a cell without the apostrophe that stops a spreadsheet from running it.
fn unguarded(cell: &str, own: bool) -> &str {
    let is_formula = |text: &&str| {
        let body = text.trim_start_matches('\'');
        body.trim_start().starts_with(['=', '+', '-', '@']) && body.parse::<f64>().is_err()
    };
    cell.strip_prefix('\'').filter(|_| own).filter(is_formula).unwrap_or(cell)
}
