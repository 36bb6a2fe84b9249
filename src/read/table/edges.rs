//! Tables with one edge on each row.

use hashbrown::HashSet;

use super::body::{each_row, number_in, skip_above};
use super::columns::{ColumnRoles, unnamed};
use super::comments::Claims;
use super::cuts::Cut;
use super::dictionary;
use super::ends::{are_two_kinds, kind_of, may_be_two_kinds};
use super::header::TableTop;
use super::plain::Plain;
use super::profile::Spelling;
use super::rows::{Row, RowSource};
use super::sample::{decimal_style, is_whole_number, share, values};
use crate::read::fault::{fault, quoted};
use crate::read::intake::{Intake, Orientation, VertexKind};
use crate::read::number::{Decimal, infer_type, is_missing, is_total, make_text, untyped};
use crate::{Result, Value};

struct EdgeRows<'a> {
    columns: ColumnRoles,
    attributes: Vec<(usize, String)>,
    header: Option<&'a Row>,
    decimal: Decimal,
    /// Whether each end's column is of whole numbers that gaps have turned into `1.0` and `2.0`.
    floated: [bool; 2],
    /// The line of the last row, if it had fewer cells than all before it.
    short_row: Option<u64>,
    has_short_rows: bool,
    /// Whether the ids seen so far are numbers, so that a word on its own is a mistake.
    numbered: bool,
    spelling: Spelling,
    /// The line of the last row, if it had one id only.
    lone_id: Option<u64>,
    /// How many rows have lacked an end. Only the first few are tested for being totals.
    half_edges: usize,
}

pub(super) fn read(
    start: &TableTop,
    claims: &Claims,
    rows: &mut dyn RowSource,
    intake: &mut Intake,
) -> Result<()> {
    let columns = ColumnRoles::choose(start, intake)?;
    if let Some(directed) = claims.directed {
        intake.orientation = Orientation::Stated(directed);
    }
    part_kinds(start, &columns, claims, intake);
    intake.table_order = columns.names.iter().map(|name| name.clone().unwrap_or_default()).collect();
    let delimiter = rows.text().map(|(_, dialect)| dialect.delimiter);
    let (ends, chosen) = (columns.ends, intake.options.decimal_comma);
    let mut table = EdgeRows {
        attributes: columns.attributes().map(|(column, name)| (column, name.to_owned())).collect(),
        header: start.header,
        decimal: decimal_style(start.data, &ends, delimiter == Some(b';'), chosen, &mut intake.notes),
        floated: [0, 1].map(|end| {
            let all = |end: usize, test: fn(&str) -> bool| share(values(start.data, ends[end]), test) == 1.0;
            !intake.is_own
                && all(end, |cell| {
                    cell.strip_suffix(".0").is_some_and(is_whole_number) || cell.eq_ignore_ascii_case("nan")
                })
                && all(1 - end, is_whole_number)
        }),
        short_row: None,
        has_short_rows: false,
        numbered: ends.iter().all(|&end| {
            let rows = start.data.iter().filter(|row| row.cells.len() > 1);
            share(rows.map(|row| row.cell(end)).filter(|cell| !is_missing(cell)), is_whole_number) == 1.0
        }),
        spelling: Spelling::common(start.data, &ends),
        lone_id: None,
        half_edges: 0,
        columns,
    };
    skip_above(start, rows)?;
    if let Some((text, dialect)) = rows.text()
        && dialect.cut == Cut::Delimiter
        && table.attributes.is_empty()
        && intake.kinds.is_none()
        && table.floated == [false; 2]
        && table.decimal == Decimal::Point
    {
        let header = start.header.map(|header| header.cell(ends[0]));
        let width = table.columns.names.len();
        Plain { dialect, width, ends, weight: table.columns.weight, header, spelling: table.spelling }
            .read(text, &mut intake.graph)?;
    }
    each_row(rows, intake, |row, intake| table.row(row, intake))?;

    if let (Some(line), Some((text, _))) = (table.lone_id, rows.text())
        && text.line() == line
        && intake.graph.row_count() > 0
    {
        return Err(fault(line, "the file ends in the middle of an edge; is it cut short?"));
    }
    if let (Some(line), Some((text, _))) = (table.short_row, rows.text())
        && text.line() == line
        && intake.graph.row_count() > 1
    {
        intake.notes.warn(format!(
            "line {line}: the last row has fewer cells than the others; is the file cut short?"
        ));
    }
    let found = intake.graph.row_count();
    if let Some((declared, line)) =
        claims.edges.filter(|claim| ![found, found / 2, found * 2].contains(&claim.0))
    {
        intake
            .notes
            .warn(format!("line {line}: this comment counts {declared} edges, but the file holds {found}"));
    }
    intake.is_bare = !intake.is_own;
    let from_cells: HashSet<&str> = table.attributes.iter().map(|attribute| attribute.1.as_str()).collect();
    for (name, column) in intake.edge_columns.columns_mut() {
        if intake.text_columns.iter().any(|text| text == name) {
            make_text(column);
        } else if table.columns.open_ended || from_cells.contains(name) {
            infer_type(column, table.decimal);
        }
    }
    Ok(())
}

