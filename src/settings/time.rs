//! Options about time and comparison.

use std::path::{Path, PathBuf};

use super::argument::put;
use super::{Section, Settings, command, setting};
use crate::write::figure::Series;
use crate::{Drawing, Progress, Result};

pub(super) const TIME: Section = Section {
    heading: "Time and comparison",
    commands: command::WITH_A_GRAPH,
    settings: &[
        setting(
            "time",
            "COL",
            "When each row happened or began, or none [default: found where it is plain]",
            |plan, value| put(&mut plan.options.read.time, value.name()),
        ),
        setting("until", "COL", "When each row ended", |plan, value| {
            put(&mut plan.options.read.until, value.name())
        }),
        setting("dates", "ORDER", "Whether 03/04/2024 puts the day first or the month", |plan, value| {
            put(&mut plan.options.read.day_first, value.among(&[("dmy", true), ("mdy", false)]))
        }),
        setting(
            "during",
            "FROM..TO",
            "Show only this period, both ends included: 2023-06, 2010..2014 or ..2023-06-14",
            |plan, value| put(&mut plan.options.time.during, window(value)),
        ),
        setting("against", "FROM..TO", "Show what changed since this window", |plan, value| {
            put(&mut plan.options.time.against, window(value))
        }),
        setting("compare", "OLDER", "Show what changed since this older file", |plan, value| {
            put(&mut plan.options.time.compare, value.path().map(|path| path.into_os_string()))
        })
        .excluding(&["against", "compare-by"]),
        setting(
            "compare-by",
            "NAME[=OLDER,NEWER]",
            "Show what changed between two values of an attribute of the edges",
            |plan, value| put(&mut plan.options.time.compare_by, value.name()),
        )
        .excluding(&["against"]),
    ],
};

pub(super) const SERIES: Section = Section {
    heading: "Time and comparison",
    commands: command::RENDER,
    settings: &[
        setting(
            "every",
            "STEP",
            "Write a picture for each step, such as 1d, 1mo or 5: a .gif, or files named by %d",
            |plan, value| {
                plan.options.read.needs_times = true;
                put(&mut plan.every, value.name())
            },
        ),
        setting("cumulative", "", "Each of those pictures also shows all that came before", |plan, value| {
            put(&mut plan.cumulative, value.switch())
        }),
    ],
};

impl Settings {
    /// Where the pictures go, if `every` asks for a series.
    pub(crate) fn series(&self, path: &Path) -> Result<Option<Series>> {
        self.plan().every.map(|_| Series::to(path)).transpose()
    }

    /// Returns anything that the user should be told.
    pub(crate) fn save_series(
        &self,
        drawing: &Drawing,
        series: &Series,
        inputs: &[PathBuf],
        progress: &Progress,
    ) -> Result<Vec<String>> {
        let (plan, figure) = (self.plan(), self.figure(drawing)?);
        let sheets = figure.sheets(&plan.every.unwrap_or_default(), plan.cumulative, progress)?;
        (0..sheets.len()).try_for_each(|nth| self.check_output(&series.path(nth), inputs))?;
        series.save(sheets, &mut self.rasteriser()?)
    }
}

/// One text, or its two ends apart.
fn window(value: &super::Argument) -> super::Outcome<String> {
    Ok(value.items(|text| vec![text.to_owned()]).join(".."))
}
