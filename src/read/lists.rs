//! Several ids in one cell: `a; b`, `['a', 'b']`, and the arrays of JSON and Arrow.
//!
//! A reader takes each such cell for one id. Once every id is known, it shows whether the pieces are
//! ids too, and the vertices that are lists give way to their items.

use super::fault::quoted;
use super::intake::Intake;
use super::table::dictionary;
use crate::Result;
use crate::graph::plain_number;

/// What may part items, and the share of items that must be ids on their own before it is believed.
const SEPARATORS: [(&str, f64); 6] =
    [(";", 0.2), ("|", 0.2), ("\n", 0.2), (",", 0.35), (" / ", 0.35), (" ", 0.7)];
/// How many vertices are looked at to decide.
const STUDIED_IDS: usize = 20_000;

/// What is between the brackets of a list that Python, JSON, SQL or R wrote.
fn inside_brackets(cell: &str) -> Option<&str> {
    let brackets = [("[", ']'), ("{", '}'), ("c(", ')'), ("(", ')')];
    brackets.into_iter().find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close))
}

/// The ids in a cell. With no `separator`, only brackets make a list.
pub(super) fn items(cell: &str, separator: Option<&str>) -> Vec<String> {
    match (inside_brackets(cell).and_then(dictionary::items), separator) {
        (Some(items), _) if items.len() != 1 || separator.is_none_or(|mark| !items[0].contains(mark)) => {
            items
        }
        (_, None) => vec![cell.to_owned()],
        (_, Some(mark)) => {
            let pieces = inside_brackets(cell).unwrap_or(cell).split(mark).map(str::trim);
            pieces.filter(|piece| !piece.is_empty()).map(String::from).collect()
        }
    }
}

/// A cell, or its first item if it looks like a list, for comparing columns.
pub(super) fn first_item(cell: &str) -> &str {
    let (text, marks): (_, &[char]) = inside_brackets(cell)
        .filter(|_| !cell.starts_with('('))
        .map_or((cell, &[';', '|']), |text| (text, &[',']));
    text.split(marks).next().unwrap_or(cell).trim_matches([' ', '\'', '"'])
}

/// Splits the ends that are lists, or warns if they may be.
pub(super) fn split(intake: &mut Intake) -> Result<()> {
    intake.notes.apply(&["--split"]);
    let prefixes = intake.kinds.as_ref().map(|kinds| kinds.each_ref().map(|kind| kind.prefix.clone()));
    let (separator, ends) = match intake.options.split.as_deref() {
        Some("") => return Ok(()),
        Some(chosen) => (Some(chosen), [true; 2]),
        None => match detect(intake) {
            Some(found) => found,
            None => return Ok(()),
        },
    };
    let sides = sides(intake);
    intake.recast(|vertex, id| {
        let end = (0..2).find(|&end| ends[end] && sides[vertex as usize][end])?;
        let prefix = prefixes.as_ref().map_or("", |prefixes| &prefixes[end]);
        let pieces =
            items(id.strip_prefix(prefix)?, separator).into_iter().map(|item| [prefix, &item].concat());
        Some(Vec::from_iter(pieces)).filter(|pieces| *pieces != [id])
    })?;
    if let Some(kinds) = &intake.kinds {
        for (vertex, sides) in (0..).zip(self::sides(intake)) {
            intake.vertex_columns.push(vertex, "side", kinds[usize::from(sides[1])].name.as_str().into());
        }
    }
    let at = separator.map_or(String::new(), |mark| format!(" at {}", quoted(mark)));
    intake.notes.remark(format!("lists of ids split{at} (see --split)"));
    Ok(())
}

/// Whether each vertex is a source, and whether a target.
fn sides(intake: &Intake) -> Vec<[bool; 2]> {
    let mut sides = vec![[false; 2]; intake.graph.ids().len()];
    for [source, target] in (0..intake.graph.row_count() as u32).map(|row| intake.graph.row_ends(row)) {
        (sides[source as usize][0], sides[target as usize][1]) = (true, true);
    }
    sides
}

