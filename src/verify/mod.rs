//! An independent test of finished results, against faulty hardware. `docs/long-jobs.md` says
//! what it tests for each ring.

mod elimination;
mod field;
mod image;
mod rings;
mod sequence;
#[cfg(test)]
mod tests;

use field::Field;
use image::Image;

use crate::algorithms::Element;
use crate::algorithms::run::Order;
use crate::multimodular::Input;
use crate::ring::Ring;
use crate::runtime::Context;
use crate::types::word::is_prime;
use crate::types::{Error, Integer, Job, MatrixRef, Outcome, Rational, SparseMatrix, Stats};

/// Runs `solve` in this share of the time, and keeps so many bytes for the test.
fn first<T>(context: Context, share: f64, bytes: f64, solve: impl FnOnce(Context) -> T) -> T {
    solve(context.with(&context.control.part(share).holding(bytes)))
}

/// Two images of all entries.
fn dense_bytes(n: usize) -> f64 {
    16.0 * (n as f64).powi(2)
}

/// Tests the results of a job, or its finding that the determinant is 0.
fn checked<T: Default>(
    n: usize,
    found: Result<Outcome<T>, Error>,
    test: impl Fn(&Outcome<T>) -> Result<(), Error>,
) -> Result<Outcome<T>, Error> {
    match found {
        Ok(outcome) => test(&outcome).map(|()| outcome),
        Err(Error::Singular) => {
            let stats = Stats { algorithm: "", isa: "", primes: 0, threads: 1 };
            test(&Outcome { n, charpoly: None, det: Some(T::default()), adjugate: None, stats })?;
            Err(Error::Singular)
        }
        failed => failed,
    }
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
    let bytes = match image::is_listed(a.n, a.count()) {
        true => elimination::least_bytes(a.n, a.count()),
        false => dense_bytes(a.n),
    };
    checked(a.n, first(context, share, bytes, solve), |outcome| test(context, a, outcome))
}

/// m, if results modulo m can be tested in that field itself.
pub(crate) fn testing_prime(m: &Integer, job: Job, n: usize) -> Option<u64> {
    let is_ample = |&p: &u64| job == Job::Det || p >= 16 * (n as u64 + 2);
    u64::try_from(m).ok().filter(|&p| p >> 63 == 0 && is_prime(p)).filter(is_ample)
}

/// [`over_z`] for a sparse matrix over Q, or modulo a [`testing_prime`].
pub(crate) fn sparse_over(
    context: Context,
    prime: Option<u64>,
    a: &SparseMatrix<Rational>,
    solve: impl FnOnce(Context) -> Result<Outcome<Rational>, Error>,
) -> Result<Outcome<Rational>, Error> {
    let (n, share) = (a.n(), if prime.is_some() { 0.3 } else { 0.9 });
    let found = first(context, share, elimination::least_bytes(n, a.triplets().len()), solve);
    checked(n, found, |outcome| {
        let mut field = prime.map_or(Field::FIRST, Field);
        loop {
            let images =
                a.triplets().map(|(i, j, x)| Some((i as u32, j as u32, field.fraction(x)?)));
            if let Some(entries) = images.collect() {
                let image = Image::Listed(n, entries);
                return field.test(context.control, &image, outcome, |x| field.fraction(x));
            }
            field = field.next();
        }
    })
}

/// [`over_z`] for a job over a ring. A second run takes its algorithm from the `order`.
pub(crate) fn over_ring<E: Element>(
    context: Context,
    (ring, order): (&dyn Ring<Element = E>, Order),
    job: Job,
    a: MatrixRef<E>,
    solve: impl FnOnce(Context) -> Result<Outcome<E>, Error>,
) -> Result<Outcome<E>, Error> {
    let outcome = first(context, 1.0 - rings::share(ring, a.n())?, dense_bytes(a.n()), solve)?;
    rings::test(context, (ring, order), job, a, &outcome).map(|()| outcome)
}

fn test(context: Context, a: &Input, outcome: &Outcome) -> Result<(), Error> {
    let (field, n) = (Field::FIRST, a.n);
    let (mut listed, mut all) = (Vec::new(), Vec::new());
    let is_listed = image::is_listed(n, a.count());
    if !is_listed {
        all.resize(n * n, 0);
    }
    let entries = a.as_sparse().map_or_else(|| a.entries(), |a| &a.entries);
    for i in 0..n {
        context.control.check()?;
        let row = a.as_sparse().map_or_else(|| i * n..(i + 1) * n, |a| a.row(i));
        for at in row.filter(|&at| !entries.is_zero(at)) {
            let j = a.as_sparse().map_or_else(|| at - i * n, |a| a.columns[at] as usize);
            let x = field.integer(&Integer(entries.get(at).into_owned()));
            if is_listed { listed.push((i as u32, j as u32, x)) } else { all[i * n + j] = x }
        }
    }
    let image = if is_listed { Image::Listed(n, listed) } else { Image::Dense(n, all) };
    field.test(context.control, &image, outcome, |x| Some(field.integer(x)))
}
