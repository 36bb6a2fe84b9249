//! UCINET's DL: keywords, perhaps labels, then a matrix, an edge list or lists of neighbours.

use super::{Declared, check_count, parsed};
use crate::graph::{Ids, Names};
use crate::read::fault::{fault, file_fault, quoted};
use crate::read::intake::{Intake, Orientation};
use crate::read::source::TextWindow;
use crate::{Result, Value};

#[derive(Default)]
struct DlHeader {
    /// Of the rows and of the columns. Only a graph of two modes has the second.
    counts: [Option<Declared>; 2],
    labels: [Names; 2],
    format: String,
    embedded: bool,
    lacks_diagonal: bool,
    has_several: bool,
}

pub(in crate::read) fn recognises(head: &str) -> bool {
    let start = head.trim_start().chars().take(200).collect::<String>().to_ascii_lowercase();
    let mut words = start.split([' ', '\t', '\n', ',', '=']).filter(|word| !word.is_empty());
    words.next() == Some("dl")
        && words.next().is_some_and(|word| ["n", "nr", "nc", "nm", "format"].contains(&word))
}

/// A line's words, which blanks or commas part and quotes keep together.
fn words(line: &str, also: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let splits = move |mark: char| {
        quoted ^= mark == '"';
        !quoted && (mark.is_whitespace() || mark == ',' || mark == also)
    };
    line.split(splits).filter(|word| !word.is_empty()).map(|word| word.trim_matches('"'))
}

impl DlHeader {
    /// Reads up to the line that ends in `data:`.
    fn read(text: &mut TextWindow) -> Result<Self> {
        let (mut header, mut previous, mut listing) = (Self::default(), String::new(), None);
        while let Some((number, line)) = text.next_line()? {
            let has_keywords = line.contains([':', '=']) || line.to_ascii_lowercase().contains("embedded");
            for word in words(line, if has_keywords { '=' } else { ' ' }) {
                let key = word.to_ascii_lowercase();
                match (previous.as_str(), key.as_str(), listing) {
                    (_, "data:", _) => return Ok(header),
                    ("n" | "nr", ..) => header.counts[0] = Some(Declared::new(Some(word), number)?),
                    ("nc", ..) => header.counts[1] = Some(Declared::new(Some(word), number)?),
                    ("nm", ..) => header.has_several = word != "1",
                    ("format", ..) => header.format.clone_from(&key),
                    ("diagonal", ..) => header.lacks_diagonal = key == "absent",
                    (_, "embedded" | "embedded:", _) if has_keywords => {
                        (header.embedded, listing) = (true, None)
                    }
                    (kind, "labels:", _) => {
                        listing = ["matrix", "level"]
                            .iter()
                            .all(|other| *other != kind)
                            .then_some(usize::from(kind.starts_with("col")))
                    }
                    (_, "row" | "col" | "column" | "matrix" | "level" | "format" | "labels", _)
                        if has_keywords =>
                    {
                        listing = None
                    }
                    (.., Some(side)) => _ = header.labels[side].push(word),
                    _ => {}
                }
                previous = if has_keywords { key } else { String::new() };
            }
        }
        Err(file_fault("the file ends before \"data:\"; is it cut short?"))
    }
}

pub(in crate::read) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let mut header = DlHeader::read(text)?;
    let rows = header.counts[0]
        .ok_or_else(|| file_fault("the header does not count the vertices, as in \"dl n=5\""))?;
    let (counts, two_modes) = ([rows, header.counts[1].unwrap_or(rows)], header.counts[1].is_some());
    counts.iter().try_for_each(|count| count.check(0, intake))?;
    let offsets = [0, if two_modes { rows.count } else { 0 }];
    let format = std::mem::take(&mut header.format);
    match format.as_str() {
        "" | "fullmatrix" | "fm" | "upperhalf" | "uh" | "lowerhalf" | "lh" => {
            matrix(text, &mut header, &format, counts, offsets, intake)?
        }
        "edgelist1" | "el1" | "edgelist2" | "el2" | "nodelist1" | "nl1" | "nodelist2" | "nl2" => {
            lists(text, &mut header, format.starts_with('e'), counts, offsets, intake)?;
        }
        other => {
            return Err(file_fault(format!(
                "the format {} is not read; export it as edgelist1",
                quoted(other)
            )));
        }
    }
    if two_modes {
        intake.orientation = Orientation::Stated(false);
        rows.create_side("row", intake)?;
        counts[1].create_side("column", intake)?;
    } else {
        rows.create(0, intake)?;
    }
    for side in 0..2 {
        let labels = &header.labels[side];
        for at in 0..(labels.len() as u32).min(counts[side].count) {
            intake.vertex_columns.push(offsets[side] + at, "label", Value::Text(labels.get(at).into()));
        }
    }
    Ok(())
}

