//! The values that jobs take and return, and arithmetic on one word.

mod algorithm;
mod entry;
mod error;
mod integer;
mod limbs;
mod matrix;
mod polynomial;
mod random;
mod rational;
mod results;
mod sparse;
pub(crate) mod word;

pub use algorithm::Algorithm;
pub(crate) use algorithm::Scope;
pub use entry::Entry;
pub use error::Error;
pub(crate) use error::spelled;
pub use integer::Integer;
pub(crate) use integer::{bit_length, in_default_mode, with_words};
pub(crate) use limbs::{limbs_of, number_of};
pub use matrix::{Matrix, MatrixRef};
pub use polynomial::Polynomial;
pub(crate) use polynomial::Written;
pub(crate) use random::Random;
pub use rational::Rational;
pub use results::{All, Inverse, Job, Outcome, Stats};
pub use sparse::{AsMatrix, SparseMatrix};
pub(crate) use sparse::{Form, MAX_SPARSE_ROWS};
