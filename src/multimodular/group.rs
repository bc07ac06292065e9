//! What the engines on lanes have in common: they take primes in groups of eight.

use leverrier_kernels::lanes::{LANES, Lanes, Moduli};

use crate::multimodular::primes::Primes;
use crate::multimodular::{Residues, Values};
use crate::runtime::Context;

fn groups_of(bits: u32, bound: f64) -> f64 {
    ((bound + 1.1) / f64::from(LANES as u32 * bits)).ceil().max(1.0)
}

/// About how many groups results within 2^`bound` need.
pub(crate) fn groups(bound: f64) -> f64 {
    groups_of(25, bound)
}

/// Primes of 25 bits need a reduction every 32 terms, and those of 24 every 128. So the larger
/// are taken where sums are short, or where they save enough groups.
pub(crate) fn primes(n: usize, bound: f64) -> Primes {
    let larger = n <= 32 || groups_of(25, bound) * 1.07 < groups_of(24, bound);
    Primes::new(if larger { 25 } else { 24 }, n)
}

/// Lanes left over repeat the first prime, and so never cost it a pivot.
pub(crate) fn moduli(context: Context, primes: &[u64]) -> Moduli {
    Moduli::new(context.kernels, std::array::from_fn(|i| *primes.get(i).unwrap_or(&primes[0])))
}

/// The inverses of units, for the price of one. A lane with a zero gives only zeros.
pub(crate) fn inverses(moduli: &Moduli, units: &[Lanes]) -> Vec<Lanes> {
    let (mut inverses, mut product) = (Vec::with_capacity(units.len()), Lanes::ONE);
    for x in units {
        inverses.push(product);
        product = moduli.mul(&product, x);
    }
    let mut inverse = moduli.inverse(&product);
    for (before, x) in inverses.iter_mut().zip(units).rev() {
        (*before, inverse) = (moduli.mul(before, &inverse), moduli.mul(&inverse, x));
    }
    inverses
}

/// The residues of the lanes that are `alive`, given each lane's values.
pub(crate) fn keep(
    primes: &[u64],
    alive: u8,
    mut values: impl FnMut(usize) -> Vec<i32>,
) -> Vec<Residues> {
    let mut kept = Vec::with_capacity(LANES);
    for (lane, &prime) in primes.iter().enumerate().filter(|(lane, _)| alive >> lane & 1 == 1) {
        kept.push(Residues { prime, values: Values::Narrow(values(lane)) });
    }
    kept
}

/// [`keep`] for values that are still in lanes.
pub(crate) fn separate(primes: &[u64], alive: u8, values: &[Lanes]) -> Vec<Residues> {
    keep(primes, alive, |lane| values.iter().map(|x| word(x.0[lane])).collect())
}

/// An integer within 2^31, without the range checks of `as`: the sum's low bits are the integer.
#[inline]
pub(crate) fn word(x: f64) -> i32 {
    (x + (3u64 << 51) as f64).to_bits() as i32
}
