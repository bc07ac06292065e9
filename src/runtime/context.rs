//! What every stage of a running job may ask for.

use std::sync::{Mutex, PoisonError};

use leverrier_kernels::{DefaultMode, FloatMode, Kernels};
use rayon::prelude::*;

use super::Control;
use crate::types::Error;

/// The kernels, the threads and the controls of one job.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub kernels: Kernels,
    /// With 1, nothing touches rayon. With more, the current pool is the one to use.
    pub threads: usize,
    pub control: &'a Control,
}

impl Context<'_> {
    /// The same job on the current thread alone.
    pub fn serial(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// The same job, in another of its stages.
    pub fn with(self, control: &Control) -> Context<'_> {
        Context { kernels: self.kernels, threads: self.threads, control }
    }

    /// Runs a stage that takes about this fraction of the time that this context has left.
    pub fn stage<T>(self, fraction: f64, work: impl FnOnce(Context) -> T) -> T {
        work(self.with(&self.control.part(fraction)))
    }

    /// [`Self::map`] for equal tasks that take all the time that this context has left.
    pub fn spread<T: Send>(
        self,
        count: usize,
        task: impl Fn(Context, usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (part, each) = (self.control.parts(), 1.0 / count as f64);
        self.map(count, |i| task(self.with(&part(each)), i))
    }

    /// The images of `0..count` in order, found on the job's threads; or one of their errors.
    pub fn map<T: Send>(
        self,
        count: usize,
        task: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let task = |i| self.control.check().and_then(|()| task(i));
        if self.threads == 1 || count < 2 {
            return (0..count).map(task).collect();
        }
        let slots: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
        in_parallel(count, &|i| {
            let value = task(i)?;
            *slots[i].lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
            Ok(())
        })?;
        Ok(slots
            .into_iter()
            .map(|slot| slot.into_inner().ok().flatten().expect("filled"))
            .collect())
    }

    /// Both results, found side by side if the job has threads.
    pub fn join<A: Send, B: Send>(
        self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.threads == 1 {
            return (a(), b());
        }
        let (mut x, mut y) = (None, None);
        side_by_side(Box::new(|| x = Some(a())), Box::new(|| y = Some(b())));
        x.zip(y).expect("both ran")
    }
}

// These are not generic, so that rayon's machinery is compiled once. A pool may be the caller's:
// its threads may be in any floating-point mode, and run the caller's tasks while they wait.

fn in_parallel(
    count: usize,
    task: &(dyn Fn(usize) -> Result<(), Error> + Sync),
) -> Result<(), Error> {
    let _mode = FloatMode::of_caller().enter();
    (0..count).into_par_iter().with_max_len(1).try_for_each(|i| {
        let _mode = DefaultMode::enter();
        task(i)
    })
}

fn side_by_side(a: Box<dyn FnOnce() + Send + '_>, b: Box<dyn FnOnce() + Send + '_>) {
    let run = |task: Box<dyn FnOnce() + Send + '_>| {
        let _mode = DefaultMode::enter();
        task();
    };
    let _mode = FloatMode::of_caller().enter();
    rayon::join(|| run(a), || run(b));
}

#[cfg(test)]
impl Context<'static> {
    /// One context for each back end of this CPU.
    pub fn each() -> impl Iterator<Item = Self> {
        let control = &*Box::leak(Box::default());
        Kernels::available().into_iter().map(move |kernels| Self { kernels, threads: 1, control })
    }
}
