//! Everything that goes to standard error: progress, the summary, warnings and errors.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::pipeline::Source;
use crate::{Drawing, Error, Options, Progress, Result, write};

/// A job quicker than this shows no bar.
const QUIET_TIME: Duration = Duration::from_millis(400);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;
/// In characters, for the summary.
const LINE: usize = 78;
const SHORT_CLAUSE: usize = 30;

/// Runs the pipeline under a progress bar, then prints its summary and warnings.
pub(super) fn open(source: &Source, options: &Options) -> Result<Drawing> {
    let drawing = with_progress(|progress| Drawing::from_source(source, options, progress))?;
    opened(drawing.summary(), drawing.warnings());
    Ok(drawing)
}

pub(super) fn opened(summary: &str, to_check: &[String]) {
    summary_lines(summary).iter().for_each(|line| note(line));
    warnings(to_check);
}

/// The file and its size, and indented below that a line for each other clause. Short clauses share a line.
fn summary_lines(summary: &str) -> Vec<String> {
    let (mut lines, mut has_room) = (Vec::<String>::new(), false);
    for clause in clauses(summary) {
        let length = clause.chars().count();
        match lines.last_mut() {
            None => {
                lines.push(clause.into());
                continue;
            }
            Some(line) if has_room && length <= SHORT_CLAUSE && line.chars().count() + length < LINE => {
                *line += &format!("; {clause}")
            }
            Some(_) => lines.push(format!("  {clause}")),
        }
        has_room = length <= SHORT_CLAUSE;
    }
    lines
}

/// Splits at each semicolon that stands outside brackets and quotes.
fn clauses(text: &str) -> Vec<&str> {
    let (mut clauses, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0, false);
    for (place, character) in text.char_indices() {
        match character {
            '"' => is_quoted ^= true,
            _ if is_quoted => {}
            '(' => depth += 1,
            ')' => depth -= 1,
            ';' if depth <= 0 && text[place..].starts_with("; ") => {
                clauses.push(&text[start..place]);
                start = place + 2;
            }
            _ => {}
        }
    }
    clauses.push(&text[start..]);
    clauses
}

/// Lays the graph out under a progress bar unless it kept its positions, then prints any new warnings.
pub(super) fn arrange(drawing: &mut Drawing, options: &Options) -> Result<()> {
    let known = drawing.warnings().len();
    if drawing.positions().is_none() {
        with_progress(|progress| drawing.arrange(options, progress))?;
    }
    warnings(&drawing.warnings()[known..]);
    Ok(())
}

/// Prints one line. A closed standard error is no reason to fail the job.
pub(super) fn note(message: &str) {
    let _ = writeln!(std::io::stderr(), "{}", printable(message));
}

pub(super) fn warnings(warnings: &[String]) {
    for warning in warnings {
        note(&format!("warning: {warning}"));
    }
}

/// Prints the job's error, if it has one. A reader that closed the pipe has all it wanted.
pub(super) fn exit_status(outcome: Result<()>) -> u8 {
    match outcome {
        Ok(()) => 0,
        Err(Error::Io { cause, .. }) if cause.kind() == ErrorKind::BrokenPipe => 0,
        Err(error) => {
            note(&format!("error: {error}"));
            1
        }
    }
}

/// Ends the program with status 2, for a fault in the command line that the parser cannot see.
pub(super) fn bad_usage(message: &str) -> ! {
    let message = format!("{}\n\nFor more information, try '--help'.\n", printable(message));
    clap::Error::raw(clap::error::ErrorKind::InvalidValue, message).exit()
}

/// The text with whatever a terminal would obey spelt out: escapes, line breaks, direction overrides.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Runs the job, with a bar on standard error if that is a terminal and the job proves long.
pub(super) fn with_progress<T>(job: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::new();
    if !std::io::stderr().is_terminal() {
        return job(progress);
    }
    std::thread::scope(|scope| {
        // Dropping the sender, even in a panic, wakes the bar's thread.
        let (_running, finished) = mpsc::channel();
        scope.spawn(move || draw_bar(progress, &finished));
        job(progress)
    })
}

/// The same for a job that writes `path`, but with no bar in the midst of output to the terminal.
pub(super) fn with_progress_of_writing<T>(path: &Path, job: impl FnOnce(&Progress) -> T) -> T {
    if write::is_stream(path) && std::io::stdout().is_terminal() {
        job(&Progress::new())
    } else {
        with_progress(job)
    }
}

fn draw_bar(progress: &Progress, finished: &Receiver<()>) {
    let runs_after = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !runs_after(QUIET_TIME) {
        return;
    }
    let style = |template| ProgressStyle::with_template(template).expect("the template is valid");
    let measured = style("{spinner} {msg} {bar:30} {percent}% {elapsed}");
    let open_ended = style("{spinner} {msg} {elapsed}");
    let bar = ProgressBar::new(BAR_STEPS).with_elapsed(QUIET_TIME);
    while runs_after(REDRAW_INTERVAL) {
        let fraction = progress.fraction();
        bar.set_style(if fraction.is_some() { measured.clone() } else { open_ended.clone() });
        bar.set_message(progress.phase());
        bar.update(|state| state.set_pos((fraction.unwrap_or(0.0) * BAR_STEPS as f64) as u64));
    }
    bar.finish_and_clear();
}

#[test]
fn a_summary_becomes_short_lines_and_loses_nothing() {
    let summary = "é.csv (edge list): 3 vertices, 2 edges; weights from \"a; (b\"; directed; \
                   2 communities (modularity 0.71; 0.44 by chance); nested";
    let expected = [
        "é.csv (edge list): 3 vertices, 2 edges",
        "  weights from \"a; (b\"; directed",
        "  2 communities (modularity 0.71; 0.44 by chance)",
        "  nested",
    ];
    assert_eq!(summary_lines(summary), expected);
}
