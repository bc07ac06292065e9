//! The values that jobs take and return.

mod context;
mod control;
mod entry;
mod error;
mod integer;
pub(crate) mod limits;
mod matrix;
pub(crate) mod memory;
mod polynomial;
mod progress;
mod random;
mod rational;
mod results;
mod store;

pub(crate) use context::Context;
pub use control::Cancel;
pub(crate) use control::{Control, Watchers, foreign_mode, left_looking};
pub use entry::Entry;
pub use error::Error;
pub use integer::Integer;
pub(crate) use integer::{in_default_mode, with_words};
pub use matrix::{Matrix, MatrixRef};
pub use polynomial::Polynomial;
pub(crate) use polynomial::Written;
pub(crate) use progress::Callback;
pub use progress::Progress;
pub(crate) use random::Random;
pub use rational::Rational;
pub use results::{All, Inverse, Job, Outcome, Stats};
pub(crate) use store::Store;
