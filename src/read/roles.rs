//! Finds the attributes that mean something: labels, positions, colours and weights.
//!
//! Every format hands over plain named columns, so these conventions are the same for all.

use super::colour;
use super::fault::{file_fault, listed, quoted};
use super::notes::Notes;
use super::number::{as_number, is_missing};
use crate::graph::{Attributes, Column, Direction, Frame};
use crate::{GraphBuilder, Result, Value};

/// Names for the weight, best first, as [`simplified`].
pub(super) const WEIGHT_NAMES: [&str; 13] = [
    "weight",
    "weights",
    "edgeweight",
    "value",
    "combinedscore",
    "freq",
    "frequency",
    "count",
    "strength",
    "score",
    "wt",
    "w",
    "gewicht",
];
const LABEL_NAMES: [&str; 3] = ["label", "name", "displayname"];
const LONGITUDE_NAMES: [&str; 4] = ["longitude", "lon", "lng", "long"];
const LATITUDE_NAMES: [&str; 2] = ["latitude", "lat"];
const COLOUR_NAMES: [&str; 4] = ["fillcolor", "color", "colour", "fill"];

/// DOT's word for an edge that runs from its target to its source.
const BACKWARD: &str = "back";
const DIRECTIONS: [(&str, Direction); 7] = [
    (BACKWARD, Direction::Forward),
    ("directed", Direction::Forward),
    ("forward", Direction::Forward),
    ("undirected", Direction::Undirected),
    ("none", Direction::Undirected),
    ("mutual", Direction::Both),
    ("both", Direction::Both),
];

/// A name without its case, spaces and punctuation.
pub(super) fn simplified(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Gives the vertices their labels, positions and attributes. `frame` is that of plain x and y.
pub(super) fn describe_vertices(mut columns: Attributes, frame: Frame, graph: &mut GraphBuilder) {
    columns.renumber(|vertex| vertex);
    for wanted in LABEL_NAMES {
        let Some(name) = find(&columns, &[wanted]) else { continue };
        for (vertex, label) in columns.column(&name).into_iter().flat_map(Column::iter) {
            let label = label.to_string();
            if !label.trim().is_empty() {
                graph.label(vertex, &label);
            }
        }
        if wanted == "label" {
            columns.take(&name);
        }
    }
    if !graph.has_positions() {
        place(&mut columns, frame, graph);
    }
    unify_colours(&mut columns);
    for (name, column) in columns {
        graph.vertex_column(&name, column);
    }
}

/// Weighs the rows by the attribute that the caller chose or, failing that, by a usual one.
pub(super) fn weigh_rows(
    columns: &mut Attributes,
    chosen: Option<&str>,
    graph: &mut GraphBuilder,
    notes: &mut Notes,
) -> Result<()> {
    columns.renumber(|row| row);
    let name = match chosen {
        Some(name) if columns.column(name).is_some() => name.to_owned(),
        Some(name) => find(columns, &[&simplified(name)]).ok_or_else(|| {
            let known = listed(columns.iter().map(|(name, _)| name));
            let known = if known.is_empty() { "none" } else { &known };
            file_fault(format!("--weight names {}, but the edges' attributes are: {known}", quoted(name)))
        })?,
        None => match find(columns, &WEIGHT_NAMES) {
            Some(name) => name,
            None => return Ok(()),
        },
    };
    if let Some(odd) = columns.column(&name).and_then(first_non_number) {
        let cause =
            format!("edge attribute {} holds {}, not a number", quoted(&name), quoted(&odd.to_string()));
        if chosen.is_some() {
            return Err(file_fault(cause));
        }
        notes.warn(format!("{cause}, so the graph is read without weights"));
        return Ok(());
    }
    for (row, value) in columns.take(&name).iter() {
        if let Some(weight) = as_number(value) {
            graph.row_weight(row, weight);
        }
    }
    notes.remark(format!("weights from {}", quoted(&name)));
    Ok(())
}

/// Directs the rows by a column that holds nothing but directions, such as Gephi's `Type`. Says whether
/// there was one.
pub(super) fn direct_rows(columns: &mut Attributes, graph: &mut GraphBuilder) -> bool {
    let direction = |value: &Value| {
        let Value::Text(word) = value else { return None };
        DIRECTIONS.iter().find(|known| known.0.eq_ignore_ascii_case(word)).map(|known| known.1)
    };
    let mut names = ["type", "direction", "dir"].into_iter().filter_map(|wanted| find(columns, &[wanted]));
    let holds_directions = |name: &String| {
        columns.column(name).is_some_and(|column| column.iter().all(|(_, value)| direction(value).is_some()))
    };
    let found = names.find(holds_directions);
    for (row, value) in found.iter().flat_map(|name| columns.take(name)) {
        graph.row_direction(row, direction(&value).unwrap_or(Direction::Undirected));
        if matches!(&value, Value::Text(word) if word.eq_ignore_ascii_case(BACKWARD)) {
            graph.reverse_row(row);
        }
    }
    if let (Some(_), Some((name, _))) = (&found, numeric(columns, &["backwardweight"])) {
        for (row, value) in columns.take(&name) {
            graph.row_backward_weight(row, as_number(&value).unwrap_or(0.0));
        }
    }
    found.is_some()
}

/// The column that has the earliest of some simplified names.
fn find(columns: &Attributes, wanted: &[&str]) -> Option<String> {
    let rank = |name: &str| {
        let simple = simplified(name);
        // A trailing underscore marks a name that was changed so as not to have its usual meaning.
        wanted.iter().position(|known| *known == simple).filter(|_| !name.ends_with('_'))
    };
    let ranked = columns.iter().filter_map(|(name, _)| Some((rank(name)?, name)));
    ranked.min_by_key(|entry| entry.0).map(|entry| entry.1.to_owned())
}

fn first_non_number(column: &Column) -> Option<&Value> {
    let mut values = column.iter().map(|(_, value)| value);
    values.find(|value| as_number(value).is_none() && !is_missing(&value.to_string()))
}

/// The column with one of these names, if it holds numbers.
fn numeric<'a>(columns: &'a Attributes, wanted: &[&str]) -> Option<(String, &'a Column)> {
    let name = find(columns, wanted)?;
    let column = columns.column(&name).filter(|column| first_non_number(column).is_none())?;
    Some((name, column))
}

