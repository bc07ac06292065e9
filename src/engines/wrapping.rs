//! Small matrices with short results, modulo a power of two.

use super::{Method, Options, Problem, Work};
use crate::modular::wrapping::{MAX_N, Values};
use crate::small::words;
use crate::types::{Error, Job, MatrixRef};

const LIMITS: &str =
    "takes integers of 128 bits in at most 32 rows, with a bound of 512 bits on the results";

pub(crate) struct Wrapping {
    /// The widest words to use for a job on so many rows.
    pub widest: fn(&Options, Job, usize) -> u32,
}

impl Method for Wrapping {
    fn refusal(&self, problem: &Problem) -> Option<&'static str> {
        (problem.a.n > MAX_N || problem.a.bits > 128).then_some(LIMITS)
    }

    /// A few kilobytes are never refused.
    fn peak_bytes(&self, _: &Problem) -> f64 {
        0.0
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let (job, a, n) = (problem.job, problem.a, problem.a.n);
        let entries = (0..n * n).map(|at| i128::try_from(&*a.entries().get(at)).ok());
        let Some(entries) = entries.collect::<Option<Vec<_>>>() else {
            return Ok(Work::Declined(LIMITS));
        };
        let take = |values: Values| {
            let mut values = values.integers(0, crate::modular::wrapping::values(job, n));
            if job.has_charpoly() {
                // The leading coefficient, and a determinant that the polynomial gives.
                values.drain(n..=n + usize::from(job.has_det()));
            }
            problem.done(values, 0)
        };
        let widest = (self.widest)(&problem.options, job, n);
        let found = words::in_any_width(job, MatrixRef::row_major(n, &entries)?, widest, take);
        Ok(found.unwrap_or(Work::Declined(LIMITS)))
    }
}
