//! Bounds on a job's results that cost one pass over the entries. `docs/batches.md` proves them.

use crate::types::Job;

/// A w with every result in -2^(w-1)..2^(w-1), for entries within ±2^`bits` and 1 <= n <= 4.
#[inline(always)]
pub(crate) fn width_by_entries(job: Job, n: usize, bits: u32) -> u32 {
    // A result is a sum of at most n! products of at most n entries, and n! < 2^TERMS[n].
    const TERMS: [u32; 5] = [1, 1, 2, 3, 5];
    let size = n - usize::from(job == Job::Adjugate);
    size as u32 * bits + TERMS[size] + 1
}

/// A w with every result in -2^(w-1)..2^(w-1), for n >= 2, from the sum of the squares of the
/// entries. That may be too small by one part in 2^40. Past the range of `f64`, w is `u32::MAX`.
#[inline]
pub(crate) fn width_by_squares(job: Job, n: usize, squares: f64) -> u32 {
    let mean = |size: usize| (squares / size as f64).sqrt();
    let leading = match job {
        Job::Adjugate => 1.0,
        _ if job.has_charpoly() => power(1.0 + mean(n), n),
        _ => power(mean(n), n),
    };
    let adjugate = if job.has_adjugate() { power(mean(n - 1), n - 1) } else { 1.0 };
    // The last factor outweighs all rounding: less than 2^-34 up to n = 32.
    let bound = leading.max(adjugate).max(1.0) * (1.0 + 1e-9);
    if bound.is_finite() { (bound.to_bits() >> 52) as u32 - 1023 + 2 } else { u32::MAX }
}

/// Unlike `powi`, this has a known error: that of `exponent` products at most.
#[inline]
fn power(mut base: f64, mut exponent: usize) -> f64 {
    let mut power = 1.0;
    while exponent > 1 {
        if exponent % 2 == 1 {
            power *= base;
        }
        (base, exponent) = (base * base, exponent / 2);
    }
    power * base
}
