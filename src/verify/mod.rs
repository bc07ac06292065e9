//! An independent test of finished results, against faulty hardware. `docs/long-jobs.md` says
//! what it tests for each ring.

mod field;
mod rings;
#[cfg(test)]
mod tests;

use field::Field;

use crate::algorithms::Element;
use crate::algorithms::run::Order;
use crate::multimodular::Input;
use crate::ring::Ring;
use crate::runtime::Context;
use crate::types::{Error, Integer, Job, MatrixRef, Outcome, Stats};

/// Runs `solve` in this share of the time, and keeps room for two images of the matrix.
fn first<T>(context: Context, share: f64, n: usize, solve: impl FnOnce(Context) -> T) -> T {
    solve(context.with(&context.control.part(share).holding(16.0 * (n as f64).powi(2))))
}

/// Runs `solve`, which does the job over Z, and verifies its results.
pub(crate) fn over_z(
    context: Context,
    job: Job,
    a: &Input,
    solve: impl FnOnce(Context) -> Result<Outcome, Error>,
) -> Result<Outcome, Error> {
    // Only a determinant is found about as fast as it is tested.
    let share = if job == Job::Det && a.bits <= 32 { 0.5 } else { 0.9 };
    match first(context, share, a.n, solve) {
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

/// [`over_z`] for a job over a ring. A second run takes its algorithm from the `order`.
pub(crate) fn over_ring<E: Element>(
    context: Context,
    (ring, order): (&dyn Ring<Element = E>, Order),
    job: Job,
    a: MatrixRef<E>,
    solve: impl FnOnce(Context) -> Result<Outcome<E>, Error>,
) -> Result<Outcome<E>, Error> {
    let outcome = first(context, 1.0 - rings::share(ring, a.n())?, a.n(), solve)?;
    rings::test(context, (ring, order), job, a, &outcome).map(|()| outcome)
}

fn test(context: Context, a: &Input, outcome: &Outcome) -> Result<(), Error> {
    let (field, mut image) = (Field::FIRST, Vec::with_capacity(a.n * a.n));
    for i in 0..a.n {
        context.control.check()?;
        let entry = |j| field.integer(&Integer(a.entries().get(i * a.n + j).into_owned()));
        image.extend((0..a.n).map(entry));
    }
    field.test(context.control, &image, outcome, |x| Some(field.integer(x)))
}
