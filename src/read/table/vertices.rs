//! A table of vertices, joined by id to the graph that has been read.

use super::body::{each_row, skip_above, unguarded, warn_of_title};
use hashbrown::{HashMap, HashSet};

use super::columns::{names, pick};
use super::header::{TableTop, title_length};
use super::rows::{Row, RowSource};
use super::sample::{FirstRows, decimal_style, is_whole_number, numeric_share, share, values};
use crate::Result;
use crate::graph::{Attributes, Column, Frame};
use crate::read::fault::{fault, file_fault, listed, quoted};
use crate::read::headings::{column_number, find, simplified};
use crate::read::intake::{Intake, VertexKind};
use crate::read::notes::counted;
use crate::read::number::{infer_type, is_missing, is_numeral, is_total, make_text, untyped};

/// Names for the column of ids, best first.
const ID_NAMES: [&str; 9] = ["id", "nodeid", "vertexid", "node", "vertex", "key", "index", "name", "label"];
const HEADER_ROWS: usize = 30;
const ID_COLUMNS: usize = 200;

pub(super) fn join(sample: &FirstRows, rows: &mut dyn RowSource, intake: &mut Intake) -> Result<()> {
    let start = start(sample, intake);
    let mut names = names(&start)?;
    let prefix = prefix_of_kind(&start, intake);
    let id_column = match &intake.options.id {
        Some(wanted) => pick(&names, "--id", wanted)?,
        None => id_column(&start, &names, &prefix, intake)?,
    };
    if start.header.is_none() {
        name_columns(&mut names, id_column, &start, intake);
    }
    intake.notes.apply(&["--nodes", "--id", "--header"]);
    intake.vertex_names.extend(names.iter().flatten().cloned());
    let is_label = |name: &str| {
        let chosen = intake.options.label.as_ref().and_then(|wanted| column_number(&names, wanted));
        name.eq_ignore_ascii_case("label")
            || chosen.is_some_and(|column| names[column].as_deref() == Some(name))
    };
    let labels: Vec<&String> = names.iter().flatten().filter(|name| is_label(name)).collect();
    let is_own = names
        .iter()
        .flatten()
        .map(String::as_str)
        .filter(|name| *name != "label")
        .take(2)
        .eq(["id", "parent"]);
    let semicolons = rows.text().is_some_and(|(_, dialect)| dialect.delimiter == b';');
    let decimal =
        decimal_style(start.data, &[id_column], semicolons, intake.options.decimal_comma, &mut intake.notes);
    warn_of_title(start.title, intake);
    skip_above(&start, rows)?;

    // Each vertex's line, or 0.
    let (mut columns, mut lines) = (Attributes::default(), vec![0; intake.graph.ids().len()]);
    let known = lines.len();
    let by_label = vertices_by_label(&start, id_column, intake);
    each_row(rows, intake, |row, intake| {
        if row.width() > names.len() {
            let cause = format!("this row has {} cells where the table has {}", row.width(), names.len());
            return Err(fault(row.line, cause + "; a cell that holds the delimiter needs quotes"));
        }
        if row.cell(id_column).is_empty() {
            intake.notes.tally(row.line, "a row has no id, and was skipped");
            return Ok(());
        }
        if row.filled().next().is_some_and(is_total) && intake.graph.ids().find(row.cell(id_column)).is_none()
        {
            intake.notes.tally(row.line, "a row of totals was skipped");
            return Ok(());
        }
        let id = &*[&prefix, unguarded(row.cell(id_column), is_own)].concat();
        let vertex = by_label.get(id).map_or_else(|| intake.graph.vertex(id), |&vertex| Ok(vertex))?;
        lines.resize(intake.graph.ids().len(), 0);
        match &mut lines[vertex as usize] {
            line @ 0 => *line = row.line,
            _ => intake.notes.tally(row.line, "an id is repeated; its first row stands"),
        }
        for (column, (cell, name)) in row.cells.iter().zip(&names).enumerate() {
            if let Some(name) = name.as_ref().filter(|_| column != id_column && !cell.is_empty()) {
                columns.push(vertex, name, untyped(unguarded(cell, is_own)));
            }
        }
        Ok(())
    })?;

    for (name, column) in columns.columns_mut() {
        if labels.iter().any(|label| *label == name) {
            make_text(column)
        } else {
            infer_type(column, decimal)
        }
    }
    let frame = if is_own { Frame::YDown } else { Frame::YUp };
    let chosen = |_: &Attributes, wanted: &str| names[column_number(&names, wanted)?].clone();
    intake.describe_vertices(columns, frame, chosen, |vertex| Some(lines[vertex as usize]))?;
    let added = lines.len() - known;
    let added = if added > 0 {
        format!(", adding {}", counted(added, "isolated vertex", "isolated vertices"))
    } else {
        String::new()
    };
    intake.notes.remark(format!(
        "vertex table joined by {}{}{added}",
        quoted(names[id_column].as_deref().unwrap_or("row number")),
        if by_label.is_empty() { "" } else { " to the graph's labels" }
    ));
    if let Some(first) = lines.iter().position(|&line| line == 0) {
        let count = counted(lines.iter().filter(|&&line| line == 0).count(), "vertex has", "vertices have");
        intake
            .notes
            .warn(format!("{count} no row here, such as {}", quoted(intake.graph.ids().get(first as u32))));
    }
    Ok(())
}

