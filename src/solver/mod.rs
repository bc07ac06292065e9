//! The [`Solver`]: its options, the ranking of the engines, and the one loop that runs it.

mod auto;
mod batch;
mod options;
mod over;
mod ranking;
mod small;
mod sparse;
#[cfg(test)]
mod tests;

use leverrier_kernels::Kernels;
pub use over::Over;
pub(crate) use sparse::input as sparse_input;

use crate::engines::{Problem, Size, hessenberg, is_large, lu};
use crate::multimodular::Input;
use crate::multimodular::bound::Bounds;
use crate::runtime::memory::{Allowance, integer, refusal};
use crate::runtime::{Context, Threads, Watchers};
use crate::types::{
    Algorithm, All, AsMatrix, Entry, Error, Form, Integer, Inverse, Job, Matrix, MatrixRef,
    Outcome, Polynomial,
};
use crate::verify;

/// The options of a job. It can be cloned, shared between threads and used any number of times.
///
/// Every job takes a `&Matrix`, a [`MatrixRef`] or a `&SparseMatrix` of any [`Entry`]. It fails
/// only if an option cannot be met, or `LEVERRIER_ISA` names an instruction set that the CPU lacks.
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
    /// The characteristic polynomial det(xI - A).
    #[inline]
    pub fn charpoly<'a, T: Entry + 'a>(
        &self,
        a: impl AsMatrix<'a, T>,
    ) -> Result<Polynomial, Error> {
        self.typed_in_any_form(a.form())
    }

    /// The determinant.
    #[inline]
    pub fn det<'a, T: Entry + 'a>(&self, a: impl AsMatrix<'a, T>) -> Result<Integer, Error> {
        self.typed_in_any_form(a.form())
    }

    /// The adjugate, at any rank.
    #[inline]
    pub fn adjugate<'a, T: Entry + 'a>(
        &self,
        a: impl AsMatrix<'a, T>,
    ) -> Result<Matrix<Integer>, Error> {
        self.typed_in_any_form(a.form())
    }

    /// The inverse, as the adjugate over the determinant.
    ///
    /// # Errors
    /// [`Error::Singular`] if the determinant is 0.
    pub fn inverse<'a, T: Entry + 'a>(&self, a: impl AsMatrix<'a, T>) -> Result<Inverse, Error> {
        let Outcome { adjugate, det, .. } = self.solve(Job::Inverse, a)?;
        Ok(Inverse {
            adjugate: adjugate.expect("the job has it"),
            det: det.expect("the job has it"),
        })
    }

    /// The characteristic polynomial, the determinant and the adjugate.
    pub fn all<'a, T: Entry + 'a>(&self, a: impl AsMatrix<'a, T>) -> Result<All, Error> {
        Ok(self.solve(Job::All, a)?.into_all())
    }

    /// A job chosen at run time, with a record of how it ran.
    pub fn solve<'a, T: Entry + 'a>(
        &self,
        job: Job,
        a: impl AsMatrix<'a, T>,
    ) -> Result<Outcome, Error> {
        match a.form() {
            Form::Dense(a) => {
                self.small_outcome(job, a).unwrap_or_else(|| self.solve_large(job, a))
            }
            Form::Sparse(a) => self.solve_sparse(job, a),
        }
    }

    /// A job with one result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn typed_in_any_form<R: small::Typed, T: Entry>(&self, a: Form<T>) -> Result<R, Error> {
        match a {
            Form::Dense(a) => self.typed(a),
            Form::Sparse(a) => {
                Ok(R::from_outcome(self.solve_sparse(R::JOB, a)?).expect("the job has it"))
            }
        }
    }

    /// A job that goes through the ranking.
    #[inline(never)]
    fn solve_large<T: Entry>(&self, job: Job, a: MatrixRef<T>) -> Result<Outcome, Error> {
        let _mode = leverrier_kernels::DefaultMode::enter();
        self.solve_input(job, &self.input(job, a)?)
    }

    fn solve_input(&self, job: Job, a: &Input) -> Result<Outcome, Error> {
        let (bounds, options, engine) = (Bounds::new(a), self.options(), self.algorithm);
        let solve =
            |context: Context| Problem { context, options, engine, job, a, bounds }.outcome();
        self.enter(is_large(a.n, bounds.of_job(job)), |context| {
            self.verified(context, job, a, solve)
        })
    }

    /// Runs `solve`, which does the job over Z, and verifies its results if that is wanted.
    pub(crate) fn verified(
        &self,
        context: Context,
        job: Job,
        a: &Input,
        solve: impl FnOnce(Context) -> Result<Outcome, Error>,
    ) -> Result<Outcome, Error> {
        if self.verify { verify::over_z(context, job, a, solve) } else { solve(context) }
    }

    /// The job's copy of the matrix, unless that alone is too much.
    #[inline]
    pub(crate) fn input<T: Entry>(&self, job: Job, a: MatrixRef<T>) -> Result<Input, Error> {
        let (n, entry) = (a.n() as f64, size_of::<T>() as f64);
        let length = |x: &T| x.as_integer().bits() as f64;
        let mut input = 8.0 * n * n;
        if entry > 8.0 && a.iter().any(|x| x.to_word().is_none()) {
            input = a.iter().map(|x| integer(length(x))).sum();
        }
        let limit = self.memory.for_need(2.0 * input);
        // A matrix that `Algorithm::Wrapping` might take is never refused here.
        if 2.0 * input <= limit || input <= 32.0 * 32.0 * integer(128.0) {
            return Ok(Input::new(a));
        }
        let bits = a.iter().map(length).fold(0.0, f64::max);
        let size = Size { n, job, bits, bound: n * (bits + n.log2() / 2.0), input, threads: 1 };
        let needed = hessenberg::peak_bytes(size).max(lu::peak_bytes(size));
        Err(refusal(2.0 * input + needed, limit))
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
