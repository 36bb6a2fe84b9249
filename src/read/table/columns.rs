//! Decides what each column of an edge table is for.

use hashbrown::HashSet;

use super::ends;
use super::header::TableTop;
use super::profile::Profile;
use super::rows::Row;
use super::sample::{counts_rows, is_index, is_whole_number, numeric_share, share, usual_width, values};
use crate::read::fault::{file_fault, listed, past_limit, quoted};
use crate::read::headings::{Evidence, column_number, simplified};
use crate::read::intake::{Intake, Orientation};
use crate::read::limits::MAX_COLUMNS;
use crate::read::roles::WEIGHT_NAMES;
use crate::read::time::TimeFormat;
use crate::{Format, Result};

pub(super) struct ColumnRoles {
    pub ends: [usize; 2],
    /// For places that have no ids, the columns of their other coordinate.
    pub second: Option<[usize; 2]>,
    pub weight: Option<usize>,
    /// Each column's name; `None` for a column of row numbers.
    pub names: Vec<Option<String>>,
    /// Whether a row may have more cells than there are names.
    pub open_ended: bool,
}

impl ColumnRoles {
    pub fn choose(start: &TableTop, intake: &mut Intake) -> Result<Self> {
        let options = intake.options;
        let mut columns = Self {
            ends: [0, 1],
            second: None,
            weight: None,
            names: names(start)?,
            open_ended: start.header.is_none() && options.format == Some(Format::EdgeList),
        };
        let chosen =
            |flag, name: &Option<String>| name.as_deref().map(|name| columns.find(flag, name)).transpose();
        let (source, target) = (chosen("--source", &options.source)?, chosen("--target", &options.target)?);
        columns.weight = chosen("--weight", &options.weight)?;
        (intake.orientation, intake.has_header) = (Orientation::Unstated, start.header.is_some());
        if source.is_none() || target.is_none() {
            columns.guess_ends(start, source.or(target).is_some(), intake)?;
        }
        let timed = [&options.time, &options.until].map(|name| column_number(&columns.names, name.as_ref()?));
        if columns.ends.iter().any(|&end| timed.contains(&Some(end))) {
            let mut others = (0..columns.names.len()).filter(|&column| !timed.contains(&Some(column)));
            columns.ends = others.next().zip(others.next()).map_or(columns.ends, Into::into);
        }
        let [first, second] = columns.ends;
        let other_than =
            |taken: Option<usize>, usual, spare| if taken == Some(usual) { spare } else { usual };
        columns.ends = [
            source.unwrap_or(other_than(target, first, second)),
            target.unwrap_or(other_than(source, second, first)),
        ];
        if columns.ends[0] == columns.ends[1] {
            return Err(file_fault("--source and --target name the same column"));
        }
        if source.is_some() && target.is_some() {
            intake.orientation = Orientation::Implied;
        }
        if start.header.is_some() || columns.ends != [0, 1] {
            let [source, target] = columns.ends.map(|column| columns.title(column));
            intake.notes.remark(format!("ends from {source} and {target}"));
        }
        if columns.weight.is_none() && !options.count_rows {
            columns.guess_weight(start, intake);
            columns.weight.take_if(|column| timed.contains(&Some(*column)));
        }
        if let Some(column) = columns.weight {
            let guessed = start.header.is_none() && options.weight.is_none();
            let doubt = if guessed { " (assumed; see --format and --weights)" } else { "" };
            intake.notes.remark(format!("weights from {}{doubt}", columns.title(column)));
        }
        // NetworkX's dictionaries may hold the weights, which are then found among the attributes.
        let has_dictionaries = start.data.iter().any(|row| row.dictionary.is_some());
        intake.weight_chosen = !has_dictionaries || columns.weight.is_some();
        intake.notes.apply(&["--source", "--target", "--weight"]);
        Ok(columns)
    }

    /// The columns that become attributes.
    pub fn attributes(&self) -> impl Iterator<Item = (usize, &str)> {
        let named =
            self.names.iter().enumerate().filter_map(|(column, name)| Some((column, name.as_deref()?)));
        named.filter(|(column, _)| {
            (self.second.is_some() || !self.ends.contains(column)) && self.weight != Some(*column)
        })
    }

    fn title(&self, column: usize) -> String {
        match self.names.get(column) {
            Some(Some(name)) if *name != unnamed(column) => quoted(name),
            _ => unnamed(column),
        }
    }

    fn find(&self, flag: &str, wanted: &str) -> Result<usize> {
        pick(&self.names, flag, wanted)
    }

    fn guess_ends(&mut self, start: &TableTop, one_is_chosen: bool, intake: &mut Intake) -> Result<()> {
        if start.header.is_none() && (one_is_chosen || self.open_ended) {
            return Ok(());
        }
        let found = ends::find(start, &self.names, one_is_chosen, intake)?;
        (self.ends, self.second) = (found.columns, found.second.filter(|_| !one_is_chosen));
        if found.evidence.is_some_and(|evidence| evidence != Evidence::Numbered) {
            intake.orientation =
                if intake.is_own { Orientation::Stated(false) } else { Orientation::Implied };
        }
        Ok(())
    }

