//! METIS: a header, then one line for each vertex with its neighbours. Each edge is on two lines.

use hashbrown::HashSet;

use super::{Declared, check_count, parsed, whole_number};
use crate::random::Random;
use crate::read::fault::{fault, file_fault, quoted};
use crate::read::intake::Intake;
use crate::read::source::TextWindow;
use crate::{Result, Value};

/// How many lines are enough to recognise the format by.
const SAMPLE_LINES: u32 = 2000;

/// So many neighbours that name each other settle it, even if the header's counts are wrong.
const SURE_WITNESSES: usize = 20;

#[derive(Clone, Copy)]
struct MetisHeader {
    vertices: Declared,
    edges: u64,
    has_sizes: bool,
    vertex_weights: u64,
    has_edge_weights: bool,
}

/// Whether the lines fit their header and agree with each other, which no other list of numbers
/// does by chance. With `hinted`, lines that do not contradict each other are enough.
pub(in crate::read) fn recognises(head: &str, whole: bool, hinted: bool) -> bool {
    let mut lines = head.lines().filter(|line| !is_comment(line)).skip_while(|line| line.trim().is_empty());
    let Some(Ok(header)) = lines.next().map(|line| MetisHeader::new(line, 0)) else { return false };
    let (mut arcs, mut seen) = (HashSet::new(), 0);
    for line in lines.by_ref().take(header.vertices.count.min(SAMPLE_LINES) as usize) {
        let mut words = line.split_ascii_whitespace();
        let neighbours = header.vertex_values(&mut words, 0, |_, _| ()).and_then(|()| {
            header.neighbours(words, 0, |neighbour, _| Ok(_ = arcs.insert((seen, neighbour))))
        });
        if neighbours.is_err() {
            return false;
        }
        seen += 1;
    }
    let mut inside = arcs.iter().filter(|arc| arc.1 < seen);
    let witnesses = inside.clone().count();
    let mirrored = inside.all(|&(from, to)| from != to && arcs.contains(&(to, from)));
    let complete = if seen == header.vertices.count {
        arcs.len() as u64 / 2 == header.edges && lines.all(|line| line.trim().is_empty())
    } else {
        !whole || seen == SAMPLE_LINES || arcs.len() as u64 / 2 == header.edges
    };
    mirrored && (hinted || witnesses >= SURE_WITNESSES || (witnesses > 0 && complete))
}

pub(in crate::read) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let header = loop {
        match text.next_line()? {
            Some((_, line)) if is_comment(line) || line.trim().is_empty() => {}
            Some((number, line)) => break MetisHeader::new(line, number)?,
            None => return Err(file_fault("the file ends before its header")),
        }
    };
    // Each edge adds its hash from one end and takes it away from the other.
    let (mut vertex, mut arcs, mut balance) = (0, 0u64, 0u64);
    while let Some((number, line)) = text.next_line()? {
        if is_comment(line) || (vertex == header.vertices.count && line.trim().is_empty()) {
            continue;
        }
        if vertex == header.vertices.count {
            return Err(fault(
                number,
                format!("more lines than the {vertex} vertices that the header declares"),
            ));
        }
        let mut words = line.split_ascii_whitespace();
        header.vertex_values(&mut words, number, |name, value| {
            intake.vertex_columns.push(vertex, name, value)
        })?;
        header.neighbours(words, number, |neighbour, weight| {
            let pair = u64::from(vertex.min(neighbour)) << 32 | u64::from(vertex.max(neighbour));
            let hash = Random::new(pair).next_u64();
            arcs += u64::from(vertex != neighbour);
            if vertex > neighbour {
                balance = balance.wrapping_sub(hash);
                return Ok(());
            }
            balance = balance.wrapping_add(if vertex == neighbour { 0 } else { hash });
            intake.graph.early_row([vertex, neighbour], weight, false).map(drop)
        })?;
        vertex += 1;
    }
    let line = header.vertices.line;
    // Editors strip the blank lines of isolated vertices from the end of a file.
    if vertex < header.vertices.count && balance == 0 && arcs / 2 == header.edges {
        intake.notes.warn(format!("the vertices after {vertex} have no lines, and were read as isolated"));
    } else {
        check_count(header.vertices.count.into(), vertex.into(), "vertices", line)?;
    }
    if balance != 0 {
        return Err(file_fault("an edge is listed at only one of its ends; METIS lists each at both"));
    }
    if header.edges != intake.graph.row_count() as u64 {
        check_count(header.edges, arcs / 2, "edges", line)?;
    }
    header.vertices.create(vertex as usize, intake)
}

fn is_comment(line: &str) -> bool {
    line.trim_ascii_start().starts_with(['%', '#'])
}

impl MetisHeader {
    fn new(line: &str, number: u64) -> Result<Self> {
        let mut words = line.split_ascii_whitespace();
        let vertices = Declared::new(words.next(), number)?;
        let edges = whole_number(words.next(), "the number of edges", number)?;
        let flags = words.next().unwrap_or("0");
        let bits = u8::from_str_radix(flags, 2).ok().filter(|&bits| bits < 8).ok_or_else(|| {
            fault(number, format!("expected up to three digits, each 0 or 1, found {}", quoted(flags)))
        })?;
        let constraints = whole_number(words.next().or(Some("1")), "the number of vertex weights", number)?;
        if words.next().is_some() {
            return Err(fault(number, "the header has more than four numbers"));
        }
        let vertex_weights = if bits & 2 == 0 { 0 } else { constraints.max(1) };
        Ok(Self {
            vertices,
            edges,
            has_sizes: bits & 4 != 0,
            vertex_weights,
            has_edge_weights: bits & 1 != 0,
        })
    }

    /// Reads the numbers that come before a vertex's neighbours.
    fn vertex_values<'a>(
        self,
        words: &mut impl Iterator<Item = &'a str>,
        line: u64,
        mut each: impl FnMut(&str, Value),
    ) -> Result<()> {
        if self.has_sizes {
            each("size", Value::Integer(parsed(words.next(), "the vertex's size", line)?));
        }
        for index in 1..=self.vertex_weights {
            let name = if index == 1 { "weight".to_owned() } else { format!("weight {index}") };
            each(&name, Value::Integer(parsed(words.next(), "the vertex's weight", line)?));
        }
        Ok(())
    }

    fn neighbours<'a>(
        self,
        mut words: impl Iterator<Item = &'a str>,
        line: u64,
        mut each: impl FnMut(u32, Option<f64>) -> Result<()>,
    ) -> Result<()> {
        while let Some(word) = words.next() {
            let neighbour = self.vertices.vertex(Some(word), line)?;
            let weight = self.has_edge_weights.then(|| parsed(words.next(), "an edge's weight", line));
            each(neighbour, weight.transpose()?)?;
        }
        Ok(())
    }
}
