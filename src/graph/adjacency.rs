//! Compressed sparse rows: each vertex's neighbours and the edges that lead to them.
//!
//! Threads share the work by vertex, so each writes to slices of its own and the result does not
//! depend on how many there are.

use std::ops::Range;

use rayon::prelude::*;

use super::NONE;

/// Every part reads all the edges, so more parts than this stop paying.
const MAX_PARTS: usize = 8;
const MIN_SLOTS_PER_PART: usize = 1 << 16;
const EDGES_PER_BATCH: usize = 512;

/// A vertex's entries are in edge order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    edges: Vec<u32>,
}

impl Adjacency {
    pub fn new(vertex_count: usize, ends: &[[u32; 2]]) -> Self {
        let mut starts = vec![0u32; vertex_count + 1];
        for &vertex in ends.as_flattened() {
            starts[vertex as usize + 1] += 1;
        }
        for vertex in 0..vertex_count {
            starts[vertex + 1] += starts[vertex];
        }
        let (mut neighbours, mut edges) = (vec![0; 2 * ends.len()], vec![0; 2 * ends.len()]);
        let (mut free_neighbours, mut free_edges) = (&mut neighbours[..], &mut edges[..]);
        let mut jobs = Vec::new();
        for part in parts(&starts) {
            let slots = ..(starts[part.end] - starts[part.start]) as usize;
            jobs.extend(
                (free_neighbours.split_off_mut(slots).zip(free_edges.split_off_mut(slots)))
                    .map(|slices| (part, slices)),
            );
        }
        jobs.into_par_iter().for_each(|(part, (neighbours, edges))| {
            fill(part.start as u32, &starts[part], ends, neighbours, edges);
        });
        Self { starts, neighbours, edges }
    }

    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.slots(vertex)]
    }

    /// Where each vertex's neighbours start, and all of them.
    pub fn rows(&self) -> (&[u32], &[u32]) {
        (&self.starts, &self.neighbours)
    }

    /// In step with [`Self::neighbours`].
    pub fn edges(&self, vertex: u32) -> &[u32] {
        &self.edges[self.slots(vertex)]
    }

    /// Each edge that joins the same two vertices as an earlier one, with the earliest such edge.
    /// The repeats of one edge come in order.
    pub(super) fn repeats(&self) -> Vec<(u32, u32)> {
        let repeats_in = |part: Range<usize>| {
            let mut repeats = Vec::new();
            // One more than the slot in which each vertex was last seen as a neighbour.
            let mut seen = vec![0u32; self.starts.len()];
            for vertex in part {
                let slots = self.slots(vertex as u32);
                for slot in slots.clone() {
                    let neighbour = self.neighbours[slot] as usize;
                    if seen[neighbour] as usize <= slots.start {
                        seen[neighbour] = slot as u32 + 1;
                    } else if vertex < neighbour {
                        repeats.push((self.edges[slot], self.edges[seen[neighbour] as usize - 1]));
                    }
                }
            }
            repeats
        };
        parts(&self.starts).into_par_iter().map(repeats_in).collect::<Vec<_>>().concat()
    }

    /// Renames each edge to `new_edge`, dropping those sent to [`NONE`].
    pub(super) fn renumber_edges(&mut self, new_edge: impl Fn(u32) -> u32 + Sync) {
        self.edges.par_iter_mut().with_min_len(MIN_SLOTS_PER_PART).for_each(|edge| *edge = new_edge(*edge));
        let (mut kept, mut first) = (0, 0);
        for end in &mut self.starts[1..] {
            for slot in first..*end as usize {
                (self.neighbours[kept], self.edges[kept]) = (self.neighbours[slot], self.edges[slot]);
                kept += usize::from(self.edges[slot] != NONE);
            }
            first = std::mem::replace(end, kept as u32) as usize;
        }
        for slots in [&mut self.neighbours, &mut self.edges] {
            slots.truncate(kept);
            slots.shrink_to_fit();
        }
    }

    fn slots(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }
}

/// Cuts the vertices into one range for each thread, with about as many slots in each.
fn parts(starts: &[u32]) -> Vec<Range<usize>> {
    let vertex_count = starts.len() - 1;
    let slots = starts[vertex_count] as usize;
    let count = (slots / MIN_SLOTS_PER_PART).clamp(1, rayon::current_num_threads().min(MAX_PARTS));
    let first = |part: usize| starts.partition_point(|&start| (start as usize) < slots / count * part);
    (0..count)
        .map(|part| first(part)..if part + 1 < count { first(part + 1) } else { vertex_count })
        .collect()
}

/// Writes the entries of the vertices from `first` on, whose slots begin at `starts`.
fn fill(first: u32, starts: &[u32], ends: &[[u32; 2]], neighbours: &mut [u32], edges: &mut [u32]) {
    let mut next: Vec<u32> = starts.iter().map(|start| start - starts[0]).collect();
    // Picking a batch out first, with no branch to mispredict, lets its cache misses overlap.
    let mut picked = [[0u32; 3]; 2 * EDGES_PER_BATCH];
    for (batch, first_edge) in ends.chunks(EDGES_PER_BATCH).zip((0u32..).step_by(EDGES_PER_BATCH)) {
        let mut count = 0;
        for (&[source, target], edge) in batch.iter().zip(first_edge..) {
            for (from, to) in [(source, target), (target, source)] {
                let offset = from.wrapping_sub(first);
                picked[count] = [offset, to, edge];
                count += usize::from((offset as usize) < next.len());
            }
        }
        for [place, ..] in &mut picked[..count] {
            let slot = &mut next[*place as usize];
            *place = *slot;
            *slot += 1;
        }
        for &[slot, to, edge] in &picked[..count] {
            neighbours[slot as usize] = to;
            edges[slot as usize] = edge;
        }
    }
}
