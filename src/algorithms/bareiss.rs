//! Fraction-free elimination, in which every entry is a minor (Bareiss 1968).

use std::mem::{replace, take};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::pivots::Tableau;
use super::{Algebra, Element};
use crate::types::{Error, Matrix};

/// The determinant in n³/3 steps of two products and an exact division, or with the adjugate in
/// n³, at any rank.
///
/// For the adjugate, the rows above the pivot are cleared too, and each cleared column holds a
/// column of the adjugate in the making. Nothing is divided by the last pivot, so it may be 0.
///
/// # Errors
/// [`Error::NotDivisible`] if only zero divisors are left for a pivot, or the ring cannot divide.
pub(crate) fn solve<E: Element>(
    algebra: &Algebra<E>,
    a: &Matrix<E>,
    with_adjugate: bool,
) -> Result<(E, Option<Matrix<E>>), Error> {
    let (n, ring, mut tableau) = (a.n(), algebra.ring, Tableau::new(a));
    let regular = |x: &E| ring.divide(&mut [], x).then_some(());
    let mut previous: Option<E> = None;
    for k in 0..n {
        algebra.reach_step(k, n, if with_adjugate { |t| t } else { |t| t * (2.0 - t) })?;
        if k + 1 < n && tableau.pivot(algebra, k, regular)?.is_none() {
            return Ok((ring.zero(), with_adjugate.then(|| a.map(|_| ring.zero()))));
        }
        let mut pivot_row = tableau.rows.remove(k);
        let pivot = replace(&mut pivot_row[k], ring.zero());
        let (first_row, first_column) = if with_adjugate { (0, 0) } else { (k, k + 1) };
        let exact = AtomicBool::new(true);
        algebra.update(&mut tableau.rows[first_row..], &|row| {
            let factor = ring.neg(replace(&mut row[k], ring.zero()));
            for j in (first_column..n).filter(|&j| j != k) {
                row[j] = algebra.dot([&pivot, &factor], [&row[j], &pivot_row[j]]);
            }
            if previous.as_ref().is_some_and(|by| !ring.divide(&mut row[first_column..], by)) {
                exact.store(false, Relaxed);
            }
            row[k] = factor;
        })?;
        if !exact.into_inner() {
            return Err(algebra.no_inverse("a pivot"));
        }
        pivot_row[k] = previous.replace(pivot).unwrap_or_else(|| ring.one());
        tableau.rows.insert(k, pivot_row);
    }
    let det = algebra.signed(tableau.exchanges, previous.expect("there is a row"));
    let rows = take(&mut tableau.rows);
    Ok((det, with_adjugate.then(|| tableau.restore(algebra, rows))))
}
