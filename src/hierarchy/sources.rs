//! Reads a forest of vertices and groups from a graph's ids or attributes.

use hashbrown::HashMap;

use crate::community::Communities;
use crate::graph::{Column, Ids, NONE, Nesting};
use crate::tree::on_a_cycle;
use crate::{Error, Graph, Result};

/// Each level repeats the path above it, so a deeper one would take quadratic memory.
const MOST_LEVELS: usize = 256;

fn column<'a>(graph: &'a Graph, name: &str) -> Result<&'a Column> {
    let attributes = graph.vertex_attributes();
    let loosely = || attributes.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|pair| pair.1);
    attributes.column(name).or_else(loosely).ok_or_else(|| {
        let names: Vec<&str> = attributes.iter().map(|(name, _)| name).take(20).collect();
        let known = match names[..] {
            [] => "nor any other; --nodes joins a table of them".to_owned(),
            _ => format!("only: {}", names.join(", ")),
        };
        Error::Invalid(format!("the vertices have no attribute {name:?} to make a hierarchy of, {known}"))
    })
}

/// The value as text, unless it is blank.
fn text(column: &Column, vertex: u32) -> Option<String> {
    let value = column.get(vertex)?;
    let is_null = matches!(value, crate::Value::Json(json) if &**json == "null");
    Some(value.to_string()).filter(|text| !is_null && !text.trim().is_empty())
}

pub(super) fn parents(graph: &Graph, name: &str) -> Result<Nesting> {
    let column = column(graph, name)?;
    // A label names a parent only if it is one vertex's alone, and nobody's id.
    let mut vertices = HashMap::<&str, u32>::new();
    for (vertex, label) in graph.vertices().filter_map(|vertex| Some((vertex, graph.own_label(vertex)?))) {
        vertices.entry(label).and_modify(|first| *first = NONE).or_insert(vertex);
    }
    vertices.extend(graph.vertices().map(|vertex| (graph.id(vertex), vertex)));
    // Roots need no rows. But where some have them, an unknown parent is likelier a mistake.
    let is_root = |vertex: u32| text(column, vertex).is_none();
    let known_parent = |vertex| vertices.get(text(column, vertex)?.as_str()).copied();
    let lists_a_root = graph.vertices().filter_map(known_parent).any(is_root)
        || graph.vertices().filter(|&vertex| is_root(vertex)).count() * 2 > graph.vertex_count();
    let mut roots = Ids::default();
    let parent = |vertex: u32| {
        let Some(parent) = text(column, vertex) else { return Ok(NONE) };
        let fault = match vertices.get(parent.as_str()) {
            Some(&NONE) => "which is the label of several vertices; name parents by their ids".to_owned(),
            Some(&parent) => return Ok(parent),
            None if !lists_a_root => return Ok(graph.vertex_count() as u32 + roots.intern(&parent)?),
            None => format!("which is not a vertex; give it a row, or group with --hierarchy by:{name}"),
        };
        Err(Error::Invalid(format!("the parent of {:?} is {parent:?}, {fault}", graph.id(vertex))))
    };
    let mut parents = graph.vertices().map(parent).collect::<Result<Vec<_>>>()?;
    parents.resize(graph.vertex_count() + roots.len(), NONE);
    if let Some(first) = on_a_cycle(&parents) {
        let rest = std::iter::successors(Some(parents[first as usize]), |&vertex| {
            (vertex != first).then(|| parents[vertex as usize])
        });
        let mut ids: Vec<_> =
            [first].into_iter().chain(rest).take(9).map(|at| format!("{:?}", graph.id(at))).collect();
        if let Some(last) = ids.get_mut(8) {
            *last = "...".into();
        }
        return Err(Error::Invalid(format!("the parents in {name:?} form a cycle: {}", ids.join(" -> "))));
    }
    Ok(Nesting { parents, groups: (0..roots.len() as u32).map(|root| roots.get(root).to_owned()).collect() })
}

