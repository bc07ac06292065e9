//! Gaussian elimination: P A Q = L U.

use super::pivots::Tableau;
use super::{Algebra, Element};
use crate::types::{Error, Matrix};

/// An elimination, as far as pivots with an inverse were found. The last pivot needs none.
pub(super) struct Factors<E> {
    /// L below the diagonal, U on and above it, and then the block that remains.
    pub tableau: Tableau<E>,
    /// Of the pivots.
    pub inverses: Vec<E>,
    /// An error if the block that remains is larger than 1 x 1, and not 0.
    pub end: Result<(), Error>,
}

impl<E: Element> Factors<E> {
    pub fn new(algebra: &Algebra<E>, a: &Matrix<E>) -> Result<Self, Error> {
        let (ring, mut tableau, mut inverses) = (algebra.ring, Tableau::new(a), Vec::new());
        for k in 0..a.n() - 1 {
            algebra.reach_step(k, a.n(), |t| 1.0 - (1.0 - t).powi(3))?;
            let inverse = match tableau.pivot(algebra, k, |x| ring.inverse(x)) {
                Ok(Some(inverse)) => inverse,
                none => return Ok(Self { tableau, inverses, end: none.map(drop) }),
            };
            let (above, below) = tableau.rows.split_at_mut(k + 1);
            algebra.update(below, &|row| {
                let (left, right) = row.split_at_mut(k + 1);
                left[k] = ring.mul(&left[k], &inverse);
                algebra.subtract_multiple(right, &left[k], &above[k][k + 1..]);
            })?;
            inverses.push(inverse);
        }
        Ok(Self { tableau, inverses, end: Ok(()) })
    }

    /// The product of the pivots that have an inverse.
    pub fn minor(&self, algebra: &Algebra<E>) -> E {
        let pivots = (0..self.inverses.len()).map(|k| &self.tableau.rows[k][k]);
        pivots.fold(algebra.ring.one(), |product, pivot| algebra.ring.mul(&product, pivot))
    }
}

/// The columns, from the diagonal down, of the inverse of the unit lower triangular matrix that
/// has these rows left of the diagonal.
pub(super) fn unit_lower_inverse<E: Element>(
    algebra: &Algebra<E>,
    rows: &[Vec<E>],
) -> Result<Vec<Vec<E>>, Error> {
    algebra.context.spread(rows.len(), |_, j| {
        let mut column = vec![algebra.ring.one()];
        for row in &rows[j + 1..] {
            column.push(algebra.ring.neg(algebra.dot(&row[j..], &column)));
        }
        Ok(column)
    })
}

/// The determinant in n³/3 products, or with the adjugate in n³, at any rank.
///
/// The adjugate X of L U solves U X = det L⁻¹. Its last row is that of L⁻¹ times the other pivots.
///
/// # Errors
/// [`Error::NotDivisible`] if no unit is left for a pivot.
pub(crate) fn solve<E: Element>(
    algebra: &Algebra<E>,
    a: &Matrix<E>,
    with_adjugate: bool,
) -> Result<(E, Option<Matrix<E>>), Error> {
    let (n, ring, share) = (a.n(), algebra.ring, if with_adjugate { 0.4 } else { 1.0 });
    let factors = algebra.stage(share, |algebra| Factors::new(algebra, a))?;
    let minor = factors.minor(algebra);
    let Factors { tableau, inverses, end } = factors;
    end?;
    if inverses.len() < n - 1 {
        return Ok((ring.zero(), with_adjugate.then(|| a.map(|_| ring.zero()))));
    }
    let det = ring.mul(&minor, &tableau.rows[n - 1][n - 1]);
    let mut adjugate = None;
    if with_adjugate {
        let lower = algebra.stage(0.25, |algebra| unit_lower_inverse(algebra, &tableau.rows))?;
        // Each column of X, from the bottom up.
        let columns = algebra.context.spread(n, |_, j| {
            let mut x = vec![ring.mul(&minor, &lower[j][n - 1 - j])];
            for i in (0..n - 1).rev() {
                let known = algebra.dot(tableau.rows[i].iter().rev(), &x);
                let right = if i < j { ring.zero() } else { ring.mul(&det, &lower[j][i - j]) };
                x.push(ring.mul(&ring.sub(&right, &known), &inverses[i]));
            }
            Ok(x)
        })?;
        let row = |i: usize| columns.iter().map(|x| x[n - 1 - i].clone()).collect();
        adjugate = Some(tableau.restore(algebra, (0..n).map(row).collect()));
    }
    Ok((algebra.signed(tableau.exchanges, det), adjugate))
}
