//! Finds the columns that hold an edge's ends. Their names, or else their places, propose two, and the
//! values in any other two may challenge them.

use super::header::TableTop;
use super::profile::{FEW_VALUES, Holds, Kinship, Profile};
use super::rows::Row;
use super::sample::{Fit, is_index};
use crate::Result;
use crate::read::end_columns::EndCoordinates;
use crate::read::fault::{fault, listed, quoted};
use crate::read::headings::{Evidence, HEADER_COLUMNS, is_among, named_ends, simplified, without_affixes};
use crate::read::intake::Intake;
use crate::read::roles::WEIGHT_NAMES;

/// What a vertex table has beside its ids.
const VERTEX_COLUMNS: &str = "label name x lat latitude lon longitude parent";
/// Names for a column of row numbers.
const INDEX_NAMES: &str = "id edgeid index level0 unnamed0 row rownr rowid rownumber column1 x";
/// How many columns are compared with each other, beside those that are named as ends.
const COMPARED_COLUMNS: usize = 14;
/// Those who rate, buy or join, and what they do it to. Each kind is often numbered from 1.
const AGENTS: &str = "user customer person author actor student member reviewer buyer employee patient";
const THINGS: &str =
    "movie film item product paper course group event tag book song track artist business project";

/// Two columns that could be the ends.
#[derive(Clone, Copy)]
struct EndPair {
    columns: [usize; 2],
    evidence: Option<Evidence>,
    kinship: Kinship,
}

/// The columns that could hold ids, and every pair of them.
struct Contest<'a> {
    profiles: Vec<(usize, Profile<'a>)>,
    /// Those that are named as ends come first, the surest first.
    pairs: Vec<EndPair>,
    has_header: bool,
}

impl<'a> Contest<'a> {
    /// `titles` has a name for each column, or an empty one. `candidates` are the columns to consider.
    fn new(top: &TableTop<'a>, titles: &[&str], candidates: &[usize]) -> Self {
        let is_candidate = |column| candidates.contains(&column) && top.header.is_some();
        let titles = Vec::from_iter(
            (0..HEADER_COLUMNS).zip(titles).map(|(at, &name)| if is_candidate(at) { name } else { "" }),
        );
        let (mut left, mut named) = (titles.clone(), Vec::new());
        while let Some(ends) = named_ends(&left).filter(|_| named.len() < COMPARED_COLUMNS / 2) {
            ends.columns.into_iter().for_each(|column| left[column] = "");
            named.push((ends.columns, Some(ends.evidence)));
        }
        let is_named = |column: &usize| named.iter().any(|pair| pair.0.contains(column));
        let compared =
            candidates.iter().enumerate().filter(|(at, column)| *at < COMPARED_COLUMNS || is_named(column));
        let profile =
            |&column: &usize| (column, Profile::of(top.data, column, titles.get(column).unwrap_or(&"")));
        let profiles = Vec::from_iter(compared.map(|(_, column)| profile(column)));
        for (at, (first, _)) in profiles.iter().enumerate() {
            named.extend(profiles[at + 1..].iter().map(|(second, _)| ([*first, *second], None)));
        }
        let mut contest = Self { profiles, pairs: Vec::new(), has_header: top.header.is_some() };
        let pair = |(columns, evidence)| {
            let [first, second] = contest.profiles_of(columns);
            EndPair { columns, evidence, kinship: Kinship::of(first, second) }
        };
        contest.pairs = named.into_iter().map(pair).collect();
        contest
    }

    fn profiles_of(&self, columns: [usize; 2]) -> [&Profile<'a>; 2] {
        columns.map(|column| &self.profiles[self.profiles.partition_point(|other| other.0 < column)].1)
    }

