//! Algorithms modulo one prime, or one vector of primes.

pub(crate) mod packed;
pub(crate) mod scalar;
