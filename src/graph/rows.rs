//! The rows behind merged edges, kept where their attributes differ or they have times.
//!
//! An edge whose rows are all alike is its own one row. The rows of any other are numbered after the
//! edges, in the same attribute columns, so a plain list pays nothing.

use std::ops::Range;

use rayon::prelude::*;

use super::merge::Kept;
use super::numbers::Numbers;
use super::{Column, Direction, Graph, NONE, Value};

/// The kept rows, in the order of their edges.
#[derive(Clone, Debug, Default)]
pub(crate) struct KeptRows {
    edges: Vec<u32>,
    /// Empty when the graph is unweighted.
    weights: Numbers,
    /// Empty when it is undirected.
    ways: Vec<[bool; 2]>,
}

/// What an edge, or some of its rows, amount to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Amount {
    pub weight: Option<f64>,
    /// The part of that which runs from the edge's target to its source.
    pub backward_weight: f64,
    /// Whether any of it runs from source to target, and whether any runs back.
    pub ways: [bool; 2],
}

impl Amount {
    pub fn direction(self) -> Direction {
        match self.ways {
            [false, false] => Direction::Undirected,
            [true, true] => Direction::Both,
            _ => Direction::Forward,
        }
    }

    /// Whether all of it runs from the edge's target to its source.
    pub fn is_reversed(self) -> bool {
        self.ways == [false, true]
    }

    /// As seen from the end that it runs from.
    pub fn oriented(self) -> Self {
        if self.is_reversed() { Self { backward_weight: 0.0, ways: [true, false], ..self } } else { self }
    }

    /// How much of it runs from source to target. What has no direction counts half each way.
    pub fn forward_share(self) -> f64 {
        let [forward, back] = [self.weight.unwrap_or(0.0) - self.backward_weight, self.backward_weight];
        match self.ways {
            [true, false] => 1.0,
            [false, true] => 0.0,
            [true, true] if (forward.abs() + back.abs()).is_normal() => {
                forward.abs() / (forward.abs() + back.abs())
            }
            _ => 0.5,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            weight: self.weight.zip(other.weight).map(|(a, b)| a + b),
            backward_weight: self.backward_weight + other.backward_weight,
            ways: [0, 1].map(|way| self.ways[way] | other.ways[way]),
        }
    }
}

impl KeptRows {
    /// Rows must come in the order of their edges. `ways` is `None` in an undirected graph.
    pub fn push(&mut self, edge: u32, weight: Option<f64>, ways: Option<[bool; 2]>) {
        self.edges.push(edge);
        weight.into_iter().for_each(|weight| self.weights.push(weight));
        self.ways.extend(ways);
    }

    pub fn len(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn forget_direction(&mut self) {
        self.ways = Vec::new();
    }

    pub(super) fn halve_weights(&mut self) {
        self.weights = self.weights.iter().map(|weight| weight / 2.0).collect();
    }

    fn shrink_to_fit(&mut self) {
        self.edges.shrink_to_fit();
        self.weights.shrink_to_fit();
        self.ways.shrink_to_fit();
    }

    #[cfg(test)]
    pub(super) fn bytes(&self) -> usize {
        size_of::<u32>() * self.edges.capacity()
            + self.weights.bytes()
            + size_of::<[bool; 2]>() * self.ways.capacity()
    }

    fn retain(&mut self, rows: &Kept) {
        rows.retain(&mut self.edges);
        self.weights = self.weights.only(|row| rows.number(row) != NONE);
        rows.retain(&mut self.ways);
    }
}

impl Graph {
    /// The length of a table with an entry for each edge and then for each kept row.
    pub(crate) fn row_slots(&self) -> usize {
        self.edge_count() + self.rows.len()
    }

    /// The edge's kept rows, or else the edge itself.
    pub(crate) fn rows_of(&self, edge: u32) -> Range<u32> {
        let first_from = |edge| (self.edge_count() + self.rows.edges.partition_point(|&of| of < edge)) as u32;
        Some(first_from(edge)..first_from(edge + 1)).filter(|rows| !rows.is_empty()).unwrap_or(edge..edge + 1)
    }

    /// In the order of the rows, which is theirs too.
    pub(crate) fn edges_of_kept_rows(&self) -> &[u32] {
        &self.rows.edges
    }

