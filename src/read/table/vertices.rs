//! A table of vertices, joined to the graph that has been read: by id, by label, or row for row.

use hashbrown::{HashMap, HashSet};

use super::body::{each_row, skip_above, warn_of_title};
use super::columns::{names, pick, unnamed};
use super::header::{TableTop, title_length};
use super::profile::Spelling;
use super::rows::{Row, RowSource};
use super::sample::{FirstRows, decimal_style, is_whole_number, numeric_share, share, values};
use crate::Result;
use crate::graph::{Attributes, Column, Frame, NONE, Names, plain_number};
use crate::read::fault::{fault, file_fault, listed, quoted};
use crate::read::headings::{column_number, find, simplified};
use crate::read::intake::{Intake, VertexKind};
use crate::read::notes::counted;
use crate::read::number::{infer_type, is_missing, is_numeral, is_total, make_text, untyped};
use crate::read::options::Undeclared;

/// Names for the column of ids, best first.
const ID_NAMES: [&str; 9] = ["id", "nodeid", "vertexid", "node", "vertex", "key", "index", "name", "label"];
const HEADER_ROWS: usize = 30;
const ID_COLUMNS: usize = 200;

/// How a graph numbers its vertices, if their ids are nothing but numbers.
#[derive(Clone, Copy)]
struct Numbering {
    first: u32,
    /// How many numbers there are from the first to the last.
    span: usize,
    /// Whether the vertices stand in that order, as a matrix's do.
    is_in_order: bool,
}

impl Numbering {
    fn of(intake: &Intake) -> Option<Self> {
        let ids = intake.graph.ids();
        let first = u32::from(ids.find("0").is_none());
        let mut numbering = Self { first, span: 0, is_in_order: true };
        for vertex in 0..ids.len() as u32 {
            let place = plain_number(ids.get(vertex))? - first;
            numbering.span = numbering.span.max(place as usize + 1);
            numbering.is_in_order &= place == vertex;
        }
        Some(numbering)
    }
}

pub(super) fn join(sample: &FirstRows, rows: &mut dyn RowSource, intake: &mut Intake) -> Result<()> {
    if intake.head.is_some() {
        return Ok(());
    }
    intake.close_rows()?;
    let (options, numbering) = (intake.options, Numbering::of(intake));
    let start = start(sample, numbering, intake);
    let mut names = names(&start)?;
    let prefix = prefix_of_kind(&start, intake);
    let id_column = match &options.id {
        _ if options.join_rows => None,
        Some(wanted) => Some(pick(&names, "--id", wanted)?),
        None => id_column(&start, &names, &prefix, numbering, intake),
    };
    name_columns(&mut names, id_column, &start, intake);
    intake.notes.apply(&[
        "--nodes",
        "--header",
        "--undeclared",
        if options.join_rows { "--join" } else { "--id" },
    ]);
    intake.vertex_names.extend(names.iter().flatten().cloned());
    let is_own = names.iter().flatten().filter(|name| *name != "label").take(2).eq(["id", "parent"]);
    let semicolons = rows.text().is_some_and(|(_, dialect)| dialect.delimiter == b';');
    let decimal =
        decimal_style(start.data, id_column.as_slice(), semicolons, options.decimal_comma, &mut intake.notes);
    warn_of_title(start.title, intake);
    skip_above(&start, rows)?;

    // All of these go by row, until the last shows whose they are.
    let (mut columns, mut ids, mut row_lines) = (Attributes::default(), Names::default(), Vec::new());
    each_row(rows, intake, |row, intake| {
        let id = id_column.map(|column| row.cell(column));
        if row.width() > names.len() {
            let cause = format!("this row has {} cells where the table has {}", row.width(), names.len());
            return Err(fault(row.line, cause + "; a cell that holds the delimiter needs quotes"));
        } else if id.is_some_and(|id| id.is_empty() || (numbering.is_some() && is_missing(id))) {
            intake.notes.tally(row.line, "a row has no id, and was skipped");
        } else if row.filled().next().is_some_and(is_total)
            && !is_own
            && id.is_some_and(|id| intake.graph.ids().find(id).is_none())
        {
            intake.notes.tally(row.line, "a row of totals was skipped");
        } else {
            let at = ids.push(&[&prefix, id.unwrap_or_default()].concat());
            row_lines.push(row.line);
            for (column, (cell, name)) in row.cells.iter().zip(&names).enumerate() {
                if let Some(name) = name.as_ref().filter(|_| Some(column) != id_column && !cell.is_empty()) {
                    columns.push(at, name, untyped(cell));
                }
            }
        }
        Ok(())
    })?;

    let known = intake.graph.ids().len();
    let (vertices, how) = match id_column {
        Some(column) => {
            let (vertices, to) = by_id(&ids, numbering, intake)?;
            (vertices, format!("by {}{to}", quoted(names[column].as_deref().unwrap_or("row number"))))
        }
        None => (by_row(ids.len(), numbering, intake)?, "row for row".into()),
    };
    let added = Some(intake.graph.ids().len() - known).filter(|&added| added > 0);
    let added =
        added.map(|added| format!(", adding {}", counted(added, "isolated vertex", "isolated vertices")));
    intake.notes.remark(format!("vertex table joined {how}{}", added.unwrap_or_default()));
    // Each vertex's line, or 0.
    let mut lines = vec![0; intake.graph.ids().len()];
    for (&vertex, line) in vertices.iter().zip(row_lines) {
        match &mut lines[vertex as usize] {
            first @ 0 => *first = line,
            _ => intake.notes.tally(line, "an id is repeated; its first row stands"),
        }
    }
    let kept = settle_strays(&mut lines, &prefix, intake)?;
    columns.renumber(|row| kept[vertices[row as usize] as usize]);

    let label = options.label.as_ref().and_then(|wanted| names[column_number(&names, wanted)?].as_deref());
    for (name, column) in columns.columns_mut() {
        if name.eq_ignore_ascii_case("label")
            || label == Some(name)
            || intake.text_columns.iter().any(|text| text == name)
        {
            make_text(column)
        } else {
            infer_type(column, decimal)
        }
    }
    let frame = if is_own { Frame::YDown } else { Frame::YUp };
    let chosen = |_: &Attributes, wanted: &str| names[column_number(&names, wanted)?].clone();
    intake.describe_vertices(columns, frame, chosen, |vertex| Some(lines[vertex as usize]))
}

