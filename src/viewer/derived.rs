//! A value that is worked out in the background, and again whenever what it depends on changes.

use std::sync::Arc;

use super::task::Task;
use crate::{Error, Progress, Result};

pub(super) struct Derived<K, T> {
    key: Option<K>,
    task: Option<Task<T>>,
    /// What the last task to finish gave, which may have been for an earlier key.
    value: Option<Arc<T>>,
    failure: Option<Error>,
}

/// A part of a key that is compared by identity.
pub(super) struct Same<T>(pub Arc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { key: None, task: None, value: None, failure: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Derived<K, T> {
    /// The latest value. If the key is new, the work that `prepare` gives takes the place of any under way.
    pub fn get<Work: FnOnce(&Progress) -> Result<T> + Send + 'static>(
        &mut self,
        key: K,
        prepare: impl FnOnce() -> Work,
    ) -> Option<Arc<T>> {
        if self.key.as_ref() != Some(&key) {
            (self.key, self.failure) = (Some(key), None);
            self.task = Some(Task::spawn("derive", prepare()));
        }
        self.value.clone()
    }

    /// Returns whether work has just ended.
    pub fn tick(&mut self) -> bool {
        match Task::take_finished(&mut self.task) {
            Some(Ok(value)) => self.value = Some(Arc::new(value)),
            Some(Err(error)) => self.failure = Some(error),
            None => return false,
        }
        true
    }

    pub fn latest(&self) -> Option<&Arc<T>> {
        self.value.as_ref()
    }

    /// That of the work under way.
    pub fn progress(&self) -> Option<&Progress> {
        self.task.as_ref().map(|task| &task.progress)
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    /// Why the last work gave nothing, as when it was cancelled. It is told once.
    pub fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }
}