impl EdgeRows<'_> {
    fn row(&mut self, row: &Row, intake: &mut Intake) -> Result<()> {
        let after_lone_id = self.lone_id.take().is_some();
        let [source, target] = self.columns.ends.map(|column| row.cell(column));
        let [source, target] =
            [source, target].map(|id| if !intake.is_own && self.spelling.is_gap(id) { "" } else { id });
        let [source, target] = [(source, self.floated[0]), (target, self.floated[1])]
            .map(|(id, floated)| id.strip_suffix(".0").filter(|_| floated).unwrap_or(id));
        let is_short = row.cells.len() < self.columns.names.len() || row.cells.iter().next_back() == Some("");
        self.short_row = (is_short && !self.has_short_rows).then_some(row.line);
        self.has_short_rows |= is_short;
        let names_ends =
            |header: &Row| self.columns.ends.iter().all(|&end| header.cell(end) == row.cell(end));
        if !intake.is_own && self.header.is_some_and(names_ends) {
            intake.notes.tally(row.line, "the header is repeated, and was skipped");
            return Ok(());
        }
        if row.filled().all(|cell| matches!(cell, "..." | "…" | "·" | "⋮")) && !intake.is_own {
            intake.notes.tally(row.line, "the table was printed with rows left out; save all of it as CSV");
            return Ok(());
        }
        if source.is_empty() || target.is_empty() {
            self.lone_id = (row.cells.len() == 1 && !after_lone_id).then_some(row.line);
            self.half_edges += 1;
            return self.half_edge(row, if source.is_empty() { target } else { source }, intake);
        }
        if row.dictionary.is_some() && row.width() > 2 && self.header.is_none() {
            return Err(fault(
                row.line,
                "more than two ids stand before the dictionary; names with spaces need quotes",
            ));
        }
        let mut weight = self.columns.weight;
        let width = self.columns.names.len();
        if row.width() > width {
            if self.header.is_none()
                && (width, row.width()) == (2, 3)
                && self.decimal.parse(row.cell(2)).is_some()
            {
                intake.notes.tally(
                    row.line,
                    "a third cell was read as a weight; if it is a neighbour, use --format adjlist",
                );
                weight = Some(2);
            } else if !self.columns.open_ended {
                return Err(self.too_wide(row));
            }
        }
        let ends = [self.vertex(source, 0, row, intake)?, self.vertex(target, 1, row, intake)?];
        let value =
            weight.map(|column| number_in(row, column, "a weight", self.decimal, intake)).transpose()?;
        let edge = intake.graph.early_row(ends, value.flatten(), false)?;
        if let Some(direction) = row.arrow {
            intake.orientation = Orientation::ByRow;
            intake.graph.row_direction(edge, direction);
        }
        intake.row_lines.extend((!self.attributes.is_empty()).then_some(row.line));
        for (column, name) in self.attributes.iter().take_while(|attribute| attribute.0 < row.cells.len()) {
            if !row.cell(*column).is_empty() {
                intake.edge_columns.push(edge, name, untyped(row.cell(*column)));
            }
        }
        for column in (width..row.width()).filter(|&column| weight != Some(column)) {
            intake.edge_columns.push(edge, &unnamed(column), untyped(row.cell(column)));
        }
        if let Some(text) = &row.dictionary {
            let entries = dictionary::entries(text);
            let entries = entries
                .ok_or_else(|| fault(row.line, format!("{} is not a whole dictionary", quoted(text))))?;
            entries.into_iter().for_each(|(name, value)| intake.edge_columns.push(edge, &name, value));
        }
        Ok(())
    }

    fn vertex(&self, id: &str, end: usize, row: &Row, intake: &mut Intake) -> Result<u32> {
        if let Some(second) = self.columns.second {
            return intake.graph.vertex(&format!("{id} {}", row.cell(second[end])));
        }
        let Some(kinds) = &intake.kinds else { return intake.graph.vertex(id) };
        let known = intake.graph.ids().len();
        let vertex = intake.graph.vertex(&[&kinds[end].prefix, id].concat())?;
        if vertex as usize == known {
            intake.vertex_columns.push(vertex, "side", Value::Text(kinds[end].name.as_str().into()));
        }
        Ok(vertex)
    }

    /// Deals with a row that lacks an end.
    fn half_edge(&self, row: &Row, id: &str, intake: &mut Intake) -> Result<()> {
        let weight = self.columns.weight.and_then(|column| self.decimal.parse(row.cell(column)));
        let sums_up = |total: f64| {
            let rows = (0..intake.graph.row_count() as u32).filter(|_| self.half_edges < 4);
            let sum: f64 = rows.filter_map(|row| intake.graph.row_weight_and_direction(row).0).sum();
            intake.graph.row_count() > 2 && sum != 0.0 && (sum - total).abs() <= total.abs() * 1e-6
        };
        if row.filled().next().is_some_and(is_total)
            || (weight.is_some_and(sums_up) && intake.graph.ids().find(id).is_none())
        {
            intake.notes.tally(row.line, "a row of totals was skipped");
        } else if id.is_empty() {
            intake.notes.tally(row.line, "a row has neither source nor target, and was skipped");
        } else if row.dictionary.is_some()
            || (row.cells.len() == 1 && (self.header.is_some() || (self.numbered && !is_whole_number(id))))
        {
            return Err(fault(row.line, format!("expected an edge's two ends, found only {}", quoted(id))));
        } else {
            self.vertex(id, usize::from(self.spelling.is_gap(row.cell(self.columns.ends[0]))), row, intake)?;
            intake.notes.tally(row.line, "a row has one end only, and was read as a vertex with no edge");
        }
        Ok(())
    }

    fn too_wide(&self, row: &Row) -> crate::Error {
        let (found, usual) = (row.width(), self.columns.names.len());
        let advice = match self.header {
            Some(_) => "a cell that holds the delimiter needs quotes",
            None => "names with spaces need quotes, and a list of neighbours needs --format adjlist",
        };
        fault(row.line, format!("this row has {found} cells where the table has {usual}; {advice}"))
    }
}

