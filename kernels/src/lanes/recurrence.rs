//! One step of a three-term recurrence of orthogonal polynomials, without a division.

use super::product::Operand;
use super::{Lanes, Moduli};
use crate::backend::dispatch;
use crate::simd::Floats;

impl Moduli {
    /// The reduced weights (a a', a b' - a' b, -a²), for pivots (a, b) that follow (a', b').
    pub fn orthogonalising(&self, [a, b]: &[Lanes; 2], old: &[Lanes; 2]) -> [Lanes; 3] {
        dispatch!(self.kernels, |s| {
            let (reducer, a, b) = (self.on(s), a.get(s), b.get(s));
            let (old_a, old_b) = (old[0].get(s), old[1].get(s));
            [
                Lanes(s.array(reducer.mul(a, old_a))),
                Lanes(s.array(reducer.reduce(s.mul_sub(old_a, b, s.mul(a, old_b))))),
                Lanes(s.array(reducer.reduce(s.mul_sub(a, a, s.splat(0.0))))),
            ]
        })
    }

    /// z_i = α x_i + β y_i + γ z_i, reduced, for the weights (α, β, γ).
    pub fn three_terms(&self, weights: &[Lanes; 3], x: &[Lanes], y: &[Lanes], z: &mut [Lanes]) {
        assert!(x.len() == z.len() && y.len() == z.len());
        dispatch!(self.kernels, |s| {
            let reducer = self.on(s);
            let (alpha, beta, gamma) = (weights[0].get(s), weights[1].get(s), weights[2].get(s));
            for ((z, x), y) in z.iter_mut().zip(x).zip(y) {
                let sum = s.mul_add(beta, y.get(s), s.mul(gamma, z.get(s)));
                z.0 = s.array(reducer.reduce(s.mul_add(alpha, x.get(s), sum)));
            }
        });
    }
}
