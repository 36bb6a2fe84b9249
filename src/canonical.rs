//! A copy of a graph that owes nothing to the order of its file's rows.
//!
//! Searches and layouts break ties by the numbers of vertices and edges, and those follow the rows. So they
//! work on this copy, which is numbered by id, and their results are carried back.

use rayon::prelude::*;

use crate::graph::NONE;
use crate::{Graph, Result};

const VERTICES_PER_TASK: usize = 1 << 10;

pub(crate) struct Canonical<'a> {
    pub original: &'a Graph,
    /// It has edges and weights, and nothing else.
    pub graph: Graph,
    /// The original of each of its vertices.
    pub originals: Vec<u32>,
    /// Its vertex for each of the original's.
    pub numbers: Vec<u32>,
}

impl<'a> Canonical<'a> {
    pub fn new(original: &'a Graph) -> Result<Self> {
        // Numbers go by their value, which keeps neighbours in a generated grid near in memory.
        let key = |&vertex: &u32| {
            let id = original.id(vertex);
            (if id.bytes().all(|byte| byte.is_ascii_digit()) { id.len() } else { 0 }, id)
        };
        let mut originals = Vec::from_iter(original.vertices());
        originals.par_sort_by_key(key);
        let mut numbers = vec![0; originals.len()];
        originals.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex as usize] = number);

        let adjacency = original.adjacency();
        let edges_from = |vertices: &[u32]| {
            let (mut ends, mut weights, mut later) = (Vec::new(), Vec::new(), Vec::new());
            for &vertex in vertices {
                let own = numbers[vertex as usize];
                let others = adjacency.neighbours(vertex).iter().map(|&other| numbers[other as usize]);
                later.extend(others.zip(adjacency.edges(vertex)).filter(|&(other, _)| other > own));
                later.sort_unstable_by_key(|&(other, _)| other);
                for (other, &edge) in later.drain(..) {
                    ends.push([own, other]);
                    weights.extend(original.weight(edge).map(rounded));
                }
            }
            (ends, weights)
        };
        let (ends, weights): (Vec<_>, Vec<_>) =
            originals.par_chunks(VERTICES_PER_TASK).map(edges_from).unzip();
        let ends = ends.into_iter().fold(Vec::with_capacity(original.edge_count()), |mut all, run| {
            all.extend(run);
            all
        });
        let graph = match original.is_weighted() {
            true => Graph::from_arrays(originals.len() as u32, &ends, Some(&weights.concat()))?,
            false => Graph::unnamed(originals.len(), ends),
        };
        Ok(Self { original, graph, originals, numbers })
    }

    /// Values by the original's vertices, from values by the copy's.
    pub fn restore<T: Copy>(&self, values: &[T]) -> Vec<T> {
        picked(values, &self.numbers)
    }

    /// Values by the copy's vertices, from values by the original's.
    pub fn adopt<T: Copy>(&self, values: &[T]) -> Vec<T> {
        picked(values, &self.originals)
    }
}

/// The values at these places.
pub(crate) fn picked<T: Copy>(values: &[T], places: &[u32]) -> Vec<T> {
    places.iter().map(|&place| values[place as usize]).collect()
}

/// A forest's parents once vertex `olds[new]` has become `new`. `news` is the inverse.
pub(crate) fn renumbered_parents(parents: &[u32], olds: &[u32], news: &[u32]) -> Vec<u32> {
    olds.iter().map(|&old| news.get(parents[old as usize] as usize).copied().unwrap_or(NONE)).collect()
}

/// The vertices that are not known, each after a neighbour that is known or listed, unless its component has none.
pub(crate) fn outwards(graph: &Graph, mut is_known: Vec<bool>) -> Vec<u32> {
    let mut queue = Vec::from_iter(graph.vertices().filter(|&vertex| is_known[vertex as usize]));
    let (first, mut next, mut starts) = (queue.len(), 0, graph.vertices());
    loop {
        let mut is_new = |&vertex: &u32| !std::mem::replace(&mut is_known[vertex as usize], true);
        if next == queue.len() {
            let Some(start) = starts.find(&mut is_new) else { return queue.split_off(first) };
            queue.push(start);
        }
        let vertex = queue[next];
        queue.extend(graph.neighbours(vertex).filter(is_new));
        next += 1;
    }
}

/// Drops the last bits of a sum of rows, which depend on their order.
fn rounded(weight: f64) -> f64 {
    const HALF: u64 = 1 << 23;
    let near = f64::from_bits(weight.to_bits().wrapping_add(HALF) & !(2 * HALF - 1));
    if weight.is_normal() && near.is_normal() { near } else { weight }
}
