//! The first two engines of the ranking, run on the caller's own entries: for a small matrix, a
//! copy and its bounds would cost more than the answer.

use leverrier_kernels::Kernels;

use super::{Solver, ranking};
use crate::modular::wrapping::Values;
use crate::small::{formulas, words};
use crate::types::{
    Algorithm, Entry, Error, Integer, Job, Matrix, MatrixRef, Outcome, Polynomial, Stats,
};

/// The result of a job that has only one, which then needs no [`Outcome`] around it.
pub(super) trait Typed: Sized {
    const JOB: Job;

    fn from_words(n: usize, values: Values) -> Self;
    /// From the job's [values](Job::values).
    fn from_values(n: usize, values: Vec<Integer>) -> Self;
    fn from_outcome(outcome: Outcome) -> Option<Self>;
}

#[rustfmt::skip]
impl Typed for Polynomial {
    const JOB: Job = Job::Charpoly;

    #[inline(always)] fn from_words(n: usize, values: Values) -> Self { Self::new(values.integers(0, n + 1)) }
    #[inline(always)] fn from_values(_: usize, mut values: Vec<Integer>) -> Self { values.push(Integer::ONE); Self::new(values) }
    #[inline(always)] fn from_outcome(outcome: Outcome) -> Option<Self> { outcome.charpoly }
}

#[rustfmt::skip]
impl Typed for Integer {
    const JOB: Job = Job::Det;

    #[inline(always)] fn from_words(_: usize, values: Values) -> Self { values.integer(0) }
    #[inline(always)] fn from_values(_: usize, mut values: Vec<Integer>) -> Self { values.swap_remove(0) }
    #[inline(always)] fn from_outcome(outcome: Outcome) -> Option<Self> { outcome.det }
}

#[rustfmt::skip]
impl Typed for Matrix<Integer> {
    const JOB: Job = Job::Adjugate;

    #[inline(always)] fn from_words(n: usize, values: Values) -> Self { Self::from_values(n, values.integers(0, n * n)) }
    #[inline(always)] fn from_values(n: usize, values: Vec<Integer>) -> Self { Self::new(n, values) }
    #[inline(always)] fn from_outcome(outcome: Outcome) -> Option<Self> { outcome.adjugate }
}

impl Solver {
    /// Whether the small-matrix path may run: no option needs the general one, and neither a
    /// cancellation nor a missing instruction set is waiting to be reported by it.
    #[inline(always)]
    pub(super) fn takes_small_path(&self) -> bool {
        matches!(self.algorithm, Algorithm::Auto | Algorithm::Wrapping)
            && !(self.direct | self.verify)
            && self.watchers.check().is_ok()
            && Kernels::detect().is_ok()
    }

    /// What `take` makes of the job's values, if [`Algorithm::Wrapping`] does the job.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn in_words<T: Entry, R>(
        &self,
        job: Job,
        a: MatrixRef<T>,
        mut take: impl FnMut(Values) -> R,
    ) -> Option<R> {
        let some = |values: Option<Values>| values.map(&mut take);
        let found = match a.n() {
            _ if !self.takes_small_path() => return None,
            3 => words::in_registers::<3, T, _>(job, a, some),
            4 => words::in_registers::<4, T, _>(job, a, some),
            _ => None,
        };
        found.or_else(|| {
            words::in_any_width(job, a, ranking::widest_words(&self.options(), job, a.n()), take)
        })
    }

    /// The job's values, if formulas on long entries find them.
    #[inline]
    fn by_formulas<T: Entry>(&self, job: Job, a: MatrixRef<T>) -> Option<Vec<Integer>> {
        let is_free = self.algorithm == Algorithm::Auto && self.memory.0.is_none();
        (is_free && self.takes_small_path()).then(|| formulas::values(job, a))?
    }

    /// A job chosen at run time, if it is a small one.
    pub(super) fn small_outcome<T: Entry>(
        &self,
        job: Job,
        a: MatrixRef<T>,
    ) -> Option<Result<Outcome, Error>> {
        let kernels = Kernels::detect().ok()?;
        self.in_words(job, a, |values| words::outcome(kernels, job, a.n(), values)).or_else(|| {
            let (algorithm, isa) = (Algorithm::Cofactor.name(), kernels.name());
            let stats = Stats { algorithm, isa, primes: 0, threads: 1 };
            Some(Outcome::from_values(job, a.n(), self.by_formulas(job, a)?, stats))
        })
    }

    /// A job with one result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn typed<R: Typed, T: Entry>(&self, a: MatrixRef<T>) -> Result<R, Error> {
        match a.n() {
            3 if self.takes_small_path() => self.of_size::<3, R, T>(a),
            4 if self.takes_small_path() => self.of_size::<4, R, T>(a),
            _ => self.of_any_size(a),
        }
    }

    /// The result is built in its final place: at this size, moving it is a third of the time.
    #[inline]
    fn of_size<const N: usize, R: Typed, T: Entry>(&self, a: MatrixRef<T>) -> Result<R, Error> {
        words::in_registers::<N, T, _>(
            R::JOB,
            a,
            #[inline(always)]
            |values| match values {
                Some(values) => Ok(R::from_words(N, values)),
                None => self.of_any_size(a),
            },
        )
    }

    #[inline(never)]
    fn of_any_size<R: Typed, T: Entry>(&self, a: MatrixRef<T>) -> Result<R, Error> {
        if self.takes_small_path() {
            let widest = ranking::widest_words(&self.options(), R::JOB, a.n());
            let take = |values: Values| R::from_words(a.n(), values);
            if let Some(result) = words::in_any_width(R::JOB, a, widest, take) {
                return Ok(result);
            }
        }
        let result = match self.by_formulas(R::JOB, a) {
            Some(values) => Some(R::from_values(a.n(), values)),
            None => R::from_outcome(self.solve_large(R::JOB, a)?),
        };
        Ok(result.expect("the job has it"))
    }
}
