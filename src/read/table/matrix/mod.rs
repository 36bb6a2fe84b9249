//! Adjacency matrices, with labels along the top, down one side, both or neither.

mod frames;

use hashbrown::HashSet;

use super::body::{each_row, number_in, warn_of_title};
use super::rows::{Row, RowSource};
use super::sample::decimal_style;
use crate::graph::{Ids, Names};
use crate::read::fault::{fault, file_fault, listed, quoted};
use crate::read::headings::simplified;
use crate::read::intake::{Intake, Orientation};
use crate::read::number::{Decimal, boolean, infer_type, is_missing, is_numeral, is_total, untyped};
use crate::{Result, Value};

pub(super) struct Matrix<'a> {
    title: &'a [Row],
    /// The row of labels.
    top: Option<&'a Row>,
    /// How far left of their columns those labels stand.
    shift: usize,
    /// The column of labels.
    side: Option<usize>,
    /// The columns of values.
    columns: Vec<usize>,
    /// Columns that only describe the rows.
    extras: Vec<usize>,
    /// The labels of the column and of the row that sum up the others.
    totals: Vec<&'a str>,
    body: &'a [Row],
    steps: Option<Steps>,
}

/// A triangle that is written without its empty half.
#[derive(Clone, Copy)]
struct Steps {
    descend: bool,
    has_diagonal: bool,
}

