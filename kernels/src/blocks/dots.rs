//! Inner products of words, each with one reduction.

use super::divisor::{Divisor, by_length};
use super::{MOST_LIMBS, Residues, View, ViewMut};
use crate::backend::dispatch;

/// A sum of products of words.
#[derive(Clone, Copy, Default)]
struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    fn add(&mut self, x: u128) {
        let (low, carry) = self.low.overflowing_add(x);
        *self = Self { low, carries: self.carries.wrapping_add(carry.into()) };
    }
}

/// The remainder of the sum of a few products, by a modulus of one word.
#[inline(always)]
pub(super) fn short_dot(divisor: &Divisor, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
    let mut sum = Sum::default();
    pairs.for_each(|(x, y)| sum.add(u128::from(x) * u128::from(y)));
    divisor.word(sum.carries, sum.low)
}

impl Residues {
    /// Adds to entry i of the row `out` the inner product of row i of A and the row `v`.
    /// Rows must be shorter than 2^32.
    pub fn dots(&self, mut out: ViewMut, a: View, v: View) {
        assert_eq!((out.lines(), v.lines()), (1, 1));
        assert_eq!((out.columns(), v.columns()), (a.lines(), a.columns()));
        if a.rows() == 0 || a.columns() == 0 {
            return;
        }
        let divisor = &self.divisor;
        match self.width() {
            1 if self.modulus[0] <= 1 << SIGNED_BITS => {
                dispatch!(self.kernels, |_s| signed(divisor, out.line_mut(0), a, v.line(0)))
            }
            1 => dispatch!(self.kernels, |_s| halves(divisor, out.line_mut(0), a, v.line(0))),
            2 => dispatch!(self.kernels, |_s| words(divisor, out.line_mut(0), a, v.line(0))),
            4 if self.modulus[0] <= 1 << 62 => limbs::<16>(divisor, out.line_mut(0), a, v.line(0)),
            4 => limbs::<1>(divisor, out.line_mut(0), a, v.line(0)),
            _ => {
                assert!(self.modulus.len() <= MOST_LIMBS);
                by_length!(self.modulus.len(), |length| {
                    if length <= 4 {
                        long::<{ 2 * 4 + 1 }>(divisor, length, out.line_mut(0), a, v.line(0))
                    } else {
                        const ROOM: usize = 2 * MOST_LIMBS + 1;
                        long::<ROOM>(divisor, length, out.line_mut(0), a, v.line(0))
                    }
                })
            }
        }
    }
}

/// The bits of residues that [`signed`] takes.
const SIGNED_BITS: u32 = 11;

/// The compiler multiplies pairs of `i16` at once.
#[inline(always)]
fn signed(divisor: &Divisor, out: &mut [u16], a: View, v: &[i16]) {
    const TERMS: usize = 1 << (31 - 2 * SIGNED_BITS);
    for (i, out) in out.iter_mut().enumerate() {
        let mut sum = u64::from(*out);
        for (x, y) in a.line::<i16>(i).chunks(TERMS).zip(v.chunks(TERMS)) {
            let mut part = 0i32;
            for (&x, &y) in x.iter().zip(y) {
                part = part.wrapping_add(i32::from(x) * i32::from(y));
            }
            sum += u64::from(part as u32);
        }
        *out = divisor.word(0, sum.into()) as u16;
    }
}

// Integer sums may be reordered, so the compiler makes vectors of the next two loops. Each sums its
// products modulo a power of two, and their high halves, which together give the whole sum.

#[inline(always)]
fn halves(divisor: &Divisor, out: &mut [u16], a: View, v: &[u16]) {
    for (i, out) in out.iter_mut().enumerate() {
        let mut sum = u64::from(*out);
        for (x, y) in a.line::<u16>(i).chunks(1 << 16).zip(v.chunks(1 << 16)) {
            let (mut wrapped, mut high) = (0u32, 0u32);
            for (&x, &y) in x.iter().zip(y) {
                let product = u32::from(x) * u32::from(y);
                (wrapped, high) = (wrapped.wrapping_add(product), high.wrapping_add(product >> 16));
            }
            sum += (u64::from(high) << 16) + u64::from(wrapped.wrapping_sub(high << 16));
        }
        *out = divisor.word(0, sum.into()) as u16;
    }
}

#[inline(always)]
fn words(divisor: &Divisor, out: &mut [u32], a: View, v: &[u32]) {
    for (i, out) in out.iter_mut().enumerate() {
        let (mut wrapped, mut high) = (u64::from(*out), 0u64);
        for (&x, &y) in a.line::<u32>(i).iter().zip(v) {
            let product = u64::from(x) * u64::from(y);
            (wrapped, high) = (wrapped.wrapping_add(product), high.wrapping_add(product >> 32));
        }
        let sum = (u128::from(high) << 32) + u128::from(wrapped.wrapping_sub(high << 32));
        *out = divisor.word(0, sum) as u32;
    }
}

/// For residues of which `TERMS` products have a sum within two words.
fn limbs<const TERMS: usize>(divisor: &Divisor, out: &mut [u64], a: View, v: &[u64]) {
    let (runs, rest) = v.as_chunks::<16>();
    let add = |sum: &mut Sum, x: &[u64], y: &[u64]| {
        for (x, y) in x.chunks(TERMS).zip(y.chunks(TERMS)) {
            sum.add(x.iter().zip(y).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum());
        }
    };
    for (i, out) in out.iter_mut().enumerate() {
        let mut sum = Sum { low: (*out).into(), carries: 0 };
        let row = a.line::<u64>(i).as_chunks::<16>();
        row.0.iter().zip(runs).for_each(|(x, y)| add(&mut sum, x, y));
        add(&mut sum, row.1, rest);
        *out = divisor.word(sum.carries, sum.low);
    }
}

/// For residues of `length` limbs, where `ROOM` is more than twice that.
#[inline(always)]
fn long<const ROOM: usize>(divisor: &Divisor, length: usize, out: &mut [u64], a: View, v: &[u64]) {
    let (mut sums, mut total) = ([Sum::default(); ROOM], [0; ROOM]);
    let (sums, total) = (&mut sums[..2 * length + 1], &mut total[..2 * length + 1]);
    for (i, out) in out.chunks_exact_mut(length).enumerate() {
        sums.fill(Sum::default());
        sums.iter_mut().zip(&*out).for_each(|(sum, &x)| sum.low = x.into());
        for (x, y) in a.line::<u64>(i).chunks_exact(length).zip(v.chunks_exact(length)) {
            for (place, &x) in x.iter().enumerate() {
                for (sum, &y) in sums[place..place + length].iter_mut().zip(y) {
                    sum.add(u128::from(x) * u128::from(y));
                }
            }
        }
        let mut carry = 0;
        for (to, sum) in total.iter_mut().zip(sums.iter_mut()) {
            sum.add(carry);
            (*to, carry) = (sum.low as u64, sum.low >> 64 | u128::from(sum.carries) << 64);
        }
        divisor.reduce(total, length);
        out.copy_from_slice(&total[..length]);
    }
}
