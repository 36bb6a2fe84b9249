//! Flags that say how to find the backbone.

use crate::community::Communities;
use crate::{Effort, Grouping, TreeKind, TreeOptions, WeightRole};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Backbone")]
pub(super) struct TreeArgs {
    /// Which communities to keep together: auto (those detected, if they beat chance), detect (regardless),
    /// none, or a vertex attribute [default: auto, or none with --tree]
    #[arg(long, value_name = "WHICH")]
    communities: Option<Grouping>,
    /// Above 1, more and smaller communities [default: 1]
    #[arg(long, value_name = "X", value_parser = resolution)]
    resolution: Option<f64>,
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
        let groups = self.communities.is_some() || self.resolution.is_some();
        let implied = if kind.is_some() { Grouping::None } else { Grouping::Auto };
        (kind.is_some() || self.effort.is_some() || self.weights.is_some() || groups).then(|| TreeOptions {
            communities: self.communities.clone().unwrap_or(implied),
            resolution: self.resolution,
            kind: kind.unwrap_or_default(),
            effort: self.effort.unwrap_or_default(),
            weights: self.weights.unwrap_or_default(),
            akpw_growth: self.akpw_growth,
            ..TreeOptions::default()
        })
    }
}

fn resolution(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number| Communities::RESOLUTIONS.contains(number));
    number.ok_or("expected a number from 0.01 to 100")
}

fn growth(text: &str) -> Result<f64, String> {
    let number = text.parse().map_err(|_| "expected a number")?;
    crate::tree::check_growth(number).map_err(|error| error.to_string())
}
