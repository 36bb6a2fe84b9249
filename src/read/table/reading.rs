//! Picks the reader that suits a table's rows.

use super::body::{skip_above, warn_of_title};
use super::comments::Claims;
use super::header::{self, Start};
use super::matrix::Matrix;
use super::rows::{Row, Rows};
use super::sample::{FEWEST_HEAD_ROWS, Sample, is_whole_number};
use super::{edges, lists, shape};
use crate::read::draft::Draft;
use crate::read::fault::fault;
use crate::{Format, Result};

pub(super) fn read_rows(
    sample: &Sample,
    rows: &mut dyn Rows,
    format: Option<Format>,
    hint: Option<Format>,
    draft: &mut Draft,
) -> Result<()> {
    let options = draft.options;
    draft.notes.apply(&["--header"]);
    let has_chosen_columns =
        [&options.source, &options.target, &options.weight].iter().any(|name| name.is_some());
    // CSV and TSV say how cells are delimited, not what they hold.
    let format = (format.filter(|format| !matches!(format, Format::Csv | Format::Tsv)))
        .or(has_chosen_columns.then_some(Format::EdgeList))
        .or(hint.filter(|hint| matches!(hint, Format::AdjacencyList | Format::Sif)))
        .or(rows.text().and_then(|(_, dialect)| dialect.colons.then_some(Format::AdjacencyList)));
    let is_lone_neighbour = |row: &&Row| row.cell(1) == "{}" || row.cell(1).starts_with("{'");
    if let Some(row) = sample.rows.iter().take(FEWEST_HEAD_ROWS).find(is_lone_neighbour) {
        let cause = "this is NetworkX's multi-line adjacency list, which is not read; use write_edgelist or write_adjlist";
        return Err(fault(row.line, cause));
    }
    if matches!(format, None | Some(Format::Matrix))
        && let Some(matrix) = Matrix::of(sample, format.is_some())
    {
        draft.notes.kind.insert(0, Format::Matrix.to_string());
        return matrix.read(rows, draft);
    }
    let mut start = match format {
        Some(Format::AdjacencyList | Format::Sif) if options.header != Some(true) => {
            Start { header: None, title: &[], data: &sample.rows }
        }
        _ => Start::of(sample, options),
    };
    if start.header.is_none()
        && format != Some(Format::AdjacencyList)
        && begins_with_counts(start.data, sample.whole)
    {
        (start.title, start.data) = sample.rows.split_at(start.title.len() + 1);
    }
    let widths = || start.data.iter().map(Row::width);
    let is_ragged = widths().min() != widths().max();
    let heads_columns = |header: &Row| {
        !is_ragged || header::ends_of(header).is_some() || widths().max() <= Some(header.width())
    };
    let format = match format {
        Some(format) => format,
        None if start.header.is_some_and(heads_columns) => Format::EdgeList,
        None => shape::likeliest(start.data, sample.whole, hint, &mut draft.notes)?,
    };
    draft.notes.kind.insert(0, format.to_string());
    warn_of_title(start.title, draft);
    if let Format::AdjacencyList | Format::Sif = format {
        start
            .header
            .inspect(|header| draft.notes.remark(format!("line {} skipped as a header", header.line)));
        skip_above(&start, rows)?;
        return if format == Format::Sif {
            lists::read_sif(rows, draft)
        } else {
            lists::read_adjacency(rows, draft)
        };
    }
    edges::read(&start, &Claims::of(&sample.comments), rows, draft)
}

/// Whether the first row is narrower than the rest, and counts them or their vertices.
fn begins_with_counts(rows: &[Row], whole: bool) -> bool {
    let Some((first, below)) = rows.split_first().filter(|(_, below)| below.len() > 1) else { return false };
    let counts = |count: usize| first.filled().any(|cell| cell.parse() == Ok(count));
    let ids = || below.iter().flat_map(|row| row.filled().take(2)).collect::<hashbrown::HashSet<_>>().len();
    first.filled().all(is_whole_number)
        && below.iter().all(|row| row.width() == below[0].width() && row.width() > first.width())
        && (!whole || counts(below.len()) || counts(ids()))
}
