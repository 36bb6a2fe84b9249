//! Errors in input. Readers know the line and the cause; whoever opened the file adds its name.

use std::io;

use crate::Error;

const LONGEST_QUOTE: usize = 60;
const LONGEST_LIST: usize = 12;

/// A fault on one line.
pub(super) fn fault(line: u64, cause: impl Into<String>) -> Error {
    Error::Input { file: String::new(), line: Some(line), cause: cause.into() }
}

/// A fault of the file as a whole.
pub(super) fn file_fault(cause: impl Into<String>) -> Error {
    Error::Input { file: String::new(), line: None, cause: cause.into() }
}

/// A limit passed on one line.
pub(super) fn past_limit(line: u64, cause: impl std::fmt::Display) -> Error {
    Error::TooLarge(format!("line {line}: {cause}"))
}

/// Recovers our own error from a stream, or says what went wrong with it.
pub(super) fn stream_fault(error: io::Error) -> Error {
    error.downcast::<Error>().unwrap_or_else(|cause| Error::io("", cause))
}

/// Names the file in an error that names none yet.
pub(super) fn in_file(mut error: Error, name: &str) -> Error {
    match &mut error {
        Error::Input { file, .. } | Error::Io { file, .. } if file.is_empty() => name.clone_into(file),
        Error::TooLarge(cause) if !cause.starts_with(name) || cause.starts_with("line ") => {
            let joint = if cause.starts_with("line ") { ", " } else { ": " };
            *cause = format!("{name}{joint}{cause}");
        }
        _ => {}
    }
    error
}

/// Some of the user's text, short and safe enough for a message.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of some names, for a message.
pub(super) fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut list: Vec<_> =
        names.into_iter().take(LONGEST_LIST + 1).map(|name| quoted(name.as_ref())).collect();
    if let Some(extra) = list.get_mut(LONGEST_LIST) {
        "...".clone_into(extra);
    }
    list.join(", ")
}
