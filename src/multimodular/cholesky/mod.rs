//! Bounds on the determinant and the adjugate that are nearly tight unless A is nearly singular.
//!
//! For G positive semidefinite, Cholesky's algorithm in floating point runs on G with its diagonal
//! raised by more than all its rounding errors. Then L L' exceeds G, and det(L)² exceeds det(G).
//! G is A A', or a symmetric A itself. Nothing later would notice a bound that is too low:
//! `docs/algorithms.md` has the proof, on which every constant here rests.

mod dense;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use dense::tighten_dense;
pub(crate) use sparse::{tighten_definite, tighten_sparse};

use super::Integers;
use super::bound::{Bounds, Product, leading};
use crate::types::bit_length;

/// L L' - G has no eigenvalue below 2 to minus this power, in the units of A.
const SLACK_BITS: f64 = 50.0;

/// The part of itself by which a diagonal entry of G is raised. Its row of L + L' has up to
/// `entries` entries, and its row of G is made of sums of up to `terms` products.
///
/// Not a number where the proof fails, so that the factorisation does too.
fn allowance(entries: usize, terms: usize) -> f64 {
    let (entries, terms) = (entries as f64, terms as f64);
    let part = entries * (entries + terms + 4.0) / (1u64 << 50) as f64;
    if part <= 1.0 / 32.0 { part } else { f64::NAN }
}

/// An entry of L, or 0 for one so small that its products might underflow.
#[inline]
fn flushed(x: f64) -> f64 {
    if x.abs() < 1e-60 { 0.0 } else { x }
}

/// Multiplies `det` by the root of a pivot, and returns that root's reciprocal; `None` if the
/// factorisation fails here.
fn take_pivot(det: &mut Product, pivot: f64) -> Option<f64> {
    let root = (1e-60..1e60).contains(&pivot).then(|| pivot.sqrt())?;
    det.times(root);
    Some(1.0 / root)
}

/// Calls `put(k, x)` with each of these entries over 2^shift, and returns the shift, which leaves
/// the longest up to 62 bits.
fn scaled(
    entries: &Integers,
    numbers: impl Iterator<Item = usize> + Clone,
    mut put: impl FnMut(usize, f64),
) -> usize {
    match entries {
        Integers::Words(words) => {
            numbers.for_each(|k| put(k, words[k] as f64));
            0
        }
        Integers::Big(values) => {
            let longest = numbers.clone().map(|k| bit_length(&values[k])).max();
            let shift = longest.unwrap_or(0).saturating_sub(62);
            numbers.for_each(|k| put(k, values[k].sign() * leading(&values[k], shift) as f64));
            shift
        }
    }
}

/// Takes in log2 det(L) for G = A A', or for G = A if `is_definite`.
fn tighten(bounds: &mut Bounds, log_det: f64, is_definite: bool) {
    let power = if is_definite { 2.0 } else { 1.0 };
    bounds.det = bounds.det.min(power * log_det);
    bounds.adjugate = bounds.adjugate.min(power * (log_det + SLACK_BITS / 2.0));
}
