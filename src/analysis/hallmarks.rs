//! The attribute values that set some vertices apart from the rest.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::Graph;

/// A value's share inside must pass its share outside by this much,
const LEAST_LEAD: f64 = 0.1;
/// and by this many standard errors, since a graph has many values and some will lead by chance.
const LEAST_ERRORS: f64 = 3.5;
/// The errors mean little for a value that fewer members have.
const FEWEST_HOLDERS: usize = 3;

/// A value of an attribute that is much commoner in a group than outside it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hallmark {
    /// The attribute's name.
    pub attribute: String,
    /// The value, as text.
    pub value: String,
    /// The share of the group's vertices that have it.
    pub inside: f64,
    /// The share of the other vertices that do.
    pub outside: f64,
}

/// Those of the members, with the one whose shares differ most first. lsqt's own attributes are left out.
pub(crate) fn hallmarks(graph: &Graph, is_member: &[bool]) -> Vec<Hallmark> {
    let (all, members) =
        (graph.vertex_count() as f64, is_member.iter().filter(|&&is_in| is_in).count() as f64);
    let mut found = Vec::new();
    for (name, column) in graph.vertex_attributes().iter().filter(|(name, _)| !name.starts_with("lsqt_")) {
        let mut counts = HashMap::<Cow<str>, [usize; 2]>::new();
        for (vertex, value) in column.iter() {
            counts.entry(value.text()).or_default()[usize::from(is_member[vertex as usize])] += 1;
        }
        for (value, [others, holders]) in counts.into_iter().filter(|(_, counts)| counts[1] >= FEWEST_HOLDERS)
        {
            let (inside, outside) = (holders as f64 / members, others as f64 / (all - members));
            let overall = (holders + others) as f64 / all;
            let error = (overall * (1.0 - overall) * (1.0 / members + 1.0 / (all - members))).sqrt();
            if inside - outside >= LEAST_LEAD.max(LEAST_ERRORS * error) {
                found.push(Hallmark { attribute: name.into(), value: value.into(), inside, outside });
            }
        }
    }
    let lead = |hallmark: &Hallmark| hallmark.inside - hallmark.outside;
    found.sort_by(|a, b| {
        lead(b).total_cmp(&lead(a)).then_with(|| (&a.attribute, &a.value).cmp(&(&b.attribute, &b.value)))
    });
    found
}
