//! Numbers as people write them, and the types of columns that come as text.

use super::headings::find;
use crate::Value;
use crate::graph::{Attributes, Column, plain_number};

/// What spreadsheets and statistics programs put in place of a number.
const MISSING: [&str; 13] =
    ["", "<na>", "-", "?", "na", "n/a", "null", "none", "\\n", "#n/a", "#div/0!", "#value!", "#ref!"];
/// No-break spaces and apostrophes that group thousands.
const GROUP_MARKS: [char; 4] = ['\u{a0}', '\u{202f}', '\'', '\u{2019}'];

/// Which mark begins the fraction in a number such as `1,234`, which could be read either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decimal {
    /// `1.234` has a fraction and `1,234` has none.
    Point,
    /// `1,234` has a fraction and `1.234` has none.
    Comma,
    /// Both have a fraction.
    Either,
    /// Neither marks thousands and a comma marks nothing, as in formats that people do not type.
    Strict,
}

impl Decimal {
    /// Reads a number, with its thousands grouped or not. Only a doubtful one depends on `self`.
    pub fn parse(self, text: &str) -> Option<f64> {
        if self != Self::Comma
            && let Ok(number) = text.parse()
        {
            return Some(number);
        }
        if self == Self::Strict {
            return None;
        }
        let (point, comma) = (with_marks(text, '.', ','), with_marks(text, ',', '.'));
        if self == Self::Point { point.or(comma) } else { comma.or(point) }
    }

    /// The style that this number can only be in, if any.
    pub fn shown_by(text: &str) -> Option<Self> {
        match (with_marks(text, '.', ','), with_marks(text, ',', '.')) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }

    /// Whether the styles disagree about a number, and this one leaves its reading a guess.
    pub fn doubts(self, text: &str) -> bool {
        let marks: &[char] = match self {
            Self::Point => &[','],
            Self::Either => &[',', '.'],
            Self::Comma | Self::Strict => &[],
        };
        text.contains(marks) && Self::shown_by(text).is_none() && Self::Point.parse(text).is_some()
    }
}

fn with_marks(text: &str, decimal: char, group: char) -> Option<f64> {
    let (sign, digits) = match text.strip_prefix(['-', '\u{2212}']) {
        Some(digits) => (-1.0, digits),
        None => (1.0, text),
    };
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|mark| mark == group || GROUP_MARKS.contains(&mark)).collect();
    let (first, later) = groups.split_first()?;
    let in_threes = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && later.iter().all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
    if !(later.is_empty() || in_threes) || digits.starts_with('-') {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{fraction}", groups.concat()).parse().ok().map(|number: f64| sign * number)
}

/// Whether a row or a column is labelled as a spreadsheet's sums.
pub(super) fn is_total(label: &str) -> bool {
    ["total", "totals", "total:", "sum", "grand total", "(all)"]
        .iter()
        .any(|total| total.eq_ignore_ascii_case(label))
}

pub(super) fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(text))
}

/// Whether text is a number written with digits, unlike the names `Nan` and `Infinity`.
pub(super) fn is_numeral(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit()) && Decimal::Point.parse(text).is_some()
}

/// A value whose type [`infer_type`] will settle. Small numbers are held as such to save memory.
pub(super) fn untyped(text: &str) -> Value {
    plain_number(text).map_or_else(|| Value::Text(text.into()), |number| Value::Integer(number.into()))
}

/// A value as a number, even if it came as text.
pub(super) fn as_number(value: &Value) -> Option<f64> {
    match value {
        Value::Integer(number) => Some(*number as f64),
        Value::Float(number) => Some(*number),
        Value::Text(text) => text.trim().parse().ok(),
        Value::Bool(_) | Value::Json(_) => None,
    }
}

pub(super) fn first_non_number(column: &Column) -> Option<&Value> {
    let mut values = column.iter().map(|(_, value)| value);
    values.find(|value| as_number(value).is_none() && !is_missing(&value.to_string()))
}

/// The column with one of these names, if it holds numbers.
pub(super) fn numeric<'a>(columns: &'a Attributes, wanted: &[&str]) -> Option<(String, &'a Column)> {
    let name = find(columns, wanted)?;
    let column = columns.column(&name).filter(|column| first_non_number(column).is_none())?;
    Some((name, column))
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    [false, true].into_iter().find(|&truth| text.eq_ignore_ascii_case(if truth { "true" } else { "false" }))
}

/// Makes a column of [`untyped`] values all numbers, all booleans or else all text.
pub(super) fn infer_type(column: &mut Column, decimal: Decimal) {
    let is_gap = |value: &Value| matches!(value, Value::Text(text) if is_missing(text));
    let present = || column.iter().map(|(_, value)| value).filter(|value| !is_gap(value));
    let number = |value: &Value| match value {
        Value::Text(text) => quantity(text, decimal),
        other => Some(other.clone()),
    };
    let truth = |value: &Value| boolean(&value.to_string()).map(Value::Bool);
    let fraction = |value: &Value| number(value).as_ref().and_then(as_number).map(Value::Float);
    let has_digits = present().any(|value| !matches!(value, Value::Text(text) if !is_numeral(text)));
    let convert: &dyn Fn(&Value) -> Option<Value> = if has_digits {
        let whole = present()
            .try_fold(true, |whole, value| Some(matches!(number(value)?, Value::Integer(_)) && whole));
        match whole {
            Some(true) => &number,
            Some(false) => &fraction,
            None => return make_text(column),
        }
    } else if present().next().is_some() && present().all(|value| truth(value).is_some()) {
        &truth
    } else {
        return;
    };
    column.retain(|value| !is_gap(value));
    for value in column.values_mut() {
        if let Some(typed) = convert(value) {
            *value = typed;
        }
    }
}

pub(super) fn make_text(column: &mut Column) {
    for value in column.values_mut().filter(|value| !matches!(value, Value::Text(_))) {
        *value = Value::Text(value.to_string().into());
    }
}

/// Text as a number, unless that would lose something, as with `007`, `+44` or a 20-digit code.
fn quantity(text: &str, decimal: Decimal) -> Option<Value> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    if let [b'+', ..] | [b'0', b'0'..=b'9', ..] = digits.as_bytes() {
        return None;
    }
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.parse().ok().map(Value::Integer);
    }
    decimal.parse(text).map(Value::Float)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_reads_only_one_way_ignores_the_style() {
        let numbers = [
            ("1,5", 1.5),
            ("1.5", 1.5),
            ("0,125", 0.125),
            ("0.125", 0.125),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("1\u{a0}234,5", 1234.5),
            ("1,234,567", 1_234_567.0),
            ("\u{2212}2,5e3", -2500.0),
        ];
        for style in [Decimal::Point, Decimal::Comma, Decimal::Either] {
            for (text, number) in numbers {
                assert_eq!(style.parse(text), Some(number), "{text} as {style:?}");
            }
            for text in ["", ",", "1,2,3", "1 2", "--1", "12 kg", "1.2.3"] {
                assert_eq!(style.parse(text), None, "{text} as {style:?}");
            }
        }
    }

    #[test]
    fn a_doubtful_number_follows_the_style() {
        let read = |style: Decimal| ["1,234", "1.234"].map(|text| style.parse(text).unwrap());
        assert_eq!(read(Decimal::Point), [1234.0, 1.234]);
        assert_eq!(read(Decimal::Comma), [1.234, 1234.0]);
        assert_eq!(read(Decimal::Either), [1.234, 1.234]);
    }
}
