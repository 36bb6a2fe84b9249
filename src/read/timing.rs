//! Finds the attributes of the rows that say when they happened, and reads them as times.
//!
//! A column that was found unaided and cannot be read is only warned of, unless the caller needs times: the file is
//! still a good graph without them.

use super::fault::{fault, file_fault, listed, quoted};
use super::headings::{column_number, is_among, named, simplified, words_of};
use super::intake::Intake;
use super::notes::counted;
use super::number::{as_number, is_missing};
use super::time::{TimeFormat, names_time};
use crate::graph::time::calendar::{DAY, period};
use crate::graph::time::{Clock, Times, Timing};
use crate::graph::{Attributes, Column};
use crate::{Error, Result, Value};

/// The column in which a reader leaves the times that a format has a place for, written as Gephi's cells are.
pub(super) const SPELLS: &str = "\0spells";

/// So many of a column's cells tell what it holds.
const SAMPLE: usize = 200;
/// Names, as [`simplified`], under which plain numbers count time.
const COUNTERS: &str = "t time timestamp ts step timestep tick frame wave period day week month onset";
const START_WORDS: &str = "start started starts begin began begins from since onset departure pickup opened";
const END_WORDS: &str =
    "end ended ends stop stopped until to finish finished terminus arrival dropoff closed";
/// These date something other than the row.
const OTHER_WORDS: &str = "birth born dob death died lsqt";
/// Excel's numbers for 1954 to 2119.
const EXCEL_DAYS: std::ops::Range<f64> = 20_000.0..80_000.0;

/// The start and end of each of the rows' spells, in the order of the rows. Most rows have just one.
pub(super) struct RowTimes {
    times: Times,
    /// The row of each spell after its first, which are at the end of `times`.
    repeated: Vec<u32>,
    /// Whether each row is an event, so that an edge's rows are worth counting.
    pub are_events: bool,
}

/// Why a column's cells cannot be read.
enum Trouble {
    Cell(u32, String),
    Order(String),
}

/// The rows' times, if they have any.
pub(super) fn find(intake: &mut Intake) -> Result<Option<RowTimes>> {
    let (options, spells) = (intake.options, intake.edge_columns.take(SPELLS));
    intake.edge_columns.renumber(|row| row);
    let columns = &intake.edge_columns;
    let chosen =
        |flag, name: &Option<String>| name.as_ref().map(|name| column(intake, flag, name)).transpose();
    if options.time.as_ref().is_some_and(|name| name == "none" && columns.column(name).is_none()) {
        intake.notes.apply(&["--time"]);
        return Ok(None);
    }
    let (start, until) = (chosen("--time", &options.time)?, chosen("--until", &options.until)?);
    let is_needed = options.needs_times || start.is_some() || until.is_some();
    let cells = columns
        .iter()
        .find(|(name, column)| start.as_deref().is_none_or(|own| own == *name) && holds_spells(name, column));
    let (name, read) = match cells {
        _ if start.is_none() && spells.iter().next().is_some() => {
            ("time".to_owned(), of_spells(intake, "time", &spells))
        }
        Some((name, column)) => (name.to_owned(), of_spells(intake, name, column)),
        None => {
            let plain = || plain_start(columns, until.as_deref()).filter(|_| !intake.is_own || is_needed);
            let Some(name) = start.clone().or_else(plain) else { return Ok(None) };
            let until = until.or_else(|| plain_end(columns, &name).filter(|_| start.is_none()));
            (name.clone(), of_columns(intake, name, until))
        }
    };
    match read {
        Ok(found) => {
            let Times { timing, .. } = &found.times;
            let until = timing.columns[1].as_ref().map(|end| format!(" until {}", quoted(end)));
            intake.notes.remark(format!("times from {}{}", quoted(&name), until.unwrap_or_default()));
            let untimed =
                (0..found.times.len() as u32).filter(|&row| found.times.of(row)[0].is_nan()).count();
            if untimed > 0 {
                let rows = counted(untimed, "row has", "rows have");
                intake.notes.warn(format!("{rows} no time in {}, and will be in no window", quoted(&name)));
            }
            intake.notes.apply(&["--time", "--until", "--dates"]);
            Ok(Some(found))
        }
        Err(trouble) => match trouble.into_error(&intake.row_lines) {
            Error::Input { line, cause, .. } if !is_needed => {
                let line = line.map(|line| format!("line {line}: ")).unwrap_or_default();
                intake.notes.warn(format!("{line}{cause}; the graph was read without times"));
                Ok(None)
            }
            error => Err(error),
        },
    }
}

