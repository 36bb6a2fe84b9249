//! Ever coarser versions of a connected graph.
//!
//! A node of the next level is a node of this one with the neighbours that are still free. Such clusters are
//! all about as many hops across, so at every level the edges can count as equally long.

use crate::graph::{Adjacency, NONE};

pub(super) struct CoarseGraph {
    pub adjacency: Adjacency,
    /// The number of vertices in each node.
    pub masses: Vec<f32>,
}

/// How the nodes of one level become those of the next.
pub(super) struct Clusters {
    /// By finer node.
    pub owners: Vec<u32>,
    /// The finer node in the middle of each.
    pub centres: Vec<u32>,
}

impl CoarseGraph {
    pub fn len(&self) -> usize {
        self.masses.len()
    }

    pub fn coarsened(&self) -> (Clusters, Self) {
        let neighbours =
            |node: usize| self.adjacency.neighbours(node as u32).iter().map(|&other| other as usize);
        let (mut owners, mut centres) = (vec![NONE; self.len()], Vec::new());
        for node in 0..self.len() {
            // Among nodes that are mostly taken, a cluster would be a sliver.
            let free = || neighbours(node).filter(|&other| owners[other] == NONE).count();
            if owners[node] == NONE && 2 * free() >= neighbours(node).len() {
                for member in neighbours(node).chain([node]) {
                    owners[member] = owners[member].min(centres.len() as u32);
                }
                centres.push(node as u32);
            }
        }
        let taken = owners.clone();
        for node in (0..self.len()).filter(|&node| taken[node] == NONE) {
            owners[node] =
                neighbours(node).map(|other| taken[other]).find(|&owner| owner != NONE).unwrap_or(0);
        }

        let (mut masses, mut ends) = (vec![0.0; centres.len()], Vec::new());
        for (node, &owner) in owners.iter().enumerate() {
            masses[owner as usize] += self.masses[node];
            ends.extend(
                neighbours(node).filter(|&other| owners[other] > owner).map(|other| [owner, owners[other]]),
            );
        }
        ends.sort_unstable();
        ends.dedup();
        (Clusters { owners, centres }, Self { adjacency: Adjacency::new(masses.len(), &ends), masses })
    }
}
