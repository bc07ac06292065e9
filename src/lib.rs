//! The exact characteristic polynomial, determinant and adjugate of a matrix.

mod algorithms;
mod functions;
pub mod io;
mod lift;
mod modular;
mod multimodular;
pub mod ring;
mod solver;
mod types;

pub use functions::{adjugate, all, charpoly, det, inverse};
pub use solver::{Algorithm, Over, Solver};
pub use solver::{Plan, Worker};
pub use types::Rational;
pub use types::{
    All, Entry, Error, Integer, Inverse, Job, Matrix, MatrixRef, Outcome, Polynomial, Stats,
};
pub use types::{Cancel, Progress};
