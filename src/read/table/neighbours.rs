//! Tables and arrays of nearest neighbours: a vertex on each row, and several columns of other vertices.

use hashbrown::HashSet;

use super::body::each_row;
use super::header::{TableTop, ends_of};
use super::profile::{Holds, Kinship, Profile};
use super::rows::{Row, RowSource};
use super::sample::{Fit, counts_rows};
use crate::Result;
use crate::read::fault::listed;
use crate::read::intake::{Intake, Orientation};
use crate::read::number::is_missing;

/// How many columns that hold something else may come before the first of neighbours.
const LEADING_COLUMNS: usize = 4;

pub(super) struct Neighbourhood {
    /// The column of each row's vertex. With none, a row's place is its vertex's number.
    vertex: Option<usize>,
    columns: Vec<usize>,
}

impl Neighbourhood {
    /// Where the rows have a vertex and its neighbours, if they do. `whole` says that they are all there is.
    pub fn of(top: &TableTop, whole: bool) -> Option<(Self, Fit)> {
        let (rows, width) = (top.data, top.data.iter().map(Row::width).max()?);
        let is_even =
            top.header.map_or(rows.iter().all(|row| row.width() == width), |names| width <= names.width());
        if rows.len() < 4 || width < 3 || !is_even {
            return None;
        }
        let name = |column| top.header.map_or("", |header| header.cell(column));
        let profile = |column| Profile::of(rows, column, name(column));
        // Row numbers may stand before the vertices.
        let skipped = usize::from(counts_rows(rows, 0) && profile(1).holds == Holds::Text);
        let first = profile(skipped);
        let vertex = Some(skipped).filter(|_| first.is_unique() && !first.is_time);
        if vertex.is_none() && first.holds != Holds::WholeNumbers {
            return None;
        }
        let is_kin = |one: &Profile, other: &Profile| {
            let is_within = || other.counts.keys().all(|id| first.counts.contains_key(id));
            let is_varied = vertex.is_some() && other.counts.len() * 4 > rows.len();
            one.holds == other.holds
                && match one.holds {
                    Holds::Text => Kinship::of(one, other).is_population(),
                    Holds::WholeNumbers => {
                        one.overlap(other) > 0.5 || (is_varied && if whole { is_within() } else { width > 4 })
                    }
                    _ => false,
                }
        };
        let (mut columns, mut anchor) = (Vec::new(), None);
        for column in skipped + 1..width {
            if columns.is_empty() && column > LEADING_COLUMNS {
                return None;
            }
            let other = profile(column);
            let is_like_last = |(last, anchor): &(usize, Profile)| {
                stem(top, *last) == stem(top, column) && is_kin(anchor, &other)
            };
            if is_kin(&first, &other) || anchor.as_ref().is_some_and(is_like_last) {
                columns.push(column);
                anchor = Some((column, other));
            }
        }
        if vertex.is_none() {
            columns.insert(0, 0);
        }
        let found = Self { vertex, columns };
        let is_all = found.columns.len() + vertex.map_or(0, |vertex| vertex + 1) == width;
        let fit = found.fit(top, whole, is_all, first.holds == Holds::Text);
        (fit > Fit::Poor).then_some((found, fit))
    }

    /// `is_all` says that the rows hold nothing else, and `is_text` that the ids are names.
    fn fit(&self, top: &TableTop, whole: bool, is_all: bool, is_text: bool) -> Fit {
        let rows = top.data;
        // Some libraries count a vertex as its own nearest neighbour.
        let is_other = |&column: &usize| {
            self.vertex.is_none_or(|own| rows.iter().any(|row| row.cell(column) != row.cell(own)))
        };
        let others = Vec::from_iter(self.columns.iter().copied().filter(is_other));
        let has_repeats = |row: &&Row| {
            let (mut seen, mut ids) =
                (HashSet::new(), others.iter().chain(&self.vertex).map(|&at| row.cell(at)));
            ids.any(|id| is_id(id) && !seen.insert(id))
        };
        let is_series = others.iter().all(|&column| stem(top, column) == stem(top, others[0]));
        let is_edge_table = top.header.map_or(!is_all, |header| !is_series && ends_of(header).is_some());
        if is_edge_table || rows.iter().filter(has_repeats).count() * 20 > rows.len() {
            return Fit::Poor;
        }
        if self.vertex.is_none() {
            let greatest =
                rows.iter().flat_map(Row::filled).filter_map(|cell| cell.parse().ok()).fold(0.0, f64::max);
            let are_places =
                is_all && is_series && (!whole || (0.7..=1.0).contains(&(greatest / rows.len() as f64)));
            // Three columns of numbers are usually edges and weights.
            let fit = if others.len() > 3 || top.header.is_some() { Fit::Likely } else { Fit::Possible };
            return fit.when(are_places && others.len() + usize::from(whole) > 3);
        }
        // Names, and a column that repeats the vertex, each count for one more column.
        match others.len() + usize::from(is_text || others.len() < self.columns.len()) {
            4.. if is_series => Fit::Sure,
            count => Fit::Likely.when(count > 2),
        }
    }

    pub fn read(&self, top: &TableTop, rows: &mut dyn RowSource, intake: &mut Intake) -> Result<()> {
        intake.orientation = Orientation::Unstated;
        let has_zero = top.data.iter().flat_map(Row::filled).any(|cell| cell.parse() == Ok(0.0));
        let mut number = if has_zero { 0 } else { intake.first_number };
        if self.vertex.is_none() {
            intake.notes.remark(format!("each row read as the vertex of its place, from {number}"));
        }
        each_row(rows, intake, |row, intake| {
            let mut vertex = |id: &str| match id.parse::<f64>() {
                // NumPy writes whole numbers as 1.000e+00 unless it is told not to.
                Ok(place) if self.vertex.is_none() => intake.graph.numbered_vertex(place as u32),
                _ => intake.graph.vertex(id),
            };
            let own = self.vertex.map_or_else(|| number.to_string(), |column| row.cell(column).to_owned());
            let (source, further) = (
                vertex(&own)?,
                top.header.is_none().then(|| self.columns[self.columns.len() - 1] + 1..row.width()),
            );
            let ids = self
                .columns
                .iter()
                .copied()
                .chain(further.into_iter().flatten())
                .map(|column| row.cell(column));
            let targets = ids.filter(|id| is_id(id)).map(vertex).collect::<Result<Vec<_>>>()?;
            number += 1;
            targets
                .into_iter()
                .try_for_each(|target| intake.graph.early_row([source, target], None, false).map(drop))
        })?;
        let names = top.header.into_iter().flat_map(|header| header.cells.iter().enumerate());
        let is_unread = |&(column, name): &(usize, &str)| {
            !name.is_empty() && Some(column) > self.vertex && !self.columns.contains(&column)
        };
        let unread = listed(names.filter(is_unread).map(|(_, name)| name));
        if !unread.is_empty() {
            intake.notes.warn(format!("columns that hold no neighbours were left out: {unread}"));
        }
        Ok(())
    }
}

/// A column's name without its number.
fn stem<'a>(top: &TableTop<'a>, column: usize) -> &'a str {
    top.header.map_or("", |header| header.cell(column).trim_matches(|mark: char| !mark.is_alphabetic()))
}

/// A vertex with too few neighbours has gaps, or -1, for the rest.
fn is_id(cell: &str) -> bool {
    !(is_missing(cell) && cell != "NA" || matches!(cell, "-1" | "NaN" | "nan"))
}