    /// The likeliest ends, and the pair that came next, if one came near.
    fn winner(&self) -> Option<(EndPair, Option<EndPair>)> {
        let has_no_time = |pair: &&EndPair| {
            let could_be_ids =
                |column: &Profile| !column.is_time && column.clock.is_none() && column.holds != Holds::NoIds;
            self.profiles_of(pair.columns).into_iter().all(could_be_ids)
        };
        let (proposed, timeless) = (self.pairs.first()?, self.pairs.iter().filter(has_no_time));
        let Some(&first) = timeless.clone().next() else { return Some((*proposed, None)) };
        let best =
            timeless.fold((first, None), |(holder, doubt), pair| match self.challenge(pair, &holder) {
                Fit::Poor => (holder, doubt),
                Fit::Possible => (holder, doubt.or(Some(*pair))),
                Fit::Likely => (*pair, Some(holder)),
                Fit::Sure => (*pair, None),
            });
        Some(if has_no_time(&proposed) || self.holds_times(proposed, &best.0) {
            best
        } else {
            (*proposed, None)
        })
    }

    /// Whether columns that look like times are, given the `other` ends there could be. Numbers that look
    /// like them may be ids.
    fn holds_times(&self, pair: &EndPair, other: &EndPair) -> bool {
        let [first, second] = self.profiles_of(pair.columns);
        let are_both = [first, second].iter().all(|column| column.is_time || column.clock.is_some());
        let is_period =
            || first.cells.iter().zip(&second.cells).all(|(from, to)| from <= to || to.is_empty());
        let is_plainly_ends = other.evidence.is_some()
            || other.kinship.is_population()
            || (other.kinship.is_text && (!are_both || other.columns[0] < pair.columns[0]));
        match (are_both, first.is_time || second.is_time) {
            (false, _) if pair.evidence == Some(Evidence::Plain) => false,
            (_, true) => true,
            (true, false) => is_period() && is_plainly_ends,
            (false, false) => {
                !pair.kinship.is_population() && (is_plainly_ends || (first.clock.is_some() && first.ticks()))
            }
        }
    }

    /// Whether `pair` only says something about the ids in `other`, as their classes or countries would.
    fn describes(&self, pair: &EndPair, other: &EndPair) -> bool {
        let ([first, second], [source, target]) =
            (self.profiles_of(pair.columns), self.profiles_of(other.columns));
        !pair.columns.iter().any(|column| other.columns.contains(column))
            && first.follows(source)
            && second.follows(target)
    }

