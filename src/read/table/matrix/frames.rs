//! Where a matrix's labels and values could be in a table, and how well each such frame fits.

use hashbrown::HashSet;

use super::{Matrix, Steps, loosely, value_of};
use crate::read::headings::{Evidence, is_among, simplified};
use crate::read::number::{is_numeral, is_total};
use crate::read::table::header::{ends_of, title_length};
use crate::read::table::rows::Row;
use crate::read::table::sample::{FirstRows, Fit, is_index, is_whole_number, share};

/// More columns of numbers than any edge list has.
const SURELY_WIDE: usize = 16;
/// More columns than an edge list with no names for them is likely to have.
const WIDE: usize = 4;
/// How many rows and columns of values are studied.
const STUDIED: usize = 48;
/// Names for a column beside a matrix that describes its rows.
const EXTRA_COLUMNS: &str =
    "degree strength group cluster community module class category type size index id";

/// What the top left corner of some values looks like.
struct TopLeft {
    /// Nearly all cells are values.
    numeric: bool,
    /// All of the first column's are.
    starts_numeric: bool,
    /// All are 0 or 1.
    binary: bool,
    /// Many are 0, in the first column too.
    sparse: bool,
    /// The first two columns hold fractions or negative numbers, which ids are not.
    measured: bool,
    /// A row holds some value twice, which a list of neighbours would not.
    repeats: bool,
    /// The diagonal is zero or, unless there are very few rows, the values are symmetric.
    mirrored: bool,
    triangular: bool,
}

impl TopLeft {
    fn of(matrix: &Matrix) -> Self {
        let columns = &matrix.columns[..matrix.columns.len().min(STUDIED)];
        let values = |row: &Row| Vec::from_iter(columns.iter().map(|&column| value_of(row.cell(column))));
        let grid = Vec::from_iter(matrix.body.iter().take(STUDIED).map(values));
        let cells = || grid.iter().flatten();
        let count = |test: fn(&Option<f64>) -> bool| cells().filter(|cell| test(cell)).count();
        let side = grid.len().min(columns.len());
        let pairs = || (0..side).flat_map(|row| (0..row).map(move |column| (row, column)));
        let is_zero = |row: usize, column: usize| grid[row][column] == Some(0.0);
        let is_near =
            |a: Option<f64>, b: Option<f64>| a.zip(b).is_some_and(|(a, b)| (a - b).abs() <= 1e-6 * a.abs());
        let is_level = (0..side).all(|at| is_near(grid[at][at], grid[0][0]));
        let is_symmetric = pairs().all(|(row, column)| is_near(grid[row][column], grid[column][row]));
        Self {
            numeric: count(Option::is_some) * 5 > cells().count() * 4,
            starts_numeric: grid.iter().all(|row| row[0].is_some()),
            binary: cells().all(|cell| matches!(cell, Some(0.0 | 1.0))),
            sparse: count(|cell| *cell == Some(0.0)) * 4 >= cells().count()
                && (0..2).all(|column| (0..grid.len()).any(|row| is_zero(row, column))),
            measured: (0..2).all(|column| {
                grid.iter().any(|row| row[column].is_some_and(|value| value < 0.0 || value.fract() != 0.0))
            }),
            repeats: grid.iter().any(|row| (1..row.len()).any(|at| row[..at].contains(&row[at]))),
            mirrored: (0..side).all(|at| is_zero(at, at)) || (is_symmetric && (side > 3 || is_level)),
            triangular: pairs().all(|(row, column)| is_zero(row, column))
                || pairs().all(|(row, column)| is_zero(column, row)),
        }
    }
}

