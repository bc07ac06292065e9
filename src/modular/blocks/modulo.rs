//! Z/m.

use dashu_int::ops::ExtendedGcd;
use dashu_int::{IBig, Sign, UBig};
use leverrier_kernels::Kernels;
use leverrier_kernels::blocks::{Dense, MOST_LIMBS, Packed, Residues, View, ViewMut};

use super::Blocks;
use crate::runtime::Context;
use crate::types::{Error, limbs_of, number_of, word};

/// The blocks of Z/m, for any m >= 1.
pub(crate) struct Modulo {
    pub(super) residues: Residues,
    pub(super) m: UBig,
    pub(super) one: Dense,
}

impl Modulo {
    pub fn new(kernels: Kernels, m: UBig) -> Self {
        let mut limbs = vec![0; size_of_val(m.as_words()).div_ceil(8)];
        limbs_of(&m, &mut limbs);
        let residues = Residues::new(kernels, &limbs);
        let mut one = Dense::zeros(1, 1, 1, residues.width());
        limbs.fill(0);
        limbs[0] = (!m.is_one()).into();
        residues.write(one.view_mut(), 0, &limbs);
        Self { residues, m, one }
    }

    /// The number of limbs of the modulus.
    pub fn limbs(&self) -> usize {
        self.residues.modulus().len()
    }

    /// How many more columns than rows give a random block all its pivots, 99 times in 100 or so.
    pub(super) fn spare_columns(&self) -> usize {
        const PRIMES: [u32; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
        let rest: u32 = &self.m % PRIMES.iter().product::<u32>();
        let factors = PRIMES.into_iter().filter(|&p| rest.is_multiple_of(p));
        let units: f64 = factors.map(|p| 1.0 - 1.0 / f64::from(p)).product();
        (6.0 / units - 4.0) as usize
    }

    /// The entries of a row, in `0..m`.
    pub(super) fn numbers(&self, a: View, row: usize) -> Vec<UBig> {
        let mut limbs = vec![0; a.columns() * self.limbs()];
        self.residues.read(a, row, &mut limbs);
        limbs.chunks_exact(self.limbs()).map(number_of).collect()
    }

    /// Sets a row to the residues of these numbers.
    pub(super) fn set(&self, a: ViewMut, row: usize, numbers: impl IntoIterator<Item = UBig>) {
        let mut limbs = vec![0; a.columns() * self.limbs()];
        for (to, x) in limbs.chunks_exact_mut(self.limbs()).zip(numbers) {
            limbs_of(&if x < self.m { x } else { x % &self.m }, to);
        }
        self.residues.write(a, row, &limbs);
    }

    /// The residue of a number, as a matrix of one entry.
    pub(super) fn scalar(&self, x: UBig) -> Dense {
        let mut entry = self.one.zeros_like(1, 1);
        self.set(entry.view_mut(), 0, [x]);
        entry
    }

    /// Adds to entry i of the row `out` the inner product of row i of A and the row `v`.
    pub(super) fn dots(&self, out: ViewMut, a: View, v: View) {
        if self.limbs() <= MOST_LIMBS {
            return self.residues.dots(out, a, v);
        }
        if a.rows() > 0 && a.columns() > 0 {
            let v = self.numbers(v, 0);
            let sums = self.numbers(out.view(), 0).into_iter().enumerate().map(|(i, start)| {
                self.numbers(a, i).iter().zip(&v).fold(start, |sum, (x, y)| sum + x * y)
            });
            self.set(out, 0, sums);
        }
    }
}

/// The greatest common divisor g of x and m > 0, and an s in `0..m` with s x = g modulo m.
pub(super) fn bezout(x: &UBig, m: &UBig) -> (UBig, UBig) {
    let (g, s, _): (UBig, IBig, IBig) = x.gcd_ext(m);
    let (sign, s) = s.into_parts();
    let s = s % m;
    (g, if sign == Sign::Negative && !s.is_zero() { m - s } else { s })
}

impl Blocks for Modulo {
    fn base(&self) -> &Modulo {
        self
    }

    fn planes(&self) -> usize {
        1
    }

    fn pack(&self, b: View, rows: usize) -> Packed {
        self.residues.pack(b, rows)
    }

    fn mul_add(&self, mut c: ViewMut, a: View, b: &Packed) {
        match b.transposed() {
            Some(b) if self.limbs() > MOST_LIMBS => {
                (0..a.rows()).for_each(|i| self.dots(c.band_mut(i..i + 1), b, a.band(i..i + 1)));
            }
            _ => self.residues.mul_add(c, a, b),
        }
    }

    fn cycles(&self) -> f64 {
        match self.limbs() {
            limbs if limbs > MOST_LIMBS => 10.0 * (limbs as f64).powf(1.6),
            _ => self.residues.packed_bytes() as f64 / 64.0,
        }
    }

    fn invert(&self, _: Context, x: View) -> Result<Option<Dense>, Error> {
        if let [m] = *self.residues.modulus() {
            let mut limb = [0];
            self.residues.read(x, 0, &mut limb);
            return Ok(word::inverse(limb[0], m).map(|inverse| {
                let mut entry = x.zeros_like(1, 1);
                self.residues.write(entry.view_mut(), 0, &[inverse]);
                entry
            }));
        }
        let (g, inverse) = bezout(&self.numbers(x, 0)[0], &self.m);
        Ok(g.is_one().then(|| self.scalar(inverse)))
    }
}
