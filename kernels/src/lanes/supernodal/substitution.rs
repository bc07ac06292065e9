//! Triangular solves on supernodes, for one vector or four, whose entries are residues.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll, which keeps sums in registers.

use super::{Factors, Supernodes, Triangle};
use crate::backend::dispatch;
use crate::lanes::product::Operand;
use crate::lanes::{Compact, Lanes, Moduli, Quad};
use crate::reduce::Reducer;
use crate::simd::{Floats, prefetch};

/// The rows of a supernode that a backward sweep takes at a time.
const ROWS: usize = 12;

/// `to -= sum over k of a[k step] x[k]`, reduced, for up to [`WIDEST`](super::WIDEST) terms.
#[inline(always)]
fn subtract<S: Floats, const C: usize>(
    reducer: Reducer<S>,
    to: &mut [Lanes; C],
    (a, step): (&[Compact], usize),
    x: &[[Lanes; C]],
) {
    let s = reducer.s;
    let mut sums = [s.splat(0.0); C];
    for (k, x) in x.iter().enumerate() {
        let a = a[k * step].get(s);
        for j in 0..C {
            sums[j] = s.mul_add(a, x[j].get(s), sums[j]);
        }
    }
    for j in 0..C {
        to[j].0 = s.array(reducer.reduce(s.sub(to[j].get(s), sums[j])));
    }
}

/// x = D⁻¹ T⁻¹ x, where D is 1 on the core. Supernodes at which x vanishes cost little.
#[inline(always)]
fn forward<S: Floats, const C: usize>(
    reducer: Reducer<S>,
    (pattern, triangle): (&Supernodes, &Triangle),
    (values, inverses): (&[Compact], &[Compact]),
    x: &mut [[Lanes; C]],
) {
    let s = reducer.s;
    for node in 0..pattern.count {
        let pivots = pattern.pivots(node);
        let (width, values) = (pivots.len(), &values[triangle.values(node)]);
        let (own, below) = x[pivots.start..].split_at_mut(width);
        if C > 1 && own.as_flattened().iter().all(|x| *x == Lanes::ZERO) {
            continue;
        }
        for i in 1..width {
            let (solved, rest) = own.split_at_mut(i);
            subtract(reducer, &mut rest[0], (&values[i * width..][..i], 1), solved);
        }
        for (i, &row) in triangle.rows(node).iter().enumerate().skip(width) {
            let a = &values[i * width..][..width];
            prefetch(&a[0], 2048, width.div_ceil(2));
            subtract(reducer, &mut below[row as usize - pivots.end], (a, 1), own);
        }
        for (x, inverse) in own.iter_mut().zip(&inverses[pivots]) {
            for x in x {
                x.0 = s.array(reducer.mul(x.get(s), inverse.get(s)));
            }
        }
    }
}

/// x = T'⁻¹ x.
#[inline(always)]
fn backward<S: Floats, const C: usize>(
    reducer: Reducer<S>,
    (pattern, triangle): (&Supernodes, &Triangle),
    values: &[Compact],
    x: &mut [[Lanes; C]],
) {
    let mut known = [[Lanes::ZERO; C]; ROWS];
    for node in (0..pattern.count).rev() {
        let pivots = pattern.pivots(node);
        let (width, values, rows) =
            (pivots.len(), &values[triangle.values(node)], triangle.rows(node));
        // From the bottom, so that the whole sweep runs through memory in one direction.
        let mut end = rows.len();
        while end > width {
            let top = end.saturating_sub(ROWS).max(width);
            for (known, &row) in known.iter_mut().zip(&rows[top..end]) {
                *known = x[row as usize];
            }
            let (block, known) = (&values[top * width..end * width], &known[..end - top]);
            for (k, to) in x[pivots.clone()].iter_mut().enumerate() {
                let behind = size_of_val(block).max(2048);
                prefetch(&block[k * known.len()], behind.wrapping_neg(), known.len().div_ceil(2));
                subtract(reducer, to, (&block[k..], width), known);
            }
            end = top;
        }
        for k in (0..width - 1).rev() {
            let (rest, solved) = x[pivots.clone()].split_at_mut(k + 1);
            subtract(reducer, &mut rest[k], (&values[(k + 1) * width + k..], width), solved);
        }
    }
}

impl Moduli {
    /// x = D⁻¹ L⁻¹ x, where D is 1 on the core.
    pub fn sparse_forward(&self, pattern: &Supernodes, factors: &Factors, x: &mut [Lanes]) {
        let (lower, x) = ((pattern, &pattern.triangles[0]), x.as_chunks_mut::<1>().0);
        dispatch!(self.kernels, |s| forward(
            self.on(s),
            lower,
            (&factors.values[0], &factors.inverses),
            x
        ));
    }

    /// x = U⁻¹ x.
    pub fn sparse_backward(&self, pattern: &Supernodes, factors: &Factors, x: &mut [Lanes]) {
        let (t, x) = (pattern.other(0), x.as_chunks_mut::<1>().0);
        dispatch!(self.kernels, |s| backward(
            self.on(s),
            (pattern, &pattern.triangles[t]),
            &factors.values[t],
            x
        ));
    }

    /// x = x U⁻¹ D⁻¹ for four row vectors, where D is 1 on the core.
    pub fn sparse_forward_rows(&self, pattern: &Supernodes, factors: &Factors, x: &mut [Quad]) {
        let t = pattern.other(0);
        let upper = (pattern, &pattern.triangles[t]);
        dispatch!(self.kernels, |s| forward(
            self.on(s),
            upper,
            (&factors.values[t], &factors.inverses),
            x
        ));
    }

    /// x = x L⁻¹ for four row vectors.
    pub fn sparse_backward_rows(&self, pattern: &Supernodes, factors: &Factors, x: &mut [Quad]) {
        dispatch!(self.kernels, |s| backward(
            self.on(s),
            (pattern, &pattern.triangles[0]),
            &factors.values[0],
            x
        ));
    }

    /// Subtracts from y_i the sum of `values[t] x[columns[t]]` over t in `starts[i]..starts[i + 1]`,
    /// over the integers. The absolute values of an entry's terms must sum to at most 2^53.
    pub fn sub_mul_sparse_exact(
        &self,
        y: &mut [Lanes],
        (starts, columns, values): (&[usize], &[u32], &[f64]),
        x: &[Lanes],
    ) {
        dispatch!(self.kernels, |s| for (y, ends) in y.iter_mut().zip(starts.windows(2)) {
            let mut sum = y.get(s);
            for (value, &column) in values[ends[0]..ends[1]].iter().zip(&columns[ends[0]..ends[1]])
            {
                sum = s.mul_sub(value.get(s), x[column as usize].get(s), sum);
            }
            y.0 = s.array(sum);
        });
    }
}
