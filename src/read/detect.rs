//! Tells a file's format from its first text, with its extension as a hint.

use super::numbered::{dimacs, matrix_market, metis, pajek, ucinet};
use super::{Format, dot, gml, json, sections, xml};

/// How many rows of one width make a file an edge list, whatever its name.
const REGULAR_ROWS: usize = 200;

type Test = fn(&str) -> bool;

/// The formats that announce themselves. GraphML stands for XML, whose root element decides.
const MARKED: [(Format, Test); 12] = [
    (Format::Json, json::recognises),
    (Format::GraphMl, xml::recognises),
    (Format::MatrixMarket, matrix_market::recognises),
    (Format::Pajek, pajek::recognises),
    (Format::Dot, dot::recognises),
    (Format::Gml, gml::recognises),
    (Format::Dimacs, dimacs::recognises),
    (Format::Ucinet, ucinet::recognises),
    (Format::Gdf, sections::is_gdf),
    (Format::Tgf, sections::is_tgf),
    (Format::Lgl, sections::is_lgl),
    (Format::MultilineAdjacencyList, sections::is_multiline),
];

/// The format that `head` is in. `None` means rows of some kind, which only a closer look can tell
/// apart. `whole` says that `head` is the entire file.
pub(super) fn detect(head: &str, whole: bool, hint: Option<Format>) -> Option<Format> {
    if let Some((format, _)) = MARKED.iter().find(|(_, recognises)| recognises(head)) {
        return Some(*format);
    }
    let lines = if whole { head } else { head.rsplit_once('\n').map_or("", |(lines, _)| lines) };
    let mut rows = lines.lines().filter(|line| !(line.trim().is_empty() || line.starts_with(['#', '%'])));
    let first = rows.next().unwrap_or_default();
    let width = |line: &str| line.split([' ', '\t', ',', ';']).filter(|cell| !cell.is_empty()).count();
    let is_numbers = |line: &str| line.split_ascii_whitespace().all(|word| word.parse::<u64>().is_ok());
    let widths: Vec<usize> = rows.take(REGULAR_ROWS).map(width).collect();
    let is_regular =
        || width(first) > 1 && !widths.is_empty() && widths.iter().all(|&other| other == width(first));
    match hint {
        _ if metis::recognises(lines, whole, hint == Some(Format::Metis)) => Some(Format::Metis),
        // A size line with no banner above it.
        Some(Format::MatrixMarket) if matrix_market::counts_entries(lines, whole) => hint,
        // These extensions are also given to edge lists, so the file must look the part.
        Some(Format::Metis) => {
            hint.filter(|_| is_numbers(first) && (2..=4).contains(&width(first)) && !is_regular())
        }
        Some(Format::Dimacs) => hint.filter(|_| first.starts_with("c ") || first.starts_with("p ")),
        Some(Format::Pajek) => hint.filter(|_| lines.lines().any(|line| line.starts_with('*'))),
        Some(Format::Lgl) => hint.filter(|_| head.starts_with('#')),
        Some(Format::Tgf | Format::MultilineAdjacencyList) => hint,
        // What fails to announce itself is damaged, and its own reader can best say how.
        Some(Format::Json | Format::GraphMl | Format::Gexf | Format::Gml | Format::Dot) => {
            hint.filter(|_| head.contains(['{', '[', '<']) || !is_regular())
        }
        _ => None,
    }
}
