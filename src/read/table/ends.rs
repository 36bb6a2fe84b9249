//! Finds the columns that hold an edge's ends. Their names propose; their values confirm or object.

use hashbrown::HashSet;

use super::header::{TableTop, ends_of};
use super::rows::Row;
use super::sample::{is_index, is_whole_number, share, values};
use crate::Result;
use crate::read::end_columns::EndCoordinates;
use crate::read::fault::{fault, listed, quoted};
use crate::read::headings::{Ends, Evidence, is_among, named_ends, simplified, without_affixes};
use crate::read::intake::Intake;
use crate::read::number::{boolean, is_numeral};
use crate::read::roles::WEIGHT_NAMES;

/// What a vertex table has beside its ids.
const VERTEX_COLUMNS: [&str; 8] = ["label", "name", "x", "lat", "latitude", "lon", "longitude", "parent"];
/// Names for a column of row numbers.
const INDEX_NAMES: &str = "id edgeid index level0 unnamed0 row rownr rowid rownumber column1 x";
const COMPARED_COLUMNS: usize = 12;
/// Those who rate, buy or join, and what they do it to. Each kind is often numbered from 1.
const AGENTS: &str = "user customer person author actor student member reviewer buyer employee patient";
const THINGS: &str =
    "movie film item product paper course group event tag book song track artist business project";

/// Where a row's ends are.
pub(super) struct Found {
    pub columns: [usize; 2],
    /// For places that have no ids, the columns of their other coordinate.
    pub second: Option<[usize; 2]>,
    pub evidence: Option<Evidence>,
}

/// `names` has every column; those of `header` begin at `shift`.
pub(super) fn find(
    start: &TableTop,
    header: &Row,
    names: &[Option<String>],
    one_is_chosen: bool,
    intake: &mut Intake,
) -> Result<Found> {
    let titles = Vec::from_iter(names.iter().map(|name| name.as_deref().unwrap_or_default()));
    let without = |columns: &[usize]| {
        named_ends(&Vec::from_iter(
            (0..).zip(&titles).map(|(at, &name)| if columns.contains(&at) { "" } else { name }),
        ))
    };
    let found = |ends: Ends| Found { columns: ends.columns, second: None, evidence: Some(ends.evidence) };
    let simple = Vec::from_iter(titles.iter().map(|name| simplified(name)));
    let is_candidate = |&column: &usize| {
        let is_row_id =
            simple.len() > 2 && is_among(&simple[column], INDEX_NAMES) && is_index(start.data, column);
        names[column].is_some() && !is_row_id && !WEIGHT_NAMES.contains(&simple[column].as_str())
    };
    let mut candidates: Vec<usize> = (0..names.len()).filter(is_candidate).collect();
    let mut warn = |ends: [usize; 2]| {
        let ([source, target], known) =
            (ends.map(|column| quoted(titles[column])), listed(names.iter().flatten()));
        if !one_is_chosen {
            intake.notes.warn(format!(
                "{source} and {target} were taken as the ends; --source and --target choose among {known}"
            ));
        }
    };
    let options = crate::ReadOptions::default();
    let mut named = ends_of(header).and_then(|_| without(&[]));
    if let Some(EndCoordinates { columns: [across, along], .. }) = EndCoordinates::among(&titles, &options) {
        let taken = [across, along].concat();
        candidates.retain(|column| !taken.contains(column));
        named = without(&taken);
        if named.is_none() && sharing_most_ids(&candidates, start.data).is_none() {
            return Ok(Found { columns: across, second: Some(along), evidence: Some(Evidence::Suggestive) });
        }
    }
    if let Some(ends) = named {
        candidates.retain(|column| !ends.columns.contains(column));
        let Some(better) = rival(ends.columns, without(&ends.columns), &candidates, start.data) else {
            return Ok(found(ends));
        };
        warn(better);
        return Ok(Found { columns: better, second: None, evidence: None });
    }
    let is_id = |name: &String| ["id", "nodeid", "node", "vertex", "key"].contains(&name.as_str());
    let describes_vertex = |name: &String| VERTEX_COLUMNS.contains(&name.as_str());
    // An id and a parent alone are the edges of a tree.
    if simple.iter().any(is_id)
        && simple.iter().any(describes_vertex)
        && simple != ["id", "parent"]
        && !one_is_chosen
    {
        let cause = "this looks like a table of vertices; open the edge table and give this one as --nodes, \
                     or name its ends with --source and --target";
        return Err(fault(header.line, cause));
    }
    let has_lone_end = simple.iter().any(|name| name == "source" || name == "target");
    let shared = sharing_most_ids(&candidates, start.data);
    let columns = match candidates[..] {
        [source, target, ..]
            if one_is_chosen || !has_lone_end || candidates == [0, 1] || shared.is_some() =>
        {
            shared.unwrap_or([source, target])
        }
        _ => {
            let known = listed(names.iter().flatten());
            return Err(fault(
                header.line,
                format!("cannot tell which of {known} are an edge's ends; use --source and --target"),
            ));
        }
    };
    if (candidates.len() > 2 && !are_two_kinds(columns.map(|column| titles[column]))) || has_lone_end {
        warn(columns);
    }
    Ok(Found { columns, second: None, evidence: None })
}

