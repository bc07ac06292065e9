//! Characteristic polynomials of small matrices, where inversions would be most of the time.

use super::product::Operand;
use super::{Lanes, Moduli};
use crate::backend::dispatch;
use crate::simd::Floats;

/// The largest size for [`Moduli::berkowitz`]. Sums of so many terms need only one reduction.
pub const BERKOWITZ_LIMIT: usize = 16;

/// Three vectors on cache lines of the stack.
#[repr(align(64))]
struct Scratch([[Lanes; BERKOWITZ_LIMIT]; 3]);

impl Moduli {
    /// Sets `c` to c_0..c_(n-1) of det(xI - A), for an n x n matrix of residues, row by row.
    ///
    /// # Panics
    /// If n is past [`BERKOWITZ_LIMIT`].
    pub fn berkowitz(&self, a: &[Lanes], c: &mut [Lanes]) {
        let n = c.len();
        assert!(n <= BERKOWITZ_LIMIT && a.len() == n * n);
        let Scratch([x, y, toeplitz]) = &mut Scratch([[Lanes::ZERO; BERKOWITZ_LIMIT]; 3]);
        // This works on -A, so that no sign alternates. `c` descends, without its leading 1.
        dispatch!(self.kernels, |s| {
            let (reducer, mut x, mut y) = (self.on(s), x, y);
            for k in 0..n {
                for i in 0..k {
                    x[i] = a[i * n + k];
                }
                toeplitz[0] = a[k * n + k];
                for (left, term) in (0..k).rev().zip(&mut toeplitz[1..]) {
                    // Row k gives the term, and those above it the next vector.
                    for i in if left == 0 { k } else { 0 }..k + 1 {
                        let mut sum = s.splat(0.0);
                        for (entry, x) in a[i * n..][..k].iter().zip(x.iter()) {
                            sum = s.mul_sub(entry.get(s), x.get(s), sum);
                        }
                        y[i].0 = s.array(reducer.reduce(sum));
                    }
                    *term = y[k];
                    std::mem::swap(&mut x, &mut y);
                }
                c[k] = Lanes::ZERO;
                for i in (0..k + 1).rev() {
                    let mut sum = s.add(c[i].get(s), toeplitz[i].get(s));
                    for j in 0..i {
                        sum = s.mul_add(toeplitz[i - 1 - j].get(s), c[j].get(s), sum);
                    }
                    c[i].0 = s.array(reducer.reduce(sum));
                }
            }
        });
        c.iter_mut().step_by(2).for_each(|c| *c = -*c);
        c.reverse();
    }
}
