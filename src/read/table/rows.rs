//! Rows of trimmed cells, and how text is cut into them.

use std::collections::VecDeque;

use csv::StringRecord;

use super::cuts::Cut;
use super::dialect::{BLANKS, Dialect, begins_with_marked_id, split_dictionary};
use crate::Result;
use crate::graph::Direction;
use crate::read::fault::{fault, past_limit};
use crate::read::limits::{MAX_CELLS, MAX_PIECE_BYTES};
use crate::read::source::TextWindow;
use crate::read::words::words;

/// A row that is not blank.
#[derive(Clone, Debug, Default)]
pub(in crate::read) struct Row {
    pub line: u64,
    pub cells: StringRecord,
    /// The text of a comment, without its mark. The cells are then that text's.
    pub comment: Option<String>,
    /// Whether a comment's mark could instead begin an id.
    pub could_be_data: bool,
    /// NetworkX's attributes, as Python wrote them.
    pub dictionary: Option<String>,
    /// The direction of the arrow between the first two cells.
    pub arrow: Option<Direction>,
}

impl Row {
    pub fn start(&mut self, line: u64) {
        self.cells.clear();
        (self.line, self.comment, self.dictionary, self.arrow) = (line, None, None, None);
    }

    pub fn push(&mut self, cell: &str) -> Result<()> {
        if self.cells.len() == MAX_CELLS {
            return Err(past_limit(
                self.line,
                format_args!("more than {MAX_CELLS} cells in a row, the limit"),
            ));
        }
        self.cells.push_field(trimmed(cell));
        Ok(())
    }

    /// A cell; empty if the row is too short to have it.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    /// The number of cells, not counting empty ones at the end.
    pub fn width(&self) -> usize {
        self.cells.len() - self.cells.iter().rev().take_while(|cell| cell.is_empty()).count()
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

/// A cell without the spaces round it, or the byte-order mark of a file that was appended.
pub(super) fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|mark: char| mark.is_whitespace() || matches!(mark, '\u{feff}' | '\u{1a}'))
}

/// A source of rows: text, or a sheet of a workbook.
pub(super) trait RowSource<'a> {
    /// Fills `row`, or returns false at the end.
    fn next(&mut self, row: &mut Row) -> Result<bool>;

    /// Passes over the rows that begin before a line.
    fn skip_to(&mut self, line: u64) -> Result<()>;

    /// The text behind the rows, if there is any.
    fn text(&mut self) -> Option<(&mut TextWindow<'a>, Dialect)>;
}

pub(super) struct TextRows<'a, 'b> {
    text: &'b mut TextWindow<'a>,
    dialect: Dialect,
    /// Parses the rows that have quotes, and is fed one at a time.
    csv: csv::Reader<VecDeque<u8>>,
    quoted_cells: StringRecord,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    CellStart,
    Bare,
    Quoted,
    AfterQuote,
}

impl<'a, 'b> TextRows<'a, 'b> {
    pub fn new(text: &'b mut TextWindow<'a>, dialect: Dialect) -> Self {
        let mut csv = csv::ReaderBuilder::new();
        let csv =
            csv.has_headers(false).flexible(true).delimiter(dialect.delimiter).from_reader(VecDeque::new());
        Self { text, dialect, csv, quoted_cells: StringRecord::new() }
    }

    /// Reads on to the end of a row whose first line, already fed, left off at `place`.
    fn finish_quoted(&mut self, mut place: Place, row: &mut Row) -> Result<()> {
        let unclosed = || fault(row.line, "a quote opens on this line and is never closed");
        while place == Place::Quoted {
            let (_, line) = self.text.next_line()?.ok_or_else(unclosed)?;
            // The quote that ends a cell of several lines ends the cell too, or it is another's opening.
            let after = line.replace("\"\"", "").split_once('"').and_then(|(_, after)| {
                after.bytes().find(|&byte| byte == self.dialect.delimiter || !byte.is_ascii_whitespace())
            });
            if after.is_some_and(|byte| byte != self.dialect.delimiter) {
                return Err(unclosed());
            }
            place = feed(line, place, self.dialect, self.csv.get_mut());
            if self.csv.get_ref().len() > MAX_PIECE_BYTES {
                return Err(unclosed());
            }
        }
        self.csv.read_record(&mut self.quoted_cells).map_err(|error| fault(row.line, error.to_string()))?;
        self.quoted_cells.iter().try_for_each(|cell| push(cell, self.dialect, row))
    }
}

impl<'a> RowSource<'a> for TextRows<'a, '_> {
    fn next(&mut self, row: &mut Row) -> Result<bool> {
        let dialect = self.dialect;
        while let Some((number, mut line)) = self.text.next_line()? {
            row.start(number);
            line = line.trim_start_matches('\u{feff}');
            if dialect.is_comment(line) && !dialect.is_marked_row(number, line) {
                row.could_be_data = begins_with_marked_id(line);
                line = line.trim_ascii_start().trim_start_matches(['#', '%']);
                row.comment = Some(line.trim().to_owned());
            } else if dialect.dictionaries {
                let dictionary;
                (line, dictionary) = split_dictionary(line);
                row.dictionary = dictionary.map(String::from);
            }
            if dialect.cut != Cut::Delimiter && row.comment.is_none() {
                dialect.cut.fill(line, row)?;
            } else if dialect.delimiter == BLANKS {
                let mut words = words(line).take_while(|word| word.quoted || word.text != "#");
                words.try_for_each(|word| row.push(word.text))?;
            } else if row.comment.is_some() || !line.contains('"') {
                line.split(char::from(dialect.delimiter)).try_for_each(|cell| push(cell, dialect, row))?;
            } else {
                let place = feed(line, Place::CellStart, dialect, self.csv.get_mut());
                self.finish_quoted(place, row)?;
            }
            if row.filled().next().is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn skip_to(&mut self, line: u64) -> Result<()> {
        while self.text.line() < line && self.text.next_line()?.is_some() {}
        Ok(())
    }

    fn text(&mut self) -> Option<(&mut TextWindow<'a>, Dialect)> {
        Some((self.text, self.dialect))
    }
}

/// Adds a delimited cell to a row, without the apostrophe that stops a spreadsheet from running it.
#[inline]
fn push(cell: &str, dialect: Dialect, row: &mut Row) -> Result<()> {
    let is_formula = |text: &&str| {
        let body = text.trim_start_matches('\'');
        body.trim_start().starts_with(['=', '+', '-', '@']) && body.parse::<f64>().is_err()
    };
    let cell = cell.strip_prefix('\'').filter(|_| dialect.is_guarded).filter(is_formula).unwrap_or(cell);
    if dialect.is_own && row.cells.len() < MAX_CELLS {
        row.cells.push_field(cell);
        return Ok(());
    }
    row.push(cell)
}

/// Queues a line for the CSV parser, less the spaces before each cell, which would hide its quote.
fn feed(line: &str, mut place: Place, dialect: Dialect, queue: &mut VecDeque<u8>) -> Place {
    for byte in line.bytes() {
        place = match (place, byte) {
            (Place::Quoted, b'"') => Place::AfterQuote,
            (Place::Quoted, _) | (Place::CellStart | Place::AfterQuote, b'"') => Place::Quoted,
            _ if byte == dialect.delimiter => Place::CellStart,
            (Place::CellStart, b' ' | b'\t') if !dialect.is_own => continue,
            _ => Place::Bare,
        };
        queue.push_back(byte);
    }
    queue.push_back(b'\n');
    place
}
