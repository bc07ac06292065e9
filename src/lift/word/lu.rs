//! The determinant and the adjugate from P A Q = L U, never dividing by the last pivot.

use leverrier_kernels::tiles::Unsigned;

use super::{Pivot, Table, WordRing, padded};
use crate::runtime::left_looking;
use crate::types::Error;

pub(super) struct Lu<W> {
    pub det: u64,
    /// L below the diagonal, and U on and above it.
    table: Table<W>,
    /// The rows and columns of A in the order of P A Q.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// The inverses of all pivots but the last.
    inverses: Vec<u64>,
    /// The product of those pivots with the signs of P and Q; 0 if the adjugate is.
    minor: u64,
}

/// Factors A column by column. The first column without a unit moves to the end. A second one
/// proves the adjugate 0 if both were eliminated to 0, and gives `None` if not.
pub(super) fn factor<W: Unsigned>(ring: WordRing, table: Table<W>) -> Result<Option<Lu<W>>, Error> {
    let n = table.rows;
    let (rows, columns) = ((0..n).collect(), (0..n).collect());
    let mut lu = Lu { det: 0, table, rows, columns, inverses: Vec::new(), minor: 1 % ring.m };
    let (mut vector, mut column) = (vec![W::default(); padded(n)], vec![0; n]);
    let mut postponed = None;
    loop {
        ring.context.control.reach(|| left_looking(lu.inverses.len(), n))?;
        let (k, table) = (lu.inverses.len(), &mut lu.table);
        vector.fill(W::default());
        for i in 0..n {
            column[i] = ring.inner(table.get(i, k), table.row(i), &vector, 0..i.min(k));
            if i < k {
                vector[i] = W::from_u64(ring.neg(column[i]));
            }
        }
        if k + 1 == n {
            column.iter().enumerate().for_each(|(i, &x)| table.set(i, k, x));
            lu.det = ring.mul(lu.minor, column[k]);
            return Ok(Some(lu));
        }
        match (ring.pivot(&column, k), &postponed) {
            (Pivot::Unit { row, inverse }, _) => {
                table.swap_rows(row, k);
                lu.rows.swap(row, k);
                column.swap(row, k);
                for (i, &x) in column.iter().enumerate() {
                    table.set(i, k, if i > k { ring.mul(x, inverse) } else { x });
                }
                let signed = if row == k { column[k] } else { ring.neg(column[k]) };
                lu.minor = ring.mul(lu.minor, signed);
                lu.inverses.push(inverse);
            }
            (pivot, None) => {
                table.swap_columns(k, n - 1);
                lu.columns.swap(k, n - 1);
                (lu.minor, postponed) = (ring.neg(lu.minor), Some(pivot));
            }
            (Pivot::AllZero, Some(Pivot::AllZero)) => return Ok(Some(Lu { minor: 0, ..lu })),
            _ => return Ok(None),
        }
    }
}

impl<W: Unsigned> Lu<W> {
    /// The adjugate, row by row.
    pub fn adjugate(&self, ring: WordRing) -> Result<Vec<u64>, Error> {
        let n = self.table.rows;
        let mut adjugate = vec![0; n * n];
        if self.minor != 0 {
            let columns = ring.context.spread(n, |_, j| Ok(self.column(ring, j)))?;
            for (column, &j) in columns.iter().zip(&self.rows) {
                for (&x, &i) in column.iter().zip(&self.columns) {
                    adjugate[i * n + j] = x.into();
                }
            }
        }
        Ok(adjugate)
    }

    /// Column j of ±adj(U) L⁻¹: the z with U z = det y, for L y = e_j.
    fn column(&self, ring: WordRing, j: usize) -> Vec<W> {
        let (n, table) = (self.table.rows, &self.table);
        let (mut y, mut z) = (vec![W::default(); padded(n)], vec![W::default(); padded(n)]);
        y[j] = W::from_u64(1);
        for i in j + 1..n {
            y[i] = W::from_u64(ring.neg(ring.inner(0, table.row(i), &y, j..i)));
        }
        z[n - 1] = W::from_u64(ring.mul(self.minor, y[n - 1].into()));
        for i in (0..n - 1).rev() {
            let start = ring.neg(ring.mul(self.det, y[i].into()));
            let sum = ring.inner(start, table.row(i), &z, i + 1..n);
            z[i] = W::from_u64(ring.mul(ring.neg(sum), self.inverses[i]));
        }
        z
    }
}