impl RowTimes {
    /// Once the rows have their weights and directions. A row with several spells becomes as many rows, which
    /// share its weight. Gives how many rows that adds.
    pub fn give_to(self, intake: &mut Intake) -> Result<usize> {
        let (first, graph) = (intake.graph.row_count() as u32, &mut intake.graph);
        for spells in self.repeated.chunk_by(|a, b| a == b) {
            let (row, (weight, direction)) = (spells[0], graph.row_weight_and_direction(spells[0]));
            let share = weight.map(|weight| weight / (spells.len() + 1) as f64);
            share.inspect(|&share| graph.row_weight(row, share));
            for _ in spells {
                let copy = graph.early_row(graph.row_ends(row), share, false)?;
                direction.inspect(|&direction| graph.row_direction(copy, direction));
            }
        }
        for (_, column) in intake.edge_columns.columns_mut() {
            let copy = |(&row, copy)| Some((copy, column.get(row)?.clone()));
            let copies = Vec::from_iter(self.repeated.iter().zip(first..).filter_map(copy));
            copies.into_iter().for_each(|(row, value)| column.push(row, value));
        }
        graph.row_times(Some(self.times));
        Ok(self.repeated.len())
    }
}

impl Trouble {
    fn into_error(self, lines: &[u64]) -> Error {
        match self {
            Self::Cell(row, cause) => match lines.get(row as usize) {
                Some(&line) => fault(line, cause),
                None => file_fault(format!("edge {}: {cause}", row + 1)),
            },
            Self::Order(cell) => file_fault(format!(
                "in dates such as {}, the day or the month could come first; say which with --dates dmy or --dates mdy",
                quoted(&cell)
            )),
        }
    }
}

/// The attribute that a flag names.
fn column(intake: &Intake, flag: &str, wanted: &str) -> Result<String> {
    let (columns, order) =
        (&intake.edge_columns, Vec::from_iter(intake.table_order.iter().cloned().map(Some)));
    let numbered = || named(columns, order[column_number(&order, wanted)?].as_ref()?);
    named(columns, wanted).or_else(numbered).ok_or_else(|| {
        let known = listed(columns.iter().map(|(name, _)| name));
        let known = if known.is_empty() { "none" } else { &known };
        file_fault(format!(
            "{flag} names {}, but besides ends and weights the edges have: {known}",
            quoted(wanted)
        ))
    })
}

fn has_word(name: &str, words: &str) -> bool {
    // Run together, as in "starttime".
    let stem = |word: &str| {
        ["time", "date", "year"].into_iter().find_map(|end| word.strip_suffix(end)).map(String::from)
    };
    words_of(name).iter().any(|word| {
        is_among(&stem(word).filter(|stem| !stem.is_empty()).unwrap_or_else(|| word.clone()), words)
    })
}

fn present(column: &Column) -> impl Iterator<Item = &Value> {
    column.iter().map(|(_, value)| value).filter(|value| !is_gap(value))
}

fn is_gap(value: &Value) -> bool {
    matches!(value, Value::Text(text) if text.trim().is_empty() || is_missing(text) || &**text == "NaT")
}

/// The clock that these cells keep, if they are times at all.
fn clock_of<'a>(name: &str, cells: impl Iterator<Item = &'a Value>) -> Clock {
    let cells = Vec::from_iter(cells.take(SAMPLE));
    let texts = Vec::from_iter(cells.iter().map(|cell| cell.text()));
    let numbers = Vec::from_iter(cells.iter().filter_map(|cell| as_number(cell)));
    let is_excel =
        has_word(name, "date datetime") && numbers.iter().all(|number| EXCEL_DAYS.contains(number));
    let numeric = texts.iter().map(|text| &**text).filter(|text| text.parse::<f64>().is_ok());
    match TimeFormat::of_column(numeric) {
        _ if 2 * numbers.len() <= cells.len() => Clock::Moment,
        Some(TimeFormat::Unix(digits)) => Clock::Unix(digits),
        Some(TimeFormat::Digits) => Clock::Digits,
        Some(TimeFormat::Year) => Clock::Year,
        _ if is_excel => Clock::Excel,
        _ if has_word(name, "year yr") => Clock::Year,
        _ => Clock::Count,
    }
}