/// Each row's vertex by its id, and a few words if that was not the graph's own id.
fn by_id(ids: &Names, numbering: Option<Numbering>, intake: &mut Intake) -> Result<(Vec<u32>, &'static str)> {
    let ids = || (0..ids.len() as u32).map(|row| ids.get(row));
    // A table that counts from 0 where the graph counts from 1, or the other way round.
    if let Some(Numbering { first, span, is_in_order }) = numbering
        && let Some(places) = ids()
            .map(|id| plain_number(id)?.checked_sub(1 - first).filter(|&at| (at as usize) < span))
            .collect::<Option<Vec<_>>>()
        && places.contains(&if first == 1 { 0 } else { span as u32 - 1 })
        && (is_in_order || places.len() == span)
    {
        if is_in_order && intake.options.id.is_none() {
            return Ok((places, if first == 1 { ", which counts from 0" } else { ", which counts from 1" }));
        }
        let other = 1 - first;
        intake.notes.warn(format!(
            "the table counts from {other} and the graph from {first}; if they are the same vertices in order, \
             use --join rows"
        ));
    }
    let mut by_label = HashMap::new();
    labels_of(intake).for_each(|(label, vertex)| _ = by_label.entry(label).or_insert(vertex));
    if share(ids(), |id| by_label.contains_key(id))
        <= 2.0 * share(ids(), |id| intake.graph.ids().find(id).is_some())
    {
        by_label.clear();
    }
    let vertices =
        ids().map(|id| by_label.get(id).map_or_else(|| intake.graph.vertex(id), |&vertex| Ok(vertex)));
    Ok((vertices.collect::<Result<_>>()?, if by_label.is_empty() { "" } else { " to the graph's labels" }))
}

