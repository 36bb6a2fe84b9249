//! Splits a line at blanks, keeping what is in double quotes together.

/// A word, without its quotes.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub quoted: bool,
}

/// The words of a line. A quote closes only before a blank, so names may hold quotes of their own;
/// one that never closes is an ordinary character.
pub(super) fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let (mut rest, mut may_close) = (line, true);
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        if may_close && let Some(inside) = rest.strip_prefix('"') {
            let closes = |at: &usize| inside.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace);
            if let Some(end) = memchr::memchr_iter(b'"', inside.as_bytes()).find(closes) {
                rest = &inside[end + 1..];
                return Some(Word { text: &inside[..end], quoted: true });
            }
            may_close = false;
        }
        let text;
        (text, rest) =
            rest.split_at(rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len()));
        (!text.is_empty()).then_some(Word { text, quoted: false })
    })
}
