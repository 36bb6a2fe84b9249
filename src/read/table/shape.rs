//! How well rows fit each kind of list: of edges, of neighbours, of interactions.

use hashbrown::HashSet;

use super::header::{TableTop, ends_of};
use super::neighbours::Neighbourhood;
use super::profile::FEW_VALUES;
use super::rows::Row;
use super::sample::{FirstRows, Fit, is_whole_number, share, usual_width, values};
use crate::read::fault::fault;
use crate::read::headings::Evidence;
use crate::read::number::{boolean, is_numeral};
use crate::read::time::TimeFormat;
use crate::{Format, Result};

/// What Cytoscape's manual suggests for the middle of a SIF line, and the arrows people type there.
const INTERACTIONS: [&str; 13] =
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "->", "--", "-->", "<->", "=>"];

#[derive(Default)]
pub(super) struct Fits {
    pub edges: Fit,
    pub neighbours: Fit,
    /// Where the neighbours are, if they stand in columns.
    pub neighbourhood: Option<Neighbourhood>,
    pub interactions: Fit,
}

/// `whole` says that the rows are all there is. Fails, saying why, if they can be no kind of list.
pub(super) fn lists(start: &TableTop, whole: bool, hint: Option<Format>) -> Result<Fits> {
    let rows = start.data;
    let (narrowest, widest) =
        (rows.iter().map(Row::width).min(), rows.iter().map(Row::width).max().unwrap_or(0));
    let edges = |edges| Fits { edges, ..Fits::default() };
    let ends = start.header.and_then(ends_of);
    let holds_times = |column| {
        TimeFormat::of_column(values(rows, column)).is_some_and(|clock| clock == TimeFormat::Calendar)
    };
    if ends.is_some_and(|ends| ends.evidence == Evidence::Plain) {
        return Ok(edges(Fit::Sure));
    }
    if widest > 2 && (0..3).any(holds_times) {
        return Ok(edges(Fit::Likely));
    }
    if let Some((columns, neighbours)) =
        Neighbourhood::of(start, whole).filter(|_| hint != Some(Format::EdgeList))
    {
        return Ok(Fits { neighbours, neighbourhood: Some(columns), ..edges(Fit::Likely) });
    }
    let fits = |header: &&Row| narrowest == Some(widest) || ends.is_some() || widest <= header.width();
    if let Some(header) = start.header.filter(fits) {
        let first = usize::from(header.cell(0).is_empty());
        let columns = ends.map_or([first, first + 1], |ends| ends.columns);
        return Ok(edges(
            Fit::Likely.when(widest < 4 || !columns.iter().any(|&column| is_flag(rows, column))),
        ));
    }
    if widest == 1 && !rows.iter().all(|row| is_whole_number(row.cell(0))) {
        let cause = "each row has one cell, and an edge needs two; --delimiter names what parts them";
        return Err(fault(rows[0].line, cause));
    }
    if widest < 3 || rows.iter().any(|row| row.dictionary.is_some()) {
        return Ok(edges(Fit::Likely));
    }
    if widest > 4 && narrowest == Some(widest) && is_flag(rows, 0) && is_flag(rows, 1) {
        return Ok(Fits::default());
    }
    if has_interactions(rows) {
        return Ok(Fits { interactions: Fit::Sure, ..Fits::default() });
    }
    let [edges, neighbours] = edges_or_neighbours(rows, widest, whole, hint)?;
    Ok(Fits { edges, neighbours, ..Fits::default() })
}

/// Whether a column holds nothing but 0 and 1 in several rows, which ids would not.
fn is_flag(rows: &[Row], column: usize) -> bool {
    let is_bit = |cell: &str| boolean(cell).is_some() || matches!(cell.parse(), Ok(0.0 | 1.0));
    rows.len() > 2 && share(values(rows, column), is_bit) == 1.0
}

/// Two or three long rows whose first two repeat their ids: an array of edges on its side.
pub(super) fn transposed(sample: &FirstRows) -> Fit {
    let [sources, targets, weights @ ..] = &sample.rows[..] else { return Fit::Poor };
    let width = sources.width();
    let ids: HashSet<&str> = sources.filled().chain(targets.filled()).collect();
    let repeats = [sources, targets].iter().any(|row| row.filled().collect::<HashSet<_>>().len() < width);
    let is_shaped = sample.whole
        && !sample.is_named
        && weights.len() < 2
        && width > 3
        && sample.rows.iter().all(|row| row.width() == width);
    let is_whole = |id: &&str| id.parse::<f64>().is_ok_and(|id| id >= 0.0 && id.fract() == 0.0);
    let has_no_loop =
        || sources.cells.iter().zip(&targets.cells).take(width).all(|(source, target)| source != target);
    let fit = if width > 4 && has_no_loop() { Fit::Sure } else { Fit::Possible };
    fit.when(is_shaped && repeats && ids.len() > 2 && ids.iter().all(is_whole))
}

