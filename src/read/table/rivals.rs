//! Weighs the rival readings of a table's rows, and runs the one that fits best.
//!
//! Each reading says how well it fits. A sure one wins in silence. Any other wins with a warning that
//! names its closest rival and that rival's flag.

use super::body::{skip_above, warn_of_title};
use super::comments::Claims;
use super::cuts::Cut;
use super::header::TableTop;
use super::matrix::Matrix;
use super::neighbours::Neighbourhood;
use super::rows::{Row, RowSource};
use super::sample::{FirstRows, Fit, is_whole_number};
use super::{edges, head, lists, shape};
use crate::read::fault::{fault, listed};
use crate::read::intake::Intake;
use crate::{Format, Result};

enum Reading<'a> {
    Matrix(Matrix<'a>),
    Edges,
    /// A row of sources, a row of targets and perhaps one of weights.
    Transposed,
    /// A vertex and its neighbours on each row: in all its cells, or in some columns.
    Neighbours(Option<Neighbourhood>),
    Interactions,
}

impl Reading<'_> {
    fn format(&self) -> Format {
        match self {
            Self::Matrix(_) => Format::Matrix,
            Self::Edges | Self::Transposed => Format::EdgeList,
            Self::Neighbours(_) => Format::AdjacencyList,
            Self::Interactions => Format::Sif,
        }
    }

    /// What the rows are, and the flags that say so.
    fn described(&self) -> (&'static str, &'static str) {
        match self {
            Self::Matrix(_) => ("a matrix", "--format matrix"),
            Self::Edges => ("single edges", "--format edgelist"),
            Self::Transposed => ("sources above targets", "--format matrix or adjlist"),
            Self::Neighbours(_) => ("lists of neighbours", "--format adjlist"),
            Self::Interactions => ("interactions", "--format sif"),
        }
    }
}

pub(super) fn read_rows(
    sample: &FirstRows,
    rows: &mut dyn RowSource,
    format: Option<Format>,
    hint: Option<Format>,
    intake: &mut Intake,
) -> Result<()> {
    let options = intake.options;
    intake.notes.apply(&["--header"]);
    let has_chosen_columns =
        [&options.source, &options.target, &options.weight].iter().any(|name| name.is_some());
    let is_shape = |format: &Format| {
        matches!(format, Format::EdgeList | Format::AdjacencyList | Format::Matrix | Format::Sif)
    };
    let format = (format.filter(is_shape))
        .or(has_chosen_columns.then_some(Format::EdgeList))
        .or(hint.filter(|hint| matches!(hint, Format::AdjacencyList | Format::Sif)))
        .or(rows
            .text()
            .and_then(|(_, dialect)| (dialect.cut == Cut::Colon).then_some(Format::AdjacencyList)));
    let start = start_of(sample, format, intake);
    head::keep(&start, intake)?;
    let reading = match format {
        Some(Format::AdjacencyList) => Reading::Neighbours(None),
        Some(Format::Sif) => Reading::Interactions,
        Some(Format::Matrix) => {
            Matrix::likeliest(sample, true).map_or(Reading::Edges, |(matrix, _)| Reading::Matrix(matrix))
        }
        Some(_) => Reading::Edges,
        None => weigh(sample, &start, hint, intake)?,
    };
    if let Some(head) = &mut intake.head {
        head.shape = Some(reading.format());
        let is_edges = matches!(reading, Reading::Edges);
        return if is_edges { head::choose(&start, &Claims::of(&sample.comments), intake) } else { Ok(()) };
    }
    intake.notes.kind.insert(0, reading.format().to_string());
    if let Reading::Matrix(matrix) = reading {
        return matrix.read(rows, intake);
    }
    warn_of_title(start.title, intake);
    let is_told = start.is_guess && (start.header.is_some() || matches!(reading, Reading::Edges));
    if let Some(first) = start.header.or(start.data.first()).filter(|_| is_told) {
        let verdict = match start.header {
            Some(_) => "a header; if it is an edge, use --header no",
            None => "an edge; if it is a header, use --header yes",
        };
        intake.notes.warn(format!(
            "line {}: {} was read as {verdict}",
            first.line,
            listed(first.filled().take(2))
        ));
    }
    match reading {
        Reading::Edges => {
            return edges::read(&start, &Claims::of(&sample.comments), rows, intake);
        }
        Reading::Transposed => return lists::read_transposed(&sample.rows, intake),
        _ => {}
    }
    start.header.inspect(|header| intake.notes.remark(format!("line {} skipped as a header", header.line)));
    skip_above(&start, rows)?;
    match reading {
        Reading::Interactions => lists::read_sif(rows, intake),
        Reading::Neighbours(Some(neighbourhood)) => neighbourhood.read(&start, rows, intake),
        _ => lists::read_adjacency(rows, intake),
    }
}

