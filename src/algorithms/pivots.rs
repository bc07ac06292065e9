//! The search for a pivot, and the exchanges that bring it into place.

use super::{Algebra, Element};
use crate::types::{Error, Matrix};

impl<E: Element> Algebra<'_, E> {
    /// The place of the first candidate that `accept` takes, by falling merit, and what it made of
    /// it. `None` if all are 0.
    ///
    /// # Errors
    /// If no candidate can be a pivot, though not all are 0.
    pub(super) fn pivot<'x, T>(
        &self,
        candidates: impl IntoIterator<Item = &'x E>,
        accept: impl Fn(&E) -> Option<T>,
    ) -> Result<Option<(usize, T)>, Error>
    where
        E: 'x,
    {
        let candidates = candidates.into_iter().enumerate().filter(|(_, x)| !self.ring.is_zero(x));
        let mut candidates: Vec<_> = candidates.map(|(k, x)| (self.ring.merit(x), k, x)).collect();
        candidates.sort_by(|x, y| y.0.total_cmp(&x.0));
        match candidates.iter().find_map(|&(_, k, x)| Some((k, accept(x)?))) {
            None if !candidates.is_empty() => Err(self.no_inverse("a pivot")),
            found => Ok(found),
        }
    }
}

/// A matrix under elimination, whose entry (i, j) came from (`row_of[i]`, `column_of[j]`).
pub(super) struct Tableau<E> {
    pub rows: Vec<Vec<E>>,
    row_of: Vec<usize>,
    column_of: Vec<usize>,
    pub exchanges: usize,
}

impl<E: Element> Tableau<E> {
    pub fn new(a: &Matrix<E>) -> Self {
        let order: Vec<_> = (0..a.n()).collect();
        Self {
            rows: super::algebra::rows(a),
            row_of: order.clone(),
            column_of: order,
            exchanges: 0,
        }
    }

    /// Moves a pivot to (k, k) from the first column of the remaining block that has one, as
    /// [`Algebra::pivot`] finds it.
    pub fn pivot<T>(
        &mut self,
        algebra: &Algebra<E>,
        k: usize,
        accept: impl Fn(&E) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let mut outcome = Ok(None);
        for j in k..self.rows.len() {
            match algebra.pivot(self.rows[k..].iter().map(|row| &row[j]), &accept) {
                Ok(Some((i, accepted))) => {
                    self.rows.swap(k, k + i);
                    self.row_of.swap(k, k + i);
                    self.rows.iter_mut().for_each(|row| row.swap(k, j));
                    self.column_of.swap(k, j);
                    self.exchanges += usize::from(i > 0) + usize::from(j > k);
                    return Ok(Some(accepted));
                }
                Ok(None) => {}
                Err(error) => outcome = Err(error),
            }
        }
        outcome
    }

    /// A matrix with the exchanges made so far.
    pub fn exchanged(&self, a: &Matrix<E>) -> Matrix<E> {
        Matrix::from_fn(a.n(), |i, j| a[(self.row_of[i], self.column_of[j])].clone())
    }

    /// The adjugate of the original matrix, from the rows of that of the exchanged one.
    pub fn restore(&self, algebra: &Algebra<E>, adjugate: Vec<Vec<E>>) -> Matrix<E> {
        let mut restored = Matrix::from_fn(adjugate.len(), |_, _| algebra.ring.zero());
        for (&i, row) in self.column_of.iter().zip(adjugate) {
            for (&j, entry) in self.row_of.iter().zip(row) {
                restored[(i, j)] = algebra.signed(self.exchanges, entry);
            }
        }
        restored
    }
}

/// Exchanges two rows and the same two columns, which keeps the characteristic polynomial.
pub(super) fn conjugate_by_exchange<E>(rows: &mut [Vec<E>], i: usize, j: usize) {
    rows.swap(i, j);
    rows.iter_mut().for_each(|row| row.swap(i, j));
}
