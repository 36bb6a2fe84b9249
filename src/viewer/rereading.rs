//! Reading the last file again with other columns: the choices so far, and the first rows as they would read.

use super::task::Task;
use crate::pipeline::Source;
use crate::read::TableHead;
use crate::{Options, ReadOptions};

#[derive(Default)]
pub(super) struct Rereading {
    /// The last file that was opened, or that failed to open, and its options.
    last: Option<(Source, Options)>,
    /// There while the dialog is open.
    pub choices: Option<ReadOptions>,
    /// The first rows by the latest choices, or why there are none to show.
    pub head: Option<Result<TableHead, String>>,
    peeking: Option<Task<Option<TableHead>>>,
}

impl Rereading {
    pub fn remember(&mut self, source: &Source, options: &Options) {
        *self = Self { last: Some((source.clone(), options.clone())), ..Self::default() };
    }

    pub fn begin(&mut self) {
        (self.choices, self.head) = (self.last.as_ref().map(|(_, options)| options.read.clone()), None);
        self.peek();
    }

    /// Starts to read the first rows by the present choices.
    pub fn peek(&mut self) {
        self.peeking = Some(match (self.last.clone(), self.choices.clone()) {
            (Some((Source::File(path), _)), Some(choices)) => Task::spawn("peek", move |progress| {
                TableHead::of(&path, &ReadOptions { progress: progress.clone(), ..choices })
            }),
            _ => Task::done(Ok(None)),
        });
    }

    pub fn name(&self) -> String {
        self.last.as_ref().map_or_else(String::new, |(source, _)| source.name().into_owned())
    }

    pub fn is_busy(&self) -> bool {
        self.peeking.is_some()
    }

    /// Says whether new rows have come.
    pub fn tick(&mut self) -> bool {
        let Some(outcome) = Task::take_finished(&mut self.peeking) else { return false };
        let no_table = "Only a table in a file has columns to choose.";
        self.head =
            Some(outcome.map_err(|error| error.to_string()).and_then(|head| head.ok_or(no_table.into())));
        true
    }

    /// Closes the dialog, and gives what to open.
    pub fn finish(&mut self) -> Option<(Source, Options)> {
        let ((source, options), read) = self.last.clone().zip(self.choices.take())?;
        Some((source, Options { read, ..options }))
    }
}
