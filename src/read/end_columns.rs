//! Columns on an edge's row that describe its ends, as in an origin-destination table.

use super::fault::{fault, file_fault, quoted};
use super::headings::{describe_ends, simplified};
use super::notes::Notes;
use super::number::as_number;
use super::positions::{LATITUDE_NAMES, LONGITUDE_NAMES, off_the_globe};
use crate::graph::{Attributes, Column};
use crate::{GraphBuilder, ReadOptions, Result};

/// How many columns are searched for pairs.
const SEARCHED_COLUMNS: usize = 100;

/// The columns of coordinates on the edges' rows.
pub(super) struct EndCoordinates {
    /// For each axis, the source's column and the target's.
    pub columns: [[usize; 2]; 2],
    pub in_degrees: bool,
}

impl EndCoordinates {
    pub fn among(names: &[&str], options: &ReadOptions) -> Option<Self> {
        let with = |in_degrees| move |columns| Self { columns, in_degrees };
        if let Some([across, along]) = options.lonlat.as_ref().or(options.position.as_ref()) {
            let columns = chosen_pair(names, across).zip(chosen_pair(names, along));
            return columns.map(Into::into).map(with(options.lonlat.is_some()));
        }
        let both = |across: &[&str], along: &[&str]| {
            let axis = |words: &[&str]| pair(names, |_, about| words.contains(&about));
            Some([axis(across)?, axis(along)?])
        };
        (both(&LONGITUDE_NAMES, &LATITUDE_NAMES).map(with(true)))
            .or_else(|| both(&["x"], &["y"]).map(with(false)))
    }
}

/// The source's and the target's column of one thing. `wanted` tests the first's number and the thing.
fn pair(names: &[&str], wanted: impl Fn(usize, &str) -> bool) -> Option<[usize; 2]> {
    let searched = 0..names.len().min(SEARCHED_COLUMNS);
    let could_be = |&column: &usize| {
        let name = simplified(names[column]);
        let mut parts = (0..=name.len()).filter_map(|at| name.split_at_checked(at));
        name.len() < 64 && parts.any(|(front, back)| wanted(column, front) || wanted(column, back))
    };
    searched.clone().filter(could_be).find_map(|source| {
        let is_about = |about: &str| !about.is_empty() && wanted(source, about);
        let is_partner = |&target: &usize| describe_ends(names[source], names[target], is_about);
        Some([source, searched.clone().find(is_partner)?])
    })
}

/// The pair that a flag names by the source's column, as `origin_lon`, or by the thing, as `lon`.
fn chosen_pair(names: &[&str], chosen: &str) -> Option<[usize; 2]> {
    let simple = simplified(chosen);
    pair(names, |_, about| about == simple).or_else(|| {
        pair(names, |column, _| simplified(names[column]) == simple || chosen.parse() == Ok(column + 1))
    })
}

/// What the edges' rows say of the vertices, as attributes named "x" and "y" or "longitude" and
/// "latitude", and "label". For a table, `table_order` names all its columns and `lines` has each row's.
pub(super) fn gather(
    edge_columns: &Attributes,
    table_order: &[String],
    lines: &[u64],
    options: &ReadOptions,
    graph: &GraphBuilder,
    notes: &mut Notes,
) -> Result<Attributes> {
    let names: Vec<&str> = if table_order.is_empty() {
        edge_columns.iter().map(|(name, _)| name).collect()
    } else {
        table_order.iter().map(String::as_str).collect()
    };
    let cells = |pair: [usize; 2]| {
        pair.map(|column| names[column]).into_iter().enumerate().flat_map(|(end, name)| {
            let cells = edge_columns.column(name).into_iter().flat_map(Column::iter);
            cells.map(move |(row, value)| (row, graph.row_ends(row)[end], value))
        })
    };
    let mut gathered = Attributes::default();
    let label = options.label.as_ref().filter(|_| !notes.has_applied("--label"));
    if let Some(pair) = label.and_then(|label| chosen_pair(&names, label)) {
        cells(pair).for_each(|(_, vertex, value)| gathered.push(vertex, "label", value.clone()));
        notes.apply(&["--label"]);
    }
    let Some(found) = EndCoordinates::among(&names, options).filter(|_| !graph.has_positions()) else {
        return Ok(gathered);
    };
    let mut has_moved = None;
    for (axis, pair) in found.columns.into_iter().enumerate() {
        let name = if found.in_degrees { ["longitude", "latitude"] } else { ["x", "y"] }[axis];
        let mut known = vec![None; graph.ids().len()];
        for (row, vertex, value) in cells(pair) {
            let Some(number) = as_number(value) else { continue };
            let point = if axis == 0 { [number, 0.0] } else { [0.0, number] };
            if let Some(cause) = off_the_globe(point).filter(|_| found.in_degrees) {
                let cause = format!("{} has {cause}", quoted(graph.ids().get(vertex)));
                return Err(match lines.get(row as usize) {
                    Some(&line) => fault(line, cause),
                    None => file_fault(format!("in edge {}, {cause}", row + 1)),
                });
            }
            match known[vertex as usize] {
                None => {
                    known[vertex as usize] = Some(number);
                    gathered.push(vertex, name, value.clone());
                }
                Some(first) if first != number => has_moved = has_moved.or(Some(vertex)),
                Some(_) => {}
            }
        }
    }
    if let Some(vertex) = has_moved {
        let id = quoted(graph.ids().get(vertex));
        notes.warn(format!("the rows give {id} more than one position; each vertex keeps its first"));
    }
    notes.apply(&["--position", "--lonlat"]);
    notes.remark("positions from the edges' rows");
    Ok(gathered)
}
