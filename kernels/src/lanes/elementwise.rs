//! Operations on single residues and on each entry of a vector.

use super::product::Operand;
use super::{Lanes, Moduli};
use crate::backend::dispatch;
use crate::simd::Floats;

impl Moduli {
    /// Reduces integers within 2^53 - 2^26.
    pub fn reduce(&self, x: &mut [Lanes]) {
        dispatch!(self.kernels, |s| for x in x {
            x.0 = s.array(self.on(s).reduce(x.get(s)));
        });
    }

    /// a b, reduced. One factor may be as large as 2^27.
    pub fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        dispatch!(self.kernels, |s| Lanes(s.array(self.on(s).mul(a.get(s), b.get(s)))))
    }

    /// The reduced product of residues.
    pub fn product(&self, factors: &[Lanes]) -> Lanes {
        dispatch!(self.kernels, |s| {
            let (mut even, mut odd) = (s.splat(1.0), s.splat(1.0));
            for x in factors {
                (even, odd) = (odd, self.on(s).mul(even, x.get(s)));
            }
            Lanes(s.array(self.on(s).mul(even, odd)))
        })
    }

    /// The inverse, by Fermat's little theorem; 0 for 0.
    pub fn inverse(&self, x: &Lanes) -> Lanes {
        dispatch!(self.kernels, |s| {
            // From the low bit, so that the squares and the products are two parallel chains.
            let (reducer, one) = (self.on(s), s.splat(1.0));
            let (mut square, mut power) = (x.get(s), x.get(s));
            for bit in 1..self.bits {
                square = reducer.mul(square, square);
                power = reducer.mul(power, s.select(&self.exponents, bit, square, one));
            }
            Lanes(s.array(power))
        })
    }

    /// x_i *= c, reduced.
    pub fn scale(&self, x: &mut [Lanes], c: &Lanes) {
        dispatch!(self.kernels, |s| for x in x {
            x.0 = s.array(self.on(s).mul(x.get(s), c.get(s)));
        });
    }

    /// Multiplies each of the `factors.len()` equal rows that make up `x` by its factor, reduced.
    pub fn scale_rows(&self, x: &mut [Lanes], factors: &[Lanes]) {
        let width = x.len().checked_div(factors.len()).unwrap_or(1);
        assert_eq!(x.len(), width * factors.len());
        dispatch!(self.kernels, |s| for (row, c) in x.chunks_exact_mut(width).zip(factors) {
            for x in row {
                x.0 = s.array(self.on(s).mul(x.get(s), c.get(s)));
            }
        });
    }

    /// x_i -= c x_(i+1) for each i but the last, with the old x_(i+1), reduced.
    pub fn sub_next(&self, x: &mut [Lanes], c: &Lanes) {
        dispatch!(self.kernels, |s| for i in 1..x.len() {
            let difference = s.mul_sub(c.get(s), x[i].get(s), x[i - 1].get(s));
            x[i - 1].0 = s.array(self.on(s).reduce(difference));
        });
    }

    /// x_i = x_0 c^i, reduced.
    pub fn geometric(&self, x: &mut [Lanes], c: &Lanes) {
        dispatch!(self.kernels, |s| {
            // By doubling, so that the products do not wait for one another.
            let (reducer, mut step, mut done) = (self.on(s), c.get(s), 1);
            while done < x.len() {
                let (low, high) = x.split_at_mut(done);
                for (to, from) in high.iter_mut().zip(low) {
                    to.0 = s.array(reducer.mul(from.get(s), step));
                }
                (step, done) = (reducer.mul(step, step), 2 * done);
            }
        });
    }

    /// The reduced product of integers below 2^26, leaving out in each lane its own prime.
    pub fn product_of_others(&self, numbers: &[f64]) -> Lanes {
        let (whole, rest) = numbers.as_chunks::<4>();
        let mut last = [1.0; 4];
        last[..rest.len()].copy_from_slice(rest);
        dispatch!(self.kernels, |s| {
            let reducer = self.on(s);
            let mut products = [s.splat(1.0); 4];
            for numbers in whole.iter().chain([&last]) {
                for (product, &number) in products.iter_mut().zip(numbers) {
                    let mut factors = self.primes.0;
                    for x in &mut factors {
                        *x = if *x == number { 1.0 } else { number };
                    }
                    *product = reducer.mul(*product, s.vector(factors));
                }
            }
            let [a, b, c, d] = products;
            Lanes(s.array(reducer.mul(reducer.mul(a, b), reducer.mul(c, d))))
        })
    }

    /// Divides a vector of integers by the primes, and leaves the quotient's residues in `next`.
    ///
    /// `digits` holds the vector's digits in this base, the lowest first, each as long as `next`.
    /// A digit's absolute value plus `base` times a residue must be within 2^53 - 2^26, and `base`
    /// within 2^27. Returns the lanes that leave a remainder.
    pub fn divide(&self, digits: &mut [Lanes], base: f64, next: &mut [Lanes]) -> u8 {
        let height = next.len();
        let remainders = dispatch!(self.kernels, |s| {
            let (reducer, base, zero) = (self.on(s), s.splat(base), s.splat(0.0));
            let mut squares = zero;
            for (i, next) in next.iter_mut().enumerate() {
                let (mut remainder, mut residue) = (zero, zero);
                for digit in digits.chunks_exact_mut(height).rev() {
                    let x = s.mul_add(remainder, base, digit[i].get(s));
                    let quotient = reducer.quotient(x);
                    remainder = s.mul_sub(quotient, reducer.modulus, x);
                    residue = reducer.reduce(s.mul_add(residue, base, quotient));
                    digit[i].0 = s.array(quotient);
                }
                next.0 = s.array(residue);
                squares = s.mul_add(remainder, remainder, squares);
            }
            Lanes(s.array(squares))
        });
        remainders.nonzero()
    }
}
