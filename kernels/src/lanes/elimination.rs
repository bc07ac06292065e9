//! The two steps of left-looking elimination, on one column or four at a time.
//!
//! L is unit lower triangular, of [`Shape::Lower`](super::Shape). Only entries strictly below the
//! diagonal are read or written. Columns have as many entries as L has rows, padding included.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll.

use std::ops::Range;

use super::product::{Operand, tile};
use super::{Compact, Lanes, Moduli, Panels, Quad};
use crate::backend::dispatch;
use crate::reduce::Reducer;
use crate::simd::Floats;

#[inline(always)]
fn forward<S: Floats, const C: usize>(
    reducer: Reducer<S>,
    l: &Panels<Compact>,
    known: Range<usize>,
    w: &mut [[Lanes; C]],
    terms: usize,
) {
    let height = 4 * l.count();
    assert!(known.start.is_multiple_of(4) && w.len().is_multiple_of(height));
    for panel in known.start / 4..l.count() {
        let above = known.start..known.end.min(4 * panel);
        let left = l.panel(panel, above.clone());
        let corner = l.panel(panel, 4 * panel..known.end.clamp(4 * panel, 4 * panel + 3));
        let mut blocks = &mut *w;
        while let Some(w) = blocks.split_off_mut(..height) {
            let (solved, rest) = w.split_at_mut(4 * panel);
            let c = &mut rest.as_chunks_mut::<4>().0[0];
            tile(reducer, c, [(left, &solved[above.clone()])], terms);
            if !corner.is_empty() {
                triangle(reducer, c, corner);
            }
        }
    }
}

/// Applies up to three columns of a block on the diagonal.
#[inline(always)]
fn triangle<S: Floats, const C: usize>(
    reducer: Reducer<S>,
    c: &mut [[Lanes; C]; 4],
    corner: &[[Compact; 4]],
) {
    let s = reducer.s;
    for i in 1..4 {
        for j in 0..C {
            let mut sum = c[i][j].get(s);
            for k in 0..i {
                if k < corner.len() {
                    sum = s.mul_sub(corner[k][i].get(s), c[k][j].get(s), sum);
                }
            }
            c[i][j].0 = s.array(reducer.reduce(sum));
        }
    }
}

#[inline(always)]
fn extend<S: Floats, const C: usize>(
    reducer: Reducer<S>,
    l: &mut Panels<Compact>,
    k: usize,
    w: &mut [[Lanes; C]],
    inverse: &Lanes,
) {
    let s = reducer.s;
    assert_eq!(w.len(), 4 * l.count());
    let (pivot_row, inverse) = (w[k], inverse.get(s));
    for (panel, rows) in w.as_chunks_mut::<4>().0.iter_mut().enumerate().skip((k + 1) / 4) {
        let to = &mut l.panel_mut(panel, k..k + 1)[0];
        for i in 0..4 {
            if 4 * panel + i <= k {
                continue;
            }
            let factor = reducer.mul(rows[i][k % C].get(s), inverse);
            to[i].0 = s.shorten(factor);
            if C == 1 {
                rows[i][0].0 = s.array(factor);
            }
            for j in 1..C {
                if j > k % C {
                    let rest = s.mul_sub(factor, pivot_row[j].get(s), rows[i][j].get(s));
                    rows[i][j].0 = s.array(reducer.reduce(rest));
                }
            }
        }
    }
}

impl Moduli {
    /// Applies the first `known` columns of L to w, whose entries may be as large as 2^27:
    /// from the top, w_i -= the sum of L_ik w_k over k < min(i, `known`), reduced.
    pub fn forward(&self, l: &Panels<Compact>, known: usize, w: &mut [Lanes]) {
        let w = w.as_chunks_mut::<1>().0;
        dispatch!(self.kernels, |s| forward(self.on(s), l, 0..known, w, self.terms));
    }

    /// [`Moduli::forward`] on blocks of four columns, end to end, in one sweep over L. Columns of L
    /// before `known.start`, a multiple of 4, are left out.
    pub fn forward4(&self, l: &Panels<Compact>, known: Range<usize>, w: &mut [Quad]) {
        dispatch!(self.kernels, |s| forward(self.on(s), l, known, w, self.terms));
    }

    /// Multiplies w by `inverse` below row k, and makes that column k of L.
    pub fn extend(&self, l: &mut Panels<Compact>, k: usize, w: &mut [Lanes], inverse: &Lanes) {
        let w = w.as_chunks_mut::<1>().0;
        dispatch!(self.kernels, |s| extend(self.on(s), l, k, w, inverse));
    }

    /// Scales row i of four columns by `factors[i]`, and stores them as columns `left..left + 4` of
    /// an upper triangle that is kept with its rows and columns reversed.
    pub fn keep_upper(
        &self,
        reversed: &mut Panels<Compact>,
        left: usize,
        w: &[Quad],
        factors: &[Lanes],
    ) {
        let (count, end) = (reversed.count(), 4 * reversed.count() - left);
        let blocks = w[..left + 4].as_chunks::<4>().0.iter().zip(factors.as_chunks::<4>().0);
        dispatch!(self.kernels, |s| for (block, (rows, factors)) in blocks.enumerate() {
            let to = reversed.panel_mut(count - 1 - block, end - 4..end);
            for i in 0..4 {
                for j in 0..4 {
                    to[3 - j][3 - i].0 =
                        s.shorten(self.on(s).mul(rows[i][j].get(s), factors[i].get(s)));
                }
            }
        });
    }

    /// Makes column k of L from column k mod 4 of four, and applies it to the later ones.
    pub fn extend4(&self, l: &mut Panels<Compact>, k: usize, w: &mut [Quad], inverse: &Lanes) {
        dispatch!(self.kernels, |s| extend(self.on(s), l, k, w, inverse));
    }
}
