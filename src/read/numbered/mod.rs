//! Formats whose header counts the vertices, which are then known by number, from 1.
//!
//! The count is only a claim. Rows are read first, and the vertices are made at the end, when the
//! file has shown that it is large enough to need them.

pub(super) mod dimacs;
pub(super) mod matrix_market;
pub(super) mod metis;
pub(super) mod pajek;
pub(super) mod ucinet;

use super::fault::{fault, past_limit, quoted};
use super::intake::Intake;
use super::limits::allowance;
use crate::graph::MAX_VERTICES;
use crate::{Result, Value};

/// A count of vertices, and the line that declared it.
#[derive(Clone, Copy)]
struct Declared {
    count: u32,
    line: u64,
}

impl Declared {
    fn new(word: Option<&str>, line: u64) -> Result<Self> {
        match whole_number(word, "the number of vertices", line)? {
            count if count > MAX_VERTICES as u64 => Err(past_limit(
                line,
                format_args!("{count} vertices are declared; the limit is {MAX_VERTICES}"),
            )),
            count => Ok(Self { count: count as u32, line }),
        }
    }

    /// The vertex that a word numbers, counting from 0.
    #[inline]
    fn vertex(self, word: Option<&str>, line: u64) -> Result<u32> {
        match whole_number(word, "a vertex's number", line)? {
            number if (1..=self.count.into()).contains(&number) => Ok(number as u32 - 1),
            number => Err(fault(
                line,
                format!("there is no vertex {number}: line {} declares 1 to {}", self.line, self.count),
            )),
        }
    }

    /// Makes the vertices, of which `listed` had a line of their own.
    fn create(self, listed: usize, intake: &mut Intake) -> Result<()> {
        self.check(listed, intake)?;
        (1..=self.count).try_for_each(|number| intake.graph.numbered_vertex(number).map(drop))
    }

    /// Makes the vertices as one side of a bipartite graph: `r1`, `r2` and so on for side "row".
    fn create_side(self, side: &str, intake: &mut Intake) -> Result<()> {
        self.check(0, intake)?;
        for number in 1..=self.count {
            let vertex = intake.graph.vertex(&format!("{}{number}", &side[..1]))?;
            intake.vertex_columns.push(vertex, "side", Value::Text(side.into()));
        }
        Ok(())
    }

    fn check(self, listed: usize, intake: &Intake) -> Result<()> {
        let (count, limit) = (self.count as usize, allowance(listed + intake.graph.row_count()));
        if count > limit {
            let cause =
                format!("{count} vertices are declared; the limit for a file with so few rows is {limit}");
            return Err(past_limit(self.line, cause));
        }
        Ok(())
    }
}

#[inline]
fn whole_number(word: Option<&str>, what: &str, line: u64) -> Result<u64> {
    parsed(word, what, line)
}

#[inline]
fn parsed<T: std::str::FromStr>(word: Option<&str>, what: &str, line: u64) -> Result<T> {
    let word = word.ok_or_else(|| fault(line, format!("the line ends where {what} should be")))?;
    word.parse().map_err(|_| fault(line, format!("expected {what}, found {}", quoted(word))))
}

/// Fails unless the file holds as many of something as line `line` declared.
fn check_count(declared: u64, found: u64, what: &str, line: u64) -> Result<()> {
    if declared == found {
        return Ok(());
    }
    let doubt = if found < declared { "; is it cut short?" } else { "" };
    Err(fault(line, format!("this line declares {declared} {what}, but the file holds {found}{doubt}")))
}
