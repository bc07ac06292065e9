//! The `i64` word, for moduli past the others: widening products into 192-bit sums.

use super::sealed::Arithmetic;
use super::{Band, BandMut, Modulus, Packed, Word};
use crate::Kernels;

impl Word for i64 {
    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        value
    }

    #[inline(always)]
    fn to_i64(self) -> i64 {
        self
    }
}

impl Arithmetic for i64 {
    // A panel is then one column, so both operands of an inner product are contiguous.
    const WIDTH: usize = 1;
    const DEPTH: usize = 1;

    fn takes(_: Kernels, _: u64) -> bool {
        true
    }

    fn multiply(f: &Modulus<i64>, c: BandMut<i64>, a: Band<i64>, b: &Packed<i64>, add: bool) {
        b.assert_fits(&c, &a);
        for (to, row) in c.data.chunks_mut(c.stride).zip(a.data.chunks(a.stride)) {
            for (j, to) in to[..c.columns].iter_mut().enumerate() {
                let column = &b.data[j * b.rows..][..b.rows];
                *to = f.sum(if add { *to } else { 0 }, pairs(row, column));
            }
        }
    }

    fn dot(f: &Modulus<i64>, x: &[i64], y: &[i64]) -> i128 {
        f.sum(0, pairs(x, y)).into()
    }

    fn combine(f: &Modulus<i64>, out: &mut [i64], terms: &[(i64, &[i64])]) {
        f.combine_any(out, terms);
    }

    fn combine_digits(f: &Modulus<i64>, out: &mut [i64], terms: &[(i64, &[i16])]) {
        f.combine_any(out, terms);
    }
}

fn pairs<'a>(x: &'a [i64], y: &'a [i64]) -> impl Iterator<Item = (i64, i64)> + 'a {
    x.iter().copied().zip(y.iter().copied())
}

impl Modulus<i64> {
    /// The residue of `start` plus the sum of the products of the pairs.
    fn sum(&self, start: i64, pairs: impl Iterator<Item = (i64, i64)>) -> i64 {
        let (mut low, mut high) = (0u128, 0i128);
        for (x, y) in pairs {
            let product = i128::from(x) * i128::from(y);
            low += u128::from(product as u64);
            high += product >> 64;
        }
        let high = self.residue(high + (low >> 64) as i128);
        let sum = self.residue(i128::from(high) << 64 | i128::from(low as u64));
        self.residue(i128::from(sum) + i128::from(start))
    }

    fn combine_any<T: Word>(&self, out: &mut [i64], terms: &[(i64, &[T])]) {
        for (at, out) in out.iter_mut().enumerate() {
            *out = self.sum(0, terms.iter().map(|&(c, x)| (c, x[at].to_i64())));
        }
    }
}
