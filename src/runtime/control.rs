//! The link between a running job and its caller: cancellation, progress and the memory allowed.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use leverrier_kernels::DefaultMode;

use super::memory::{Allowance, refusal};
use super::progress::{Callback, Meter, WHOLE};
use crate::types::Error;

/// A handle that stops jobs from any thread. Its clones are the same handle.
///
/// ```
/// use leverrier::{Cancel, Error, Matrix, Solver};
/// let handle = Cancel::new();
/// let solver = Solver::new().cancel_with(&handle);
/// handle.cancel();
/// let a = Matrix::from_fn(100, |i, j| i ^ j);
/// assert_eq!(solver.det(&a), Err(Error::Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every job with this handle, running or yet to start, fail with [`Error::Cancelled`].
    ///
    /// It only sets a flag, so a signal handler or a progress callback may call it.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// What a caller watches its jobs with.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watchers {
    pub cancel: Option<Cancel>,
    pub callback: Option<Callback>,
}

impl Watchers {
    /// All that a job too short to report on has to do.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Err(Error::Cancelled);
        }
        if DefaultMode::is_attainable() { Ok(()) } else { Err(foreign_mode()) }
    }

    /// Runs a whole job, in the default floating-point mode.
    #[inline]
    pub fn watch<T>(
        &self,
        memory: Allowance,
        job: impl FnOnce(&Control) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let _mode = DefaultMode::enter();
        self.check()?;
        let watch = (self.cancel.is_some() || self.callback.is_some()).then(|| {
            Arc::new(Watch {
                cancel: Self { cancel: self.cancel.clone(), callback: None },
                meter: self.callback.clone().map(Meter::new),
            })
        });
        let control = Control { watch, size: WHOLE, spent: AtomicU64::new(0), memory, held: 0.0 };
        let result = job(&control)?;
        control.meter().map(Meter::finish);
        Ok(result)
    }
}

/// The error on a target whose floating-point mode cannot be set.
#[cold]
pub(crate) fn foreign_mode() -> Error {
    Error::Platform(
        "a thread rounds in one direction or flushes subnormals to zero; \
         restore the default floating-point mode before the call"
            .into(),
    )
}

struct Watch {
    cancel: Watchers,
    meter: Option<Meter>,
}

/// One stage of a job, with its share of the job's time. The default one is watched by nobody.
///
/// A stage reports with [`Self::reach`], or hands out [`Self::part`]s. What is left of its share
/// counts as done when it is dropped, so a stage that reports nothing only makes the steps coarser.
#[derive(Default)]
pub(crate) struct Control {
    watch: Option<Arc<Watch>>,
    /// The share, of [`WHOLE`].
    size: u64,
    /// How much of it is done or handed out.
    spent: AtomicU64,
    memory: Allowance,
    /// The bytes that the stages around this one keep meanwhile.
    held: f64,
}

impl Control {
    /// A point at which the job may stop. Long loops pass one every few milliseconds.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        self.watch.as_deref().map_or(Ok(()), Watch::check)
    }

    /// [`Self::check`], at a point where this fraction of the stage is done.
    #[inline]
    pub fn reach(&self, fraction: impl FnOnce() -> f64) -> Result<(), Error> {
        if let Some(meter) = self.meter() {
            let now = portion(self.size, fraction());
            meter.add(now.saturating_sub(self.spent.fetch_max(now, Relaxed)));
        }
        self.check()
    }

    /// The next stage within this one, which takes about this fraction of what is left.
    #[inline]
    pub fn part(&self, fraction: f64) -> Self {
        self.meter().map_or_else(|| self.share(0), |_| self.take(portion(self.left(), fraction)))
    }

    /// A maker of stages, in any order and on any thread, that divide all that is left among them.
    /// Its argument is the new stage's fraction of what is left.
    #[inline]
    pub fn parts(&self) -> impl Fn(f64) -> Self + Sync {
        let left = self.left();
        move |fraction| {
            self.meter().map_or_else(|| self.share(0), |_| self.take(portion(left, fraction)))
        }
    }

    /// The rest of this stage, during which it keeps so many more bytes.
    #[inline]
    pub fn holding(&self, bytes: f64) -> Self {
        let mut rest = self.part(1.0);
        rest.held += bytes;
        rest
    }

    /// The bytes that this stage may take, as far as that matters to a need up to this one.
    pub fn room(&self, needed: f64) -> f64 {
        self.memory.for_need(self.held + needed) - self.held
    }

    /// Refuses the job unless this stage may take so many bytes.
    #[inline]
    pub fn admit(&self, needed: f64) -> Result<(), Error> {
        self.memory.admit(self.held + needed)
    }

    pub fn refusal(&self, needed: f64) -> Error {
        refusal(self.held + needed, self.room(needed) + self.held)
    }

    #[inline]
    fn meter(&self) -> Option<&Meter> {
        self.watch.as_deref()?.meter.as_ref()
    }

    #[inline]
    fn left(&self) -> u64 {
        self.size - self.spent.load(Relaxed)
    }

    fn take(&self, size: u64) -> Self {
        let after = |spent: u64| Some(self.size.min(spent + size));
        let (Ok(before) | Err(before)) = self.spent.fetch_update(Relaxed, Relaxed, after);
        self.share(size.min(self.size - before))
    }

    #[inline]
    fn share(&self, size: u64) -> Self {
        Self { watch: self.watch.clone(), size, spent: AtomicU64::new(0), ..*self }
    }
}

impl Drop for Control {
    #[inline]
    fn drop(&mut self) {
        if let Some(meter) = self.meter() {
            meter.add(self.left());
        }
    }
}

impl Watch {
    #[inline(never)]
    fn check(&self) -> Result<(), Error> {
        self.meter.as_ref().map(Meter::tick);
        self.cancel.check()
    }
}

/// How much of an elimination is done after k of n columns, if each column waits for its updates.
pub(crate) fn left_looking(k: usize, n: usize) -> f64 {
    let t = k as f64 / n as f64;
    t * t * (3.0 - t) / 2.0
}

fn portion(size: u64, fraction: f64) -> u64 {
    ((size as f64 * fraction) as u64).min(size)
}
