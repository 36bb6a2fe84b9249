//! JSON that lists neither vertices nor edges: pandas' tables, and maps from an id to its neighbours.
//!
//! Which it is shows only at the end, so its two outer levels are kept, as text, until then.

use serde_json::{Map, Value as Json};

use super::cursor::JsonCursor;
use super::elements::{ElementKind, Elements, id_text};
use super::shapes::{KeptArray, MOST_LISTS};
use crate::Result;
use crate::graph::{Ids, NONE, Names};
use crate::read::fault::{fault, past_limit};
use crate::read::headings::{Evidence, named_ends};
use crate::read::intake::Intake;
use crate::read::limits::MAX_COLUMNS;
use crate::read::part::Part;
use crate::read::table::{Records, Row};

/// How a graph's root lists what is below it.
const CHILDREN: &str = "children";

#[derive(Default)]
pub(super) struct JsonGrid {
    members: Vec<GridMember>,
    /// The keys of the inner objects.
    keys: Ids,
    /// For each cell its key, or [`NONE`] in an array, and its JSON.
    cell_keys: Vec<u32>,
    cells: Names,
}

struct GridMember {
    key: String,
    line: u64,
    /// Whether the value is one cell, and not an array or an object of them.
    is_plain: bool,
    cells: std::ops::Range<u32>,
}

impl JsonGrid {
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Keeps the value that comes next.
    pub fn read(&mut self, cursor: &mut JsonCursor, key: &str) -> Result<()> {
        let opening = cursor.peek()?;
        self.begin(key, cursor.text.line(), !matches!(opening, Some('[' | '{')));
        match opening {
            Some('[') => cursor.items(|cursor| self.push(None, &cursor.value()?.0)),
            Some('{') => cursor.members(|cursor, key| self.push(Some(key), &cursor.value()?.0)),
            _ => self.push(None, &cursor.value()?.0),
        }
    }

    /// Keeps an array or an object as one member.
    pub fn add(&mut self, value: &Json, line: u64) -> Result<()> {
        self.begin("", line, false);
        match value {
            Json::Array(items) => items.iter().try_for_each(|item| self.push(None, item)),
            Json::Object(record) => record.iter().try_for_each(|(key, item)| self.push(Some(key), item)),
            _ => Err(fault(line, "expected an object or an array, like those before it")),
        }
    }

    pub fn begin(&mut self, key: &str, line: u64, is_plain: bool) {
        let start = self.cells.len() as u32;
        self.members.push(GridMember { key: key.into(), line, is_plain, cells: start..start });
    }

    /// Adds a cell to the last member.
    pub fn push(&mut self, key: Option<&str>, value: &Json) -> Result<()> {
        self.cell_keys.push(key.map_or(Ok(NONE), |key| self.keys.intern(key))?);
        let end = self.cells.push(&value.to_string()) + 1;
        self.members.last_mut().into_iter().for_each(|member| member.cells.end = end);
        Ok(())
    }

    fn value(&self, cell: u32) -> Json {
        serde_json::from_str(self.cells.get(cell)).unwrap_or_default()
    }

    fn text(&self, cell: u32) -> String {
        id_text(&self.value(cell)).unwrap_or_default()
    }

    fn member(&self, key: &str) -> Option<&GridMember> {
        self.members.iter().find(|member| member.key == key)
    }

    /// The arrays among the members, and inside those that are objects.
    pub fn lists(&self) -> Vec<KeptArray> {
        let mut lists = Vec::new();
        for member in self.members.iter().filter(|member| !member.is_plain).take(MOST_LISTS + 1) {
            let mut items = Names::default();
            for cell in member.cells.clone() {
                match self.cell_keys[cell as usize] {
                    NONE => _ = items.push(self.cells.get(cell)),
                    _ if !self.cells.get(cell).contains('[') => {}
                    key => KeptArray::gather(&self.value(cell), self.keys.get(key), member.line, &mut lists),
                }
            }
            lists.extend((items.len() > 0).then(|| KeptArray {
                key: member.key.clone(),
                line: member.line,
                items,
            }));
        }
        lists
    }

    /// Reads the members as a table's rows.
    pub fn read_rows(&self, intake: &mut Intake) -> Result<()> {
        let width = self.keys.len();
        if width > MAX_COLUMNS {
            return Err(past_limit(1, format_args!("more than {MAX_COLUMNS} keys, the limit")));
        }
        intake.imply((width * self.members.len()).saturating_sub(self.cells.len()), "missing values")?;
        let header =
            (width > 0).then(|| Vec::from_iter((0..width as u32).map(|key| self.keys.get(key).to_owned())));
        let rows = self.members.iter().map(|member| {
            let mut cells = vec![String::new(); width];
            for cell in member.cells.clone() {
                match cells.get_mut(self.cell_keys[cell as usize] as usize) {
                    Some(place) => *place = self.text(cell),
                    None => cells.push(self.text(cell)),
                }
            }
            cells
        });
        read_table(header, rows, intake)
    }

