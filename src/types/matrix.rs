//! Square matrices, owned and borrowed.

use std::fmt;
use std::ops::{Index, IndexMut};

use super::Error;

/// A square matrix that owns its entries, stored row by row and indexed by `(row, column)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    n: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix with these rows.
    ///
    /// # Errors
    /// [`Error::Shape`] unless each row has as many entries as there are rows.
    pub fn from_rows(rows: Vec<Vec<T>>) -> Result<Self, Error> {
        let n = rows.len();
        if let Some(i) = rows.iter().position(|row| row.len() != n) {
            return Err(Error::Shape(format!(
                "the matrix is not square: it has {n} rows, and row {} has {} entries",
                i + 1,
                rows[i].len()
            )));
        }
        Ok(Self { n, entries: rows.into_iter().flatten().collect() })
    }

    /// The n x n matrix with these entries, row by row.
    ///
    /// # Errors
    /// [`Error::Shape`] unless there are n² entries.
    #[inline]
    pub fn from_vec(n: usize, entries: Vec<T>) -> Result<Self, Error> {
        check_length(n, entries.len())?;
        Ok(Self { n, entries })
    }

    #[inline(always)]
    pub(crate) fn new(n: usize, entries: Vec<T>) -> Self {
        debug_assert_eq!(entries.len(), n * n);
        Self { n, entries }
    }

    /// The n x n matrix with entries `entry(row, column)`, called row by row.
    pub fn from_fn(n: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(n * n);
        for i in 0..n {
            entries.extend((0..n).map(|j| entry(i, j)));
        }
        Self { n, entries }
    }

    /// The number of rows, which is the number of columns.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// Takes the entries, row by row.
    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.entries.chunks_exact(self.n.max(1))
    }

    /// The matrix of the images of the entries.
    pub fn map<U>(&self, image: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix { n: self.n, entries: self.entries.iter().map(image).collect() }
    }
}

#[inline]
fn check_length(n: usize, length: usize) -> Result<(), Error> {
    if n.checked_mul(n) == Some(length) {
        return Ok(());
    }
    Err(Error::Shape(format!("{length} entries do not fill a square matrix with {n} rows")))
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.entries[i * self.n..][..self.n][j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.entries[i * self.n..][..self.n][j]
    }
}

/// The notation of PARI/GP: `[1, 2; 3, 4]`, `Mat(5)`, `[;]`.
impl<T: fmt::Display> fmt::Display for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.entries() {
            [] => f.write_str("[;]"),
            [only] => write!(f, "Mat({only})"),
            [first, rest @ ..] => {
                write!(f, "[{first}")?;
                for (k, entry) in (1..).zip(rest) {
                    write!(f, "{} {entry}", if k % self.n == 0 { ';' } else { ',' })?;
                }
                f.write_str("]")
            }
        }
    }
}

/// A square matrix borrowed from the caller's slice. Every job takes one, or a `&Matrix`.
///
/// ```
/// use leverrier::MatrixRef;
/// // The upper left 2 x 2 block of a table with three columns.
/// let table = [2u8, 1, 0, 7, 3, 0];
/// let block = MatrixRef::strided(2, &table, 3, 1)?;
/// assert_eq!(block[(1, 0)], 7);
/// # Ok::<(), leverrier::Error>(())
/// ```
#[derive(Debug)]
pub struct MatrixRef<'a, T> {
    entries: &'a [T],
    n: usize,
    row_stride: usize,
    column_stride: usize,
}

impl<'a, T> MatrixRef<'a, T> {
    /// The n x n matrix whose entries lie row by row in a slice.
    ///
    /// # Errors
    /// [`Error::Shape`] unless there are n² entries.
    #[inline]
    pub fn row_major(n: usize, entries: &'a [T]) -> Result<Self, Error> {
        check_length(n, entries.len())?;
        Ok(Self { entries, n, row_stride: n, column_stride: 1 })
    }

    /// The n x n matrix with entry (i, j) at `entries[i * row_stride + j * column_stride]`.
    ///
    /// # Errors
    /// [`Error::Shape`] if the last entry would lie outside the slice.
    pub fn strided(
        n: usize,
        entries: &'a [T],
        row_stride: usize,
        column_stride: usize,
    ) -> Result<Self, Error> {
        let last = || row_stride.checked_add(column_stride)?.checked_mul(n - 1);
        if n <= 1 && entries.len() >= n
            || n > 1 && n.checked_mul(n).and(last()).is_some_and(|last| last < entries.len())
        {
            return Ok(Self { entries, n, row_stride, column_stride });
        }
        Err(Error::Shape(format!(
            "{} entries are too few for {n} rows with strides {row_stride} and {column_stride}",
            entries.len()
        )))
    }

    /// The number of rows, which is the number of columns.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The entries, row by row.
    pub(crate) fn iter(self) -> impl Iterator<Item = &'a T> + Clone {
        (0..self.n).flat_map(move |i| (0..self.n).map(move |j| self.at(i, j)))
    }

    /// The entries, if they lie row by row without gaps.
    #[inline]
    pub(crate) fn as_slice(self) -> Option<&'a [T]> {
        let is_dense = (self.row_stride, self.column_stride) == (self.n, 1);
        is_dense.then(|| &self.entries[..self.n * self.n])
    }

    /// Row i, if its entries lie without gaps.
    pub(crate) fn row(self, i: usize) -> Option<&'a [T]> {
        (self.column_stride == 1).then(|| &self.entries[i * self.row_stride..][..self.n])
    }

    /// The owned matrix of the images of the entries.
    pub(crate) fn map<U>(self, mut image: impl FnMut(&'a T) -> U) -> Matrix<U> {
        Matrix::from_fn(self.n, |i, j| image(self.at(i, j)))
    }

    #[inline]
    fn at(self, i: usize, j: usize) -> &'a T {
        &self.entries[i * self.row_stride + j * self.column_stride]
    }
}

impl<T> Clone for MatrixRef<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for MatrixRef<'_, T> {}

impl<T> Index<(usize, usize)> for MatrixRef<'_, T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        assert!(i < self.n && j < self.n, "({i}, {j}) is outside a matrix of size {}", self.n);
        self.at(i, j)
    }
}

impl<'a, T> From<&'a Matrix<T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &'a Matrix<T>) -> Self {
        Self { entries: &matrix.entries, n: matrix.n, row_stride: matrix.n, column_stride: 1 }
    }
}

impl<'a, T> From<&MatrixRef<'a, T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &MatrixRef<'a, T>) -> Self {
        *matrix
    }
}