/// A group's label is its whole path. A vertex whose id is such a path stands for that group.
pub(super) fn paths(graph: &Graph, separator: &str) -> Result<Nesting> {
    let path = |vertex: u32| graph.id(vertex).trim_end_matches(separator);
    let mut nodes: HashMap<&str, u32> = graph.vertices().rev().map(|vertex| (path(vertex), vertex)).collect();
    let mut nesting = Nesting { parents: vec![NONE; graph.vertex_count()], groups: Vec::new() };
    for vertex in graph.vertices() {
        let (mut node, mut rest) = (vertex, path(vertex));
        if rest.matches(separator).count() > MOST_LEVELS {
            let start: String = rest.chars().take(40).collect();
            let cause = format!("the id that starts {start:?} has more than {MOST_LEVELS} levels, the limit");
            return Err(Error::TooLarge(cause));
        }
        while let Some((above, _)) = rest.rsplit_once(separator) {
            rest = above.trim_end_matches(separator);
            if rest.is_empty() {
                break;
            }
            let next = nesting.parents.len() as u32;
            let parent = *nodes.entry(rest).or_insert(next);
            nesting.parents[node as usize] = parent;
            if parent != next {
                break;
            }
            node = add_group(&mut nesting, rest.to_owned(), NONE);
        }
    }
    if nesting.parents.iter().all(|&parent| parent == NONE) {
        let example = graph.vertices().next().map(|vertex| format!(", such as {:?},", graph.id(vertex)));
        let example = example.unwrap_or_default();
        return Err(Error::Invalid(format!("no id{example} is a path with the separator {separator:?}")));
    }
    Ok(nesting)
}

pub(super) fn attributes(graph: &Graph, names: &[String], warnings: &mut Vec<String>) -> Result<Nesting> {
    let columns = names.iter().map(|name| column(graph, name)).collect::<Result<Vec<_>>>()?;
    for (name, column) in names.iter().zip(&columns) {
        let mut lacking = graph.vertices().filter(|&vertex| text(column, vertex).is_none());
        if let Some(first) = lacking.next() {
            let (count, example) = (1 + lacking.count(), graph.id(first));
            warnings.push(format!(
                "{name:?} has no value for {count} of the vertices, such as {example:?}; they skip that \
                 level of the hierarchy"
            ));
        }
    }
    Ok(levels(graph, columns.len(), |level, vertex| text(columns[level], vertex), |_, value| value.clone()))
}

/// A community of one vertex gets no junction, and nor does a part that is the whole of its community.
pub(super) fn communities(graph: &Graph, communities: Option<&Communities>) -> Nesting {
    let partitions = communities.map_or(&[][..], |communities| &communities.levels);
    let members = Vec::from_iter(partitions.iter().map(|level| level.members()));
    let size = |level: usize, vertex| members[level].of(partitions[level].of(vertex)).len();
    let key = |level: usize, vertex| {
        let divides = level == 0 || size(level, vertex) < size(level - 1, vertex);
        (size(level, vertex) > 1 && divides).then(|| partitions[level].of(vertex))
    };
    let census = communities.and_then(|communities| communities.census(graph));
    let label = |level: usize, &part: &u32| match census.as_ref().filter(|_| level == 0) {
        Some(census) => census.communities[part as usize].name.clone(),
        None => {
            let hub = members[level].of(part).iter().max_by_key(|&&vertex| graph.degree(vertex));
            format!("around {}", hub.map_or("", |&hub| graph.label(hub)))
        }
    };
    levels(graph, partitions.len(), key, label)
}

/// Nests by a key at each level, outermost first. Equal keys in different groups are different groups.
fn levels<K: Eq + std::hash::Hash>(
    graph: &Graph,
    count: usize,
    key: impl Fn(usize, u32) -> Option<K>,
    label: impl Fn(usize, &K) -> String,
) -> Nesting {
    let mut nesting = Nesting { parents: vec![NONE; graph.vertex_count()], groups: Vec::new() };
    let mut groups = HashMap::new();
    for vertex in graph.vertices() {
        for (level, key) in (0..count).filter_map(|level| Some((level, key(level, vertex)?))) {
            let above = nesting.parents[vertex as usize];
            let group = groups.entry((above, level, key));
            let group =
                *group.or_insert_with_key(|(.., key)| add_group(&mut nesting, label(level, key), above));
            nesting.parents[vertex as usize] = group;
        }
    }
    nesting
}

pub(super) fn add_group(nesting: &mut Nesting, label: String, parent: u32) -> u32 {
    nesting.groups.push(label);
    nesting.parents.push(parent);
    nesting.parents.len() as u32 - 1
}
