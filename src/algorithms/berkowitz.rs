//! The characteristic polynomial of each leading block from that of the one before.

use super::algebra::{column, row};
use super::{Algebra, Element};
use crate::types::{Error, Matrix};

/// The coefficients c_0..=c_n, in n⁴/4 products and no division (Berkowitz 1984).
///
/// If a block B is bordered by a column C, a row R and a corner a, its polynomial is multiplied by
/// x - a - R C / x - R B C / x² - ...
pub(crate) fn charpoly<E: Element>(algebra: &Algebra<E>, a: &Matrix<E>) -> Result<Vec<E>, Error> {
    let ring = algebra.ring;
    // Highest first, without the leading 1.
    let mut c: Vec<E> = Vec::new();
    for k in 0..a.n() {
        algebra.reach_step(k, a.n(), |t| t.powi(3))?;
        let mut series = vec![a[(k, k)].clone()];
        // B^j C for j >= 1, and then R times the vector before it.
        let mut vector: Vec<E> = Vec::new();
        for j in 0..k {
            let first = if j + 1 == k { k } else { 0 };
            vector = algebra.list(k + 1 - first, &|i| match &row(a, first + i)[..k] {
                row if j == 0 => algebra.dot(row, column(a, k)),
                row => algebra.dot(row, &vector),
            })?;
            series.extend(vector.pop());
        }
        c = algebra.list(k + 1, &|i| {
            let mut sum = algebra.dot(&c[..i], series[..i].iter().rev());
            ring.add_assign(&mut sum, &series[i]);
            c.get(i).into_iter().for_each(|old| ring.sub_assign(&mut sum, old));
            ring.neg(sum)
        })?;
    }
    c.reverse();
    c.push(ring.one());
    Ok(c)
}
