//! A table of vertices, joined by id to the graph that has been read.

use super::body::{each_row, skip_above, unguarded, warn_of_title};
use super::columns::names;
use super::header::{Start, title_length};
use super::rows::{Row, Rows};
use super::sample::{Sample, decimal_style, values};
use crate::Result;
use crate::graph::{Attributes, Frame};
use crate::read::draft::Draft;
use crate::read::fault::{fault, file_fault, listed, quoted};
use crate::read::notes::counted;
use crate::read::number::{infer_type, is_total, make_text, untyped};
use crate::read::roles::{describe_vertices, simplified};

/// Names for the column of ids, best first.
const ID_NAMES: [&str; 9] = ["id", "nodeid", "vertexid", "node", "vertex", "key", "index", "name", "label"];
const HEADER_ROWS: usize = 30;
const ID_COLUMNS: usize = 200;

pub(super) fn join(sample: &Sample, rows: &mut dyn Rows, draft: &mut Draft) -> Result<()> {
    let start = start(sample, draft);
    let mut names = names(&start)?;
    if start.header.is_none() {
        names[1] = Some("label".into());
    }
    let id_column = id_column(&start, &names, draft)?;
    let is_own = names
        .iter()
        .flatten()
        .map(String::as_str)
        .filter(|name| *name != "label")
        .take(2)
        .eq(["id", "parent"]);
    let semicolons = rows.text().is_some_and(|(_, dialect)| dialect.delimiter == b';');
    let decimal =
        decimal_style(start.data, &[id_column], semicolons, draft.options.decimal_comma, &mut draft.notes);
    warn_of_title(start.title, draft);
    skip_above(&start, rows)?;

    let (mut columns, mut listed) = (Attributes::default(), vec![false; draft.graph.ids().len()]);
    let known = listed.len();
    each_row(rows, draft, |row, draft| {
        if row.width() > names.len() {
            let cause = format!("this row has {} cells where the table has {}", row.width(), names.len());
            return Err(fault(row.line, cause + "; a cell that holds the delimiter needs quotes"));
        }
        if row.cell(id_column).is_empty() {
            draft.notes.tally(row.line, "a row has no id, and was skipped");
            return Ok(());
        }
        if row.filled().next().is_some_and(is_total) && draft.graph.ids().find(row.cell(id_column)).is_none()
        {
            draft.notes.tally(row.line, "a row of totals was skipped");
            return Ok(());
        }
        let vertex = draft.graph.vertex(unguarded(row.cell(id_column), is_own))?;
        listed.resize(draft.graph.ids().len(), false);
        if std::mem::replace(&mut listed[vertex as usize], true) {
            draft.notes.tally(row.line, "an id is repeated; its first row stands");
        }
        for (column, (cell, name)) in row.cells.iter().zip(&names).enumerate() {
            if let Some(name) = name.as_ref().filter(|_| column != id_column && !cell.is_empty()) {
                columns.push(vertex, name, untyped(unguarded(cell, is_own)));
            }
        }
        Ok(())
    })?;

    for (name, column) in columns.columns_mut() {
        if name.eq_ignore_ascii_case("label") { make_text(column) } else { infer_type(column, decimal) }
    }
    describe_vertices(columns, if is_own { Frame::YDown } else { Frame::YUp }, &mut draft.graph);
    let added = listed.len() - known;
    let added = if added > 0 {
        format!(", adding {}", counted(added, "isolated vertex", "isolated vertices"))
    } else {
        String::new()
    };
    draft.notes.remark(format!(
        "vertex table joined by {}{added}",
        quoted(names[id_column].as_deref().unwrap_or("row number"))
    ));
    if let Some(first) = listed.iter().position(|listed| !listed) {
        let count = counted(listed.iter().filter(|listed| !**listed).count(), "vertex has", "vertices have");
        draft
            .notes
            .warn(format!("{count} no row here, such as {}", quoted(draft.graph.ids().get(first as u32))));
    }
    Ok(())
}

/// The first row is the header, unless it starts with a vertex or a later one names the ids.
fn start<'a>(sample: &'a Sample, draft: &Draft) -> Start<'a> {
    let rows = &sample.rows[..];
    let names_ids = |row: &Row| row.filled().any(|cell| ID_NAMES.contains(&simplified(cell).as_str()));
    let is_vertex = |row: &Row| draft.graph.ids().find(row.cell(0)).is_some();
    let named = rows.iter().take(HEADER_ROWS).take_while(|row| !is_vertex(row)).position(names_ids);
    let at = named.unwrap_or_else(|| title_length(rows));
    match rows.get(at) {
        Some(header) if !is_vertex(header) => {
            Start { header: Some(header), title: &rows[..at], data: &rows[at + 1..] }
        }
        _ => {
            let header = sample.comments.last().filter(|comment| names_ids(comment));
            Start { header, title: &rows[..at], data: &rows[at..] }
        }
    }
}

/// The column with the usual name for ids, unless another fits the graph much better.
fn id_column(start: &Start, names: &[Option<String>], draft: &Draft) -> Result<usize> {
    let matches = |column: usize| {
        let found = values(start.data, column).filter_map(|cell| draft.graph.ids().find(cell));
        found.collect::<hashbrown::HashSet<_>>().len()
    };
    let matches: Vec<usize> = (0..names.len().min(ID_COLUMNS)).map(matches).collect();
    let best = matches.iter().copied().max().unwrap_or(0);
    let rank = |column: &usize| {
        let simple = simplified(names[*column].as_deref().unwrap_or_default());
        ID_NAMES.iter().position(|known| *known == simple).unwrap_or(ID_NAMES.len())
    };
    // A long table may begin with vertices that have no edges.
    let may_match_later = start.data.len() > 900 || draft.graph.ids().len() == 0;
    let fitting =
        (0..matches.len()).filter(|&column| matches[column] * 2 >= best && (best > 0 || may_match_later));
    fitting.min_by_key(rank).ok_or_else(|| {
        let ids = draft.graph.ids();
        let examples = listed((0..ids.len().min(3) as u32).map(|vertex| ids.get(vertex)));
        file_fault(format!("no column of this vertex table holds the graph's ids, such as {examples}"))
    })
}