impl<'a> Matrix<'a> {
    /// The frame that fits best. Only if it is `forced` may that be a poor one.
    pub(in crate::read::table) fn likeliest(sample: &'a FirstRows, forced: bool) -> Option<(Self, Fit)> {
        let below_title = title_length(&sample.rows);
        let mut titles = vec![0, below_title, 1];
        titles.dedup();
        let frames = titles.into_iter().flat_map(|title| Self::frames(sample, title));
        let fitted = frames.map(|frame| (frame.fit(sample), frame)).filter(|(fit, _)| *fit > Fit::Poor);
        // The first of the best: the more labels, the earlier.
        let best = fitted.min_by_key(|(fit, _)| std::cmp::Reverse(*fit)).map(|(fit, frame)| (frame, fit));
        best.or_else(|| {
            let (first, second) = (sample.rows.get(below_title)?, sample.rows.get(below_title + 1));
            let has_side = second.is_some_and(|row| value_of(row.cell(0)).is_none());
            let has_top = first.filled().skip(usize::from(has_side)).any(|cell| value_of(cell).is_none());
            let is_wanted = |frame: &Self| (frame.top.is_some(), frame.side.is_some()) == (has_top, has_side);
            forced
                .then(|| Self::frames(sample, below_title).into_iter().find(is_wanted))?
                .map(|frame| (frame, Fit::Poor))
        })
    }

    fn frames(sample: &'a FirstRows, title: usize) -> Vec<Self> {
        let Some((title, rows @ [first, body @ ..])) = sample.rows.split_at_checked(title) else {
            return vec![];
        };
        let names_ends = |row| ends_of(row).is_some_and(|ends| ends.evidence == Evidence::Plain);
        if title.iter().any(|row| row.filled().count() == first.filled().count() || names_ends(row))
            || (sample.is_named && !title.is_empty())
        {
            return vec![];
        }
        let frame = |top, side, columns, body| Self {
            title,
            top,
            shift: 0,
            side,
            columns,
            extras: vec![],
            totals: vec![],
            body,
            steps: None,
        };
        let mut frames = Vec::new();
        if let Some(second) = body.first() {
            // R leaves out the corner.
            let shift = usize::from(body.iter().all(|row| row.width() == first.cells.len() + 1));
            let width = first.width() + shift;
            let ends_with_label = second.width() == width + 1 && value_of(second.cell(width)).is_none();
            let width = width + usize::from(ends_with_label);
            let text = (0..width).find(|&column| value_of(second.cell(column)).is_none());
            let mut sides = vec![0];
            sides.extend([text.unwrap_or(1), width - 1].into_iter().filter(|&side| side > 0 && shift == 0));
            for side in sides {
                let labels: HashSet<&str> = body.iter().map(|row| row.cell(side)).collect();
                let inner = Vec::from_iter((shift..width).filter(|&column| column != side));
                let is_text =
                    |column: usize| body.iter().take(STUDIED).all(|row| value_of(row.cell(column)).is_none());
                let last = inner.iter().copied().rfind(|&column| !is_text(column));
                let sums = |&column: &usize| {
                    let sums_row = |row: &Row| is_sum(row.cell(column), inner.iter().map(|&at| row.cell(at)));
                    let is_named = Some(column) == last
                        && (is_total(first.cell(column - shift)) || first.cell(column - shift) == "All");
                    is_named || (inner.len() > 3 && body.len() > 3 && body.iter().take(STUDIED).all(sums_row))
                };
                let margin = [last, inner.first().copied()].into_iter().flatten().find(sums);
                let foot = body.last().filter(|last| {
                    let sums_column =
                        |&column: &usize| is_sum(last.cell(column), body.iter().map(|row| row.cell(column)));
                    body.len() > 4 && inner.len() > 3 && inner.iter().take(STUDIED).all(sums_column)
                });
                let totals = margin
                    .map(|column| first.cell(column - shift))
                    .into_iter()
                    .chain(foot.map(|row| row.cell(side)))
                    .collect();
                let is_extra = |&column: &usize| {
                    let name = first.cell(column - shift);
                    let describes = || name.is_empty() || is_among(&simplified(name), EXTRA_COLUMNS);
                    margin == Some(column)
                        || !labels.contains(name)
                            && (is_text(column) || ((column < 2 || column + 3 > width) && describes()))
                };
                let (extras, columns) = inner.iter().copied().partition(is_extra);
                frames.push(Self { shift, extras, totals, ..frame(Some(first), Some(side), columns, body) });
            }
            frames.push(frame(Some(first), None, Vec::from_iter(0..first.width()), body));
        }
        if !sample.is_named {
            let width = rows.iter().map(Row::width).max().unwrap_or(0);
            let steps = Steps::of(rows).filter(|steps| sample.whole || steps.descend);
            if steps.is_none() {
                frames.push(frame(None, Some(0), Vec::from_iter(1..width), rows));
            }
            let width = width + steps.map_or(0, |steps| usize::from(!steps.has_diagonal));
            frames.push(Self { steps, ..frame(None, None, Vec::from_iter(0..width), rows) });
        }
        frames
    }

