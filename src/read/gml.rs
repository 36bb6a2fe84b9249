//! GML: keys, each followed by a number, a string or a list of more keys in square brackets.

use super::entities::unescape;
use super::fault::{fault, file_fault, past_limit, quoted};
use super::intake::{Intake, Orientation};
use super::limits::{MAX_CELLS, MAX_DEPTH};
use super::positions::frame_of_crs;
use super::references::References;
use super::source::TextWindow;
use crate::graph::Frame;
use crate::{Result, Value};

#[derive(Clone, Copy, PartialEq)]
enum GmlToken {
    Open,
    Close,
    Word,
    String,
    End,
}

/// A node's or an edge's values. A nested one is named by its path, as in `graphics.x`.
type GmlRecord = Vec<(String, Value)>;

struct GmlParser<'a, 'b> {
    text: &'a mut TextWindow<'b>,
    /// The text of the last word or string.
    token: String,
}

/// Whether `graph [` comes after nothing but comments and pairs such as `Creator "igraph"`.
pub(super) fn recognises(head: &str) -> bool {
    let lines = head.lines().filter(|line| !line.trim_start().starts_with('#'));
    let mut words = lines.flat_map(super::words::words).map(|word| word.text).take(32);
    while let Some(key) = words.next() {
        let value = words.next().unwrap_or_default();
        if key.starts_with("graph[") || (key.eq_ignore_ascii_case("graph") && value.starts_with('[')) {
            return true;
        }
        if !key.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
            break;
        }
    }
    false
}

pub(super) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let mut parser = GmlParser { text, token: String::new() };
    let (mut key, mut graphs) = (String::new(), 0);
    while parser.key(&mut key, GmlToken::End)? {
        match parser.value_start(&key)? {
            GmlToken::Open if key.eq_ignore_ascii_case("graph") && graphs == 0 => {
                graphs += 1;
                parser.graph(intake)?;
            }
            GmlToken::Open => {
                if key.eq_ignore_ascii_case("graph") {
                    intake.notes.tally(parser.text.line(), "another graph begins; only the first was read");
                }
                parser.list(None, "", 1)?;
            }
            _ if key == "Creator" && ["Gephi", "igraph"].iter().any(|tool| parser.token.contains(tool)) => {
                intake.frame = Frame::YUp;
            }
            _ => {}
        }
    }
    if graphs == 0 { Err(file_fault("there is no \"graph [\" in the file")) } else { Ok(()) }
}

impl GmlParser<'_, '_> {
    fn graph(&mut self, intake: &mut Intake) -> Result<()> {
        let (mut key, mut record, mut references) = (String::new(), GmlRecord::new(), References::default());
        while self.key(&mut key, GmlToken::Close)? {
            let line = self.text.line();
            key.make_ascii_lowercase();
            match (self.value_start(&key)?, key.as_str()) {
                (GmlToken::Open, "node") => {
                    self.list(Some(&mut record), "", 2)?;
                    add_vertex(&mut record, line, intake)?;
                }
                (GmlToken::Open, "edge") => {
                    self.list(Some(&mut record), "", 2)?;
                    add_edge(&mut record, line, &mut references, intake)?;
                }
                (GmlToken::Open, _) => self.list(None, "", 2)?,
                (_, "crs") => intake.frame = frame_of_crs(&self.token),
                (_, "directed") => intake.orientation = Orientation::Stated(self.token != "0"),
                _ => {}
            }
        }
        intake.nest_by("gid");
        references.resolve(intake)
    }

