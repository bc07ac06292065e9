//! Integer results from their residues: prepare, residues, combine.
//!
//! An engine's `prepare` finds the bound and does the work that all primes share, and gives a
//! [`Prepared`] job. Any prime can then be solved anywhere, in any order, or declined. Any distinct
//! primes whose product is large enough combine to the result.

pub(crate) mod bound;
pub(crate) mod cholesky;
pub(crate) mod crt;
pub(crate) mod divisor;
pub(crate) mod fraction;
pub(crate) mod group;
mod input;
pub(crate) mod integers;
pub(crate) mod limbs;
pub(crate) mod packing;
pub(crate) mod pool;
mod prepared;
pub(crate) mod primes;
pub(crate) mod products;
pub(crate) mod recurrence;
pub(crate) mod reduce;
pub(crate) mod shares;
mod sparse;

pub(crate) use input::Input;
pub(crate) use integers::Integers;
pub(crate) use prepared::{PerPrime, Prepared, Residues, TREE_BITS, Values};
pub(crate) use sparse::Sparse;
