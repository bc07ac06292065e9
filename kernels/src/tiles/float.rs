//! The `f64` word: residues, and exact integers or plain floats without a modulus.

use super::grid::BLOCK;
use super::sealed::Arithmetic;
use super::{Band, BandMut, DIGIT_BITS, Grid, Mode, Modulus, Packed, Word, in_bands};
use crate::Kernels;
use crate::backend::{dispatch, portable::Portable};
use crate::reduce::{FLOAT_MODULUS_LIMIT, ROUNDER, Reducer, float_terms, largest_residue};
use crate::simd::Floats;

impl Word for f64 {
    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        value as f64
    }

    #[inline(always)]
    fn to_i64(self) -> i64 {
        self as i64
    }
}

impl Arithmetic for f64 {
    const WIDTH: usize = 8;
    const DEPTH: usize = 1;

    fn takes(_: Kernels, modulus: u64) -> bool {
        modulus < FLOAT_MODULUS_LIMIT
    }

    fn multiply(f: &Modulus<f64>, c: BandMut<f64>, a: Band<f64>, b: &Packed<f64>, add: bool) {
        multiply(f.kernels, Some(f), c, a, b, add);
    }

    fn dot(f: &Modulus<f64>, x: &[f64], y: &[f64]) -> i128 {
        dispatch!(f.kernels, |s| dot(f.reducer(s), x, y, f.terms(largest_residue(f.modulus))))
    }

    fn combine(f: &Modulus<f64>, out: &mut [f64], terms: &[(f64, &[f64])]) {
        let most = f.terms(largest_residue(f.modulus));
        dispatch!(f.kernels, |s| combine(f.reducer(s), out, terms, most));
    }

    fn combine_digits(f: &Modulus<f64>, out: &mut [f64], terms: &[(f64, &[i16])]) {
        let most = f.terms(f64::from(1 << DIGIT_BITS));
        dispatch!(f.kernels, |s| combine(f.reducer(s), out, terms, most));
    }
}

impl Modulus<f64> {
    /// How many products of a residue and a number of this size may be summed.
    fn terms(&self, other: f64) -> usize {
        // The cap keeps the quotient below 2^51 for the smallest moduli too.
        float_terms(largest_residue(self.modulus) * other).min(1 << 20)
    }

    #[inline(always)]
    fn reducer<S: Floats>(&self, s: S) -> Reducer<S> {
        Reducer::new(s, s.splat(self.modulus as f64), s.splat(1.0 / self.modulus as f64))
    }
}

/// C = A B or C += A B in floating point.
///
/// For integers this is exact if the absolute values of each entry's terms sum to at most 2^53.
pub fn product_exact(kernels: Kernels, c: BandMut<f64>, a: Band<f64>, b: &Packed<f64>, mode: Mode) {
    in_bands(c, a, mode.parallel, |c, a| multiply(kernels, None, c, a, b, mode.add));
}

/// The largest absolute value in a matrix.
pub fn largest(kernels: Kernels, a: &Grid<f64>) -> f64 {
    // Floats without a sign are ordered as their bits are, and integers make a vector loop.
    let bits = dispatch!(kernels, |_s| {
        let mut most = 0;
        for x in a.storage() {
            most = most.max(x.abs().to_bits() as i64);
        }
        most
    });
    f64::from_bits(bits as u64)
}

