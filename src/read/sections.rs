//! Small formats whose lines come in sections: GDF, TGF, LGL and NetworkX's multi-line adjacency list.

use hashbrown::HashSet;

use super::fault::{fault, past_limit, quoted};
use super::intake::{Intake, Orientation};
use super::limits::MAX_COLUMNS;
use super::number::{Decimal, boolean, infer_type, is_numeral, untyped};
use super::references::References;
use super::source::TextWindow;
use super::table::dictionary;
use crate::Result;
use crate::graph::Frame;

const DELIMITERS: [char; 5] = [' ', '\t', ',', ';', '|'];

/// Calls `each` with every line that is not blank, and its number.
fn each_line(text: &mut TextWindow, mut each: impl FnMut(&str, u64) -> Result<()>) -> Result<()> {
    while let Some((number, line)) = text.next_line()? {
        if !line.trim().is_empty() {
            each(line.trim(), number)?;
        }
    }
    Ok(())
}

fn infer_types(intake: &mut Intake) {
    let columns = intake.vertex_columns.columns_mut().chain(intake.edge_columns.columns_mut());
    columns.filter(|(name, _)| *name != "label").for_each(|(_, column)| infer_type(column, Decimal::Strict));
}

/// The first word, and the rest.
fn first_word(line: &str) -> (&str, &str) {
    line.split_once([' ', '\t']).map_or((line, ""), |(word, rest)| (word, rest.trim_start()))
}

pub(super) fn is_gdf(head: &str) -> bool {
    gdf_section(head.trim_start()).is_some()
}

/// Whether a line begins the edges or the vertices, and its columns.
fn gdf_section(line: &str) -> Option<(bool, &str)> {
    let (mark, columns) = line.split_at_checked("nodedef>".len())?;
    let is_edges = mark.eq_ignore_ascii_case("edgedef>");
    (is_edges || mark.eq_ignore_ascii_case("nodedef>")).then_some((is_edges, columns))
}

/// Splits at the commas outside quotes of either kind.
fn gdf_cells(line: &str) -> impl Iterator<Item = &str> {
    let (mut quote, mut at_start) = (None, true);
    let splits = move |mark: char| {
        let is_comma = quote.is_none() && mark == ',';
        quote =
            if at_start && "'\"".contains(mark) { Some(mark) } else { quote.filter(|&open| open != mark) };
        at_start = is_comma || (at_start && mark == ' ');
        is_comma
    };
    line.split(splits).map(str::trim).map(|cell| {
        ['\'', '"']
            .into_iter()
            .find_map(|quote| cell.strip_prefix(quote)?.strip_suffix(quote))
            .unwrap_or(cell)
    })
}

pub(super) fn read_gdf(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let (mut names, mut is_edges) = (Vec::<String>::new(), false);
    intake.frame = Frame::YUp;
    each_line(text, |line, number| {
        if let Some((edges, columns)) = gdf_section(line) {
            let name = |column: &str| first_word(column).0.trim_matches(['\'', '"']).to_owned();
            (names, is_edges) = (gdf_cells(columns).take(MAX_COLUMNS).map(name).collect(), edges);
            return Ok(());
        }
        if line.starts_with('#') {
            return Ok(());
        }
        let (cells, ids) = (Vec::from_iter(gdf_cells(line).take(MAX_COLUMNS + 1)), 1 + usize::from(is_edges));
        if cells.len() > names.len() || cells.len() < ids {
            return Err(fault(
                number,
                format!("this row has {} cells where {} are declared", cells.len(), names.len()),
            ));
        }
        let row = match is_edges {
            true => {
                let ends = [intake.graph.vertex(cells[0])?, intake.graph.vertex(cells[1])?];
                intake.graph.early_row(ends, None, false)?
            }
            false => intake.declare(cells[0], number)?,
        };
        for (name, cell) in names.iter().zip(cells).skip(ids).filter(|(_, cell)| !cell.is_empty()) {
            match (is_edges, boolean(cell)) {
                (true, Some(true)) if name == "directed" => {
                    intake.graph.row_direction(row, crate::Direction::Forward)
                }
                (true, Some(false)) if name == "directed" => {}
                (true, _) => intake.edge_columns.push(row, name, untyped(cell)),
                (false, _) => intake.vertex_columns.push(row, name, untyped(cell)),
            }
        }
        Ok(())
    })?;
    infer_types(intake);
    Ok(())
}

/// Whether a lone `#` parts a list of vertices from edges between them.
pub(super) fn is_tgf(head: &str) -> bool {
    let Some((vertices, edges)) = head.split_once("\n#\n") else { return false };
    let mut ids = HashSet::new();
    let joins = |line: &str, ids: &HashSet<&str>| {
        line.split_ascii_whitespace().take(2).filter(|id| ids.contains(id)).count() == 2
    };
    vertices.lines().all(|line| !line.starts_with(['#', '%']) && ids.insert(first_word(line).0))
        && edges.lines().next().is_some_and(|line| joins(line, &ids))
}

