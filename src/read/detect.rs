//! Tells a file's format from its first text, with its extension as a hint.

use super::numbered::{dimacs, matrix_market, metis, pajek};
use super::{Format, gml, json};

/// The format that `head` is in. `None` means rows of some kind, which only a closer look can tell
/// apart. `whole` says that `head` is the entire file.
pub(super) fn detect(head: &str, whole: bool, hint: Option<Format>) -> Option<Format> {
    let lines = if whole { head } else { head.rsplit_once('\n').map_or("", |(lines, _)| lines) };
    let found = [
        (Format::Json, json::recognises as fn(&str) -> bool),
        (Format::MatrixMarket, matrix_market::recognises),
        (Format::Pajek, pajek::recognises),
        (Format::Gml, gml::recognises),
        (Format::Dimacs, dimacs::recognises),
    ]
    .into_iter()
    .find_map(|(format, recognises)| recognises(head).then_some(format));
    found.or_else(|| metis::recognises(lines, whole, hint == Some(Format::Metis)).then_some(Format::Metis))
}
