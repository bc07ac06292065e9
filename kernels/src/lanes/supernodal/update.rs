//! The assembly of a node's panel: the entries of the matrix, less the earlier supernodes' products.
#![allow(clippy::needless_range_loop)] // Constant bounds unroll, which keeps sums in registers.

use super::{Entries, Factors, Supernodes};
use crate::lanes::product::Operand;
use crate::lanes::{Compact, Lanes};
use crate::reduce::Reducer;
use crate::simd::{Floats, prefetch};

/// The columns that share one sweep over a supernode. Their part of D U stays in the first cache.
const SWEEP: usize = 8;

/// One row of that part.
pub(super) type Right = [Lanes; SWEEP];

/// Assembles a node of triangle t in the panel that starts at `factors.panels[start]`, whose rows
/// `factors.positions` gives. Of a supernode's panel, what lies above the diagonal means nothing.
#[inline(always)]
pub(super) fn assemble<S: Floats>(
    reducer: Reducer<S>,
    pattern: &Supernodes,
    (node, t): (usize, usize),
    entries: Entries,
    factors: &mut Factors,
    (start, height): (usize, usize),
) {
    let Factors { values, panels, positions, right, .. } = factors;
    let (s, pivots, triangle) = (reducer.s, pattern.pivots(node), &pattern.triangles[t]);
    let panel = &mut panels[start..][..height * pivots.len()];
    panel.fill(Lanes::ZERO);
    let before = if t == 0 { 0 } else { pattern.triangles[0].places.len() };
    for k in triangle.starts[node].place..triangle.starts[node + 1].place {
        panel[triangle.places[k] as usize].0 = s.array(match entries {
            Entries::Shared(words) => reducer.reduce(s.splat(words[before + k] as f64)),
            Entries::Lanes(residues) => residues[before + k].get(s),
        });
    }
    let (other, positions, right) = (pattern.other(t), &positions[..], &mut right[..]);
    for update in triangle.updates(node) {
        let source = update.source as usize;
        let (width, rows) = (pattern.pivots(source).len(), triangle.rows(source));
        let (right, diagonal) =
            (&mut right[..width], &values[0][pattern.triangles[0].values(source)]);
        let lower = &values[t][triangle.values(source)];
        let upper = &values[other][pattern.triangles[other].values(source)];
        let columns = pattern.triangles[other].rows(source);
        let (mut top, mut left) = (update.top as usize, update.left as usize);
        let end = left + update.columns as usize;
        while left < end {
            let (count, mut offsets) = (SWEEP.min(end - left), [0; SWEEP]);
            for j in 0..count {
                offsets[j] = (columns[left + j] as usize - pivots.start) * height;
                for (k, u) in upper[(left + j) * width..][..width].iter().enumerate() {
                    right[k][j].0 =
                        s.array(reducer.mul(u.get(s), diagonal[k * (width + 1)].get(s)));
                }
            }
            while node < pattern.count && top < rows.len() && rows[top] < columns[left] {
                top += 1;
            }
            let mut i = top;
            while i + 2 <= rows.len() {
                let (first, second) = lower[i * width..][..2 * width].split_at(width);
                prefetch(&first[0], 2048, width);
                let at = [
                    positions[rows[i] as usize] as usize,
                    positions[rows[i + 1] as usize] as usize,
                ];
                sweep(reducer, panel, (at, &offsets[..count]), [first, second], right);
                i += 2;
            }
            if i < rows.len() {
                let at = [positions[rows[i] as usize] as usize];
                sweep(reducer, panel, (at, &offsets[..count]), [&lower[i * width..]], right);
            }
            left += count;
        }
    }
}

/// The tiles of H rows, across the columns at these offsets.
#[inline(always)]
fn sweep<S: Floats, const H: usize>(
    reducer: Reducer<S>,
    panel: &mut [Lanes],
    (rows, offsets): ([usize; H], &[usize]),
    left: [&[Compact]; H],
    right: &[Right],
) {
    let mut j = 0;
    while S::SQUARE == 4 && j + 4 <= offsets.len() {
        tile::<S, H, 4>(reducer, panel, (rows, &offsets[j..]), left, (right, j));
        j += 4;
    }
    while j + 2 <= offsets.len() {
        tile::<S, H, 2>(reducer, panel, (rows, &offsets[j..]), left, (right, j));
        j += 2;
    }
    if j < offsets.len() {
        tile::<S, H, 1>(reducer, panel, (rows, &offsets[j..]), left, (right, j));
    }
}

/// `panel[rows[i] + offsets[j]] -= sum over k of left[i][k] right[k][first + j]`, reduced.
#[inline(always)]
pub(super) fn tile<S: Floats, const H: usize, const W: usize>(
    reducer: Reducer<S>,
    panel: &mut [Lanes],
    (rows, offsets): ([usize; H], &[usize]),
    mut left: [&[Compact]; H],
    (right, first): (&[Right], usize),
) {
    let s = reducer.s;
    assert!(first <= SWEEP - W);
    let mut sums = [[s.splat(0.0); W]; H];
    for i in 0..H {
        left[i] = &left[i][..right.len()];
    }
    for k in 0..right.len() {
        for i in 0..H {
            let x = left[i][k].get(s);
            for j in 0..W {
                sums[i][j] = s.mul_add(x, right[k][first + j].get(s), sums[i][j]);
            }
        }
    }
    for j in 0..W {
        for i in 0..H {
            let to = &mut panel[rows[i] + offsets[j]];
            to.0 = s.array(reducer.reduce(s.sub(to.get(s), sums[i][j])));
        }
    }
}
