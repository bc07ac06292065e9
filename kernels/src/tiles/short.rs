//! The `i16` word: two products an instruction, summed in `i32`. The portable back end lacks it.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code, unused_variables))]

use bytemuck::cast;

use super::grid::BLOCK;
use super::sealed::Arithmetic;
use super::{Band, BandMut, DIGIT_BITS, Modulus, Packed, Word};
use crate::Kernels;
use crate::backend::{Backend, dispatch};
use crate::simd::{Pairs, prefetch};

impl Word for i16 {
    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        value as i16
    }

    #[inline(always)]
    fn to_i64(self) -> i64 {
        self.into()
    }
}

impl Arithmetic for i16 {
    const WIDTH: usize = 16;
    const DEPTH: usize = 2;

    fn takes(kernels: Kernels, modulus: u64) -> bool {
        kernels.0 != Backend::Portable && modulus < 1 << 13
    }

    fn multiply(f: &Modulus<i16>, c: BandMut<i16>, a: Band<i16>, b: &Packed<i16>, add: bool) {
        let terms = f.terms(f.largest());
        dispatch!(f.kernels, |s| super::product::product(f.on(s), c, a, b, add, terms), else unreachable!());
    }

    fn dot(f: &Modulus<i16>, x: &[i16], y: &[i16]) -> i128 {
        dispatch!(f.kernels, |s| dot(s, x, y, f.terms(f.largest())), else unreachable!())
    }

    fn combine(f: &Modulus<i16>, out: &mut [i16], terms: &[(i16, &[i16])]) {
        f.combine_within(out, terms, f.largest());
    }

    fn combine_digits(f: &Modulus<i16>, out: &mut [i16], terms: &[(i16, &[i16])]) {
        f.combine_within(out, terms, 1 << DIGIT_BITS);
    }
}

impl Modulus<i16> {
    /// The largest sum that may be reduced: it fits an `i32`, and its quotient is below 2^22.
    fn room(&self) -> u64 {
        (self.modulus << 21).min(i32::MAX as u64)
    }

    /// The largest reduced residue. The quotient comes from two `f32`, each off by 2^-24 of itself.
    fn largest(&self) -> u64 {
        self.modulus / 2 + (self.room() >> 23) + 2
    }

    /// How many products of a residue and a number of this size may be added to a residue.
    fn terms(&self, other: u64) -> usize {
        ((self.room() - self.largest()) / (self.largest() * other)) as usize
    }

    #[inline(always)]
    fn on<S: Pairs>(&self, s: S) -> ShortTile<S> {
        ShortTile { s, modulus: self.modulus as i16, inverse: 1.0 / self.modulus as f32 }
    }

    fn combine_within(&self, out: &mut [i16], terms: &[(i16, &[i16])], size: u64) {
        let terms: Vec<Term> = terms.iter().map(|&(c, x)| (pairs(c), blocks(x))).collect();
        dispatch!(self.kernels, |s| combine(self.on(s), out, &terms, self.terms(size)), else unreachable!());
    }
}

#[derive(Clone, Copy)]
struct ShortTile<S> {
    s: S,
    modulus: i16,
    inverse: f32,
}

impl<S: Pairs> ShortTile<S> {
    /// Residues in the low halves; the high halves mean nothing.
    #[inline(always)]
    fn reduce(self, sums: S::I) -> S::I {
        self.s.remainder(sums, self.modulus, self.inverse)
    }
}

#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
impl<S: Pairs> super::product::Tile<i16> for ShortTile<S> {
    type Vector = S::I;
    const ROWS: usize = S::ROWS;
    const VECTORS: usize = S::VECTORS;

    #[inline(always)] fn zero(self) -> S::I { self.s.repeat(0) }
    #[inline(always)] fn mul_add(self, a: S::I, b: S::I, sums: S::I) -> S::I { self.s.dot_add(a, b, sums) }
    #[inline(always)] fn broadcast(self, words: &[i16]) -> S::I { self.s.repeat(cast(words.as_chunks::<2>().0[0])) }
    #[inline(always)] fn resume(self, words: &[i16]) -> S::I { self.s.widen(words.as_chunks().0[0]) }
    #[inline(always)] fn finish(self, sums: S::I, words: &mut [i16]) { words.copy_from_slice(&self.s.narrow(self.reduce(sums))) }
}

const VECTORS: usize = BLOCK / 32;

#[inline(always)]
fn blocks(x: &[i16]) -> &[[[i16; 32]; VECTORS]] {
    x.as_chunks().0.as_chunks().0
}

#[inline(always)]
fn dot<S: Pairs>(s: S, x: &[i16], y: &[i16], terms: usize) -> i128 {
    let mut totals = [0i64; 16];
    for (x, y) in blocks(x).chunks(terms / 2).zip(blocks(y).chunks(terms / 2)) {
        let mut sums = [s.repeat(0); VECTORS];
        for (x, y) in x.iter().zip(y) {
            prefetch(x, 2048, VECTORS);
            for v in 0..VECTORS {
                sums[v] = s.dot_add(cast(x[v]), cast(y[v]), sums[v]);
            }
        }
        for sum in sums {
            for (total, part) in totals.iter_mut().zip(cast::<_, [i32; 16]>(sum)) {
                *total += i64::from(part);
            }
        }
    }
    totals.iter().map(|&total| i128::from(total)).sum()
}

/// A coefficient as the pairs (c, 0) and (0, c), and its matrix. The pairs pick out the even and the
/// odd entries, so nothing is shuffled.
type Term<'a> = ([i32; 2], &'a [[[i16; 32]; VECTORS]]);

fn pairs(c: i16) -> [i32; 2] {
    cast([c, 0, 0, c])
}

#[inline(always)]
fn combine<S: Pairs>(t: ShortTile<S>, out: &mut [i16], terms: &[Term], most: usize) {
    let s = t.s;
    for (at, out) in out.as_chunks_mut().0.as_chunks_mut::<VECTORS>().0.iter_mut().enumerate() {
        let mut result = [s.repeat(0); VECTORS];
        for terms in terms.chunks(most) {
            let mut sums = [[s.repeat(0); 2]; VECTORS];
            add_multiple(s, &pairs(1), result, &mut sums);
            for (c, x) in terms {
                prefetch(&x[at], 512, VECTORS);
                add_multiple(s, c, cast(x[at]), &mut sums);
            }
            for (result, [even, odd]) in result.iter_mut().zip(sums) {
                *result = s.join(t.reduce(even), t.reduce(odd));
            }
        }
        *out = cast::<_, [[i16; 32]; VECTORS]>(result);
    }
}

#[inline(always)]
fn add_multiple<S: Pairs>(s: S, c: &[i32; 2], x: [S::I; VECTORS], sums: &mut [[S::I; 2]; VECTORS]) {
    for (sums, x) in sums.iter_mut().zip(x) {
        *sums = [s.dot_add(s.repeat(c[0]), x, sums[0]), s.dot_add(s.repeat(c[1]), x, sums[1])];
    }
}