pub(super) fn read_tgf(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let (mut references, mut is_edges) = (References::default(), false);
    each_line(text, |line, number| {
        let (id, rest) = first_word(line);
        if line == "#" {
            is_edges = true;
        } else if is_edges {
            let (target, label) = first_word(rest);
            let row = references.row([id, target], true, number, intake)?;
            if !label.is_empty() {
                intake.edge_columns.push(row, "label", label.into());
            }
        } else {
            let vertex = intake.declare(id, number)?;
            intake.vertex_columns.push(vertex, "label", rest.into());
        }
        Ok(())
    })?;
    references.resolve(intake)
}

/// Whether `# NAME` lines head neighbours, and are not just comments in an edge list.
pub(super) fn is_lgl(head: &str) -> bool {
    let (mut heads, mut neighbours, mut widths, mut current) = (HashSet::new(), HashSet::new(), [0; 2], None);
    for line in head.rsplit_once('\n').map_or(head, |(lines, _)| lines).lines().take(1000) {
        match first_word(line) {
            ("#", name) if !name.is_empty() && !name.contains(' ') => {
                current = heads.insert(name).then_some(name)
            }
            (id, weight)
                if current.is_some_and(|current| current != id)
                    && (weight.is_empty() || is_numeral(weight))
                    && !id.contains(DELIMITERS) =>
            {
                neighbours.insert(id);
                widths[usize::from(!weight.is_empty())] += 1;
            }
            _ => return false,
        }
    }
    (widths[0] > 0 && widths[1] == 0)
        || (heads.len() > 1
            && (!heads.is_disjoint(&neighbours) || !neighbours.iter().any(|id| is_numeral(id)))
            && widths[1] > 0)
}

pub(super) fn read_lgl(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let mut source = None;
    intake.orientation = Orientation::Unstated;
    each_line(text, |line, number| {
        if let Some(id) = line.strip_prefix('#') {
            source = Some(intake.graph.vertex(id.trim())?);
            return Ok(());
        }
        let source =
            source.ok_or_else(|| fault(number, "expected \"#\" and a vertex before its neighbours"))?;
        let (id, weight) = first_word(line);
        let odd = |_| fault(number, format!("expected a weight, found {}", quoted(weight)));
        let weight = (!weight.is_empty()).then(|| weight.parse().map_err(odd)).transpose()?;
        let target = intake.graph.vertex(id)?;
        intake.graph.early_row([source, target], weight, false).map(drop)
    })
}

/// A vertex, and how many lines of neighbours follow.
fn id_and_degree(line: &str) -> Option<(&str, usize)> {
    let (id, degree) = line.rsplit_once(DELIMITERS)?;
    Some((id, degree.parse().ok()?))
}

/// Whether the first vertex with any neighbours is followed by one and its dictionary.
pub(super) fn is_multiline(head: &str) -> bool {
    let mut lines = head
        .lines()
        .map(str::trim)
        .filter(|line| !line.starts_with('#'))
        .skip_while(|line| id_and_degree(line).is_some_and(|(_, degree)| degree == 0));
    lines.next().and_then(id_and_degree).is_some()
        && lines
            .next()
            .is_some_and(|line| line.ends_with('}') && (line.contains("{'") || line.ends_with("{}")))
}

pub(super) fn read_multiline(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let (mut source, mut owed, mut last) = (0, 0, 0);
    intake.orientation = Orientation::Unstated;
    each_line(text, |line, number| {
        if line.starts_with('#') {
            return Ok(());
        }
        if owed == 0 {
            let (id, degree) = id_and_degree(line)
                .ok_or_else(|| fault(number, "expected a vertex and its number of neighbours"))?;
            (source, owed, last) = (intake.graph.vertex(id)?, degree, number);
            return Ok(());
        }
        let (id, attributes) = line.find('{').map_or((line, "{}"), |at| line.split_at(at));
        let entries = dictionary::entries(attributes)
            .ok_or_else(|| fault(number, format!("{} is not a whole dictionary", quoted(attributes))))?;
        if entries.len() > MAX_COLUMNS {
            return Err(past_limit(number, format_args!("more than {MAX_COLUMNS} attributes, the limit")));
        }
        let target = intake.graph.vertex(id.trim_end_matches(DELIMITERS))?;
        let row = intake.graph.early_row([source, target], None, false)?;
        entries.into_iter().for_each(|(name, value)| intake.edge_columns.push(row, &name, value));
        owed -= 1;
        Ok(())
    })?;
    if owed > 0 {
        return Err(fault(
            last,
            format!("{owed} of this vertex's neighbours are missing; is the file cut short?"),
        ));
    }
    Ok(())
}
