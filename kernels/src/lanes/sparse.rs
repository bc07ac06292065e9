//! A sparse matrix times a vector, in lanes.

use super::product::Operand;
use super::{Lanes, Moduli};
use crate::backend::dispatch;
use crate::simd::Floats;

impl Moduli {
    /// Sets y_i to the sum of `values[t] x[columns[t]]` over t in `starts[i]..starts[i + 1]`,
    /// reduced.
    pub fn mul_sparse(
        &self,
        y: &mut [Lanes],
        (starts, columns, values): (&[usize], &[u32], &[Lanes]),
        x: &[Lanes],
    ) {
        assert!(starts.len() == y.len() + 1 && columns.len() == values.len());
        dispatch!(self.kernels, |s| for (y, ends) in y.iter_mut().zip(starts.windows(2)) {
            let (mut sum, mut first) = (s.splat(0.0), ends[0]);
            while first < ends[1] {
                let end = ends[1].min(first + self.terms);
                for (value, &column) in values[first..end].iter().zip(&columns[first..end]) {
                    sum = s.mul_add(value.get(s), x[column as usize].get(s), sum);
                }
                (sum, first) = (self.on(s).reduce(sum), end);
            }
            y.0 = s.array(sum);
        });
    }
}