fn matrix(
    text: &mut TextWindow,
    header: &mut DlHeader,
    format: &str,
    counts: [Declared; 2],
    offsets: [u32; 2],
    intake: &mut Intake,
) -> Result<()> {
    let ([height, width], lacks_diagonal) = (counts.map(|count| count.count), header.lacks_diagonal);
    let columns = |row: u32| match format.as_bytes().first() {
        Some(b'u') => row..width,
        Some(b'l') => 0..(row + 1).min(width),
        _ => 0..width,
    };
    // What each word is: a column's label, a row's, or a cell.
    let embedded = header.embedded;
    let cells = (0..height).flat_map(|row| {
        let cells = columns(row).filter(move |&column| !(lacks_diagonal && column == row));
        embedded
            .then_some((Some(row), None))
            .into_iter()
            .chain(cells.map(move |column| (Some(row), Some(column))))
    });
    let mut places = (0..if embedded { width } else { 0 }).map(|column| (None, Some(column))).chain(cells);
    while let Some((number, line)) = text.next_line()? {
        for word in words(line, ' ') {
            match places.next() {
                Some((Some(row), Some(column))) => {
                    let weight: f64 = parsed(Some(word), "a number", number)?;
                    if weight != 0.0 {
                        intake.graph.early_row([row, offsets[1] + column], Some(weight), false)?;
                    }
                }
                Some((row, _)) => _ = header.labels[usize::from(row.is_none())].push(word),
                None if header.has_several => {
                    intake.notes.tally(number, "another matrix begins; only the first was read")
                }
                None => {
                    return Err(fault(number, format!("more values than line {} declares", counts[0].line)));
                }
            }
        }
    }
    if let Some((row, _)) = places.next() {
        check_count(height.into(), row.unwrap_or(0).into(), "rows", counts[0].line)?;
    }
    intake.graph.forget_unit_weights();
    intake.orientation =
        if format.starts_with(['u', 'l']) { Orientation::Stated(false) } else { Orientation::Matrix };
    Ok(())
}

fn lists(
    text: &mut TextWindow,
    header: &mut DlHeader,
    is_edges: bool,
    counts: [Declared; 2],
    offsets: [u32; 2],
    intake: &mut Intake,
) -> Result<()> {
    let mut known = [Ids::default(), Ids::default()];
    for (ids, labels) in known.iter_mut().zip(&header.labels) {
        (0..labels.len() as u32).try_for_each(|at| ids.intern(labels.get(at)).map(drop))?;
    }
    intake.orientation = Orientation::Implied;
    while let Some((number, line)) = text.next_line()? {
        if line.trim() == "!" {
            intake.notes.remark("several relations merged");
            continue;
        }
        let mut vertex = |word: &str, end: usize| {
            let side = usize::from(offsets[end] > 0);
            if !header.embedded {
                return Ok(offsets[side] + counts[side].vertex(Some(word), number)?);
            }
            let at = known[side].intern(word)?;
            if at as usize == header.labels[side].len() {
                header.labels[side].push(word);
            }
            let extra = || {
                fault(
                    number,
                    format!("{} is one more vertex than line {} declares", quoted(word), counts[side].line),
                )
            };
            (at < counts[side].count).then_some(offsets[side] + at).ok_or_else(extra)
        };
        let mut words = words(line, ' ');
        let Some(source) = words.next().map(|word| vertex(word, 0)).transpose()? else { continue };
        while let Some(word) = words.next() {
            let target = vertex(word, 1)?;
            let weight = is_edges
                .then(|| words.next())
                .flatten()
                .map(|word| parsed(Some(word), "a weight", number))
                .transpose()?;
            intake.graph.early_row([source, target], weight, false)?;
        }
    }
    Ok(())
}
