//! How text divides into rows and cells: the delimiter, and which lines are comments.

use super::cuts::Cut;
use crate::read::headings::{Evidence, named_ends};
use crate::read::number::is_numeral;

/// The delimiter that stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';
/// In order of preference: a tab is hardly ever part of a name, and a comma often is.
const DELIMITERS: [u8; 4] = *b"\t;,|";
/// The columns that only lsqt's own edge tables have together.
const OWN_COLUMNS: [&str; 3] = ["backbone", "bundle_size", "path"];
const SAMPLE_LINES: usize = 200;
const HEADER_LINES: usize = 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub delimiter: u8,
    /// Whether `#rust` at the start of a line is an id, as in a list of hashtags.
    pub marks_begin_ids: bool,
    /// Whether a row may end in the Python dictionary that NetworkX writes.
    pub dictionaries: bool,
    pub cut: Cut,
    /// Whether a rule under the first row makes it the header.
    pub is_ruled: bool,
    /// Whether lsqt may have put an apostrophe before a cell, so that no spreadsheet would run it.
    pub is_guarded: bool,
    /// Whether lsqt wrote the table, which then has no comments and no padding.
    pub is_own: bool,
    /// The line and width of a header, below which a row of that width is never a comment.
    pub header: Option<(u64, usize)>,
}

impl Dialect {
    /// Works the dialect out from the first lines, unless the delimiter is `chosen`.
    pub fn of(head: &str, chosen: Option<u8>) -> Self {
        let masked = without_quoted_text(head);
        let lines = || masked.lines().map(str::trim_ascii).filter(|line| !line.is_empty());
        let mut dialect = Self {
            delimiter: BLANKS,
            marks_begin_ids: false,
            dictionaries: true,
            cut: Cut::Delimiter,
            is_ruled: false,
            is_guarded: false,
            is_own: false,
            header: None,
        };
        let mut data: Vec<&str> =
            lines().filter(|line| !dialect.is_comment(line)).take(SAMPLE_LINES).collect();
        if data.is_empty() {
            data.extend(lines().filter(|line| begins_with_marked_id(line)).take(SAMPLE_LINES));
        }
        dialect.dictionaries = data.first().is_some_and(|line| split_dictionary(line).1.is_some());
        if dialect.dictionaries {
            data.iter_mut().for_each(|line| *line = split_dictionary(line).0);
        }
        let names = Vec::from_iter(head.lines().next().unwrap_or_default().split(','));
        dialect.is_own =
            names.starts_with(&["source", "target"]) && OWN_COLUMNS.iter().all(|own| names.contains(own));
        dialect.is_guarded =
            dialect.is_own || matches!(names[..], ["id", "parent", ..] | ["id", "label", "parent", ..]);
        if chosen.is_none() {
            (dialect.cut, dialect.is_ruled) = Cut::of(&data);
        }
        if dialect.cut == Cut::Delimiter {
            dialect.delimiter = chosen.or_else(|| announced(head)).unwrap_or_else(|| likeliest(&data));
        }
        dialect.marks_begin_ids = lines().take(SAMPLE_LINES * 5).any(|line| {
            let mut cells = cells(line, dialect.delimiter);
            cells.next().is_some_and(|first| !is_marked(first) || begins_with_marked_id(first))
                && cells.next().is_some_and(begins_with_marked_id)
        });
        // Comments are few. Where many lines are marked and as wide as the first, the mark begins an id.
        let widths = || lines().take(SAMPLE_LINES).map(|line| (cells(line, dialect.delimiter).count(), line));
        let width = widths().next().map_or(0, |first| first.0);
        let is_named = |line: &str| begins_with_marked_id(line) && line[1..].starts_with(char::is_alphabetic);
        let marked = widths().skip(1).filter(|(_, line)| is_named(line)).count();
        let are_even = width > 1 && widths().all(|(other, _)| other == width);
        let has_numbers =
            widths().skip(1).any(|(_, line)| line.starts_with(|mark: char| mark.is_ascii_digit()));
        dialect.marks_begin_ids |= are_even && !has_numbers && marked > 1 && marked * 4 >= widths().count();
        dialect
    }

    pub fn is_comment(self, line: &str) -> bool {
        let line = line.trim_ascii_start();
        let is_id = self.marks_begin_ids && begins_with_marked_id(line);
        !self.is_own && ((is_marked(line) && !is_id) || announced(line).is_some())
    }

    /// Whether a line that starts as a comment does is a row of the table after all.
    pub fn is_marked_row(self, number: u64, line: &str) -> bool {
        self.header.is_some_and(|(header, width)| {
            number > header && begins_with_marked_id(line) && cells(line, self.delimiter).count() >= width
        })
    }

