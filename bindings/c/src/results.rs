//! Results, and the functions that read them.

use std::ops::Range;

use leverrier::{Error, Matrix, Outcome, Polynomial, Rational};

use crate::jobs::{JobCode, LEV_ADJUGATE, LEV_CHARPOLY, LEV_DET};
use crate::numbers::{Fraction, Int, Packed};
use crate::pointers::{check, required};
use crate::status::{Failure, LEV_ERROR_RANGE, Status, guard};

/// The results for one matrix, or for each of a batch.
#[derive(Default)]
pub struct Results {
    members: Vec<Result<Parts, Failure>>,
    numerators: Packed,
    /// Empty if the entries were integers.
    denominators: Packed,
}

/// Where the characteristic polynomial, the determinant and the adjugate lie among the values.
struct Parts([Option<Range<usize>>; 3]);

impl Results {
    pub(crate) fn of_integers(outcomes: impl IntoIterator<Item = Result<Outcome, Error>>) -> Self {
        let mut results = Self::default();
        for outcome in outcomes {
            match outcome {
                Ok(outcome) => results.push(outcome, |results, x| results.numerators.push(&x)),
                Err(error) => results.members.push(Err(error.into())),
            }
        }
        results
    }

    pub(crate) fn of_fractions(outcome: Outcome<Rational>) -> Self {
        let mut results = Self::default();
        results.push(outcome, |results, x| {
            results.numerators.push(x.numerator());
            results.denominators.push(x.denominator());
        });
        results
    }

    fn push<T>(&mut self, outcome: Outcome<T>, store: impl Fn(&mut Self, T)) {
        let mut append = |values: &mut dyn Iterator<Item = T>| {
            let start = self.numerators.len();
            values.for_each(|x| store(self, x));
            start..self.numerators.len()
        };
        let parts = [
            outcome.charpoly.map(Polynomial::into_coefficients).map(|c| append(&mut c.into_iter())),
            outcome.det.map(|det| append(&mut [det].into_iter())),
            outcome.adjugate.map(Matrix::into_entries).map(|a| append(&mut a.into_iter())),
        ];
        self.members.push(Ok(Parts(parts)));
    }

    fn locate(&self, index: usize, part: JobCode) -> Result<Range<usize>, Failure> {
        let member = self.members.get(index).ok_or_else(|| {
            let count = self.members.len();
            Failure::argument(format!(
                "the index is {index}, and the number of matrices is {count}"
            ))
        })?;
        let Parts([charpoly, det, adjugate]) =
            member.as_ref().map_err(|failure| failure.clone().at(format!("matrix {index}")))?;
        let (range, name) = match part {
            LEV_CHARPOLY => (charpoly, "characteristic polynomial"),
            LEV_DET => (det, "determinant"),
            LEV_ADJUGATE => (adjugate, "adjugate"),
            _ => {
                let message = format!("part {part} is not LEV_CHARPOLY, LEV_DET or LEV_ADJUGATE");
                return Err(Failure::argument(message));
            }
        };
        range
            .clone()
            .ok_or_else(|| Failure::argument(format!("the job did not ask for the {name}")))
    }

    /// The denominator of value k, unless it is 1.
    fn denominator(&self, k: usize) -> Option<Int> {
        let all = &self.denominators;
        (k < all.len() && all.word(k) != Some(1)).then(|| all.view(k))
    }

    /// The list that holds value k, if that is an integer.
    fn integers(&self, k: usize) -> Result<&Packed, &'static str> {
        match self.denominator(k) {
            None => Ok(&self.numerators),
            Some(_) => Err("is not an integer; use lev_result_fractions"),
        }
    }
}

/// Fills the caller's array, which may be uninitialised, with a part.
///
/// # Safety
/// The contract.
unsafe fn read<T>(
    result: Option<&Results>,
    (index, part): (usize, JobCode),
    (values, length): (*mut T, usize),
    value: impl Fn(&Results, usize) -> Result<T, &'static str>,
) -> Status {
    guard(|| {
        let result = required(result, "result")?;
        let range = result.locate(index, part)?;
        if length != range.len() {
            let message =
                format!("the length is {length}, and that of the part is {}", range.len());
            return Err(Failure::argument(message));
        }
        check(values, length, "values")?;
        for (i, k) in range.enumerate() {
            let value = value(result, k).map_err(|fault| Failure {
                status: LEV_ERROR_RANGE,
                message: format!("values[{i}] {fault}"),
            })?;
            // SAFETY: the contract; i < length.
            unsafe { values.add(i).write(value) };
        }
        Ok(())
    })
}

/// Copies a part of the result for matrix `index`, which is 0 but in a batch. `length` must be that
/// of the part. If a value does not fit, fails with LEV_ERROR_RANGE after those before it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_result_i64(
    result: Option<&Results>,
    index: usize,
    part: JobCode,
    values: *mut i64,
    length: usize,
) -> Status {
    let word = |result: &Results, k| {
        result.integers(k)?.word(k).ok_or("does not fit an int64_t; use lev_result_limbs")
    };
    // SAFETY: the contract.
    unsafe { read(result, (index, part), (values, length), word) }
}

/// As `lev_result_i64`, for integers of any size. The views last until the result is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_result_limbs(
    result: Option<&Results>,
    index: usize,
    part: JobCode,
    values: *mut Int,
    length: usize,
) -> Status {
    // SAFETY: the contract.
    unsafe { read(result, (index, part), (values, length), |r, k| Ok(r.integers(k)?.view(k))) }
}

/// As `lev_result_limbs`, for fractions. Every value fits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lev_result_fractions(
    result: Option<&Results>,
    index: usize,
    part: JobCode,
    values: *mut Fraction,
    length: usize,
) -> Status {
    let fraction = |result: &Results, k| {
        let denominator = result.denominator(k).unwrap_or(Int::new(false, &[1]));
        Ok(Fraction { numerator: result.numerators.view(k), denominator })
    };
    // SAFETY: the contract.
    unsafe { read(result, (index, part), (values, length), fraction) }
}

/// Frees a result.
#[unsafe(no_mangle)]
pub extern "C" fn lev_result_free(result: Option<Box<Results>>) {
    drop(result);
}
