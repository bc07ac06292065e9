//! A similar matrix with companion blocks on its diagonal (Danilevsky 1937).

use super::algebra::rows;
use super::pivots::conjugate_by_exchange;
use super::{Algebra, Element};
use crate::types::{Error, Matrix};

/// The coefficients c_0..=c_n in about n³ products.
///
/// From the bottom up, row k becomes the unit vector e_(k-1), and is dropped. A row that is 0 left
/// of the diagonal heads a finished block.
///
/// # Errors
/// [`Error::NotDivisible`] if a row is not 0 left of the diagonal, but has no unit there.
pub(crate) fn charpoly<E: Element>(algebra: &Algebra<E>, a: &Matrix<E>) -> Result<Vec<E>, Error> {
    let (ring, mut rows) = (algebra.ring, rows(a));
    let mut c = vec![ring.one()];
    for k in (0..a.n()).rev() {
        algebra.reach_step(a.n() - 1 - k, a.n(), |t| t * (2.0 - t))?;
        let pivot = algebra.pivot(&rows[k][..k], |x| ring.inverse(x))?;
        pivot.iter().for_each(|&(j, _)| conjugate_by_exchange(&mut rows, j, k - 1));
        let v = rows.pop().expect("row k is the last");
        let Some((_, inverse)) = pivot else {
            let block = v.into_iter().skip(k).rev().map(|x| ring.neg(x)).chain([ring.one()]);
            c = product(algebra, &c, &Vec::from_iter(block))?;
            rows.iter_mut().for_each(|row| row.truncate(k));
            continue;
        };
        algebra.update(&mut rows, &|row| {
            let multiplier = ring.mul(&row[k - 1], &inverse);
            algebra.subtract_multiple(row, &multiplier, &v);
            row[k - 1] = multiplier;
        })?;
        rows[k - 1] = algebra.list(v.len(), &|j| {
            let sum = algebra.dot(&v, rows.iter().map(|row| &row[j]));
            v.get(j + 1).filter(|_| j + 1 >= k).map(|x| ring.add(&sum, x)).unwrap_or(sum)
        })?;
    }
    Ok(c)
}

fn product<E: Element>(algebra: &Algebra<E>, f: &[E], g: &[E]) -> Result<Vec<E>, Error> {
    algebra.list(f.len() + g.len() - 1, &|k| {
        let first = (k + 1).saturating_sub(g.len());
        algebra.dot(&f[first..], g[..=k - first].iter().rev())
    })
}
