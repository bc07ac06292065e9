//! Bounds on the coefficients of a sparse matrix's polynomial. `docs/sparse.md` has the proofs.

use std::f64::consts::LOG2_E;

use super::pattern::Pattern;
use crate::multimodular::bound::{Product, leading};
use crate::multimodular::{Integers, Sparse};
use crate::runtime::Control;
use crate::types::Error;

/// A row is shortened by at most so many others, none with more entries than `LONGEST`.
const HELPERS: usize = 16;
const LONGEST: usize = 64;
/// Their multipliers are multiples of this, within 4. With entries within 2^26, a combination of
/// rows is then exact in a float.
const GRAIN: f64 = 1.0 / 256.0;

/// The logarithm of a bound on all coefficients: Hadamard's bound on T (zI - A) for |z| = 1, where
/// T is unit lower triangular and takes from each row some of those that overlap it.
pub(super) fn coefficients(control: &Control, pattern: &Pattern) -> Result<f64, Error> {
    let a = pattern.a;
    let (Integers::Words(words), ..=26) = (&a.entries, a.bits) else { return Ok(f64::INFINITY) };
    let row = |i: usize| pattern.line(false, i).map(|(j, at)| (j, words[at] as f64));
    let squares: Vec<f64> = (0..a.n).map(|i| row(i).map(|(_, x)| x * x).sum()).collect();
    let diagonal = |i: usize| row(i).find(|&(j, _)| j == i).map_or(0.0, |(_, x)| x);
    let diagonal: Vec<f64> = (0..a.n).map(diagonal).collect();
    let is_short = |i: usize| pattern.indices(false, i).len() <= LONGEST;
    // A row t of T, and w = t A.
    let (mut t, mut w) = (vec![0.0; a.n], vec![0.0; a.n]);
    let (mut helpers, mut product) = (Vec::new(), Product::ONE);
    for i in 0..a.n {
        control.check()?;
        let plain = 1.0 + squares[i] + 2.0 * diagonal[i].abs();
        if !is_short(i) {
            product.times(plain);
            continue;
        }
        // The rows are fitted at z = -sign, where this one is longest.
        let sign = if diagonal[i] == 0.0 { 0.0 } else { diagonal[i].signum() };
        let columns = pattern.indices(false, i);
        let earlier = |&j: &u32| {
            let rows = pattern.indices(true, j as usize);
            rows[..rows.partition_point(|&k| (k as usize) < i)].iter().rev().take(HELPERS / 2)
        };
        helpers.clear();
        let adjacent = columns.iter().filter(|&&j| sign != 0.0 && (j as usize) < i);
        for k in adjacent.chain(columns.iter().flat_map(earlier)).map(|&k| k as usize) {
            if is_short(k) && !helpers.contains(&k) {
                helpers.push(k);
            }
            if helpers.len() == HELPERS {
                break;
            }
        }
        t[i] = 1.0;
        row(i).for_each(|(j, x)| w[j] = x);
        // Two sweeps of coordinate descent on |t|² + |w|² + 2 sign t·w.
        for &k in helpers.iter().chain(&helpers) {
            let slope =
                t[k] + sign * w[k] + row(k).map(|(j, x)| x * (w[j] + sign * t[j])).sum::<f64>();
            let curvature = (1.0 + squares[k] + 2.0 * sign * diagonal[k]).max(1.0);
            let grains = ((t[k] - slope / curvature).clamp(-4.0, 4.0) / GRAIN) as i32;
            let change = f64::from(grains) * GRAIN - t[k];
            t[k] += change;
            row(k).for_each(|(j, x)| w[j] += change * x);
        }
        helpers.push(i);
        let cross: f64 = helpers.iter().map(|&k| t[k] * w[k]).sum();
        let mut square = 2.0 * cross.abs();
        for &k in &helpers {
            square += std::mem::take(&mut t[k]).powi(2);
            row(k).for_each(|(j, _)| square += std::mem::take(&mut w[j]).powi(2));
        }
        product.times(square.min(plain));
    }
    Ok(product.log2() / 2.0)
}

/// A shift, and for each place a bound on the absolute value of its entry over 2^shift.
fn sizes(a: &Sparse) -> (usize, impl Fn(usize) -> f64) {
    let shift = a.bits.saturating_sub(62);
    (shift, move |at: usize| match &a.entries {
        Integers::Words(words) => words[at].unsigned_abs() as f64 / f64::from(1 << shift),
        Integers::Big(values) => (leading(&values[at], shift) + i64::from(shift > 0)) as f64,
    })
}

/// The logarithm of the largest absolute row sum, or 0; a little more, which covers the rounding.
pub(super) fn row_sum(a: &Sparse) -> f64 {
    let (shift, size) = sizes(a);
    let sums = (0..a.n).map(|i| a.row(i).map(&size).sum());
    (sums.fold(1.0, f64::max).log2() + shift as f64) * (1.0 + 1e-6)
}

/// A bound on the leading coefficients, which are far shorter than those in the middle.
#[derive(Clone, Copy)]
pub(super) struct Leading {
    /// The sums of the diagonal's absolute values and of all squares, for A / 2^`shift`.
    diagonal: f64,
    squares: f64,
    shift: usize,
}

impl Leading {
    pub fn new(a: &Sparse) -> Self {
        let (shift, size) = sizes(a);
        let mut sums = Self { diagonal: 0.0, squares: 0.0, shift };
        for (i, j, at) in a.places() {
            sums.squares += size(at) * size(at);
            sums.diagonal += if i == j { size(at) } else { 0.0 };
        }
        sums
    }

    /// The logarithm of a bound on c_(n-j), for j >= 1 and a matrix other than 0.
    pub fn bits(&self, j: usize) -> f64 {
        let (Self { diagonal, squares, shift }, j) = (*self, j as f64);
        // Any radius 1/t gives a bound, and this one the least.
        let t = 2.0 * j / (diagonal + (diagonal * diagonal + 4.0 * squares * j).sqrt());
        // The spare bit covers the rounding.
        (t * diagonal + t * t * squares / 2.0) * LOG2_E + j * (shift as f64 - t.log2()) + 1.0
    }
}
