//! AVX-512, with or without VNNI: a vector is one register.

use std::arch::x86_64::*;

use bytemuck::cast;

use crate::simd::{Floats, Pairs, ROUNDER_F32, Words};
use crate::tiny::Vector;

/// The proof that the CPU has AVX-512 F, BW, DQ and VL, and VNNI if the parameter says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512<const VNNI: bool>(());

impl<const VNNI: bool> Avx512<VNNI> {
    pub fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && (!VNNI || is_x86_feature_detected!("avx512vnni"));
        found.then_some(Self(()))
    }
}

/// Evaluates `$body` with the features that `$s` proves.
macro_rules! enter {
    (vnni $s:ident, $body:expr) => {
        $crate::backend::with_features!(vnni, "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni",
            $s: $crate::backend::avx512::Avx512<true>, $body)
    };
    ($s:ident, $body:expr) => {
        $crate::backend::with_features!(avx512, "avx512f,avx512bw,avx512dq,avx512vl",
            $s: $crate::backend::avx512::Avx512<false>, $body)
    };
}
pub(crate) use enter;

/// Evaluates register intrinsics. For methods of `Avx512` only.
macro_rules! whole {
    ($value:expr) => {
        // SAFETY: the method's `self` proves the features, and no intrinsic here touches memory.
        unsafe { $value }
    };
}

#[rustfmt::skip]
impl<const VNNI: bool> Floats for Avx512<VNNI> {
    type F = __m512d;
    const SQUARE: usize = 4;

    #[inline(always)] fn splat(self, x: f64) -> Self::F { whole!(_mm512_set1_pd(x)) }
    #[inline(always)] fn vector(self, x: [f64; 8]) -> Self::F { cast(x) }
    #[inline(always)] fn array(self, x: Self::F) -> [f64; 8] { cast(x) }
    #[inline(always)] fn extend(self, x: [f32; 8]) -> Self::F { whole!(_mm512_cvtps_pd(cast(x))) }
    #[inline(always)] fn shorten(self, x: Self::F) -> [f32; 8] { cast(whole!(_mm512_cvtpd_ps(x))) }
    #[inline(always)] fn add(self, a: Self::F, b: Self::F) -> Self::F { whole!(_mm512_add_pd(a, b)) }
    #[inline(always)] fn sub(self, a: Self::F, b: Self::F) -> Self::F { whole!(_mm512_sub_pd(a, b)) }
    #[inline(always)] fn mul(self, a: Self::F, b: Self::F) -> Self::F { whole!(_mm512_mul_pd(a, b)) }
    #[inline(always)] fn mul_add(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F { whole!(_mm512_fmadd_pd(a, b, c)) }
    #[inline(always)] fn mul_sub(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F { whole!(_mm512_fnmadd_pd(a, b, c)) }

    #[inline(always)]
    fn select(self, flags: &[u64; 8], bit: u32, set: Self::F, clear: Self::F) -> Self::F {
        whole!(_mm512_mask_blend_pd(_mm512_test_epi64_mask(cast(*flags), _mm512_set1_epi64(1 << bit)), clear, set))
    }
}

#[rustfmt::skip]
impl<const VNNI: bool> Pairs for Avx512<VNNI> {
    type I = __m512i;
    const ROWS: usize = 8;
    const VECTORS: usize = 3;

    #[inline(always)] fn repeat(self, x: i32) -> Self::I { whole!(_mm512_set1_epi32(x)) }
    #[inline(always)] fn widen(self, x: [i16; 16]) -> Self::I { whole!(_mm512_cvtepi16_epi32(cast(x))) }
    #[inline(always)] fn narrow(self, x: Self::I) -> [i16; 16] { cast(whole!(_mm512_cvtepi32_epi16(x))) }
    #[inline(always)] fn join(self, a: Self::I, b: Self::I) -> Self::I { whole!(_mm512_mask_blend_epi16(0xaaaa_aaaa, a, _mm512_slli_epi32::<16>(b))) }

    #[inline(always)]
    fn dot_add(self, a: Self::I, b: Self::I, c: Self::I) -> Self::I {
        whole!(if VNNI { _mm512_dpwssd_epi32(c, a, b) } else { _mm512_add_epi32(c, _mm512_madd_epi16(a, b)) })
    }

    #[inline(always)]
    fn remainder(self, x: Self::I, m: i16, inverse: f32) -> Self::I {
        whole!({
            let q = _mm512_fmadd_ps(_mm512_cvtepi32_ps(x), _mm512_set1_ps(inverse), _mm512_set1_ps(ROUNDER_F32));
            _mm512_sub_epi16(x, _mm512_mullo_epi16(_mm512_castps_si512(q), _mm512_set1_epi16(m)))
        })
    }
}

macro_rules! words {
    ($bits:literal, $add:ident, $sub:ident, $mul:ident) => {
        #[rustfmt::skip]
        impl<const VNNI: bool> Words<$bits> for Avx512<VNNI> {
            type Sum = __m512i;
            const ROWS: usize = 4;

            #[inline(always)] fn empty(self) -> __m512i { whole!(_mm512_setzero_si512()) }
            #[inline(always)] fn mul_add(self, sum: __m512i, a: &Vector, b: &Vector) -> __m512i { whole!($add(sum, $mul(cast(*a), cast(*b)))) }
            #[inline(always)] fn total(self, sum: __m512i) -> Vector { cast(sum) }
            #[inline(always)] fn difference(self, a: &Vector, b: &Vector) -> Vector { cast(whole!($sub(cast(*a), cast(*b)))) }
        }
    };
}
words!(32, _mm512_add_epi32, _mm512_sub_epi32, _mm512_mullo_epi32);
words!(64, _mm512_add_epi64, _mm512_sub_epi64, _mm512_mullo_epi64);
