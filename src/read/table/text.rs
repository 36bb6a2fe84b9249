//! Tables that come as text.

use super::dialect::{BLANKS, Dialect};
use super::header::TableTop;
use super::rivals::read_rows;
use super::rows::{Row, TextRows};
use super::sample::{FEWEST_HEAD_ROWS, FirstRows, MORE_SAMPLE_ROWS, SAMPLE_ROWS, is_whole_number};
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
    let (sample, dialect) = study(text, chosen, false)?;
    intake.is_own = dialect.is_own;
    read_rows(&sample, &mut TextRows::new(text, dialect), format, hint, intake)?;
    if dialect.delimiter != BLANKS {
        intake.notes.kind.push(dialect.name());
    }
    Ok(())
}

/// Joins a table of vertices to the graph so far.
pub(in crate::read) fn join_vertices(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let (sample, dialect) = study(text, None, intake.is_own)?;
    vertices::join(&sample, &mut TextRows::new(text, dialect), intake)
}

/// `is_own` says that lsqt wrote the edges that this table may go with.
fn study(text: &mut TextWindow, delimiter: Option<u8>, is_own: bool) -> Result<(FirstRows, Dialect)> {
    let mut bytes = HEAD_BYTES;
    let is_enough = |(head, whole): (&str, bool)| {
        let mut rows = head.lines().filter(|line| !(line.trim().is_empty() || line.starts_with(['#', '%'])));
        whole || rows.nth(FEWEST_HEAD_ROWS).is_some()
    };
    while bytes < LONGEST_HEAD_BYTES && !is_enough(text.lines_ahead(bytes)?) {
        bytes *= 4;
    }
    let mut dialect = Dialect::of(text.lines_ahead(bytes)?.0, delimiter);
    dialect.is_own |= is_own && dialect.is_guarded;
    let mut sample_in = |dialect: Dialect, most| {
        let (head, whole) = text.lines_ahead(bytes.max(HEAD_BYTES * (most / SAMPLE_ROWS)))?;
        let mut copy = TextWindow::new(Box::new(head.as_bytes()), Some("utf-8"))?;
        let mut sample = FirstRows::of(&mut TextRows::new(&mut copy, dialect), whole, most)?;
        sample.is_named = dialect.is_ruled || dialect.is_own;
        if !dialect.is_own
            && sample.rows.len() > 2
            && header::names_types(sample.rows[1].filled())
            && (sample.is_named || header::ends_of(&sample.rows[0]).is_some())
        {
            sample.rows.remove(1);
        }
        Ok::<_, Error>(sample)
    };
    let mut sample = sample_in(dialect, SAMPLE_ROWS)?;
    let top = TableTop::of(&sample, &Default::default());
    let (is_headed, needs_more) = (top.header.is_some(), !sample.whole && top.needs_more_rows());
    // CSV has no comments, so below its header a full row that starts with "#" is data.
    let is_header =
        |row: &&Row| is_headed || header::ends_of(row).is_some() || row.cell(0).eq_ignore_ascii_case("id");
    let is_numbered =
        sample.rows.len() > 1 && sample.rows[1..].iter().all(|row| is_whole_number(row.cell(0)));
    let header =
        sample.rows.first().filter(is_header).filter(|_| dialect.delimiter != BLANKS && !is_numbered);
    dialect.header = header.map(|header| (header.line, header.cells.len()));
    if needs_more || dialect.header.is_some() {
        sample = sample_in(dialect, if needs_more { MORE_SAMPLE_ROWS } else { SAMPLE_ROWS })?;
    }
    Ok((sample, dialect))
}
