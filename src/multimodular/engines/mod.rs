//! The engines: each prepares a job, and solves it modulo primes.

pub(crate) mod berkowitz;
pub(crate) mod block_moments;
pub(crate) mod components;
pub(crate) mod dixon;
mod group;
pub(crate) mod hessenberg;
pub(crate) mod lu;
pub(crate) mod minimal_polynomial;
pub(crate) mod preparata_sarwate;
pub(crate) mod wiedemann;

pub(crate) use group::groups;
