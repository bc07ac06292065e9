//! A matrix in either form, and which of them a reader chooses.

use super::options::Limit;
use crate::types::{AsMatrix, Form};
use crate::{Matrix, SparseMatrix};

/// Up to so many rows, all entries cost less than a list.
const FEW_ROWS: usize = 64;

/// A matrix from [`Reader::next_with_ring`](super::Reader::next_with_ring). Every job takes a
/// reference to one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stored<T> {
    /// All entries.
    Dense(Matrix<T>),
    /// Those that the input lists.
    Sparse(SparseMatrix<T>),
}

impl<'a, T> AsMatrix<'a, T> for &'a Stored<T> {
    fn form(self) -> Form<'a, T> {
        match self {
            Stored::Dense(a) => Form::Dense(a.into()),
            Stored::Sparse(a) => Form::Sparse(a),
        }
    }
}

impl Limit {
    /// Whether a matrix with n rows stays sparse, if its input lists so many entries.
    #[inline]
    pub(super) fn keeps_sparse(self, n: usize, count: usize) -> bool {
        self.sparse.is_some() && (n > self.dense || n > FEW_ROWS && count <= n * n / 8)
    }
}
