//! The integration tests, in one binary.

mod io;
mod rational;
