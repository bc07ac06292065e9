//! Scratch space that the tasks of a job hand on, so that each does not fault in fresh pages.

use std::sync::{Mutex, PoisonError};

pub(crate) struct Pool<T>(Mutex<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Pool<T> {
    /// Runs `work` on scratch that an earlier task left, or else on new scratch.
    pub fn with<R>(&self, new: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let free = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let left = free().pop();
        let mut scratch = left.unwrap_or_else(new);
        let result = work(&mut scratch);
        free().push(scratch);
        result
    }
}
