//! Left-looking elimination of supernodes. An inversion takes as long as hundreds of products, so
//! supernodes that do not depend on one another advance side by side and share each.

use super::update::{assemble, tile};
use super::{Entries, Factors, LONGEST_BATCH, Supernodes};
use crate::backend::dispatch;
use crate::lanes::product::Operand;
use crate::lanes::{Lanes, Moduli};
use crate::reduce::Reducer;
use crate::simd::Floats;

/// A supernode of a batch.
#[derive(Clone, Copy, Default)]
struct Member {
    first: usize,
    width: usize,
    /// For each triangle: the start of its panel, its height, and the start of its residues.
    parts: [(usize, usize, usize); 2],
}

/// Applies a supernode's earlier columns to column c of its panel in triangle t.
#[inline(always)]
fn finish_column<S: Floats>(
    reducer: Reducer<S>,
    factors: &mut Factors,
    member: &Member,
    (t, other): (usize, usize),
    c: usize,
) {
    let ((start, height, first), (across, step, _)) = (member.parts[t], member.parts[other]);
    let (panels, right) = (&mut factors.panels[..], &mut factors.right[..c]);
    // The panels keep their columns undivided, so row c of the other is column c of D U.
    for (k, right) in right.iter_mut().enumerate() {
        right[0] = panels[across + k * step + c];
    }
    let (column, width) = (&mut panels[start + c * height..][..height], member.width);
    let (lower, mut i) = (&factors.values[t][first..][..height * width], c);
    while i + 2 <= height {
        let left = [&lower[i * width..], &lower[(i + 1) * width..]];
        tile::<S, 2, 1>(reducer, column, ([i, i + 1], &[0]), left, (right, 0));
        i += 2;
    }
    if i < height {
        tile::<S, 1, 1>(reducer, column, ([i], &[0]), [&lower[i * width..]], (right, 0));
    }
}

/// Stores column c of a supernode's panels, divided by its pivot.
#[inline(always)]
fn store_column<S: Floats>(
    reducer: Reducer<S>,
    factors: &mut Factors,
    member: &Member,
    (triangles, c): (usize, usize),
    inverse: S::F,
) {
    let (s, width) = (reducer.s, member.width);
    factors.inverses[member.first + c].0 = s.shorten(inverse);
    for (&(start, height, first), values) in
        member.parts[..triangles].iter().zip(&mut factors.values)
    {
        let column = &factors.panels[start + c * height..][..height];
        let values = &mut values[first..][..height * width];
        values[c * width + c].0 = s.shorten(column[c].get(s));
        for i in c + 1..height {
            values[i * width + c].0 = s.shorten(reducer.mul(column[i].get(s), inverse));
        }
    }
}

impl Moduli {
    /// Eliminates a batch of supernodes, whose sources are all done, and returns the product of
    /// their pivots. Where that is 0, the factors mean nothing from here on.
    pub fn eliminate_supernodes(
        &self,
        pattern: &Supernodes,
        batch: &[u32],
        entries: Entries,
        factors: &mut Factors,
    ) -> Lanes {
        let mut members = [Member::default(); LONGEST_BATCH];
        let (members, triangles) = (&mut members[..batch.len()], pattern.triangles.len());
        let (mut start, mut widest) = (0, 0);
        for (member, &node) in members.iter_mut().zip(batch) {
            let (node, pivots) = (node as usize, pattern.pivots(node as usize));
            (member.first, member.width, widest) =
                (pivots.start, pivots.len(), widest.max(pivots.len()));
            for (t, triangle) in pattern.triangles.iter().enumerate() {
                let rows = triangle.rows(node);
                rows.iter().zip(0..).for_each(|(&row, i)| factors.positions[row as usize] = i);
                self.assemble(pattern, (node, t), entries, factors, (start, rows.len()));
                member.parts[t] = (start, rows.len(), triangle.starts[node].value);
                start += rows.len() * pivots.len();
            }
        }
        dispatch!(self.kernels, |s| {
            let reducer = self.on(s);
            let (mut all, mut before) = (s.splat(1.0), [s.splat(1.0); LONGEST_BATCH]);
            for c in 0..widest {
                let mut product = s.splat(1.0);
                for (member, before) in members.iter().zip(&mut before) {
                    if c < member.width {
                        for t in 0..if c == 0 { 0 } else { triangles } {
                            finish_column(reducer, factors, member, (t, pattern.other(t)), c);
                        }
                        let (start, height, _) = member.parts[0];
                        let pivot = factors.panels[start + c * height + c].get(s);
                        (*before, product) = (product, reducer.mul(product, pivot));
                    }
                }
                all = reducer.mul(all, product);
                let mut rest = self.inverse(&Lanes(s.array(product))).get(s);
                for (member, &before) in members.iter().zip(&before).rev() {
                    if c < member.width {
                        let ((start, height, _), inverse) =
                            (member.parts[0], reducer.mul(rest, before));
                        rest = reducer.mul(rest, factors.panels[start + c * height + c].get(s));
                        store_column(reducer, factors, member, (triangles, c), inverse);
                    }
                }
            }
            Lanes(s.array(all))
        })
    }

    /// The columns of the Schur complement that make a node of the core, end to end, once all
    /// supernodes are eliminated.
    pub fn core_columns<'a>(
        &self,
        pattern: &Supernodes,
        node: usize,
        entries: Entries,
        factors: &'a mut Factors,
    ) -> &'a [Lanes] {
        let core = pattern.core();
        factors.positions[core.clone()].iter_mut().zip(0..).for_each(|(to, i)| *to = i);
        self.assemble(pattern, (node, 0), entries, factors, (0, core.len()));
        &factors.panels[..core.len() * pattern.pivots(node).len()]
    }

    #[inline(never)]
    fn assemble(
        &self,
        pattern: &Supernodes,
        node: (usize, usize),
        entries: Entries,
        factors: &mut Factors,
        panel: (usize, usize),
    ) {
        dispatch!(self.kernels, |s| assemble(self.on(s), pattern, node, entries, factors, panel));
    }
}
