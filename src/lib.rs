//! The exact characteristic polynomial, determinant and adjugate of a matrix.
#![allow(dead_code)]

pub mod io;
mod types;

pub use types::Rational;
pub use types::{All, Entry, Error, Integer, Job, Matrix, MatrixRef, Outcome, Polynomial, Stats};
