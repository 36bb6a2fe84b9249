//! How a graph's times are written, and the windows and steps that a user asks for in those terms.

use jiff::Span;
use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::calendar::{DAY, date_time, moment, period};
use crate::{Error, Result, Value};

/// The day that Excel gives the start of 1970.
const EXCEL_1970: f64 = 25_569.0;
/// The most pictures that a series may have.
const MOST_STEPS: usize = 10_000;

/// The first and the last time of a window, both included. An open end is infinite.
pub(crate) type Window = [f64; 2];

/// How times are written. Counts and years are held as they stand, and the rest as seconds since 1970.
///
/// Part of the saved format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Clock {
    #[default]
    Count,
    Year,
    /// Dates with no time of day.
    Day,
    /// Dates with one.
    Moment,
    /// Seconds since 1970, with so many decimal digits more.
    Unix(u8),
    /// `20240315`.
    Digits,
    /// Days since the end of 1899.
    Excel,
}

/// A length of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// Seconds, or whatever the clock counts.
    Even(f64),
    Months(i32),
}

impl Clock {
    pub fn has_dates(self) -> bool {
        !matches!(self, Self::Count | Self::Year)
    }

    /// The time that a cell holds.
    pub fn read(self, cell: &Value, day_first: bool) -> Option<f64> {
        let number =
            || cell.number().or_else(|| cell.text().trim().parse().ok().filter(|n: &f64| n.is_finite()));
        let seconds = match self {
            Self::Count | Self::Year => return number(),
            Self::Day | Self::Moment | Self::Digits => return Some(period(&cell.text(), day_first)?[0]),
            Self::Unix(digits) => number()? / 10f64.powi(digits.into()),
            Self::Excel => ((number()? - EXCEL_1970) * DAY).round(),
        };
        date_time(seconds).and(Some(seconds))
    }

    /// The time as the file would hold it, with dates in ISO 8601. An open end or a missing time has none.
    pub fn value(self, time: f64) -> Option<Value> {
        let number = match self {
            _ if !time.is_finite() => return None,
            Self::Count | Self::Year => time,
            Self::Day => return Some(Value::Text(date_time(time)?.date().to_string().into())),
            Self::Moment => return Some(Value::Text(date_time(time)?.to_string().into())),
            Self::Digits => date_time(time)?.strftime("%Y%m%d").to_string().parse().ok()?,
            Self::Unix(0) => time,
            Self::Unix(digits) => (time * 10f64.powi(digits.into())).round(),
            Self::Excel => time / DAY + EXCEL_1970,
        };
        Some(if number as i64 as f64 == number {
            Value::Integer(number as i64)
        } else {
            Value::Float(number)
        })
    }

    /// The time, for a person to read.
    pub fn text(self, time: f64) -> String {
        match date_time(time).filter(|_| self.has_dates()) {
            Some(date) => written(date, grain(date).max(2)),
            None => ((time * 1e9).round() / 1e9).to_string(),
        }
    }

    /// The same for two times, without their times of day if they lie weeks apart.
    pub fn ends_text(self, ends: [f64; 2]) -> [String; 2] {
        let is_long = self.has_dates() && ends[1] - ends[0] > 14.0 * DAY;
        ends.map(|time| self.text(if is_long { time - time.rem_euclid(DAY) } else { time }))
    }

    /// A window as briefly as it can be put: `2013-12`, or `2013-12-02 to 2013-12-04`.
    pub fn window_text(self, [first, last]: Window) -> String {
        let dates = [first, last.next_up()].map(|time| date_time(time).filter(|_| self.has_dates()));
        let finest = dates.iter().flatten().map(|&date| grain(date)).max();
        let text = |time: f64| match finest.zip(date_time(time)) {
            Some((grain, date)) => written(date, grain),
            None => self.text(time),
        };
        // A window that stops just short of a round time is named by what comes before that.
        let stops_short = last.next_up().fract() == 0.0;
        let last = if stops_short { last.next_up() - 1.0 } else { last };
        match (first.is_finite(), last.is_finite()) {
            (false, false) => "all times".into(),
            (true, false) => format!("from {}", text(first)),
            (false, true) => format!("up to {}", text(last)),
            _ => match (text(first), text(last.max(first))) {
                (from, to) if from == to => from,
                (from, to) => {
                    let is_same_day = from.len() > 11 && from.get(..11) == to.get(..11) && finest.is_some();
                    format!("{from} to {}", &to[if is_same_day { 11 } else { 0 }..])
                }
            },
        }
    }

    /// Reads `FROM..TO`, where either end may be left out, or one time that is a window by itself.
    pub fn window(self, text: &str) -> Result<Window> {
        let (from, to) = text.split_once("..").unwrap_or((text, text));
        let end = |part: &str, end: usize| match part.trim() {
            "" if text.contains("..") => Ok([f64::NEG_INFINITY, f64::INFINITY][end]),
            part => self.extent(part).map(|extent| extent[end]).ok_or_else(|| {
                let examples = match self {
                    Self::Count => "numbers, such as 10..20",
                    Self::Year => "years, such as 2007..2010",
                    _ => "dates, such as 2023-06 or 2023-06-01..2023-06-14T12:00",
                };
                Error::Invalid(format!("{part:?} is not a time of this graph; give {examples}"))
            }),
        };
        let window = [end(from, 0)?, end(to, 1)?];
        if window[0] > window[1] {
            return Err(Error::Invalid(format!("the window {text:?} ends before it begins")));
        }
        Ok(window)
    }

