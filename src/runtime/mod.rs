//! What a running job has: its kernels and threads, cancellation, progress and the memory limit.

mod context;
mod control;
mod limits;
pub(crate) mod memory;
mod progress;
mod threads;

pub(crate) use context::Context;
pub use control::Cancel;
pub(crate) use control::{Control, Watchers, left_looking};
pub(crate) use progress::Callback;
pub use progress::Progress;
pub(crate) use threads::{Threads, threads_that_fit};
