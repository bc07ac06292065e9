//! Small blocks and polynomials modulo a word, in scalar arithmetic.

use super::dots::short_dot;
use super::{Dense, Residues, View, jordan};
use crate::backend::dispatch;

/// The side of the largest block that [`Residues::invert_small`] takes modulo any word.
pub const SMALL_SIDE: usize = 8;

/// The side of the largest block that [`Residues::berkowitz`] takes.
pub const DIVISION_FREE_SIDE: usize = 16;

impl Residues {
    /// The row of the coefficients of det(1 - z A). The modulus must have one limb.
    pub fn berkowitz(&self, a: View) -> Dense {
        const SIDE: usize = DIVISION_FREE_SIDE;
        let (n, &[m]) = (a.rows(), self.modulus()) else { panic!("the modulus is too long") };
        let minus = |x: u64| if x == 0 { 0 } else { m - x };
        let (mut rows, mut det, mut series) = ([[0; SIDE]; SIDE], [0; SIDE + 1], [0; SIDE + 1]);
        (0..n).for_each(|i| self.read(a, i, &mut rows[i][..n]));
        (det[0], series[0]) = (1 % m, 1 % m);
        let mut vectors = [[0; SIDE]; 2];
        let [mut v, mut next] = vectors.each_mut();
        for k in 0..n {
            // For the leading block [B, c; r, x], the series is 1 - x z - r c z² - r B c z³ - ...
            series[1] = minus(rows[k][k]);
            (0..k).for_each(|i| v[i] = rows[i][k]);
            for (e, term) in series[2..k + 2].iter_mut().enumerate() {
                for i in if e + 1 == k { k } else { 0 }..=k {
                    let pairs = rows[i][..k].iter().copied().zip(v.iter().copied());
                    next[i] = short_dot(&self.divisor, pairs);
                }
                *term = minus(next[k]);
                std::mem::swap(&mut v, &mut next);
            }
            for e in (1..k + 2).rev() {
                det[e] = short_dot(&self.divisor, (0..=e).map(|i| (det[i], series[e - i])));
            }
        }
        let mut row = a.zeros_like(1, n + 1);
        self.write(row.view_mut(), 0, &det[..=n]);
        row
    }

    /// The side of the largest block that [`Self::invert_small`] takes.
    pub fn small_side(&self) -> usize {
        match self.modulus() {
            [m] if jordan::MODULI.contains(m) => jordan::SIDE,
            [_] => SMALL_SIDE,
            _ => 0,
        }
    }

    /// The inverse and the determinant, if Gauss-Jordan elimination finds a unit in each column.
    /// `invert` gives the inverse of a residue. The modulus must have one limb.
    pub fn invert_small(&self, a: View, invert: fn(u64, u64) -> Option<u64>) -> Option<[Dense; 2]> {
        let (n, m) = (a.rows(), self.modulus[0]);
        assert!(n <= self.small_side());
        let (mut rows, mut swaps) = ([[0; jordan::SIDE]; jordan::SIDE], [0; jordan::SIDE]);
        let rows = &mut rows[..n];
        (0..n).for_each(|i| self.read(a, i, &mut rows[i][..n]));
        let det = match n > SMALL_SIDE {
            true => dispatch!(self.kernels, |s| jordan::eliminate(s, m, rows, &mut swaps, invert)),
            false => self.eliminate(rows, &mut swaps, invert),
        }?;
        let (mut inverse, mut entry) = (a.zeros_like(n, n), a.zeros_like(1, 1));
        for (i, row) in rows.iter_mut().enumerate() {
            (0..n).rev().filter(|&k| swaps[k] != k).for_each(|k| row.swap(k, swaps[k]));
            self.write(inverse.view_mut(), i, &row[..n]);
        }
        self.write(entry.view_mut(), 0, &[det]);
        Some([inverse, entry])
    }

    /// As [`jordan::eliminate`], modulo any word.
    fn eliminate(
        &self,
        rows: &mut [[u64; jordan::SIDE]],
        swaps: &mut [usize],
        invert: fn(u64, u64) -> Option<u64>,
    ) -> Option<u64> {
        let (n, m, mut det) = (rows.len(), self.modulus[0], 1);
        let mul_add = |x: u64, y: u64, c: u64| {
            self.divisor.short(u128::from(x) * u128::from(y) + u128::from(c))
        };
        for k in 0..n {
            let mut nonzero = (k..n).filter(|&i| rows[i][k] != 0);
            let (i, inverse) = nonzero.find_map(|i| Some((i, invert(rows[i][k], m)?)))?;
            rows.swap(i, k);
            (swaps[k], det) =
                (i, mul_add(det, if i == k { rows[k][k] } else { m - rows[k][k] }, 0));
            let mut pivot = rows[k];
            pivot[k] = 1;
            pivot[..n].iter_mut().for_each(|x| *x = mul_add(*x, inverse, 0));
            rows[k] = pivot;
            for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != k) {
                let factor = m - std::mem::take(&mut row[k]);
                row.iter_mut().zip(&pivot[..n]).for_each(|(x, &y)| *x = mul_add(factor, y, *x));
            }
        }
        Some(det)
    }

    /// The inverse of a polynomial modulo t^k + `lower`, if Euclid's algorithm meets only units as
    /// leading coefficients and ends in one. Both are rows of k coefficients, as is the result. The
    /// rest is as for [`Self::invert_small`].
    pub fn invert_polynomial(
        &self,
        x: View,
        lower: View,
        invert: fn(u64, u64) -> Option<u64>,
    ) -> Option<Dense> {
        let (k, &[m]) = (x.columns(), self.modulus()) else { panic!("the modulus is too long") };
        let mul_add = |x: u64, y: u64, c: u64| {
            self.divisor.short(u128::from(x) * u128::from(y) + u128::from(c))
        };
        let length = |x: &[u64]| x.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1);
        // For both pairs, r = s x modulo f.
        let mut words = vec![0; 4 * (k + 1)];
        let (last, next) = words.split_at_mut(2 * (k + 1));
        let (mut last, mut next) = (last.split_at_mut(k + 1), next.split_at_mut(k + 1));
        self.read(lower, 0, &mut last.0[..k]);
        self.read(x, 0, &mut next.0[..k]);
        (last.0[k], next.1[0]) = (1, 1);
        loop {
            let (degree, terms) = (length(next.0).checked_sub(1)?, length(next.1));
            let scale = invert(next.0[degree], m)?;
            if degree == 0 {
                next.1.iter_mut().for_each(|c| *c = mul_add(*c, scale, 0));
                let mut inverse = x.zeros_like(1, k);
                self.write(inverse.view_mut(), 0, &next.1[..k]);
                return Some(inverse);
            }
            for shift in (0..length(last.0) - degree).rev() {
                let factor = mul_add(last.0[shift + degree], m - scale, 0);
                for (to, from) in [(&mut *last.0, &next.0[..=degree]), (last.1, &next.1[..terms])] {
                    to[shift..]
                        .iter_mut()
                        .zip(from)
                        .for_each(|(c, &y)| *c = mul_add(factor, y, *c));
                }
            }
            std::mem::swap(&mut last, &mut next);
        }
    }
}
