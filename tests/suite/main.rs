//! The integration tests, in one binary.

mod batches;
#[cfg(feature = "cli")]
mod checkpoint;
#[cfg(feature = "cli")]
mod command;
mod integers;
mod io;
mod oracle;
mod rational;
mod rings;
mod shards;
mod stream;
