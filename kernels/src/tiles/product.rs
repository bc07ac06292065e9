//! The one product driver, for every word and every instruction set with tiles of its own.

use std::ops::Range;

use super::{Band, BandMut, Packed, Word};

/// A word's arithmetic on one back end, with its modulus if it has one.
pub(super) trait Tile<W: Word>: Copy {
    /// `WIDTH` running sums, or `WIDTH * DEPTH` words: 64 bytes either way.
    type Vector: Copy;
    /// The rows of a tile: 6 or 8.
    const ROWS: usize;
    /// The vectors in a row of a tile: 1 or 3.
    const VECTORS: usize;

    fn zero(self) -> Self::Vector;
    fn mul_add(self, a: Self::Vector, b: Self::Vector, sums: Self::Vector) -> Self::Vector;
    /// `DEPTH` words, repeated.
    fn broadcast(self, words: &[W]) -> Self::Vector;
    /// Sums that start at `WIDTH` words.
    fn resume(self, words: &[W]) -> Self::Vector;
    /// Writes the sums, reduced, as `WIDTH` words.
    fn finish(self, sums: Self::Vector, words: &mut [W]);
}

/// The terms of one pass over C. The rows of A in a tile then stay in the first cache.
const PASS_BYTES: usize = 2048;
/// The part of B that is swept by all rows of A in turn, and so should stay in the second cache.
const BLOCK_BYTES: usize = 200 << 10;

/// C = A B or C += A B, finishing each sum after at most `terms` products.
#[inline(always)]
pub(super) fn product<W: Word, T: Tile<W>>(
    t: T,
    mut c: BandMut<W>,
    a: Band<W>,
    b: &Packed<W>,
    add: bool,
    terms: usize,
) {
    b.assert_fits(&c, &a);
    assert_eq!(b.panel, T::VECTORS * W::WIDTH, "packed for another back end");
    let steps = a.columns.div_ceil(W::DEPTH);
    if steps == 0 && !add {
        c.data.fill(W::zeroed());
    }
    let passes = steps.div_ceil(terms.min(PASS_BYTES / size_of::<W>()) / W::DEPTH);
    let width = b.columns.next_multiple_of(W::WIDTH);
    for pass in 0..passes {
        let range = steps * pass / passes..steps * (pass + 1) / passes;
        let block = (BLOCK_BYTES / (range.len() * T::VECTORS * 64)).max(1) * b.panel;
        for first in (0..width).step_by(block) {
            for top in (0..a.rows).step_by(T::ROWS) {
                for left in (first..width.min(first + block)).step_by(b.panel) {
                    let vectors = (width - left).min(b.panel) / W::WIDTH;
                    let step = vectors * W::WIDTH * W::DEPTH;
                    let panel = &b.data[left * steps * W::DEPTH..];
                    let panel = &panel[range.start * step..range.end * step];
                    let at = Place { top, left, steps: range.clone(), add: add || pass > 0 };
                    let c = &mut c;
                    match (a.rows - top > 4, T::VECTORS > 1, vectors) {
                        (true, false, _) => tile::<W, T, 6, 1>(t, c, a, panel, at),
                        (false, false, _) => tile::<W, T, 4, 1>(t, c, a, panel, at),
                        (_, true, 1) => tile::<W, T, 8, 1>(t, c, a, panel, at),
                        (true, true, 2) => tile::<W, T, 8, 2>(t, c, a, panel, at),
                        (false, true, 2) => tile::<W, T, 4, 2>(t, c, a, panel, at),
                        (true, true, _) => tile::<W, T, 8, 3>(t, c, a, panel, at),
                        (false, true, _) => tile::<W, T, 4, 3>(t, c, a, panel, at),
                    }
                }
            }
        }
    }
}

struct Place {
    top: usize,
    left: usize,
    steps: Range<usize>,
    add: bool,
}

/// One tile of R rows and V vectors. Rows past the end repeat the last, and are not stored.
#[inline(always)]
#[allow(clippy::needless_range_loop)] // Constant bounds unroll, which keeps the sums in registers.
fn tile<W: Word, T: Tile<W>, const R: usize, const V: usize>(
    t: T,
    c: &mut BandMut<W>,
    a: Band<W>,
    panel: &[W],
    at: Place,
) {
    const { assert!(size_of::<T::Vector>() == 64 && size_of::<W>() * W::WIDTH * W::DEPTH == 64) };
    let count = at.steps.len();
    assert_eq!(size_of_val(panel), count * V * 64);
    let mut rows = [a.data; R];
    let mut sums = [[t.zero(); V]; R];
    for r in 0..R {
        let i = (at.top + r).min(a.rows - 1);
        rows[r] = &a.data[i * a.stride + at.steps.start * W::DEPTH..][..count * W::DEPTH];
    }
    if at.add {
        for r in 0..R {
            let from = &c.data[(at.top + r).min(a.rows - 1) * c.stride + at.left..][..V * W::WIDTH];
            for v in 0..V {
                sums[r][v] = t.resume(&from[v * W::WIDTH..][..W::WIDTH]);
            }
        }
    }
    for k in 0..count {
        // SAFETY: the panel has `count` steps of V vectors, as asserted, and vectors are plain data.
        let b = unsafe { panel.as_ptr().cast::<[T::Vector; V]>().add(k).read_unaligned() };
        for r in 0..R {
            // SAFETY: each row was cut to `count * DEPTH` words.
            let x = t.broadcast(unsafe { rows[r].get_unchecked(k * W::DEPTH..(k + 1) * W::DEPTH) });
            for v in 0..V {
                sums[r][v] = t.mul_add(x, b[v], sums[r][v]);
            }
        }
    }
    for r in 0..R {
        if at.top + r < a.rows {
            let to = &mut c.data[(at.top + r) * c.stride + at.left..][..V * W::WIDTH];
            for v in 0..V {
                t.finish(sums[r][v], &mut to[v * W::WIDTH..][..W::WIDTH]);
            }
        }
    }
}
