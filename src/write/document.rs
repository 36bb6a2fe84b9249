//! What the data formats write.

use glam::Vec2;

use crate::{Backbone, Bundles, Graph, Progress};

/// A bundled graph, ready to be written.
#[derive(Clone, Copy)]
pub(crate) struct Document<'a> {
    pub graph: &'a Graph,
    pub backbone: &'a Backbone,
    pub bundles: &'a Bundles,
    /// Per vertex; y runs down.
    pub positions: Option<&'a [Vec2]>,
    pub progress: &'a Progress,
}
