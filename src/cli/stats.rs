//! `lsqt stats`: counts, stretch, the largest bundles and the time of each phase.

use std::cmp::Reverse;
use std::io::{self, Write};

use serde::Serialize;

use super::input_args::InputArgs;
use super::report;
use crate::pipeline::{Bundled, Seconds};
use crate::{Bundle, Result, write};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt stats sample:flights
  lsqt stats edges.txt --largest-component --tree akpw --json")]
pub(super) struct Args {
    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
    /// How many of the largest bundles to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,
    #[command(flatten)]
    pub input: InputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let bundled = report::load(&self.input.source(), &self.input.recipe())?;
        let stats = Stats::new(&bundled, self.top);
        write::to_stdout(|out| {
            if self.json {
                write::json_value(out, &stats)?;
                writeln!(out)
            } else {
                stats.write_table(out)
            }
        })
    }
}

/// The names of the fields are the keys of `--json`, which scripts rely on.
#[derive(Serialize)]
struct Stats<'a> {
    vertices: usize,
    edges: usize,
    components: usize,
    self_loops: u64,
    merged_edges: u64,
    backbone_edges: usize,
    remainder_edges: usize,
    segments: u64,
    bundles: usize,
    average_stretch: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    weighted_stretch: Option<f64>,
    max_stretch: u32,
    largest_bundles: Vec<RankedBundle<'a>>,
    seconds: Seconds,
}

#[derive(Serialize)]
struct RankedBundle<'a> {
    source: &'a str,
    target: &'a str,
    size: u32,
    #[serde(skip)]
    labels: [&'a str; 2],
}

impl<'a> Stats<'a> {
    fn new(bundled: &'a Bundled, top: usize) -> Self {
        let Bundled { graph, backbone, bundles, .. } = bundled;
        let mut ranked: Vec<Bundle> = bundles.iter().collect();
        ranked.sort_by_key(|bundle| Reverse(bundle.size));
        let describe = |bundle: &Bundle| RankedBundle {
            source: graph.id(bundle.child),
            target: graph.id(bundle.parent),
            size: bundle.size,
            labels: [graph.label(bundle.child), graph.label(bundle.parent)],
        };
        let backbone_edges = graph.vertex_count() - backbone.component_count();
        Self {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            components: backbone.component_count(),
            self_loops: bundled.graph.self_loops(),
            merged_edges: bundled.graph.merged_edges(),
            backbone_edges,
            remainder_edges: graph.edge_count() - backbone_edges,
            segments: bundles.segment_count(),
            bundles: ranked.len(),
            average_stretch: bundles.average_stretch(),
            weighted_stretch: bundles.weighted_stretch(),
            max_stretch: bundles.max_stretch(),
            largest_bundles: ranked.iter().take(top).map(describe).collect(),
            seconds: bundled.seconds,
        }
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut row = |name: &str, value: &dyn std::fmt::Display| writeln!(out, "{name:<18}{value:>12}");
        row("vertices", &self.vertices)?;
        row("edges", &self.edges)?;
        row("components", &self.components)?;
        row("self-loops", &self.self_loops)?;
        row("merged edges", &self.merged_edges)?;
        row("backbone edges", &self.backbone_edges)?;
        row("remainder edges", &self.remainder_edges)?;
        row("segments", &self.segments)?;
        row("bundles", &self.bundles)?;
        row("average stretch", &format!("{:.3}", self.average_stretch))?;
        if let Some(stretch) = self.weighted_stretch {
            row("weighted stretch", &format!("{stretch:.3}"))?;
        }
        row("max stretch", &self.max_stretch)?;

        if let Some(largest) = self.largest_bundles.first() {
            writeln!(out, "\nlargest bundles")?;
            let width = largest.size.to_string().len();
            for bundle in &self.largest_bundles {
                let [source, target] = bundle.labels.map(report::printable);
                writeln!(out, "  {:>width$} edges  {source} -- {target}", bundle.size)?;
            }
        }
        let Seconds { read, tree, bundle } = self.seconds;
        writeln!(out, "\nseconds: read {read:.3}, tree {tree:.3}, bundle {bundle:.3}")
    }
}
