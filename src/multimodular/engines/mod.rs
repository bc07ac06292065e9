//! The engines: each prepares a job, and solves it modulo primes.

pub(crate) mod preparata_sarwate;
