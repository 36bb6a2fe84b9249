//! Flags that say how to find the backbone.

use crate::{Effort, TreeKind, TreeOptions, WeightRole};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Backbone")]
pub(super) struct TreeArgs {
    /// How to find the backbone [default: refined]
    #[arg(long, value_name = "KIND")]
    tree: Option<TreeKind>,
    /// How hard to refine it [default: normal]
    #[arg(long)]
    effort: Option<Effort>,
    /// What the file's weights mean [default: strength]
    #[arg(long, value_name = "ROLE")]
    weights: Option<WeightRole>,
}

impl TreeArgs {
    /// `None` when no flag was given, so that a saved file keeps its own backbone.
    pub fn options(&self) -> Option<TreeOptions> {
        (self.tree.is_some() || self.effort.is_some() || self.weights.is_some()).then(|| TreeOptions {
            kind: self.tree.unwrap_or_default(),
            effort: self.effort.unwrap_or_default(),
            weights: self.weights.unwrap_or_default(),
            ..TreeOptions::default()
        })
    }
}
