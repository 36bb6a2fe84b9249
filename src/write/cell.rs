//! One value of a record, and its plain text.

use std::borrow::Cow;
use std::fmt::Write;

use super::Document;
use crate::Value;

#[derive(Clone, Copy, Debug)]
pub(super) enum Cell<'a> {
    Bool(bool),
    Integer(i64),
    Float(f64),
    /// Kept apart from `Float`, so that it is written with no more digits than it has.
    Coordinate(f32),
    Text(&'a str),
    /// A list or an object, as JSON text.
    Json(&'a str),
    /// A list of nodes, written by their ids.
    Route(&'a [u32]),
    /// A list of edges, written by their numbers.
    Edges(&'a [u32]),
}

/// The type of a column, for formats that declare one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Bool,
    Integer,
    Float,
    Text,
}

impl<'a> From<&'a Value> for Cell<'a> {
    fn from(value: &'a Value) -> Self {
        match value {
            Value::Bool(value) => Self::Bool(*value),
            Value::Integer(value) => Self::Integer(*value),
            Value::Float(value) => Self::Float(*value),
            Value::Text(text) => Self::Text(text),
            Value::Json(text) => Self::Json(text),
        }
    }
}

impl<'a> Cell<'a> {
    pub fn kind(self) -> Kind {
        match self {
            Self::Bool(_) => Kind::Bool,
            Self::Integer(_) => Kind::Integer,
            Self::Float(_) | Self::Coordinate(_) => Kind::Float,
            Self::Text(_) | Self::Json(_) | Self::Route(_) | Self::Edges(_) => Kind::Text,
        }
    }

    /// The cell as text. Lists become JSON, since an id may hold any separator.
    pub fn text(self, document: &Document) -> Cow<'a, str> {
        match self {
            Self::Bool(value) => if value { "true" } else { "false" }.into(),
            Self::Integer(value) => value.to_string().into(),
            Self::Float(value) => float_text(value),
            Self::Coordinate(value) => format!("{value:?}").into(),
            Self::Text(text) | Self::Json(text) => text.into(),
            Self::Route(route) => list(route.iter().map(|&node| document.id(node))).into(),
            Self::Edges(edges) => list(edges.iter()).into(),
        }
    }
}

impl Kind {
    /// The narrowest type that holds values of both.
    pub fn widen(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer | Self::Float, Self::Integer | Self::Float) => Self::Float,
            _ => Self::Text,
        }
    }
}

/// Spelt so that Python, Java, JavaScript and Rust all parse it back.
pub(super) fn float_text(value: f64) -> Cow<'static, str> {
    match value {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ => format!("{value:?}").into(),
    }
}

fn list(items: impl Iterator<Item: serde::Serialize>) -> String {
    serde_json::to_string(&items.collect::<Vec<_>>()).expect("ids and numbers always serialize")
}

/// Spells out, as `\u001b`, the characters that XML cannot hold and a terminal would obey. Tabs and
/// line breaks stay, since every format has its own way to quote them.
pub(super) fn without_controls(text: &str) -> Cow<'_, str> {
    let unsafe_in_text = |character: char| match character {
        '\t' | '\n' | '\r' => false,
        '\u{fffe}' | '\u{ffff}' => true,
        _ => character.is_control(),
    };
    if !text.contains(unsafe_in_text) {
        return text.into();
    }
    let mut spelt = String::with_capacity(text.len());
    for character in text.chars() {
        if unsafe_in_text(character) {
            write!(spelt, "\\u{:04x}", u32::from(character)).expect("a string accepts any write");
        } else {
            spelt.push(character);
        }
    }
    spelt.into()
}
