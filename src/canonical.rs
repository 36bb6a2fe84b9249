//! A copy of a graph that owes nothing to the order of its file's rows.
//!
//! Searches and layouts break ties by the numbers of vertices and edges, and those follow the rows. So they
//! work on this copy, which is numbered by id, and their results are carried back.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::cache::sift;
use crate::graph::NONE;
use crate::memory::in_waves;
use crate::{Graph, Result};

const VERTICES_PER_TASK: usize = 1 << 8;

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
        let originals = by_id(original);
        let mut numbers = vec![0; originals.len()];
        originals.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex as usize] = number);

        let adjacency = original.adjacency();
        let edges_from = |vertices: &[u32]| {
            let (mut ends, mut weights, mut later) = (Vec::new(), Vec::new(), Vec::new());
            for &vertex in vertices {
                let own = numbers[vertex as usize];
                let (others, edges) = (adjacency.neighbours(vertex), adjacency.edges(vertex));
                let number = |other: u32| numbers[other as usize];
                sift(
                    others,
                    |other| number(other) > own,
                    |arc| later.push((number(others[arc]), edges[arc])),
                );
                later.sort_unstable_by_key(|&(other, _)| other);
                for (other, edge) in later.drain(..) {
                    ends.push([own, other]);
                    weights.extend(original.weight(edge).map(rounded));
                }
            }
            (ends, weights)
        };
        let mut ends = Vec::with_capacity(original.edge_count());
        let mut weights = Vec::with_capacity(original.weights().map_or(0, <[f64]>::len));
        for (more_ends, more_weights) in in_waves(originals.chunks(VERTICES_PER_TASK), edges_from) {
            ends.extend(more_ends);
            weights.extend(more_weights);
        }
        let graph = Graph::unnamed(originals.len(), ends).with_weights(weights);
        Ok(Self { original, graph, originals, numbers })
    }

    /// Gives the copy to its last user. The numbering stays.
    pub fn take_graph(&mut self) -> Cow<'static, Graph> {
        Cow::Owned(std::mem::take(&mut self.graph))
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

/// The vertices in the order of their ids. Numbers go by their value, which keeps neighbours in a generated
/// grid near in memory.
fn by_id(graph: &Graph) -> Vec<u32> {
    // An id's first bytes settle most comparisons without a look at its text.
    let keyed = |vertex: u32| {
        let (id, mut start) = (graph.id(vertex).as_bytes(), [0; 8]);
        start.iter_mut().zip(id).for_each(|(byte, &own)| *byte = own);
        let digits = if id.iter().all(u8::is_ascii_digit) { id.len() as u32 } else { 0 };
        (digits, u64::from_be_bytes(start), vertex)
    };
    let mut keys: Vec<_> = graph.vertices().into_par_iter().map(keyed).collect();
    let in_full = |vertex: u32| (graph.id(vertex), vertex);
    keys.par_sort_unstable_by(|a, b| {
        (a.0, a.1).cmp(&(b.0, b.1)).then_with(|| in_full(a.2).cmp(&in_full(b.2)))
    });
    keys.iter().map(|key| key.2).collect()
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
