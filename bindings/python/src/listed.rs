//! Matrices that list their entries.

use std::ops::Range;

use leverrier::{Error, SparseMatrix};
use pyo3::prelude::*;

/// The `places` of `_stack.py`: for each entry, its index among all entries of the stack. They rise.
pub struct Places(Vec<i64>);

impl Places {
    pub fn new(places: Option<&Bound<PyAny>>) -> PyResult<Option<Self>> {
        places.map(|places| crate::entries::copy_words(places).map(Self)).transpose()
    }

    /// The entries that belong to matrix i of size n.
    pub fn of(&self, i: usize, n: usize) -> Range<usize> {
        let start = |i: usize| self.0.partition_point(|&at| at as usize / n / n < i);
        start(i)..start(i + 1)
    }

    /// Matrix i of size n. `entry` is given an index into the list, a row and a column.
    pub fn matrix<T, E: From<Error>>(
        &self,
        i: usize,
        n: usize,
        entry: impl Fn(usize, usize, usize) -> Result<T, E>,
    ) -> Result<SparseMatrix<T>, E> {
        let triplet = |k: usize| {
            let (row, column) = (self.0[k] as usize / n % n, self.0[k] as usize % n);
            Ok((row, column, entry(k, row, column)?))
        };
        let triplets = self.of(i, n).map(triplet).collect::<Result<Vec<_>, E>>()?;
        Ok(SparseMatrix::from_triplets(n, triplets)?)
    }

    /// [`Self::matrix`] from a list of all entries.
    pub fn select<T: Clone>(
        &self,
        i: usize,
        n: usize,
        all: &[T],
    ) -> Result<SparseMatrix<T>, Error> {
        self.matrix(i, n, |k, _, _| Ok(all[k].clone()))
    }
}
