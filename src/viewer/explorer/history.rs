//! States that can be stepped back and forth through, within a bound on memory.

use std::collections::VecDeque;

/// The steps together hold about this much at most, though the last is kept whatever it holds.
const MOST_BYTES: usize = 256 << 20;
/// What any step is taken to hold besides its large parts.
const BYTES_PER_STEP: usize = 4 << 10;

pub(super) struct History<T> {
    past: VecDeque<Remembered<T>>,
    future: VecDeque<Remembered<T>>,
    /// Numbers the present state, so that undoing back to a saved one counts as saved.
    revision: u64,
    newest: u64,
}

struct Remembered<T> {
    state: T,
    revision: u64,
    bytes: usize,
}

impl<T> History<T> {
    pub fn new() -> Self {
        Self { past: VecDeque::new(), future: VecDeque::new(), revision: 0, newest: 0 }
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Gives the present a new number, since it has changed in a way that is worth saving.
    pub fn touch(&mut self) {
        self.newest += 1;
        self.revision = self.newest;
    }

    /// Records the state that is about to be left, which alone will then hold so many bytes.
    pub fn push(&mut self, state: T, bytes: usize) {
        self.future.clear();
        self.past.push_back(Remembered { state, revision: self.revision, bytes: bytes + BYTES_PER_STEP });
        let mut total: usize = self.past.iter().map(|kept| kept.bytes).sum();
        while total > MOST_BYTES && self.past.len() > 1 {
            total -= self.past.pop_front().map_or(0, |kept| kept.bytes);
        }
    }

    /// The state before the present one, or after it.
    pub fn peek(&self, back: bool) -> Option<&T> {
        if back { &self.past } else { &self.future }.back().map(|kept| &kept.state)
    }

    /// Trades the present state for that one.
    pub fn step(&mut self, back: bool, present: T) -> Option<T> {
        let (from, to) =
            if back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        let Remembered { state, revision, bytes } = from.pop_back()?;
        to.push_back(Remembered {
            state: present,
            revision: std::mem::replace(&mut self.revision, revision),
            bytes,
        });
        Some(state)
    }

    /// Forgets the last step, which came to nothing.
    pub fn retract(&mut self) {
        self.revision = self.past.pop_back().map_or(self.revision, |kept| kept.revision);
    }

    /// Changes every earlier state, and forgets the later ones.
    pub fn amend(&mut self, change: impl FnMut(&mut T)) {
        self.future.clear();
        self.past.iter_mut().map(|kept| &mut kept.state).for_each(change);
    }
}

#[test]
fn the_oldest_steps_go_when_memory_runs_short_but_never_the_last() {
    let steps_kept = |bytes: usize| {
        let mut history = History::new();
        (0..1000).for_each(|state| history.push(state, bytes));
        std::iter::from_fn(|| history.step(true, 0)).count()
    };
    assert_eq!([0, MOST_BYTES / 4, 2 * MOST_BYTES].map(steps_kept), [1000, 3, 1]);
}
