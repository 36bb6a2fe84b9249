//! The text that Graphviz would draw for a label.

use std::borrow::Cow;

use crate::read::entities::unescape;

/// Expands a label's escapes and entities. `\N` stands for `id`, the first time.
pub(super) fn drawn(label: &str, mut id: &str) -> String {
    let (mut text, mut marks) = (String::new(), label.chars());
    while let Some(mark) = marks.next() {
        match if mark == '\\' { marks.next() } else { None } {
            Some('n' | 'l' | 'r') => text.push('\n'),
            Some('N') => text.push_str(std::mem::take(&mut id)),
            escaped => text.push(escaped.unwrap_or(mark)),
        }
    }
    unescape(text.trim_end_matches('\n'))
}

/// The words of an HTML label, written as an ordinary label.
pub(super) fn without_tags(html: &str) -> String {
    let mut text = String::new();
    for (index, part) in html.split('<').enumerate() {
        let (tag, after) = if index == 0 { ("", part) } else { part.split_once('>').unwrap_or((part, "")) };
        let parts_words =
            ["br", "td"].iter().any(|name| tag.get(..2).is_some_and(|tag| tag.eq_ignore_ascii_case(name)));
        text.extend([if parts_words { " " } else { "" }, after]);
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace('\\', "\\\\")
}

/// An id or a value as its writer meant it: a backslash has to be doubled before a closing quote.
pub(super) fn with_single_backslashes(text: &str) -> Cow<'_, str> {
    if text.contains('\\') { text.replace("\\\\", "\\").into() } else { text.into() }
}
