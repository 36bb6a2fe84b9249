//! What a caller can choose about the whole pipeline.

use crate::{Error, Graph, LayoutKind, LayoutOptions, Progress, ReadOptions, Result, TreeOptions};

/// Options for a [`Drawing`](crate::Drawing). The defaults are the program's.
///
/// The seed here, and the progress given to each step, replace those inside `read` and `tree`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How to read a file.
    pub read: ReadOptions,
    /// Whether to keep only the component with the most vertices.
    pub largest_component: bool,
    /// `None` keeps a saved file's backbone, and otherwise means the defaults.
    pub tree: Option<TreeOptions>,
    /// The same seed gives the same backbone and layout, on any number of threads.
    pub seed: u64,
    /// `None` keeps a saved file's positions, and otherwise means the default.
    pub layout: Option<LayoutKind>,
    /// The id or label of the vertex to root the layout at.
    pub root: Option<String>,
    /// The width of the frame to fill, over its height.
    pub aspect: f32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            read: ReadOptions::default(),
            largest_component: false,
            tree: None,
            seed: 0,
            layout: None,
            root: None,
            aspect: LayoutOptions::default().aspect,
        }
    }
}

impl Options {
    pub(super) fn for_tree(&self, progress: &Progress) -> TreeOptions {
        TreeOptions { seed: self.seed, progress: progress.clone(), ..self.tree.clone().unwrap_or_default() }
    }

    /// Fails if the root is not one of the graph's vertices.
    pub(super) fn for_layout(&self, graph: &Graph, progress: &Progress) -> Result<LayoutOptions> {
        let find = |name: &str| {
            let missing = || format!("cannot root the layout at \"{name}\": no vertex has that id or label");
            graph.find(name).ok_or_else(|| Error::Invalid(missing()))
        };
        Ok(LayoutOptions {
            kind: self.layout.unwrap_or_default(),
            root: self.root.as_deref().map(find).transpose()?,
            aspect: self.aspect,
            seed: self.seed,
            progress: progress.clone(),
        })
    }
}
