//! Dixon's p-adic lifting, with a different prime in each lane.

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Lanes, Moduli, Panels};

use super::lu::Lu;
use crate::runtime::Control;
use crate::types::Error;

/// An integer matrix as the sum of `digits[t]` 2^(`width` t), with digits below 2^`width`.
pub(crate) struct System {
    pub digits: Vec<Panels<f64>>,
    pub width: u32,
}

impl System {
    /// The widest digits for which a lifting is exact, with primes of this many bits.
    ///
    /// With h >= p/2 + 2 and w the width, a digit of the residual stays within 2^w h. A step adds
    /// n products within 2^w h, and the division one more, so (n + 2) 2^w h must be within 2^52.
    pub fn width(n: usize, prime_bits: u32) -> u32 {
        (53 - prime_bits - (n + 2).next_power_of_two().ilog2()).min(26)
    }

    /// Calls `digit` with the first `steps` p-adic digits of the x with A x = b that uses only the
    /// independent columns of `lu`. Returns the lanes in which A x = b holds modulo p^`steps`.
    ///
    /// `b` gives its digits, the lowest first, each padded to a multiple of 4 entries. Zeros at the
    /// end may be left out.
    pub fn lift(
        &self,
        moduli: &Moduli,
        control: &Control,
        lu: &Lu,
        b: impl Iterator<Item = f64>,
        steps: usize,
        mut digit: impl FnMut(&[Lanes]),
    ) -> Result<u8, Error> {
        let (n, base) = (self.digits[0].stored(0).len(), f64::from(1 << self.width));
        let height = n.next_multiple_of(4);
        let mut residual = Buffer::zeros(self.digits.len() * height);
        residual.iter_mut().zip(b).for_each(|(to, x)| *to = Lanes::splat(x));
        let mut residues = Buffer::<Lanes>::zeros(height);
        for digit in residual.chunks_exact(height).rev() {
            moduli.scale(&mut residues, &Lanes::splat(base));
            for (sum, x) in residues.iter_mut().zip(digit) {
                sum.0 = std::array::from_fn(|i| sum.0[i] + x.0[i]);
            }
            moduli.reduce(&mut residues);
        }
        let (mut x, mut alive) = (Buffer::zeros(height), lu.alive);
        for step in 0..steps {
            control.reach(|| step as f64 / steps as f64)?;
            lu.solve(moduli, &residues, &mut x);
            digit(&x[..n]);
            for (part, a) in residual.chunks_exact_mut(height).zip(&self.digits) {
                moduli.sub_mul_exact(part, a, &x[..n]);
            }
            alive &= !moduli.divide(&mut residual, base, &mut residues);
            if alive == 0 {
                break;
            }
        }
        Ok(alive)
    }
}
