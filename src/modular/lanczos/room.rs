//! The memory that the runs on all threads share. What a run needs shows only as the job goes on.

use std::sync::{Condvar, Mutex, PoisonError};

pub(crate) struct Room {
    /// The most that a run may plan for.
    pub bytes: f64,
    /// The bytes in use. Whole numbers add up exactly.
    used: Mutex<u64>,
    freed: Condvar,
}

/// Bytes that are given back when this is dropped.
pub(super) struct Lease<'a>(&'a Room, u64);

impl Room {
    pub fn new(bytes: f64) -> Self {
        Self { bytes, used: Mutex::new(0), freed: Condvar::new() }
    }

    /// Waits until so many bytes are free, or all. The holder of a lease must wait for no thread.
    pub(super) fn lease(&self, bytes: f64) -> Lease<'_> {
        let used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
        let is_full = |used: &mut u64| *used > 0 && *used as f64 + bytes > self.bytes;
        *self.freed.wait_while(used, is_full).unwrap_or_else(PoisonError::into_inner) +=
            bytes as u64;
        Lease(self, bytes as u64)
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        *self.0.used.lock().unwrap_or_else(PoisonError::into_inner) -= self.1;
        self.0.freed.notify_all();
    }
}
