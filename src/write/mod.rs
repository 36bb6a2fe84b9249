//! Writes results. `docs/output.md` specifies the formats.

mod atomic;
mod document;
mod json;

pub(crate) use atomic::{atomically, check_writable, to_stdout, would_replace};
pub(crate) use document::Document;
pub(crate) use json::{json, json_value};
