//! Exact products of words, a row of tiles at a time.

use bytemuck::Pod;

use crate::Kernels;
use crate::backend::{Backend, dispatch};
use crate::simd::{Floats, prefetch};

/// A word that has tiles: an `f64`, or an `i32` that holds two `i16`.
pub(super) trait Word: Pod {
    /// Sets the sums to the products of some rows of A, at most a tile's, and a block of B.
    fn multiply(kernels: Kernels, job: Strip<Self>);
}

/// The rows of a tile, and the vectors in a row of it.
pub(super) fn tile_shape(kernels: Kernels) -> (usize, usize) {
    #[cfg(target_arch = "x86_64")]
    fn shape<S: crate::simd::Pairs>(_: S) -> (usize, usize) {
        (S::ROWS, S::VECTORS)
    }
    match kernels.0 {
        Backend::Portable => (PORTABLE_ROWS, 1),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(s) => shape(s),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(s) => shape(s),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512Vnni(s) => shape(s),
    }
}

/// NEON has twice the registers of SSE2.
const PORTABLE_ROWS: usize = if cfg!(target_arch = "aarch64") { 6 } else { 2 };

/// The operands of a row of tiles.
pub(super) struct Strip<'a, W> {
    pub sums: &'a mut [W],
    pub a: &'a [W],
    pub b: &'a [W],
    /// The words of `b` from one plane, one panel and one step to the next.
    pub strides: [usize; 3],
    pub rows: usize,
    pub planes: usize,
    pub steps: usize,
    /// The pitches of `a` and of `sums`.
    pub pitch: usize,
    pub width: usize,
}

/// A word's arithmetic on one back end.
trait Tile<W>: Copy {
    /// 64 bytes of words or of sums.
    type Vector: Copy;

    fn broadcast(self, word: W) -> Self::Vector;
    fn mul_add(self, a: Self::Vector, b: Self::Vector, sums: Self::Vector) -> Self::Vector;
}

#[rustfmt::skip]
impl<S: Floats> Tile<f64> for S {
    type Vector = S::F;

    #[inline(always)] fn broadcast(self, word: f64) -> S::F { self.splat(word) }
    #[inline(always)] fn mul_add(self, a: S::F, b: S::F, sums: S::F) -> S::F { Floats::mul_add(self, a, b, sums) }
}

#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
impl<S: crate::simd::Pairs> Tile<i32> for S {
    type Vector = S::I;

    #[inline(always)] fn broadcast(self, word: i32) -> S::I { self.repeat(word) }
    #[inline(always)] fn mul_add(self, a: S::I, b: S::I, sums: S::I) -> S::I { self.dot_add(a, b, sums) }
}

impl Word for f64 {
    fn multiply(kernels: Kernels, job: Strip<f64>) {
        dispatch!(kernels, |s| strip(s, job), else {
            tiles::<f64, _, PORTABLE_ROWS, 1>(crate::backend::portable::Portable, job)
        });
    }
}

#[cfg(target_arch = "x86_64")]
impl Word for i32 {
    fn multiply(kernels: Kernels, job: Strip<i32>) {
        dispatch!(kernels, |s| strip(s, job), else unreachable!("it has no pairs"));
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn strip<W: Word, S: Tile<W> + crate::simd::Pairs>(s: S, job: Strip<W>) {
    const { assert!(matches!((S::ROWS, S::VECTORS), (6, 1) | (8, 3))) };
    match (const { S::VECTORS }, job.rows) {
        (1, ..=2) => tiles::<W, S, 2, 1>(s, job),
        (1, ..=4) => tiles::<W, S, 4, 1>(s, job),
        (1, _) => tiles::<W, S, 6, 1>(s, job),
        (_, ..=4) => tiles::<W, S, 4, 3>(s, job),
        (_, _) => tiles::<W, S, 8, 3>(s, job),
    }
}

/// Tiles of R rows and V vectors. Rows past the end repeat the last, and are not stored.
#[inline(always)]
#[allow(clippy::needless_range_loop)] // Constant bounds unroll, which keeps the sums in registers.
fn tiles<W: Word, T: Tile<W>, const R: usize, const V: usize>(t: T, job: Strip<W>) {
    const { assert!(size_of::<T::Vector>() == 64) };
    let Strip { sums: out, a, b, strides, rows: height, planes, steps, pitch, width } = job;
    let panel = V * 64 / size_of::<W>();
    for plane in 0..planes {
        let mut rows = [a; R];
        for r in 0..R {
            rows[r] = &a[(r.min(height - 1) * planes + plane) * pitch..][..steps];
        }
        for left in 0..width / panel {
            let words = &b[plane * strides[0] + left * strides[1]..];
            assert!((steps - 1) * strides[2] + panel <= words.len());
            let mut sums = [[t.broadcast(W::zeroed()); V]; R];
            for k in 0..steps {
                // SAFETY: `words` holds a panel's width from each step on, as asserted.
                let step = unsafe { words.get_unchecked(k * strides[2]..k * strides[2] + panel) };
                // SAFETY: that is V vectors, which are plain data.
                let b = unsafe { step.as_ptr().cast::<[T::Vector; V]>().read_unaligned() };
                prefetch(&step[0], 2048, V);
                for r in 0..R {
                    // SAFETY: each row was cut to `steps` words.
                    let x = t.broadcast(unsafe { *rows[r].get_unchecked(k) });
                    for v in 0..V {
                        sums[r][v] = t.mul_add(x, b[v], sums[r][v]);
                    }
                }
            }
            for r in 0..R {
                if r < height {
                    let to = &mut out[(r * planes + plane) * width + left * panel..][..panel];
                    // SAFETY: `to` has the size of V vectors, and any bytes are valid words.
                    unsafe { to.as_mut_ptr().cast::<[T::Vector; V]>().write_unaligned(sums[r]) };
                }
            }
        }
    }
}
