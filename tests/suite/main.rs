//! The integration tests, in one binary.

#[cfg(feature = "cli")]
mod command;
mod integers;
mod io;
mod oracle;
mod rational;
