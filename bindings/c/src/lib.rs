//! The C interface. The comments on public items become those of `include/leverrier.h`.
//!
//! "The contract" in a SAFETY comment is the one at the top of that header: each pointer is null,
//! or valid for the length passed with it, and nobody else writes there during the call.

mod jobs;
mod numbers;
mod options;
mod pointers;
mod results;
mod sparse;
mod status;

use std::ffi::c_char;

/// Rises with each release that adds to this header.
pub const LEV_API_VERSION: i32 = 2;

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn lev_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
