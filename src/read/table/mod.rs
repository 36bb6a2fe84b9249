//! Everything that comes as rows of cells: edge lists and tables, adjacency lists and matrices, SIF.
//!
//! These formats have no mark of their own, so a sample of the first rows is studied before any is
//! read: how cells are delimited, whether there is a header, what shape the rows have and what each
//! column is for. The rows then stream past once, and one that contradicts the sample is an error.

mod body;
mod columns;
mod comments;
mod cuts;
mod dialect;
pub(super) mod dictionary;
mod edges;
mod ends;
pub(super) mod head;
mod header;
mod lists;
mod matrix;
#[cfg(feature = "cli")]
pub(super) mod memory;
mod neighbours;
mod plain;
mod profile;
mod records;
mod rivals;
mod rows;
mod sample;
mod shape;
pub(super) mod text;
mod vertices;
pub(super) mod workbook;

pub(super) use ends::ends_among;
pub(super) use records::Records;
pub(super) use rows::Row;
