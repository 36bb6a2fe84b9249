//! Pajek networks, and the first network of a Pajek project with its partitions and vectors.

use super::{Declared, check_count, parsed};
use crate::read::fault::{fault, file_fault, quoted};
use crate::read::intake::{Intake, Orientation};
use crate::read::number::{Decimal, infer_type, untyped};
use crate::read::source::TextWindow;
use crate::read::words::{Word, words};
use crate::{Result, Value};

const SHAPES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];

enum PajekSection {
    Preamble,
    Vertices,
    Pairs {
        directed: bool,
    },
    Lists {
        directed: bool,
    },
    /// Begun on this line, with this many cells read.
    Matrix {
        line: u64,
        cells: u64,
    },
    /// A partition or a vector: one value for each vertex.
    Values {
        name: String,
        next: u32,
    },
    Skipped,
}

struct PajekNetwork {
    vertices: Declared,
    /// In a two-mode network, how many vertices are of the first mode.
    first_mode: Option<u32>,
    listed: usize,
    /// The name of the relation that the current section's edges belong to.
    relation: Option<Box<str>>,
    pair_sections: usize,
    matrices: usize,
}

pub(in crate::read) fn recognises(head: &str) -> bool {
    let first = head.lines().map(str::trim).find(|line| !(line.is_empty() || is_comment(line)));
    let keyword = first.and_then(|line| line.strip_prefix('*')?.split_ascii_whitespace().next());
    keyword.is_some_and(|word| ["vertices", "network"].iter().any(|known| known.eq_ignore_ascii_case(word)))
}

pub(in crate::read) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let (mut network, mut section) = (None::<PajekNetwork>, PajekSection::Preamble);
    while let Some((number, line)) = text.next_line()? {
        let line = line.trim_ascii();
        if line.is_empty() || is_comment(line) {
            continue;
        }
        let Some(heading) = line.strip_prefix('*') else {
            let network = network.as_mut().ok_or_else(|| fault(number, "expected *Vertices"))?;
            network.line(&mut section, line, number, intake)?;
            continue;
        };
        let heading = heading.trim_ascii_start();
        let (keyword, rest) = heading.split_once([' ', '\t']).unwrap_or((heading, ""));
        match (keyword.to_ascii_lowercase().as_str(), &mut network) {
            ("network", None) => {}
            ("vertices", None) => {
                (network, section) = (Some(PajekNetwork::new(rest, number)?), PajekSection::Vertices)
            }
            (_, None) => return Err(fault(number, "expected *Vertices")),
            ("vertices", Some(network))
                if matches!(section, PajekSection::Values { next: 0, .. } | PajekSection::Skipped) =>
            {
                if rest.trim().parse() != Ok(network.vertices.count) {
                    intake.notes.tally(number, "a section is not about this network, and was skipped");
                    section = PajekSection::Skipped;
                }
            }
            ("network" | "vertices", Some(_)) => {
                intake.notes.warn(format!("line {number}: a second network begins; only the first was read"));
                break;
            }
            (keyword, Some(network)) => {
                network.close(&section)?;
                section = network.open(keyword, rest.trim(), number, intake)?;
            }
        }
    }
    let network = network.ok_or_else(|| file_fault("the file ends before *Vertices"))?;
    network.close(&section)?;
    network.finish(&section, intake)
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['%', '#'])
}

impl PajekNetwork {
    fn new(counts: &str, line: u64) -> Result<Self> {
        let mut counts = counts.split_ascii_whitespace().take_while(|word| !is_comment(word));
        let vertices = Declared::new(counts.next(), line)?;
        let first_mode =
            counts.next().map(|word| parsed(Some(word), "the first mode's size", line)).transpose()?;
        if first_mode.is_some_and(|count| count > vertices.count) {
            return Err(fault(line, "the first mode has more vertices than the network"));
        }
        let first_mode = first_mode.filter(|&count| 0 < count && count < vertices.count);
        Ok(Self { vertices, first_mode, listed: 0, relation: None, pair_sections: 0, matrices: 0 })
    }

    fn open(&mut self, keyword: &str, rest: &str, line: u64, intake: &mut Intake) -> Result<PajekSection> {
        self.relation =
            rest.strip_prefix(':').and_then(|named| words(named).take(2).last()).map(|word| word.text.into());
        let section = match keyword {
            "arcs" | "edges" => PajekSection::Pairs { directed: keyword == "arcs" },
            "arcslist" | "edgeslist" => PajekSection::Lists { directed: keyword == "arcslist" },
            "matrix" => PajekSection::Matrix { line, cells: 0 },
            "partition" | "vector" => {
                let name = if rest.is_empty() { keyword } else { rest.trim_matches('"') };
                PajekSection::Values { name: name.to_owned(), next: 0 }
            }
            "permutation" | "cluster" | "hierarchy" | "description" | "events" => {
                intake.notes.tally(line, "a section is not about this network, and was skipped");
                PajekSection::Skipped
            }
            _ => return Err(fault(line, format!("{} is not a section of a Pajek file", quoted(keyword)))),
        };
        self.matrices += usize::from(matches!(section, PajekSection::Matrix { .. }));
        self.pair_sections +=
            usize::from(matches!(section, PajekSection::Pairs { .. } | PajekSection::Lists { .. }));
        Ok(section)
    }

    fn close(&self, section: &PajekSection) -> Result<()> {
        match *section {
            PajekSection::Matrix { line, cells } => {
                let (height, width) = self.matrix_size();
                check_count(height * width, cells, "cells", line)
            }
            _ => Ok(()),
        }
    }