/// Other ends, if the values in the `named` columns speak against them.
fn rival(named: [usize; 2], next: Option<Ends>, others: &[usize], rows: &[Row]) -> Option<[usize; 2]> {
    let distinct = |column: usize| values(rows, column).collect::<HashSet<_>>();
    let is_text =
        |column: &usize| share(values(rows, *column), |cell| !is_numeral(cell) && !is_time(cell)) == 1.0;
    let [sources, targets] = named.map(distinct);
    let is_period = named.iter().all(|&column| share(values(rows, column), is_time) == 1.0)
        && rows.iter().all(|row| row.cell(named[1]).is_empty() || row.cell(named[0]) <= row.cell(named[1]));
    let before = Vec::from_iter(others.iter().copied().filter(|&column| column < named[0].min(named[1])));
    if is_period {
        let plain = || Some(*Vec::from_iter(before.iter().copied().filter(is_text)).first_chunk()?);
        return next
            .map(|ends| ends.columns)
            .filter(|ends| before.contains(&ends[0]))
            .or_else(|| sharing_most_ids(&before, rows))
            .or_else(plain);
    }
    // A "source" that comes after the target, with few values and none of the target's, says where a fact is from.
    let cites = named[0] > named[1] && sources.is_disjoint(&targets) && sources.len() <= targets.len();
    let subject = before.into_iter().filter(is_text).find(|&column| distinct(column).len() > sources.len());
    subject.filter(|_| cites).map(|subject| [subject, named[1]])
}

/// A year, or a date that begins with one.
fn is_time(cell: &str) -> bool {
    cell.split_at_checked(4).is_some_and(|(year, rest)| {
        is_whole_number(year)
            && ("1500".."2200").contains(&year)
            && (rest.is_empty() || rest.starts_with(['-', '/']))
    })
}

/// The two columns of text that have the most values in common, if any have several.
fn sharing_most_ids(candidates: &[usize], rows: &[Row]) -> Option<[usize; 2]> {
    let first_few = candidates.iter().take(COMPARED_COLUMNS);
    let ids: Vec<(usize, HashSet<&str>)> =
        first_few.map(|&column| (column, values(rows, column).collect())).collect();
    let pairs = ids
        .iter()
        .enumerate()
        .flat_map(|(at, first)| ids[at + 1..].iter().map(move |second| (first, second)));
    let scored = pairs.map(|(first, second)| {
        let shared = first.1.intersection(&second.1).filter(|id| !is_numeral(id) && boolean(id).is_none());
        (shared.count(), [first.0, second.0])
    });
    scored.filter(|pair| pair.0 > 1).min_by_key(|pair| std::cmp::Reverse(pair.0)).map(|pair| pair.1)
}

/// What a column holds the ids of: `user` for `userId`, and `Movie` for Neo4j's `:END_ID(Movie)`.
pub(super) fn kind_of(name: &str) -> &str {
    let space = name.split_once("_ID(").and_then(|(_, rest)| rest.strip_suffix(')'));
    space.unwrap_or(name)
}

/// Whether two columns' names leave no doubt that their ids are of different kinds.
pub(super) fn are_two_kinds(names: [&str; 2]) -> bool {
    let [first, second] = names.map(|name| without_affixes(&simplified(name)).to_owned());
    let have_spaces =
        names.iter().all(|&name| kind_of(name) != name) && kind_of(names[0]) != kind_of(names[1]);
    have_spaces
        || (is_among(&first, AGENTS) && is_among(&second, THINGS))
        || (is_among(&first, THINGS) && is_among(&second, AGENTS))
}

/// Whether they may be: each names an id of something else.
pub(super) fn may_be_two_kinds(names: [&str; 2]) -> bool {
    let [first, second] = names.map(simplified);
    let names_ids = |name: &str| name.len() > 2 && name.ends_with("id");
    names_ids(&first) && names_ids(&second) && named_ends(&names).is_none()
}
