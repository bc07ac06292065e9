//! Up to four rows of long entries, by cofactor formulas on the caller's own integers. Copying the
//! matrix for an engine would cost as much as the answer.

mod sum;

use std::borrow::Cow;

use dashu_int::{IBig, Word};
use sum::{Short, Sum};

use crate::types::{Entry, Integer, Job, MatrixRef, in_default_mode};

/// The entries of an n x n matrix, row by row.
#[derive(Clone, Copy)]
struct Formulas<'a> {
    n: usize,
    entries: &'a [Cow<'a, Integer>],
}

/// The job's [values](Job::values), unless the matrix is too large or its entries too long.
#[inline]
pub(crate) fn values<T: Entry>(job: Job, a: MatrixRef<T>) -> Option<Vec<Integer>> {
    fn of_size<const COUNT: usize, T: Entry>(
        job: Job,
        n: usize,
        a: MatrixRef<T>,
    ) -> Option<Vec<Integer>> {
        let entries: [_; COUNT] = std::array::from_fn(|at| a[(at / n, at % n)].as_integer());
        Formulas { n, entries: &entries }.values(job)
    }
    match a.n() {
        1 => of_size::<1, T>(job, 1, a),
        2 => of_size::<4, T>(job, 2, a),
        3 => of_size::<9, T>(job, 3, a),
        4 => of_size::<16, T>(job, 4, a),
        _ => None,
    }
}

impl<'a> Formulas<'a> {
    fn values(self, job: Job) -> Option<Vec<Integer>> {
        let words = self.entries.iter().map(|x| x.0.as_sign_words().1.len()).fold(1, usize::max);
        // At n = 4, sharing the minors between results wins once products are long. The longest
        // entries can wait for a job that is watched and spread over threads.
        let longest = if self.n == 4 && job != Job::Det { 640 } else { 1 << 16 };
        // A product of two minors takes n entries' words and two more, and its sum a third.
        match (self.n, self.n * words + 3) {
            _ if words * Word::BITS as usize > longest => None,
            (1, _) | (_, 45..) => Some(in_default_mode(|| self.values_in::<IBig>(job))),
            (_, ..=15) => Some(self.values_in::<Short<15>>(job)),
            _ => Some(self.values_in::<Short<44>>(job)),
        }
    }

    fn entry(self, i: usize, j: usize) -> &'a IBig {
        &self.entries[i * self.n + j].0
    }

    /// Adds or subtracts the minor on two to four rows and as many columns.
    fn add_minor<S: Sum>(self, sum: &mut S, subtract: bool, rows: &[usize], columns: &[usize]) {
        let at = |i, j| self.entry(i, j);
        match (rows, columns) {
            (&[h, i], &[j, k]) => {
                sum.add(subtract, S::operand(at(h, j)), S::operand(at(i, k)));
                sum.add(!subtract, S::operand(at(h, k)), S::operand(at(i, j)));
            }
            (&[top, ref rest @ ..], &[j, k, l]) => {
                for [j, others @ ..] in [[j, k, l], [k, l, j], [l, j, k]] {
                    let mut minor = S::zero();
                    self.add_minor(&mut minor, false, rest, &others);
                    sum.add(subtract, minor.finish(), S::operand(at(top, j)));
                }
            }
            (_, &[j, k, l, m]) => {
                // The even arrangements of the columns into two pairs.
                for c in [
                    [j, k, l, m],
                    [j, l, m, k],
                    [j, m, k, l],
                    [k, l, j, m],
                    [k, m, l, j],
                    [l, m, j, k],
                ] {
                    let (mut upper, mut lower) = (S::zero(), S::zero());
                    self.add_minor(&mut upper, false, &rows[..2], &c[..2]);
                    self.add_minor(&mut lower, false, &rows[2..], &c[2..]);
                    sum.add(subtract, upper.finish(), lower.finish());
                }
            }
            _ => unreachable!("a minor has two to four rows"),
        }
    }

    /// The sum of the minors on these sets of k rows and k columns, or its negative.
    fn minors<S: Sum>(
        self,
        negate: bool,
        k: usize,
        sets: impl Iterator<Item = (u32, u32)>,
    ) -> Integer {
        let members = |mut set: u32| {
            [(); 4].map(|()| {
                let first = set.trailing_zeros() as usize;
                set &= set.wrapping_sub(1);
                first
            })
        };
        let sets = sets.map(|(rows, columns)| (members(rows), members(columns)));
        let sum = match k {
            0 => IBig::ONE,
            1 => {
                sets.fold(IBig::ZERO, |sum, (rows, columns)| sum + self.entry(rows[0], columns[0]))
            }
            _ => {
                let mut sum = S::zero();
                sets.for_each(|(rows, columns)| {
                    self.add_minor(&mut sum, false, &rows[..k], &columns[..k])
                });
                sum.into_integer()
            }
        };
        Integer(if negate { -sum } else { sum })
    }

    fn values_in<S: Sum>(self, job: Job) -> Vec<Integer> {
        let (n, all) = (self.n, (1 << self.n) - 1);
        let mut values = Vec::with_capacity(job.values(n) + 1);
        let principal = |k: usize| {
            (1..=all).filter(move |set: &u32| set.count_ones() == k as u32).map(|set| (set, set))
        };
        if job.has_charpoly() {
            values.extend((1..=n).rev().map(|k| self.minors::<S>(k % 2 == 1, k, principal(k))));
        } else if job.has_det() {
            values.push(self.minors::<S>(false, n, [(all, all)].into_iter()));
        }
        for i in 0..if job.has_adjugate() { n } else { 0 } {
            let sets = |j: usize| [(all ^ 1 << j, all ^ 1 << i)].into_iter();
            values.extend((0..n).map(|j| self.minors::<S>((i + j) % 2 == 1, n - 1, sets(j))));
        }
        values
    }
}