    /// How well `pair` does against the `holder`: it loses, raises a doubt, wins with a doubt, or wins.
    fn challenge(&self, pair: &EndPair, holder: &EndPair) -> Fit {
        let (new, old, [source, target]) = (pair.kinship, holder.kinship, self.profiles_of(holder.columns));
        if holder.evidence == Some(Evidence::Plain) {
            // A "source" after the target, with few values and none of the target's, says where a fact is from.
            let [subject, _] = self.profiles_of(pair.columns);
            let cites = holder.columns[0] > holder.columns[1]
                && old.shared == 0
                && source.counts.len() <= target.counts.len();
            let is_subject = subject.holds == Holds::Text && subject.counts.len() > source.counts.len();
            return Fit::Likely.when(cites && is_subject && pair.columns[1] == holder.columns[1]);
        }
        let is_next = pair.columns == [holder.columns[1], holder.columns[1] + 1];
        let follows_index = !self.has_header && is_next && source.rises && source.is_unique();
        let follows_ticks = is_next
            && new.loops == 0
            && source.ticks()
            && pair.kinship.likeness > 0.0
            && source.range[1] > 3.0 * target.range[1];
        // Two scores are often equal, and have few values.
        let are_scores = self.has_header && old.coincides() && old.ids <= FEW_VALUES && !old.is_text;
        let is_named_as_well = pair.evidence.is_some() || holder.evidence.is_none() || are_scores;
        if pair.columns == holder.columns
            || !(new.is_population()
                || pair.evidence.is_some()
                || follows_ticks
                || (follows_index && new.shared > 0))
            || self.describes(pair, holder)
        {
            return Fit::Poor;
        }
        if is_named_as_well
            && new.is_population()
            && new.ids * 2 > old.ids * 3
            && self.describes(holder, pair)
        {
            return Fit::Likely;
        }
        if new.is_text {
            return Fit::Sure.when(match old.is_text {
                true => is_named_as_well && new.is_population() && new.likeness > 3.0 * old.likeness,
                // Ports, scores and ages come in pairs too.
                false => {
                    (self.has_header && is_named_as_well) || (new.is_population() && !old.is_population())
                }
            });
        }
        // Numbers take the place of others only behind what may be a time or a row's number.
        let is_placed = pair.evidence.is_some() || is_next || are_scores || (source.rises && target.rises);
        let is_apart = old.likeness * 2.0 < new.likeness;
        match () {
            _ if !is_named_as_well || !is_placed || old.is_text => Fit::Poor,
            _ if new.shuns() && old.coincides() => Fit::Sure,
            _ if source.holds == Holds::Fractions && new.is_population() => Fit::Sure,
            _ if source.rises && old.loops > 1 && old.coincides() && new.loops == 0 && new.chance >= 1.5 => {
                Fit::Likely
            }
            _ if follows_ticks && !new.shuns() && target.overlap(self.profiles_of(pair.columns)[1]) > 0.4 => {
                Fit::Likely
            }
            _ if follows_ticks && !new.is_population() => Fit::Possible.when(source.cells.len() > 8),
            _ if are_scores && holder.evidence.is_some() => {
                if new.ids > 2 * old.ids { Fit::Likely } else { Fit::Possible }.when(new.loops == 0)
            }
            // A tree, too, names each vertex once in its first column. But none is its own parent.
            _ if follows_index && new.loops == 0 && source.cells.len() > 3 => {
                let is_dense = new.ids < source.cells.len() && new.ids > FEW_VALUES;
                if old.loops > 0 || is_dense || (is_apart && new.shuns()) {
                    Fit::Likely
                } else {
                    Fit::Possible
                }
            }
            _ if !is_apart
                || !new.is_population()
                || (new.coincides() && old.loops == 0 && old.chance >= 1.0) =>
            {
                Fit::Poor
            }
            _ if new.shuns() && old.chance < 1.0 => Fit::Sure,
            _ if pair.evidence.is_some() && old.shared == 0 => Fit::Likely,
            _ if new.coincides() && !source.rises => Fit::Possible,
            _ if old.loops == 0 && old.chance * 2.0 >= new.chance => Fit::Possible.when(new.ids > FEW_VALUES),
            _ => Fit::Likely.when(new.ids > FEW_VALUES || (new.chance >= 1.0 && source.rises)),
        }
    }

    /// The pair, other than `chosen`, whose ids recur the most.
    fn runner_up(&self, chosen: &EndPair) -> Option<EndPair> {
        let others =
            self.pairs.iter().filter(|pair| pair.columns != chosen.columns && pair.kinship.is_population());
        others.rev().max_by_key(|pair| pair.kinship.shared).copied()
    }
}

impl EndPair {
    fn flags(&self) -> String {
        format!("--source {} --target {}", self.columns[0] + 1, self.columns[1] + 1)
    }
}

/// The columns of some records that their names or their values show to be ends, if any do.
pub(in crate::read) fn ends_among(header: &Row, data: &[Row]) -> Option<[usize; 2]> {
    let (top, titles) = (TableTop::below(Some(header), data), Vec::from_iter(&header.cells));
    let candidates =
        Vec::from_iter((0..titles.len()).filter(|&at| !is_row_id(&top, &simplified(titles[at]), at)));
    let (pair, _) = Contest::new(&top, &titles, &candidates).winner()?;
    (pair.evidence.is_some() || pair.kinship.is_population()).then_some(pair.columns)
}

