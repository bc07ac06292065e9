//! Characteristic polynomials as results.

use std::fmt;

use super::{Integer, Store};

/// A characteristic polynomial det(xI - A): monic, stored constant term first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<T = Integer> {
    coefficients: Store<T, 3>,
}

impl<T> Polynomial<T> {
    pub(crate) fn new(coefficients: Vec<T>) -> Self {
        Self::from_store(Store::Heap(coefficients))
    }

    #[inline(always)]
    pub(crate) fn from_store(coefficients: Store<T, 3>) -> Self {
        debug_assert!(!coefficients.is_empty());
        Self { coefficients }
    }

    /// The n + 1 coefficients, constant term first.
    pub fn coefficients(&self) -> &[T] {
        &self.coefficients
    }

    /// Takes the coefficients, constant term first.
    pub fn into_coefficients(self) -> Vec<T> {
        self.coefficients.into_vec()
    }

    /// The degree, which is the size of the matrix.
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }
}

/// The notation of PARI/GP: `x^2 - 5*x - 1`.
impl fmt::Display for Polynomial<Integer> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients.iter().enumerate().rev();
        for (k, c) in terms.filter(|(_, c)| !c.is_zero()) {
            if k < self.degree() {
                f.write_str(if c.is_negative() { " - " } else { " + " })?;
            }
            let size = if c.is_negative() { -c } else { c.clone() };
            match (k, size == Integer::ONE) {
                (0, _) => write!(f, "{size}")?,
                (_, true) => f.write_str("x")?,
                (_, false) => write!(f, "{size}*x")?,
            }
            if k > 1 {
                write!(f, "^{k}")?;
            }
        }
        Ok(())
    }
}
