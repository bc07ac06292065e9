//! How the time of a job divides among its stages, for its progress. Costs are rough, in cycles.

use super::Input;
use super::engines::groups;
use super::limbs::Split;
use crate::types::Job;

/// The fraction that the first of two stages takes.
pub(crate) fn first(cost: f64, rest: f64) -> f64 {
    cost / (cost + rest)
}

/// The levels of a tree over integers of this length, above leaves of `leaf` bits.
pub(crate) fn levels(bits: f64, leaf: f64) -> f64 {
    (bits / leaf).log2().max(0.0)
}

/// One prime, by elimination in lanes.
pub(crate) fn elimination(job: Job, n: usize) -> f64 {
    let n = n as f64;
    n * n * (n * if job == Job::Det { 0.04 } else { 0.11 } + 6.0)
}

/// One prime, by so many products of tiles.
pub(crate) fn products(n: usize, count: usize) -> f64 {
    let n = n as f64;
    count as f64 * n * n * (0.025 * n + 2.0)
}

/// The reduction of the entries modulo one prime.
pub(crate) fn reduction(a: &Input) -> f64 {
    let bits = a.bits as f64;
    (a.n * a.n) as f64
        * (bits.min(super::TREE_BITS as f64) / 200.0
            + 400.0 * levels(bits, super::TREE_BITS as f64))
}

/// So many values from their residues for so many primes.
pub(crate) fn reconstruction(values: usize, primes: usize) -> f64 {
    let (values, primes) = (values as f64, primes as f64);
    values * (200.0 + primes * (8.0 + primes.min(768.0) / 10.0 + 200.0 * levels(primes, 768.0)))
}

/// The moments over Z and all the primes, with blocks of size s.
pub(crate) fn block_moments(n: usize, split: Split, s: usize, bound: f64) -> (f64, f64) {
    let (n, s) = (n as f64, s as f64);
    let limbs = bound / s / f64::from(split.width) + 1.0;
    let over_z = 2.0 * n * n * limbs * (split.digits as f64 * n + s) / 12.0;
    (over_z, groups(bound) * n * (4.0 * n * s + s * s * (s + 60.0) + bound / 5.0))
}

/// The part of a lifting that its elimination is, with so many groups of primes.
pub(crate) fn dixon_factors(a: &Input, bound: f64, lifted: usize) -> f64 {
    let (n, digits) = (a.n as f64, (a.bits as f64 / 20.0).ceil());
    first(n / 3.0, 2.0 * groups(bound) / lifted as f64 * (2.0 + digits))
}

/// The part of all three results that the polynomial is, if it is found apart from the adjugate.
pub(crate) fn charpoly_of_all(a: &Input) -> f64 {
    (40.0 * a.bits as f64 / 4.0 / a.n as f64).min(0.4)
}