    /// Each edge whose rows are kept, with those rows.
    pub(crate) fn kept_rows(&self) -> impl Iterator<Item = (u32, Range<u32>)> {
        let mut next = self.edge_count() as u32;
        self.rows.edges.chunk_by(|a, b| a == b).map(move |run| {
            next += run.len() as u32;
            (run[0], next - run.len() as u32..next)
        })
    }

    /// Every edge, with its [`Self::rows_of`].
    pub(crate) fn rows_by_edge(&self) -> impl Iterator<Item = (u32, Range<u32>)> {
        let mut kept = self.kept_rows().peekable();
        self.edges().map(move |edge| kept.next_if(|run| run.0 == edge).unwrap_or((edge, edge..edge + 1)))
    }

    /// Every edge that is its own row, and every kept row.
    pub(crate) fn all_rows(&self) -> impl Iterator<Item = u32> {
        self.rows_by_edge().flat_map(|(_, rows)| rows)
    }

    /// Of an edge, or of a kept row.
    #[inline]
    pub(crate) fn amount(&self, row: u32) -> Amount {
        let Some(kept) = (row as usize).checked_sub(self.edge_count()) else {
            let direction = self.direction(row);
            return Amount {
                weight: self.weight(row),
                backward_weight: self.backward_weight(row).unwrap_or(0.0),
                ways: [direction != Direction::Undirected, direction == Direction::Both],
            };
        };
        let (weight, ways) = (self.rows.weights.get(kept), self.rows.ways.get(kept).copied());
        let backward_weight = weight.filter(|_| ways == Some([false, true])).unwrap_or(0.0);
        Amount { weight, backward_weight, ways: ways.unwrap_or_default() }
    }

    /// What some rows of one edge add up to, unless there are none.
    pub(crate) fn sum_of(&self, rows: impl Iterator<Item = u32>) -> Option<Amount> {
        rows.map(|row| self.amount(row)).reduce(Amount::plus)
    }

    /// For a saved graph, whose columns hold its edges and then these rows.
    pub(crate) fn with_rows(self, rows: KeptRows, mut edge_attributes: super::Attributes) -> Self {
        edge_attributes.renumber(|row| row);
        Self { rows, edge_attributes, ..self }
    }

    /// Before rows merge: notes those of each edge whose rows differ, and gives their attributes under
    /// their new numbers. `first_of` has the first row of each row's edge.
    pub(super) fn keep_rows(&mut self, first_of: &[u32], edges: &Kept) -> Vec<(String, Column)> {
        self.edge_attributes.renumber(|row| row);
        let (mut differs, mut cells) = (vec![false; first_of.len()], vec![0u32; first_of.len()]);
        for (_, column) in self.edge_attributes.iter().filter(|_| self.times.is_none()) {
            for (row, value) in column.iter() {
                let first = first_of[row as usize];
                cells[row as usize] += 1;
                differs[first as usize] |= first != row && column.get(first) != Some(value);
            }
        }
        for (row, &first) in first_of.iter().enumerate() {
            let is_event = self.times.is_some() && row != first as usize;
            differs[first as usize] |= is_event || cells[row] != cells[first as usize];
        }
        let mut kept =
            Vec::from_iter(first_of.iter().copied().zip(0..).filter(|&(first, _)| differs[first as usize]));
        kept.par_sort_unstable_by_key(|&(first, row): &(u32, u32)| u64::from(first) << 32 | u64::from(row));

        // A row that runs both ways becomes two, unless it has a time and so is to be counted.
        let mut sources = Vec::with_capacity(kept.len());
        for (first, row) in kept {
            let Amount { weight, backward_weight, ways } = self.amount(row);
            let is_backward = self.ends(row).0 != self.ends(first).0;
            let halves = [
                (weight.map(|all| all - backward_weight), is_backward),
                (weight.map(|_| backward_weight), !is_backward),
            ];
            if ways[1] && self.times.is_some() {
                self.rows.push(edges.number(first), weight, Some(ways));
                sources.push(row);
                continue;
            }
            for &(part, is_backward) in &halves[..1 + usize::from(ways[1])] {
                let way =
                    self.is_directed().then_some([!is_backward, is_backward].map(|runs| runs && ways[0]));
                self.rows.push(edges.number(first), if ways[1] { part } else { weight }, way);
                sources.push(row);
            }
        }
        self.rows.shrink_to_fit();
        let slots = self.edges().filter(|&row| edges.number(row) != NONE).chain(sources.iter().copied());
        self.times = self.times.as_ref().map(|times| times.picked(slots));
        let (edge_count, mut places) = ((first_of.len() - edges.dropped) as u32, cells);
        places.fill(NONE);
        sources.iter().enumerate().rev().for_each(|(place, &row)| places[row as usize] = place as u32);
        let copies = |(row, value): (u32, &Value)| {
            let rest = sources.get(places[row as usize] as usize..).unwrap_or_default();
            let (count, value) =
                (rest.iter().take_while(|&&source| source == row).count() as u32, value.clone());
            let first = places[row as usize];
            (0..count).map(move |nth| (edge_count + first + nth, value.clone()))
        };
        let columns =
            self.edge_attributes.iter().filter(|(name, _)| !sources.is_empty() && !self.is_timed(name));
        columns.map(|(name, column)| (name.to_owned(), column.iter().flat_map(copies).collect())).collect()
    }

