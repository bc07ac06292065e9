//! Sparse elimination. `docs/sparse.md` describes it.
//!
//! The pivots come from the pattern alone ([`Diagonal`]) or from an [`Elimination`] modulo one
//! prime. A [`Plan`] fixes the fill that they cause, and [`SparseLu`] does the arithmetic for each
//! vector of primes.

mod active;
mod diagonal;
mod elimination;
mod fill;
mod lu;
pub(crate) mod matching;
pub(crate) mod order;
mod pattern;
mod plan;
mod queue;
#[cfg(test)]
mod tests;

pub(crate) use diagonal::Diagonal;
pub(crate) use elimination::{Elimination, Goal};
pub(crate) use lu::SparseLu;
pub(crate) use pattern::{Lists, NONE, Pattern, inverse, is_odd};
pub(crate) use plan::{Pivots, Plan};

use crate::runtime::Control;
use crate::types::Error;

/// The determinant modulo a prime below 2^64 of a matrix with at least one row, whose k-th entry is
/// `residue(k)`, in `0..prime`. `dense` gives that of the core: m x m residues, row by row, m >= 1.
pub(crate) fn det_modulo(
    control: &Control,
    (a, residue): (Pattern, &dyn Fn(usize) -> u64),
    prime: u64,
    dense: impl FnOnce(usize, Vec<u64>) -> Result<u64, Error>,
) -> Result<u64, Error> {
    control.admit(Diagonal::bytes(a.n(), a.columns.len()))?;
    let Some(matching) = matching::perfect(control, a)? else { return Ok(0) };
    let mut diagonal = Diagonal::new(a, matching);
    let guide = diagonal.is_nearly_symmetric.then(|| {
        // One prime, an entry at a time, takes as long as several vectors of them.
        diagonal.dissect(2.0, 6.0);
        diagonal.pivots()
    });
    drop(diagonal);
    Elimination::new(control, (a, residue), prime, Goal::Residue, guide.as_ref())?
        .det(control, dense)
}
