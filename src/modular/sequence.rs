//! The recurrence of order n that 2n terms satisfy, by orthogonal polynomials and one inversion.
//!
//! Let L send x^l to term l. The q_k of degree k with L(q_k x^l) = 0 for l < k obey
//! q_(k+1) = (α x + β) q_k + γ q_(k-1), and so do the values L(q_k x^l), which give α, β and γ.
//! The pivots L(q_k x^k) divide the leading coefficient of q_n. So that is not 0 only if the n x n
//! Hankel matrix of the terms is regular, and then no other monic polynomial of degree n will do.

use std::mem::swap;

use leverrier_kernels::Buffer;
use leverrier_kernels::lanes::{Lanes, Moduli};

use crate::runtime::Control;
use crate::types::Error;

/// The lanes solved, and c_0..c_(n-1) with s_(l+n) + the sum of c_k s_(l+k) = 0 for l < n.
pub(crate) fn recurrence(
    moduli: &Moduli,
    control: &Control,
    terms: &[Lanes],
) -> Result<(u8, Vec<Lanes>), Error> {
    let n = terms.len() / 2;
    let mut space = Buffer::<Lanes>::zeros(6 * n + 4);
    let (values, polynomials) = space.split_at_mut(4 * n);
    let (mut values, mut old_values) = values.split_at_mut(2 * n);
    // Coefficient j lies at j + 1, after a 0.
    let (mut q, mut old_q) = polynomials.split_at_mut(n + 2);
    values.copy_from_slice(terms);
    q[1] = Lanes::ONE;
    let mut old_pivots = [Lanes::ONE, Lanes::ZERO];
    for k in 0..n {
        control.check()?;
        let (pivots, end) = ([values[k], values[k + 1]], 2 * n - k);
        let weights = moduli.orthogonalising(&pivots, &old_pivots);
        let (later, same) = (&values[(k + 2).min(end)..end], &values[k + 1..end - 1]);
        moduli.three_terms(&weights, later, same, &mut old_values[k + 1..end - 1]);
        moduli.three_terms(&weights, &q[..k + 2], &q[1..k + 3], &mut old_q[1..k + 3]);
        swap(&mut values, &mut old_values);
        swap(&mut q, &mut old_q);
        old_pivots = pivots;
    }
    let leading = q[n + 1];
    moduli.scale(&mut q[1..=n], &moduli.inverse(&leading));
    Ok((leading.nonzero(), q[1..=n].to_vec()))
}
