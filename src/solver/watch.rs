//! The options for watching a job and stopping it.

use std::sync::Arc;

use super::Solver;
use crate::types::{Callback, Cancel, Progress};

impl Solver {
    /// Stops jobs with [`Error::Cancelled`](crate::Error::Cancelled), within a fraction of a
    /// second, once this handle is cancelled.
    #[must_use]
    pub fn cancel_with(mut self, handle: &Cancel) -> Self {
        self.watchers.cancel = Some(handle.clone());
        self
    }

    /// Reports on each job up to 20 times a second, from its first 50 ms on. If a job that was
    /// reported on succeeds, its last report has the fraction 1.
    ///
    /// The callback runs on any of the job's threads, which waits for it, but never twice at once
    /// for one job. It may call [`Cancel::cancel`].
    ///
    /// ```
    /// let solver = leverrier::Solver::new().progress(|progress| {
    ///     eprintln!("{:.0}%, {:?} left", 100.0 * progress.fraction, progress.remaining);
    /// });
    /// ```
    #[must_use]
    pub fn progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.watchers.callback = Some(Callback(Arc::new(callback)));
        self
    }
}
