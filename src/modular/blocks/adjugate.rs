//! The determinant, the inverse, and the adjugate at any rank.

use leverrier_kernels::blocks::{Dense, View};

use super::exchange::Exchange;
use super::krylov::{berkowitz, det_of};
use super::{Arithmetic, Blocks, remainder};
use crate::types::Error;

/// What to find beside the determinant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Det,
    Adjugate,
    /// The inverse if elimination finds it, which saves scaling it; else the adjugate.
    Inverse,
}

pub(crate) struct Cofactors {
    pub det: Dense,
    /// The adjugate or the inverse, unless only the determinant was wanted.
    pub matrix: Option<Dense>,
    pub is_inverse: bool,
}

/// For A = [P, Q; R, T] with Schur complement S, det A = det P det S, and over any ring
/// adj A = det A [P⁻¹, 0; 0, 0] + [-P⁻¹Q; I] det P adj S [-R P⁻¹, I].
pub(crate) fn cofactors(on: Arithmetic, a: Dense, wanted: Wanted) -> Result<Cofactors, Error> {
    let (ring, n, whole) = (on.ring, a.rows(), wanted != Wanted::Det);
    // An inversion costs more than all of Berkowitz's algorithm on so few rows.
    if (1..=if ring.is_word() { 9 } else { 5 }).contains(&n) && !whole || matches!(n, 2 | 3) {
        let reversed = berkowitz(on, a.view())?;
        let matrix = whole.then(|| small_adjugate(ring, a, reversed.view()));
        return Ok(Cofactors {
            det: det_of(ring, n, reversed.at(0, n)),
            matrix,
            is_inverse: false,
        });
    }
    let mut exchange = Exchange::new(on, a);
    exchange.minor = Some(ring.one());
    exchange.run(whole)?;
    let Exchange { mut table, rows, columns, rank: r, minor, .. } = exchange;
    let minor = minor.expect("it was asked for");
    let rest =
        (r < n).then(|| remainder::cofactors(on, table.part(r..n, r..n), whole)).transpose()?;
    let det = ring.product(minor.view(), rest.as_ref().map_or(&ring.one(), |s| &s.det).view());
    if !whole {
        return Ok(Cofactors { det, matrix: None, is_inverse: false });
    }
    let is_inverse = r == n && wanted == Wanted::Inverse;
    if !is_inverse {
        on.scale(table.part_mut(0..r, 0..r), det.view())?;
    }
    if let Some(mut adjugate) = rest.and_then(|s| s.matrix) {
        if adjugate.is_zero() && det.is_zero() {
            return Ok(Cofactors { det, matrix: Some(ring.zeros(n, n)), is_inverse });
        }
        on.scale(adjugate.view_mut(), minor.view())?;
        let (mut top, mut bottom) = table.view_mut().split(r);
        let mut below = bottom.part(0..n - r, 0..r).to_dense();
        ring.negate(below.view_mut());
        bottom.view_mut().clear();
        on.mul_add(bottom.part_mut(0..n - r, 0..r), adjugate.view(), below.view())?;
        bottom.part_mut(0..n - r, r..n).assign(adjugate.view());
        let beside = top.part(0..r, r..n).to_dense();
        top.part_mut(0..r, r..n).clear();
        on.mul_add(top, beside.view(), bottom.view())?;
    }
    Ok(Cofactors { det, matrix: Some(restore(table, &rows, columns)), is_inverse })
}

/// For det(1 - z A) = 1 + b z + c z² + ..., the adjugate is -(A + b) on two rows, and
/// A (A + b) + c on three.
fn small_adjugate(ring: &dyn Blocks, a: Dense, reversed: View) -> Dense {
    let (n, mut sum) = (a.rows(), a.view().to_dense());
    let (b, one) = (reversed.at(0, 1), ring.pack(ring.one().view(), 1));
    (0..n).for_each(|i| ring.mul_add(sum.at_mut(i, i), b, &one));
    if n == 2 {
        ring.negate(sum.view_mut());
        return sum;
    }
    let mut adjugate = ring.zeros(n, n);
    (0..n).for_each(|i| adjugate.at_mut(i, i).assign(reversed.at(0, 2)));
    ring.add_product(adjugate.view_mut(), a.view(), sum.view());
    adjugate
}

/// Moves entry (i, j) to (`columns[i]`, `rows[j]`), as the inverse of a permuted matrix needs.
fn restore(mut table: Dense, rows: &[usize], mut columns: Vec<usize>) -> Dense {
    let n = rows.len();
    for i in 0..n {
        while columns[i] != i {
            let place = columns[i];
            table.view_mut().swap_rows(i, place);
            columns.swap(i, place);
        }
    }
    if !rows.is_sorted() {
        let (mut order, mut row) = (vec![0; n], table.zeros_like(1, n));
        rows.iter().enumerate().for_each(|(j, &place)| order[place] = j);
        for i in 0..n {
            row.view_mut().gather(table.band(i..i + 1), &order);
            table.band_mut(i..i + 1).assign(row.view());
        }
    }
    table
}
