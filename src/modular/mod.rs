//! Algorithms modulo one number, or one vector of primes.
//!
//! Those on lanes return a mask of the lanes that they solved. They drop a lane whose pivot
//! vanishes where another lane's does not. One elimination keeps at least one lane; an
//! algorithm made of several may keep none.

pub(crate) mod blocks;
pub(crate) mod hessenberg;
pub(crate) mod lanczos;
pub(crate) mod lifting;
pub(crate) mod lu;
pub(crate) mod moments;
pub(crate) mod operator;
pub(crate) mod packed;
mod pivot;
pub(crate) mod scalar_sequence;
pub(crate) mod sequence;
pub(crate) mod sparse_lu;
pub(crate) mod wrapping;
