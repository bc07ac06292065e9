//! Square matrices that list their entries, and the trait through which a job takes either kind.

use super::{Error, Matrix, MatrixRef};

/// The most rows of a [`SparseMatrix`].
pub(crate) const MAX_SPARSE_ROWS: usize = 1 << 20;

/// A square matrix that lists some entries and is 0 elsewhere. It has at most 2^20 rows.
///
/// Every job takes one. Entries listed in the same place stand for their exact sum, which need not
/// fit the type `T`. Two matrices compare equal if they list the same entries.
///
/// ```
/// use leverrier::SparseMatrix;
/// // The Laplacian of a cycle on 1000 vertices, less its last row and column.
/// let path = (1..999).flat_map(|i| [(i - 1, i, -1), (i, i - 1, -1)]);
/// let a = SparseMatrix::from_triplets(999, path.chain((0..999).map(|i| (i, i, 2))))?;
/// assert_eq!(leverrier::det(&a)?, 1000.into());
/// # Ok::<(), leverrier::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseMatrix<T> {
    n: usize,
    /// The row and the column of each entry, in order.
    places: Vec<(u32, u32)>,
    entries: Vec<T>,
}

impl<T> SparseMatrix<T> {
    /// The n x n matrix with these `(row, column, entry)`, in any order. Indices count from 0.
    ///
    /// # Errors
    /// [`Error::Shape`] if n is past the limit, or an index is not below n.
    pub fn from_triplets(
        n: usize,
        triplets: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self, Error> {
        check_rows(n)?;
        let placed = |(k, (i, j, entry))| match i < n && j < n {
            true => Ok(((i as u32, j as u32), entry)),
            false => Err(outside(n, k, i, j)),
        };
        let mut listed: Vec<_> =
            triplets.into_iter().enumerate().map(placed).collect::<Result<_, _>>()?;
        listed.sort_by_key(|(place, _)| *place);
        let (places, entries) = listed.into_iter().unzip();
        Ok(Self { n, places, entries })
    }

    /// The n x n matrix whose row i has `entries[k]` in column `columns[k]`, for k from `starts[i]`
    /// up to `starts[i + 1]`. Columns count from 0, and may come in any order within a row.
    ///
    /// ```
    /// let a = leverrier::SparseMatrix::from_compressed_rows(2, &[0, 1, 3], &[1, 0, 1], vec![5, 7, 3])?;
    /// assert_eq!(leverrier::charpoly(&a)?.to_string(), "x^2 - 3*x - 35");
    /// # Ok::<(), leverrier::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::from_triplets`], and [`Error::Shape`] unless each entry has a column and
    /// the n + 1 starts rise from 0 to the number of entries.
    pub fn from_compressed_rows(
        n: usize,
        starts: &[usize],
        columns: &[usize],
        entries: Vec<T>,
    ) -> Result<Self, Error> {
        check_rows(n)?;
        check_starts(n, starts, columns.len(), entries.len())?;
        let places = (0..n).flat_map(|i| (starts[i]..starts[i + 1]).map(move |k| (i, columns[k])));
        Self::from_triplets(n, places.zip(entries).map(|((i, j), entry)| (i, j, entry)))
    }

    /// From places that are within the matrix and in order.
    pub(crate) fn from_sorted(n: usize, places: Vec<(u32, u32)>, entries: Vec<T>) -> Self {
        debug_assert!(places.is_sorted() && places.len() == entries.len());
        Self { n, places, entries }
    }

    /// The number of rows, which is the number of columns.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The listed `(row, column, entry)`, by rows and then by columns.
    pub fn triplets(&self) -> impl ExactSizeIterator<Item = (usize, usize, &T)> + Clone {
        self.places.iter().zip(&self.entries).map(|(&(i, j), x)| (i as usize, j as usize, x))
    }

    /// The matrix that lists the images of the listed entries.
    pub fn map<U>(&self, image: impl FnMut(&T) -> U) -> SparseMatrix<U> {
        self.with_entries(self.entries.iter().map(image).collect())
    }

    /// The matrix with other entries in the same places.
    pub(crate) fn with_entries<U>(&self, entries: Vec<U>) -> SparseMatrix<U> {
        SparseMatrix::from_sorted(self.n, self.places.clone(), entries)
    }

    /// All n² entries.
    pub(crate) fn to_dense<U: Clone>(&self, zero: U, add: impl Fn(&mut U, &T)) -> Matrix<U> {
        let mut dense = Matrix::from_fn(self.n, |_, _| zero.clone());
        self.triplets().for_each(|(i, j, x)| add(&mut dense[(i, j)], x));
        dense
    }
}

fn check_rows(n: usize) -> Result<(), Error> {
    if n <= MAX_SPARSE_ROWS {
        return Ok(());
    }
    Err(Error::Shape(format!(
        "{n} rows are past the limit of {MAX_SPARSE_ROWS} for a sparse matrix"
    )))
}

fn outside(n: usize, k: usize, i: usize, j: usize) -> Error {
    Error::Shape(format!(
        "entry {k} is at ({i}, {j}), outside a matrix with {n} rows; indices count from 0"
    ))
}

fn check_starts(n: usize, starts: &[usize], columns: usize, entries: usize) -> Result<(), Error> {
    let cause = if starts.len() != n + 1 {
        format!("{n} compressed rows take {} starts, not {}", n + 1, starts.len())
    } else if columns != entries {
        format!("there are {entries} entries, but {columns} columns for them")
    } else if starts[0] != 0 {
        format!("row 0 starts at {}, not at 0; indices count from 0", starts[0])
    } else if let Some(i) = (0..n).find(|&i| starts[i] > starts[i + 1]) {
        format!("row {i} starts at {}, after its end at {}", starts[i], starts[i + 1])
    } else if starts[n] != entries {
        format!("the last row ends at {}, but there are {entries} entries", starts[n])
    } else {
        return Ok(());
    };
    Err(Error::Shape(cause))
}

/// What a job takes: a `&`[`SparseMatrix`], a `&`[`Matrix`], or anything else that converts into a
/// [`MatrixRef`].
///
/// The trait is sealed, and has no stable methods.
pub trait AsMatrix<'a, T> {
    #[doc(hidden)]
    fn form(self) -> Form<'a, T>;
}

/// It is `pub` so that [`AsMatrix`] can name it; the crate does not export it.
#[derive(Debug)]
pub enum Form<'a, T> {
    Dense(MatrixRef<'a, T>),
    Sparse(&'a SparseMatrix<T>),
}

impl<'a, T: 'a, M: Into<MatrixRef<'a, T>>> AsMatrix<'a, T> for M {
    #[inline(always)]
    fn form(self) -> Form<'a, T> {
        Form::Dense(self.into())
    }
}

impl<'a, T> AsMatrix<'a, T> for &'a SparseMatrix<T> {
    #[inline(always)]
    fn form(self) -> Form<'a, T> {
        Form::Sparse(self)
    }
}

impl<'a, T> AsMatrix<'a, T> for Form<'a, T> {
    #[inline(always)]
    fn form(self) -> Self {
        self
    }
}
