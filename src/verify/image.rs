//! A matrix modulo the verifier's prime, dense or as the list of its entries.

use super::elimination;
use super::field::Field;
use crate::runtime::Control;
use crate::types::Error;

/// A row, a column and an entry. Entries in the same place stand for their sum.
pub(super) type Triplet = (u32, u32, u64);

pub(super) enum Image {
    /// All entries, row by row.
    Dense(usize, Vec<u64>),
    Listed(usize, Vec<Triplet>),
}

/// Whether a matrix with so many entries that are not 0 is tested as a list.
pub(super) fn is_listed(n: usize, count: usize) -> bool {
    n > 32 && count <= n.saturating_mul(n) / 8
}

impl Image {
    /// From all entries, row by row.
    pub fn of_all(n: usize, entries: Vec<u64>) -> Self {
        if !is_listed(n, entries.iter().filter(|&&x| x != 0).count()) {
            return Self::Dense(n, entries);
        }
        let listed = entries.iter().enumerate().filter(|(_, x)| **x != 0);
        Self::Listed(n, listed.map(|(at, &x)| ((at / n) as u32, (at % n) as u32, x)).collect())
    }

    /// A v.
    pub fn times(&self, field: Field, v: &[u64]) -> Vec<u64> {
        match self {
            Self::Dense(n, a) => (0..*n).map(|i| field.dot(&a[i * n..][..*n], v)).collect(),
            Self::Listed(n, a) => a.iter().fold(vec![0; *n], |mut sums, &(i, j, x)| {
                sums[i as usize] = field.add(sums[i as usize], field.mul(x, v[j as usize]));
                sums
            }),
        }
    }

    /// det(A - xI).
    pub fn det(&self, field: Field, control: &Control, x: u64) -> Result<u64, Error> {
        match *self {
            Self::Dense(n, ref a) => {
                field.det(control, n, |i, j| field.sub(a[i * n + j], if i == j { x } else { 0 }))
            }
            Self::Listed(n, ref a) => {
                let diagonal = (0..n as u32).map(|i| (i, i, field.sub(0, x)));
                elimination::det(field, control, n, a.iter().copied().chain(diagonal).collect())
            }
        }
    }

    /// det(A + u v').
    pub fn det_plus(
        &self,
        field: Field,
        control: &Control,
        [u, v]: [&[u64]; 2],
    ) -> Result<u64, Error> {
        match *self {
            Self::Dense(n, ref a) => {
                field.det(control, n, |i, j| field.add(a[i * n + j], field.mul(u[i], v[j])))
            }
            // It is the Schur complement of the corner of [A, u; -v', 1].
            Self::Listed(n, ref a) => {
                let last = n as u32;
                let border =
                    |i: usize| [(i as u32, last, u[i]), (last, i as u32, field.sub(0, v[i]))];
                let all = a.iter().copied().chain((0..n).flat_map(border)).chain([(last, last, 1)]);
                elimination::det(field, control, n + 1, all.collect())
            }
        }
    }
}
