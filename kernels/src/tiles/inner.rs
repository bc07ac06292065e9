//! Inner products modulo any word, for elimination modulo a number that the caller chose.

use crate::Kernels;
use crate::backend::dispatch;

/// Vectors whose length is a multiple of this have no ragged end.
pub const INNER_BLOCK: usize = 16;

const LOW: u64 = u32::MAX as u64;

/// A machine type that holds residues in `0..m`: `u32` or `u64`.
pub trait Unsigned: Copy + Default + Send + Sync + Into<u64> {
    /// The value, which the type must be able to hold.
    fn from_u64(value: u64) -> Self;

    /// `start` plus the inner product, modulo m. The vectors have the same length, a multiple of
    /// [`INNER_BLOCK`] below 2^32.
    fn inner(kernels: Kernels, start: u64, x: &[Self], y: &[Self], m: u64) -> u64;
}

impl Unsigned for u32 {
    #[inline(always)]
    fn from_u64(value: u64) -> Self {
        value as Self
    }

    fn inner(kernels: Kernels, start: u64, x: &[Self], y: &[Self], m: u64) -> u64 {
        assert!(x.len() == y.len() && x.len().is_multiple_of(INNER_BLOCK));
        let (wrapped, high) = dispatch!(kernels, |_s| {
            // Integer sums may be reordered, so the compiler makes vectors of this loop. With two
            // entries in a word they need no widening.
            let (mut wrapped, mut high) = (0u64, 0u64);
            for (&x, &y) in x.as_chunks::<2>().0.iter().zip(y.as_chunks::<2>().0) {
                let (x, y): (u64, u64) = (bytemuck::cast(x), bytemuck::cast(y));
                let (first, second) = ((x & LOW) * (y & LOW), (x >> 32) * (y >> 32));
                wrapped = wrapped.wrapping_add(first.wrapping_add(second));
                high = high.wrapping_add((first >> 32) + (second >> 32));
            }
            (wrapped, high)
        });
        // The low halves sum to less than 2^64, so their sum modulo 2^64 is their sum.
        let low = wrapped.wrapping_sub(high << 32);
        (((u128::from(high) << 32) + u128::from(low) + u128::from(start)) % u128::from(m)) as u64
    }
}

impl Unsigned for u64 {
    #[inline(always)]
    fn from_u64(value: u64) -> Self {
        value
    }

    fn inner(_: Kernels, start: u64, x: &[Self], y: &[Self], m: u64) -> u64 {
        assert_eq!(x.len(), y.len());
        let (mut sum, mut carries) = (u128::from(start), 0u64);
        for (x, y) in x.as_chunks::<4>().0.iter().zip(y.as_chunks::<4>().0) {
            for (&x, &y) in x.iter().zip(y) {
                let (next, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
                (sum, carries) = (next, carries.wrapping_add(carry.into()));
            }
        }
        let m = u128::from(m);
        let top = (u128::from(carries) << 64 | sum >> 64) % m;
        ((top << 64 | u128::from(sum as u64)) % m) as u64
    }
}
