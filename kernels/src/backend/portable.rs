//! The back end for any CPU: arrays that the compiler vectorises, with NEON on ARM.

use crate::simd::Floats;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// Without the instruction, `f64::mul_add` is a slow library call.
const FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

#[inline(always)]
fn each(lane: impl Fn(usize) -> f64) -> [f64; 8] {
    [lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)]
}

#[rustfmt::skip]
impl Floats for Portable {
    type F = [f64; 8];
    const SQUARE: usize = 2;

    #[inline(always)] fn splat(self, x: f64) -> Self::F { [x; 8] }
    #[inline(always)] fn vector(self, x: [f64; 8]) -> Self::F { x }
    #[inline(always)] fn array(self, x: Self::F) -> [f64; 8] { x }
    #[inline(always)] fn add(self, a: Self::F, b: Self::F) -> Self::F { each(|i| a[i] + b[i]) }
    #[inline(always)] fn sub(self, a: Self::F, b: Self::F) -> Self::F { each(|i| a[i] - b[i]) }
    #[inline(always)] fn mul(self, a: Self::F, b: Self::F) -> Self::F { each(|i| a[i] * b[i]) }

    #[inline(always)]
    fn mul_add(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F {
        each(|i| if FUSED { a[i].mul_add(b[i], c[i]) } else { c[i] + a[i] * b[i] })
    }

    #[inline(always)]
    fn mul_sub(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F {
        each(|i| if FUSED { (-a[i]).mul_add(b[i], c[i]) } else { c[i] - a[i] * b[i] })
    }

    #[inline(always)]
    fn select(self, flags: &[u64; 8], bit: u32, set: Self::F, clear: Self::F) -> Self::F {
        each(|i| {
            let mask = (flags[i] >> bit & 1).wrapping_neg();
            f64::from_bits(set[i].to_bits() & mask | clear[i].to_bits() & !mask)
        })
    }
}
