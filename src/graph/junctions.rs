//! A graph joined with a hierarchy's junctions and links, so that the hierarchy is one of its spanning
//! trees and can be checked and laid out like any other.

use super::{Adjacency, Graph, NONE};

impl Graph {
    /// The vertices then the junctions, and the edges then the links to `parents` that are not edges.
    /// It has ids and edges, and nothing else.
    pub(crate) fn with_junctions(&self, junctions: &Self, parents: &[u32]) -> Self {
        let (mut ids, mut ends) = (self.ids.clone(), self.ends.clone());
        for junction in junctions.vertices() {
            ids.push(junctions.id(junction));
        }
        let is_edge = |child: u32, parent: u32| {
            self.vertices().contains(&child) && self.adjacency.neighbours(child).contains(&parent)
        };
        let links = (0..).zip(parents).filter(|&(child, &parent)| parent != NONE && !is_edge(child, parent));
        ends.extend(links.map(|(child, &parent)| [child, parent]));
        Self { adjacency: Adjacency::new(ids.len(), &ends), ids, ends, ..Self::default() }
    }
}
