//! The integration tests, in one binary.

mod batches;
#[cfg(feature = "cli")]
mod checkpoint;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod dialects;
mod duties;
mod float_mode;
mod integers;
mod io;
mod lanczos;
mod layout;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod long_commands;
mod long_jobs;
mod oracle;
mod rational;
mod rings;
mod shards;
mod short_answers;
mod sparse;
mod sparse_lu;
#[cfg(feature = "cli")]
mod stream;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod ulimit;