impl Matrix<'_> {
    fn label(&self, column: usize) -> &str {
        self.top.map_or("", |top| top.cell(column - self.shift))
    }

    fn is_total(&self, label: &str) -> bool {
        is_total(label) || label == "All" || self.totals.contains(&label)
    }

    pub fn read(&self, rows: &mut dyn RowSource, intake: &mut Intake) -> Result<()> {
        if self.columns.is_empty() {
            return Err(file_fault("no column holds numbers, so this is no adjacency matrix"));
        }
        let mut labels = Ids::default();
        for (place, &column) in (0..).zip(&self.columns) {
            let Some(top) = self.top else {
                labels.intern_number(intake.first_number + place)?;
                continue;
            };
            if labels.intern(self.label(column))? != place {
                return Err(fault(
                    top.line,
                    format!("two columns are labelled {}", quoted(self.label(column))),
                ));
            }
        }
        warn_of_title(self.title, intake);
        rows.skip_to(self.body.first().map_or(u64::MAX, |first| first.line))?;
        let width = labels.len();
        let cells =
            self.columns.iter().chain(&self.extras).chain(&self.side).max().map_or(0, |last| last + 1);
        let semicolons = rows.text().is_some_and(|(_, dialect)| dialect.delimiter == b';');
        let chosen = intake.options.decimal_comma;
        let decimal = decimal_style(
            &self.body[..self.body.len().min(64)],
            self.side.as_slice(),
            semicolons,
            chosen,
            &mut intake.notes,
        );
        let has_full_rows = rows.text().is_some()
            && self.steps.is_none()
            && self.body.first().is_some_and(|row| row.cells.len() >= cells);

        // Until the last row shows whether both sides are the same, rows are numbered after columns.
        let mut sides =
            Names::blank(self.steps.map_or(0, |steps| usize::from(!steps.descend && !steps.has_diagonal)));
        let (totals, extras): (Vec<usize>, Vec<_>) =
            self.extras.iter().partition(|&&column| self.is_total(self.label(column)));
        each_row(rows, intake, |row, intake| {
            let label = self.side.map(|side| row.cell(side));
            if label.is_some_and(|label| {
                (label.is_empty() || self.is_total(label)) && labels.find(label).is_none()
            }) {
                intake.notes.tally(row.line, "a row of totals, or with no label, was skipped");
                return Ok(());
            }
            if row.width() > cells || (has_full_rows && row.cells.len() < cells) {
                let values = row.width().saturating_sub(cells - width);
                return Err(fault(row.line, format!("this row has {values} values for {width} columns")));
            }
            let at = sides.push(label.unwrap_or_default());
            let skipped =
                self.steps.filter(|steps| steps.descend).map_or(0, |_| width - row.cells.len().min(width));
            let mut edges = 0;
            for (place, &column) in (skipped as u32..width as u32).zip(&self.columns) {
                if let Some(weight) = weight_in(row, column, decimal, intake)? {
                    intake.graph.early_row([width as u32 + at, place], Some(weight), false)?;
                    edges += 1;
                }
            }
            intake.pass_over((row.cells.as_slice().len() + row.cells.len()) * (width - edges) / width.max(1));
            for &column in extras
                .iter()
                .filter(|&&column| !self.label(column).is_empty() && !row.cell(column).is_empty())
            {
                intake.vertex_columns.push(at, self.label(column), untyped(row.cell(column)));
            }
            Ok(())
        })?;
        if self.steps.is_some() {
            (sides.len()..width).for_each(|_| _ = sides.push(""));
        }
        if !totals.is_empty() {
            intake.notes.warn("the column of totals was skipped");
        }
        if !extras.is_empty() {
            intake.notes.remark(format!(
                "{} not part of the matrix",
                listed(extras.iter().map(|&column| self.label(column)))
            ));
        }
        intake.vertex_columns.columns_mut().for_each(|(_, column)| infer_type(column, decimal));
        intake.graph.forget_unit_weights();
        intake.notes.apply(&["--bipartite"]);
        let vertices = match self.shared_ids(&labels, &sides, intake)? {
            Some(ids) => {
                intake.orientation = Orientation::Matrix;
                let row_id = |row: usize| match sides.get(row as u32) {
                    side if self.side.is_none()
                        || (sides.len() == width && side.to_lowercase() == ids[row].to_lowercase()) =>
                    {
                        ids[row]
                    }
                    side => side,
                };
                let ids = ids.iter().copied().chain((0..sides.len()).map(row_id));
                ids.map(|id| intake.graph.vertex(id)).collect::<Result<_>>()?
            }
            None => self.add_two_sides(&labels, &sides, intake)?,
        };
        let vertices: Vec<u32> = vertices;
        intake.vertex_columns.renumber(|row| vertices[width + row as usize]);
        intake.graph.resolve_ends(&vertices);
        if intake.orientation != Orientation::Matrix {
            for (end, &vertex) in vertices.iter().enumerate() {
                intake.vertex_columns.push(
                    vertex,
                    "side",
                    Value::Text(if end < width { "column" } else { "row" }.into()),
                );
            }
        }
        Ok(())
    }

    /// Each column's id, if rows and columns are vertices of one kind.
    fn shared_ids<'a>(
        &self,
        labels: &'a Ids,
        sides: &'a Names,
        intake: &mut Intake,
    ) -> Result<Option<Vec<&'a str>>> {
        let [columns, rows]: [Vec<&str>; 2] = [
            (0..labels.len() as u32).map(|column| labels.get(column)).collect(),
            (0..sides.len() as u32).map(|row| sides.get(row)).collect(),
        ];
        let (is_square, shared) =
            (rows.len() == columns.len(), rows.iter().filter(|row| labels.find(row).is_some()).count());
        if intake.options.bipartite || (self.side.is_none() && !is_square) {
            return Ok(None);
        }
        if self.side.is_none() || (is_square && shared == rows.len() && self.top.is_some()) {
            return Ok(Some(columns));
        }
        // R respells the labels along the top, and it and others number columns that have none.
        let count_up = |names: &[&str]| {
            let number = |name: &&str| {
                name.trim_start_matches(|mark: char| !mark.is_ascii_digit()).parse::<usize>().ok()
            };
            (0..2).any(|first| names.iter().map(number).eq((first..first + names.len()).map(Some)))
        };
        let has_corner =
            self.shift == 0 && self.top.zip(self.side).is_some_and(|(top, side)| !top.cell(side).is_empty());
        let is_crosstab =
            has_corner && shared > 0 && rows.iter().all(|row| is_numeral(row)) && rows[0] < columns[0];
        let are_placeholders = count_up(&columns)
            && !is_crosstab
            && ["", "v", "x", "col", "column"].contains(&simplified(columns[0]).trim_end_matches(['0', '1']));
        let faces = columns.iter().zip(&rows).all(|(column, row)| loosely(column) == loosely(row));
        if is_square
            && columns.iter().zip(&rows).all(|(column, row)| column.to_lowercase() == row.to_lowercase())
        {
            return Ok(Some(columns));
        }
        if is_square && (self.top.is_none() || faces || are_placeholders) {
            return Ok(Some(rows));
        }
        if self.top.is_none() || shared == 0 {
            return Ok(None);
        }
        if columns.starts_with(&rows) && !has_corner && !is_numeral(columns[0]) {
            let (height, width, missing) = (rows.len(), columns.len(), quoted(columns[rows.len()]));
            return Err(file_fault(format!(
                "the matrix has {height} rows for {width} columns; is it cut short before {missing}?"
            )));
        }
        if count_up(&columns) && count_up(&rows) && !has_corner {
            intake.notes.warn("rows and columns are numbered alike but differ in count, so they were read as different vertices");
            return Ok(None);
        }
        intake.notes.warn("rows and columns share only some labels, each read as one vertex; if they are of two kinds, use --bipartite");
        Ok(Some(columns))
    }

    /// The vertex of each column, then of each row.
    fn add_two_sides(&self, labels: &Ids, sides: &Names, intake: &mut Intake) -> Result<Vec<u32>> {
        let row_id = |row: u32| match self.side {
            Some(_) => sides.get(row).to_owned(),
            None => format!("r{}", row + intake.first_number),
        };
        let rows = Vec::from_iter((0..sides.len() as u32).map(row_id));
        let taken: HashSet<&str> = rows.iter().map(String::as_str).collect();
        let columns = || (0..labels.len() as u32).map(|column| labels.get(column));
        let prefix = match self.top {
            None => "c",
            Some(_) if columns().any(|label| taken.contains(label)) => "column ",
            Some(_) => "",
        };
        intake.notes.remark("bipartite");
        let rows: Vec<u32> = rows.iter().map(|id| intake.graph.vertex(id)).collect::<Result<_>>()?;
        columns()
            .map(|label| intake.graph.vertex(&[prefix, label].concat()))
            .chain(rows.into_iter().map(Ok))
            .collect()
    }
}