    pub fn name(self) -> String {
        match self.delimiter {
            BLANKS => "spaces".into(),
            b'\t' => "tabs".into(),
            b',' => "commas".into(),
            b';' => "semicolons".into(),
            other => format!("\"{}\"", char::from(other)),
        }
    }
}

/// Parts `1 2 {'weight': 3}` before its dictionary.
pub(super) fn split_dictionary(line: &str) -> (&str, Option<&str>) {
    let opens = |&at: &usize| at > 0 && line[at + 1..].starts_with(['\'', '"', '}']);
    match line.find('{').filter(opens) {
        Some(at) if line[..at].ends_with([' ', '\t', ',', ';', '|']) => (&line[..at - 1], Some(&line[at..])),
        _ => (line, None),
    }
}

/// Whether a line starts as comments do, or is a Markdown fence round pasted text.
fn is_marked(line: &str) -> bool {
    line.starts_with(['#', '%']) || line.starts_with("// ") || line.starts_with("```")
}

pub(super) fn begins_with_marked_id(text: &str) -> bool {
    text.strip_prefix(['#', '%']).is_some_and(|id| id.starts_with(char::is_alphanumeric))
}

/// The delimiter in the `sep=;` line that Excel understands.
fn announced(head: &str) -> Option<u8> {
    match head.as_bytes() {
        [b's', b'e', b'p', b'=', mark] | [b's', b'e', b'p', b'=', mark, b'\n', ..] => {
            Some(*mark).filter(|mark| *mark != b'"' && !mark.is_ascii_alphanumeric() && *mark != b'\n')
        }
        _ => None,
    }
}

fn cells(line: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    let splits = move |mark: char| mark == char::from(delimiter) || (delimiter == BLANKS && mark == '\t');
    line.split(splits).map(str::trim).filter(move |cell| delimiter != BLANKS || !cell.is_empty())
}

fn likeliest(lines: &[&str]) -> u8 {
    let width = |line: &&str, delimiter| cells(line, delimiter).count();
    let heads_a_table = |&delimiter: &u8| {
        lines.windows(2).take(HEADER_LINES).any(|pair| {
            let names: Vec<&str> = cells(pair[0], delimiter).collect();
            named_ends(&names).is_some_and(|ends| ends.evidence == Evidence::Plain)
                && width(&pair[1], delimiter) == names.len()
        })
    };
    if let Some(delimiter) = DELIMITERS.into_iter().chain([BLANKS]).find(heads_a_table) {
        return delimiter;
    }
    let coverage = |delimiter| lines.iter().filter(|line| width(line, delimiter) > 1).count();
    let total = |delimiter| lines.iter().map(|line| width(line, delimiter)).sum::<usize>();
    let mut best =
        DELIMITERS.into_iter().rev().max_by_key(|&delimiter| coverage(delimiter)).unwrap_or(BLANKS);
    let commas_are_prose = lines.iter().any(|line| line.contains(", "));
    let tabs_only_pad = || lines.iter().all(|line| line.matches('\t').count() == line.matches(",\t").count());
    let has_more_commas = total(b',') > total(best) && !commas_are_prose;
    if coverage(b',') == coverage(best) && if best == b'\t' { tabs_only_pad() } else { has_more_commas } {
        best = b',';
    }
    // Rows such as `1 2<tab>3` and `a b 0,5` hold a delimiter, but are still split at blanks.
    let splits_at_blanks = |line: &&str| {
        let mut words = cells(line, BLANKS).enumerate();
        match best {
            b'\t' => words.all(|(_, word)| is_numeral(word)) && !line.contains("\t\t"),
            _ => {
                words.all(|(place, word)| !word.contains(char::from(best)) || (place > 1 && is_numeral(word)))
            }
        }
    };
    let is_rare = 2 * coverage(best) < lines.len() && coverage(best) < coverage(BLANKS);
    if is_rare || lines.iter().all(splits_at_blanks) { BLANKS } else { best }
}

/// The text with each quoted cell reduced to its letters and digits, to hide the delimiters in it.
fn without_quoted_text(head: &str) -> String {
    let mut masked = String::with_capacity(head.len());
    let mut rest = head;
    while let Some((before, after)) = rest.split_once('"') {
        masked.push_str(before);
        masked.push('"');
        let opens = before.is_empty() || before.ends_with([' ', '\t', '\n', ',', ';', '|']);
        let closes = |(_, after): &(&str, &str)| {
            after.is_empty() || after.starts_with([' ', '\t', '\n', ',', ';', '|', '"'])
        };
        rest = match after.split_once('"').filter(|pair| opens && closes(pair)) {
            Some((inside, after)) => {
                masked.extend(inside.chars().filter(|letter| letter.is_alphanumeric()));
                after
            }
            None => after,
        };
    }
    masked + rest
}
