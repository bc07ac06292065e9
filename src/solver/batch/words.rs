//! A batch from one buffer of the caller's to another.

use leverrier_kernels::Kernels;
use leverrier_kernels::tiny::GROUP;
use rayon::prelude::*;

use super::{CHUNK, work};
use crate::modular::wrapping::{self, MAX_N};
use crate::small::batch::in_lanes;
use crate::solver::Solver;
use crate::types::{Entry, Error, Job, MatrixRef, Outcome};

impl Solver {
    /// Does a job on n x n matrices that lie one after another, each row by row, and writes the
    /// results as machine integers. Returns the number of matrices whose results do not fit.
    ///
    /// There are as many matrices as `overflowed` has places. Each has in `results` the n + 1
    /// coefficients of its polynomial (constant term first), or its determinant, or the n² entries
    /// of its adjugate (row by row), or for [`Job::All`] these three in turn. If one of them does
    /// not fit an `i64`, all are 0 and the matrix's place in `overflowed` is `true`.
    ///
    /// ```
    /// use leverrier::{Job, Solver};
    /// let entries = [2, 1, 7, 3, i64::MAX, 0, 0, 2];
    /// let (mut dets, mut overflowed) = ([0; 2], [false; 2]);
    /// Solver::new().solve_into(Job::Det, 2, &entries, &mut dets, &mut overflowed)?;
    /// assert_eq!((dets, overflowed), ([-1, 0], [false, true]));
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Shape`] if the lengths do not agree, [`Error::Option`] for [`Job::Inverse`], and
    /// those of [`Solver::solve`], after which the buffers hold nothing of use.
    pub fn solve_into<T: Entry>(
        &self,
        job: Job,
        n: usize,
        entries: &[T],
        results: &mut [i64],
        overflowed: &mut [bool],
    ) -> Result<usize, Error> {
        let count = overflowed.len();
        check_lengths(job, n, count, entries.len(), results.len())?;
        if results.is_empty() {
            overflowed.fill(false);
            return Ok(0);
        }
        let size = match CHUNK / work(n) {
            size if n <= MAX_N => size.next_multiple_of(GROUP),
            size => size,
        };
        let stride = size * wrapping::values(job, n);
        let solver = self.without_progress();
        self.enter(count > size && self.may_overlap(n), |context| {
            let share = context.control.parts();
            let chunk = |(i, (results, overflowed)): (usize, (&mut [i64], &mut [bool]))| {
                let _mode = leverrier_kernels::DefaultMode::enter();
                context.control.check()?;
                let _reported_when_dropped = share(overflowed.len() as f64 / count as f64);
                let entries = &entries[i * size * n * n..];
                solver.words_of(context.kernels, job, n, entries, results, overflowed)
            };
            if context.threads == 1 {
                let chunks = results.chunks_mut(stride).zip(overflowed.chunks_mut(size));
                return chunks.enumerate().try_for_each(chunk);
            }
            let _mode = leverrier_kernels::FloatMode::of_caller().enter();
            let chunks = results.par_chunks_mut(stride).zip(overflowed.par_chunks_mut(size));
            chunks.enumerate().try_for_each(chunk)
        })?;
        Ok(overflowed.iter().filter(|&&overflowed| overflowed).count())
    }

    /// [`Solver::solve_into`] on one chunk.
    fn words_of<T: Entry>(
        &self,
        kernels: Kernels,
        job: Job,
        n: usize,
        entries: &[T],
        results: &mut [i64],
        overflowed: &mut [bool],
    ) -> Result<(), Error> {
        let (length, mut status) = (wrapping::values(job, n), Ok(()));
        let matrix = |i: usize| &entries[i * n * n..][..n * n];
        in_lanes(
            kernels,
            self.lanes(kernels, job, n),
            job,
            n,
            overflowed.len(),
            |i| matrix(i).iter(),
            |i, values| {
                let words = &mut results[i * length..][..length];
                let fit = match values {
                    Some((values, _)) => Ok(values.write(words)),
                    None => self.words_of_one(job, n, matrix(i), words),
                };
                overflowed[i] = fit.map_or_else(
                    |error| {
                        status = Err(error);
                        true
                    },
                    |fit| !fit,
                );
                if overflowed[i] {
                    words.fill(0);
                }
            },
        );
        status
    }

    /// Writes the results of one matrix, and tells whether they fit.
    fn words_of_one<T: Entry>(
        &self,
        job: Job,
        n: usize,
        entries: &[T],
        words: &mut [i64],
    ) -> Result<bool, Error> {
        let a = MatrixRef::row_major(n, entries)?;
        if let Some(fit) = self.in_words(job, a, |values| values.write(words)) {
            return Ok(fit);
        }
        let Outcome { charpoly, det, adjugate, .. } = self.solve(job, a)?;
        let values = (charpoly.iter().flat_map(|p| p.coefficients()))
            .chain(&det)
            .chain(adjugate.iter().flat_map(|b| b.entries()));
        Ok(values.zip(words).all(|(value, word)| value.try_into().map(|x| *word = x).is_ok()))
    }
}

fn check_lengths(
    job: Job,
    n: usize,
    count: usize,
    entries: usize,
    results: usize,
) -> Result<(), Error> {
    if job == Job::Inverse {
        let cause =
            "an inverse has no form in machine integers; ask for the adjugate and the determinant";
        return Err(Error::Option(cause.into()));
    }
    let wrong = |what, length| {
        Error::Shape(format!("{length} {what} are not those of {count} matrices with {n} rows"))
    };
    if n.checked_mul(n).and_then(|square| square.checked_mul(count)) != Some(entries) {
        return Err(wrong("entries", entries));
    }
    let each = if count == 0 { 0 } else { wrapping::values(job, n) };
    if each.checked_mul(count) != Some(results) {
        return Err(wrong("results", results));
    }
    Ok(())
}