/// A cell's weight, if it marks an edge.
fn weight_in(row: &Row, column: usize, decimal: Decimal, intake: &mut Intake) -> Result<Option<f64>> {
    let cell = row.cell(column);
    let value = match mark(cell) {
        _ if cell == "0" || cell == "0.0" => None,
        Some(is_marked) => Some(f64::from(is_marked)),
        None => number_in(row, column, "a number", decimal, intake)?,
    };
    // In a matrix of distances, infinity says that there is no edge.
    Ok(value.filter(|value| *value != 0.0 && value.is_finite()))
}

/// What a cell would be worth in a matrix, if it can be in one.
fn value_of(cell: &str) -> Option<f64> {
    let is_word = || ["nan", "inf", "-inf"].iter().any(|word| word.eq_ignore_ascii_case(cell));
    match mark(cell) {
        Some(is_marked) => Some(f64::from(is_marked)),
        None if is_missing(cell) || is_word() => Some(0.0),
        None => cell.contains(|mark: char| mark.is_ascii_digit()).then(|| Decimal::Point.parse(cell))?,
    }
}

/// A matrix may hold truths, or crosses if it was filled in by hand.
fn mark(cell: &str) -> Option<bool> {
    boolean(cell).or(cell.eq_ignore_ascii_case("x").then_some(true))
}

/// A label without what R changes to make a column's name of it.
fn loosely(label: &str) -> String {
    let simple = simplified(label);
    let number = simple.strip_prefix('x').filter(|rest| rest.starts_with(|mark: char| mark.is_ascii_digit()));
    number.map_or_else(|| simple.clone(), String::from)
}
