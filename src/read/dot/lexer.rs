//! DOT's tokens.

use crate::read::fault::{fault, quoted};
use crate::read::source::TextWindow;
use crate::{Error, Result};

/// Text pasted from a web page has these for spaces.
const NO_BREAK_SPACE: char = '\u{a0}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DotToken {
    /// A name or a number, which may be a keyword.
    Bare,
    Quoted,
    Html,
    /// `->` if directed, else `--`.
    Edge {
        directed: bool,
    },
    Mark(char),
    End,
}

pub(super) struct Lexer<'a, 'b> {
    source: &'a mut TextWindow<'b>,
    /// The token that has been seen but not yet passed, and its text.
    pub token: DotToken,
    pub text: String,
}

impl<'a, 'b> Lexer<'a, 'b> {
    pub fn new(source: &'a mut TextWindow<'b>) -> Result<Self> {
        let mut lexer = Self { source, token: DotToken::End, text: String::new() };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn line(&mut self) -> u64 {
        self.source.line()
    }

    pub fn is_id(&self) -> bool {
        matches!(self.token, DotToken::Bare | DotToken::Quoted | DotToken::Html)
    }

    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.token == DotToken::Bare && self.text.eq_ignore_ascii_case(keyword)
    }

    /// Passes the token if it is this keyword.
    pub fn keyword(&mut self, keyword: &str) -> Result<bool> {
        if self.is_keyword(keyword) { self.advance().map(|()| true) } else { Ok(false) }
    }

    /// Passes the token if it is this mark.
    pub fn mark(&mut self, mark: char) -> Result<bool> {
        if self.token == DotToken::Mark(mark) { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, mark: char) -> Result<()> {
        if self.mark(mark)? { Ok(()) } else { Err(self.unexpected(&format!("\"{mark}\""))) }
    }

    /// Passes an id, and gives its text.
    pub fn id(&mut self, what: &str) -> Result<String> {
        if !self.is_id() {
            return Err(self.unexpected(what));
        }
        let id = self.text.clone();
        self.advance().map(|()| id)
    }

    pub fn unexpected(&mut self, wanted: &str) -> Error {
        self.source.fault(match self.token {
            DotToken::End => format!("the file ends where {wanted} should be; is it cut short?"),
            _ => format!("expected {wanted}, found {}", quoted(&self.text)),
        })
    }

    pub fn advance(&mut self) -> Result<()> {
        self.text.clear();
        self.skip_comments()?;

        self.token = match self.source.next_char()? {
            None => DotToken::End,
            Some('"') => self.quoted().map(|()| DotToken::Quoted)?,
            Some('<') => self.html().map(|()| DotToken::Html)?,
            Some(first) => {
                self.text.push(first);
                let second = self.source.peek()?;
                if let ('-', Some(second @ ('>' | '-'))) = (first, second) {
                    self.source.advance(1);
                    self.text.push(second);
                    DotToken::Edge { directed: second == '>' }
                } else if !first.is_ascii()
                    || in_name(first as u8)
                    || (first == '-' && second.is_some_and(|next| next == '.' || next.is_ascii_digit()))
                {
                    self.rest_of_name().map(|()| DotToken::Bare)?
                } else {
                    DotToken::Mark(first)
                }
            }
        };
        Ok(())
    }

    fn rest_of_name(&mut self) -> Result<()> {
        loop {
            self.source.take_while(&mut self.text, in_name)?;
            match self.source.peek()? {
                Some(letter) if !letter.is_ascii() && letter != NO_BREAK_SPACE => {
                    self.source.advance(letter.len_utf8());
                    self.text.push(letter);
                }
                _ => return Ok(()),
            }
        }
    }

    fn skip_comments(&mut self) -> Result<()> {
        loop {
            self.source.skip_while(|byte| byte.is_ascii_whitespace())?;
            match self.source.peek()? {
                Some('/' | '#') => {}
                Some(NO_BREAK_SPACE) => {
                    self.source.advance(NO_BREAK_SPACE.len_utf8());
                    continue;
                }
                _ => return Ok(()),
            }
            let line = self.source.line();
            if self.source.eat("//")? || self.source.eat("#")? {
                self.source.skip_while(|byte| byte != b'\n')?;
            } else if self.source.eat("/*")? {
                while !self.source.eat("*/")? {
                    self.source.next_char()?.ok_or_else(|| fault(line, "a comment is never closed"))?;
                    self.source.skip_while(|byte| byte != b'*')?;
                }
            } else {
                return Ok(());
            }
        }
    }

    /// Reads a string and any that `+` joins to it. As in Graphviz, only `\"` is an escape.
    fn quoted(&mut self) -> Result<()> {
        let line = self.source.line();
        loop {
            self.source.take_while(&mut self.text, |byte| !matches!(byte, b'"' | b'\\'))?;
            match self.source.next_char()? {
                None => return Err(fault(line, "a string is never closed")),
                Some('\\') if self.source.eat("\n")? => {}
                Some('\\') if self.source.eat("\"")? => self.text.push('"'),
                Some('\\') if self.source.eat("\\")? => self.text.push_str("\\\\"),
                Some('\\') => self.text.push('\\'),
                Some(_) => {
                    self.skip_comments()?;
                    if !self.source.eat("+")? {
                        return Ok(());
                    }
                    self.skip_comments()?;
                    if !self.source.eat("\"")? {
                        return Err(self.source.fault("expected a string after \"+\""));
                    }
                }
            }
        }
    }

    fn html(&mut self) -> Result<()> {
        let (line, mut depth) = (self.source.line(), 1usize);
        self.source.take_while(&mut self.text, |byte| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth > 0
        })?;
        if self.source.eat(">")? { Ok(()) } else { Err(fault(line, "an HTML string is never closed")) }
    }
}

fn in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.')
}
