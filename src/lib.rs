//! The exact characteristic polynomial, determinant and adjugate of a matrix.
//!
//! ```
//! let a = leverrier::Matrix::from_rows(vec![vec![2, 1], vec![7, 3]])?;
//! assert_eq!(leverrier::charpoly(&a)?.to_string(), "x^2 - 5*x - 1");
//! assert_eq!(leverrier::adjugate(&a)?.to_string(), "[3, -1; -7, 2]");
//! # Ok::<(), leverrier::Error>(())
//! ```
//!
//! [`charpoly`], [`det`], [`adjugate`], [`inverse`] and [`all`] take a [`Matrix`], a borrowed
//! [`MatrixRef`] or a [`SparseMatrix`] of any integer type. A [`Solver`] holds options, does
//! batches, and works [`over`](Solver::over) any [`ring`]. [`io`] reads and writes files.
//!
//! Every result is proved. An exact one is the same for every algorithm, thread count and
//! instruction set; only the radius of a ball depends on the algorithm.

mod algorithms;
mod engines;
mod functions;
pub mod io;
mod lift;
mod modular;
mod multimodular;
pub mod ring;
mod runtime;
mod shards;
mod small;
mod solver;
mod types;
mod verify;

pub use functions::{adjugate, all, charpoly, det, inverse};
pub use runtime::{Cancel, Progress};
pub use shards::{Plan, Worker};
pub use solver::{Over, Solver};
pub use types::{
    Algorithm, All, AsMatrix, Entry, Error, Integer, Inverse, Job, Matrix, MatrixRef, Outcome,
    Polynomial, Rational, SparseMatrix, Stats,
};

/// Runs the Rust example of the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
