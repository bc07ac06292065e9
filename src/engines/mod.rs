//! The engines for integer matrices, one a file. Each says whether it applies, what time and memory
//! it needs, and how to prepare; `solver/ranking.rs` puts them in order.

pub(crate) mod apart;
pub(crate) mod berkowitz;
pub(crate) mod block_moments;
pub(crate) mod classical;
pub(crate) mod components;
pub(crate) mod dixon;
pub(crate) mod hessenberg;
pub(crate) mod lanczos;
pub(crate) mod lu;
mod method;
pub(crate) mod minimal_polynomial;
pub(crate) mod preparata_sarwate;
mod problem;
pub(crate) mod short_answer;
mod size;
pub(crate) mod sparse_lu;
pub(crate) mod twins;
pub(crate) mod wiedemann;
pub(crate) mod wrapping;

pub(crate) use method::{Found, Method, Work};
pub(crate) use problem::{Options, Problem, is_large};
pub(crate) use size::Size;
