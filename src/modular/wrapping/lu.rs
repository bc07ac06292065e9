//! The determinant and the adjugate from PA = LU, at any rank.

use super::MAX_N;
use super::word::{Pivot, Word, Wrapping, add_multiple, swap_rows};

/// The factors of a matrix, in its own place: U, and below the diagonal -L.
pub(super) struct Lu<'a, const L: usize> {
    n: usize,
    a: &'a [Word<L>],
    /// Step k exchanged row k and this one.
    exchanged: [u8; MAX_N],
    /// det P.
    sign: Word<L>,
}

impl<'a, const L: usize> Lu<'a, L> {
    /// Takes n³/3 products, for n >= 1.
    #[inline(never)]
    pub fn new(n: usize, a: &'a mut [Word<L>]) -> Self {
        let (mut exchanged, mut odd) = ([0; MAX_N], false);
        for k in 0..n - 1 {
            exchanged[k] = k as u8;
            let Some((place, pivot)) = Pivot::among((k..n).map(|i| a[i * n + k])) else { continue };
            swap_rows(a, n, k, k + place);
            exchanged[k] += place as u8;
            odd ^= place != 0;
            let (upper, lower) = a.split_at_mut((k + 1) * n);
            let pivot_row = &upper[k * n + k + 1..];
            for i in 0..n - k - 1 {
                let row = &mut lower[i * n..][k..n];
                let m = pivot.cancelling(row[0]);
                row[0] = m;
                add_multiple(&mut row[1..], m, pivot_row);
            }
        }
        Self { n, a, exchanged, sign: Word::from_signed(if odd { -1 } else { 1 }) }
    }

    pub fn det(&self) -> Word<L> {
        (0..self.n).fold(self.sign, |det, k| det.times(self.a[k * self.n + k]))
    }

    /// adj A = det P adj(U) L⁻¹ P, a row at a time in 5n³/6 products.
    #[inline(never)]
    pub fn adjugate(&self, adjugate: &mut [Word<L>]) {
        let Self { n, a, .. } = *self;
        let mut leading = self.sign;
        for i in 0..n {
            // Bordering U by a column u and a corner d turns its adjugate B into [dB, -Bu].
            let x = &mut adjugate[i * n..][..n];
            x[..i].fill(Word::ZERO);
            x[i] = leading;
            leading = leading.times(a[i * n + i]);
            for k in i + 1..n {
                let (corner, mut sum) = (a[k * n + k], Word::ZERO);
                for j in i..k {
                    sum = sum.plus_product(x[j], a[j * n + k]);
                    x[j] = x[j].times(corner);
                }
                x[k] = sum.negated();
            }
            for k in (1..n).rev() {
                let factor = x[k];
                add_multiple(&mut x[..k], factor, &a[k * n..]);
            }
            for k in (0..n - 1).rev() {
                x.swap(k, self.exchanged[k].into());
            }
        }
    }
}
