//! The vector operations that a back end supplies. Every kernel is generic over these.
//!
//! A vector is 512 bits on every back end, made of as many registers as that takes. All methods
//! and all generic kernels are `inline(always)`, so that they compile inside
//! [`dispatch!`](crate::backend::dispatch) with its target features. A closure that is not inlined
//! loses those features, which is why kernels use plain loops.

use crate::tiny::Vector;

/// Eight `f64`.
pub(crate) trait Floats: Copy {
    type F: Copy;
    /// The side of the square of vectors that fits the registers beside its operands: 2 or 4.
    const SQUARE: usize;

    fn splat(self, x: f64) -> Self::F;
    #[inline(always)]
    fn load(self, x: &[f64; 8]) -> Self::F {
        self.vector(*x)
    }
    fn vector(self, x: [f64; 8]) -> Self::F;
    fn array(self, x: Self::F) -> [f64; 8];
    fn extend(self, x: [f32; 8]) -> Self::F;
    fn shorten(self, x: Self::F) -> [f32; 8];
    fn add(self, a: Self::F, b: Self::F) -> Self::F;
    fn sub(self, a: Self::F, b: Self::F) -> Self::F;
    fn mul(self, a: Self::F, b: Self::F) -> Self::F;
    /// c + a b, with one rounding or two.
    fn mul_add(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F;
    /// c - a b, with one rounding or two.
    fn mul_sub(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F;
    /// `set` in the lanes whose flags have this bit, `clear` in the others.
    fn select(self, flags: &[u64; 8], bit: u32, set: Self::F, clear: Self::F) -> Self::F;
}

/// Sixteen `i32`, each of which may also be read as a pair of `i16`.
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(crate) trait Pairs: Copy {
    type I: bytemuck::Pod;
    /// The rows of a product's tile.
    const ROWS: usize;
    /// The vectors in one row of a product's tile: 1 or 3.
    const VECTORS: usize;

    fn repeat(self, x: i32) -> Self::I;
    /// c + a.0 b.0 + a.1 b.1 in each pair.
    fn dot_add(self, a: Self::I, b: Self::I, c: Self::I) -> Self::I;
    fn widen(self, x: [i16; 16]) -> Self::I;
    /// The low half of each `i32`.
    fn narrow(self, x: Self::I) -> [i16; 16];
    /// The pairs made of the low halves of `first` and `second`.
    fn join(self, first: Self::I, second: Self::I) -> Self::I;
    /// x - q m in the low halves, for q the integer nearest to `x as f32` times `inverse`.
    /// Needs |q| < 2^22.
    fn remainder(self, x: Self::I, m: i16, inverse: f32) -> Self::I;
}

/// Eight `i32`, and eight `i64` for their products. Sums and products wrap.
pub(crate) trait Longs: Copy {
    type W: Copy;
    type L: Copy;

    fn words(self, x: [i32; 8]) -> Self::W;
    fn unpack(self, x: Self::W) -> [i32; 8];
    fn add_words(self, a: Self::W, b: Self::W) -> Self::W;
    fn mul_words(self, a: Self::W, b: Self::W) -> Self::W;
    /// Longs with these low halves, and any high halves.
    fn spread(self, x: Self::W) -> Self::L;
    /// [`Self::spread`] for the same word in each lane; exactly 0 for 0.
    fn spread_one(self, x: i32) -> Self::L;
    fn high(self, x: Self::L) -> Self::W;
    fn add_longs(self, a: Self::L, b: Self::L) -> Self::L;
    /// The products of the signed low halves.
    fn mul_low(self, a: Self::L, b: Self::L) -> Self::L;
}

/// A vector of integers of 32 or 64 bits, which wrap.
pub(crate) trait Words<const BITS: u32>: Copy {
    /// A sum of products, in the form that is cheapest to add to.
    type Sum: Copy;
    /// How many sums fit the registers beside their operands: 2 or 4.
    const ROWS: usize;

    fn empty(self) -> Self::Sum;
    /// sum + a b.
    fn mul_add(self, sum: Self::Sum, a: &Vector, b: &Vector) -> Self::Sum;
    fn total(self, sum: Self::Sum) -> Vector;
    fn difference(self, a: &Vector, b: &Vector) -> Vector;
}

/// Adding this to an `f32` below 2^22 leaves the nearest integer in the low bits.
#[cfg(target_arch = "x86_64")]
pub(crate) const ROUNDER_F32: f32 = (3 << 22) as f32;

/// Asks for the `lines` cache lines that start `ahead` bytes past `x`. They need not exist.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn prefetch<T>(x: &T, ahead: usize, lines: usize) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..lines {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let address =
            std::ptr::from_ref(x).cast::<i8>().wrapping_add(ahead.wrapping_add(64 * line));
        // SAFETY: every x86-64 has the instruction, and it does not fault on any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address) };
    }
}