/// Keeps sources and targets apart if they are of two kinds, and warns if they may be.
fn part_kinds(start: &TableTop, columns: &ColumnRoles, claims: &Claims, intake: &mut Intake) {
    let names = start.header.map(|_| {
        columns.ends.map(|end| columns.names.get(end).and_then(Option::as_deref).unwrap_or_default())
    });
    let [sources, targets] = columns.ends.map(|end| values(start.data, end).collect::<HashSet<_>>());
    // The rows that were studied may be sorted, and so not yet show the numbers that both kinds use.
    let may_clash = sources.iter().chain(&targets).all(|id| is_whole_number(id))
        && (!sources.is_disjoint(&targets) || start.data.len() > 100);
    intake.notes.apply(&["--bipartite"]);
    if claims.bipartite || intake.options.bipartite || (may_clash && names.is_some_and(are_two_kinds)) {
        let kinds = match names
            .map(|names| names.map(kind_of))
            .filter(|[first, second]| first != second && !claims.bipartite)
        {
            Some(names) => names.map(|name| VertexKind { name: name.into(), prefix: format!("{name} ") }),
            None => ["row", "column"].map(|name| VertexKind { name: name.into(), prefix: name[..1].into() }),
        };
        intake.notes.remark(format!(
            "bipartite, with sources {0}1, {0}2... and targets {1}1, {1}2...",
            kinds[0].prefix, kinds[1].prefix
        ));
        intake.kinds = Some(kinds);
    } else if let Some([source, target]) = names.filter(|&names| may_clash && may_be_two_kinds(names)) {
        let (source, target) = (quoted(source), quoted(target));
        intake.notes.warn(format!(
            "an id in both {source} and {target} is one vertex; if they are of two kinds, use --bipartite"
        ));
    }
}
