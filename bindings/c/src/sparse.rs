//! The functions that take a matrix as the list of its entries.

use leverrier::SparseMatrix;
use leverrier::ring::Rationals;

use crate::jobs::{JobCode, convert, run};
use crate::numbers::{Fraction, Int};
use crate::options::Options;
use crate::pointers::array;
use crate::results::Results;
use crate::status::{Failure, Status};

/// The matrix with each entry at its row and its column.
///
/// # Safety
/// The contract: there are as many rows and columns as entries.
unsafe fn listed<T>(
    n: usize,
    rows: *const usize,
    columns: *const usize,
    entries: Vec<T>,
) -> Result<SparseMatrix<T>, Failure> {
    let length = entries.len();
    // SAFETY: the contract.
    let (rows, columns) =
        unsafe { (array(rows, length, "rows")?, array(columns, length, "columns")?) };
    let triplets = rows.iter().zip(columns).zip(entries).map(|((&i, &j), x)| (i, j, x));
    Ok(SparseMatrix::from_triplets(n, triplets)?)
}

/// As `lev_solve_i64`, for the n x n matrix that has `entries[k]` in row `rows[k]` and column
/// `columns[k]`, for k below `length`, and 0 elsewhere. Indices count from 0 and come in any order.
/// Entries in the same place add exactly. n is at most 1048576.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_sparse_i64(
    options: Option<&Options>,
    job: JobCode,
    n: usize,
    rows: *const usize,
    columns: *const usize,
    entries: *const i64,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe {
        run(options, job, (entries, length), result, |solver, job, a| {
            let a = listed(n, rows, columns, convert(a, Ok)?)?;
            Ok(Results::of_integers([Ok(solver.solve(job, &a)?)]))
        })
    }
}

/// As `lev_sparse_i64`, for integers of any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_sparse_limbs(
    options: Option<&Options>,
    job: JobCode,
    n: usize,
    rows: *const usize,
    columns: *const usize,
    entries: *const Int,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe {
        run(options, job, (entries, length), result, |solver, job, a| {
            let a = listed(n, rows, columns, convert(a, |x| x.read())?)?;
            Ok(Results::of_integers([Ok(solver.solve(job, &a)?)]))
        })
    }
}

/// As `lev_sparse_i64`, for fractions, which need not be in lowest terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_sparse_fractions(
    options: Option<&Options>,
    job: JobCode,
    n: usize,
    rows: *const usize,
    columns: *const usize,
    entries: *const Fraction,
    length: usize,
    result: *mut *mut Results,
) -> Status {
    // SAFETY: the contract.
    unsafe {
        run(options, job, (entries, length), result, |solver, job, a| {
            let a = listed(n, rows, columns, convert(a, |x| x.read())?)?;
            Ok(Results::of_fractions(solver.over(&Rationals).solve(job, &a)?))
        })
    }
}
