//! An independent test of finished results, against faulty hardware. `docs/long-jobs.md` says
//! what it tests for each ring.

mod field;
mod rings;
#[cfg(test)]
mod tests;

use field::Field;

use super::Solver;
use crate::algorithms::Element;
use crate::multimodular::Input;
use crate::ring::Ring;
use crate::types::{Context, Entry, Error, Integer, Job, MatrixRef, Outcome, Stats};

impl Solver {
    /// Tests each result by an independent computation before it is returned, and fails with
    /// [`Error::Verification`] if it is wrong. Results are proved without this: it guards long
    /// runs against faulty hardware.
    ///
    /// Over Z and Q it costs an elimination modulo a fresh prime. A job over balls, or over a ring
    /// without [`is_zero`](crate::ring::Ring::is_zero), is refused with [`Error::Option`].
    #[must_use]
    pub fn verify(mut self, verify: bool) -> Self {
        self.verify = verify;
        self
    }

    /// Runs `solve`, which does the job over Z, and verifies its results if that is wanted.
    #[inline]
    pub(super) fn verified(
        &self,
        context: Context,
        job: Job,
        a: &Input,
        solve: impl FnOnce(Context) -> Result<Outcome, Error>,
    ) -> Result<Outcome, Error> {
        if !self.verify {
            return solve(context);
        }
        // Only a determinant is found about as fast as it is tested.
        let share = if job == Job::Det && a.bits <= 32 { 0.5 } else { 0.9 };
        match context.stage(share, solve) {
            Ok(outcome) => test(context, a, &outcome).map(|()| outcome),
            Err(Error::Singular) => {
                let stats = Stats { algorithm: "", isa: "", primes: 0, threads: 1 };
                let det = Some(Integer::ZERO);
                test(context, a, &Outcome { n: a.n, charpoly: None, det, adjugate: None, stats })?;
                Err(Error::Singular)
            }
            failed => failed,
        }
    }

    /// The job, if it is to be verified and would else have been a tiny one.
    #[inline]
    pub(super) fn verified_tiny<T: Entry>(
        &self,
        job: Job,
        a: MatrixRef<T>,
    ) -> Option<Result<Outcome, Error>> {
        let outcome = self.verify.then(|| self.clone().verify(false).tiny_outcome(job, a))??;
        let a = &Input::new(a);
        Some(self.enter(false, |context| self.verified(context, job, a, |_| outcome)))
    }

    /// [`Self::verified`] for a job over a ring.
    pub(super) fn verified_over<E: Element>(
        &self,
        context: Context,
        ring: &dyn Ring<Element = E>,
        job: Job,
        a: MatrixRef<E>,
        solve: impl FnOnce(Context) -> Result<Outcome<E>, Error>,
    ) -> Result<Outcome<E>, Error> {
        if !self.verify {
            return solve(context);
        }
        let outcome = context.stage(1.0 - rings::share(ring, a.n())?, solve)?;
        rings::test(context, ring, job, a, &outcome).map(|()| outcome)
    }
}

fn test(context: Context, a: &Input, outcome: &Outcome) -> Result<(), Error> {
    let (field, mut image) = (Field::FIRST, Vec::with_capacity(a.n * a.n));
    for i in 0..a.n {
        context.control.check()?;
        let entry = |j| field.integer(&Integer(a.entries.get(i * a.n + j).into_owned()));
        image.extend((0..a.n).map(entry));
    }
    field.test(context.control, &image, outcome, |x| Some(field.integer(x)))
}
