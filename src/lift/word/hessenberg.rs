//! The characteristic polynomial from A L = L H, one column of L and of H at a time.

use leverrier_kernels::tiles::Unsigned;

use super::{Pivot, Table, WordRing, padded};
use crate::types::Error;

/// The coefficients c_0..c_(n-1), or `None` if a column has no unit and is not zero.
///
/// L is unit lower triangular with first column e_0, and H is upper Hessenberg. Step k is the last
/// to read column k of A, and leaves there the part of column k + 1 of L below the diagonal. So one
/// inner product with (-H_1k..-H_kk, L_kk..L_(n-1)k) gives an entry of A l_k less the known terms.
pub(super) fn charpoly<W: Unsigned>(
    ring: WordRing,
    mut a: Table<W>,
) -> Result<Option<Vec<u64>>, Error> {
    let (n, one) = (a.rows, 1 % ring.m);
    let mut minors = Minors::<W>::new(n, one);
    let (mut vector, mut column) = (vec![W::default(); padded(n)], vec![0; n]);
    vector[0] = W::from_u64(one);
    for k in 0..n {
        ring.context.control.reach(|| k as f64 / n as f64)?;
        for i in 0..n {
            column[i] = ring.inner(0, a.row(i), &vector, 0..n);
            if (1..=k).contains(&i) {
                vector[i - 1] = W::from_u64(ring.neg(column[i]));
            }
        }
        minors.extend(ring, &column[..=k]);
        if k + 1 == n {
            break;
        }
        let inverse = match ring.pivot(&column, k + 1) {
            Pivot::Unit { row, inverse } => {
                a.swap_rows(row, k + 1);
                a.swap_columns(row, k + 1);
                column.swap(row, k + 1);
                inverse
            }
            Pivot::AllZero => 0,
            Pivot::NoUnit => return Ok(None),
        };
        minors.subdiagonal.push(column[k + 1]);
        for (i, &x) in column.iter().enumerate() {
            let below = if i > k + 1 { ring.mul(x, inverse) } else { 0 };
            a.set(i, k, below);
            vector[i] = W::from_u64(if i == k + 1 { one } else { below });
        }
    }
    Ok(Some((0..n).map(|power| minors.coefficients.get(power, n)).collect()))
}

/// The characteristic polynomials p_0, p_1, ... of the leading blocks of H.
struct Minors<W> {
    /// Column k is p_k.
    coefficients: Table<W>,
    subdiagonal: Vec<u64>,
    weights: Vec<W>,
}

impl<W: Unsigned> Minors<W> {
    fn new(n: usize, one: u64) -> Self {
        let mut coefficients = Table::zeros(n + 1, n + 1);
        coefficients.set(0, 0, one);
        Self { coefficients, subdiagonal: Vec::new(), weights: vec![W::default(); padded(n + 1)] }
    }

    /// p_(k+1) = x p_k - the sum over i <= k of H_ik H_(i+1)i ... H_k(k-1) p_i.
    fn extend(&mut self, ring: WordRing, column: &[u64]) {
        let (k, table) = (column.len() - 1, &mut self.coefficients);
        let mut product = ring.m - 1;
        for i in (0..=k).rev() {
            self.weights[i] = W::from_u64(ring.mul(column[i], product));
            product = i.checked_sub(1).map_or(0, |i| ring.mul(product, self.subdiagonal[i]));
        }
        for power in 0..=k + 1 {
            let shifted = power.checked_sub(1).map_or(0, |lower| table.get(lower, k));
            let sum = ring.inner(shifted, table.row(power), &self.weights, power..k + 1);
            table.set(power, k + 1, sum);
        }
    }
}
