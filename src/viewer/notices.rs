//! The messages that stand over the drawing.

use std::time::{Duration, Instant};

use crate::{Error, Settings};

const NOTE_TIME: Duration = Duration::from_secs(5);
/// A message that names one of these flags is about a choice that the dialog of columns offers.
const COLUMN_FLAGS: [&str; 5] = ["--source", "--weight ", "--header", "--format", "--split"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Severity {
    /// Goes away by itself.
    Note,
    Warning,
    Error,
}

#[derive(Debug)]
pub(super) struct Notice {
    pub severity: Severity,
    pub text: String,
    pub expires: Option<Instant>,
    pub is_about_columns: bool,
}

/// Oldest first.
#[derive(Debug, Default)]
pub(super) struct Notices(pub Vec<Notice>);

impl Notices {
    pub fn add(&mut self, severity: Severity, text: String) {
        let is_about_columns = COLUMN_FLAGS.iter().any(|flag| text.contains(flag));
        let text = without_flags(&text);
        self.0.retain(|notice| notice.text != text);
        let expires = (severity == Severity::Note).then(|| Instant::now() + NOTE_TIME);
        self.0.push(Notice { severity, text, expires, is_about_columns });
    }

    pub fn report(&mut self, error: &Error) {
        if !matches!(error, Error::Cancelled) {
            self.add(Severity::Error, error.to_string());
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// Leaves out the clauses that name a flag, which nobody in a window can pass. They follow a semicolon or
/// stand in brackets.
pub(super) fn without_flags(text: &str) -> String {
    let names_flag = |clause: &str| {
        // What is in quotes is the user's.
        let words = clause
            .split('"')
            .step_by(2)
            .flat_map(|ours| ours.split(|letter: char| !letter.is_alphanumeric() && letter != '-'));
        words
            .filter_map(|word| word.strip_prefix("--"))
            .any(|name| Settings::list().any(|setting| setting.name == name))
    };
    let clauses = |text: &str, keeps_first: bool| {
        let all = text.split("; ").enumerate();
        let kept = all.filter(|&(nth, clause)| nth == 0 && keeps_first || !names_flag(clause));
        Vec::from_iter(kept.map(|(_, clause)| clause)).join("; ")
    };
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, (inside, after))) =
        rest.split_once(" (").and_then(|(before, on)| Some((before, on.split_once(')')?)))
    {
        let inside = clauses(inside, false);
        plain += before;
        plain += &if inside.is_empty() { inside } else { format!(" ({inside})") };
        rest = after;
    }
    clauses(&(plain + rest), true)
}

#[test]
fn advice_about_flags_is_left_out_and_the_rest_is_not() {
    for (text, plain) in [
        (
            "3 edges; directed (assumed; see --direction); no weights (--weight picks a column)",
            "3 edges; directed (assumed); no weights",
        ),
        ("a.zip: it holds two files; choose one with --member", "a.zip: it holds two files"),
        (
            "line 2 (of 3); there is no \"--weight\"; or --nonsense",
            "line 2 (of 3); there is no \"--weight\"; or --nonsense",
        ),
    ] {
        assert_eq!(without_flags(text), plain);
    }
}
