//! Finds the edges and the vertices among lists whose keys say nothing of them: the vertices are the
//! records whose ids the edges refer to.

use hashbrown::HashSet;
use serde_json::Value as Json;

use super::elements::{ElementKind, Elements, id_text};
use super::records::ID_KEYS;
use crate::Result;
use crate::graph::{Ids, Names, plain_number};
use crate::read::headings::{Evidence, named_ends};
use crate::read::intake::Intake;
use crate::read::table::{Row, ends_among};

const STUDIED_RECORDS: u32 = 1000;
const STUDIED_KEYS: usize = 32;
/// A document with more lists than this maps ids to their neighbours.
pub(super) const MOST_LISTS: usize = 64;

/// An array that was kept, with each item as text.
pub(super) struct KeptArray {
    pub key: String,
    pub line: u64,
    pub items: Names,
}

/// A list's records as a table.
struct Studied<'a> {
    list: &'a KeptArray,
    keys: Row,
    /// The first few.
    rows: Vec<Row>,
    /// All the values of each key whose first values differ.
    ids: Vec<(usize, HashSet<String>)>,
}

/// Why a list is taken for edges, from the weakest reason.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grounds {
    /// Two of its keys share ids.
    Possible,
    /// Two hold the ids of other records.
    Referring,
    Named,
    Chosen,
}

impl KeptArray {
    /// Adds the arrays that are in `value`, however deep, but not those inside them.
    pub fn gather(value: &Json, key: &str, line: u64, lists: &mut Vec<Self>) {
        match value {
            _ if lists.len() > MOST_LISTS => {}
            Json::Array(values) => {
                let mut items = Names::default();
                values.iter().for_each(|value| _ = items.push(&value.to_string()));
                lists.push(Self { key: key.into(), line, items });
            }
            Json::Object(members) => {
                members.iter().for_each(|(key, value)| Self::gather(value, key, line, lists))
            }
            _ => {}
        }
    }

    pub fn values(&self) -> impl Iterator<Item = Json> {
        (0..self.items.len() as u32).map(|at| serde_json::from_str(self.items.get(at)).unwrap_or_default())
    }

    pub fn holds(&self, opening: char) -> bool {
        self.items.len() > 0 && self.items.get(0).starts_with(opening)
    }

    fn study(&self, elements: &mut Elements, intake: &mut Intake) -> Result<Studied<'_>> {
        let (mut keys, mut rows, mut ids) =
            (Ids::default(), Vec::new(), Vec::<Option<HashSet<String>>>::new());
        let kind = if self.holds('[') { ElementKind::Edge } else { ElementKind::Vertex };
        for (at, value) in (0..).zip(self.values()) {
            let mut cells = vec![String::new(); keys.len()];
            for (key, value) in elements.record(value, kind, intake).into_iter().flatten().take(STUDIED_KEYS)
            {
                let Some(column) = (if at == 0 { Some(keys.intern(&key)?) } else { keys.find(&key) }) else {
                    continue;
                };
                cells.resize(keys.len(), String::new());
                ids.resize(keys.len(), Some(HashSet::new()));
                let cell = id_text(value.get("id").unwrap_or(&value)).unwrap_or_default();
                ids[column as usize].take_if(|ids| !ids.insert(cell.clone()) && at < STUDIED_RECORDS);
                cells[column as usize] = cell;
            }
            // Edges need not be known by their ids.
            if at == STUDIED_RECORDS
                && (ids.iter().all(Option::is_none)
                    || ["source", "from"].iter().any(|key| keys.find(key).is_some()))
            {
                break;
            }
            rows.extend((at < STUDIED_RECORDS).then(|| Row { cells: cells.into(), ..Row::default() }));
        }
        let keys = Row { cells: (0..keys.len() as u32).map(|key| keys.get(key)).collect(), ..Row::default() };
        let ids = ids.into_iter().enumerate().filter_map(|(column, ids)| Some((column, ids?))).collect();
        Ok(Studied { list: self, keys, rows, ids })
    }
}

