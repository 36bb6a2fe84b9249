//! Dates as people and programs write them. A moment is a number of seconds since 1970, in UTC.

use jiff::civil::{Date, DateTime, ISOWeekDate, Weekday};
use jiff::tz::Offset;
use jiff::{Span, Timestamp};

pub(crate) const DAY: f64 = 86_400.0;

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: [&str; 10] = ["t", "st", "nd", "rd", "th", "at", "of", "年", "月", "日"];
/// Zones by their hours ahead of UTC.
const ZONES: [(&str, i8); 14] = [
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("bst", 1),
    ("cet", 1),
    ("cest", 2),
    ("est", -5),
    ("edt", -4),
    ("cst", -6),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// The moment when a written date begins, and the one when it is over: `2023-06` is all of June.
/// `day_first` settles what `03/04/2023` means.
pub(crate) fn period(text: &str, day_first: bool) -> Option<[f64; 2]> {
    let parts = DateParts::of(text)?;
    let (date, length) = parts.date(day_first)?;
    let midnight = moment(date.into())? - parts.offset;
    let Some((seconds, grain)) = parts.time_of_day() else {
        return Some([midnight, moment(date.checked_add(length).ok()?.into())? - parts.offset]);
    };
    let start = midnight + seconds;
    Some([start, (start + grain).max(start.next_up())])
}

pub(crate) fn moment(time: DateTime) -> Option<f64> {
    Some(Offset::UTC.to_timestamp(time).ok()?.as_second() as f64)
}

/// To the microsecond, which is all that a moment holds.
pub(crate) fn date_time(moment: f64) -> Option<DateTime> {
    let stamp = Timestamp::from_microsecond((moment * 1e6).round() as i64).ok()?;
    moment.is_finite().then(|| Offset::UTC.to_datetime(stamp))
}

/// What a text says, before it is known which of the date's numbers is which.
#[derive(Default)]
struct DateParts {
    /// The date's numbers, each with its count of digits.
    numbers: [(u32, usize); 3],
    count: usize,
    month: Option<u32>,
    /// `q` or `w`, if the second number is a quarter or a week.
    division: Option<char>,
    /// Dates with points always put the day first.
    has_points: bool,
    /// The hour, the minute and the second, and the seconds that the last one given lasts.
    clock: Option<([f64; 3], f64)>,
    is_afternoon: Option<bool>,
    /// Seconds ahead of UTC.
    offset: f64,
}

impl DateParts {
    fn of(text: &str) -> Option<Self> {
        let (mut parts, mut rest) = (Self::default(), text.trim());
        while let Some(first) = rest.chars().next() {
            rest = match first {
                '0'..='9' => parts.number(rest)?,
                '+' | '-' if parts.clock.is_some() => parts.zone(rest)?,
                // A zone's name, after the offset that it had.
                '[' | '(' if parts.clock.is_some() => "",
                ' ' | ',' | '-' | '/' | '.' | ':' | '_' | '\u{a0}' | '\u{202f}' => {
                    parts.has_points |= first == '.' && parts.count == 1;
                    &rest[first.len_utf8()..]
                }
                _ => parts.word(rest)?,
            };
        }
        let is_valid = |([hour, minute, second], _): ([f64; 3], f64)| {
            hour <= if parts.is_afternoon.is_some() { 12.0 } else { 24.0 } && minute < 60.0 && second < 61.0
        };
        parts.clock.is_none_or(is_valid).then_some(parts)
    }

    /// Each of these takes something from the start of the text, and gives the rest.
    fn number<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let (number, digits, rest) = leading_number(text)?;
        if self.count == 3 || digits <= 2 && rest.starts_with(':') {
            return self.clock(text);
        }
        if (self.count, digits) == (0, 8) {
            (self.numbers, self.count) =
                ([(number / 10_000, 4), (number / 100 % 100, 2), (number % 100, 2)], 3);
        } else {
            self.numbers[self.count] = (number, digits);
            self.count += 1;
        }
        Some(rest)
    }

    fn clock<'a>(&mut self, mut text: &'a str) -> Option<&'a str> {
        let (mut fields, mut given) = ([0.0; 3], 0);
        while given < 3 && text.starts_with(|next: char| next.is_ascii_digit()) {
            let digits = text.bytes().take(2).take_while(u8::is_ascii_digit).count();
            fields[given] = text[..digits].parse::<u8>().ok()?.into();
            text = text[digits..].strip_prefix(':').unwrap_or(&text[digits..]);
            given += 1;
        }
        let mut grain = [3600.0, 60.0, 1.0][given - 1];
        let fraction = text.strip_prefix(['.', ',']).filter(|_| given == 3).and_then(leading_number);
        if let Some((number, digits, rest)) = fraction {
            grain = 10f64.powi(-(digits as i32));
            (fields[2], text) = (fields[2] + (f64::from(number) * grain * 1e6).round() / 1e6, rest);
        }
        self.clock.replace((fields, grain)).is_none().then_some(text)
    }

    fn zone<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let (number, digits, rest) = leading_number(&text[1..])?;
        let (hours, minutes, rest) = match (digits, rest.strip_prefix(':')) {
            (4, _) => (number / 100, number % 100, rest),
            (_, Some(rest)) => leading_number(rest).map(|(minutes, _, rest)| (number, minutes, rest))?,
            _ => (number, 0, rest),
        };
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        self.offset = sign * (3600.0 * f64::from(hours) + 60.0 * f64::from(minutes));
        (hours < 24 && minutes < 60).then_some(rest)
    }

    fn word<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let (word, rest) = text.split_at(text.find(|next: char| !next.is_alphabetic()).unwrap_or(text.len()));
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        let among = |names: &str| {
            names.split(' ').position(|name| word.len() > 2 && name.get(..word.len()).is_some_and(is))
        };
        if FILLERS.into_iter().any(is) {
            return Some(rest);
        }
        match ZONES.iter().find(|zone| is(zone.0)) {
            Some(zone) => self.offset = 3600.0 * f64::from(zone.1),
            None if is("am") || is("pm") => self.is_afternoon = Some(is("pm")),
            None if is("q") || is("w") => self.division = Some(if is("q") { 'q' } else { 'w' }),
            None if among(WEEKDAYS).is_some() => {}
            None => self.month = Some(among(MONTHS)? as u32 + 1),
        }
        Some(rest)
    }

    /// The first day, and how long the date lasts.
    fn date(&self, day_first: bool) -> Option<(Date, Span)> {
        let (span, small) = (Span::new(), |number: u32| i8::try_from(number).ok());
        let full_year = |(year, digits): (u32, usize)| match digits {
            2 => Some(year + if year < 69 { 2000 } else { 1900 }),
            _ => (digits == 4).then_some(year),
        };
        let (year, month, day, length) = match (&self.numbers[..self.count], self.month, self.division) {
            (&[(year, 4), (week, _)], None, Some('w')) => {
                let monday = ISOWeekDate::new(year as i16, small(week)?, Weekday::Monday).ok()?;
                return Some((monday.date(), span.weeks(1)));
            }
            (&([(year, 4), (quarter @ 1..=4, 1)] | [(quarter @ 1..=4, 1), (year, 4)]), None, Some('q')) => {
                (year, 3 * quarter - 2, 1, span.months(3))
            }
            (.., Some(_)) => return None,
            (&[(year, 4)], None, _) => (year, 1, 1, span.years(1)),
            (&[(year, 4)], Some(month), _)
            | (&([(year, 4), (month, _)] | [(month, _), (year, 4)]), None, _) => {
                (year, month, 1, span.months(1))
            }
            (&[(year, 4), (day, _)], Some(month), _) | (&[(year, 4), (month, _), (day, _)], None, _) => {
                (year, month, day, span.days(1))
            }
            (&[(day, _), year], Some(month), _) => (full_year(year)?, month, day, span.days(1)),
            (&[(day, _), (month, _), year], None, _) if day_first || self.has_points => {
                (full_year(year)?, month, day, span.days(1))
            }
            (&[(month, _), (day, _), year], None, _) => (full_year(year)?, month, day, span.days(1)),
            _ => return None,
        };
        Some((Date::new(year as i16, small(month)?, small(day)?).ok()?, length))
    }

    /// Seconds since midnight, and how many of them the time lasts.
    fn time_of_day(&self) -> Option<(f64, f64)> {
        let ([hour, minute, second], grain) = self.clock?;
        let hour = self.is_afternoon.map_or(hour, |is_late| hour % 12.0 + if is_late { 12.0 } else { 0.0 });
        Some((3600.0 * hour + 60.0 * minute + second, grain))
    }
}

/// The number that a text starts with, its count of digits, and the rest.
fn leading_number(text: &str) -> Option<(u32, usize, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    Some((text[..digits].parse().ok()?, digits, &text[digits..]))
}