fn multiply(
    kernels: Kernels,
    modulus: Option<&Modulus<f64>>,
    c: BandMut<f64>,
    a: Band<f64>,
    b: &Packed<f64>,
    add: bool,
) {
    let terms = modulus.map_or(usize::MAX, |f| f.terms(largest_residue(f.modulus)));
    dispatch!(kernels, |s| {
        let tile = FloatTile { s, reducer: modulus.map(#[inline(always)] |f| f.reducer(s)) };
        super::product::product(tile, c, a, b, add, terms)
    }, else portable_product(modulus, c, a, b, add, terms));
}

#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct FloatTile<S: Floats> {
    s: S,
    reducer: Option<Reducer<S>>,
}

#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
impl<S: Floats + crate::simd::Pairs> super::product::Tile<f64> for FloatTile<S> {
    type Vector = S::F;
    const ROWS: usize = S::ROWS;
    const VECTORS: usize = S::VECTORS;

    #[inline(always)] fn zero(self) -> S::F { self.s.splat(0.0) }
    #[inline(always)] fn mul_add(self, a: S::F, b: S::F, sums: S::F) -> S::F { self.s.mul_add(a, b, sums) }
    #[inline(always)] fn broadcast(self, words: &[f64]) -> S::F { self.s.splat(words[0]) }
    #[inline(always)] fn resume(self, words: &[f64]) -> S::F { self.s.load(&words.as_chunks().0[0]) }

    #[inline(always)]
    fn finish(self, sums: S::F, words: &mut [f64]) {
        let sums = match self.reducer { Some(reducer) => reducer.reduce(sums), None => sums };
        words.copy_from_slice(&self.s.array(sums));
    }
}

fn portable_product(
    modulus: Option<&Modulus<f64>>,
    c: BandMut<f64>,
    a: Band<f64>,
    b: &Packed<f64>,
    add: bool,
    terms: usize,
) {
    b.assert_fits(&c, &a);
    assert!(b.panel >= b.columns, "packed for another back end");
    if !add {
        c.data.fill(0.0);
    }
    if c.rows == 0 || c.columns == 0 {
        return;
    }
    let b_stride = b.columns.next_multiple_of(f64::WIDTH);
    for first in (0..a.columns).step_by(terms) {
        let count = terms.min(a.columns - first);
        let (x, y) = (a.data[first..].as_ptr(), b.data[first * b_stride..].as_ptr());
        let [sa, sb, sc] = [a.stride, b_stride, c.stride].map(|stride| stride as isize);
        let z = c.data.as_mut_ptr();
        // SAFETY: the shapes match, each operand holds its rows at its stride, the columns
        // `first..first + count` lie within A, and C is borrowed uniquely.
        unsafe {
            matrixmultiply::dgemm(c.rows, count, c.columns, 1.0, x, sa, 1, y, sb, 1, 1.0, z, sc, 1);
        }
        if let Some(reducer) = modulus.map(|f| f.reducer(Portable)) {
            c.data.as_chunks_mut().0.iter_mut().for_each(|x| *x = reducer.reduce(*x));
        }
    }
}

#[inline(always)]
fn dot<S: Floats>(reducer: Reducer<S>, x: &[f64], y: &[f64], terms: usize) -> i128 {
    const SUMS: usize = 4;
    let s = reducer.s;
    let mut sums = [s.splat(0.0); SUMS];
    let (x, y) = (x.as_chunks().0.as_chunks::<SUMS>().0, y.as_chunks().0.as_chunks::<SUMS>().0);
    for (x, y) in x.chunks(terms).zip(y.chunks(terms)) {
        for (x, y) in x.iter().zip(y) {
            for v in 0..SUMS {
                sums[v] = s.mul_add(s.load(&x[v]), s.load(&y[v]), sums[v]);
            }
        }
        for sum in &mut sums {
            *sum = reducer.reduce(*sum);
        }
    }
    let total = s.array(s.add(s.add(sums[0], sums[1]), s.add(sums[2], sums[3])));
    (total.iter().sum::<f64>() as i64).into()
}

#[inline(always)]
fn combine<S: Floats, T: Copy + Into<f64>>(
    reducer: Reducer<S>,
    out: &mut [f64],
    terms: &[(f64, &[T])],
    most: usize,
) {
    const SUMS: usize = BLOCK / 16;
    let s = reducer.s;
    for (at, out) in out.as_chunks_mut().0.as_chunks_mut::<SUMS>().0.iter_mut().enumerate() {
        let mut sums = [s.splat(0.0); SUMS];
        for terms in terms.chunks(most) {
            for &(c, x) in terms {
                let x = &x.as_chunks::<8>().0.as_chunks::<SUMS>().0[at];
                for v in 0..SUMS {
                    let mut floats = [0.0; 8];
                    for i in 0..8 {
                        floats[i] = x[v][i].into();
                    }
                    sums[v] = s.mul_add(s.splat(c), s.vector(floats), sums[v]);
                }
            }
            for sum in &mut sums {
                *sum = reducer.reduce(*sum);
            }
        }
        for v in 0..SUMS {
            out[v] = s.array(sums[v]);
        }
    }
}

/// Moves carries up through a matrix of integers in base 2^`bits`, whose limbs are stacked, the
/// lowest first, in blocks of `height` rows.
///
/// Every limb but the last ends within 2^(`bits` - 1). Needs entries within 2^52 and `bits` >= 2.
pub fn carry(kernels: Kernels, limbs: &mut Grid<f64>, height: usize, bits: u32) {
    let all = limbs.all_mut();
    let (data, block) = (all.data.as_chunks_mut::<8>().0, height * all.stride / 8);
    let base = (1u64 << bits) as f64;
    dispatch!(kernels, |s| {
        let (rounder, up, down) = (s.splat(ROUNDER), s.splat(base), s.splat(1.0 / base));
        for low in 0..data.len().saturating_sub(block) {
            let x = s.load(&data[low]);
            let carry = s.sub(s.mul_add(x, down, rounder), rounder);
            data[low] = s.array(s.mul_sub(carry, up, x));
            data[low + block] = s.array(s.add(s.load(&data[low + block]), carry));
        }
    });
}
