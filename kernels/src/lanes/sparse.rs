//! A sparse matrix times a vector, in lanes.

use super::product::Operand;
use super::{Compact, Lanes, Moduli};
use crate::backend::dispatch;
use crate::reduce::Reducer;
use crate::simd::Floats;

/// The starts of the rows, and the column and the value of each entry.
type Rows<'a, T> = (&'a [usize], &'a [u32], &'a [T]);

#[inline(always)]
fn mul_rows<S: Floats, T: Operand>(
    reducer: Reducer<S>,
    y: &mut [Lanes],
    (starts, columns, values): Rows<T>,
    x: &[Lanes],
    terms: usize,
) {
    assert!(starts.len() == y.len() + 1 && columns.len() == values.len());
    let s = reducer.s;
    for (y, ends) in y.iter_mut().zip(starts.windows(2)) {
        let (mut sum, mut first) = (s.splat(0.0), ends[0]);
        while first < ends[1] {
            let end = ends[1].min(first + terms);
            let ((values, last), (columns, last_column)) =
                (values[first..end].as_chunks::<2>(), columns[first..end].as_chunks::<2>());
            // Two sums, so that a product need not wait for the one before it.
            let mut odd = s.splat(0.0);
            for (values, columns) in values.iter().zip(columns) {
                sum = s.mul_add(values[0].get(s), x[columns[0] as usize].get(s), sum);
                odd = s.mul_add(values[1].get(s), x[columns[1] as usize].get(s), odd);
            }
            if let ([value], [column]) = (last, last_column) {
                sum = s.mul_add(value.get(s), x[*column as usize].get(s), sum);
            }
            (sum, first) = (reducer.reduce(s.add(sum, odd)), end);
        }
        y.0 = s.array(sum);
    }
}

impl Moduli {
    /// Sets y_i to the sum of `values[t] x[columns[t]]` over t in `starts[i]..starts[i + 1]`,
    /// reduced, for `rows` = (`starts`, `columns`, `values`).
    pub fn mul_sparse(&self, y: &mut [Lanes], rows: Rows<Lanes>, x: &[Lanes]) {
        dispatch!(self.kernels, |s| mul_rows(self.on(s), y, rows, x, self.terms));
    }

    /// As [`Moduli::mul_sparse`], for compact values.
    pub fn mul_sparse_compact(&self, y: &mut [Lanes], rows: Rows<Compact>, x: &[Lanes]) {
        dispatch!(self.kernels, |s| mul_rows(self.on(s), y, rows, x, self.terms));
    }
}
