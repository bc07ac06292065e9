//! Determinants of small matrices, where an inversion for each pivot would be most of the time.

use super::product::Operand;
use super::{Lanes, Moduli};
use crate::backend::dispatch;
use crate::simd::Floats;

impl Moduli {
    /// Elimination without division or pivoting on an n x n matrix of residues, n >= 1, which it
    /// overwrites. Returns (x, y) with x = y det(A); y is 0 only where an early pivot was.
    pub fn scaled_det(&self, a: &mut [Lanes], n: usize) -> (Lanes, Lanes) {
        assert_eq!(a.len(), n * n);
        dispatch!(self.kernels, |s| {
            let reducer = self.on(s);
            // Step k scales n - 1 - k rows by its pivot, which is then a factor of det once.
            let (mut pivots, mut scale, mut rows) = (s.splat(1.0), s.splat(1.0), &mut *a);
            for k in 0..n - 1 {
                let top;
                (top, rows) = rows.split_at_mut(n);
                let pivot = top[k].get(s);
                scale = reducer.mul(scale, pivots);
                pivots = reducer.mul(pivots, pivot);
                for i in 0..n - 1 - k {
                    let row = &mut rows[i * n + k..][..n - k];
                    let factor = row[0].get(s);
                    for (x, y) in row[1..].iter_mut().zip(&top[k + 1..]) {
                        x.0 = s.array(reducer.reduce(s.mul_sub(
                            factor,
                            y.get(s),
                            s.mul(pivot, x.get(s)),
                        )));
                    }
                }
            }
            (rows[n - 1], Lanes(s.array(scale)))
        })
    }
}