/// What the graph puts before this table's ids, if it has two kinds of vertex and a column names one.
fn prefix_of_kind(start: &TableTop, intake: &Intake) -> String {
    let is_named = |kind: &&VertexKind| {
        start.header.is_some_and(|header| header.filled().any(|name| name.eq_ignore_ascii_case(&kind.name)))
    };
    intake.kinds.iter().flatten().find(is_named).map(|kind| kind.prefix.clone()).unwrap_or_default()
}

/// The first row is the header, unless it describes a vertex or a later one names the ids.
fn start<'a>(sample: &'a FirstRows, intake: &Intake) -> TableTop<'a> {
    let rows = &sample.rows[..];
    let names_ids = |row: &Row| row.filled().any(|cell| id_rank(cell) < ID_NAMES.len());
    let is_vertex = |cell: &str| intake.graph.ids().find(cell).is_some();
    let named = rows.iter().take(HEADER_ROWS).take_while(|row| !is_vertex(row.cell(0))).position(names_ids);
    let at = if sample.is_named { 0 } else { named.unwrap_or_else(|| title_length(rows)) };
    let is_data = |row: &Row| {
        let (columns, below) = (0..row.width().min(ID_COLUMNS), &rows[at + 1..]);
        let mut numbers =
            columns.clone().filter(|&column| numeric_share(below, column) > 0.9).map(|at| row.cell(at));
        let heads_numbers = numbers.clone().any(|cell| !is_numeral(cell) && !is_missing(cell));
        let holds_ids = |column: usize| share(values(below, column), is_vertex) > 0.5;
        is_vertex(row.cell(0))
            || (named.is_none() && !heads_numbers && !row.cell(0).is_empty())
                && (intake.options.header == Some(false) && !holds_ids(0)
                    || columns.clone().any(|column| {
                        is_vertex(row.cell(column)) && holds_ids(column) && !is_numeral(row.cell(column))
                    })
                    || is_numeral(row.cell(0))
                    || numbers.any(|cell| {
                        is_numeral(cell) && (intake.options.header == Some(false) || !is_whole_number(cell))
                    }))
    };
    match rows.get(at) {
        Some(header) if sample.is_named || !is_data(header) => {
            TableTop { header: Some(header), title: &rows[..at], data: &rows[at + 1..] }
        }
        _ => {
            let header = sample.comments.last().filter(|comment| names_ids(comment));
            TableTop { header, title: &rows[..at], data: &rows[at..] }
        }
    }
}

