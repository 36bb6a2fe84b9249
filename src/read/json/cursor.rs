//! Walks the outer levels of a JSON document, so that only one vertex or edge is parsed at a time.

use serde_json::Value as Json;

use crate::Result;
use crate::read::fault::{fault, past_limit, quoted};
use crate::read::limits::{MAX_DEPTH, MAX_VALUES};
use crate::read::source::TextWindow;

/// What Python writes for numbers that JSON lacks.
pub(super) const NOT_FINITE: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

pub(super) struct JsonCursor<'a, 'b> {
    pub text: &'a mut TextWindow<'b>,
    piece: String,
    depth: usize,
}

impl<'a, 'b> JsonCursor<'a, 'b> {
    pub fn new(text: &'a mut TextWindow<'b>) -> Self {
        Self { text, piece: String::new(), depth: 0 }
    }

    /// The first character of what comes next.
    pub fn peek(&mut self) -> Result<Option<char>> {
        self.text.skip_while(|byte| byte.is_ascii_whitespace())?;
        self.text.peek()
    }

    /// Calls `each` at every item of an array, which it must read.
    pub fn items(&mut self, each: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.sequence('[', ']', each)
    }

    /// Calls `each` with every key of an object, whose value it must read.
    pub fn members(&mut self, mut each: impl FnMut(&mut Self, &str) -> Result<()>) -> Result<()> {
        self.sequence('{', '}', |cursor| {
            if cursor.peek()? != Some('"') {
                return Err(cursor.unexpected("a key in double quotes"));
            }
            let (key, _) = cursor.value()?;
            cursor.expect(':')?;
            each(cursor, key.as_str().unwrap_or_default())
        })
    }

    /// Passes over a value of any size.
    pub fn skip(&mut self) -> Result<()> {
        match self.peek()? {
            Some('[') => self.items(Self::skip),
            Some('{') => self.members(|cursor, _| cursor.skip()),
            _ => self.value().map(drop),
        }
    }

    /// Parses a value, and says which line it starts on.
    pub fn value(&mut self) -> Result<(Json, u64)> {
        if self.peek()?.is_none_or(|next| matches!(next, ',' | ']' | '}')) {
            return Err(self.unexpected("a value"));
        }
        let (line, mut scan) = (self.text.line(), Scan::default());
        self.piece.clear();
        self.text.take_while(&mut self.piece, |byte| scan.continues(byte))?;
        if scan.depth > MAX_DEPTH {
            return Err(too_deep(line));
        }
        if scan.values > MAX_VALUES {
            return Err(past_limit(
                line,
                format_args!("more than {MAX_VALUES} values in one record, the limit"),
            ));
        }
        let parsed = if scan.has_odd_number {
            serde_json::from_str(&quote_odd_numbers(&self.piece))
        } else {
            serde_json::from_str(&self.piece)
        };
        parsed.map(|value| (value, line)).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            let cause = if error.is_eof() { "the file ends inside a value; is it cut short?" } else { cause };
            fault(line + (error.line() as u64).saturating_sub(1), format!("invalid JSON: {cause}"))
        })
    }

    pub fn unexpected(&mut self, wanted: &str) -> crate::Error {
        let cause = match self.text.ahead(20) {
            Ok(("", _)) => format!("the file ends where {wanted} should be; is it cut short?"),
            Ok((found, _)) => {
                format!("expected {wanted}, found {}", quoted(found.lines().next().unwrap_or(found)))
            }
            Err(error) => return error,
        };
        self.text.fault(format!("invalid JSON: {cause}"))
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.peek()? != Some(mark) {
            return Err(self.unexpected(&format!("\"{mark}\"")));
        }
        self.text.advance(1);
        Ok(())
    }

    fn sequence(
        &mut self,
        open: char,
        close: char,
        mut each: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.expect(open)?;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_deep(self.text.line()));
        }
        while self.peek()? != Some(close) {
            each(self)?;
            match self.peek()? {
                Some(',') => self.text.advance(1),
                Some(next) if next == close => {}
                _ => return Err(self.unexpected(&format!("\",\" or \"{close}\""))),
            }
        }
        self.depth -= 1;
        self.expect(close)
    }
}

fn too_deep(line: u64) -> crate::Error {
    past_limit(line, format_args!("values nest over {MAX_DEPTH} deep, the limit"))
}

/// Finds where a value ends, without judging what is in it.
#[derive(Default)]
struct Scan {
    depth: usize,
    in_string: bool,
    escaped: bool,
    digits: usize,
    values: usize,
    has_odd_number: bool,
}

impl Scan {
    #[inline]
    fn continues(&mut self, byte: u8) -> bool {
        if self.in_string {
            self.in_string = self.escaped || byte != b'"';
            self.escaped = !self.escaped && byte == b'\\';
            return true;
        }
        self.digits = if byte.is_ascii_digit() { self.digits + 1 } else { 0 };
        match byte {
            b',' | b':' | b']' | b'}' | b'\n' if self.depth == 0 => return false,
            b'"' => self.in_string = true,
            b',' => self.values += 1,
            // An array or an object takes as much memory as several values.
            b'[' | b'{' => (self.depth, self.values) = (self.depth + 1, self.values + 4),
            b']' | b'}' => self.depth -= 1,
            _ => self.has_odd_number |= matches!(byte, b'N' | b'I') || self.digits > 18,
        }
        self.depth <= MAX_DEPTH
    }
}

/// Makes strings of the numbers that a parser would refuse or round: `NaN`, and ids past 64 bits.
pub(super) fn quote_odd_numbers(piece: &str) -> String {
    let (mut quoted, mut scan, mut start) = (String::new(), Scan { depth: 1, ..Scan::default() }, 0);
    for (at, byte) in piece.bytes().chain(*b" ").enumerate() {
        let in_word = !scan.in_string && (byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
        let in_string = scan.in_string;
        scan.depth = 1;
        scan.continues(byte);
        if in_word || !piece.is_char_boundary(at.min(piece.len())) {
            continue;
        }
        let word = &piece[start.min(at)..at];
        let is_long = word.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
            && word.len() > 18
            && word.parse::<i64>().is_err();
        let quote = if !in_string && (is_long || NOT_FINITE.contains(&word)) { "\"" } else { "" };
        let next = piece[at..].chars().next().unwrap_or(' ');
        quoted.extend([quote, word, quote]);
        quoted.push(next);
        start = at + next.len_utf8();
    }
    quoted
}
