//! DIMACS, as the colouring, clique, shortest-path and flow challenges use it.

use super::{Declared, check_count, parsed, whole_number};
use crate::read::fault::{fault, file_fault, quoted};
use crate::read::intake::Intake;
use crate::read::number::{Decimal, infer_type, untyped};
use crate::read::source::TextWindow;
use crate::{Result, Value};

/// Whether the first line that is no comment reads `p KIND VERTICES EDGES`.
pub(in crate::read) fn recognises(head: &str) -> bool {
    let first = head.lines().map(str::trim).find(|line| !(line.is_empty() || line.starts_with('c')));
    let words: Vec<&str> = first.unwrap_or_default().split_ascii_whitespace().take(5).collect();
    let is_count = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let names_problem = |word: &str| word.len() > 1 && !is_count(word);
    matches!(words[..], ["p", kind, vertices, edges] if names_problem(kind) && is_count(vertices) && is_count(edges))
}

pub(in crate::read) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let mut problem = None;
    while let Some((number, line)) = text.next_line()? {
        let mut words = line.split_ascii_whitespace().peekable();
        let Some(kind) = words.next_if(|word| !word.starts_with(|c: char| c.is_ascii_digit())) else {
            // The PACE challenges leave the letter off their edges.
            if let (Some((vertices, _)), Some(_)) = (problem, words.peek()) {
                edge(words, false, vertices, number, intake)?;
            } else if words.peek().is_some() {
                return Err(fault(number, "expected the problem line, such as \"p edge 5 4\""));
            }
            continue;
        };
        match (kind, problem) {
            _ if kind.starts_with(['c', '%', '#']) => {}
            ("p", None) => {
                if words.next() == Some("cnf") {
                    return Err(fault(number, "this is a formula in conjunctive normal form, not a graph"));
                }
                let vertices = Declared::new(words.next(), number)?;
                problem = Some((vertices, whole_number(words.next(), "the number of edges", number)?));
            }
            (_, None) => return Err(fault(number, "expected the problem line, such as \"p edge 5 4\"")),
            ("e" | "a", Some((vertices, _))) => edge(words, kind == "a", vertices, number, intake)?,
            ("n", Some((vertices, _))) => {
                let vertex = vertices.vertex(words.next(), number)?;
                intake.vertex_columns.push(vertex, "value", untyped(words.next().unwrap_or("1")));
            }
            ("v", Some((vertices, _))) => {
                let vertex = vertices.vertex(words.next(), number)?;
                for (axis, word) in ["x", "y", "z"].into_iter().zip(words) {
                    let coordinate = Value::Float(parsed(Some(word), "a coordinate", number)?);
                    intake.vertex_columns.push(vertex, axis, coordinate);
                }
            }
            // The geometry and the generator's parameters, which say nothing about the graph.
            ("d" | "x", _) => {}
            _ => return Err(fault(number, format!("a line cannot start with {} here", quoted(kind)))),
        }
    }
    let (vertices, declared) = problem.ok_or_else(|| file_fault("the file ends before its problem line"))?;
    let found = intake.graph.row_count() as u64;
    // Published instances disagree on whether an edge counts once or twice.
    if found > 0 && (declared == 2 * found || Some(found) == declared.checked_mul(2)) {
        intake
            .notes
            .warn(format!("line {}: {declared} edges are declared and {found} listed", vertices.line));
    } else {
        check_count(declared, found, "edges", vertices.line)?;
    }
    intake.frame = crate::graph::Frame::YUp;
    intake.vertex_columns.columns_mut().for_each(|(_, column)| infer_type(column, Decimal::Strict));
    vertices.create(0, intake)
}

fn edge<'a>(
    mut words: impl Iterator<Item = &'a str>,
    directed: bool,
    vertices: Declared,
    line: u64,
    intake: &mut Intake,
) -> Result<()> {
    let ends = [vertices.vertex(words.next(), line)?, vertices.vertex(words.next(), line)?];
    let mut next = || words.next().map(|word| parsed::<f64>(Some(word), "a weight", line)).transpose();
    match (next()?, next()?, next()?) {
        (Some(lower_bound), Some(capacity), Some(cost)) => {
            let row = intake.graph.early_row(ends, Some(capacity), directed)?;
            intake.edge_columns.push(row, "lower bound", Value::Float(lower_bound));
            intake.edge_columns.push(row, "cost", Value::Float(cost));
        }
        (weight, second, _) => {
            let row = intake.graph.early_row(ends, weight, directed)?;
            second.into_iter().for_each(|cost| intake.edge_columns.push(row, "cost", Value::Float(cost)));
        }
    }
    Ok(())
}
