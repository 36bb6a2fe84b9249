//! The hierarchies that a graph seems to have, for the viewer to offer.

use hashbrown::HashSet;

use super::Hierarchy;
use crate::{Graph, Value};

const SAMPLE: usize = 2_000;
const SEPARATORS: [&str; 5] = ["/", "::", ".", "\\", ">"];
const MOST_ATTRIBUTES: usize = 20;

impl Hierarchy {
    pub(crate) fn likely(graph: &Graph) -> Vec<Self> {
        let mut found = Vec::from_iter(graph.nesting().map(|_| Self::File));
        let ids = Vec::from_iter(graph.vertices().take(SAMPLE).map(|vertex| graph.id(vertex)));
        let splits =
            |separator: &&str| 2 * ids.iter().filter(|id| id.contains(separator)).count() > ids.len();
        found.extend(SEPARATORS.into_iter().filter(splits).map(|separator| Self::Path(separator.into())));
        let of_attribute = |(name, column): (&str, &crate::graph::Column)| {
            let values = || column.iter().take(SAMPLE).map(|(_, value)| value);
            let distinct = values().map(Value::to_string).collect::<HashSet<_>>().len();
            let is_measure = values().any(|value| matches!(value, Value::Float(_)));
            if name.to_lowercase().contains("parent") || name.eq_ignore_ascii_case("pid") {
                return Some(Self::Parent(name.into()));
            }
            (!is_measure && (2..=values().count() / 2).contains(&distinct))
                .then(|| Self::By(vec![name.into()]))
        };
        found.extend(graph.vertex_attributes().iter().filter_map(of_attribute).take(MOST_ATTRIBUTES));
        found.push(Self::Community);
        found
    }
}