impl Studied<'_> {
    /// The key whose values most of some ids are, or none if the ids are places in this list.
    fn lists(&self, ids: &[&str]) -> Option<Option<&str>> {
        let count = |known: &HashSet<String>| ids.iter().filter(|&&id| known.contains(id)).count();
        let best = self
            .ids
            .iter()
            .rev()
            .max_by_key(|(_, known)| count(known))
            .filter(|(_, known)| count(known) * 3 > ids.len() * 2);
        let last = ids.iter().map(|id| plain_number(id).unwrap_or(u32::MAX) as usize).max()?;
        let are_places =
            self.list.holds('{') && (self.list.items.len() / 4..self.list.items.len()).contains(&last);
        let key = best.map(|(column, _)| Some(self.keys.cell(*column)));
        key.or(are_places.then_some(None)).filter(|_| !self.list.holds('['))
    }

    fn values(&self, columns: &[usize]) -> Vec<&str> {
        self.rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column))).collect()
    }

    /// Why these records could be edges, and the keys of their ends.
    fn ends(&self, is_listed: impl Fn(&[&str], bool) -> bool) -> Option<(Grounds, [usize; 2])> {
        let evidence = named_ends(&Vec::from_iter(&self.keys.cells))
            .map(|ends| ends.evidence)
            .filter(|_| self.list.holds('{'));
        let likeliest = ends_among(&self.keys, &self.rows);
        // Longer arrays are the rows of a matrix.
        if self.list.holds('[') && self.keys.filled().any(|key| key == "item 5") {
            return None;
        }
        if let Some(ends) =
            likeliest.filter(|ends| is_listed(&self.values(ends), evidence.is_some() || self.list.holds('[')))
        {
            return Some((if evidence.is_some() { Grounds::Named } else { Grounds::Referring }, ends));
        }
        let refers = |&column: &usize| {
            !ID_KEYS.contains(&self.keys.cell(column)) && is_listed(&self.values(&[column]), false)
        };
        match (evidence, Vec::from_iter((0..self.keys.width()).filter(refers)).first_chunk()) {
            (Some(Evidence::Plain), _) => Some((Grounds::Named, likeliest?)),
            (_, Some(&ends)) => Some((Grounds::Referring, ends)),
            _ => Some((Grounds::Possible, likeliest.filter(|_| self.list.holds('{'))?)),
        }
    }
}

/// Reads the lists that hold what `elements` still lacks. Says whether edges were among them.
pub(super) fn read(
    lists: &[KeptArray],
    has_edges: bool,
    elements: &mut Elements,
    intake: &mut Intake,
) -> Result<bool> {
    // pandas' "split" has these two.
    let is_frame = ["columns", "data"].iter().all(|key| lists.iter().any(|list| list.key == *key));
    if elements.is_empty() && (is_frame || !lists.iter().any(|list| list.holds('{') || list.holds('['))) {
        return Ok(false);
    }
    let lists = lists.iter().filter(|list| list.key != "children" && lists.len() <= MOST_LISTS);
    let lists = lists.map(|list| list.study(elements, intake)).collect::<Result<Vec<_>>>()?;
    let listed = elements.vertex_count();
    let mut found = Vec::from_iter(lists.iter().filter(|_| !has_edges).filter_map(|list| {
        let is_listed = |ids: &[&str], by_place: bool| {
            let is_vertex = |id: &&&str| {
                intake.graph.ids().find(id).is_some()
                    || (by_place && plain_number(id).is_some_and(|at| (at as usize) < listed))
            };
            let others = lists.iter().filter(|other| !std::ptr::eq(*other, list) && listed == 0);
            ids.iter().filter(is_vertex).count() * 3 > ids.len() * 2
                || others.filter_map(|other| other.lists(ids)).any(|key| by_place || key.is_some())
        };
        let chosen = [&intake.options.source, &intake.options.target];
        let place =
            |key: &Option<String>| list.keys.cells.iter().position(|other| Some(other) == key.as_deref());
        let (rank, ends) = match chosen.map(place) {
            [Some(source), Some(target)] => (Grounds::Chosen, [source, target]),
            _ => list.ends(is_listed)?,
        };
        Some((rank, list, ends))
    }));
    // Lists that name their ends are all read. Of others only the likeliest is.
    found.sort_by_key(|(rank, list, _)| std::cmp::Reverse((*rank, list.list.items.len())));
    let named = found.iter().filter(|edges| edges.0 >= found[0].0.max(Grounds::Named)).count();
    found.truncate(named.max(1));

    let referred = found.iter().flat_map(|(_, list, ends)| list.values(ends));
    let referred = Vec::from_iter(referred.chain(elements.references().take(STUDIED_RECORDS as usize)));
    let others =
        lists.iter().filter(|list| listed == 0 && !found.iter().any(|edges| std::ptr::eq(edges.1, *list)));
    let vertices =
        others.filter_map(|list| Some((list, list.lists(&referred)?))).min_by_key(|(_, key)| key.is_none());
    if let Some((Studied { list, .. }, key)) = vertices {
        elements.choose_id(key);
        list.values()
            .try_for_each(|value| elements.add(value, ElementKind::Vertex, None, list.line, intake))?;
        intake.notes.remark(format!("vertices from {:?}", list.key));
    } else if listed == 0
        && found.iter().all(|(rank, edges, _)| {
            edges.list.key == "data" || (*rank == Grounds::Possible && lists.len() > 4)
        })
    {
        // A table as pandas writes one, or a map from ids to their neighbours.
        return Ok(false);
    }
    for (_, Studied { list, keys, .. }, ends) in &found {
        elements.choose_ends(ends.map(|column| keys.cell(column).to_owned()));
        list.values()
            .try_for_each(|value| elements.add(value, ElementKind::Edge, None, list.line, intake))?;
        intake.notes.remark(format!(
            "edges from {:?}, with ends {:?} and {:?}",
            list.key,
            keys.cell(ends[0]),
            keys.cell(ends[1])
        ));
        intake.notes.apply(&["--source", "--target"]);
    }
    Ok(!found.is_empty())
}
