//! Many matrices in one call: lanes across the small ones, and threads across chunks.

#[cfg(test)]
mod tests;
mod words;

use leverrier_kernels::Kernels;

use super::{Solver, ranking};
use crate::runtime::Context;
use crate::small::batch::{Limits, in_lanes};
use crate::small::words::outcome;
use crate::types::{Algorithm, Entry, Error, Job, MatrixRef, Outcome};

/// The work of a chunk, in products. A batch of no more than this uses no pool.
const CHUNK: usize = 1 << 19;

/// About the products that a matrix takes.
fn work(n: usize) -> usize {
    n.saturating_pow(3).clamp(256, CHUNK)
}

impl Solver {
    /// Does a job on each matrix, and returns their outcomes in order.
    ///
    /// Sizes may be mixed. A matrix that is large, or is refused, has no effect on the others.
    ///
    /// ```
    /// use leverrier::{Job, Matrix, Solver};
    /// let ones: Vec<_> = (1..=3).map(|n| Matrix::from_fn(n, |_, _| 1)).collect();
    /// let outcomes = Solver::new().solve_each(Job::Inverse, &ones);
    /// assert_eq!(outcomes.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, false]);
    /// ```
    pub fn solve_each<'a, T: Entry + 'a>(
        &self,
        job: Job,
        matrices: impl IntoIterator<Item = impl Into<MatrixRef<'a, T>>>,
    ) -> Vec<Result<Outcome, Error>> {
        let matrices: Vec<_> = matrices.into_iter().map(Into::into).collect();
        let (mut chunks, mut start, mut sum) = (Vec::new(), 0, 0);
        for (i, a) in matrices.iter().enumerate() {
            sum += work(a.n());
            if sum >= CHUNK || i + 1 == matrices.len() {
                chunks.push(&matrices[start..=i]);
                (start, sum) = (i + 1, 0);
            }
        }
        let mut outcomes = Vec::with_capacity(matrices.len());
        let solver = self.without_progress();
        let done = self.enter(
            chunks.len() > 1 && matrices.iter().all(|a| self.may_overlap(a.n())),
            |context| {
                if context.threads == 1 {
                    return chunks.iter().try_for_each(|chunk| {
                        solver.each_of(context, job, chunk, &mut outcomes);
                        context.control.reach(|| outcomes.len() as f64 / matrices.len() as f64)
                    });
                }
                let parts = context.spread(chunks.len(), |context, i| {
                    let mut part = Vec::with_capacity(chunks[i].len());
                    solver.each_of(context, job, chunks[i], &mut part);
                    Ok(part)
                })?;
                parts.into_iter().for_each(|mut part| outcomes.append(&mut part));
                Ok(())
            },
        );
        if let Err(error) = done {
            outcomes.resize(matrices.len(), Err(error));
        }
        outcomes
    }

    /// Appends the outcomes of a chunk.
    fn each_of<T: Entry>(
        &self,
        context: Context,
        job: Job,
        chunk: &[MatrixRef<T>],
        outcomes: &mut Vec<Result<Outcome, Error>>,
    ) {
        let start = outcomes.len();
        // Each placeholder is replaced below.
        outcomes.resize(start + chunk.len(), Err(Error::Overflow));
        let mut order: Vec<_> = (0..chunk.len()).collect();
        order.sort_by_key(|&i| chunk[i].n());
        for alike in order.chunk_by(|&i, &j| chunk[i].n() == chunk[j].n()) {
            let n = chunk[alike[0]].n();
            let entries = |i: usize| chunk[alike[i]].iter();
            let limits = self.lanes(context.kernels, job, n);
            in_lanes(context.kernels, limits, job, n, alike.len(), entries, |i, values| {
                outcomes[start + alike[i]] = match values {
                    Some((values, primes)) => {
                        outcome(context.kernels, job, n, values).map(|mut outcome| {
                            if primes > 0 {
                                (outcome.stats.algorithm, outcome.stats.primes) =
                                    (Algorithm::Hessenberg.name(), primes);
                            }
                            outcome
                        })
                    }
                    None => self.solve(job, chunk[alike[i]]),
                };
            });
        }
    }

    /// How far the options allow lanes across matrices of size n.
    fn lanes(&self, kernels: Kernels, job: Job, n: usize) -> Limits {
        let limits = if self.takes_small_path() {
            ranking::lanes(kernels, job, n)
        } else {
            Limits::default()
        };
        Limits { by_primes: limits.by_primes && self.algorithm == Algorithm::Auto, ..limits }
    }

    /// Whether the members of a batch, none larger than n, may be solved side by side.
    fn may_overlap(&self, n: usize) -> bool {
        n <= if self.memory.0.is_some() { 32 } else { 256 }
    }
}
