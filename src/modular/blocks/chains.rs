//! The characteristic polynomial of a matrix that shifts each of a few chains of basis vectors.
//!
//! Let chain i be v_i, v_i A, ... of length d_i, and let v_i A^(d_i) be the sum of
//! y_ij(τ) v_j A^(d_j - τ) over j and 1 <= τ <= d_j. Then det(1 - z A) = det Q, where
//! Q_ij = δ_ij - Σ y_ij(τ) z^τ. With Q_k the leading block of size k, Cramer's rule says that the
//! series s with Q_k s = (0, ..., 0, det Q_k) ends in det Q_(k-1). As Q is 1 at z = 0, this is a
//! recurrence without any division. For chains of length 1 it is Berkowitz's algorithm.

use leverrier_kernels::blocks::{Dense, View};

use super::Arithmetic;
use crate::types::Error;

/// About the multiplications that [`reversed_charpoly`] takes.
pub(super) fn multiplications(chains: &[Vec<usize>]) -> f64 {
    let (mut degree, mut longest, mut sum) = (0, 0, 0.0);
    for (count, chain) in (1..).zip(chains) {
        (degree, longest) = (degree + chain.len(), longest.max(chain.len()));
        sum += (degree * longest) as f64 * f64::from(count).powi(2);
    }
    sum
}

/// The row of the coefficients of det(1 - z A). Row i of `images` has the coordinates of
/// v_i A^(d_i), and `chains[j][e]` is its column for v_j A^e.
pub(super) fn reversed_charpoly(
    on: Arithmetic,
    images: View,
    chains: &[Vec<usize>],
) -> Result<Dense, Error> {
    let (ring, images) = (on.ring, images.transposed());
    let (mut det, mut longest) = (ring.one(), 0);
    for (last, chain) in chains.iter().enumerate() {
        longest = longest.max(chain.len());
        let (count, known) = (last + 1, det.columns());
        // The next term of all series is the window of their last terms times these weights.
        let window = longest * count;
        let mut weights = ring.zeros(window, count);
        for (j, chain) in chains[..count].iter().enumerate() {
            for (lag, &column) in (1..).zip(chain.iter().rev()) {
                let row = (longest - lag) * count + j;
                weights.band_mut(row..row + 1).assign(images.part(column..column + 1, 0..count));
            }
        }
        ring.negate(weights.part_mut(0..window, last..count));
        let weights = ring.pack(weights.view(), 1);
        let mut next = ring.zeros(1, known + chain.len());
        let mut series = ring.zeros(1, window + next.columns() * count);
        let mut term = ring.zeros(1, count);
        for t in 0..next.columns() {
            let place = window + t * count;
            if t < known {
                series.at_mut(0, place + last).assign(det.at(0, t));
            }
            term.view_mut().assign(series.part(0..1, place..place + count));
            on.mul_add_packed(term.view_mut(), series.part(0..1, place - window..place), &weights)?;
            series.part_mut(0..1, place..place + last).assign(term.part(0..1, 0..last));
            next.at_mut(0, t).assign(term.at(0, last));
        }
        det = next;
    }
    Ok(det)
}
