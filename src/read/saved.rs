//! lsqt's own JSON: a graph with its backbone, positions and view. `docs/output.md` specifies it.
//!
//! Every later release must open version 1, so nothing here may change its meaning. The format's words
//! are defined once, on [`Saved`], and the writer takes them from there. Routes and bundles follow from
//! the backbone, so they are skipped and found again.

mod parse;
mod restore;

use std::borrow::Cow;
use std::io::BufRead;

use serde::{Deserialize, Serialize};

use crate::graph::{Direction, Frame};
use crate::{Backbone, Graph, Progress, Result, WeightRole};

const VERSION: u64 = 1;

/// What a saved file holds besides its graph.
#[derive(Clone, Debug)]
pub(crate) struct Saved {
    /// Per vertex; `NONE` for a root.
    pub parents: Vec<u32>,
    pub weights: WeightRole,
    pub positions: Option<Vec<glam::Vec2>>,
    /// Style, filters, pins and camera, which only the scene understands.
    pub view: Option<serde_json::Value>,
}

/// The object under `"lsqt"`. Only the version is required.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Header {
    version: u64,
    weights: WeightRole,
    /// These two are of the input that the graph was first read from.
    self_loops: u64,
    merged_edges: u64,
    #[serde(with = "FrameName")]
    input_frame: Frame,
    /// The keys of the attributes, in the input's order, which sparse records do not show.
    pub node_attributes: Vec<String>,
    pub edge_attributes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<serde_json::Value>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Frame", rename_all = "kebab-case")]
enum FrameName {
    YDown,
    YUp,
    Geographic,
}

impl Saved {
    /// The warning for a caller who may take the graph out of an import and leave the rest.
    pub const ONLY_THE_GRAPH: &str = "the saved backbone, positions and view are not part of the graph; \
        Drawing::open and Drawing::from_import keep them";
    /// The keys that lsqt gives a meaning in a vertex's record.
    pub const VERTEX_KEYS: &[&str] = &["id", "label", "parent", "x", "y", "input_x", "input_y", "non_finite"];
    /// The keys that lsqt gives a meaning in an edge's record.
    pub const EDGE_KEYS: &[&str] = &[
        "source",
        "target",
        "weight",
        "backward_weight",
        "direction",
        "backbone",
        "stretch",
        "bundle_size",
        "path",
        "non_finite",
    ];

    /// A header of the current version, with no attributes or view yet.
    pub fn header(graph: &Graph, backbone: &Backbone) -> Header {
        let input_frame = graph.coordinates().map(|coordinates| coordinates.frame).unwrap_or_default();
        Header {
            version: VERSION,
            weights: backbone.weight_role(),
            input_frame,
            self_loops: graph.self_loops(),
            merged_edges: graph.merged_edges(),
            ..Header::default()
        }
    }

    /// The attribute's name, with one more underscore if it is a reserved key followed by any number.
    pub fn key_of_attribute<'a>(name: &'a str, reserved: &[&str]) -> Cow<'a, str> {
        if reserved.contains(&name.trim_end_matches('_')) { format!("{name}_").into() } else { name.into() }
    }

    pub fn direction_name(direction: Direction) -> &'static str {
        match direction {
            Direction::Undirected => "none",
            Direction::Forward => "forward",
            Direction::Both => "both",
        }
    }

    /// The part of an edge's weight that runs from its source to its target.
    pub fn forward_weight(total: f64, backward: f64) -> f64 {
        if backward.is_finite() { total - backward } else { total }
    }
}

/// Undoes [`Saved::key_of_attribute`].
fn attribute_of_key<'a>(key: &'a str, reserved: &[&str]) -> &'a str {
    key.strip_suffix('_').filter(|name| reserved.contains(&name.trim_end_matches('_'))).unwrap_or(key)
}

/// Whether text that starts with `head` is lsqt's own JSON: an object whose first member is `"lsqt"`.
pub(super) fn recognises(head: &[u8]) -> bool {
    let tokens = ["{", "\"lsqt\"", ":", "{"];
    tokens
        .iter()
        .try_fold(head, |rest, token| rest.trim_ascii_start().strip_prefix(token.as_bytes()))
        .is_some()
}

/// Reads decoded UTF-8.
pub(super) fn read(text: impl BufRead, name: &str, progress: &Progress) -> Result<(Graph, Saved)> {
    parse::file(text, name, progress)
}
