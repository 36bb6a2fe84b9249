//! lsqt's own JSON: a graph with its backbone, positions and view.

use std::io::BufRead;

use crate::{Error, Graph, Progress, Result, WeightRole};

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

/// Whether text that starts with `head` is lsqt's own JSON.
pub(super) fn recognises(_head: &[u8]) -> bool {
    false
}

/// Reads decoded UTF-8.
pub(super) fn read(_text: impl BufRead, name: &str, _progress: &Progress) -> Result<(Graph, Saved)> {
    Err(Error::Invalid(name.to_owned()))
}
