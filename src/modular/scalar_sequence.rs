//! Wiedemann's sequence modulo one odd prime of up to 64 bits, for which there are no lanes.

use std::iter::zip;

use super::sparse_lu::Pattern;
use crate::runtime::Control;
use crate::types::{Error, Random, word};

/// Montgomery's arithmetic, with R = 2^64.
#[derive(Clone, Copy)]
struct Montgomery {
    p: u64,
    /// 1 / p modulo R.
    inverse: u64,
}

impl Montgomery {
    fn new(p: u64) -> Self {
        // Each of Newton's steps doubles the right bits, of which p has three.
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        Self { p, inverse: (0..5).fold(p, step) }
    }

    /// x R.
    fn scaled(self, x: u64) -> u64 {
        ((u128::from(x) << 64) % u128::from(self.p)) as u64
    }

    /// The sum of x y / R over pairs of residues.
    #[inline]
    fn dot(self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let limit = u128::from(self.p) << 64;
        let sum = pairs.fold(0, |sum: u128, (x, y)| {
            let (rest, is_below) = sum.overflowing_sub(limit - u128::from(x) * u128::from(y));
            if is_below { rest.wrapping_add(limit) } else { rest }
        });
        let multiple = u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        word::sub((sum >> 64) as u64, (multiple >> 64) as u64, self.p)
    }
}

/// About the time of [`minimal_factor`].
pub(crate) fn cycles(n: usize, count: usize) -> f64 {
    n as f64 * (10.0 * count as f64 + 50.0 * n as f64)
}

/// A monic factor of the minimal polynomial modulo p, and most likely all of it, from its leading 1
/// down. The k-th entry of the matrix is `residue(k)`, in `0..p`.
pub(crate) fn minimal_factor(
    control: &Control,
    (a, residue): (Pattern, &dyn Fn(usize) -> u64),
    p: u64,
) -> Result<Vec<u64>, Error> {
    let (n, field, mut random) = (a.n(), Montgomery::new(p), Random(p));
    control.admit(8.0 * a.columns.len() as f64 + 96.0 * n as f64)?;
    let entries: Vec<_> = (0..a.columns.len()).map(|k| field.scaled(residue(k))).collect();
    let [u, mut v] = [(); 2].map(|()| Vec::from_iter((0..n).map(|_| random.word() % p)));
    let (stage, mut terms) = (control.part(0.8), vec![0; 2 * n]);
    for (k, term) in terms.iter_mut().rev().enumerate() {
        stage.reach(|| k as f64 / (2 * n) as f64)?;
        *term = field.dot(zip(&u, &v).map(|(&x, &y)| (x, y)));
        let row = |i| zip(&entries[a.span(i)], a.row(i)).map(|(&x, &j)| (x, v[j as usize]));
        v = (0..n).map(|i| field.dot(row(i))).collect();
    }
    berlekamp_massey(control, field, &terms)
}

/// The shortest recurrence of terms that are given from the last to the first.
fn berlekamp_massey(
    control: &Control,
    field: Montgomery,
    terms: &[u64],
) -> Result<Vec<u64>, Error> {
    let (p, mut current) = (field.p, vec![1]);
    // The recurrence that failed when the order last grew, R over its discrepancy, and that step.
    let (mut previous, mut scale, mut since) = (vec![1], 1, 0);
    for step in 1..=terms.len() {
        control.check()?;
        let latest = &terms[terms.len() - step..];
        let discrepancy = field.dot(zip(&current, latest).map(|(&x, &y)| (x, y)));
        if discrepancy == 0 {
            continue;
        }
        let (order, multiplier) = (current.len() - 1, word::mul(discrepancy, scale, p));
        let failed = (2 * order < step).then(|| current.clone());
        current.resize(order.max(step - order) + 1, 0);
        for (x, &y) in zip(&mut current[step - since..], &previous) {
            *x = word::sub(*x, field.dot([(multiplier, y)].into_iter()), p);
        }
        if let Some(failed) = failed {
            let inverse = word::inverse(discrepancy, p).expect("the modulus is prime");
            (previous, scale, since) = (failed, field.scaled(inverse), step);
        }
    }
    Ok(current)
}