    fn guess_weight(&mut self, start: &TableTop, intake: &mut Intake) {
        let is_numeric = |column: usize| numeric_share(start.data, column) >= 0.5;
        let third = self.ends[0].max(self.ends[1]) + 1;
        if start.header.is_some() {
            let ranked = self.attributes().filter_map(|(column, name)| {
                // A unit may follow, as in "Weight (kg)".
                let simple = simplified(name.split(['(', '[']).next().filter(|_| !name.ends_with('_'))?);
                let rank = WEIGHT_NAMES.iter().position(|known| *known == simple)?;
                ((rank == 0 && is_numeric(column)) || numeric_share(start.data, column) > 0.9)
                    .then_some((rank, column))
            });
            self.weight = ranked.min().map(|(_, column)| column);
            let is_named_weight = |&(_, name): &(usize, &str)| name.eq_ignore_ascii_case(WEIGHT_NAMES[0]);
            if let Some((column, name)) =
                self.attributes().find(is_named_weight).filter(|_| self.weight.is_none())
            {
                let cause = match values(start.data, column).next() {
                    Some(cell) => format!("holds {}, not a number, so it gives no weights", quoted(cell)),
                    None => "begins empty, so it gives no weights; --weight picks it anyway".into(),
                };
                intake.notes.warn(format!("the column {} {cause}", quoted(name)));
            }
        } else if self.ends[0] + 2 == third && self.names.len() > third && is_numeric(third) {
            if holds_times(start.data, self.ends, third) {
                let number = third + 1;
                intake.notes.remark(format!(
                    "column {number} kept as times (--weight {number} makes it the weights)"
                ));
            } else {
                self.weight = Some(third);
            }
        } else if self.ends == [0, 1] && self.names.len() > 2 && intake.options.format.is_none() {
            intake.notes.remark("column 3 kept as an attribute (--format adjlist or sif makes it a vertex)");
        }
    }
}

/// Whether a column of numbers with no name looks like times, or rises while the same pairs come again.
fn holds_times(rows: &[Row], ends: [usize; 2], column: usize) -> bool {
    let numbers = Profile::of(rows, column, "");
    let pairs = || rows.iter().map(|row| ends.map(|end| row.cell(end))).collect::<HashSet<_>>().len();
    numbers.clock.is_some_and(|clock| clock != TimeFormat::Year || rows.len() > 3)
        || (numbers.rises && numbers.counts.len() > 5 && pairs() < rows.len())
}

/// The column that a flag names.
pub(super) fn pick(names: &[Option<String>], flag: &str, wanted: &str) -> Result<usize> {
    column_number(names, wanted).ok_or_else(|| {
        let known = listed(names.iter().flatten());
        file_fault(format!("{flag} names {}, but the columns are {known}", quoted(wanted)))
    })
}

pub(super) fn unnamed(column: usize) -> String {
    format!("column {}", column + 1)
}

/// A name for each column, no two the same.
pub(super) fn names(start: &TableTop) -> Result<Vec<Option<String>>> {
    if let Some(row) =
        start.header.into_iter().chain(start.data).find(|row| row.cells.len() > MAX_COLUMNS + 1)
    {
        return Err(past_limit(row.line, format_args!("more than {MAX_COLUMNS} columns, the limit")));
    }
    let Some(header) = start.header else {
        // A rare longer row is a mistake, unless what it adds is a number.
        let widest = start.data.iter().map(Row::width).max().unwrap_or(0);
        let usual = usual_width(start.data).max(2);
        let width = if widest > usual && numeric_share(start.data, usual) == 1.0 { widest } else { usual };
        return Ok((0..width).map(|column| Some(unnamed(column))).collect());
    };
    let shift = omits_row_numbers(header, start.data).then_some("");
    let mut seen = HashSet::new();
    let name = |(column, name): (usize, &str)| match name {
        "" | "Unnamed: 0" if column == 0 && counts_rows(start.data, 0) => None,
        "" if values(start.data, column).next().is_none() && column < header.width() => None,
        "" => Some(unnamed(column)),
        _ if seen.insert(name.to_owned()) => Some(name.to_owned()),
        _ => Some(format!("{name} ({})", unnamed(column))),
    };
    let width =
        header.width().max(start.data.iter().map(Row::width).max().unwrap_or(0).min(header.cells.len()));
    Ok(shift.into_iter().chain(header.cells.iter().take(width)).enumerate().map(name).collect())
}

/// R writes row numbers, and no name for their column.
fn omits_row_numbers(header: &Row, data: &[Row]) -> bool {
    // A header may also leave out the weights, which then make the last column unlike the one before.
    let last = header.cells.len();
    let is_whole = |column| share(values(data, column), is_whole_number) == 1.0;
    let has_weights = || last == 2 && is_whole(1) && !is_whole(2);
    data.len() > 1 && is_index(data, 0) && data.iter().all(|row| row.width() == last + 1) && !has_weights()
}
