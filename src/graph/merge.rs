//! Turns rows into edges: leaves out self-loops and merges repeats.
//!
//! Repeats are found in the adjacency lists, which the graph needs anyway, so no table of pairs is
//! ever built and a file without repeats costs one extra pass.

use super::{Adjacency, Direction, Graph, NONE};

/// How far apart, for their size, two weights may be and differ only by round-off in single precision.
const ROUND_OFF: f64 = 1e-6;

impl Graph {
    /// Makes the graph simple. On entry each per-edge list has one entry for every row.
    pub(super) fn merge_rows(&mut self) {
        self.adjacency = Adjacency::new(self.ids.len(), &self.ends);
        let repeats = self.adjacency.repeats();
        let loops = self.edges().filter(|&row| self.ends[row as usize][0] == self.ends[row as usize][1]);
        let kept = Kept::all_but(self.ends.len(), loops.chain(repeats.iter().map(|repeat| repeat.0)));
        self.merged_edges = repeats.len() as u64;
        self.self_loops = (kept.dropped - repeats.len()) as u64;

        if repeats.is_empty() {
            self.edge_attributes.renumber(|row| kept.number(row));
            self.retain_times(|row| kept.number(row) != NONE);
        } else if self.edge_attributes.iter().next().is_some() || self.times.is_some() {
            let mut first_of = Vec::from_iter(self.edges());
            repeats.iter().for_each(|&(row, first)| first_of[row as usize] = first);
            let of_kept_rows = self.keep_rows(&first_of, &kept);
            self.edge_attributes.renumber(|row| kept.number(first_of[row as usize]));
            for (name, mut column) in
                of_kept_rows.into_iter().filter(|(_, column)| column.iter().next().is_some())
            {
                column.renumber(|row| row);
                self.edge_attributes.append(&name, column);
            }
        }
        for &(row, first) in &repeats {
            self.absorb(first as usize, row as usize);
        }
        if kept.dropped > 0 {
            rayon::join(
                || self.adjacency.renumber_edges(|row| kept.number(row)),
                || {
                    kept.retain(&mut self.ends);
                    kept.retain(&mut self.directions);
                    kept.retain(&mut self.weights);
                    kept.retain(&mut self.backward_weights);
                },
            );
        }
    }

    fn absorb(&mut self, first: usize, row: usize) {
        let backward = self.ends[row][0] != self.ends[first][0];
        if let Some(&weight) = self.weights.get(row) {
            self.weights[first] += weight;
            if let Some(&against) = self.backward_weights.get(row) {
                self.backward_weights[first] += if backward { weight - against } else { against };
            }
        }
        match self.direction(row as u32) {
            Direction::Undirected => {}
            Direction::Forward if !backward && self.directions[first] != Direction::Both => {
                self.directions[first] = Direction::Forward;
            }
            _ => self.directions[first] = Direction::Both,
        }
    }

    /// Whether every edge runs both ways, with the same weight each way up to round-off.
    pub(crate) fn is_symmetric(&self) -> bool {
        let is_half = |(back, sum): (&f64, &f64)| {
            !sum.is_finite() || (back + back - sum).abs() <= ROUND_OFF * sum.abs() + f64::EPSILON
        };
        self.directions.iter().all(|&direction| direction == Direction::Both)
            && self.backward_weights.iter().zip(&self.weights).all(is_half)
    }

    /// Whether any edge runs both ways.
    pub(crate) fn has_mutual_edge(&self) -> bool {
        self.directions.contains(&Direction::Both)
    }

    pub(crate) fn forget_direction(&mut self) {
        (self.directions, self.backward_weights) = (Vec::new(), Vec::new());
        self.rows.forget_direction();
    }

    /// Counts each edge once, although it was listed both ways.
    pub(crate) fn forget_mirror_image(&mut self) {
        self.merged_edges -= self.ends.len() as u64;
        self.weights.iter_mut().for_each(|weight| *weight /= 2.0);
        self.rows.halve_weights();
        self.forget_direction();
    }
}

/// Which items stay and what their new numbers are, small enough to stay in the cache.
pub(super) struct Kept {
    /// For each 32 items: a bit for each that stays, and how many stay before them.
    blocks: Vec<(u32, u32)>,
    pub dropped: usize,
}

impl Kept {
    /// `dropped` must not repeat an item.
    pub fn all_but(count: usize, dropped: impl Iterator<Item = u32>) -> Self {
        let mut blocks = vec![(u32::MAX, 0); count.div_ceil(32)];
        let mut total = 0;
        for item in dropped {
            blocks[item as usize / 32].0 &= !(1 << (item % 32));
            total += 1;
        }
        let mut before = 0;
        for block in &mut blocks {
            block.1 = before;
            before += block.0.count_ones();
        }
        Self { blocks, dropped: total }
    }

    /// The item's new number, or [`NONE`].
    pub fn number(&self, item: u32) -> u32 {
        let ((bits, before), bit) = (self.blocks[item as usize / 32], 1 << (item % 32));
        if bits & bit == 0 { NONE } else { before + (bits & (bit - 1)).count_ones() }
    }

    pub fn retain<T>(&self, values: &mut Vec<T>) {
        let mut items = 0..;
        values.retain(|_| items.next().is_some_and(|item| self.number(item) != NONE));
        values.shrink_to_fit();
    }
}
