//! The values that jobs take and return.

mod entry;
mod error;
mod integer;
mod matrix;
mod polynomial;
mod rational;
mod results;

pub use entry::Entry;
pub use error::Error;
pub use integer::Integer;
pub use matrix::{Matrix, MatrixRef};
pub use polynomial::Polynomial;
pub use rational::Rational;
pub use results::{All, Job, Outcome, Stats};
