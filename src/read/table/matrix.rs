//! Adjacency matrices, with labels along the top and down the side, or along the top, or neither.

use hashbrown::HashSet;

use super::body::{each_row, number_in, warn_of_title};
use super::header::{ends_of, title_length};
use super::rows::{Row, Rows};
use super::sample::{Sample, counts_rows, decimal_style, share};
use crate::graph::{Ids, Names};
use crate::read::draft::{Draft, Orientation};
use crate::read::fault::{fault, file_fault, quoted};
use crate::read::headings::Evidence;
use crate::read::number::{is_missing, is_numeral, is_total};
use crate::{Result, Value};

/// More columns of numbers than any edge list has.
const SURELY_WIDE: usize = 16;

pub(super) struct Matrix<'a> {
    title: &'a [Row],
    /// The row of labels, if there is one, and the first of its cells that is a label.
    top: Option<(&'a Row, usize)>,
    has_side: bool,
    body: &'a [Row],
}

impl<'a> Matrix<'a> {
    /// The matrix that the sample shows beyond reasonable doubt or, if `forced`, the likeliest.
    pub fn of(sample: &'a Sample, forced: bool) -> Option<Self> {
        let below_title = title_length(&sample.rows);
        let found = [0, below_title, 1].into_iter().find_map(|title| Self::below(title, sample, false));
        found.or_else(|| Self::below(below_title, sample, forced))
    }

    fn below(title: usize, sample: &'a Sample, forced: bool) -> Option<Self> {
        let (title, rows) = sample.rows.split_at_checked(title)?;
        let (first, body) = rows.split_first()?;
        if title.iter().any(|row| row.filled().count() == first.filled().count()) {
            return None;
        }
        let is_value = |cell: &str| is_numeral(cell) || is_missing(cell) || is_cross(cell);
        let holds_numbers =
            |from: usize| share(body.iter().flat_map(|row| row.cells.iter().skip(from)), is_value) > 0.8;
        let names_ends = || ends_of(first).is_some_and(|ends| ends.evidence == Evidence::Plain);
        if !(forced || (first.width() > 1 && holds_numbers(1) && !names_ends())) {
            return None;
        }
        // R leaves out the corner.
        let corner = usize::from(!body.iter().all(|row| row.width() == first.cells.len() + 1));
        let labels: HashSet<&str> = first.cells.iter().take(first.width()).skip(corner).collect();
        let sides: HashSet<&str> = body.iter().map(|row| row.cell(0)).collect();
        let is_square = |height: usize, width: usize| {
            if sample.whole { height == width } else { height < width && width > SURELY_WIDE }
        };
        let has_blank_corner = first.cell(0).is_empty();
        let labels_match = labels.len() > 1
            && sides.len() == body.len()
            && sides.is_subset(&labels)
            && (has_blank_corner
                || !labels.iter().all(|label| is_numeral(label))
                || (!is_numeral(first.cell(0)) && labels.len() == body.len()))
            && body.iter().all(|row| row.width() <= labels.len() + 1);
        // A data frame's row numbers also leave the corner blank.
        let is_frame = counts_rows(body, 0) && (labels.len() <= 3 || ends_of(first).is_some());
        if labels_match || (has_blank_corner && !is_frame) || (forced && !holds_numbers(0)) {
            return Some(Self { title, top: Some((first, corner)), has_side: true, body });
        }
        let is_zero = |cell: &str| cell.parse() == Ok(0.0);
        let looks_like_one = |body: &[Row]| {
            let mut cells = body.iter().flat_map(Row::filled);
            first.width() > 2
                && is_square(body.len(), first.width())
                && body.iter().all(|row| row.width() == first.width() && is_numeral(row.cell(0)))
                && (body.iter().enumerate().all(|(at, row)| is_zero(row.cell(at)))
                    || cells.all(|cell| is_zero(cell) || cell.parse() == Ok(1.0)))
        };
        let is_numbers = first.filled().all(is_numeral);
        if is_numbers && (forced || looks_like_one(rows)) {
            return Some(Self { title, top: None, has_side: false, body: rows });
        }
        let is_headed = forced || (looks_like_one(body) && ends_of(first).is_none_or(|_| first.width() > 3));
        is_headed.then_some(Self { title, top: Some((first, 0)), has_side: false, body })
    }

