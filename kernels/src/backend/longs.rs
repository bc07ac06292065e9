//! [`Longs`] for each back end. AVX-512 shares AVX2's: two registers of 256 bits take no more
//! instructions than one of 512 with its widening and narrowing.

use std::array::from_fn;

use super::portable::Portable;
use crate::simd::Longs;

#[rustfmt::skip]
impl Longs for Portable {
    type W = [i32; 8];
    type L = [i64; 8];

    #[inline(always)] fn words(self, x: [i32; 8]) -> Self::W { x }
    #[inline(always)] fn unpack(self, x: Self::W) -> [i32; 8] { x }
    #[inline(always)] fn add_words(self, a: Self::W, b: Self::W) -> Self::W { from_fn(|i| a[i].wrapping_add(b[i])) }
    #[inline(always)] fn mul_words(self, a: Self::W, b: Self::W) -> Self::W { from_fn(|i| a[i].wrapping_mul(b[i])) }
    #[inline(always)] fn spread(self, x: Self::W) -> Self::L { from_fn(|i| x[i].into()) }
    #[inline(always)] fn spread_one(self, x: i32) -> Self::L { [x.into(); 8] }
    #[inline(always)] fn high(self, x: Self::L) -> Self::W { from_fn(|i| (x[i] >> 32) as i32) }
    #[inline(always)] fn add_longs(self, a: Self::L, b: Self::L) -> Self::L { from_fn(|i| a[i].wrapping_add(b[i])) }
    #[inline(always)] fn mul_low(self, a: Self::L, b: Self::L) -> Self::L { from_fn(|i| i64::from(a[i] as i32) * i64::from(b[i] as i32)) }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use crate::backend::avx2::Avx2;
    use crate::backend::avx512::Avx512;
    use crate::simd::Longs;

    macro_rules! avx2 {
        ($value:expr) => {
            // SAFETY: the method's `self` proves AVX2, and no intrinsic here touches memory.
            unsafe { $value }
        };
    }

    /// The even lanes lie in one register and the odd lanes in the other.
    #[rustfmt::skip]
    macro_rules! methods {
        () => {
            type W = __m256i;
            type L = [__m256i; 2];

            #[inline(always)] fn words(self, x: [i32; 8]) -> Self::W { cast(x) }
            #[inline(always)] fn unpack(self, x: Self::W) -> [i32; 8] { cast(x) }
            #[inline(always)] fn add_words(self, a: Self::W, b: Self::W) -> Self::W { avx2!(_mm256_add_epi32(a, b)) }
            #[inline(always)] fn mul_words(self, a: Self::W, b: Self::W) -> Self::W { avx2!(_mm256_mullo_epi32(a, b)) }
            #[inline(always)] fn spread(self, x: Self::W) -> Self::L { [x, avx2!(_mm256_shuffle_epi32::<0xf5>(x))] }
            #[inline(always)] fn spread_one(self, x: i32) -> Self::L { [avx2!(_mm256_set1_epi32(x)); 2] }
            #[inline(always)] fn high(self, x: Self::L) -> Self::W { avx2!(_mm256_blend_epi32::<0xaa>(_mm256_shuffle_epi32::<0xf5>(x[0]), x[1])) }
            #[inline(always)] fn add_longs(self, a: Self::L, b: Self::L) -> Self::L { avx2!([_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])]) }
            #[inline(always)] fn mul_low(self, a: Self::L, b: Self::L) -> Self::L { avx2!([_mm256_mul_epi32(a[0], b[0]), _mm256_mul_epi32(a[1], b[1])]) }
        };
    }

    impl Longs for Avx2 {
        methods!();
    }

    impl<const VNNI: bool> Longs for Avx512<VNNI> {
        methods!();
    }
}