    fn matrix_size(&self) -> (u64, u64) {
        let count = u64::from(self.vertices.count);
        self.first_mode.map_or((count, count), |rows| (rows.into(), count - u64::from(rows)))
    }

    fn line(
        &mut self,
        section: &mut PajekSection,
        line: &str,
        number: u64,
        intake: &mut Intake,
    ) -> Result<()> {
        let mut words = words(line).peekable();
        // A minus sign on a number only tells Pajek how to draw the line.
        let vertex = |word: Option<Word>| {
            self.vertices.vertex(word.map(|word| word.text.trim_start_matches('-')), number)
        };
        match section {
            PajekSection::Vertices => {
                let vertex = vertex(words.next())?;
                if words.peek().is_some_and(|label| !label.quoted && label.text.starts_with('"'))
                    && line.matches('"').count() == 1
                {
                    return Err(fault(number, "a quote opens on this line and is never closed"));
                }
                describe_vertex(vertex, words, intake);
                self.listed += 1;
            }
            PajekSection::Pairs { directed } => {
                let ends = [vertex(words.next())?, vertex(words.next())?];
                let weight =
                    words.next_if(|word| !word.text.starts_with(|c: char| c.is_alphabetic() || c == '['));
                let weight = weight.map(|word| parsed(Some(word.text), "a weight", number)).transpose()?;
                let row = self.row(ends, weight, *directed, intake)?;
                parameters(words, |name, value| intake.edge_columns.push(row, name, value));
            }
            PajekSection::Lists { directed } => {
                let source = vertex(words.next())?;
                for word in words {
                    self.row([source, vertex(Some(word))?], None, *directed, intake)?;
                }
            }
            PajekSection::Matrix { cells, .. } => {
                let (height, width) = self.matrix_size();
                for word in words {
                    if *cells == height * width {
                        return Err(fault(
                            number,
                            format!("the matrix has more than {height} by {width} cells"),
                        ));
                    }
                    let weight: f64 = parsed(Some(word.text), "a number", number)?;
                    if weight != 0.0 {
                        let ends =
                            [(*cells / width) as u32, self.first_mode.unwrap_or(0) + (*cells % width) as u32];
                        self.row(ends, Some(weight), self.first_mode.is_none(), intake)?;
                    }
                    *cells += 1;
                }
            }
            PajekSection::Values { name, next } => {
                if *next == self.vertices.count {
                    return Err(fault(number, format!("more values than the {next} vertices")));
                }
                intake.vertex_columns.push(*next, name, untyped(line));
                *next += 1;
            }
            PajekSection::Preamble | PajekSection::Skipped => {}
        }
        Ok(())
    }

    fn row(&self, ends: [u32; 2], weight: Option<f64>, directed: bool, intake: &mut Intake) -> Result<u32> {
        let row = intake.graph.early_row(ends, weight, directed)?;
        if let Some(relation) = &self.relation {
            intake.imply(relation.len() / 64, "copies of a relation's name")?;
            intake.edge_columns.push(row, "relation", Value::Text(relation.clone()));
        }
        Ok(row)
    }

    fn finish(self, last: &PajekSection, intake: &mut Intake) -> Result<()> {
        if matches!(last, PajekSection::Vertices) && self.listed > 0 {
            check_count(self.vertices.count.into(), self.listed as u64, "vertices", self.vertices.line)?;
        }
        self.vertices.create(self.listed, intake)?;
        if self.matrices > 0 && self.pair_sections == 0 {
            intake.graph.forget_unit_weights();
            if self.first_mode.is_none() {
                intake.orientation = Orientation::Matrix;
            }
        }
        for (_, column) in intake.vertex_columns.columns_mut().filter(|(name, _)| *name != "label") {
            infer_type(column, Decimal::Strict);
        }
        intake.edge_columns.columns_mut().for_each(|(_, column)| infer_type(column, Decimal::Strict));
        if let Some(first_mode) = self.first_mode {
            for vertex in 0..self.vertices.count {
                intake.vertex_columns.push(
                    vertex,
                    "mode",
                    Value::Integer(1 + i64::from(vertex >= first_mode)),
                );
            }
        }
        Ok(())
    }
}

/// Reads what follows a vertex's number: a label, coordinates, a shape and parameters.
fn describe_vertex<'a>(vertex: u32, words: impl Iterator<Item = Word<'a>>, intake: &mut Intake) {
    let mut words = words.peekable();
    let mut give = |name: &str, value| intake.vertex_columns.push(vertex, name, value);
    if let Some(label) = words.next() {
        give("label", Value::Text(label.text.into()));
    }
    for axis in ["x", "y", "z"] {
        if let Some(word) = words.next_if(|word| word.text.parse::<f64>().is_ok()) {
            give(axis, Value::Float(word.text.parse().unwrap_or_default()));
        }
    }
    if let Some(shape) =
        words.next_if(|word| SHAPES.iter().any(|shape| shape.eq_ignore_ascii_case(word.text)))
    {
        give("shape", Value::Text(shape.text.into()));
    }
    parameters(words, give);
}

/// Reads pairs of a name and a value, and time intervals in square brackets.
fn parameters<'a>(mut words: impl Iterator<Item = Word<'a>>, mut each: impl FnMut(&str, Value)) {
    while let Some(word) = words.next() {
        let name = match word.text {
            text if text.starts_with('%') && !word.quoted => return,
            text if text.starts_with('[') => {
                each("time", Value::Text(text.into()));
                continue;
            }
            "c" | "ic" => "color",
            "l" => "label",
            "w" => "width",
            other => other,
        };
        if let Some(value) = words.next() {
            each(name, untyped(value.text));
        }
    }
}