    fn fit(&self, sample: &FirstRows) -> Fit {
        let (height, width) = (self.body.len(), self.columns.len());
        let is_bare = self.top.is_none() || self.side.is_none();
        if width < 2 + usize::from(is_bare) || height < 2 - usize::from(!is_bare) {
            return Fit::Poor;
        }
        let labels = Vec::from_iter(
            self.top.iter().flat_map(|_| self.columns.iter().map(|&column| self.label(column))),
        );
        let sides = Vec::from_iter(self.side.iter().flat_map(|&side| {
            self.body
                .iter()
                .map(move |row| row.cell(side))
                .filter(|label| !self.is_total(label) || labels.contains(label))
        }));
        let [label_set, side_set] =
            [&labels, &sides].map(|names| HashSet::<&str>::from_iter(names.iter().copied()));
        let look = TopLeft::of(self);
        let is_even = || {
            self.body.iter().all(|row| row.cells.len() == self.body[0].cells.len() || sample.has_ragged_ends)
        };
        // Labels that agree make it a matrix, and a cell that is no number an error.
        if !look.numeric
            || (!look.starts_numeric && (is_bare || !side_set.is_subset(&label_set)))
            || side_set.len() < sides.len()
            || (is_bare && (label_set.len() < labels.len() || !(is_even() || self.steps.is_some())))
        {
            return Fit::Poor;
        }
        let height = if self.side.is_some() { sides.len() } else { height };
        let is_square = if sample.whole { height == width } else { height < width && width > SURELY_WIDE };
        let is_patterned = is_square && (look.mirrored || look.binary);
        let is_counts = look.binary || look.sparse;
        let is_text = |names: &[&str]| !names.iter().all(|name| is_numeral(name));
        let counts_up = |names: &[&str]| {
            (0..2).any(|first| names.iter().zip(first..).all(|(name, at)| name.parse() == Ok(at)))
        };
        let ends = self.top.and_then(ends_of).map(|ends| ends.evidence);
        let could_be_labels =
            |names: &[&str]| is_text(names) || names.iter().all(|name| is_whole_number(name));
        let (Some(top), Some(side)) = (self.top, self.side) else {
            let names = if self.top.is_some() { &labels } else { &sides };
            let are_names = names.iter().all(|name| !is_numeral(name)) || counts_up(names);
            let is_plain = names.is_empty();
            let first_is_values = self.body[0].cells.iter().skip(1).all(|cell| value_of(cell).is_some());
            return match () {
                _ if !first_is_values || !could_be_labels(names) || ends == Some(Evidence::Plain) => {
                    Fit::Poor
                }
                _ if self.steps.is_some() => {
                    Fit::Likely.when(look.measured || self.body.iter().any(has_repeats))
                }
                _ if is_patterned && (width > 3 || is_plain || (is_text(names) && ends.is_none())) => {
                    Fit::Sure
                }
                _ if is_square && is_plain && (look.measured || (look.triangular && width > WIDE)) => {
                    Fit::Sure
                }
                _ if !are_names || (is_text(&labels) && !is_square && !look.binary) => Fit::Poor,
                _ if is_square && (look.triangular || look.measured) && width > 3 => Fit::Likely,
                _ if is_square && width > WIDE => {
                    if look.repeats || is_text(names) {
                        Fit::Likely
                    } else {
                        Fit::Possible
                    }
                }
                _ if is_square && is_plain && look.triangular => Fit::Possible,
                _ => Fit::Likely.when(
                    (look.binary && width > 3)
                        || (width > WIDE && (look.sparse || (is_plain && look.measured))),
                ),
            };
        };
        let corner = if self.shift > 0 { "" } else { top.cell(side) };
        let faces =
            is_square && labels.iter().zip(&sides).all(|(label, side)| loosely(label) == loosely(side));
        let matches = side_set.is_subset(&label_set) || faces;
        let is_matrix_like = look.binary || look.measured || (look.sparse && width > WIDE);
        let is_frame = is_index(self.body, side) && !is_matrix_like;
        match () {
            _ if matches && (corner.is_empty() || is_text(&labels) || (is_square && !is_numeral(corner))) => {
                // A data frame of a few edges, `,0,1,2`, has row numbers that match its columns' too.
                Fit::Sure.when(is_square || is_text(&labels) || !is_frame || width > WIDE)
            }
            _ if self
                .totals
                .first()
                .is_some_and(|&label| self.body.iter().any(|row| row.cell(side) == label))
                && !self.extras.is_empty() =>
            {
                Fit::Sure
            }
            _ if faces && is_patterned && width > 3 && counts_up(&labels) => Fit::Sure,
            _ if side > 0 || ends == Some(Evidence::Plain) || label_set.len() < labels.len() => Fit::Poor,
            _ if corner.is_empty() && is_patterned && width > 2 => Fit::Sure,
            _ if self.shift > 0 && width <= 3 => Fit::Poor,
            _ if corner.is_empty() && is_frame => Fit::Possible.when(width > WIDE),
            _ if corner.is_empty() => Fit::Sure.when(self.extras.len() < 2 || width > WIDE),
            _ if is_numeral(corner) || !could_be_labels(&labels) => Fit::Poor,
            // A cross-tabulation, with the name of its rows in the corner.
            _ if look.binary
                && (width > 2 || ends.is_none())
                && height > 1
                && labels.iter().any(|label| value_of(label).is_none_or(|value| value > 1.0)) =>
            {
                if width > 3 { Fit::Sure } else { Fit::Likely.when(is_text(&labels) || width > 2) }
            }
            _ => Fit::Likely.when(
                width > 2
                    && height > 1
                    && ((is_counts && width > 3) || is_patterned || (look.measured && width > SURELY_WIDE)),
            ),
        }
    }
}

