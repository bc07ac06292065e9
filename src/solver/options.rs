//! The options of a [`Solver`].

use std::sync::Arc;

use super::Solver;
use super::auto::Auto;
use crate::engines::Options;
use crate::runtime::memory::Allowance;
use crate::runtime::{Callback, Cancel, Progress, Threads};
use crate::types::Algorithm;

impl Solver {
    /// A solver that chooses the algorithm and runs in the caller's rayon pool.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces an algorithm.
    #[must_use]
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Uses this many threads: the caller's alone for 1, a pool of the solver's own for more, and
    /// the caller's rayon pool for 0, which is the default. Small jobs use no pool. If the
    /// system refuses threads or `ulimit` has no room for them, a job takes fewer.
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = Threads::new(count);
        self
    }

    /// Sets the number m of powers that Preparata-Sarwate keeps, wherever it runs: at most n are
    /// used, and 0 restores the default. Fewer save memory; 1 is Faddeev-LeVerrier.
    #[must_use]
    pub fn baby_steps(mut self, m: usize) -> Self {
        self.baby_steps = (m > 0).then_some(m);
        self
    }

    /// Runs the algorithm in the ring's own arithmetic, as the literature writes it, and not
    /// modulo primes. This is for comparisons: it is nearly always slower.
    #[must_use]
    pub fn direct(mut self, direct: bool) -> Self {
        self.direct = direct;
        self
    }

    /// Keeps each job, with its matrix and its results, within about so many bytes. The default is
    /// what the machine, its control group or the process's limits allow, where the system tells.
    ///
    /// A job estimates its need before it allocates. To fit it takes fewer threads, fewer baby
    /// steps or, unless one is forced, a leaner and slower algorithm. If nothing fits it fails
    /// with [`Error::Memory`](crate::Error::Memory), which has the figure. A job that
    /// [`Algorithm::Wrapping`] does takes a few kilobytes, and is never refused.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.memory = Allowance(Some(bytes));
        self
    }

    /// Tests each result by an independent computation before it is returned, and fails with
    /// [`Error::Verification`](crate::Error::Verification) if it is wrong. Results are proved
    /// without this: it guards long runs against faulty hardware.
    ///
    /// Over Z and Q it costs an elimination modulo a fresh prime. A job over balls, or over a ring
    /// without [`is_zero`](crate::ring::Ring::is_zero), is refused with
    /// [`Error::Option`](crate::Error::Option).
    #[must_use]
    pub fn verify(mut self, verify: bool) -> Self {
        self.verify = verify;
        self
    }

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

    /// How many of so many new threads `ulimit -v` and `ulimit -d` have room for. It serves the
    /// command and the bindings, and is no part of the stable interface.
    #[doc(hidden)]
    pub fn threads_that_fit(wanted: usize) -> usize {
        crate::runtime::threads_that_fit(wanted)
    }

    /// The same solver for the pieces of a job, on which nobody wants reports.
    pub(crate) fn without_progress(&self) -> Self {
        let mut solver = self.clone();
        solver.watchers.callback = None;
        solver
    }

    /// The options that go down to the engines.
    #[inline]
    pub(crate) fn options(&self) -> Options {
        let Self { algorithm, baby_steps, direct, .. } = *self;
        let baby_steps =
            if algorithm == Algorithm::FaddeevLeverrier { Some(1) } else { baby_steps };
        let is_limited = self.memory.0.is_some();
        Options { algorithm, baby_steps, direct, is_limited, in_shards: false, ranking: &Auto }
    }
}
