//! `lsqt generate`: a synthetic graph, as an edge list.

use std::io::{self, Write};
use std::path::PathBuf;

use super::report;
use crate::generate::Spec;
use crate::{Format, Result, write};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lsqt generate grid:64x64 -o grid.txt
  lsqt generate powerlaw:10000:100000 --seed 7 | lsqt stats -")]
pub(super) struct Args {
    #[arg(help = format!("The family and size: {}", Spec::HELP))]
    spec: Spec,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
    /// The same seed gives the same graph
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Args {
    pub fn run(self) -> Result<()> {
        write::check_writable(&self.output)?;
        let separator = self.separator();
        let (vertex_count, edges) = self.spec.generate(self.seed)?;
        write::atomically(&self.output, |out| edge_list(out, vertex_count, &edges, separator))
    }

    /// The one that OUT's extension promises. Warns if that promises something else altogether.
    fn separator(&self) -> char {
        let extension = self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.parse() {
            Ok(Format::Csv) => return ',',
            Ok(Format::Tsv) => return '\t',
            Ok(Format::EdgeList) => {}
            Err(_) if !["gz", "bz2", "zst", "zip"].contains(&extension.as_str()) => {}
            _ => report::warnings(&[format!(
                "writing a plain edge list, though the name ends in .{extension}"
            )]),
        }
        ' '
    }
}

/// One edge a line, then each isolated vertex on a line of its own.
fn edge_list(out: &mut dyn Write, vertex_count: u32, edges: &[[u32; 2]], separator: char) -> io::Result<()> {
    let mut isolated = vec![true; vertex_count as usize];
    for &[source, target] in edges {
        writeln!(out, "{source}{separator}{target}")?;
        (isolated[source as usize], isolated[target as usize]) = (false, false);
    }
    (0..vertex_count)
        .filter(|&vertex| isolated[vertex as usize])
        .try_for_each(|vertex| writeln!(out, "{vertex}"))
}
