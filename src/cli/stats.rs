//! `lsqt stats`: counts, stretch, the largest bundles and the time of each phase.

use std::io::{self, Write};

use super::flags::InputArgs;
use super::report;
use crate::pipeline::Seconds;
use crate::settings::command;
use crate::{Result, Stats, write};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt stats edges.csv
  lsqt stats sample:flare --measures pagerank,betweenness   who matters
  lsqt stats sample:flare --path Data Easing                how two vertices are connected
  lsqt stats new.csv --compare old.csv --json               what changed, for a script")]
pub(super) struct Args {
    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub input: InputArgs<{ command::STATS }>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (settings, options) = (self.input.settings(), self.input.settings().options());
        let mut drawing = report::open(&self.input.source(), &options)?;
        if options.layout.is_some() {
            report::arrange(&mut drawing, &options)?;
        }
        let stats = report::with_progress(|progress| settings.stats(&drawing, progress))?;
        write::to_stdout(|out| {
            if self.json {
                write::json_value(out, &stats)?;
                writeln!(out)
            } else {
                write_table(&stats, out).and_then(|()| write_answers(&stats, out))
            }
        })
    }
}

fn write_time(stats: &Stats, out: &mut dyn Write) -> io::Result<()> {
    let all = &stats.over_time;
    if let Some(time) = &all.time {
        writeln!(out, "\ntimes {}", time.text)?;
    }
    if let Some(window) = all.window {
        writeln!(
            out,
            "in the window: {} rows, {} edges, {} vertices",
            window.rows, window.edges, window.vertices
        )?;
    }
    let Some((change, most)) = all.change.zip(all.most_changed.as_ref()) else { return Ok(()) };
    let line = |out: &mut dyn Write, counts: crate::Changes, name: &str| {
        writeln!(
            out,
            "{:>9}{:>9}{:>9}  {}",
            counts.kept,
            counts.added,
            counts.removed,
            report::printable(name)
        )
    };
    writeln!(out, "\n     kept    added  removed")?;
    line(out, change.vertices, "vertices")?;
    line(out, change.edges, "edges")?;
    for (kind, ranking) in
        [("vertices", &most.vertices), ("communities", &most.communities), ("bundles", &most.bundles)]
    {
        if !ranking.is_empty() {
            writeln!(out, "{kind} whose edges changed most")?;
        }
        ranking.iter().try_for_each(|ranked| line(out, ranked.edges, &ranked.name))?;
    }
    Ok(())
}

fn write_table(stats: &Stats, out: &mut dyn Write) -> io::Result<()> {
    let mut row = |name: &str, value: &dyn std::fmt::Display| writeln!(out, "{name:<18}{value:>12}");
    row("vertices", &stats.vertices)?;
    row("edges", &stats.edges)?;
    row("components", &stats.components)?;
    row("self-loops", &stats.self_loops)?;
    row("merged edges", &stats.merged_edges)?;
    row("backbone edges", &stats.backbone_edges)?;
    for (name, count) in [("shortcuts", stats.shortcuts), ("junctions", stats.junctions)] {
        if count > 0 {
            row(name, &count)?;
        }
    }
    row("remainder edges", &stats.remainder_edges)?;
    row("segments", &stats.segments)?;
    row("bundles", &stats.bundles)?;
    row("average stretch", &format!("{:.3}", stats.average_stretch))?;
    if let Some(stretch) = stats.weighted_stretch {
        row("weighted stretch", &format!("{stretch:.3}"))?;
    }
    row("max stretch", &stats.max_stretch)?;
    if let Some(measures) = stats.drawing {
        if let Some(layout) = measures.layout {
            row("layout", &layout.name())?;
        }
        if let Some(through) = measures.through {
            row("through", &format!("{through:.3}"))?;
        }
        row("distortion", &format!("{:.3}", measures.distortion))?;
        row("99th percentile", &format!("{:.3}", measures.distortion_p99))?;
        row("ink", &format!("{:.3}", measures.ink))?;
    }
    if let Some(finding) = &stats.communities {
        if let Some(firm) = finding.firm {
            row("firm", &format!("{firm:.3}"))?;
        }
        writeln!(out, "\n{}", report::printable(&finding.describe()))?;
    }

    write_time(stats, out)?;
    if let Some(largest) = stats.largest_bundles.first() {
        writeln!(out, "\nlargest bundles")?;
        let width = largest.size.to_string().len();
        for bundle in &stats.largest_bundles {
            let [source, target] = bundle.labels.each_ref().map(|label| report::printable(label));
            writeln!(out, "  {:>width$} edges  {source} -- {target}", bundle.size)?;
        }
    }
    let Seconds { read, communities, tree, bundle } = stats.seconds;
    writeln!(
        out,
        "\nseconds: read {read:.3}, communities {communities:.3}, tree {tree:.3}, bundle {bundle:.3}"
    )
}

fn write_answers(stats: &Stats, out: &mut dyn Write) -> io::Result<()> {
    for (name, ranking) in &stats.answers.measures {
        writeln!(out, "\nhighest {name}{}", if ranking.estimated { " (estimated)" } else { "" })?;
        for vertex in &ranking.top {
            let value = match vertex.value.as_f64() {
                Some(number) if number.fract() != 0.0 => format!("{number:.6}"),
                number => number.unwrap_or_default().to_string(),
            };
            writeln!(out, "  {value:>12}  {}", report::printable(&vertex.label))?;
        }
    }
    let Some(path) = &stats.answers.path else { return Ok(()) };
    let Some(path) = path else { return writeln!(out, "\nthere is no path") };
    writeln!(out, "\na shortest path, of {} step{}", path.len() - 1, if path.len() == 2 { "" } else { "s" })?;
    path.iter().try_for_each(|step| writeln!(out, "  {}", report::printable(&step.label)))
}
