//! What a column holds, and what two columns have in common, judging by a table's first rows.

use hashbrown::HashMap;

use super::rows::Row;
use super::sample::values;
use crate::read::lists::first_item;
use crate::read::number::{Decimal, boolean, is_missing};
use crate::read::time::{TimeFormat, names_time};

/// Ratings, classes and the like have no more values than this, which may all be ids by chance.
pub(super) const FEW_VALUES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holds {
    /// Nothing, or only true and false.
    NoIds,
    Text,
    WholeNumbers,
    Fractions,
}

pub(super) struct Profile<'a> {
    /// By row; empty where a value is missing. A list stands for its first item.
    pub cells: Vec<&'a str>,
    /// How often each value occurs.
    pub counts: HashMap<&'a str, u32>,
    pub holds: Holds,
    pub clock: Option<TimeFormat>,
    /// Whether the values are times whatever the other columns hold.
    pub is_time: bool,
    /// Whether they are numbers that grow and never fall.
    pub rises: bool,
    /// The least and the greatest of the numbers.
    pub range: [f64; 2],
}

impl<'a> Profile<'a> {
    pub fn of(rows: &'a [Row], column: usize, name: &str) -> Self {
        // A gap makes pandas write a column of whole numbers as 1.0 and 2.0.
        let value =
            |cell: &'a str| if is_missing(cell) { "" } else { first_item(cell).trim_end_matches(".0") };
        let cells = Vec::from_iter(rows.iter().map(|row| value(row.cell(column))));
        let mut counts = HashMap::new();
        cells.iter().filter(|cell| !cell.is_empty()).for_each(|&cell| *counts.entry(cell).or_default() += 1);
        let filled = values(rows, column).count();
        let numbers = values(rows, column).filter(|cell| !cell.starts_with(char::is_alphabetic));
        let numbers = Vec::from_iter(numbers.filter_map(|cell| Decimal::Point.parse(cell)));
        let holds = match numbers.len() * 10 > filled * 9 {
            true if numbers.iter().all(|number| number.fract() == 0.0) => Holds::WholeNumbers,
            true => Holds::Fractions,
            false if counts.keys().all(|cell| boolean(cell).is_some()) => Holds::NoIds,
            false => Holds::Text,
        };
        let rises = holds != Holds::Text && counts.len() > 2 && numbers.is_sorted();
        let clock = TimeFormat::of_column(values(rows, column));
        let is_time = clock == Some(TimeFormat::Calendar) || (holds != Holds::Text && names_time(name));
        let range = [f64::min, f64::max].map(|pick| numbers.iter().copied().reduce(pick).unwrap_or(0.0));
        Self { cells, counts, holds, clock, is_time, rises, range }
    }

    pub fn is_unique(&self) -> bool {
        self.counts.len() == self.cells.len()
    }

    /// Whether the values keep moving on, as a log's times do and a sorted list's sources seldom do.
    pub fn ticks(&self) -> bool {
        self.rises && self.counts.len() * 3 > self.cells.len()
    }

    /// How much of the span of two columns' numbers both cover, from 0 to 1.
    pub fn overlap(&self, other: &Self) -> f64 {
        let ([low, high], [other_low, other_high]) = (self.range, other.range);
        (high.min(other_high) - low.max(other_low) + 1.0).max(0.0)
            / (high.max(other_high) - low.min(other_low) + 1.0)
    }

    /// Whether each value of `other`, where it recurs, comes with the same value of this column.
    pub fn follows(&self, other: &Self) -> bool {
        let mut seen = HashMap::new();
        let mut pairs = other.cells.iter().zip(&self.cells).filter(|pair| !pair.0.is_empty());
        other.counts.len() + 2 < other.cells.len()
            && pairs.all(|(key, value)| *seen.entry(key).or_insert(value) == value)
    }
}

