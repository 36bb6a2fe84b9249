//! Writes results. `docs/output.md` specifies the formats.

mod atomic;
mod cell;
#[cfg(feature = "cli")]
mod columns;
mod csv;
mod document;
mod dot;
pub(crate) mod figure;
mod geojson;
mod gexf;
mod graphml;
mod json;
mod table;
mod timed;
mod xml;

#[cfg(feature = "viewer")]
pub(crate) use self::csv::measured_csv;
pub(crate) use self::csv::{bundles_csv, edges_csv, junctions_csv, vertices_csv};
#[cfg(feature = "cli")]
pub(crate) use atomic::to_stdout;
pub(crate) use atomic::{atomically, check_writable, is_stream, put_in_place, stage, would_replace};
#[cfg(feature = "cli")]
pub(crate) use columns::Columns;
#[cfg(feature = "cli")]
pub use columns::Entry;
pub(crate) use document::Document;
pub(crate) use dot::dot;
pub(crate) use geojson::geojson;
pub(crate) use gexf::gexf;
pub(crate) use graphml::graphml;
pub(crate) use json::json;
#[cfg(feature = "cli")]
pub(crate) use json::json_value;