/// Whether a column with this simplified name numbers the rows.
fn is_row_id(top: &TableTop, name: &str, column: usize) -> bool {
    top.header.is_some_and(|header| header.width() > 2)
        && is_among(name, INDEX_NAMES)
        && is_index(top.data, column)
}

/// Where a row's ends are.
pub(super) struct Found {
    pub columns: [usize; 2],
    /// For places that have no ids, the columns of their other coordinate.
    pub second: Option<[usize; 2]>,
    pub evidence: Option<Evidence>,
}

/// `names` has every column.
pub(super) fn find(
    top: &TableTop,
    names: &[Option<String>],
    one_is_chosen: bool,
    intake: &mut Intake,
) -> Result<Found> {
    let titles = Vec::from_iter(names.iter().map(|name| name.as_deref().unwrap_or_default()));
    let simple = Vec::from_iter(titles.iter().map(|name| simplified(name)));
    let coordinates = EndCoordinates::among(&titles, &Default::default()).map(|found| found.columns);
    let is_candidate = |&column: &usize| {
        names[column].is_some()
            && !WEIGHT_NAMES.contains(&simple[column].as_str())
            && !coordinates.is_some_and(|axes| axes.as_flattened().contains(&column))
            && (!is_row_id(top, &simple[column], column)
                || simple[column] == "row" && simple.iter().any(|name| name == "col"))
    };
    let candidates: Vec<usize> = (0..names.len()).filter(is_candidate).collect();
    let contest = Contest::new(top, &titles, &candidates);
    let winner = contest.winner();
    let is_plain = winner.is_some_and(|(pair, _)| {
        pair.evidence.is_some() || pair.kinship.is_text && pair.kinship.is_population()
    });
    if let Some([across, along]) = coordinates.filter(|_| !is_plain) {
        return Ok(Found { columns: across, second: Some(along), evidence: Some(Evidence::Suggestive) });
    }
    let (line, known) = (top.header.map_or(1, |header| header.line), listed(names.iter().flatten()));
    let has = |words: &str| simple.iter().any(|name| is_among(name, words));
    let is_unnamed = winner.is_none_or(|(pair, _)| pair.evidence.is_none()) && top.header.is_some();
    // An id and a parent alone are the edges of a tree.
    if is_unnamed
        && has("id nodeid node vertex key")
        && has(VERTEX_COLUMNS)
        && simple != ["id", "parent"]
        && !one_is_chosen
    {
        let cause = "this looks like a table of vertices; open the edge table and give this one as --nodes, \
                     or name its ends with --source and --target";
        return Err(fault(line, cause));
    }
    let has_lone_end = has("source target") && named_ends(&titles).is_none();
    let is_enough = one_is_chosen || !has_lone_end || candidates == [0, 1] || is_plain;
    let Some((pair, doubt)) = winner.filter(|_| is_enough) else {
        return Err(fault(
            line,
            format!("cannot tell which of {known} are an edge's ends; use --source and --target"),
        ));
    };
    let [source, target] = pair.columns.map(|column| titles[column]);
    let others =
        contest.profiles.iter().filter(|(_, column)| !column.is_time && column.clock.is_none()).count();
    let is_guess = is_unnamed && (has_lone_end || (others > 2 && !are_two_kinds([source, target])));
    intake.other_ends = doubt.or_else(|| contest.runner_up(&pair)).map(|other| other.flags());
    match doubt {
        _ if one_is_chosen => {}
        Some(other) if top.header.is_none() => intake.notes.warn(format!(
            "{source} and {target} were taken as the ends; if they are not, try {}",
            other.flags()
        )),
        _ if is_guess || doubt.is_some() => intake.notes.warn(format!(
            "{} and {} were taken as the ends; --source and --target choose among {known}",
            quoted(source),
            quoted(target)
        )),
        _ => {}
    }
    Ok(Found { columns: pair.columns, second: None, evidence: pair.evidence })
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
