//! What GraphML and GEXF share.

use std::fmt;

use super::cell::{Kind, without_controls};
use super::table::Field;

pub(super) const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// Displays as text that is safe both between tags and in a double-quoted attribute.
pub(super) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = without_controls(self.0);
        let mut written = 0;
        for (at, byte) in text.bytes().enumerate() {
            let reference = match byte {
                b'<' => "&lt;",
                b'>' => "&gt;",
                b'&' => "&amp;",
                b'"' => "&quot;",
                // A parser would turn these into spaces in an attribute.
                b'\t' => "&#9;",
                b'\n' => "&#10;",
                b'\r' => "&#13;",
                _ => continue,
            };
            out.write_str(&text[written..at])?;
            out.write_str(reference)?;
            written = at + 1;
        }
        out.write_str(&text[written..])
    }
}

pub(super) fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "boolean",
        Kind::Integer => "long",
        Kind::Float => "double",
        Kind::Text => "string",
    }
}

/// Whether the field is written as data. An arc's ends are not, and each has a weight of its own.
pub(super) fn is_data(field: Field) -> bool {
    !matches!(field, Field::Id | Field::Source | Field::Target | Field::BackwardWeight)
}
