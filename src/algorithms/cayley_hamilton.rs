//! The adjugate from the characteristic polynomial.

use super::preparata_sarwate::MatrixAlgebra;
use super::{Algebra, Element};
use crate::types::{Error, Matrix};

/// adj(A) = (-1)^(n+1) (c_1 I + c_2 A + ... + c_n A^(n-1)), in about 2√n matrix products and no
/// division: Horner's rule in A^m (Paterson and Stockmeyer 1973).
pub(crate) fn adjugate<E: Element>(
    algebra: &Algebra<E>,
    a: &Matrix<E>,
    c: &[E],
) -> Result<Matrix<E>, Error> {
    let n = a.n();
    let c: Vec<_> = c[1..].iter().map(|c| algebra.signed(n + 1, c.clone())).collect();
    let m = n.isqrt();
    let powers = algebra.powers(a, m)?;
    // The highest piece may reach A^m, which spares a product.
    let (lower, highest) = c.split_at(n.saturating_sub(2) / m * m);
    let mut sum = algebra.combination(highest, &powers);
    for (piece, k) in lower.rchunks(m).zip(m..) {
        algebra.reach(k, m + n / m)?;
        let mut next = algebra.combination(piece, &powers);
        algebra.add_product(&mut next, &sum, &powers[m - 1])?;
        sum = next;
    }
    Ok(sum)
}
