//! A window that slides over decoded text, to be read by the line, the character or the byte.

use std::io::{self, BufRead, Read};

use super::Stream;
use super::decode::Decoder;
use crate::read::fault::{fault, past_limit};
use crate::read::limits::MAX_PIECE_BYTES;
use crate::read::notes::Notes;
use crate::{Error, Result};

pub(crate) struct TextWindow<'a> {
    decoder: Decoder<'a>,
    window: String,
    /// Where the unread text begins.
    at: usize,
    /// A place in the window no later than `at`, and its line. Lines are counted only on demand.
    counted: (usize, u64),
    ended: bool,
    /// How many more bytes [`BufRead`] may give out; see [`Self::begin_piece`].
    budget: usize,
    /// Why [`BufRead`] failed, which the library that called it would blur.
    failure: Option<Error>,
}

impl<'a> TextWindow<'a> {
    pub fn new(stream: Stream<'a>, encoding: Option<&str>) -> Result<Self> {
        let decoder = Decoder::new(stream, encoding)?;
        let window = String::new();
        Ok(Self { decoder, window, at: 0, counted: (0, 1), ended: false, budget: usize::MAX, failure: None })
    }

    /// The line on which the unread text begins.
    pub fn line(&mut self) -> u64 {
        let (from, line) = self.counted;
        self.counted = (self.at, line + count_lines(&self.window.as_bytes()[from..self.at]));
        self.counted.1
    }

    /// A fault on the current line.
    pub fn fault(&mut self, cause: impl Into<String>) -> Error {
        fault(self.line(), cause)
    }

    /// The next `bytes` or so of unread text, and whether that is all there is.
    pub fn ahead(&mut self, bytes: usize) -> Result<(&str, bool)> {
        while self.window.len() - self.at <= bytes && self.refill()? {}
        let end = self.window.ceil_char_boundary(self.at + bytes);
        Ok((&self.window[self.at..end], self.ended && end == self.window.len()))
    }

    /// Like [`Self::ahead`], but goes on to the end of a line.
    pub fn lines_ahead(&mut self, bytes: usize) -> Result<(&str, bool)> {
        let least = self.ahead(bytes)?.0.len();
        let length = self.past_line_end(least)?;
        let end = self.at + length;
        Ok((&self.window[self.at..end], self.ended && end == self.window.len()))
    }

    /// Passes over text that was seen ahead.
    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }

    /// The next line and its number.
    pub fn next_line(&mut self) -> Result<Option<(u64, &str)>> {
        let length = self.past_line_end(0)?;
        let (number, start) = (self.line(), self.at);
        self.at += length;
        let line = &self.window[start..self.at];
        let content = line.strip_suffix('\n');
        self.counted = (self.at, number + u64::from(content.is_some()));
        Ok((length > 0).then_some((number, content.unwrap_or(line))))
    }

    #[inline]
    pub fn peek(&mut self) -> Result<Option<char>> {
        while self.at == self.window.len() && self.refill()? {}
        Ok(self.window[self.at..].chars().next())
    }

    pub fn next_char(&mut self) -> Result<Option<char>> {
        Ok(self.peek()?.inspect(|next| self.at += next.len_utf8()))
    }

    /// Passes over `expected` if it comes next.
    #[inline]
    pub fn eat(&mut self, expected: &str) -> Result<bool> {
        while self.window.len() - self.at < expected.len() && self.refill()? {}
        let found = self.window.as_bytes()[self.at..].starts_with(expected.as_bytes());
        self.at += if found { expected.len() } else { 0 };
        Ok(found)
    }

    /// Passes over the bytes that pass a test, which must not part the bytes of one character.
    #[inline]
    pub fn skip_while(&mut self, mut test: impl FnMut(u8) -> bool) -> Result<()> {
        loop {
            self.at += self.window.as_bytes()[self.at..].iter().take_while(|&&byte| test(byte)).count();
            if self.at < self.window.len() || !self.refill()? {
                return Ok(());
            }
        }
    }

    /// Like [`Self::skip_while`], but appends the text to `piece`.
    #[inline]
    pub fn take_while(&mut self, piece: &mut String, mut test: impl FnMut(u8) -> bool) -> Result<()> {
        loop {
            let start = self.at;
            self.at += self.window.as_bytes()[start..].iter().take_while(|&&byte| test(byte)).count();
            piece.push_str(&self.window[start..self.at]);
            if piece.len() > MAX_PIECE_BYTES {
                return Err(self.too_long("a string or record"));
            }
            if self.at < self.window.len() || !self.refill()? {
                return Ok(());
            }
        }
    }

    /// Lets [`BufRead`] give out one piece's worth of bytes from here.
    pub fn begin_piece(&mut self) {
        self.budget = MAX_PIECE_BYTES;
    }

    pub fn too_long(&mut self, what: &str) -> Error {
        past_limit(
            self.line(),
            format_args!("{what} is longer than {} MiB, the limit", MAX_PIECE_BYTES >> 20),
        )
    }

    /// Notes how the text was decoded, and gives the true cause if reading it failed.
    pub fn finish<T>(self, outcome: Result<T>, notes: &mut Notes) -> Result<T> {
        notes.kind.extend(self.decoder.encoding().map(String::from));
        self.decoder.warnings().for_each(|warning| notes.warn(warning));
        self.failure.map_or(outcome, Err)
    }

    /// The length of the unread text up to the first line end that is at least `from` bytes on.
    fn past_line_end(&mut self, from: usize) -> Result<usize> {
        let mut searched = from;
        loop {
            let found = memchr::memchr(b'\n', &self.window.as_bytes()[self.at + searched..]);
            searched = found.map_or(self.window.len() - self.at, |offset| searched + offset + 1);
            if searched - from > MAX_PIECE_BYTES {
                return Err(self.too_long("a line"));
            }
            if found.is_some() || !self.refill()? {
                return Ok(searched);
            }
        }
    }

    /// Drops what has been read and decodes more. Returns false if there was no more.
    #[cold]
    fn refill(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        let (line, read) = (self.line(), self.window.floor_char_boundary(self.at));
        self.window.drain(..read);
        self.at -= read;
        self.counted = (self.at, line);
        self.ended = self.decoder.append(&mut self.window).map_err(|error| match error {
            Error::Input { line: None, cause, .. } if line > 1 || !self.window.is_empty() => {
                fault(line + count_lines(self.window.as_bytes()), cause)
            }
            other => other,
        })?;
        Ok(true)
    }

    fn fill_within_budget(&mut self) -> Result<()> {
        if self.budget == 0 {
            return Err(self.too_long("a tag or its text"));
        }
        while self.at == self.window.len() && self.refill()? {}
        Ok(())
    }
}

fn count_lines(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

impl Read for TextWindow<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for TextWindow<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if let Err(error) = self.fill_within_budget() {
            return Err(io::Error::other(self.failure.insert(error).to_string()));
        }
        Ok(&self.window.as_bytes()[self.at..])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.at += count;
        self.budget = self.budget.saturating_sub(count);
    }
}
