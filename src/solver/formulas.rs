//! Up to four rows of long entries, by cofactor formulas on the caller's own integers. Copying the
//! matrix for an engine would cost as much as the answer.

use std::borrow::Cow;

use leverrier_kernels::Kernels;

use super::engines::Found;
use super::integers::outcome;
use super::{Algorithm, Solver, select};
use crate::types::{Entry, Error, Integer, Job, MatrixRef, Outcome};

struct Formulas<'a, T>(MatrixRef<'a, T>);

impl Solver {
    /// Whether no option asks for an engine, a check or an error.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.algorithm == Algorithm::Auto
            && !self.verify
            && self.memory.0.is_none()
            && self.watchers.check().is_ok()
            && Kernels::detect().is_ok()
    }

    /// The job, if [`select::by_formulas`] takes it and no option asks for more.
    #[inline]
    pub(super) fn by_formulas<T: Entry>(
        &self,
        job: Job,
        a: MatrixRef<T>,
    ) -> Option<Result<Outcome, Error>> {
        let bits = || a.iter().map(|x| x.as_integer().bits()).fold(0, usize::max);
        if !select::by_formulas(job, a.n(), bits) || !self.is_plain() {
            return None;
        }
        let values = Formulas(a).values(job);
        let found = Found { values, algorithm: Algorithm::Cofactor, primes: 0 };
        Some(self.enter(false, |context| outcome(context, job, a.n(), found)))
    }
}

impl<T: Entry> Formulas<'_, T> {
    fn entry(&self, i: usize, j: usize) -> Cow<'_, Integer> {
        self.0[(i, j)].as_integer()
    }

    /// The minor on up to four rows and as many columns.
    fn minor(&self, rows: &[usize], columns: &[usize]) -> Integer {
        match (rows, columns) {
            (&[i], &[j]) => self.entry(i, j).into_owned(),
            (&[h, i], &[j, k]) => {
                &*self.entry(h, j) * &*self.entry(i, k) - &*self.entry(h, k) * &*self.entry(i, j)
            }
            (&[top, ref rest @ ..], &[j, k, l]) => {
                let term = |j, others: [usize; 2]| self.minor(rest, &others) * &*self.entry(top, j);
                term(j, [k, l]) + term(k, [l, j]) + term(l, [j, k])
            }
            (&[f, g, h, i], &[j, k, l, m]) => {
                // The even arrangements of the columns into two pairs.
                let pairs = [
                    [j, k, l, m],
                    [j, l, m, k],
                    [j, m, k, l],
                    [k, l, j, m],
                    [k, m, l, j],
                    [l, m, j, k],
                ];
                let term =
                    |c: &[usize; 4]| self.minor(&[f, g], &c[..2]) * self.minor(&[h, i], &c[2..]);
                pairs.iter().map(term).fold(Integer::ZERO, |sum, term| sum + term)
            }
            _ => Integer::ONE,
        }
    }

    /// In the order of `Residues`.
    fn values(&self, job: Job) -> Vec<Integer> {
        let n = self.0.n();
        let members = |set: usize| {
            let (mut list, mut count) = ([0; 4], 0);
            for i in (0..n).filter(|i| set >> i & 1 == 1) {
                (list[count], count) = (i, count + 1);
            }
            (list, count)
        };
        let signed = |sign: usize, rows: usize, columns: usize| {
            let ((rows, k), (columns, _)) = (members(rows), members(columns));
            let minor = self.minor(&rows[..k], &columns[..k]);
            if sign % 2 == 1 { -minor } else { minor }
        };
        let (all, mut values) = ((1 << n) - 1, Vec::with_capacity(job.values(n) + 1));
        if job.has_charpoly() {
            values.resize(n, Integer::ZERO);
            for set in 1..=all {
                let k = usize::count_ones(set) as usize;
                values[n - k] += signed(k, set, set);
            }
        } else if job.has_det() {
            values.push(signed(0, all, all));
        }
        for (i, j) in
            (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|_| job.has_adjugate())
        {
            values.push(signed(i + j, all ^ 1 << j, all ^ 1 << i));
        }
        values
    }
}
