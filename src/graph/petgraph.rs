//! Conversion from petgraph's graphs.

use std::fmt::Display;

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};

use super::{Graph, GraphBuilder, NONE};
use crate::Result;

impl Graph {
    /// Converts a petgraph graph of any kind, keeping its order and direction.
    ///
    /// A vertex's id is its index in `graph`. `label` and `weight` say what to make of the data on
    /// nodes and edges; return `None` for no label, or no weight.
    ///
    /// ```
    /// let mut roads = petgraph::Graph::new_undirected();
    /// let (york, hull) = (roads.add_node("York"), roads.add_node("Hull"));
    /// roads.add_edge(york, hull, 61.0);
    /// let graph = lsqt::Graph::from_petgraph(&roads, |town| Some(*town), |km| Some(*km))?;
    /// assert_eq!((graph.label(1), graph.weight(0)), ("Hull", Some(61.0)));
    /// # Ok::<(), lsqt::Error>(())
    /// ```
    pub fn from_petgraph<G, L: Display>(
        graph: G,
        mut label: impl FnMut(&G::NodeWeight) -> Option<L>,
        mut weight: impl FnMut(&G::EdgeWeight) -> Option<f64>,
    ) -> Result<Self>
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let mut builder = GraphBuilder::undirected();
        let mut vertex_of_index = vec![NONE; graph.node_bound()];
        for node in graph.node_references() {
            let index = graph.to_index(node.id());
            vertex_of_index[index] = builder.vertex(&index.to_string())?;
            if let Some(label) = label(node.weight()) {
                builder.label(vertex_of_index[index], &label.to_string());
            }
        }
        for edge in graph.edge_references() {
            let [source, target] =
                [edge.source(), edge.target()].map(|end| vertex_of_index[graph.to_index(end)]);
            builder.row(source, target, weight(edge.weight()), graph.is_directed())?;
        }
        Ok(builder.build())
    }
}
