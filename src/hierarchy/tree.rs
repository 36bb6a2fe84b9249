//! A tree over a graph's vertices and, numbered after them, junctions.

use hashbrown::HashSet;

use super::{Hierarchy, sources};
use crate::community::Communities;
use crate::graph::{NONE, Nesting};
use crate::{Error, Graph, GraphBuilder, Result};

/// The label of the junction that joins a hierarchy's top level.
const TOP: &str = "top level";

#[derive(Clone, Debug, Default)]
pub(crate) struct NodeTree {
    /// Per node; [`NONE`] for a root.
    pub parents: Vec<u32>,
    /// The junctions' ids, labels and attributes, as a graph with no edges.
    pub junctions: Graph,
}

impl NodeTree {
    /// One tree that holds all the vertices.
    pub fn new(graph: &Graph, hierarchy: &Hierarchy, warnings: &mut Vec<String>) -> Result<Self> {
        let nesting = match hierarchy {
            Hierarchy::Parent(name) => sources::parents(graph, name)?,
            Hierarchy::Path(separator) => sources::paths(graph, separator)?,
            Hierarchy::By(names) => sources::attributes(graph, names, warnings)?,
            Hierarchy::File => graph.nesting().cloned().ok_or_else(|| {
                let nestings = "DOT clusters, nested GraphML or GEXF, or JSON children";
                Error::Invalid(format!("the file does not nest its vertices, as {nestings} do"))
            })?,
            Hierarchy::Community => return Self::of_communities(graph, None),
        };
        Self::of_nesting(graph, nesting)
    }

    /// With no communities in use, every vertex hangs from one junction.
    pub fn of_communities(graph: &Graph, communities: Option<&Communities>) -> Result<Self> {
        Self::of_nesting(graph, sources::communities(graph, communities))
    }

    fn of_nesting(graph: &Graph, mut nesting: Nesting) -> Result<Self> {
        if nesting.parents.iter().filter(|&&parent| parent == NONE).count() > 1 {
            let top = nesting.parents.len() as u32;
            nesting.parents.iter_mut().filter(|parent| **parent == NONE).for_each(|parent| *parent = top);
            sources::add_group(&mut nesting, TOP.into(), NONE);
        }
        let vertex_ids: HashSet<&str> = graph.vertices().map(|vertex| graph.id(vertex)).collect();
        let mut junctions = GraphBuilder::undirected();
        for (number, label) in nesting.groups.iter().enumerate() {
            let mut id = label.clone();
            while id.is_empty() || vertex_ids.contains(id.as_str()) || junctions.ids().find(&id).is_some() {
                id += &format!("#{number}");
            }
            let junction = junctions.vertex(&id)?;
            junctions.label(junction, label);
        }
        Ok(Self { parents: nesting.parents, junctions: junctions.build() })
    }

    pub fn to_nesting(&self) -> Nesting {
        let labels = self.junctions.vertices().map(|junction| self.junctions.label(junction).to_owned());
        Nesting { parents: self.parents.clone(), groups: labels.collect() }
    }

    /// Whether it has no junctions, and every link is one of the graph's edges.
    pub fn is_made_of_edges(&self, graph: &Graph) -> bool {
        let is_edge =
            |(child, &parent): (u32, &u32)| parent == NONE || graph.neighbours(child).any(|to| to == parent);
        self.junctions.vertex_count() == 0 && graph.vertices().zip(&self.parents).all(is_edge)
    }

    /// Whether each vertex is more than a group: it has edges, or holds nothing.
    pub fn true_vertices(&self, graph: &Graph) -> Vec<bool> {
        let mut is_vertex = vec![true; graph.vertex_count()];
        for &parent in self.parents.iter().filter(|&&parent| graph.vertices().contains(&parent)) {
            is_vertex[parent as usize] = graph.degree(parent) > 0;
        }
        is_vertex
    }

    /// The tree of the kept vertices, in which any other node that holds one is a junction. Also gives
    /// each node's old number.
    pub fn retain(&self, graph: &Graph, is_kept: &[bool]) -> Result<(Self, Vec<u32>)> {
        let mut old_nodes: Vec<u32> = graph.vertices().filter(|&vertex| is_kept[vertex as usize]).collect();
        let mut is_needed = vec![false; self.parents.len()];
        for mut node in old_nodes.iter().copied() {
            while node != NONE && !std::mem::replace(&mut is_needed[node as usize], true) {
                node = self.parents[node as usize];
            }
        }
        let mut junctions = GraphBuilder::undirected();
        for node in
            (0..self.parents.len()).filter(|&node| is_needed[node] && is_kept.get(node) != Some(&true))
        {
            match node.checked_sub(graph.vertex_count()) {
                Some(junction) => copy(&mut junctions, &self.junctions, junction as u32)?,
                None => copy(&mut junctions, graph, node as u32)?,
            }
            old_nodes.push(node as u32);
        }
        let mut numbers = vec![NONE; self.parents.len()];
        old_nodes.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);
        let parent = |&old: &u32| numbers.get(self.parents[old as usize] as usize).copied().unwrap_or(NONE);
        Ok((
            Self { parents: old_nodes.iter().map(parent).collect(), junctions: junctions.build() },
            old_nodes,
        ))
    }
}

fn copy(builder: &mut GraphBuilder, graph: &Graph, vertex: u32) -> Result<()> {
    let copy = builder.vertex(graph.id(vertex))?;
    builder.label(copy, graph.label(vertex));
    if let Some([x, y]) = graph.input_position(vertex) {
        builder.position(copy, x, y);
    }
    for (name, column) in graph.vertex_attributes().iter() {
        column.get(vertex).inspect(|&value| builder.attribute(copy, name, value.clone()));
    }
    Ok(())
}
