//! A cheap look for many repeated factors: Krylov chains modulo one small prime. Nothing here is
//! part of a proof.

use crate::multimodular::{Input, Integers};
use crate::runtime::Control;
use crate::types::{Error, Random};

const PRIME: i32 = 2039;
/// So many products of residues, and one residue more, fit an `i32`.
const TERMS: usize = 512;

/// About the degree of the minimal polynomial, and the number of invariant factors; `None` unless
/// that degree is in the range.
pub(super) fn chains(
    control: &Control,
    a: &Input,
    degrees: std::ops::Range<usize>,
) -> Result<Option<(usize, usize)>, Error> {
    let entries: Vec<i16> = match a.entries() {
        Integers::Words(words) => words.iter().map(|x| (x % i64::from(PRIME)) as i16).collect(),
        Integers::Big(values) => values.iter().map(|x| (x % PRIME) as i16).collect(),
    };
    let (n, mut random) = (a.n, Random(1));
    // Each vector is 1 at its pivot, and 0 at the pivots before it.
    let mut basis: Vec<(usize, Vec<i16>)> = Vec::new();
    let (mut degree, mut count) = (0, 0);
    while basis.len() < n {
        let mut w: Vec<i32> = (0..n).map(|_| random.within(1000) as i32).collect();
        while let Some((pivot, v)) = eliminate(w, &basis) {
            control.check()?;
            if count == 0 && basis.len() == degrees.end {
                return Ok(None);
            }
            w = entries.chunks_exact(n).map(|row| dot(row, &v)).collect();
            basis.push((pivot, v));
        }
        if count == 0 {
            degree = basis.len();
        }
        if !degrees.contains(&degree) {
            return Ok(None);
        }
        count += 1;
    }
    Ok(Some((degree, count)))
}

fn dot(x: &[i16], y: &[i16]) -> i32 {
    let add = |sum: i32, (&x, &y): (&i16, &i16)| sum.wrapping_add(i32::from(x) * i32::from(y));
    let part = |sum, (x, y): (&[i16], &[i16])| x.iter().zip(y).fold(sum, add) % PRIME;
    x.chunks(TERMS).zip(y.chunks(TERMS)).fold(0, part)
}

/// The next member of the basis, with its pivot, unless w is in its span.
fn eliminate(mut w: Vec<i32>, basis: &[(usize, Vec<i16>)]) -> Option<(usize, Vec<i16>)> {
    for part in basis.chunks(TERMS) {
        for (pivot, v) in part {
            let c = i32::from((w[*pivot] % PRIME) as i16);
            w.iter_mut().zip(v).for_each(|(x, &y)| *x = x.wrapping_sub(c * i32::from(y)));
        }
        w.iter_mut().for_each(|x| *x %= PRIME);
    }
    let pivot = w.iter().position(|&x| x != 0)?;
    // By Fermat's little theorem, from the highest bit of the exponent.
    let step = |x: i32, bit| x * x % PRIME * if (PRIME - 2) >> bit & 1 == 1 { w[pivot] } else { 1 };
    let inverse = (0..=PRIME.ilog2()).rev().fold(1, |x, bit| step(x, bit) % PRIME);
    Some((pivot, w.iter().map(|x| (x * inverse % PRIME) as i16).collect()))
}
