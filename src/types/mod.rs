//! The values that jobs take and return.

mod context;
mod entry;
mod error;
mod integer;
mod matrix;
mod polynomial;
mod random;
mod rational;
mod results;

pub(crate) use context::{Context, Control};
pub use entry::Entry;
pub use error::Error;
pub use integer::Integer;
pub use matrix::{Matrix, MatrixRef};
pub use polynomial::Polynomial;
pub(crate) use random::Random;
pub use rational::Rational;
pub use results::{All, Inverse, Job, Outcome, Stats};