/// How plainly a column holds times; `None` if it does not.
fn plainness(name: &str, column: &Column) -> Option<u8> {
    let is_named = names_time(name) || has_word(name, START_WORDS) || has_word(name, END_WORDS);
    let is_unnamed = name.strip_prefix("column ").is_some_and(|number| number.parse::<u32>().is_ok());
    let (sample, numbers) = (|| present(column).take(SAMPLE), || present(column).filter_map(as_number));
    let is_date = |cell: &&Value| {
        let text = cell.text();
        TimeFormat::of(&text) == Some(TimeFormat::Calendar)
            && [true, false].iter().any(|&order| period(&text, order).is_some())
    };
    let rises = || numbers().is_sorted() && numbers().next() != numbers().last();
    let rank = match clock_of(name, present(column)) {
        _ if has_word(name, OTHER_WORDS) || sample().next().is_none() => return None,
        Clock::Moment => (2 * sample().filter(is_date).count() > sample().count()).then_some(4)?,
        Clock::Count if is_unnamed => {
            (rises() && numbers().nth(10).is_some() && recurs(column)).then_some(0)?
        }
        Clock::Count => {
            let counts = || numbers().all(|number| number.fract() == 0.0) || rises();
            (is_among(&simplified(name), COUNTERS) && counts()).then_some(1)?
        }
        Clock::Year => (is_named || is_unnamed).then_some(2)?,
        _ => (is_named || is_unnamed || name == "t").then_some(3)?,
    };
    Some(2 * rank + u8::from(is_named))
}

/// Whether some rows share a value, as they would not share a row number.
fn recurs(column: &Column) -> bool {
    present(column).zip(present(column).skip(1)).any(|(one, next)| one == next)
}

/// The first of the plainest columns, but an end only if there is nothing else.
fn plain_start(columns: &Attributes, until: Option<&str>) -> Option<String> {
    let ranked = columns.iter().filter(|(name, _)| Some(*name) != until).filter_map(|(name, column)| {
        Some((std::cmp::Reverse((!has_word(name, END_WORDS), plainness(name, column)?)), name))
    });
    ranked.min_by_key(|entry| entry.0).map(|(_, name)| name.to_owned())
}

fn plain_end(columns: &Attributes, start: &str) -> Option<String> {
    let clock = clock_of(start, present(columns.column(start)?));
    let ends = |(name, column): &(&str, &Column)| {
        *name != start
            && has_word(name, END_WORDS)
            && clock_of(name, present(column)) == clock
            && (clock == Clock::Count || plainness(name, column).is_some())
    };
    columns.iter().find(ends).filter(|_| has_word(start, START_WORDS)).map(|(name, _)| name.to_owned())
}

fn of_columns(intake: &Intake, name: String, until: Option<String>) -> Result<RowTimes, Trouble> {
    let columns = [Some(name.clone()), until];
    let [starts, ends] = columns.each_ref().map(|name| intake.edge_columns.column(name.as_ref()?));
    let clock = clock_of(&name, starts.into_iter().flat_map(present));
    let cells = || {
        (0..intake.graph.row_count() as u32).map(|row| (row, [starts, ends].map(|column| column?.get(row))))
    };
    let times =
        read(Timing { name, clock, lasts: ends.is_some(), columns }, cells, intake.options.day_first)?;
    Ok(RowTimes { times, repeated: Vec::new(), are_events: true })
}

/// Whether the cells are Gephi's, such as `<[2000, 2005]; [2007, Infinity]>` or `<[2000, 2001, 2004]>`.
fn holds_spells(name: &str, column: &Column) -> bool {
    let is_timed = |value: &Value| matches!(value, Value::Text(text) if text.starts_with("<[") || text.starts_with("<("));
    is_among(&simplified(name), "timeset interval timeinterval timestamp timestamps")
        && present(column).take(SAMPLE).any(is_timed)
}

