//! The exact characteristic polynomial, determinant and adjugate of a matrix.
#![allow(dead_code)]

mod types;

pub use types::{All, Entry, Error, Integer, Job, Matrix, MatrixRef, Outcome, Polynomial, Stats};