/// Takes positions from x and y, or from a pair of both, or from longitude and latitude.
fn place(columns: &mut Attributes, frame: Frame, graph: &mut GraphBuilder) {
    let mut place_by = |across: &Column, along: &Column| {
        // Half a position places nothing, but exports still give it back.
        for (vertex, _) in across.iter().chain(along.iter()).filter(|(_, value)| as_number(value).is_some()) {
            let [x, y] =
                [across, along].map(|column| column.get(vertex).and_then(as_number).unwrap_or(f64::NAN));
            graph.position(vertex, x, y);
        }
    };
    if let Some(((x, across), (y, along))) = numeric(columns, &["x"]).zip(numeric(columns, &["y"])) {
        place_by(across, along);
        graph.frame(frame);
        columns.take(&x);
        columns.take(&y);
    } else if let Some(((_, across), (_, along))) =
        numeric(columns, &LONGITUDE_NAMES).zip(numeric(columns, &LATITUDE_NAMES))
    {
        place_by(across, along);
        let in_degrees = along.iter().filter_map(|(_, value)| value.number()).all(|y| y.abs() <= 90.0);
        graph.frame(if in_degrees { Frame::Geographic } else { Frame::YUp });
    } else if let Some(name) = find(columns, &["pos", "position", "coordinates"]) {
        let pairs = columns.column(&name).into_iter().flat_map(Column::iter);
        let points: Option<Vec<_>> = pairs.map(|(vertex, value)| Some((vertex, pair(value)?))).collect();
        let Some(points) = points else { return };
        points.into_iter().for_each(|(vertex, [x, y])| graph.position(vertex, x, y));
        graph.frame(frame);
        columns.take(&name);
    }
}

/// The first two numbers of `[1, 2]`, `(1, 2)` or DOT's `1,2!`.
fn pair(value: &Value) -> Option<[f64; 2]> {
    let text = value.to_string();
    let mut numbers = text.split([',', ' ', '[', ']', '(', ')', '!']).filter(|part| !part.is_empty());
    Some([numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?])
}

/// Gathers the vertices' colours under "color", as `#rrggbb` where the spelling is known.
fn unify_colours(columns: &mut Attributes) {
    let mut colours = Column::default();
    for wanted in COLOUR_NAMES {
        let Some(name) = find(columns, &[wanted]) else { continue };
        let values = || columns.column(&name).into_iter().flat_map(Column::iter);
        if wanted == "color" || values().any(|(_, value)| colour::from_text(&value.to_string()).is_some()) {
            for (vertex, value) in columns.take(&name).iter() {
                let hex = colour::from_text(&value.to_string());
                colours.push(vertex, hex.map_or_else(|| value.clone(), |hex| Value::Text(hex.into())));
            }
        }
    }
    if let [Some(red), Some(green), Some(blue)] = ["r", "g", "b"].map(|name| numeric(columns, &[name])) {
        let hex = |vertex| {
            colour::from_channels([red.1, green.1, blue.1].map(|levels| as_number(levels.get(vertex)?)))
        };
        let mixed: Option<Vec<_>> = red.1.iter().map(|(vertex, _)| Some((vertex, hex(vertex)?))).collect();
        let names = [red.0, green.0, blue.0];
        if let Some(mixed) = mixed {
            mixed.into_iter().for_each(|(vertex, hex)| colours.push(vertex, Value::Text(hex.into())));
            names.iter().for_each(|name| drop(columns.take(name)));
        }
    }
    columns.append("color", colours);
}
