//! AVX2 with FMA: a vector is two registers.

use std::arch::x86_64::*;

use bytemuck::cast;

use crate::simd::{Floats, Pairs, ROUNDER_F32, Words};
use crate::tiny::Vector;

/// The proof that the CPU has AVX2 and FMA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }
}

/// Evaluates `$body` with the features that `$s` proves.
macro_rules! enter {
    ($s:ident, $body:expr) => {
        $crate::backend::with_features!(avx2, "avx2,fma", $s: $crate::backend::avx2::Avx2, $body)
    };
}
pub(crate) use enter;

/// Applies register intrinsics to both halves of the named vectors. For methods of `Avx2` only.
macro_rules! halves {
    ($($vector:ident),* => $half:expr) => {
        // SAFETY: the method's `self` proves the features, and no intrinsic here touches memory.
        unsafe {
            [{ $(let $vector = $vector[0];)* $half }, { $(let $vector = $vector[1];)* $half }]
        }
    };
}

#[rustfmt::skip]
impl Floats for Avx2 {
    type F = [__m256d; 2];
    const SQUARE: usize = 2;

    #[inline(always)] fn splat(self, x: f64) -> Self::F { halves!(=> _mm256_set1_pd(x)) }
    #[inline(always)] fn vector(self, x: [f64; 8]) -> Self::F { cast(x) }
    #[inline(always)] fn array(self, x: Self::F) -> [f64; 8] { cast(x) }
    #[inline(always)] fn extend(self, x: [f32; 8]) -> Self::F { let x: [__m128; 2] = cast(x); halves!(x => _mm256_cvtps_pd(x)) }
    #[inline(always)] fn shorten(self, x: Self::F) -> [f32; 8] { cast(halves!(x => _mm256_cvtpd_ps(x))) }
    #[inline(always)] fn add(self, a: Self::F, b: Self::F) -> Self::F { halves!(a, b => _mm256_add_pd(a, b)) }
    #[inline(always)] fn sub(self, a: Self::F, b: Self::F) -> Self::F { halves!(a, b => _mm256_sub_pd(a, b)) }
    #[inline(always)] fn mul(self, a: Self::F, b: Self::F) -> Self::F { halves!(a, b => _mm256_mul_pd(a, b)) }
    #[inline(always)] fn mul_add(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F { halves!(a, b, c => _mm256_fmadd_pd(a, b, c)) }
    #[inline(always)] fn mul_sub(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F { halves!(a, b, c => _mm256_fnmadd_pd(a, b, c)) }

    #[inline(always)]
    fn select(self, flags: &[u64; 8], bit: u32, set: Self::F, clear: Self::F) -> Self::F {
        let flags: [__m256i; 2] = cast(*flags);
        halves!(flags, set, clear => {
            let sign = _mm256_sll_epi64(flags, _mm_cvtsi32_si128(63 - bit as i32));
            _mm256_blendv_pd(clear, set, _mm256_castsi256_pd(sign))
        })
    }
}

#[rustfmt::skip]
impl Pairs for Avx2 {
    type I = [__m256i; 2];
    const ROWS: usize = 6;
    const VECTORS: usize = 1;

    #[inline(always)] fn repeat(self, x: i32) -> Self::I { halves!(=> _mm256_set1_epi32(x)) }
    #[inline(always)] fn dot_add(self, a: Self::I, b: Self::I, c: Self::I) -> Self::I { halves!(a, b, c => _mm256_add_epi32(c, _mm256_madd_epi16(a, b))) }
    #[inline(always)] fn join(self, a: Self::I, b: Self::I) -> Self::I { halves!(a, b => _mm256_blend_epi16::<0xaa>(a, _mm256_slli_epi32::<16>(b))) }

    #[inline(always)]
    fn widen(self, x: [i16; 16]) -> Self::I {
        let x: [__m128i; 2] = cast(x);
        halves!(x => _mm256_cvtepi16_epi32(x))
    }

    #[inline(always)]
    fn narrow(self, x: Self::I) -> [i16; 16] {
        let [a, b] = halves!(x => _mm256_and_si256(x, _mm256_set1_epi32(0xffff)));
        // SAFETY: `self` proves AVX2.
        cast(unsafe { _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi32(a, b)) })
    }

    #[inline(always)]
    fn remainder(self, x: Self::I, m: i16, inverse: f32) -> Self::I {
        halves!(x => {
            let q = _mm256_fmadd_ps(_mm256_cvtepi32_ps(x), _mm256_set1_ps(inverse), _mm256_set1_ps(ROUNDER_F32));
            _mm256_sub_epi16(x, _mm256_mullo_epi16(_mm256_castps_si256(q), _mm256_set1_epi16(m)))
        })
    }
}

#[inline(always)]
fn registers(vector: &Vector) -> [__m256i; 2] {
    cast(*vector)
}

#[rustfmt::skip]
impl Words<32> for Avx2 {
    type Sum = [__m256i; 2];
    const ROWS: usize = 4;

    #[inline(always)] fn empty(self) -> Self::Sum { halves!(=> _mm256_setzero_si256()) }
    #[inline(always)] fn total(self, sum: Self::Sum) -> Vector { cast(sum) }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: &Vector, b: &Vector) -> Self::Sum {
        let (a, b) = (registers(a), registers(b));
        halves!(sum, a, b => _mm256_add_epi32(sum, _mm256_mullo_epi32(a, b)))
    }

    #[inline(always)]
    fn difference(self, a: &Vector, b: &Vector) -> Vector {
        let (a, b) = (registers(a), registers(b));
        cast(halves!(a, b => _mm256_sub_epi32(a, b)))
    }
}

/// There is no product of 64 bits. A sum keeps the products of the low halves apart from those of
/// a low and a high half, which matter only modulo 2^32.
#[rustfmt::skip]
impl Words<64> for Avx2 {
    type Sum = [[__m256i; 2]; 2];
    const ROWS: usize = 2;

    #[inline(always)] fn empty(self) -> Self::Sum { [halves!(=> _mm256_setzero_si256()); 2] }

    #[inline(always)]
    fn mul_add(self, [low, mixed]: Self::Sum, a: &Vector, b: &Vector) -> Self::Sum {
        let (a, b) = (registers(a), registers(b));
        [
            halves!(low, a, b => _mm256_add_epi64(low, _mm256_mul_epu32(a, b))),
            halves!(mixed, a, b => _mm256_add_epi32(mixed, _mm256_mullo_epi32(a, _mm256_shuffle_epi32::<0b10_11_00_01>(b)))),
        ]
    }

    #[inline(always)]
    fn total(self, [low, mixed]: Self::Sum) -> Vector {
        cast(halves!(low, mixed => {
            let both = _mm256_add_epi32(mixed, _mm256_srli_epi64::<32>(mixed));
            _mm256_add_epi64(low, _mm256_slli_epi64::<32>(both))
        }))
    }

    #[inline(always)]
    fn difference(self, a: &Vector, b: &Vector) -> Vector {
        let (a, b) = (registers(a), registers(b));
        cast(halves!(a, b => _mm256_sub_epi64(a, b)))
    }
}
