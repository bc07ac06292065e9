//! Reduction of exact integers held in `f64`, and how long it can be put off.

use crate::simd::Floats;

/// Every modulus of the `f64` kernels is below this.
pub(crate) const FLOAT_MODULUS_LIMIT: u64 = 1 << 26;

/// Adding this to an `f64` below 2^51 rounds it to an integer.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

/// The largest absolute value of a reduced residue.
///
/// For |x| < 2^53, the computed x / m is off by less than 2 / m, since 1 / m and the product each
/// carry a relative error of at most 2^-53.
pub(crate) fn largest_residue(modulus: u64) -> f64 {
    (modulus / 2 + 2) as f64
}

/// How many products of at most this size, and one more term below 2^27, sum to a value that
/// [`Reducer`] takes.
pub(crate) fn float_terms(product: f64) -> usize {
    // The spare 2^28 covers the extra term, the half modulus by which q m may exceed x, and the
    // rounding of this quotient.
    const ROOM: f64 = ((1u64 << 53) - (1 << 28)) as f64;
    (ROOM / product.max(1.0)) as usize
}

/// Eight moduli, in registers.
#[derive(Clone, Copy)]
pub(crate) struct Reducer<S: Floats> {
    pub s: S,
    pub modulus: S::F,
    inverse: S::F,
}

impl<S: Floats> Reducer<S> {
    #[inline(always)]
    pub fn new(s: S, modulus: S::F, inverse: S::F) -> Self {
        Self { s, modulus, inverse }
    }

    /// An integer q with |x - q m| at most [`largest_residue`].
    /// Needs |x| <= 2^53 - m and |x| < 2^51 m.
    #[inline(always)]
    pub fn quotient(self, x: S::F) -> S::F {
        let rounder = self.s.splat(ROUNDER);
        self.s.sub(self.s.mul_add(x, self.inverse, rounder), rounder)
    }

    /// The reduced residue of x, under the conditions of [`Self::quotient`].
    #[inline(always)]
    pub fn reduce(self, x: S::F) -> S::F {
        self.s.mul_sub(self.quotient(x), self.modulus, x)
    }

    /// The reduced product of two residues.
    #[inline(always)]
    pub fn mul(self, a: S::F, b: S::F) -> S::F {
        self.reduce(self.s.mul(a, b))
    }
}
