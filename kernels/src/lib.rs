//! SIMD kernels on word-size residues: the arithmetic under the `leverrier` crate.
//!
//! This crate is a detail of `leverrier`, which pins its exact version. It promises no stable API.
//!
//! A vector is filled in one of three ways:
//!
//! - [`tiles`]: one modulus, many entries. Best for matrix products.
//! - [`lanes`]: one entry, eight moduli. Best for elimination, which then needs no shuffles.
//! - [`tiny`]: one entry, sixteen matrices, modulo a power of two.
//!
//! [`blocks`] builds on tiles, for one modulus of any size.
//!
//! Residues are centred, and reduced only when an accumulator could overflow. Every function here
//! is safe: it panics on operands of the wrong shape. Operands outside their stated range give
//! wrong values, but no undefined behaviour.

mod backend;
pub mod blocks;
mod buffer;
mod check;
mod float_mode;
pub mod lanes;
mod reduce;
mod simd;
pub mod tiles;
pub mod tiny;

pub use backend::{IsaError, Kernels};
pub use buffer::Buffer;
pub use float_mode::{DefaultMode, FloatMode, ModeGuard};
pub use simd::prefetch;
