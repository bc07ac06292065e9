//! A similar matrix with zeros below the subdiagonal, and its characteristic polynomial.

use super::algebra::rows;
use super::pivots::conjugate_by_exchange;
use super::{Algebra, Element};
use crate::types::{Error, Matrix};

/// The coefficients c_0..=c_n in about n³ products, by Gaussian elimination.
///
/// # Errors
/// [`Error::NotDivisible`] if a column has to be cleared and has no unit.
pub(crate) fn charpoly<E: Element>(algebra: &Algebra<E>, a: &Matrix<E>) -> Result<Vec<E>, Error> {
    let (ring, mut h) = (algebra.ring, rows(a));
    for k in 1..a.n() - 1 {
        algebra.reach_step(k, a.n(), |t| 0.85 * t * (2.0 - t))?;
        if h[k + 1..].iter().all(|row| ring.is_zero(&row[k - 1])) {
            continue;
        }
        let pivot = algebra.pivot(h[k..].iter().map(|row| &row[k - 1]), |x| ring.inverse(x))?;
        let (i, inverse) = pivot.expect("not all are 0");
        conjugate_by_exchange(&mut h, k, k + i);
        let (above, below) = h.split_at_mut(k + 1);
        // Each row keeps its multiplier in the place that it clears.
        algebra.update(below, &|row| {
            let (left, right) = row.split_at_mut(k);
            left[k - 1] = ring.mul(&left[k - 1], &inverse);
            algebra.subtract_multiple(right, &left[k - 1], &above[k][k..]);
        })?;
        let multipliers: Vec<_> = below.iter().map(|row| row[k - 1].clone()).collect();
        algebra.update(&mut h, &|row| {
            let sum = algebra.dot(&row[k + 1..], &multipliers);
            ring.add_assign(&mut row[k], &sum);
        })?;
    }
    recurrence(algebra, &h)
}

/// The coefficients for a matrix whose entries below the subdiagonal are taken as 0:
/// p_(k+1) = x p_k - the sum over i <= k of h_ik h_(i+1,i) ... h_(k,k-1) p_i.
pub(super) fn recurrence<E: Element>(algebra: &Algebra<E>, h: &[Vec<E>]) -> Result<Vec<E>, Error> {
    let ring = algebra.ring;
    let mut p = vec![vec![ring.one()]];
    for k in 0..h.len() {
        algebra.reach_step(k, h.len(), |t| 0.85 + 0.15 * t.powi(3))?;
        let (mut weights, mut chain) = (vec![h[k][k].clone()], ring.one());
        for i in (0..k).rev() {
            chain = ring.mul(&chain, &h[i + 1][i]);
            weights.push(ring.mul(&chain, &h[i][k]));
        }
        let mut next = algebra.list(k + 1, &|d| {
            let sum = algebra.dot(&weights, p[d..].iter().rev().map(|p| &p[d]));
            if d == 0 { ring.neg(sum) } else { ring.sub(&p[k][d - 1], &sum) }
        })?;
        next.push(ring.one());
        p.push(next);
    }
    Ok(p.swap_remove(h.len()))
}
