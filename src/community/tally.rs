//! Sums of arcs' weights by the part that they lead to.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::affinity::Affinity;

/// A sum for every part, with a list of those that are not zero.
#[derive(Default)]
pub(super) struct Tally {
    sums: Vec<f32>,
    touched: Vec<u32>,
    count: usize,
}

impl Tally {
    #[inline]
    pub fn add_arcs(&mut self, graph: &Affinity, node: u32, part_of: impl Fn(u32) -> u32) {
        let (sums, touched, mut count) = (&mut self.sums[..], &mut self.touched[..], self.count);
        graph.for_each_arc(node, |target, weight| {
            // Whether a part is new cannot be predicted, so it is counted without a branch.
            let part = part_of(target);
            let sum = &mut sums[part as usize];
            touched[count] = part;
            count += usize::from(sum.to_bits() == 0);
            *sum += weight;
        });
        self.count = count;
    }

    pub fn sum(&self, part: u32) -> f32 {
        self.sums[part as usize]
    }

    /// Visits the sums in the order they began, and clears them.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, f32)) {
        for &part in &self.touched[..std::mem::take(&mut self.count)] {
            visit(part, std::mem::take(&mut self.sums[part as usize]));
        }
    }
}

/// A tally for each thread, made when it is first wanted.
pub(super) struct Tallies {
    parts: usize,
    by_thread: Vec<Mutex<Tally>>,
}

impl Tallies {
    /// For parts numbered up to and including `parts`.
    pub fn new(parts: usize) -> Self {
        Self { parts, by_thread: (0..=rayon::current_num_threads()).map(|_| Mutex::default()).collect() }
    }

    /// This thread's tally. No parallel work may begin while it is held.
    pub fn borrow(&self) -> MutexGuard<'_, Tally> {
        let slot = rayon::current_thread_index().map_or(0, |thread| thread + 1) % self.by_thread.len();
        let mut tally = self.by_thread[slot].lock().unwrap_or_else(PoisonError::into_inner);
        if tally.sums.is_empty() {
            (tally.sums, tally.touched) = (vec![0.0; self.parts + 1], vec![0; self.parts + 2]);
        }
        tally
    }
}
