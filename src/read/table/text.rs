//! Tables that come as text.

use super::dialect::{BLANKS, Dialect};
use super::rivals::read_rows;
use super::rows::TextRows;
use super::sample::{FEWEST_HEAD_ROWS, FirstRows, is_whole_number};
use super::{header, vertices};
use crate::read::intake::Intake;
use crate::read::source::TextWindow;
use crate::{Error, Format, Result};

const HEAD_BYTES: usize = 32 << 10;
/// The head grows to this size if it must, to hold a few rows.
const LONGEST_HEAD_BYTES: usize = 8 << 20;

/// Reads a graph's rows, in `format` if it is given.
pub(in crate::read) fn read(
    text: &mut TextWindow,
    format: Option<Format>,
    hint: Option<Format>,
    intake: &mut Intake,
) -> Result<()> {
    let chosen = match (intake.options.delimiter, format) {
        (Some(mark), _) if mark.is_ascii() && !"\"\n\r".contains(mark) => Some(mark as u8),
        (Some(mark), _) => return Err(Error::Invalid(format!("{mark:?} cannot be a delimiter"))),
        (None, Some(Format::Tsv)) => Some(b'\t'),
        // SIF's names may hold spaces only if it has tabs.
        _ if format.or(hint) == Some(Format::Sif) => {
            Some(if text.ahead(HEAD_BYTES)?.0.contains('\t') { b'\t' } else { BLANKS })
        }
        _ => None,
    };
    intake.notes.apply(&["--delimiter"]);
    let (sample, dialect) = study(text, chosen)?;
    read_rows(&sample, &mut TextRows::new(text, dialect), format, hint, intake)?;
    if dialect.delimiter != BLANKS {
        intake.notes.kind.push(dialect.name());
    }
    Ok(())
}

/// Joins a table of vertices to the graph so far.
pub(in crate::read) fn join_vertices(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let (sample, dialect) = study(text, None)?;
    vertices::join(&sample, &mut TextRows::new(text, dialect), intake)
}

fn study(text: &mut TextWindow, delimiter: Option<u8>) -> Result<(FirstRows, Dialect)> {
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
        let mut copy = TextWindow::new(Box::new(head.as_bytes()), Some("utf-8"))?;
        FirstRows::of(&mut TextRows::new(&mut copy, dialect), whole)
    };
    let mut dialect = Dialect::of(head, delimiter);
    let sample = sample_in(dialect)?;
    // CSV has no comments, so below its header a full row that starts with "#" is data.
    let is_headed = header::TableTop::of(&sample, &Default::default()).header.is_some();
    let header = sample
        .rows
        .first()
        .filter(|row| is_headed || header::ends_of(row).is_some() || row.cell(0).eq_ignore_ascii_case("id"));
    let is_numbered =
        sample.rows.len() > 1 && sample.rows[1..].iter().all(|row| is_whole_number(row.cell(0)));
    let Some(header) = header.filter(|_| dialect.delimiter != BLANKS && !is_numbered) else {
        return Ok((sample, dialect));
    };
    dialect.header = Some((header.line, header.cells.len()));
    Ok((sample_in(dialect)?, dialect))
}
