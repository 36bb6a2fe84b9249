//! The edges that are shown without some of their rows, and what is left of each.

use crate::Graph;
use crate::graph::{Amount, NONE};

#[derive(Debug, Default)]
pub(super) struct PartialEdges {
    amounts: Vec<(u32, Amount)>,
    /// Each edge's place among those, or `NONE`. Edges past its end have none.
    places: Vec<u32>,
}

impl PartialEdges {
    /// `is_shown` has the edges and then the kept rows. An edge whose rows are kept is marked if any of them is.
    pub fn of(graph: &Graph, is_shown: &mut [bool]) -> Self {
        let (edge_of, first_row) = (graph.edges_of_kept_rows(), graph.edge_count() as u32);
        let (edges, rows) = is_shown.split_at_mut(graph.edge_count());
        edge_of.iter().for_each(|&edge| edges[edge as usize] = false);
        // A window admits few rows, in no pattern. Listing them with no branch is several times faster.
        let (mut admitted, mut count) = (vec![0; rows.iter().filter(|&&row| row).count() + 1], 0);
        for (row, &is_admitted) in rows.iter().enumerate() {
            (admitted[count], count) = (row as u32, count + usize::from(is_admitted));
        }
        let mut parts = Self { amounts: Vec::with_capacity(count.min(edges.len())), places: Vec::new() };
        for own in admitted[..count].chunk_by(|&a, &b| edge_of[a as usize] == edge_of[b as usize]) {
            let (first, edge) = (own[0] as usize, edge_of[own[0] as usize]);
            let has_more =
                [first.wrapping_sub(1), first + own.len()].iter().any(|&row| edge_of.get(row) == Some(&edge));
            edges[edge as usize] = true;
            if has_more && let Some(sum) = graph.sum_of(own.iter().map(|row| first_row + row)) {
                parts.insert(edge, sum);
            }
        }
        parts
    }

    #[inline]
    pub fn get(&self, edge: u32) -> Option<Amount> {
        Some(self.amounts.get(*self.places.get(edge as usize)? as usize)?.1)
    }

    pub fn len(&self) -> usize {
        self.amounts.len()
    }

    pub fn edges(&self) -> impl Iterator<Item = u32> {
        self.amounts.iter().map(|&(edge, _)| edge)
    }

    pub fn insert(&mut self, edge: u32, amount: Amount) {
        if self.places.len() <= edge as usize {
            self.places.resize((edge as usize + 1).next_power_of_two(), NONE);
        }
        match self.amounts.get_mut(self.places[edge as usize] as usize) {
            Some(known) => known.1 = amount,
            None => {
                self.places[edge as usize] = self.amounts.len() as u32;
                self.amounts.push((edge, amount));
            }
        }
    }

    pub fn retain(&mut self, is_kept: impl Fn(u32) -> bool) {
        let kept = std::mem::take(self).amounts.into_iter().filter(|&(edge, _)| is_kept(edge));
        kept.for_each(|(edge, amount)| self.insert(edge, amount));
    }
}
