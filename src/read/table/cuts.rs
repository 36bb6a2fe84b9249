//! Lines that no plain delimiter parts: tables that a program drew, arrows, tuples and `a: b, c`.

use super::rows::Row;
use crate::Result;
use crate::graph::Direction;
use crate::read::fault::fault;
use crate::read::number::is_numeral;

const BARS: [char; 4] = ['|', '│', '┆', '┃'];
/// Each arrow, the longer first, its direction, and whether it points to the left.
const ARROWS: [(&str, Direction, bool); 12] = [
    ("<->", Direction::Both, false),
    ("<=>", Direction::Both, false),
    ("↔", Direction::Both, false),
    ("-->", Direction::Forward, false),
    ("->", Direction::Forward, false),
    ("=>", Direction::Forward, false),
    ("→", Direction::Forward, false),
    ("<-", Direction::Forward, true),
    ("←", Direction::Forward, true),
    (" -- ", Direction::Undirected, false),
    (" - ", Direction::Undirected, false),
    (" – ", Direction::Undirected, false),
];
/// How far down a drawn table's first rule may be.
const RULE_LINES: usize = 30;

/// How a line is cut into cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cut {
    Delimiter,
    /// `a: b, c`.
    Colon,
    /// Python's tuples, as in `(0, 1) (0, 2)`.
    Tuples,
    /// `New York -> Boston`, perhaps with a weight after it.
    Arrow {
        weighted: bool,
    },
    /// Markdown, or what an SQL shell prints: bars between the cells, perhaps round them, and rules.
    Bars {
        bordered: bool,
    },
    /// Columns that are padded apart, under a rule with the same gaps.
    Gaps {
        wide: bool,
    },
}

impl Cut {
    /// The cut that some lines call for, and whether a rule under their first row makes it a header.
    pub fn of(lines: &[&str]) -> (Self, bool) {
        let is_headed =
            |at: usize| at > 0 && !is_rule(lines[at - 1]) && lines[at - 1].contains(char::is_alphanumeric);
        let mut rules = (0..lines.len().min(RULE_LINES)).filter(|&at| is_rule(lines[at]));
        let has_bars = |at: &usize| !is_rule(lines[*at]) && lines[*at].trim_matches(BARS).contains(BARS);
        if let Some(first) = (0..lines.len().min(RULE_LINES)).find(has_bars)
            && rules.clone().any(|at| at + 1 == first || (first..first + 3).contains(&at))
        {
            let bordered = lines[first].starts_with(BARS) && lines[first].ends_with(BARS);
            let is_typed =
                first + 2 < lines.len() && super::header::names_types(lines[first + 1].split(BARS));
            let under = first + 1 + usize::from(is_typed);
            return (
                Self::Bars { bordered },
                lines.get(under).is_some_and(|line| is_rule(line)) && is_headed(under),
            );
        }
        if let Some(at) = rules.find(|&at| at < 2 && lines[at].contains("- ")) {
            return (Self::Gaps { wide: lines[at].contains("  ") }, is_headed(at));
        }
        let all = |test: fn(&str) -> bool| !lines.is_empty() && lines.iter().all(|line| test(line));
        let has_two_tuples =
            |line: &&str| outside_brackets(line).filter(|cell| cell.starts_with('(')).count() > 1;
        let cut = if let Some(arrows) = Self::of_arrows(lines) {
            arrows
        } else if all(|line| line.split([' ', '\t']).next().is_some_and(|id| id.ends_with(':'))) {
            Self::Colon
        } else if all(|line| line.starts_with('(')) && lines.iter().any(has_two_tuples) {
            Self::Tuples
        } else {
            Self::Delimiter
        };
        (cut, false)
    }

    fn of_arrows(lines: &[&str]) -> Option<Self> {
        let sides = Vec::from_iter(lines.iter().filter_map(|line| Some(arrow(line)?.0)));
        // In a table, an arrow may be part of a cell.
        let is_in_cell = |[left, right]: &[&str; 2]| {
            right.contains('\t')
                || left.replace(", ", "").contains(['\t', ',', ';', '|'])
                || right.starts_with([',', ';'])
        };
        // A dash may also be a gap, or part of a name.
        let is_dash = |line: &&str| {
            arrow(line).is_some_and(|(_, direction, _)| direction == Direction::Undirected)
                && !line.contains("--")
        };
        let joins_names = |side: &&str| {
            side.starts_with(char::is_alphabetic) && !side.contains([',', ';', '|']) && arrow(side).is_none()
        };
        if lines.iter().any(is_dash)
            && (sides.len() < lines.len() || !sides.as_flattened().iter().all(joins_names))
        {
            return None;
        }
        if sides.is_empty() || sides.len() * 3 < lines.len() * 2 || sides.iter().any(is_in_cell) {
            return None;
        }
        let is_number_after_name = |[left, right]: &[&str; 2]| {
            weighed(right).is_some_and(|(_, weight)| {
                weighed(left).is_none()
                    && (!is_numeral(left) || weight.contains('.') || right.contains([':', '[', '(']))
            })
        };
        let weighted = sides.iter().filter(|sides| is_number_after_name(sides)).count() * 2 > sides.len();
        // Where no name has a space, `a -> b c` lists two targets, as SIF does.
        let lists_words = |[_, right]: &[&str; 2]| {
            let is_source = |word: &str| sides.iter().any(|[left, _]| *left == word) || is_numeral(word);
            right.contains(' ')
                && !right.contains([',', ';'])
                && arrow(right).is_none()
                && right.split(' ').any(is_source)
        };
        let is_sif =
            !weighted && !sides.iter().any(|[left, _]| left.contains(' ')) && sides.iter().any(lists_words);
        let cells = |[_, right]: &[&str; 2]| right.replace(", ", "").matches([',', ';', '|']).count();
        let is_table =
            !weighted && sides.len() > 1 && sides.iter().all(|pair| cells(pair) == cells(&sides[0]).max(1));
        (!is_sif && !is_table).then_some(Self::Arrow { weighted })
    }

