//! The Hessenberg form of a matrix of balls, by reflections.

use super::Algebra;
use super::algebra::rows;
use super::hessenberg::recurrence;
use super::pivots::conjugate_by_exchange;
use crate::ring::Ring;
use crate::ring::floats::{Float, Floats};
use crate::runtime::Context;
use crate::types::{Error, Matrix};

/// The coefficients c_0..=c_n in about 2n³ products.
///
/// With s = x_0 |x| / |x_0| and v = x + s e_0, the reflection I - 2 v v* / |v|² takes x to -s e_0.
///
/// # Errors
/// [`Error::NotDivisible`] if a column has to be cleared and may be 0.
pub(crate) fn charpoly(
    context: Context,
    ring: Floats,
    a: &Matrix<Float>,
) -> Result<Vec<Float>, Error> {
    let (algebra, mut h) = (Algebra { ring: &ring, context }, rows(a));
    let undecided = || algebra.no_inverse("the length of a column");
    for k in 1..a.n() - 1 {
        algebra.reach_step(k, a.n(), |t| 0.85 * t * (2.0 - t))?;
        if h[k + 1..].iter().all(|row| ring.is_zero(&row[k - 1])) {
            continue;
        }
        let inverse_norm = |x: &Float| ring.norm([x]).reciprocal(ring.precision);
        let pivot = algebra.pivot(h[k..].iter().map(|row| &row[k - 1]), inverse_norm)?;
        let (i, inverse) = pivot.expect("not all are 0");
        conjugate_by_exchange(&mut h, k, k + i);

        let mut v: Vec<_> = h[k..].iter().map(|row| row[k - 1].clone()).collect();
        let ratio = ring.norm(&v).times(&inverse).root(ring.precision).ok_or_else(undecided)?;
        let s = ring.scale(&v[0], &ratio);
        ring.add_assign(&mut v[0], &s);
        h[k][k - 1] = ring.neg(s);
        let scale = ring.norm(&v).reciprocal(ring.precision).ok_or_else(undecided)?;
        let dual = |x| ring.scale(&Floats::conjugate(&ring.add(x, x)), &scale);
        let w: Vec<_> = v.iter().map(dual).collect();

        let wh =
            algebra.list(a.n() - k, &|j| algebra.dot(&w, h[k..].iter().map(|row| &row[k + j])))?;
        for (row, v) in h[k..].iter_mut().zip(&v) {
            algebra.subtract_multiple(&mut row[k..], v, &wh);
        }
        algebra.update(&mut h, &|row| {
            let hv = algebra.dot(&row[k..], &v);
            algebra.subtract_multiple(&mut row[k..], &hv, &w);
        })?;
    }
    recurrence(&algebra, &h)
}