/// Whether a cell is the sum of the others among `all`, which include it.
fn is_sum<'a>(cell: &str, all: impl Iterator<Item = &'a str>) -> bool {
    value_of(cell)
        .is_some_and(|sum| (all.filter_map(value_of).sum::<f64>() - 2.0 * sum).abs() <= 1e-4 * sum.abs())
}

fn has_repeats(row: &Row) -> bool {
    row.filled().collect::<HashSet<_>>().len() < row.filled().count()
}

impl Steps {
    /// The triangle that rows make if each is one longer, or one shorter, than the last.
    fn of(rows: &[Row]) -> Option<Self> {
        let steps_by = |step| {
            rows.windows(2)
                .all(|pair| pair[0].cells.len().checked_add_signed(step) == Some(pair[1].cells.len()))
        };
        let descend = steps_by(-1);
        let starts_or_ends_with_one = descend || rows[0].cells.len() == 1;
        if rows.len() < 4 || !(descend || steps_by(1)) || !starts_or_ends_with_one {
            return None;
        }
        let edge = |row: &Row| value_of(row.cell(if descend { 0 } else { row.cells.len() - 1 }));
        let has_diagonal = rows.iter().all(|row| edge(row) == edge(&rows[0]));
        (share(rows.iter().flat_map(Row::filled), |cell| value_of(cell).is_some()) == 1.0)
            .then_some(Self { descend, has_diagonal })
    }
}
