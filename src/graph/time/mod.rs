//! When each row happened, or began and ended.
//!
//! Times lie beside the attribute columns and are numbered like them: by edge, and then by kept row. The column
//! that they were read from keeps only each edge's first value, and [`Graph::row_values`] spells out the rest.

pub(crate) mod calendar;
mod chart;
mod clock;
#[cfg(test)]
mod tests;

pub(crate) use clock::{Clock, Window};

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::numbers::Numbers;
use super::{Column, Graph, Value};
use crate::{Error, Result};

/// What a graph's times are. Part of the saved format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Timing {
    /// What to call them.
    pub name: String,
    pub clock: Clock,
    /// Whether rows last. One with no start or no end then runs on for ever that way.
    pub lasts: bool,
    /// The attributes that hold the starts and the ends, where there are such.
    pub columns: [Option<String>; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Times {
    pub timing: Timing,
    /// NaN for a row that has no time.
    starts: Numbers,
    /// Empty unless rows last.
    ends: Numbers,
}

impl Times {
    pub fn new(timing: Timing) -> Self {
        Self { timing, starts: Numbers::default(), ends: Numbers::default() }
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Whether every time is sure to be written as a whole number.
    pub fn are_whole(&self) -> bool {
        self.timing.clock != Clock::Excel && self.starts.are_whole() && self.ends.are_whole()
    }

    /// Adds the next row's start and end.
    pub fn push(&mut self, [start, end]: [Option<f64>; 2]) {
        if self.timing.lasts {
            self.starts.push(start.unwrap_or(f64::NEG_INFINITY));
            self.ends.push(end.unwrap_or(f64::INFINITY));
        } else {
            self.starts.push(start.unwrap_or(f64::NAN));
        }
    }

    /// The row's start and end, which are the same unless rows last.
    #[inline]
    pub fn of(&self, row: u32) -> Window {
        let start = self.starts.get(row as usize).unwrap_or(f64::NAN);
        [start, self.ends.get(row as usize).unwrap_or(start)]
    }

    /// Whether any of the row's time lies in the window.
    #[inline]
    pub fn meets(&self, row: u32, [first, last]: Window) -> bool {
        let [start, end] = self.of(row);
        start <= last && end >= first
    }

    /// The earliest and the latest time that these rows name, unless they name none.
    pub fn extent(&self, rows: impl Iterator<Item = u32>) -> Option<Window> {
        let named = rows.flat_map(|row| self.of(row)).filter(|time| time.is_finite());
        named.map(|time| [time; 2]).reduce(|[first, last], [time, _]| [first.min(time), last.max(time)])
    }

    /// Those of these rows, in this order.
    pub(super) fn picked(&self, rows: impl Iterator<Item = u32> + Clone) -> Self {
        let pick = |all: &Numbers| rows.clone().filter_map(|row| all.get(row as usize)).collect();
        Self { timing: self.timing.clone(), starts: pick(&self.starts), ends: pick(&self.ends) }
    }
}

impl Graph {
    pub(crate) fn times(&self) -> Option<&Times> {
        self.times.as_ref()
    }

    /// The same, for one who cannot do without.
    pub(crate) fn required_times(&self) -> Result<&Times> {
        let none =
            || Error::Invalid("the graph has no times; --time names the column that holds them".into());
        self.times().ok_or_else(none)
    }

    /// From the earliest time of any row to the latest.
    pub(crate) fn time_extent(&self) -> Option<Window> {
        self.times()?.extent(self.all_rows())
    }

    /// For a saved graph, whose times are those of its edges and then of its rows.
    pub(crate) fn with_times(self, times: Option<Times>) -> Self {
        Self { times, ..self }
    }

    /// The time of each row, if this column of the edges' attributes is one that times were read from.
    pub(crate) fn times_in(&self, column: &Column) -> Option<impl Fn(u32) -> f64 + Sync + Clone + use<'_>> {
        let (times, named) =
            (self.times()?, |name: &Option<String>| self.edge_attributes.column(name.as_ref()?));
        let is_it = |name| named(name).is_some_and(|own| std::ptr::eq(own, column));
        let end = times.timing.columns.iter().position(is_it)?;
        Some(move |row| times.of(row)[end])
    }

    /// The value of each edge or kept row in a column of the edges' attributes.
    pub(crate) fn row_values<'a>(
        &'a self,
        column: &'a Column,
    ) -> impl Fn(u32) -> Option<Cow<'a, Value>> + Sync {
        let timed = self.times_in(column).zip(self.times());
        move |row| match &timed {
            Some((time_of, times)) => times.timing.clock.value(time_of(row)).map(Cow::Owned),
            None => column.get(row).map(Cow::Borrowed),
        }
    }

    /// If times were read from this column: the value of each edge's first admitted row. They are written as the
    /// file had them if that holds for them all.
    pub(crate) fn first_times(&self, column: &Column, admits: impl Fn(u32) -> bool) -> Option<Column> {
        let value_of = self.times_in(column).map(|_| self.row_values(column))?;
        let firsts = self
            .rows_by_edge()
            .filter_map(|(edge, rows)| Some((edge, rows.start, rows.clone().find(|&row| admits(row))?)));
        let firsts = Vec::from_iter(firsts);
        let are_as_read = firsts.iter().all(|&(_, first, admitted)| first == admitted);
        let value = |edge, row| {
            if are_as_read { column.get(edge).cloned() } else { value_of(row).map(Cow::into_owned) }
        };
        Some(firsts.into_iter().filter_map(|(edge, _, row)| Some((edge, value(edge, row)?))).collect())
    }

    /// Whether the attribute's values are held as times, so that rows need no copies of them.
    pub(crate) fn is_timed(&self, name: &str) -> bool {
        self.times().is_some_and(|times| times.timing.columns.iter().flatten().any(|own| own == name))
    }

    pub(super) fn retain_times(&mut self, is_kept: impl Fn(u32) -> bool) {
        if let Some(times) = &mut self.times {
            (times.starts, times.ends) = (times.starts.only(&is_kept), times.ends.only(&is_kept));
        }
    }
}
