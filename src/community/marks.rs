//! The attribute values that mark detected communities clearly enough to name them.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::{Census, Standing};
use crate::Graph;

/// This share of a community must have the value,
const LEAST_INSIDE: f64 = 0.8;
/// and this share of those that have it must be in the community, so that it can name no other.
const LEAST_GATHERED: f64 = 0.7;
/// Fewer could share a value by chance.
const FEWEST_HOLDERS: usize = 5;

#[derive(Clone, Debug)]
pub(crate) struct Marker {
    attribute: String,
    value: String,
}

impl Marker {
    pub fn is_held_by(&self, graph: &Graph, vertex: u32) -> bool {
        let value = graph.vertex_attributes().column(&self.attribute).and_then(|column| column.get(vertex));
        value.is_some_and(|value| value.text() == self.value)
    }
}

/// Renames each firm, major community that a value marks.
pub(super) fn name_by_values(census: &mut Census, graph: &Graph) {
    let mut best = vec![0.0; census.major];
    // Exports of lsqt's and of Gephi's hold communities, and colours stand for something else.
    let says_nothing =
        |name: &str| name.starts_with("lsqt_") || ["color", "colour", "modularity_class"].contains(&name);
    for (attribute, column) in graph.vertex_attributes().iter().filter(|(name, _)| !says_nothing(name)) {
        // For each value: how many have it, and by a majority vote the one community that might hold most.
        let mut votes = HashMap::<Cow<str>, (usize, u32, usize)>::new();
        for (vertex, value) in column.iter() {
            let ((holders, leader, lead), group) =
                (votes.entry(value.text()).or_default(), census.partition.of(vertex));
            *leader = if *lead == 0 { group } else { *leader };
            (*holders, *lead) = (*holders + 1, if *leader == group { *lead + 1 } else { *lead - 1 });
        }
        for (value, (holders, group, _)) in votes {
            let (members, place) = (census.members(group), group as usize);
            let could_fill = holders as f64 >= LEAST_INSIDE * members.len() as f64;
            if place >= census.major
                || !could_fill
                || census.standing(group) != Standing::Firm
                || value.trim().is_empty()
            {
                continue;
            }
            let inside = members
                .iter()
                .filter(|&&vertex| column.get(vertex).is_some_and(|own| own.text() == value))
                .count();
            let (share, gathered) = (inside as f64 / members.len() as f64, inside as f64 / holders as f64);
            if inside >= FEWEST_HOLDERS
                && share >= LEAST_INSIDE
                && gathered >= LEAST_GATHERED
                && share * gathered > best[place]
            {
                let community = &mut census.communities[place];
                let speaks_for_itself = value.chars().filter(|letter| letter.is_alphabetic()).count() > 1
                    && !["true", "false"].contains(&&*value);
                let name =
                    if speaks_for_itself { value.to_string() } else { format!("{attribute} = {value}") };
                (community.name, community.marker) =
                    (name, Some(Marker { attribute: attribute.into(), value: value.into() }));
                best[place] = share * gathered;
            }
        }
    }
}
