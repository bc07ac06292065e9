//! The back end for any CPU: arrays that the compiler vectorises, with NEON on ARM.

use std::array::from_fn;

use bytemuck::cast;

use crate::simd::{Floats, Words};
use crate::tiny::Vector;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// Without the instruction, `f64::mul_add` is a slow library call.
const FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

#[inline(always)]
fn each<T>(lane: impl Fn(usize) -> T) -> [T; 8] {
    [lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)]
}

#[rustfmt::skip]
impl Floats for Portable {
    type F = [f64; 8];
    const SQUARE: usize = 2;

    #[inline(always)] fn splat(self, x: f64) -> Self::F { [x; 8] }
    #[inline(always)] fn vector(self, x: [f64; 8]) -> Self::F { x }
    #[inline(always)] fn array(self, x: Self::F) -> [f64; 8] { x }
    #[inline(always)] fn extend(self, x: [f32; 8]) -> Self::F { each(|i| x[i].into()) }
    #[inline(always)] fn shorten(self, x: Self::F) -> [f32; 8] { each(|i| x[i] as f32) }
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

macro_rules! words {
    ($bits:literal, $array:ty) => {
#[rustfmt::skip]
        impl Words<$bits> for Portable {
            type Sum = $array;
            const ROWS: usize = 2;

            #[inline(always)] fn empty(self) -> $array { Default::default() }
            #[inline(always)] fn total(self, sum: $array) -> Vector { cast(sum) }

            #[inline(always)]
            fn mul_add(self, sum: $array, a: &Vector, b: &Vector) -> $array {
                let [a, b]: [$array; 2] = cast([*a, *b]);
                from_fn(|i| sum[i].wrapping_add(a[i].wrapping_mul(b[i])))
            }

            #[inline(always)]
            fn difference(self, a: &Vector, b: &Vector) -> Vector {
                let [a, b]: [$array; 2] = cast([*a, *b]);
                cast::<$array, _>(from_fn(|i| a[i].wrapping_sub(b[i])))
            }
        }
    };
}
words!(32, [i32; 16]);
words!(64, [i64; 8]);
