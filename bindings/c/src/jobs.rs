//! The functions that take matrices.

use std::ptr::null_mut;

use leverrier::ring::Rationals;
use leverrier::{Entry, Error, Job, MatrixRef, Solver};

use crate::numbers::{Fraction, Int};
use crate::options::Options;
use crate::pointers::{array, check};
use crate::results::Results;
use crate::status::{Failure, LEV_ERROR_MEMORY, Status, guard};

/// What to compute. The first three jobs also name the parts of a result.
pub type JobCode = i32;

/// det(xI - A): n + 1 coefficients, constant term first.
pub const LEV_CHARPOLY: JobCode = 1;
/// det(A): one value.
pub const LEV_DET: JobCode = 2;
/// adj(A), at any rank: n * n entries, row by row.
pub const LEV_ADJUGATE: JobCode = 3;
/// The parts LEV_ADJUGATE and LEV_DET, whose quotient is the inverse, or LEV_ERROR_SINGULAR.
pub const LEV_INVERSE: JobCode = 4;
/// All three parts.
pub const LEV_ALL: JobCode = 5;

/// What all jobs have in common: `*result` is the results of `work`, or else null.
///
/// # Safety
/// The contract.
pub(crate) unsafe fn run<T>(
    options: Option<&Options>,
    job: JobCode,
    (entries, length): (*const T, usize),
    result: *mut *mut Results,
    work: impl FnOnce(&Solver, Job, &[T]) -> Result<Results, Failure>,
) -> Status {
    guard(|| {
        check(result, 1, "result")?;
        // SAFETY: the contract; it is not null.
        unsafe { result.write(null_mut()) };
        let job = match job {
            LEV_CHARPOLY => Job::Charpoly,
            LEV_DET => Job::Det,
            LEV_ADJUGATE => Job::Adjugate,
            LEV_INVERSE => Job::Inverse,
            LEV_ALL => Job::All,
            _ => return Err(Failure::argument(format!("no job has the number {job}"))),
        };
        // SAFETY: the contract.
        let entries = unsafe { array(entries, length, "entries") }?;
        let default = Solver::new();
        let results = work(options.map_or(&default, |options| &options.0), job, entries)?;
        // SAFETY: as for the first write.
        unsafe { result.write(Box::into_raw(Box::new(results))) };
        Ok(())
    })
}

pub(crate) fn convert<T: Copy, U>(
    entries: &[T],
    read: impl Fn(T) -> Result<U, Failure>,
) -> Result<Vec<U>, Failure> {
    let mut values = Vec::new();
    values.try_reserve_exact(entries.len()).map_err(|_| Failure {
        status: LEV_ERROR_MEMORY,
        message: format!("there is no memory for a copy of {} entries", entries.len()),
    })?;
    for (k, &entry) in entries.iter().enumerate() {
        values.push(read(entry).map_err(|failure| failure.at(format!("entries[{k}]")))?);
    }
    Ok(values)
}

fn single<T: Entry>(solver: &Solver, job: Job, n: usize, a: &[T]) -> Result<Results, Failure> {
    Ok(Results::of_integers([Ok(solver.solve(job, MatrixRef::row_major(n, a)?)?)]))
}

fn batch<T: Entry>(
    solver: &Solver,
    job: Job,
    sizes: &[usize],
    mut entries: &[T],
) -> Result<Results, Failure> {
    let needed = sizes.iter().try_fold(0usize, |sum, &n| sum.checked_add(n.checked_mul(n)?));
    if needed != Some(entries.len()) {
        let needed = needed.map_or("more".into(), |needed| needed.to_string());
        let message =
            format!("there are {} entries, and the sizes ask for {needed}", entries.len());
        return Err(Failure::argument(message));
    }
    let matrices = sizes.iter().map(|&n| {
        let a;
        (a, entries) = entries.split_at(n * n);
        MatrixRef::row_major(n, a).expect("n² entries")
    });
    let outcomes = solver.solve_each(job, matrices);
    if outcomes.iter().any(|outcome| matches!(outcome, Err(Error::Cancelled))) {
        return Err(Error::Cancelled.into());
    }
    Ok(Results::of_integers(outcomes))
}

/// Does a job on the n x n matrix with these entries, row by row; `length` must be n * n.
/// Sets `*result` to a new result, or to NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_solve_i64(
    options: Option<&Options>,
    job: JobCode,
    n: usize,
    entries: *const i64,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe { run(options, job, (entries, length), result, |s, job, a| single(s, job, n, a)) }
}

/// As `lev_solve_i64`, for integers of any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_solve_limbs(
    options: Option<&Options>,
    job: JobCode,
    n: usize,
    entries: *const Int,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe {
        run(options, job, (entries, length), result, |solver, job, a| {
            single(solver, job, n, &convert(a, |x| x.read())?)
        })
    }
}

/// As `lev_solve_i64`, for fractions, which need not be in lowest terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_solve_fractions(
    options: Option<&Options>,
    job: JobCode,
    n: usize,
    entries: *const Fraction,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe {
        run(options, job, (entries, length), result, |solver, job, a| {
            let a = convert(a, |x| x.read())?;
            let outcome = solver.over(&Rationals).solve(job, MatrixRef::row_major(n, &a)?)?;
            Ok(Results::of_fractions(outcome))
        })
    }
}

/// Does a job on `count` matrices, which follow one another in `entries`. Matrix k has `sizes[k]`
/// rows, and `length` must be the sum of their squares. A matrix that is refused, as a singular one
/// is by LEV_INVERSE, fails only when it is read from the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_batch_i64(
    options: Option<&Options>,
    job: JobCode,
    sizes: *const usize,
    count: usize,
    entries: *const i64,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe {
        run(options, job, (entries, length), result, |solver, job, a| {
            batch(solver, job, array(sizes, count, "sizes")?, a)
        })
    }
}

/// As `lev_batch_i64`, for integers of any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_batch_limbs(
    options: Option<&Options>,
    job: JobCode,
    sizes: *const usize,
    count: usize,
    entries: *const Int,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe {
        run(options, job, (entries, length), result, |solver, job, a| {
            batch(solver, job, array(sizes, count, "sizes")?, &convert(a, |x| x.read())?)
        })
    }
}