/// How far two columns behave like the ends of edges: as draws from one population, and seldom the same draw.
#[derive(Clone, Copy)]
pub(super) struct Kinship {
    pub is_text: bool,
    /// How many values are in both columns, and how many in either.
    pub shared: usize,
    pub ids: usize,
    /// From 0 to 1. In a large graph's first rows few ids meet, so the span of numbers counts too.
    pub likeness: f64,
    /// How many rows have the same value twice, and how many would by chance.
    pub loops: usize,
    pub chance: f64,
}

impl Kinship {
    pub fn of(first: &Profile, second: &Profile) -> Self {
        let both = first.counts.iter().filter_map(|(id, &count)| Some(count * second.counts.get(id)?));
        let (shared, meetings) = both.fold((0, 0), |(shared, sum), product| (shared + 1, sum + product));
        let common = shared as f64 / ((first.counts.len() * second.counts.len()).max(1) as f64).sqrt();
        Self {
            is_text: first.holds == Holds::Text && second.holds == Holds::Text,
            shared,
            ids: first.counts.len() + second.counts.len() - shared,
            likeness: match [first.holds, second.holds] {
                [Holds::Text, Holds::Text] => common,
                [Holds::WholeNumbers, Holds::WholeNumbers] => (common + first.overlap(second)) / 2.0,
                _ => 0.0,
            },
            loops: first.cells.iter().zip(&second.cells).filter(|(a, b)| a == b && !a.is_empty()).count(),
            chance: f64::from(meetings) / first.cells.len().max(1) as f64,
        }
    }

    /// Whether the two are equal about as often as unrelated measures would be, or more.
    pub fn coincides(&self) -> bool {
        self.loops > 0 && self.loops as f64 * 2.0 >= self.chance
    }

    /// Whether they are never equal, though by chance they would have been several times.
    pub fn shuns(&self) -> bool {
        self.loops == 0 && self.chance >= 3.0
    }

    pub fn is_population(&self) -> bool {
        match self.is_text {
            true => self.shared > 1,
            false => self.likeness > 0.45 && (self.ids > FEW_VALUES || !self.coincides()),
        }
    }
}

/// Traits of how ids are spelt, one in each bit, by which a header or a gap stands out from them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Spelling(u8);

impl Spelling {
    /// Traits that a column's name seldom has.
    const UNLIKE_WORDS: u8 = 0b111;

    pub fn of(id: &str) -> Self {
        let has = |test: fn(char) -> bool| id.chars().any(test);
        let traits = [
            has(|mark| mark.is_ascii_digit()),
            has(|mark| matches!(mark, '@' | '#' | '/' | '[' | '<')),
            id.len() < 4 && !has(char::is_lowercase) || id.len() < 2,
            has(char::is_lowercase),
            !has(char::is_lowercase),
            id.starts_with(char::is_uppercase),
            id.starts_with(char::is_lowercase),
        ];
        Self(traits.into_iter().rev().fold(0, |bits, has| bits << 1 | u8::from(has)))
    }

    /// The traits that all the values in some columns have.
    pub fn common(rows: &[Row], columns: &[usize]) -> Self {
        let ids = columns.iter().flat_map(|&column| values(rows, column)).filter(|id| !is_nan(id));
        ids.map(Self::of).reduce(|all, next| Self(all.0 & next.0)).unwrap_or_default()
    }

    pub fn lacks_in(self, id: &str) -> bool {
        self.0 & !Self::of(id).0 != 0
    }

    /// Whether `id` has one of these traits that marks it as an id, and no word.
    pub fn marks(self, id: &str) -> bool {
        self.0 & Self::of(id).0 & Self::UNLIKE_WORDS != 0
    }

    /// Whether a cell among ids of this spelling is a gap. Among `ZA` and `BW`, `NA` is Namibia.
    #[inline]
    pub fn is_gap(self, id: &str) -> bool {
        id.is_empty()
            || (id.len() < 8 && !id.as_bytes()[0].is_ascii_digit())
                && (matches!(id, "NaN" | "<NA>" | "\\N" | "#N/A")
                    || ((is_missing(id) || is_nan(id)) && self.lacks_in(id)))
    }
}

fn is_nan(id: &str) -> bool {
    matches!(id, "nan" | "NaN")
}