    /// Follows the edges to their new numbers. `count` is how many there were.
    pub(super) fn renumber_rows(&mut self, count: usize, edges: &Kept) {
        let is_dropped = |&row: &u32| edges.number(self.rows.edges[row as usize]) == NONE;
        let rows = Kept::all_but(self.rows.len(), (0..self.rows.len() as u32).filter(is_dropped));
        self.rows.retain(&rows);
        self.rows.edges.iter_mut().for_each(|edge| *edge = edges.number(*edge));
        let number = |row: u32| match row.checked_sub(count as u32) {
            Some(kept) => rows.number(kept).saturating_add((count - edges.dropped) as u32),
            None => edges.number(row),
        };
        self.edge_attributes.renumber(number);
        self.retain_times(|row| number(row) != NONE);
    }

    /// Leaves each edge with what its admitted rows amount to, and their attributes. Marks the edges
    /// that have any, and leaves it to the caller to drop the rest.
    pub(super) fn admit_rows(&mut self, admits: impl Fn(u32) -> bool) -> Vec<bool> {
        let (count, mut has_rows) = (self.edge_count() as u32, Vec::from_iter(self.edges().map(&admits)));
        let timed = self.edge_attributes.iter().map(|(_, column)| self.first_times(column, &admits));
        let timed = Vec::from_iter(timed);
        let mut is_remade = vec![false; has_rows.len()];
        for (edge, rows) in Vec::from_iter(self.kept_rows()) {
            let (at, sum) = (edge as usize, self.sum_of(rows.clone().filter(|&row| admits(row))));
            (has_rows[at], is_remade[at]) = (sum.is_some(), true);
            let Some(sum) = sum.filter(|_| !rows.clone().all(&admits)) else { continue };
            if sum.is_reversed() {
                self.ends[at].reverse();
                rows.for_each(|row| self.rows.ways[(row - count) as usize].reverse());
            }
            self.weights.get_mut(at).into_iter().zip(sum.weight).for_each(|(weight, sum)| *weight = sum);
            self.backward_weights
                .get_mut(at)
                .into_iter()
                .for_each(|back| *back = sum.oriented().backward_weight);
            self.directions.get_mut(at).into_iter().for_each(|direction| *direction = sum.direction());
        }
        let rows =
            Kept::all_but(self.rows.len(), (0..self.rows.len() as u32).filter(|row| !admits(count + row)));
        self.rows.retain(&rows);
        self.retain_times(|row| row < count || admits(row));
        for ((_, column), timed) in self.edge_attributes.columns_mut().zip(timed) {
            if let Some(timed) = timed {
                *column = timed;
                continue;
            }
            column.renumber(|row| match row.checked_sub(count) {
                Some(kept) => rows.number(kept).saturating_add(count),
                None if is_remade[row as usize] => NONE,
                None => row,
            });
            let kept = column.iter().filter(|&(row, _)| row >= count);
            let firsts = kept.map(|(row, value)| (self.rows.edges[(row - count) as usize], value.clone()));
            Vec::from_iter(firsts).into_iter().for_each(|(edge, value)| column.push(edge, value));
            column.renumber(|row| row);
        }
        has_rows
    }
}
