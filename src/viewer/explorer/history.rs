//! Undo and redo.

/// States that can be stepped back and forth through, each with a number of its own.
pub(super) struct History<T> {
    past: Vec<(u64, T)>,
    future: Vec<(u64, T)>,
    /// Numbers the present state, so that undoing back to a saved one counts as saved.
    revision: u64,
    newest: u64,
    depth: usize,
}

impl<T> History<T> {
    pub fn new(depth: usize) -> Self {
        Self { past: Vec::new(), future: Vec::new(), revision: 0, newest: 0, depth }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.depth);
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Gives the present a new number, for a change that is part of the last step.
    pub fn touch(&mut self) {
        self.newest += 1;
        self.revision = self.newest;
    }

    /// Records the state that is about to be changed.
    pub fn push(&mut self, state: T) {
        self.past.push((self.revision, state));
        self.past.drain(..self.past.len().saturating_sub(self.depth));
        self.future.clear();
        self.touch();
    }

    pub fn can_step(&self, back: bool) -> bool {
        !(if back { &self.past } else { &self.future }).is_empty()
    }

    /// Trades the present state for the one before or after it.
    pub fn step(&mut self, back: bool, present: T) -> Option<T> {
        let (from, to) =
            if back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        let (revision, state) = from.pop()?;
        to.push((std::mem::replace(&mut self.revision, revision), present));
        Some(state)
    }
}
