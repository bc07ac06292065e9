//! How the time of a job divides among its stages, for its progress. Costs are rough, in cycles.

/// The fraction that the first of two stages takes.
pub(crate) fn first(cost: f64, rest: f64) -> f64 {
    1.0 / (1.0 + rest / cost)
}

/// The levels of a tree over integers of this length, above leaves of `leaf` bits.
pub(crate) fn levels(bits: f64, leaf: f64) -> f64 {
    (bits / leaf).log2().max(0.0)
}

/// The time to reconstruct `values` integers from their residues modulo `primes` primes.
pub(crate) fn reconstruction(values: usize, primes: usize) -> f64 {
    let (values, primes) = (values as f64, primes as f64);
    values * (200.0 + primes * (8.0 + primes.min(768.0) / 10.0 + 200.0 * levels(primes, 768.0)))
}
