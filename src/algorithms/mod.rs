//! Algorithms over any ring, as the literature writes them.
//!
//! Each takes a matrix with at least one row. One that cannot go on fails with
//! [`Error::NotDivisible`](crate::Error::NotDivisible), whose text follows the algorithm's name.

mod algebra;
pub(crate) mod bareiss;
pub(crate) mod berkowitz;
pub(crate) mod cayley_hamilton;
pub(crate) mod cofactor;
pub(crate) mod danilevsky;
pub(crate) mod hessenberg;
pub(crate) mod householder;
pub(crate) mod lu;
mod pivots;
pub(crate) mod preconditioned_lu;
pub(crate) mod preparata_sarwate;

pub(crate) use algebra::{Algebra, Element};
