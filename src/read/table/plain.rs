//! The fast way through an edge list: rows that hold two ids, perhaps a weight, and nothing odd.
//!
//! Threads cut one batch of text into ids while another numbers the ids of the batch before, which
//! must be done in order. At the first line that is not plain this stops, and the general reader
//! takes the rest, so that no rule about odd rows is written twice.

use rayon::prelude::*;

use super::dialect::{BLANKS, Dialect};
use super::profile::Spelling;
use super::rows::trimmed;
use crate::graph::{NONE, Names, PLAIN_DIGITS, plain_number};
use crate::read::source::TextWindow;
use crate::{GraphBuilder, Result};

const BATCH_BYTES: usize = 512 << 10;
const PIECE_BYTES: usize = 64 << 10;

pub(super) struct Plain<'a> {
    pub dialect: Dialect,
    pub width: usize,
    pub ends: [usize; 2],
    pub weight: Option<usize>,
    /// The name of the source column, in case the header comes again.
    pub header: Option<&'a str>,
    pub spelling: Spelling,
}

/// The rows of some lines.
#[derive(Default)]
struct PlainRows {
    /// Each id's number, or [`NONE`] for the next of `names`.
    ends: Vec<[u32; 2]>,
    names: Names,
    weights: Vec<f64>,
    /// How much of the text these rows cover.
    bytes: usize,
}

impl Plain<'_> {
    /// Reads rows for as long as they are plain.
    pub fn read(&self, text: &mut TextWindow, graph: &mut GraphBuilder) -> Result<()> {
        let (mut batch, mut more) = (Vec::new(), true);
        while more {
            let (next, added) = rayon::join(|| self.next_batch(text), || add(&batch, graph));
            added?;
            (batch, more) = next?;
        }
        add(&batch, graph)
    }

    /// Some more rows, and whether plain ones may follow.
    fn next_batch(&self, text: &mut TextWindow) -> Result<(Vec<PlainRows>, bool)> {
        let (mut rest, last) = text.lines_ahead(BATCH_BYTES)?;
        let mut parts = Vec::new();
        while !rest.is_empty() {
            let from = rest.len().min(PIECE_BYTES);
            let part;
            (part, rest) = rest.split_at(line_end(rest, from));
            parts.push(part);
        }
        let mut pieces: Vec<PlainRows> = parts.par_iter().map(|part| self.piece(part)).collect();
        let odd = pieces.iter().zip(parts).position(|(piece, part)| piece.bytes < part.len());
        pieces.truncate(odd.map_or(usize::MAX, |odd| odd + 1));
        text.advance(pieces.iter().map(|piece| piece.bytes).sum());
        Ok((pieces, odd.is_none() && !last))
    }

    fn piece(&self, text: &str) -> PlainRows {
        let mut piece = PlainRows { ends: Vec::with_capacity(text.len() / 8), ..PlainRows::default() };
        let is_two_columns = self.width == 2 && self.ends == [0, 1];
        while piece.bytes < text.len() {
            if is_two_columns && let Some((ends, length)) = self.two_numbers(&text.as_bytes()[piece.bytes..])
            {
                piece.ends.push(ends);
                piece.bytes += length;
                continue;
            }
            let end = line_end(text, piece.bytes);
            if self.line(&text[piece.bytes..end], &mut piece).is_none() {
                break;
            }
            piece.bytes = end;
        }
        piece
    }

    /// The commonest line of all, and its length.
    #[inline]
    fn two_numbers(&self, bytes: &[u8]) -> Option<([u32; 2], usize)> {
        let (source, gap) = leading_number(bytes)?;
        let mark = *bytes.get(gap)?;
        if mark != self.dialect.delimiter && !(self.dialect.delimiter == BLANKS && mark == b'\t') {
            return None;
        }
        let (target, length) = leading_number(&bytes[gap + 1..])?;
        (bytes.get(gap + 1 + length) == Some(&b'\n')).then_some(([source, target], gap + length + 2))
    }

    /// Adds a line's row to the piece, unless the line is odd.
    fn line(&self, line: &str, piece: &mut PlainRows) -> Option<()> {
        if line.trim_ascii().is_empty() {
            return Some(());
        }
        if self.dialect.is_comment(line) || line.bytes().any(|byte| matches!(byte, b'"' | b'{' | b'#')) {
            return None;
        }
        let mut cells = [""; 4];
        let mut count = 0;
        let mut keep = |cell| {
            *cells.get_mut(count)? = trimmed(cell);
            count += 1;
            Some(())
        };
        match self.dialect.delimiter {
            BLANKS => line.split_ascii_whitespace().try_for_each(&mut keep)?,
            mark => line.split(|other| other == char::from(mark)).try_for_each(&mut keep)?,
        }
        let ids = [*cells.get(self.ends[0])?, *cells.get(self.ends[1])?];
        let is_gap = |id| self.spelling.is_gap(id) || matches!(id, "..." | "…");
        let is_too_wide = cells.iter().skip(self.width).any(|cell| !cell.is_empty());
        if is_too_wide || ids.into_iter().any(is_gap) || self.header == Some(ids[0]) {
            return None;
        }
        if let Some(column) = self.weight {
            piece.weights.push(cells.get(column)?.parse().ok()?);
        }
        piece.ends.push(ids.map(|id| {
            plain_number(id).unwrap_or_else(|| {
                piece.names.push(id);
                NONE
            })
        }));
        Some(())
    }
}

/// Where the line that holds byte `from` ends, past its line feed.
fn line_end(text: &str, from: usize) -> usize {
    memchr::memchr(b'\n', &text.as_bytes()[from..]).map_or(text.len(), |offset| from + offset + 1)
}

/// The [`plain_number`] at the start of some bytes, and its length.
#[inline]
fn leading_number(bytes: &[u8]) -> Option<(u32, usize)> {
    let (mut number, mut length) = (0, 0);
    while length < PLAIN_DIGITS && bytes.get(length)?.is_ascii_digit() {
        number = number * 10 + u32::from(bytes[length] - b'0');
        length += 1;
    }
    (length == 1 || (length > 1 && bytes[0] != b'0')).then_some((number, length))
}

fn add(batch: &[PlainRows], graph: &mut GraphBuilder) -> Result<()> {
    for piece in batch {
        let mut names = 0..;
        for (row, ids) in piece.ends.iter().enumerate() {
            let mut vertex = |id: u32| match id {
                NONE => graph.vertex(piece.names.get(names.next().unwrap_or_default())),
                number => graph.numbered_vertex(number),
            };
            let ends = [vertex(ids[0])?, vertex(ids[1])?];
            graph.early_row(ends, piece.weights.get(row).copied(), false)?;
        }
    }
    Ok(())
}