/// How well rows with no header fit an edge list, and how well an adjacency list.
fn edges_or_neighbours(rows: &[Row], widest: usize, whole: bool, hint: Option<Format>) -> Result<[Fit; 2]> {
    let firsts: HashSet<&str> = values(rows, 0).collect();
    let further = || rows.iter().flat_map(|row| row.filled().skip(2));
    let numbered = share(values(rows, 0), is_whole_number) == 1.0;
    let could_be_ids = match (numbered, share(values(rows, 0).chain(values(rows, 1)), is_numeral) > 0.0) {
        (true, _) => further().all(is_whole_number),
        (false, false) => !further().any(is_numeral),
        (false, true) => true,
    };
    if !could_be_ids || hint == Some(Format::EdgeList) {
        return Ok([Fit::Likely, Fit::Poor]);
    }
    let width = usual_width(rows);
    let regular = rows.iter().filter(|row| row.width() == width).count();
    let one_row_each = firsts.len() == rows.len();
    let seconds: HashSet<&str> = values(rows, 1).collect();
    let known = share(further(), |cell| firsts.contains(cell) || seconds.contains(cell));

    if regular == rows.len() {
        // Two columns that never name the first are likelier the ends, behind the row's own id.
        let is_row_id = width == 3
            && firsts.iter().all(|id| id.contains(|mark: char| mark.is_ascii_digit()))
            && !further().chain(values(rows, 1)).any(|cell| firsts.contains(cell));
        if one_row_each && ((!numbered && known > 0.5 && !is_row_id) || is_mirrored(rows)) {
            return Ok([Fit::Possible.when(!further().any(|cell| firsts.contains(cell))), Fit::Likely]);
        }
        let could_be_lists = one_row_each
            && (known == 1.0 || (numbered && !whole))
            && TimeFormat::of_column(values(rows, 0)).is_none();
        return Ok([Fit::Likely, Fit::Possible.when(could_be_lists)]);
    }
    // An adjacency list gives each vertex one row. Where ids repeat, odd rows are mistakes or gaps.
    if !one_row_each && (widest == 3 || regular * 3 >= rows.len() * 2) && (numbered || known < 1.0) {
        return Ok([Fit::Likely, Fit::Possible.when(numbered && widest == 3)]);
    }
    if !numbered && !rows.iter().flat_map(|row| row.filled().skip(1)).any(|cell| firsts.contains(cell)) {
        let odd = rows.iter().find(|row| row.width() != width).unwrap_or(&rows[0]);
        let cause = "rows differ in length, and this is no format that lsqt knows; if each holds a vertex and \
                     its neighbours, use --format adjlist, and if names hold spaces, quote them";
        return Err(fault(odd.line, cause));
    }
    let could_be_edges = widest == 3 && (known < 1.0 || rows.iter().all(|row| row.width() > 1));
    Ok([Fit::Possible.when(could_be_edges), Fit::Likely])
}

/// Whether the second column names relations between the first and the third.
fn has_interactions(rows: &[Row]) -> bool {
    if rows.iter().any(|row| row.width() == 2) || values(rows, 1).any(is_numeral) {
        return false;
    }
    let [firsts, middles, thirds] = [0, 1, 2].map(|column| values(rows, column).collect::<HashSet<_>>());
    let ends_meet = !firsts.is_disjoint(&thirds)
        && (thirds.len() > FEW_VALUES || !thirds.iter().all(|cell| is_numeral(cell)));
    middles.is_disjoint(&firsts)
        && middles.is_disjoint(&thirds)
        && (middles.iter().all(|middle| INTERACTIONS.contains(middle))
            || (ends_meet && (middles.len() < rows.len() || rows.iter().all(|row| row.width() <= 3))))
}

/// Whether each row's vertex is on the rows of all its neighbours.
fn is_mirrored(rows: &[Row]) -> bool {
    let pairs = rows.iter().flat_map(|row| row.filled().skip(1).map(|neighbour| (row.cell(0), neighbour)));
    let pairs: HashSet<(&str, &str)> = pairs.collect();
    pairs.iter().all(|&(from, to)| from != to && pairs.contains(&(to, from)))
}