/// What parts the lists, if not brackets alone, and which ends have them.
fn detect(intake: &mut Intake) -> Option<(Option<&'static str>, [bool; 2])> {
    let ids = intake.graph.ids();
    let first = || (0..ids.len().min(STUDIED_IDS) as u32).map(|vertex| ids.get(vertex));
    first().find(|id| id.bytes().any(|byte| b";|\n, [{".contains(&byte)))?;
    let studied = Vec::from_iter(first().zip(sides(intake)));
    let ends_of = |cells: &[&(&str, [bool; 2])]| [0, 1].map(|end| cells.iter().any(|(_, sides)| sides[end]));
    let vary = |lists: &[Vec<String>]| lists.iter().map(Vec::len).min() < lists.iter().map(Vec::len).max();

    // Brackets also hold places, such as `(0, 1)`, which stand at both ends and are all of one length.
    let cells = Vec::from_iter(studied.iter().filter(|(id, _)| inside_brackets(id).is_some()));
    let (ends, lists) = (ends_of(&cells), Vec::from_iter(cells.iter().map(|(id, _)| items(id, None))));
    let is_usual = cells.len() * 2 > studied.iter().filter(|(_, sides)| sides[usize::from(ends[1])]).count();
    let is_quoted = cells.iter().any(|(id, _)| id.starts_with("[\"") || id.starts_with("['"));
    let has_ids = lists.iter().any(|list| list.len() > 1 && list.iter().all(|item| ids.find(item).is_some()));
    if match ends[0] == ends[1] {
        true => is_usual && vary(&lists) && lists.iter().any(|list| list.len() < 2),
        false => has_ids || (is_usual && (is_quoted || vary(&lists))),
    } {
        return Some((None, ends));
    }

    let are_numbered =
        [0, 1].iter().any(|&end| studied.iter().all(|(id, sides)| !sides[end] || plain_number(id).is_some()));
    let is_id =
        |piece: &&String| ids.find(piece).is_some() || (are_numbered && plain_number(piece).is_some());
    let mut doubt = None;
    for (mark, least) in SEPARATORS {
        let cells =
            Vec::from_iter(studied.iter().filter(|(id, _)| id.contains(mark) && !id.ends_with([')', ']'])));
        let (ends, lists) =
            (ends_of(&cells), Vec::from_iter(cells.iter().map(|(id, _)| items(id, Some(mark)))));
        let all = Vec::from_iter(lists.iter().flatten());
        // In `Paris, France` only the last piece is an id, and in `Paris Nord` only the first.
        let (known, first) = (
            all.iter().copied().filter(is_id).count(),
            lists.iter().flat_map(|list| list.first()).filter(is_id).count(),
        );
        let are_ids = known as f64 >= least * all.len() as f64
            && first.min(known - first) as f64 > least / 2.0 * lists.len() as f64;
        let in_both = cells.iter().filter(|(_, sides)| *sides == [true; 2]).count();
        if are_ids && in_both * 4 < cells.len() && (mark != " " || ends != [true; 2]) {
            return Some((Some(mark), ends));
        }
        // A name with a comma in it has the same number of pieces as the next, and they seldom recur.
        let recur = hashbrown::HashSet::<_>::from_iter(&all).len() * 5 < all.len() * 4;
        let is_likely = match mark {
            " " => false,
            "," | " / " => recur && vary(&lists),
            _ => recur || vary(&lists) || lists.len() < 8,
        };
        if is_likely && ends[0] != ends[1] && cells.len() * 20 > studied.len() {
            doubt = doubt.or(Some([mark, cells[0].0].map(quoted)));
        }
    }
    let [mark, example] = doubt?;
    intake
        .notes
        .warn(format!("{example} was read as one id; if such cells list several, use --split {mark}"));
    None
}
