//! Recognises times: in a cell, in a column of cells, and in a column's name.

use super::headings::{is_among, words_of};

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// Words in a time that say nothing of its form.
const FILLERS: &str = "t z am pm st nd rd th at utc gmt est edt cst cdt mst mdt pst pdt cet cest bst";
const NAMES: &str = "time times timestamp ts date datetime year yr month week day hour minute epoch period \
    step timestep tick frame wave season when created";
/// The longest text that may be a time.
const LONGEST: usize = 48;

/// How times are written. All but [`Self::Calendar`] are numbers, which could also be ids or amounts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TimeFormat {
    /// A date, a time of day or both: `2024-03-15 09:30`, `15/03/2024`, `Mar 15, 2024`, `2024-03`.
    Calendar,
    /// Since 1970, in seconds with so many decimal digits more: 0, 3, 6 or 9.
    Unix(u8),
    /// `20240315`.
    Digits,
    /// `2024`.
    Year,
}

impl TimeFormat {
    /// The clock that a column's cells keep. A few of a calendar's may be something else.
    pub fn of_column<'a>(mut cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let clock = cells.by_ref().take(3).find_map(Self::of)?;
        let mut odd = 0;
        let agrees = |(at, cell)| {
            odd += usize::from(Self::of(cell) != Some(clock));
            odd == 0 || (clock == Self::Calendar && odd <= 2 + at / 10)
        };
        cells.enumerate().all(agrees).then_some(clock)
    }

    pub fn of(cell: &str) -> Option<Self> {
        let Ok(number) = cell.parse::<f64>() else { return is_calendar(cell).then_some(Self::Calendar) };
        let whole = if number.fract() == 0.0 { number as u64 } else { 0 };
        if is_year(whole) {
            return Some(Self::Year);
        }
        if is_year(whole / 10_000) && is_day(whole / 100 % 100, whole % 100) {
            return Some(Self::Digits);
        }
        // From 1973 to 2103.
        let is_unix = |&digits: &u8| (1e8..4.2e9).contains(&(number / 10f64.powi(digits.into())));
        [0, 3, 6, 9].into_iter().find(is_unix).map(Self::Unix)
    }
}

/// Whether a column's name says that it holds times.
pub(super) fn names_time(name: &str) -> bool {
    words_of(name).iter().any(|word| is_among(word, NAMES))
}

fn is_year(number: u64) -> bool {
    (1700..2100).contains(&number)
}

fn is_day(month: u64, day: u64) -> bool {
    (1..=12).contains(&month) && (1..=31).contains(&day)
}

fn is_calendar(cell: &str) -> bool {
    if cell.len() > LONGEST || !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    // The cell with `0` for each number and `M` for a month's name, and the numbers with their lengths.
    let (mut form, mut numbers, mut rest) = (String::new(), Vec::new(), cell);
    while let Some(first) = rest.chars().next() {
        let is_alike = |next: char| match first.is_ascii_digit() {
            true => next.is_ascii_digit(),
            false => first.is_alphabetic() && next.is_alphabetic(),
        };
        let run;
        (run, rest) =
            rest.split_at(rest.find(|next| !is_alike(next)).unwrap_or(rest.len()).max(first.len_utf8()));
        let word = run.to_lowercase();
        let abbreviates =
            |words: &str| word.len() > 2 && words.split(' ').any(|full| full.starts_with(&word));
        match run.parse::<u64>() {
            Ok(number) => (form.push('0'), numbers.push((number, run.len()))).0,
            _ if !first.is_alphanumeric() => form.push(first),
            _ if abbreviates(MONTHS) => form.push('M'),
            _ if abbreviates(WEEKDAYS) || (is_among(&word, FILLERS) && !form.is_empty()) => form.push(' '),
            _ if matches!(run, "Q" | "W" | "年" | "月" | "日") => form.push('-'),
            _ => return false,
        }
    }
    let form = form.trim_matches([' ', ',']);
    let begins = |start: &str| {
        form.strip_prefix(start).is_some_and(|rest| rest.len() < 2 || rest.starts_with([' ', ',']))
    };
    let has_three = ["0-0-0", "0/0/0", "0.0.0"].into_iter().any(begins);
    match numbers[..] {
        [(year, 4)] => is_year(year) && form.contains('M') && form.len() > 2,
        _ if form.contains('M') => numbers.len() > 1,
        [(year, 4), (month, 1 | 2), (day, 1 | 2), ..] if has_three => year > 999 && is_day(month, day),
        // With points and a short year it is as likely a version.
        [(first, 1 | 2), (second, 1 | 2), (_, digits @ (2 | 4)), ..] if has_three => {
            (is_day(first, second) || is_day(second, first)) && (digits == 4 || form.contains(['/', ':']))
        }
        [(year, 4), (part, 1 | 2)] => is_year(year) && part < 54 && matches!(form, "0-0" | "0--0" | "0/0"),
        [(..25, 1 | 2), (..60, 2), ..] => ["0:0", "0:0:0", "0:0:0.0"].into_iter().any(begins),
        _ => false,
    }
}

#[test]
fn times_are_told_from_ids_that_resemble_them() {
    let times = "2024-03-15|2024-03-15T09:30:00.5+01:00|2024-03-15 09:30Z|15/03/2024|3/15/24 9:30 PM|15.03.2024|\
                 Mar 15, 2024|15-Mar-24|Fri Mar 15 09:30:00 +0000 2024|2024-03|2024Q1|2024-W11|09:30:00|2024年3月15日";
    times.split('|').for_each(|cell| assert_eq!(TimeFormat::of(cell), Some(TimeFormat::Calendar), "{cell}"));
    let ids =
        "10.0.0.1|1.2.10|MARCH1|1-Mar|00:11:22:33:44:55|1:23456|2024-13-45|T1|May|1234-56|42|0.5|12345678";
    ids.split('|').for_each(|cell| assert_eq!(TimeFormat::of(cell), None, "{cell}"));
    let numbers = ["1.7e9", "1700000000123", "20240315", "1999"].map(TimeFormat::of);
    assert_eq!(
        numbers,
        [TimeFormat::Unix(0), TimeFormat::Unix(3), TimeFormat::Digits, TimeFormat::Year].map(Some)
    );
}
