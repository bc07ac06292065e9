//! The integration tests, in one binary.

#[cfg(feature = "cli")]
mod batches;
mod command;
mod integers;
mod io;
mod oracle;
mod rational;
mod rings;
mod shards;
