//! Finds the attributes that mean something: labels, colours, directions and weights.
//!
//! Every format hands over plain named columns, so these conventions are the same for all.

use super::colour;
use super::fault::{file_fault, listed, quoted};
use super::headings::{find, is_among, named, simplified, words_of};
use super::notes::Notes;
use super::number::{as_number, first_non_number, numeric};
use super::time::{TimeFormat, names_time};
use crate::graph::{Attributes, Column, Direction};
use crate::{GraphBuilder, ReadOptions, Result, Value};

/// Names for the weight, best first, as [`simplified`].
pub(super) const WEIGHT_NAMES: [&str; 15] = [
    "weight",
    "weights",
    "edgeweight",
    "value",
    "combinedscore",
    "freq",
    "frequency",
    "count",
    "flow",
    "trips",
    "strength",
    "score",
    "wt",
    "w",
    "gewicht",
];
/// Words in the names of numbers that do not say how much of an edge there is.
const NOT_AMOUNTS: &str = "id key index unnamed type kind class category code label group cluster community layer \
    level rank order sign port color colour width age t x y z lat lon lng latitude longitude distance dist length \
    km miles cost p q pval pvalue padj fdr version";
const LABEL_NAMES: [&str; 4] = ["label", "name", "displayname", "caption"];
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

/// Gives the vertices their labels, and the attributes that are left once positions are taken.
pub(super) fn describe_vertices(mut columns: Attributes, label: Option<&str>, graph: &mut GraphBuilder) {
    let usual = LABEL_NAMES.into_iter().filter_map(|wanted| find(&columns, &[wanted]));
    for name in label.map_or_else(|| usual.collect(), |name| vec![name.to_owned()]) {
        for (vertex, label) in columns.column(&name).into_iter().flat_map(Column::iter) {
            let label = label.to_string();
            if !label.trim().is_empty() {
                graph.label(vertex, &label);
            }
        }
        if simplified(&name) == "label" {
            columns.take(&name);
        }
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
        Some(name) => named(columns, name).ok_or_else(|| {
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

pub(super) fn count_rows(graph: &mut GraphBuilder, notes: &mut Notes) {
    (0..graph.row_count() as u32).for_each(|row| graph.row_weight(row, 1.0));
    notes.remark("each row weighs 1");
}

/// Weighs a table's rows by its only column of amounts, whatever that is called. It stays an attribute too,
/// since this is a guess. `order` names the table's columns.
pub(super) fn weigh_by_lone_column(
    columns: &Attributes,
    order: &[String],
    options: &ReadOptions,
    graph: &mut GraphBuilder,
    notes: &mut Notes,
) {
    let numeric = Vec::from_iter(
        columns.iter().filter(|(_, column)| column.iter().all(|(_, value)| value.number().is_some())),
    );
    fn numbers(column: &Column) -> impl Iterator<Item = f64> {
        column.iter().filter_map(|(_, value)| value.number())
    }
    let is_amount = |name: &str, column: &Column| {
        let first = Vec::from_iter(column.iter().take(1000).map(|(_, value)| value.to_string()));
        let is_whole = numbers(column).all(|number| number.fract() == 0.0);
        let distinct = hashbrown::HashSet::<_>::from_iter(&first).len();
        let counts_on = numbers(column).is_sorted()
            && is_whole
            && distinct > 5
            && (distinct == first.len() || distinct > 50);
        let is_flag = is_whole
            && numbers(column).all(|number| number < 2.0)
            && numbers(column).any(|number| number == 0.0);
        let is_last = columns.iter().last().is_some_and(|last| last.0 == name);
        !(counts_on || is_flag || TimeFormat::of_column(first.iter().map(String::as_str)).is_some())
            && order.first().is_none_or(|first| first != name)
            && numbers(column).all(|number| number >= 0.0)
            && numbers(column).count() * 2 > graph.row_count()
            && (columns.iter().count() == 1 || (is_whole && is_last))
    };
    let is_named_otherwise = |name: &str| {
        names_time(name)
            || [&options.time, &options.until]
                .into_iter()
                .flatten()
                .any(|timed| timed.eq_ignore_ascii_case(name))
            || words_of(name).iter().any(|word| is_among(word, NOT_AMOUNTS))
            || name.ends_with('_')
    };
    match Vec::from_iter(numeric.iter().filter(|(name, _)| !is_named_otherwise(name)))[..] {
        [&(name, column)] if is_amount(name, column) => {
            column.iter().for_each(|(row, value)| graph.row_weight(row, value.number().unwrap_or(1.0)));
            notes.remark(format!("weights from {} (assumed; see --weight and --weights)", quoted(name)));
        }
        _ if numeric.iter().all(|(name, _)| names_time(name)) => {}
        _ => notes.remark("no weights (--weight picks a column)"),
    }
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
    found.is_some()
}

/// Takes from lsqt's own tables how much of each row's weight runs against its direction.
pub(super) fn weigh_backward(columns: &mut Attributes, graph: &mut GraphBuilder) {
    if let Some((name, _)) = numeric(columns, &["backwardweight"]) {
        for (row, value) in columns.take(&name) {
            graph.row_backward_weight(row, as_number(&value).unwrap_or(0.0));
        }
    }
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
    if let Some((names, mixed)) = mixed_colours(columns) {
        mixed.into_iter().for_each(|(vertex, hex)| colours.push(vertex, hex));
        names.iter().for_each(|name| drop(columns.take(name)));
    }
    columns.append("color", colours);
}

/// Copies the edges' colours to "color", if they came under other names.
pub(super) fn name_edge_colours(columns: &mut Attributes) {
    if columns.column("color").is_none() {
        let spelt = find(columns, &["color", "colour", "edgecolor", "edgecolour"]);
        let spelt = spelt
            .and_then(|name| columns.column(&name))
            .filter(|column| column.iter().all(|(_, value)| colour::from_text(&value.to_string()).is_some()));
        if let Some(colours) = spelt.cloned().or_else(|| Some(mixed_colours(columns)?.1)) {
            columns.append("color", colours);
        }
    }
}

/// The names of the columns of red, green and blue, and the colours that they make.
fn mixed_colours(columns: &Attributes) -> Option<([String; 3], Column)> {
    let [red, green, blue] = ["r", "g", "b"].map(|name| numeric(columns, &[name]));
    let (red, green, blue, mut mixed) = (red?, green?, blue?, Column::default());
    for (row, _) in red.1.iter() {
        let hex = colour::from_channels([red.1, green.1, blue.1].map(|levels| as_number(levels.get(row)?)))?;
        mixed.push(row, Value::Text(hex.into()));
    }
    Some(([red.0, green.0, blue.0], mixed))
}
