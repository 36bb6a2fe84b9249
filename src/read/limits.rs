//! How much input is too much. `docs/formats.md` states these, with the graph's own limits.

/// The most bytes after decompression.
pub(super) const MAX_BYTES: u64 = 32 << 30;
/// The most bytes in a zip archive or a workbook, which is held in memory.
pub(super) const MAX_ARCHIVE_BYTES: u64 = 2 << 30;
/// Compressed data may grow this many times...
pub(super) const MAX_EXPANSION: u64 = 400;
/// ...or to this many bytes, if that is more.
pub(super) const FREE_EXPANSION_BYTES: u64 = 64 << 20;
/// The most layers of compression, one inside another.
pub(super) const MAX_LAYERS: usize = 3;
/// The most bytes in a line or, where lines mean nothing, in one string, tag or record.
pub(super) const MAX_PIECE_BYTES: usize = 32 << 20;
/// The most columns in a table of edges or vertices, as in Excel.
pub(super) const MAX_COLUMNS: usize = 1 << 14;
/// The most cells in a row of a matrix or an adjacency list, or values in a GML record.
pub(super) const MAX_CELLS: usize = 1 << 21;
/// The most values in one JSON record, which is parsed whole.
pub(super) const MAX_VALUES: usize = 1 << 22;
/// How deep brackets, braces and elements may nest.
pub(super) const MAX_DEPTH: usize = 100;

/// How many things a file may imply without spelling them out, given how many it does spell out:
/// vertices that only a header counts, copies of default values, edges between DOT subgraphs.
pub(super) fn allowance(spelled_out: usize) -> usize {
    5_000_000 + 16 * spelled_out
}
