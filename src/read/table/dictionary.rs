//! The Python dictionary that NetworkX writes after each edge: `{'weight': 2.5, 'kind': 'road'}`.

use crate::Value;
use crate::read::number::boolean;

/// The dictionary's entries, or `None` if it is malformed. What is no plain value stays as text.
pub(in crate::read) fn entries(text: &str) -> Option<Vec<(String, Value)>> {
    let mut rest = text.trim().strip_prefix('{')?.strip_suffix('}')?;
    let mut entries = Vec::new();
    while !rest.trim().is_empty() {
        let (key, value);
        (key, rest) = up_to(rest, b':')?;
        (value, rest) = up_to(rest, b',')?;
        if value.is_empty() {
            return None;
        }
        if value != "None" && value != "null" {
            entries.push((string(key).unwrap_or_else(|| key.to_owned()), literal(value)));
        }
    }
    Some(entries)
}

/// The items between a list's brackets, or `None` if they are malformed.
pub(in crate::read) fn items(mut rest: &str) -> Option<Vec<String>> {
    // NumPy prints an array with no commas.
    let has_commas = up_to(rest, b',')?.0 != rest.trim() || rest.starts_with(char::is_alphabetic);
    let mut items = Vec::new();
    while !rest.trim().is_empty() {
        let item;
        (item, rest) = up_to(rest.trim_start(), if has_commas { b',' } else { b' ' })?;
        if !matches!(item, "" | "None" | "null" | "NULL" | "nan") {
            items.push(string(item).unwrap_or_else(|| item.to_owned()));
        }
    }
    Some(items)
}

/// Splits at the first `mark` that is outside all quotes and brackets, or at the end.
fn up_to(text: &str, mark: u8) -> Option<(&str, &str)> {
    let (mut depth, mut quote, mut escaped) = (0usize, None, false);
    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (Some(_), _) if escaped || byte == b'\\' => escaped = !escaped,
            (Some(open), _) => quote = (byte != open).then_some(open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.checked_sub(1)?,
            (None, _) if byte == mark && depth == 0 => return Some((text[..at].trim(), &text[at + 1..])),
            (None, _) => {}
        }
    }
    (depth == 0 && quote.is_none()).then_some((text.trim(), ""))
}

fn literal(text: &str) -> Value {
    // NumPy's scalars print as `np.float64(2.5)`.
    let wrapped = text.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    let text = wrapped.unwrap_or(text);
    (text.parse().ok().map(Value::Integer))
        .or_else(|| text.parse().ok().map(Value::Float))
        .or_else(|| boolean(text).map(Value::Bool))
        .unwrap_or_else(|| Value::Text(string(text).unwrap_or_else(|| text.to_owned()).into()))
}

fn string(text: &str) -> Option<String> {
    if let Ok(plain) = serde_json::from_str(text) {
        return Some(plain);
    }
    let inside = ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))?;
    let (mut plain, mut marks) = (String::new(), inside.chars());
    while let Some(mark) = marks.next() {
        match (mark, if mark == '\\' { marks.next() } else { None }) {
            (_, None) => plain.push(mark),
            (_, Some('n')) => plain.push('\n'),
            (_, Some('t')) => plain.push('\t'),
            (_, Some(escaped @ ('\\' | '\'' | '"'))) => plain.push(escaped),
            (_, Some(other)) => plain.extend([mark, other]),
        }
    }
    Some(plain)
}