/// With no header, two columns of numbers after the ids are a position, and any other a label.
fn name_columns(names: &mut [Option<String>], id_column: usize, start: &TableTop, intake: &mut Intake) {
    let is_numeric = |column: usize| numeric_share(start.data, column) == 1.0;
    let has_chosen_axes = intake.options.position.is_some() || intake.options.lonlat.is_some();
    if id_column == 0 && is_numeric(1) && is_numeric(2) && names.len() <= 4 {
        if !has_chosen_axes {
            (names[1], names[2]) = (Some("x".into()), Some("y".into()));
            intake.notes.remark("x and y from columns 2 and 3 (assumed; see --position and --lonlat)");
        }
    } else if id_column != 1 && intake.options.label.is_none() && !(has_chosen_axes && is_numeric(1)) {
        names[1] = Some("label".into());
    }
}

/// The graph's labels, as its own file gives them.
fn labels_of<'a>(intake: &'a Intake) -> impl Iterator<Item = (String, u32)> + 'a {
    let column =
        find(&intake.vertex_columns, &["label", "name"]).and_then(|name| intake.vertex_columns.column(&name));
    column.into_iter().flat_map(Column::iter).map(|(vertex, label)| (label.to_string(), vertex))
}

/// Each label's vertex, if the table's ids fit the labels better than the ids; otherwise nothing.
fn vertices_by_label(start: &TableTop, id_column: usize, intake: &Intake) -> HashMap<String, u32> {
    let mut by_label = HashMap::new();
    labels_of(intake).for_each(|(label, vertex)| _ = by_label.entry(label).or_insert(vertex));
    let as_ids = share(values(start.data, id_column), |cell| intake.graph.ids().find(cell).is_some());
    let as_labels = share(values(start.data, id_column), |cell| by_label.contains_key(cell));
    if as_labels > 2.0 * as_ids { by_label } else { HashMap::new() }
}

/// How usual a name is for the column of ids; 0 is the most.
fn id_rank(name: &str) -> usize {
    let simple = if name.contains(":ID") { "id".into() } else { simplified(name) };
    ID_NAMES.iter().position(|known| *known == simple).unwrap_or(ID_NAMES.len())
}

/// The column with the usual name for ids, unless another fits the graph's ids, or failing those its
/// labels, much better.
fn id_column(start: &TableTop, names: &[Option<String>], prefix: &str, intake: &Intake) -> Result<usize> {
    let count = |is_known: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let matches =
            |column| values(start.data, column).filter(|cell| is_known(cell)).collect::<HashSet<_>>().len();
        (0..names.len().min(ID_COLUMNS)).map(matches).collect()
    };
    let labels: HashSet<String> = labels_of(intake).map(|(label, _)| label).collect();
    let (as_ids, as_labels) = (
        count(&|cell| intake.graph.ids().find(&[prefix, cell].concat()).is_some()),
        count(&|cell| labels.contains(cell)),
    );
    // A column of small numbers, such as a class, matches some numbered vertices by chance.
    let matches = if as_labels.iter().max() > as_ids.iter().max() { as_labels } else { as_ids };
    let best = matches.iter().copied().max().unwrap_or(0);
    let rank = |column: &usize| id_rank(names[*column].as_deref().unwrap_or_default());
    // A long table may begin with vertices that have no edges.
    let may_match_later = start.data.len() > 900 || intake.graph.ids().len() == 0;
    let fitting =
        (0..matches.len()).filter(|&column| matches[column] * 2 >= best && (best > 0 || may_match_later));
    fitting.min_by_key(rank).ok_or_else(|| {
        let ids = intake.graph.ids();
        let examples = listed((0..ids.len().min(3) as u32).map(|vertex| ids.get(vertex)));
        file_fault(format!(
            "no column of this vertex table holds the graph's ids, such as {examples}, or its labels"
        ))
    })
}