    /// Fills a row from a line, which must not be one for [`Self::Delimiter`].
    pub fn fill(self, line: &str, row: &mut Row) -> Result<()> {
        let line = line.trim();
        match self {
            Self::Delimiter => Ok(()),
            Self::Bars { .. } | Self::Gaps { .. } if is_rule(line) => Ok(()),
            // A prompt, a caption or a count of rows.
            Self::Bars { bordered } if line.matches(BARS).count() <= 2 * usize::from(bordered) => {
                row.comment = Some(line.to_owned());
                row.push(line)
            }
            Self::Bars { bordered } => {
                let inside = line
                    .strip_prefix(BARS)
                    .filter(|_| bordered)
                    .map_or(line, |rest| rest.strip_suffix(BARS).unwrap_or(rest));
                inside.split(BARS).try_for_each(|cell| row.push(cell))
            }
            Self::Gaps { wide } => line
                .split(if wide { "  " } else { " " })
                .filter(|cell| !cell.is_empty())
                .try_for_each(|cell| row.push(cell)),
            Self::Colon => {
                let (id, neighbours) = line.split_once([' ', '\t']).unwrap_or((line, ""));
                row.push(id.strip_suffix(':').unwrap_or(id))?;
                neighbours
                    .split([' ', '\t', ','])
                    .filter(|cell| !cell.is_empty())
                    .try_for_each(|cell| row.push(cell))
            }
            Self::Tuples => outside_brackets(line).try_for_each(|cell| row.push(cell)),
            Self::Arrow { weighted } => {
                let Some(([left, right], direction, is_reversed)) = arrow(line) else {
                    return row.push(line);
                };
                if [left, right].into_iter().filter_map(arrow).any(|(_, other, _)| other == direction) {
                    return Err(fault(
                        row.line,
                        "this line has several arrows; give each edge a line of its own",
                    ));
                }
                let (right, weight) = weighed(right)
                    .filter(|_| weighted)
                    .map_or((right, None), |(name, weight)| (name, Some(weight)));
                let ends = if is_reversed { [right, left] } else { [left, right] };
                row.arrow = Some(direction);
                ends.map(unquoted).into_iter().chain(weight).try_for_each(|cell| row.push(cell))
            }
        }
    }
}

/// Whether a line only draws a table's border, or the rule under its header.
fn is_rule(line: &str) -> bool {
    let is_drawn = |mark: char| "-=+|: \t".contains(mark) || ('─'..='╿').contains(&mark);
    line.chars().all(is_drawn)
        && ["--", "==", "|-", ":-", "──", "══", "━━"].iter().any(|rule| line.contains(rule))
}

/// What is on either side of a line's arrow, and the arrow's direction and way.
fn arrow(line: &str) -> Option<([&str; 2], Direction, bool)> {
    ARROWS.into_iter().find_map(|(arrow, direction, is_reversed)| {
        let (left, right) = line.split_once(arrow)?;
        Some(([left.trim(), right.trim().trim_end_matches(';')], direction, is_reversed))
    })
}

/// Parts `b 3`, `b: 3` or `b [3]` into a name and a number.
fn weighed(text: &str) -> Option<(&str, &str)> {
    let (name, number) = text.trim_end_matches([')', ']']).rsplit_once([' ', ':', ',', '(', '['])?;
    Some((name.trim_end_matches([' ', ':', ',']), number)).filter(|_| is_numeral(number) && !name.is_empty())
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inside| !inside.contains('"'))
        .unwrap_or(text)
}

/// Splits at any usual delimiter that is not in round brackets.
fn outside_brackets(line: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let splits = move |mark: char| {
        depth += i32::from(mark == '(') - i32::from(mark == ')');
        depth <= 0 && " \t,;|".contains(mark)
    };
    line.split(splits).filter(|cell| !cell.is_empty())
}
