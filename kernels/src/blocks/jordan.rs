//! Gauss-Jordan elimination of a small block in `f64`. Only a pivot's row and column are reduced.

use super::runs::{lanes, put};
use crate::reduce::Reducer;
use crate::simd::Floats;

/// The side of the largest block, a whole number of vectors.
pub(super) const SIDE: usize = 24;
/// The moduli. An entry gains less than 2^47 from each pivot, so it stays within 2^52.
pub(super) const MODULI: std::ops::Range<u64> = 8..1 << 24;

type Row = [f64; SIDE];

#[inline(always)]
fn reduce<S: Floats>(reducer: Reducer<S>, row: &mut Row) {
    for run in row.as_chunks_mut().0 {
        *run = reducer.s.array(reducer.reduce(reducer.s.load(run)));
    }
}

/// The residue in `0..m` of a reduced one.
#[inline(always)]
fn lift(x: f64, m: u64) -> u64 {
    let x = x as i64;
    (x as u64).wrapping_add((x >> 63) as u64 & m)
}

/// Inverts a block, but for the exchanges of columns that `swaps` gets, and gives its determinant.
#[inline(always)]
pub(super) fn eliminate<S: Floats>(
    s: S,
    m: u64,
    block: &mut [[u64; SIDE]],
    swaps: &mut [usize],
    invert: fn(u64, u64) -> Option<u64>,
) -> Option<u64> {
    let reducer = Reducer::new(s, s.splat(m as f64), s.splat(1.0 / m as f64));
    let (n, mut rows, mut det) = (block.len(), [[0.0; SIDE]; SIDE], 1);
    for (row, residues) in rows.iter_mut().zip(&*block) {
        *row = lanes(|j| f64::from(residues[j] as i32));
    }
    for k in 0..n {
        let mut column: Row = lanes(|i| rows[i][k]);
        reduce(reducer, &mut column);
        let (i, inverse) = (k..n).find_map(|i| Some((i, invert(lift(column[i], m), m)?)))?;
        if i != k {
            rows.swap(i, k);
            column.swap(i, k);
            det = m - det;
        }
        (swaps[k], det) = (i, det * lift(column[k], m) % m);
        // With 1 + 1/p for the pivot p, the update itself takes an x in its column to -x/p.
        let mut pivot = rows[k];
        pivot[k] += 1.0;
        let scale = s.splat(inverse as f64);
        for run in pivot.as_chunks_mut().0 {
            *run = s.array(reducer.mul(reducer.reduce(s.load(run)), scale));
        }
        for (row, &factor) in rows[..n].iter_mut().zip(&column) {
            for v in 0..SIDE / 8 {
                let (x, y) = (&row.as_chunks().0[v], &pivot.as_chunks().0[v]);
                let rest = s.array(s.mul_sub(s.splat(factor), s.load(y), s.load(x)));
                put(row, 8 * v, rest);
            }
        }
        rows[k] = pivot;
        rows[k][k] -= 1.0;
    }
    for (residues, row) in block.iter_mut().zip(&mut rows) {
        reduce(reducer, row);
        residues[..n].iter_mut().zip(&*row).for_each(|(to, &x)| *to = lift(x, m));
    }
    Some(det)
}
