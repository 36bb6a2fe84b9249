//! The two kinds of vertex in a bipartite graph.

use crate::{Graph, Value};

/// With fewer edges than this for each vertex, a graph's edges may all run one way by chance.
const FEWEST_EDGES_PER_VERTEX: f64 = 1.1;
/// How many attributes are tried.
const MOST_ATTRIBUTES: usize = 50;

#[derive(Debug)]
pub(super) struct TwoKinds {
    pub names: [String; 2],
    /// By vertex.
    pub is_second: Vec<bool>,
}

impl TwoKinds {
    /// The values of an attribute that every edge crosses or else, if no vertex is both, sources and targets.
    pub fn of(graph: &Graph) -> Option<Self> {
        let ends = graph.all_ends();
        let &[source, target] = ends.first().filter(|_| ends.len() > 2)?;
        let of_attribute = |(name, column): (&str, &crate::graph::Column)| {
            let values = [column.get(source)?, column.get(target)?];
            let crosses = |ends: &[u32; 2]| {
                let [a, b] = ends.map(|end| column.get(end));
                [a, b] == values.map(Some) || [b, a] == values.map(Some)
            };
            let text = |value: &Value| {
                if let Value::Text(text) = value { text.to_string() } else { format!("{name} {value}") }
            };
            (values[0] != values[1] && ends.iter().all(crosses)).then(|| {
                let mut values = values;
                values.sort_by_key(|value| value.to_string());
                Self {
                    names: values.map(text),
                    is_second: graph.vertices().map(|vertex| column.get(vertex) == Some(values[1])).collect(),
                }
            })
        };
        graph.vertex_attributes().iter().take(MOST_ATTRIBUTES).find_map(of_attribute).or_else(|| {
            let mut is_second = vec![false; graph.vertex_count()];
            ends.iter().for_each(|&[_, target]| is_second[target as usize] = true);
            let is_dense = ends.len() as f64 >= FEWEST_EDGES_PER_VERTEX * is_second.len() as f64;
            let are_apart = is_dense && ends.iter().all(|&[source, _]| !is_second[source as usize]);
            are_apart.then(|| Self { names: ["sources", "targets"].map(String::from), is_second })
        })
    }
}