/// What stands in each pair of brackets in one of Gephi's cells.
pub(super) fn brackets(cell: &str) -> impl Iterator<Item = Vec<&str>> {
    let groups = cell.split(';').map(|group| group.trim_matches(['<', '>', '[', ']', '(', ')', ' ']));
    groups
        .filter(|group| !matches!(*group, "" | "empty"))
        .map(|group| group.split(',').map(str::trim).collect())
}

fn of_spells(intake: &Intake, name: &str, column: &Column) -> Result<RowTimes, Trouble> {
    let are_pairs = !simplified(name).starts_with("timestamp")
        && present(column).all(|cell| brackets(&cell.text()).all(|group| group.len() == 2));
    let value = |text: &str| {
        (!matches!(text, "" | "Infinity" | "-Infinity" | "INF" | "-INF")).then(|| Value::from(text))
    };
    let (mut firsts, mut repeats) = (Vec::new(), Vec::new());
    for row in 0..intake.graph.row_count() as u32 {
        let cell = column.get(row).filter(|cell| !is_gap(cell)).map(Value::text).unwrap_or_default();
        let mut spells = brackets(&cell).flat_map(|group| match are_pairs {
            true => vec![[value(group[0]), value(group[1])]],
            false => group.into_iter().map(|time| [value(time), value(time)]).collect(),
        });
        firsts.push((row, spells.next().unwrap_or_default()));
        repeats.extend(spells.map(|spell| (row, spell)));
    }
    let cells =
        || firsts.iter().chain(&repeats).map(|(row, spell)| (*row, spell.each_ref().map(Option::as_ref)));
    let clock = clock_of(name, cells().flat_map(|(_, spell)| spell).flatten());
    let timing = Timing { name: name.to_owned(), clock, lasts: true, columns: [None, None] };
    let times = read(timing, cells, intake.options.day_first)?;
    Ok(RowTimes { times, repeated: repeats.iter().map(|repeat| repeat.0).collect(), are_events: false })
}

/// Reads each row's start and end, with the day first or the month, whichever suits them all.
fn read<'a, I: Iterator<Item = (u32, [Option<&'a Value>; 2])>>(
    timing: Timing,
    cells: impl Fn() -> I,
    day_first: Option<bool>,
) -> Result<Times, Trouble> {
    let in_order = |day_first: bool| {
        let mut times = Times::new(timing.clone());
        for (row, cells) in cells() {
            let mut ends = [None; 2];
            for (end, cell) in cells.into_iter().enumerate() {
                let Some(cell) = cell.filter(|cell| !is_gap(cell)) else { continue };
                let name = timing.columns[end].as_ref().unwrap_or(&timing.name);
                let odd = || (row, format!("{} in {} is not a time", quoted(&cell.text()), quoted(name)));
                ends[end] = Some(timing.clock.read(cell, day_first).ok_or_else(odd)?);
            }
            if matches!(ends, [Some(start), Some(end)] if end < start) {
                return Err((row, "this row ends before it begins".to_owned()));
            }
            times.push(ends);
        }
        Ok(times)
    };
    let begins_with_year = |cell: &Value| cell.text().bytes().take_while(u8::is_ascii_digit).count() > 2;
    let is_settled =
        timing.clock != Clock::Moment || cells().flat_map(|(_, cells)| cells).flatten().all(begins_with_year);
    let outcome = match day_first.or(is_settled.then_some(true)) {
        Some(day_first) => in_order(day_first),
        None => match (in_order(true), in_order(false)) {
            (Ok(one), Ok(other)) => {
                let differs =
                    |&place: &u32| one.of(place).map(f64::to_bits) != other.of(place).map(f64::to_bits);
                let mut doubtful =
                    cells().zip(0..).filter(|(_, place)| differs(place)).flat_map(|((_, cells), _)| cells);
                match doubtful.find_map(|cell| cell) {
                    Some(cell) => return Err(Trouble::Order(cell.to_string())),
                    None => Ok(one),
                }
            }
            (Err(one), Err(other)) => Err(one.max(other)),
            (one, other) => one.or(other),
        },
    };
    let mut times = outcome.map_err(|(row, cause)| Trouble::Cell(row, cause))?;
    let mut all = (0..times.len() as u32).flat_map(|row| times.of(row)).filter(|time| time.is_finite());
    if timing.clock == Clock::Moment && all.all(|time| time % DAY == 0.0) {
        times.timing.clock = Clock::Day;
    }
    Ok(times)
}
