//! The integration tests, in one binary.

mod integers;
mod io;
mod oracle;
mod rational;
