//! The jobs with the default options.

use crate::{All, AsMatrix, Entry, Error, Integer, Inverse, Matrix, Polynomial, Solver};

/// The characteristic polynomial det(xI - A), as [`Solver::charpoly`].
pub fn charpoly<'a, T: Entry + 'a>(a: impl AsMatrix<'a, T>) -> Result<Polynomial, Error> {
    Solver::new().charpoly(a)
}

/// The determinant, as [`Solver::det`].
pub fn det<'a, T: Entry + 'a>(a: impl AsMatrix<'a, T>) -> Result<Integer, Error> {
    Solver::new().det(a)
}

/// The adjugate, as [`Solver::adjugate`].
pub fn adjugate<'a, T: Entry + 'a>(a: impl AsMatrix<'a, T>) -> Result<Matrix<Integer>, Error> {
    Solver::new().adjugate(a)
}

/// The characteristic polynomial, the determinant and the adjugate, as [`Solver::all`].
pub fn all<'a, T: Entry + 'a>(a: impl AsMatrix<'a, T>) -> Result<All, Error> {
    Solver::new().all(a)
}

/// The inverse as the adjugate over the determinant, as [`Solver::inverse`].
pub fn inverse<'a, T: Entry + 'a>(a: impl AsMatrix<'a, T>) -> Result<Inverse, Error> {
    Solver::new().inverse(a)
}
