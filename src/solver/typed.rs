//! The jobs with one result, which a small matrix gets without an [`Outcome`] around it.

use super::{Algorithm, Solver, formulas, tiny};
use crate::modular::wrapping::Values;
use crate::types::{Entry, Error, Integer, Job, Matrix, MatrixRef, Outcome, Polynomial, Store};

/// The result of a job that has only one.
pub(super) trait Typed: Sized {
    const JOB: Job;

    /// The result for the 1 x 1 matrix with this entry.
    fn of_entry(x: &impl Entry) -> Self;
    /// The result for the 2 x 2 matrix with these entries, if they are not too long for formulas.
    fn of_four(entries: [&Integer; 4]) -> Option<Self>;
    fn from_values(n: usize, values: Values) -> Self;
    /// From the values of a formula on long entries.
    fn from_formula(n: usize, values: Vec<Integer>) -> Option<Self>;
    fn from_outcome(outcome: Outcome) -> Option<Self>;
}

#[rustfmt::skip]
impl Typed for Polynomial {
    const JOB: Job = Job::Charpoly;

    #[inline(always)]
    fn of_entry(x: &impl Entry) -> Self {
        Self::from_store(Store::Inline([-x.to_integer(), Integer::ONE, Integer::ZERO], 2))
    }

    #[inline]
    fn of_four(entries @ [a, _, _, d]: [&Integer; 4]) -> Option<Self> {
        Some(Self::from_store(Store::Inline([formulas::det_of_four(entries)?, -(a + d), Integer::ONE], 3)))
    }

    #[inline(always)] fn from_values(n: usize, values: Values) -> Self { Self::from_store(values.integers(0, n + 1)) }
    #[inline(always)] fn from_formula(_: usize, mut values: Vec<Integer>) -> Option<Self> { values.push(Integer::ONE); Some(Self::new(values)) }
    #[inline(always)] fn from_outcome(outcome: Outcome) -> Option<Self> { outcome.charpoly }
}

#[rustfmt::skip]
impl Typed for Integer {
    const JOB: Job = Job::Det;

    #[inline(always)] fn of_entry(x: &impl Entry) -> Self { x.to_integer() }
    #[inline(always)] fn of_four(entries: [&Integer; 4]) -> Option<Self> { formulas::det_of_four(entries) }
    #[inline(always)] fn from_values(_: usize, values: Values) -> Self { values.integer(0) }
    #[inline(always)] fn from_formula(_: usize, mut values: Vec<Integer>) -> Option<Self> { values.pop() }
    #[inline(always)] fn from_outcome(outcome: Outcome) -> Option<Self> { outcome.det }
}

#[rustfmt::skip]
impl Typed for Matrix<Integer> {
    const JOB: Job = Job::Adjugate;

    #[inline(always)]
    fn of_entry(_: &impl Entry) -> Self {
        Self::from_store(1, Store::Inline([Integer::ONE, Integer::ZERO, Integer::ZERO, Integer::ZERO], 1))
    }

    #[inline]
    fn of_four([a, b, c, d]: [&Integer; 4]) -> Option<Self> {
        Some(Self::from_store(2, Store::Inline([d.clone(), -b, -c, a.clone()], 4)))
    }

    #[inline(always)] fn from_values(n: usize, values: Values) -> Self { Self::from_store(n, values.integers(0, n * n)) }
    #[inline(always)] fn from_formula(n: usize, values: Vec<Integer>) -> Option<Self> { Self::from_vec(n, values).ok() }
    #[inline(always)] fn from_outcome(outcome: Outcome) -> Option<Self> { outcome.adjugate }
}

impl Solver {
    /// Each way returns its result itself: to copy one would cost as much as to find it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn typed<R: Typed, T: Entry>(&self, a: MatrixRef<T>) -> Result<R, Error> {
        if self.is_ready_to_wrap() {
            match a.n() {
                1 if self.algorithm == Algorithm::Auto => return Ok(R::of_entry(&a[(0, 0)])),
                2 => return self.of_size::<2, R, T>(a),
                3 => return self.of_size::<3, R, T>(a),
                4 => return self.of_size::<4, R, T>(a),
                _ => {}
            }
        }
        self.of_any_size(a)
    }

    #[inline]
    fn of_size<const N: usize, R: Typed, T: Entry>(&self, a: MatrixRef<T>) -> Result<R, Error> {
        tiny::in_registers::<N, T, _>(
            R::JOB,
            a,
            #[inline(always)]
            |values| match values {
                Some(values) => Ok(R::from_values(N, values)),
                None if N == 2 => self.of_two_long_rows(a),
                None => self.of_any_size(a),
            },
        )
    }

    #[inline(never)]
    fn of_two_long_rows<R: Typed, T: Entry>(&self, a: MatrixRef<T>) -> Result<R, Error> {
        if self.takes_formulas() {
            let at = |i, j| a[(i, j)].as_integer();
            if let Some(result) = R::of_four([&at(0, 0), &at(0, 1), &at(1, 0), &at(1, 1)]) {
                return Ok(result);
            }
        }
        self.of_any_size(a)
    }

    #[inline(never)]
    fn of_any_size<R: Typed, T: Entry>(&self, a: MatrixRef<T>) -> Result<R, Error> {
        if let Some(result) = self.in_any_width(R::JOB, a, |values| R::from_values(a.n(), values)) {
            return Ok(result);
        }
        let result = match self.formula_values(R::JOB, a) {
            Some(values) => R::from_formula(a.n(), values),
            None => R::from_outcome(self.solve_large(R::JOB, a)?),
        };
        Ok(result.expect("the job has it"))
    }
}
