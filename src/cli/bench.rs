//! `lsqt bench`: frame times on this machine's adapter.

use std::io::{self, Write};

use glam::UVec2;

use super::flags::InputArgs;
use super::report;
use crate::render::gpu::Gpu;
use crate::settings::command;
use crate::viewer::{BenchOptions, Report, bench};
use crate::{Result, write};

const DEFAULT_SIZE: UVec2 = UVec2::new(1280, 720);

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt bench sample:debian
  lsqt bench edges.txt --json --size 3840x2160 --trace frames.json")]
pub(super) struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Frames in each scenario
    #[arg(long, value_name = "N", default_value_t = 120, value_parser = clap::value_parser!(u16).range(1..))]
    frames: u16,
    /// Draw the menu bar, the side panel and the status line too, which is the default
    #[arg(long, overrides_with = "no_panels", hide = true)]
    panels: bool,
    /// Leave out the menu bar, the side panel and the status line
    #[arg(long)]
    no_panels: bool,
    /// Skip the plain baseline, which takes minutes for millions of edges on a software adapter
    #[arg(long)]
    skip_plain: bool,
    #[command(flatten)]
    pub input: InputArgs<{ command::VIEW }>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (gpu, size) = (
            Gpu::headless(&mut self.input.adapter_choice())?,
            self.input.settings().plan().pixels.unwrap_or(DEFAULT_SIZE),
        );
        let settings = BenchOptions {
            size,
            frames: self.frames.into(),
            panels: !self.no_panels,
            plain: !self.skip_plain,
        };
        let report = report::with_progress(|progress| {
            progress.begin("measuring", 0)?;
            bench(gpu, self.input.launch(size), &settings, report::opened)
        })?;
        write::to_stdout(|out| {
            if self.json {
                write::json_value(out, &report).and_then(|()| writeln!(out))
            } else {
                table(out, &report)
            }
        })
    }
}

fn table(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    writeln!(
        out,
        "{} at {}, drawing on the {}; times in ms\n",
        report.adapter,
        format_args!("{}x{}", report.size.x, report.size.y),
        report.renderer.to_uppercase()
    )?;
    let frames = [
        ("one textured pass", Some(report.floor_ms)),
        ("plain strips", report.plain_frame_ms),
        ("exact frame", Some(report.full_frame_ms)),
    ];
    for (name, time) in frames.into_iter().filter_map(|(name, time)| Some((name, time?))) {
        writeln!(out, "{name:18}{time:10.1}")?;
    }
    writeln!(
        out,
        "\n{:10}{:>8}{:>8}{:>8}{:>10}{:>12}{:>8}{:>10}",
        "", "p50", "p95", "max", "settle", "pictures/s", "true", "uploaded"
    )?;
    for (name, times) in &report.scenarios {
        writeln!(
            out,
            "{name:10}{:8.1}{:8.1}{:8.1}{:10.1}{:12.1}{:8.1}{:10}",
            times.p50_ms,
            times.p95_ms,
            times.max_ms,
            times.settle_ms,
            times.pictures_per_s,
            times.true_pictures_per_s,
            times.uploaded_bytes
        )?;
    }
    Ok(())
}
