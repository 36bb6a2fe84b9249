//! Tells apart the tables that have no header: edge lists, adjacency lists and SIF.

use hashbrown::HashSet;

use super::rows::Row;
use super::sample::{is_whole_number, share, usual_width, values};
use crate::read::fault::fault;
use crate::read::notes::Notes;
use crate::read::number::is_numeral;
use crate::{Format, Result};

/// What Cytoscape's manual suggests for the middle of a SIF line, and the arrows people type there.
const INTERACTIONS: [&str; 13] =
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "->", "--", "-->", "<->", "=>"];
/// Ratings and the like have few values, which may all be ids by chance.
const FEW_VALUES: usize = 10;

/// The likeliest format of some rows. `whole` says that they are all there is.
pub(super) fn likeliest(
    rows: &[Row],
    whole: bool,
    hint: Option<Format>,
    notes: &mut Notes,
) -> Result<Format> {
    let widest = rows.iter().map(Row::width).max().unwrap_or(0);
    if widest == 1 && !rows.iter().all(|row| is_whole_number(row.cell(0))) {
        let cause = "each row has one cell, and an edge needs two; --delimiter names what parts them";
        return Err(fault(rows[0].line, cause));
    }
    if widest < 3 || rows.iter().any(|row| row.dictionary.is_some()) {
        return Ok(Format::EdgeList);
    }
    if has_interactions(rows) {
        return Ok(Format::Sif);
    }
    let firsts: HashSet<&str> = values(rows, 0).collect();
    let further = || rows.iter().flat_map(|row| row.filled().skip(2));
    let numbered = share(values(rows, 0), is_whole_number) == 1.0;
    let could_be_ids = match (numbered, share(values(rows, 0).chain(values(rows, 1)), is_numeral) > 0.0) {
        (true, _) => further().all(is_whole_number),
        (false, false) => !further().any(is_numeral),
        (false, true) => true,
    };
    if !could_be_ids || hint == Some(Format::EdgeList) {
        return Ok(Format::EdgeList);
    }
    let width = usual_width(rows);
    let regular = rows.iter().filter(|row| row.width() == width).count();
    let one_row_each = firsts.len() == rows.len();
    let seconds: HashSet<&str> = values(rows, 1).collect();
    let known = share(further(), |cell| firsts.contains(cell) || seconds.contains(cell));

    if regular == rows.len() {
        let sure = !numbered && known > 0.5 || is_mirrored(rows) || (width > 4 && (known == 1.0 || !whole));
        if one_row_each && sure {
            return Ok(Format::AdjacencyList);
        }
        if one_row_each && (known == 1.0 || (numbered && !whole)) {
            notes.warn("column 3 could hold neighbours; if it does, use --format adjlist");
        }
        return Ok(Format::EdgeList);
    }
    // An adjacency list gives each vertex one row. Where ids repeat, odd rows are mistakes or gaps.
    if !one_row_each && (widest == 3 || regular * 3 >= rows.len() * 2) && (numbered || known < 1.0) {
        if numbered && widest == 3 {
            notes.warn("some rows have no third cell; if it is a neighbour, use --format adjlist");
        }
        return Ok(Format::EdgeList);
    }
    if !numbered && !rows.iter().flat_map(|row| row.filled().skip(1)).any(|cell| firsts.contains(cell)) {
        let odd = rows.iter().find(|row| row.width() != width).unwrap_or(&rows[0]);
        let cause = "rows differ in length, and this is no format that lsqt knows; if each holds a vertex and \
                     its neighbours, use --format adjlist, and if names hold spaces, quote them";
        return Err(fault(odd.line, cause));
    }
    if widest == 3 && (known < 1.0 || rows.iter().all(|row| row.width() > 1)) {
        notes.warn("column 3 was read as a neighbour; if it is a weight or a label, use --format edgelist");
    }
    Ok(Format::AdjacencyList)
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