/// The vertex of each of `count` rows by its place: among numbers, in the graph, or on a side of its matrix.
fn by_row(count: usize, numbering: Option<Numbering>, intake: &mut Intake) -> Result<Vec<u32>> {
    let (ids, is_asked) = (intake.graph.ids(), intake.options.join_rows);
    let side = |mark: &str| {
        let first = u32::from(ids.find(&format!("{mark}0")).is_none());
        Vec::from_iter((first..).map_while(|number| ids.find(&format!("{mark}{number}"))))
    };
    let [rows, columns] = ["r", "c"].map(side).map(|side| {
        Some(side).filter(|side| side.len() == count && intake.vertex_columns.column("side").is_some())
    });
    match (numbering, rows.or(columns)) {
        (Some(Numbering { first, span, is_in_order }), _)
            if span == count || (is_asked && span < count && !is_in_order) =>
        {
            if !is_asked && (!is_in_order || labels_of(intake).next().is_some()) {
                intake.notes.warn(
                    "no column holds the graph's ids, so the rows were joined in order, as --join rows does",
                );
            }
            (first..first + count as u32).map(|number| intake.graph.numbered_vertex(number)).collect()
        }
        (_, Some(side)) => Ok(side),
        (None, _) if is_asked && count == ids.len() => Ok(Vec::from_iter(0..count as u32)),
        _ => {
            let vertices = numbering.map_or(ids.len(), |numbering| numbering.span);
            let mut cause = match count == vertices {
                true => "--join rows goes by their order".to_owned(),
                false => format!("its {count} rows cannot be joined in order to {vertices} vertices"),
            };
            if !is_asked {
                let ids = listed((0..ids.len().min(3) as u32).map(|vertex| ids.get(vertex)));
                cause = format!(
                    "no column of this vertex table holds the graph's ids, such as {ids}, or its labels; {cause}"
                );
            }
            Err(file_fault(cause))
        }
    }
}

/// Deals with the vertices that have no line in the table. Gives each vertex's new number.
fn settle_strays(lines: &mut Vec<u64>, prefix: &str, intake: &mut Intake) -> Result<Vec<u32>> {
    let ids = intake.graph.ids();
    let strays = Vec::from_iter((0..ids.len() as u32).filter(|&vertex| lines[vertex as usize] == 0));
    match (strays.first(), intake.options.undeclared) {
        (Some(_), Some(Undeclared::Skip)) => {
            let strays =
                Vec::from_iter(strays.into_iter().filter(|&vertex| ids.get(vertex).starts_with(prefix)));
            let kept = intake.skip_vertices(&strays)?;
            *lines = lines
                .iter()
                .zip(&kept)
                .filter(|(_, vertex)| **vertex != NONE)
                .map(|(line, _)| *line)
                .collect();
            return Ok(kept);
        }
        (Some(&first), None) => {
            let (count, example) =
                (counted(strays.len(), "vertex has", "vertices have"), quoted(ids.get(first)));
            let advice = if strays.len() * 3 > ids.len() && prefix.is_empty() {
                "; if the wrong column was joined, use --id or --join rows"
            } else {
                ""
            };
            intake.notes.warn(format!("{count} no row here, such as {example}{advice}"));
        }
        _ => {}
    }
    Ok(Vec::from_iter(0..lines.len() as u32))
}

/// What the graph puts before this table's ids, if it has two kinds of vertex and a column names one.
fn prefix_of_kind(start: &TableTop, intake: &Intake) -> String {
    let is_named = |kind: &&VertexKind| {
        start.header.is_some_and(|header| header.filled().any(|name| name.eq_ignore_ascii_case(&kind.name)))
    };
    intake.kinds.iter().flatten().find(is_named).map(|kind| kind.prefix.clone()).unwrap_or_default()
}

/// The first row is the header, unless it describes a vertex or a later one names the ids.
fn start<'a>(sample: &'a FirstRows, numbering: Option<Numbering>, intake: &Intake) -> TableTop<'a> {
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
        let is_told = intake.options.header == Some(false);
        let is_needed = sample.whole && numbering.is_some_and(|numbering| numbering.span == rows.len() - at);
        is_vertex(row.cell(0))
            || (named.is_none() && !heads_numbers && !row.cell(0).is_empty())
                && (((is_told || is_needed || Spelling::common(below, &[0]).marks(row.cell(0)))
                    && !holds_ids(0))
                    || columns.clone().any(|column| {
                        is_vertex(row.cell(column)) && holds_ids(column) && !is_numeral(row.cell(column))
                    })
                    || is_numeral(row.cell(0))
                    || numbers.any(|cell| is_numeral(cell) && (is_told || !is_whole_number(cell))))
    };
    let (header, data) = match rows.get(at) {
        Some(header) if sample.is_named || !is_data(header) => (Some(header), &rows[at + 1..]),
        _ => (sample.comments.last().filter(|comment| names_ids(comment)), &rows[at..]),
    };
    TableTop { title: &rows[..at], ..TableTop::below(header, data) }
}