fn weigh<'a>(
    sample: &'a FirstRows,
    start: &TableTop,
    hint: Option<Format>,
    intake: &mut Intake,
) -> Result<Reading<'a>> {
    // On a tie the earlier wins.
    let mut rivals =
        Vec::from_iter(Matrix::likeliest(sample, false).map(|(matrix, fit)| (Reading::Matrix(matrix), fit)));
    rivals.push((Reading::Transposed, shape::transposed(sample)));
    let mut refusal = None;
    match shape::lists(start, sample.whole, hint) {
        Ok(fits) => rivals.extend([
            (Reading::Interactions, fits.interactions),
            (Reading::Neighbours(fits.neighbourhood), fits.neighbours),
            (Reading::Edges, fits.edges),
        ]),
        Err(error) => refusal = Some(error),
    }
    rivals.retain(|rival| rival.1 > Fit::Poor);
    // Columns of ids that never repeat in a row are no matrix, whatever stands beside them.
    rivals.sort_by_key(|rival| std::cmp::Reverse((rival.1, matches!(rival.0, Reading::Neighbours(Some(_))))));
    let mut rivals = rivals.into_iter();
    let Some((best, fit)) = rivals.next() else {
        let cause = "cannot tell what these rows are, since their first two columns do not look like ids; \
                     use --format matrix, or name an edge's ends with --source and --target";
        return Err(refusal.unwrap_or_else(|| fault(sample.rows.first().map_or(1, |row| row.line), cause)));
    };
    match rivals.next() {
        Some((rival, _)) if fit < Fit::Sure => {
            let ((read, _), (other, flags)) = (best.described(), rival.described());
            intake.notes.warn(format!("the rows were read as {read}; if they are {other}, use {flags}"));
        }
        None if fit == Fit::Possible => {
            intake.notes.warn(format!(
                "the rows were read as {}; if they are not, --format says what they are",
                best.described().0
            ));
        }
        _ => {}
    }
    Ok(best)
}

/// Where the data begins, for any reading but a matrix.
fn start_of<'a>(sample: &'a FirstRows, format: Option<Format>, intake: &Intake) -> TableTop<'a> {
    let mut start = match format {
        Some(Format::AdjacencyList | Format::Sif) if intake.options.header != Some(true) => {
            TableTop::below(None, &sample.rows)
        }
        _ => TableTop::of(sample, intake.options),
    };
    if start.header.is_none()
        && format != Some(Format::AdjacencyList)
        && begins_with_counts(start.data, sample.whole)
    {
        (start.title, start.data) = sample.rows.split_at(start.title.len() + 1);
    }
    start.is_guess |=
        start.header.is_none() && intake.options.header.is_none() && could_be_counts(start.data);
    start
}

/// Whether a first row as wide as the rest counts their vertices and edges.
fn could_be_counts(rows: &[Row]) -> bool {
    let Some((first, below)) = rows.split_first().filter(|(first, _)| first.width() == 2) else {
        return false;
    };
    below.len() > 3
        && first.cell(1).parse() == Ok(below.len())
        && first.cell(0).parse() == Ok(id_count(below))
}

fn id_count(rows: &[Row]) -> usize {
    rows.iter().flat_map(|row| row.filled().take(2)).collect::<hashbrown::HashSet<_>>().len()
}

/// Whether the first row is narrower than the rest, and counts them or their vertices.
fn begins_with_counts(rows: &[Row], whole: bool) -> bool {
    let Some((first, below)) = rows.split_first().filter(|(_, below)| below.len() > 1) else { return false };
    let counts = |count: usize| first.filled().any(|cell| cell.parse() == Ok(count));
    first.filled().all(is_whole_number)
        && below.iter().all(|row| row.width() == below[0].width() && row.width() > first.width())
        && (!whole || counts(below.len()) || counts(id_count(below)))
}
