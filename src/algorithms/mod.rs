//! Algorithms over any ring, as the literature writes them.
//!
//! Each takes a matrix with at least one row. One that cannot go on fails with
//! [`Error::NotDivisible`](crate::Error::NotDivisible), whose text follows the algorithm's name.

mod algebra;
pub(crate) mod balls;
mod bareiss;
mod berkowitz;
mod cayley_hamilton;
mod cofactor;
mod danilevsky;
mod hessenberg;
mod householder;
mod lu;
mod pivots;
mod preconditioned_lu;
pub(crate) mod preparata_sarwate;
pub(crate) mod run;

pub(crate) use algebra::{Algebra, Element};
