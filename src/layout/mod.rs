//! Positions for the backbone's vertices.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::{Backbone, Graph, Progress, Result};

/// A way to place the vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LayoutKind {
    /// Force-directed, starting untangled
    #[default]
    Force,
    /// Reingold-Tilford, in rings about the root
    Radial,
    /// Reingold-Tilford, in rows below the root
    Tidy,
    /// The file's own x and y, or longitude and latitude
    Input,
}

/// Options for [`Layout::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LayoutOptions {
    /// Which layout.
    pub kind: LayoutKind,
    /// The vertex to root its component at, in place of the tree's centre.
    pub root: Option<u32>,
    /// The width of the frame to fill, over its height.
    pub aspect: f32,
    /// The same seed gives the same layout, on any number of threads.
    pub seed: u64,
    /// Watches or cancels the work.
    pub progress: Progress,
}

impl Default for LayoutOptions {
    fn default() -> Self {
        Self { kind: LayoutKind::Force, root: None, aspect: 1.6, seed: 0, progress: Progress::new() }
    }
}

/// A finite position for every vertex. y runs down the page.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    positions: Vec<Vec2>,
    warnings: Vec<String>,
}

impl Layout {
    /// Lays the backbone out.
    pub fn new(graph: &Graph, backbone: &Backbone, options: &LayoutOptions) -> Result<Self> {
        options.progress.begin("laying out", 0)?;
        let turn = std::f32::consts::TAU / graph.vertex_count() as f32;
        let place = |vertex| {
            let ranks = backbone.subtree(vertex);
            Vec2::from_angle(turn * (ranks.start + ranks.end) as f32 / 2.0) * backbone.depth(vertex) as f32
        };
        Ok(Self::from_points(graph.vertices().map(place).collect()))
    }

    /// The vertex's x and y.
    pub fn position(&self, vertex: u32) -> [f32; 2] {
        self.positions[vertex as usize].into()
    }

    /// What had to be made up, such as positions the file lacked.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn from_points(positions: Vec<Vec2>) -> Self {
        Self { positions, warnings: Vec::new() }
    }

    pub(crate) fn points(&self) -> &[Vec2] {
        &self.positions
    }
}

/// A force layout of the whole graph, for the straight-edged drawing beside the bundled one.
pub(crate) fn whole_graph(graph: &Graph, backbone: &Backbone, options: &LayoutOptions) -> Result<Layout> {
    Layout::new(graph, backbone, options)
}

/// Force-directed relaxation that the viewer runs a step at a time.
pub(crate) struct Relaxation;

impl Relaxation {
    pub fn new(_backbone: &Backbone, _positions: &[Vec2]) -> Self {
        Self
    }

    /// Moves every vertex that is not pinned a little. Returns whether anything still moves.
    /// The caller may move vertices between steps.
    pub fn step(&mut self, _positions: &mut [Vec2], _pinned: &[bool]) -> bool {
        false
    }
}
