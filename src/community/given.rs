//! The user's own groups, from a vertex attribute.

use hashbrown::HashMap;

use super::partition::Partition;
use crate::sets::Sets;
use crate::{Graph, Result, Value};

/// What the group of the vertices that lack the attribute is called.
pub(super) const NO_VALUE: &str = "(no value)";

/// The name of the vertex's group.
pub(super) fn value(graph: &Graph, attribute: &str, vertex: u32) -> Option<String> {
    graph.attribute(vertex, attribute).map(Value::to_string).filter(|value| !value.is_empty())
}

/// A group for each value, numbered from the largest, and what the user should know of them.
pub(super) fn groups(graph: &Graph, attribute: &str) -> Result<(Partition, Vec<String>)> {
    graph.vertex_column(attribute)?;
    let (mut numbers, mut missing) = (HashMap::new(), 0);
    let number = |vertex: u32| {
        let (value, next) = (value(graph, attribute, vertex), numbers.len() as u32);
        missing += usize::from(value.is_none());
        *numbers.entry(value).or_insert(next)
    };
    let groups = Partition::new(graph.vertices().map(number).collect()).largest_first();
    let mut warnings = Vec::new();
    if missing > 0 {
        let subject = if missing == 1 { "vertex has" } else { "vertices have" };
        warnings.push(format!("{missing} {subject} no {attribute:?}; such vertices form one group"));
    }

    let (mut sets, mut parts) = (Sets::new(graph.vertex_count()), groups.sizes());
    for &[source, target] in graph.all_ends() {
        let joins = groups.of(source) == groups.of(target) && sets.unite(source, target);
        parts[groups.of(source) as usize] -= u32::from(joins);
    }
    let split = Vec::from_iter(groups.parts().filter(|&group| parts[group as usize] > 1));
    if let Some(&first) = split.first() {
        let name = value(graph, attribute, groups.members().of(first)[0]).unwrap_or_else(|| NO_VALUE.into());
        let others = match split.len() - 1 {
            0 => String::new(),
            1 => ", as is 1 other group".to_owned(),
            count => format!(", as are {count} other groups"),
        };
        let count = parts[first as usize];
        warnings
            .push(format!("the group {name:?} is not connected, and is split into {count} parts{others}"));
    }
    Ok((groups, warnings))
}