    /// Reads up to the closing bracket, into `record` if there is one.
    fn list(&mut self, mut record: Option<&mut GmlRecord>, path: &str, depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(past_limit(
                self.text.line(),
                format_args!("lists nest over {MAX_DEPTH} deep, the limit"),
            ));
        }
        let mut key = String::new();
        while self.key(&mut key, GmlToken::Close)? {
            let token = self.value_start(&key)?;
            match &mut record {
                Some(record) if record.len() == MAX_CELLS || path.len() > 1 << 10 => {
                    return Err(self.text.too_long("a node or an edge"));
                }
                // An edge's bends and the typography of a label are of no use here.
                Some(record) if token == GmlToken::Open && key != "Line" => {
                    self.list(Some(record), &format!("{path}{key}."), depth + 1)?;
                }
                _ if token == GmlToken::Open => self.list(None, "", depth + 1)?,
                Some(record) => record.push(([path, &key].concat(), self.value(token))),
                None => {}
            }
        }
        Ok(())
    }

    /// Reads a key, or returns false at the token that ends the list.
    fn key(&mut self, key: &mut String, end: GmlToken) -> Result<bool> {
        match self.next()? {
            token if token == end => Ok(false),
            GmlToken::Word if self.token.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                std::mem::swap(key, &mut self.token);
                Ok(true)
            }
            GmlToken::End => Err(self.text.fault("the file ends before a \"]\"; is it cut short?")),
            _ => Err(self.text.fault(format!("expected a key, found {}", quoted(&self.token)))),
        }
    }

    fn value_start(&mut self, key: &str) -> Result<GmlToken> {
        match self.next()? {
            GmlToken::Close => Err(self.text.fault(format!("{} has no value", quoted(key)))),
            GmlToken::End => {
                Err(self.text.fault(format!("the file ends after {}; is it cut short?", quoted(key))))
            }
            token => Ok(token),
        }
    }

    fn value(&self, token: GmlToken) -> Value {
        let word = self.token.as_str();
        let is_whole = word.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit());
        let number = match token {
            GmlToken::Word if is_whole => word.parse().ok().map(Value::Integer),
            GmlToken::Word => word.parse().ok().map(Value::Float),
            _ => None,
        };
        number.unwrap_or_else(|| Value::Text(unescape(word).into()))
    }

    fn next(&mut self) -> Result<GmlToken> {
        self.token.clear();
        self.text.skip_while(|byte| byte.is_ascii_whitespace())?;
        while self.text.peek()? == Some('#') {
            self.text.skip_while(|byte| byte != b'\n')?;
            self.text.skip_while(|byte| byte.is_ascii_whitespace())?;
        }
        match self.text.peek()? {
            None => Ok(GmlToken::End),
            Some(bracket @ ('[' | ']')) => {
                self.text.advance(1);
                self.token.push(bracket);
                Ok(if bracket == '[' { GmlToken::Open } else { GmlToken::Close })
            }
            Some('"') => {
                let line = self.text.line();
                self.text.advance(1);
                self.text.take_while(&mut self.token, |byte| byte != b'"')?;
                if self.text.eat("\"")? {
                    Ok(GmlToken::String)
                } else {
                    Err(fault(line, "a string is never closed"))
                }
            }
            Some(_) => {
                let in_word = |byte: u8| !(byte.is_ascii_whitespace() || matches!(byte, b'[' | b']' | b'"'));
                self.text.take_while(&mut self.token, in_word)?;
                Ok(GmlToken::Word)
            }
        }
    }
}

fn take(record: &mut GmlRecord, key: &str) -> Option<String> {
    let found = record.iter().position(|entry| entry.0.eq_ignore_ascii_case(key))?;
    Some(record.remove(found).1.to_string())
}

fn add_vertex(record: &mut GmlRecord, line: u64, intake: &mut Intake) -> Result<()> {
    let id = take(record, "id").or_else(|| take(record, "label"));
    let vertex = intake.declare(&id.ok_or_else(|| fault(line, "a node has no id"))?, line)?;
    give_values(record, |name, value| intake.vertex_columns.push(vertex, name, value));
    Ok(())
}

fn add_edge(
    record: &mut GmlRecord,
    line: u64,
    references: &mut References,
    intake: &mut Intake,
) -> Result<()> {
    let mut end = |key| take(record, key).ok_or_else(|| fault(line, format!("an edge has no {key}")));
    let (source, target) = (end("source")?, end("target")?);
    let directed = take(record, "directed").is_some_and(|flag| flag != "0");
    let row = references.row([&source, &target], directed, line, intake)?;
    give_values(record, |name, value| intake.edge_columns.push(row, name, value));
    Ok(())
}

/// Hands over a record's values under their usual names. A repeated key is a list.
fn give_values(record: &mut GmlRecord, mut each: impl FnMut(&str, Value)) {
    let is_free = |name: &str| !record.iter().any(|entry| entry.0 == name);
    let (lacks_size, lacks_thickness) = (is_free("size"), is_free("thickness"));
    let mut entries = record.drain(..).peekable();
    while let Some((key, mut value)) = entries.next() {
        if entries.peek().is_some_and(|next| next.0 == key) {
            let mut items = vec![value];
            items.extend(std::iter::from_fn(|| entries.next_if(|next| next.0 == key)).map(|entry| entry.1));
            let items = items.into_iter().map(|item| match item {
                Value::Integer(number) => serde_json::Value::from(number),
                Value::Float(number) => number.into(),
                other => other.to_string().into(),
            });
            // NetworkX starts a list of one item with this marker.
            let list: serde_json::Value = items.filter(|item| item != "_networkx_list_start").collect();
            value = Value::Json(list.to_string().into());
        }
        let name = match key.as_str() {
            "graphics.x" | "graphics.center.x" => "x",
            "graphics.y" | "graphics.center.y" => "y",
            "graphics.fill" => "color",
            // Gephi gives a depth as well, unlike the editors whose boxes only fit their text.
            "graphics.d" if lacks_size => "size",
            "graphics.width" if lacks_thickness => "thickness",
            "LabelGraphics.text" => "label",
            styling if styling.starts_with("graphics.") || styling.starts_with("LabelGraphics.") => continue,
            other => other,
        };
        if !matches!(&value, Value::Text(text) if text.is_empty()) {
            each(name, value);
        }
    }
}
