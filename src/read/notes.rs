//! What the user is told about a file that was read.

use crate::{Graph, ReadOptions};

#[derive(Debug, Default)]
pub(super) struct Notes {
    /// The format, then how it was stored.
    pub kind: Vec<String>,
    remarks: Vec<String>,
    warnings: Vec<String>,
    /// Warnings that may arise on many lines: the text, the first line and the count.
    tallies: Vec<(&'static str, u64, u64)>,
    /// The flags that have had their effect.
    applied: Vec<&'static str>,
}

impl Notes {
    /// Adds a few words to the summary.
    pub fn remark(&mut self, remark: impl Into<String>) {
        self.remarks.push(remark.into());
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Records that some flags, if they were given, have had their effect.
    pub fn apply(&mut self, flags: &[&'static str]) {
        for flag in flags {
            if !self.applied.contains(flag) {
                self.applied.push(flag);
            }
        }
    }

    pub fn has_applied(&self, flag: &str) -> bool {
        self.applied.contains(&flag)
    }

    /// Warns of the flags that were given and had no effect on `what`.
    pub fn warn_of_idle_flags(&mut self, options: &ReadOptions, what: &str) {
        let idle: Vec<&str> = options.flags().filter(|flag| !self.has_applied(flag)).collect();
        match idle[..] {
            [] => {}
            [flag] => self.warn(format!("{flag} does not apply to {what}, and was ignored")),
            _ => self.warn(format!("{} do not apply to {what}, and were ignored", idle.join(", "))),
        }
    }

    /// Warns once, however many lines it is called for.
    pub fn tally(&mut self, line: u64, warning: &'static str) {
        match self.tallies.iter_mut().find(|tally| tally.0 == warning) {
            Some(tally) => tally.2 += 1,
            None => self.tallies.push((warning, line, 1)),
        }
    }

    /// The warnings since the last call, each naming the file.
    pub fn take_warnings(&mut self, name: &str) -> Vec<String> {
        let tallies = self.tallies.drain(..).map(|(warning, line, count)| match count {
            1 => format!("{name}, line {line}: {warning}"),
            _ => format!("{name}, line {line} and {} more: {warning}", count - 1),
        });
        let named = self.warnings.drain(..).map(|warning| {
            format!("{name}{}{warning}", if warning.starts_with("line ") { ", " } else { ": " })
        });
        named.chain(tallies).collect()
    }

    pub fn summary(&self, name: &str, graph: &Graph) -> String {
        let mut parts = vec![format!(
            "{}, {}",
            counted(graph.vertex_count(), "vertex", "vertices"),
            counted(graph.edge_count(), "edge", "edges")
        )];
        parts.extend(self.remarks.iter().cloned());
        if graph.merged_edges() > 0 {
            let rows = counted(graph.merged_edges() as usize, "edge", "edges");
            let has_attributes = graph.times().is_none() && graph.edge_attributes().iter().next().is_some();
            let kept = if has_attributes { ", keeping the first's attributes" } else { "" };
            parts.push(format!("{rows} merged as repeated or reversed{kept}"));
        }
        if graph.self_loops() > 0 {
            parts
                .push(format!("{} skipped", counted(graph.self_loops() as usize, "self-loop", "self-loops")));
        }
        let kind = if self.kind.is_empty() { String::new() } else { format!(" ({})", self.kind.join(", ")) };
        format!("{name}{kind}: {}", parts.join("; "))
    }
}

pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