    pub fn read(&self, rows: &mut dyn Rows, draft: &mut Draft) -> Result<()> {
        let (mut columns, mut has_totals) = (Ids::default(), false);
        if let Some((top, corner)) = self.top {
            has_totals = is_total(top.cell(top.width() - 1));
            for (column, label) in
                top.cells.iter().take(top.width() - usize::from(has_totals)).skip(corner).enumerate()
            {
                if columns.intern(label)? as usize != column {
                    return Err(fault(top.line, format!("two columns are labelled {}", quoted(label))));
                }
            }
        } else {
            (1..=self.body[0].width() as u32)
                .try_for_each(|number| columns.intern_number(number).map(drop))?;
        }
        warn_of_title(self.title, draft);
        rows.skip_to(self.body.first().map_or(u64::MAX, |first| first.line))?;
        let (first, width) = (usize::from(self.has_side), columns.len());
        let semicolons = rows.text().is_some_and(|(_, dialect)| dialect.delimiter == b';');
        let (ids, chosen) = (&[0][..first], draft.options.decimal_comma);
        let decimal = decimal_style(self.body, ids, semicolons, chosen, &mut draft.notes);
        let has_full_rows = rows.text().is_some()
            && self.body[..1.min(self.body.len())].iter().all(|row| row.cells.len() >= first + width);

        // Until the last row shows whether both sides are the same, rows are numbered after columns.
        let mut sides = Names::default();
        each_row(rows, draft, |row, draft| {
            if self.has_side
                && (row.cell(0).is_empty() || is_total(row.cell(0)))
                && columns.find(row.cell(0)).is_none()
            {
                draft.notes.tally(row.line, "a row of totals, or with no label, was skipped");
                return Ok(());
            }
            if row.width() > first + width + usize::from(has_totals)
                || (has_full_rows && row.cells.len() < first + width)
            {
                let cause = format!("this row has {} values for {width} columns", row.width() - first);
                return Err(fault(row.line, cause));
            }
            let source = width as u32 + sides.push(if self.has_side { row.cell(0) } else { "" });
            for column in (first..row.width().min(first + width)).filter(|&column| row.cell(column) != "0") {
                let weight = if is_cross(row.cell(column)) {
                    Some(1.0)
                } else {
                    number_in(row, column, "a number", decimal, draft)?
                };
                if weight.is_some_and(|weight| weight != 0.0) {
                    draft.graph.early_row([source, (column - first) as u32], weight, false)?;
                }
            }
            Ok(())
        })?;
        if has_totals {
            draft.notes.warn("the column of totals was skipped");
        }
        draft.graph.forget_unit_weights();
        self.name_vertices(&columns, &sides, draft)
    }

    fn name_vertices(&self, columns: &Ids, sides: &Names, draft: &mut Draft) -> Result<()> {
        let (width, height) = (columns.len() as u32, sides.len() as u32);
        let column_of_row = |row: u32| {
            let faces_its_column =
                || row < width && columns.get(row).to_lowercase() == sides.get(row).to_lowercase();
            if self.has_side {
                columns.find(sides.get(row)).or_else(|| faces_its_column().then_some(row))
            } else {
                Some(row)
            }
        };
        let shared: Option<Vec<u32>> = (0..height).map(column_of_row).collect();
        if let Some(shared) = shared.as_ref().filter(|_| height == width) {
            (0..width).try_for_each(|column| draft.graph.vertex(columns.get(column)).map(drop))?;
            draft.graph.resolve_ends(&(0..width).chain(shared.iter().copied()).collect::<Vec<_>>());
            draft.orientation = Orientation::Matrix;
            return Ok(());
        }
        if self.has_side && shared.is_some() && height < width && !is_numeral(columns.get(0)) {
            let missing = quoted(columns.get(height));
            return Err(file_fault(format!(
                "the matrix has {height} rows for {width} columns; is it cut short before {missing}?"
            )));
        }
        let mut vertices = vec![0; (width + height) as usize];
        let mut add = |end: u32, id: &str, side: &str, draft: &mut Draft| {
            vertices[end as usize] = draft.graph.vertex(id)?;
            draft.vertex_columns.push(vertices[end as usize], "side", Value::Text(side.into()));
            Ok::<(), crate::Error>(())
        };
        for row in 0..height {
            let id = if self.has_side { sides.get(row).to_owned() } else { format!("r{}", row + 1) };
            add(width + row, &id, "row", draft)?;
        }
        let clashes = (0..width).any(|column| draft.graph.ids().find(columns.get(column)).is_some());
        for column in 0..width {
            let prefix = if self.top.is_none() {
                "c"
            } else if clashes {
                "column "
            } else {
                ""
            };
            add(column, &[prefix, columns.get(column)].concat(), "column", draft)?;
        }
        if clashes {
            draft
                .notes
                .warn("rows and columns share only some labels, so they were read as different vertices");
        }
        draft.notes.remark("bipartite");
        draft.graph.resolve_ends(&vertices);
        Ok(())
    }
}

/// A matrix filled in by hand marks its edges with crosses.
fn is_cross(cell: &str) -> bool {
    cell.eq_ignore_ascii_case("x")
}
