//! The [`Solver`]: its options, and the one place that chooses an engine.

mod algorithm;
mod batch;
mod classical;
mod classical_balls;
mod classical_integers;
mod engines;
mod formulas;
mod integers;
mod memory;
mod over;
mod segments;
mod select;
mod shards;
#[cfg(test)]
mod tests;
mod threads;
mod tiny;
mod typed;
mod verify;
mod watch;

pub use algorithm::Algorithm;
use leverrier_kernels::Kernels;
pub use over::Over;
pub use shards::{Plan, Worker};
use threads::Threads;

use crate::types::memory::Allowance;
use crate::types::{
    All, Context, Entry, Error, Integer, Inverse, Job, Matrix, MatrixRef, Outcome, Polynomial,
    Watchers,
};

/// The options of a job. It can be cloned, shared between threads and used any number of times.
///
/// Every job takes a `&Matrix` or a [`MatrixRef`] of any [`Entry`]. It fails only if an option
/// cannot be met, or `LEVERRIER_ISA` names an instruction set that the CPU lacks.
///
/// ```
/// use leverrier::{Algorithm, Matrix, Solver};
/// let a = Matrix::from_rows(vec![vec![2, 1], vec![7, 3]])?;
/// let all = Solver::new().threads(1).algorithm(Algorithm::PreparataSarwate).all(&a)?;
/// assert_eq!(all.charpoly.to_string(), "x^2 - 5*x - 1");
/// assert_eq!(all.adjugate.to_string(), "[3, -1; -7, 2]");
/// # Ok::<(), leverrier::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Solver {
    algorithm: Algorithm,
    baby_steps: Option<usize>,
    direct: bool,
    memory: Allowance,
    threads: Threads,
    verify: bool,
    watchers: Watchers,
}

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

    /// The characteristic polynomial det(xI - A).
    #[inline]
    pub fn charpoly<'a, T: Entry + 'a>(
        &self,
        a: impl Into<MatrixRef<'a, T>>,
    ) -> Result<Polynomial, Error> {
        self.typed(a.into())
    }

    /// The determinant.
    #[inline]
    pub fn det<'a, T: Entry + 'a>(&self, a: impl Into<MatrixRef<'a, T>>) -> Result<Integer, Error> {
        self.typed(a.into())
    }

    /// The adjugate, at any rank.
    #[inline]
    pub fn adjugate<'a, T: Entry + 'a>(
        &self,
        a: impl Into<MatrixRef<'a, T>>,
    ) -> Result<Matrix<Integer>, Error> {
        self.typed(a.into())
    }

    /// The inverse, as the adjugate over the determinant.
    ///
    /// # Errors
    /// [`Error::Singular`] if the determinant is 0.
    pub fn inverse<'a, T: Entry + 'a>(
        &self,
        a: impl Into<MatrixRef<'a, T>>,
    ) -> Result<Inverse, Error> {
        let Outcome { adjugate, det, .. } = self.solve(Job::Inverse, a)?;
        Ok(Inverse {
            adjugate: adjugate.expect("the job has it"),
            det: det.expect("the job has it"),
        })
    }

    /// The characteristic polynomial, the determinant and the adjugate.
    pub fn all<'a, T: Entry + 'a>(&self, a: impl Into<MatrixRef<'a, T>>) -> Result<All, Error> {
        Ok(self.solve(Job::All, a)?.into_all())
    }

    /// A job chosen at run time, with a record of how it ran.
    pub fn solve<'a, T: Entry + 'a>(
        &self,
        job: Job,
        a: impl Into<MatrixRef<'a, T>>,
    ) -> Result<Outcome, Error> {
        let a = a.into();
        self.tiny_outcome(job, a).unwrap_or_else(|| self.solve_large(job, a))
    }

    /// A job that `tiny` has declined.
    #[inline(never)]
    fn solve_large<T: Entry>(&self, job: Job, a: MatrixRef<T>) -> Result<Outcome, Error> {
        if let Some(outcome) = self.by_formulas(job, a).or_else(|| self.verified_tiny(job, a)) {
            return outcome;
        }
        let _mode = leverrier_kernels::DefaultMode::enter();
        self.solve_input(job, &self.input(job, a)?)
    }

    /// Runs `work` with this solver's kernels and controls; on its threads if the job is `large`.
    pub(crate) fn enter<T: Send>(
        &self,
        large: bool,
        work: impl FnOnce(Context) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let kernels = Kernels::detect().map_err(|cause| Error::Platform(cause.to_string()))?;
        self.watchers.watch(self.memory, |control| {
            let work = move |threads| work(Context { kernels, threads, control });
            if large { self.threads.install(work) } else { work(1) }
        })
    }
}