    /// All that one written time stands for.
    fn extent(self, text: &str) -> Option<Window> {
        let is_year = text.len() == 4 && text.parse::<u16>().is_ok();
        let number = self.read(&text.into(), true).filter(|_| text.parse::<f64>().is_ok());
        match (self, number) {
            (Self::Year, Some(year)) if is_year => Some([year, (year + 1.0).next_down()]),
            (Self::Count | Self::Year, _) => Some([number?; 2]),
            (Self::Unix(_) | Self::Excel, Some(time)) if !is_year => Some([time; 2]),
            _ => match [true, false].map(|day_first| period(text, day_first)) {
                [Some(one), Some(other)] if one != other => None,
                [one, other] => one.or(other).map(|[start, end]| [start, end.next_down()]),
            },
        }
    }

    /// Reads a number with a unit, such as `6h` or `1mo`. A bare number is in the file's own units.
    pub fn step(self, text: &str) -> Result<Step> {
        let (count, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let count = if count.is_empty() { Some(1.0) } else { count.trim().parse::<f64>().ok() };
        let step = |count: f64| {
            let months =
                |each: f64| ((count * each).fract() == 0.0).then_some(Step::Months((count * each) as i32));
            let length = match (self, unit.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(unit)) {
                (Self::Count | Self::Year, "") | (Self::Year, "y" | "yr" | "year") => 1.0,
                (Self::Count | Self::Year, _) => return None,
                (Self::Unix(digits), "") => 10f64.powi(-i32::from(digits)),
                (Self::Day | Self::Digits | Self::Excel, "") | (_, "d" | "day") => DAY,
                (_, "s" | "sec" | "second") => 1.0,
                (_, "min" | "minute") => 60.0,
                (_, "h" | "hour") => 3600.0,
                (_, "w" | "week") => 7.0 * DAY,
                (_, "mo" | "month") => return months(1.0),
                (_, "q" | "quarter") => return months(3.0),
                (_, "y" | "yr" | "year") => return months(12.0),
                _ => return None,
            };
            Some(Step::Even(count * length))
        };
        count.filter(|count| count.is_normal() && *count > 0.0).and_then(step).ok_or_else(|| {
            let expected = match self.has_dates() {
                true => "a number and one of s, min, h, d, w, mo and y, such as 1d",
                false => "a number, such as 5",
            };
            Error::Invalid(format!("{text:?} is not a step of this graph's times; give {expected}"))
        })
    }

    /// The windows, one step long, that cover a stretch of time. With dates they start on round ones.
    pub fn steps(self, [first, last]: Window, step: Step) -> Result<Vec<Window>> {
        let start = match step {
            _ if !self.has_dates() => Some(first),
            // Weeks start on Mondays, as 5 January 1970 was.
            Step::Even(length) if length % (7.0 * DAY) == 0.0 => {
                Some(first - (first - 4.0 * DAY).rem_euclid(7.0 * DAY))
            }
            Step::Even(length) => Some(first - first.rem_euclid(DAY) % length.min(DAY)),
            Step::Months(months) => date_time(first).and_then(|date| {
                let within = if 12 % months == 0 || months % 12 == 0 { months.min(12) as i8 } else { 1 };
                moment(jiff::civil::date(date.year(), date.month() - (date.month() - 1) % within, 1).into())
            }),
        };
        let nth = |nth: usize| start.map_or(f64::INFINITY, |start| step.after(start, nth as i32));
        let count = (0..=MOST_STEPS).take_while(|&count| nth(count) <= last).count();
        if count > MOST_STEPS {
            return Err(Error::TooLarge(format!(
                "more than {MOST_STEPS} steps, the limit; take longer ones"
            )));
        }
        Ok((0..count).map(|count| [nth(count), nth(count + 1).next_down()]).collect())
    }

    /// The shortest round step of which `most` cover a stretch of time. None is shorter than `least`.
    pub fn round_step(self, length: f64, most: usize, least: f64) -> Step {
        let wanted = (length / most as f64).max(least).max(f64::MIN_POSITIVE);
        let decimal = |wanted: f64| {
            let power = 10f64.powf(wanted.log10().floor());
            [1.0, 2.0, 5.0]
                .into_iter()
                .map(|digit| digit * power)
                .find(|&step| step >= wanted)
                .unwrap_or(10.0 * power)
        };
        let minutes =
            [0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 180.0, 360.0, 720.0, 1440.0, 10_080.0];
        let even = minutes.into_iter().map(|minutes| 60.0 * minutes).find(|&step| step >= wanted);
        let months = [1, 3].into_iter().find(|&months| f64::from(months) * 31.0 * DAY >= wanted);
        match (even, months) {
            _ if !self.has_dates() || wanted <= 10.0 => Step::Even(decimal(wanted)),
            (Some(even), _) => Step::Even(even),
            (_, Some(months)) => Step::Months(months),
            _ => Step::Months(12 * decimal((wanted / (366.0 * DAY)).max(1.0)) as i32),
        }
    }
}

impl Step {
    /// The time so many steps later, or infinity if the calendar ends before that.
    fn after(self, time: f64, count: i32) -> f64 {
        let later = |months: i32| {
            let span = Span::new().try_months(months.checked_mul(count)?).ok()?;
            moment(date_time(time)?.checked_add(span).ok()?)
        };
        match self {
            Self::Even(length) => time + f64::from(count) * length,
            Self::Months(months) => later(months).unwrap_or(f64::INFINITY),
        }
    }
}

/// The coarsest field that says all of a date: 0 for the year, then month, day, minute and second.
fn grain(date: DateTime) -> usize {
    let matters = [date.month() > 1, date.day() > 1, date.hour() + date.minute() > 0, date.second() > 0];
    matters.iter().rposition(|&matters| matters).map_or(0, |field| field + 1)
}

fn written(date: DateTime, grain: usize) -> String {
    date.strftime(["%Y", "%Y-%m", "%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S"][grain]).to_string()
}