    /// Reads the members as whatever they most look like. Says whether that was a table.
    pub fn interpret(&self, elements: &mut Elements, intake: &mut Intake) -> Result<bool> {
        let texts = |member: &GridMember| Vec::from_iter(member.cells.clone().map(|cell| self.text(cell)));
        let row_in = |cell| {
            Vec::from_iter(
                self.value(cell)
                    .as_array()
                    .into_iter()
                    .flatten()
                    .map(|item| id_text(item).unwrap_or_default()),
            )
        };
        if let (Some(columns), Some(data)) = (self.member("columns"), self.member("data")) {
            // pandas' "split".
            let index = self.member("index").map(texts);
            let label = |row: usize| index.as_ref().map(|index| index.get(row).cloned().unwrap_or_default());
            let header = index.as_ref().map(|_| String::new()).into_iter().chain(texts(columns)).collect();
            let rows = data
                .cells
                .clone()
                .enumerate()
                .map(|(row, cell)| label(row).into_iter().chain(row_in(cell)).collect());
            return read_table(Some(header), rows, intake).map(|()| true);
        }
        if self
            .member(CHILDREN)
            .is_some_and(|children| children.cells.clone().any(|cell| self.cells.get(cell).starts_with('{')))
        {
            let value = |member: &GridMember| match member.is_plain {
                true => self.value(member.cells.start),
                false => member.cells.clone().map(|cell| self.value(cell)).collect(),
            };
            let root = Map::from_iter(self.members.iter().map(|member| (member.key.clone(), value(member))));
            return elements.add(Json::Object(root), ElementKind::Vertex, None, 1, intake).map(|()| false);
        }
        let holds = |member: &GridMember, mark: char| {
            !member.cells.is_empty()
                && member.cells.clone().all(|cell| self.cells.get(cell).starts_with(mark))
        };
        let nested = Vec::from_iter(self.members.iter().filter(|member| !member.is_plain));
        let sole = nested
            .first()
            .copied()
            .filter(|member| nested.len() == 1 && self.keys.len() == 0 && member.cells.len() > 1);
        if let Some(member) = ["edge_index", "adjacency_matrix", "adjacency", "matrix"]
            .into_iter()
            .filter_map(|key| self.member(key))
            .chain(sole)
            .find(|member| holds(member, '['))
        {
            return read_table(None, member.cells.clone().map(row_in), intake).map(|()| true);
        }
        if let Some(data) = self
            .member("data")
            .or(sole)
            .filter(|data| holds(data, '{') && self.cell_keys[data.cells.start as usize] == NONE)
        {
            let mut records = Self::default();
            data.cells.clone().try_for_each(|cell| records.add(&self.value(cell), data.line))?;
            return records.read_rows(intake).map(|()| true);
        }
        if self.members.iter().any(|member| member.is_plain) || self.cells.len() == 0 {
            return Ok(false);
        }
        let outer = Vec::from_iter(self.members.iter().take(MAX_COLUMNS).map(|member| member.key.as_str()));
        let inner =
            Vec::from_iter((0..self.keys.len().min(MAX_COLUMNS) as u32).map(|key| self.keys.get(key)));
        let is_even = self.members.iter().all(|member| member.cells.len() == self.members[0].cells.len());
        let is_flat = (0..self.cells.len() as u32).all(|cell| !self.cells.get(cell).starts_with(['[', '{']));
        let is_chosen = |names: &[&str]| {
            intake.options.source.as_ref().is_some_and(|source| names.contains(&source.as_str()))
        };
        let shared = outer.iter().filter(|key| self.keys.find(key).is_some()).count();
        let names_ends = |names: &[&str]| {
            is_chosen(names)
                || named_ends(names)
                    .is_some_and(|ends| ends.evidence == Evidence::Plain || (names.len() < 8 && shared == 0))
        };
        let is_table = is_even && is_flat && outer.len() > 1;
        if is_even
            && (names_ends(&inner)
                || (is_table
                    && (2..5).contains(&inner.len())
                    && outer.len() > inner.len() * 2
                    && self.cells.len() == outer.len() * inner.len()))
        {
            return self.read_rows(intake).map(|()| true);
        }
        let is_frame =
            inner.len() == self.members[0].cells.len() && (shared < outer.len() || inner.len() > outer.len());
        let is_own_neighbour =
            || self.members[0].cells.clone().any(|cell| outer.contains(&self.text(cell).as_str()));
        if is_table
            && (is_frame || (inner.is_empty() && names_ends(&outer) && !is_own_neighbour()))
            && outer.len() < MAX_COLUMNS
        {
            let index = !inner.is_empty();
            let header =
                index.then(String::new).into_iter().chain(outer.iter().map(|&key| key.to_owned())).collect();
            let rows = (0..self.members[0].cells.len() as u32).map(|row| {
                let cells = self.members.iter().map(|member| self.text(member.cells.start + row));
                index
                    .then(|| self.keys.get(self.cell_keys[row as usize]).to_owned())
                    .into_iter()
                    .chain(cells)
                    .collect()
            });
            return read_table(Some(header), rows, intake).map(|()| true);
        }
        self.read_neighbours(elements, intake).map(|()| false)
    }

    fn read_neighbours(&self, elements: &mut Elements, intake: &mut Intake) -> Result<()> {
        for member in &self.members {
            elements.declare(&member.key, member.line, intake)?;
        }
        for member in &self.members {
            for cell in member.cells.clone() {
                let key = Some(self.cell_keys[cell as usize])
                    .filter(|&key| key != NONE)
                    .map(|key| self.keys.get(key));
                elements.add_edge_from(&member.key, key, self.value(cell), member.line, intake)?;
            }
        }
        intake.notes.remark("each key read as a vertex, with its neighbours");
        Ok(())
    }
}

fn read_table(
    header: Option<Vec<String>>,
    rows: impl Iterator<Item = Vec<String>>,
    intake: &mut Intake,
) -> Result<()> {
    let is_named = header.is_some();
    let mut rows = header.into_iter().chain(rows).zip(1..);
    let mut fill = |row: &mut Row| {
        let Some((cells, number)) = rows.next() else { return Ok(false) };
        row.start(number);
        cells.iter().try_for_each(|cell| row.push(cell)).map(|()| true)
    };
    intake.first_number = 0;
    Records::new(&mut fill).read(is_named, Part::Edges, intake)
}