/// With no header, two columns of numbers after the ids are a position, and any other a label. So is a
/// first column that names rows which go by their order.
fn name_columns(
    names: &mut [Option<String>],
    id_column: Option<usize>,
    start: &TableTop,
    intake: &mut Intake,
) {
    let is_numeric = |column: usize| numeric_share(start.data, column) == 1.0;
    let is_label = |name: &String| ["name", "label"].contains(&simplified(name).as_str());
    let has_label = intake.options.label.is_some() || names.iter().flatten().any(is_label);
    let names_rows = id_column.is_none()
        && !is_numeric(0)
        && values(start.data, 0).collect::<HashSet<_>>().len() == start.data.len();
    let has_chosen_axes = intake.options.position.is_some() || intake.options.lonlat.is_some();
    if names_rows && !has_label && names.first() == Some(&Some(unnamed(0))) {
        names[0] = Some("label".into());
    }
    let next = usize::from(id_column.is_some() || names_rows);
    if start.header.is_some() {
        return;
    }
    if id_column.is_none_or(|column| column == 0)
        && is_numeric(next)
        && is_numeric(next + 1)
        && (next + 2..=next + 3).contains(&names.len())
    {
        if !has_chosen_axes {
            (names[next], names[next + 1]) = (Some("x".into()), Some("y".into()));
            intake.notes.remark(format!(
                "x and y from columns {} and {} (assumed; see --position and --lonlat)",
                next + 1,
                next + 2
            ));
        }
    } else if id_column.is_some_and(|column| column != 1) && !has_label && !(has_chosen_axes && is_numeric(1))
    {
        names[1] = Some("label".into());
    }
}

/// The graph's labels, as its own file gives them.
fn labels_of<'a>(intake: &'a Intake) -> impl Iterator<Item = (String, u32)> + 'a {
    let column =
        find(&intake.vertex_columns, &["label", "name"]).and_then(|name| intake.vertex_columns.column(&name));
    column.into_iter().flat_map(Column::iter).map(|(vertex, label)| (label.to_string(), vertex))
}

/// How usual a name is for the column of ids; 0 is the most.
fn id_rank(name: &str) -> usize {
    let simple = if name.contains(":ID") { "id".into() } else { simplified(name) };
    ID_NAMES.iter().position(|known| *known == simple).unwrap_or(ID_NAMES.len())
}

/// The column with the usual name for ids, unless another fits the graph's ids, or failing those its
/// labels, much better.
fn id_column(
    start: &TableTop,
    names: &[Option<String>],
    prefix: &str,
    numbering: Option<Numbering>,
    intake: &Intake,
) -> Option<usize> {
    let rank = |column: &usize| id_rank(names[*column].as_deref().unwrap_or_default());
    let is_in_order = numbering.is_some_and(|numbering| numbering.is_in_order);
    let count = |is_known: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let matches = |column| {
            let distinct = values(start.data, column).collect::<HashSet<_>>();
            let (known, rows) =
                (distinct.iter().filter(|cell| is_known(cell)).count(), values(start.data, column).count());
            // A count or a class matches some numbered vertices by chance, but repeats itself or strays.
            let (repeats, strays) = (distinct.len() * 10 < rows * 9, known * 10 < rows * 7);
            let is_chance = match is_in_order {
                true => repeats || strays,
                false => {
                    distinct.len() * 2 < rows
                        || (column > 0 && known * 2 < intake.graph.ids().len().min(rows))
                }
            };
            let is_plain = rank(&column) < ID_NAMES.len() || numeric_share(start.data, column) < 1.0;
            if is_plain || !is_chance { known } else { 0 }
        };
        (0..names.len().min(ID_COLUMNS)).map(matches).collect()
    };
    let labels: HashSet<String> = labels_of(intake).map(|(label, _)| label).collect();
    let as_ids = count(&|cell| intake.graph.ids().find(&[prefix, cell].concat()).is_some());
    let as_labels = count(&|cell| labels.contains(cell));
    let matches = if as_labels.iter().max() > as_ids.iter().max() { as_labels } else { as_ids };
    let best = matches.iter().copied().max().unwrap_or(0);
    // A long table may begin with vertices that have no edges.
    let may_match_later = |column: usize| {
        start.data.len() > 900
            && !is_in_order
            && numbering.is_some() == (numeric_share(start.data, column) == 1.0)
            && values(start.data, column).collect::<HashSet<_>>().len() * 10 > start.data.len() * 9
    };
    let fits = |&column: &usize| {
        matches[column] * 2 >= best
            && (best > 0
                || intake.graph.ids().len() == 0
                || (may_match_later(column) && (column == 0 || rank(&column) < ID_NAMES.len())))
    };
    (0..matches.len()).filter(fits).min_by_key(rank)
}
