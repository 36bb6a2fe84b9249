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
    /// AKPW's parameter: larger values grow larger clusters. Implies --tree akpw
    /// [default: the authors' formula; try 2 on meshes]
    #[arg(long, value_name = "X", value_parser = growth)]
    akpw_growth: Option<f64>,
}

impl TreeArgs {
    /// `None` when no flag was given, so that a saved file keeps its own backbone.
    pub fn options(&self) -> Option<TreeOptions> {
        let kind = self.tree.or(self.akpw_growth.map(|_| TreeKind::Akpw));
        (kind.is_some() || self.effort.is_some() || self.weights.is_some()).then(|| TreeOptions {
            kind: kind.unwrap_or_default(),
            effort: self.effort.unwrap_or_default(),
            weights: self.weights.unwrap_or_default(),
            akpw_growth: self.akpw_growth,
            ..TreeOptions::default()
        })
    }
}

fn growth(text: &str) -> Result<f64, String> {
    let number = text.parse().map_err(|_| "expected a number")?;
    crate::tree::check_growth(number).map_err(|error| error.to_string())
}
