//! Chinese remaindering: a product tree whose leaves are runs of primes.
//!
//! With M the product of the primes, x = sum of r_i w_i M/p_i modulo M, where w_i inverts M/p_i
//! modulo p_i. A leaf forms that sum over its own primes, and a branch merges two with two products.

mod horner;
mod matrix;

use dashu_int::{IBig, UBig};
use leverrier_kernels::lanes::{LANES, Lanes, Moduli};

use super::primes::WIDE;
use super::{Residues, Values, shares};
use crate::runtime::Context;
use crate::types::word;
use crate::types::{Error, Integer};

/// The product of the primes must exceed twice the bound by this many bits.
///
/// Half of it covers the rounding in the logarithms of both. The other half keeps x/M at least
/// 0.003 away from ±1/2, so that a leaf finds the multiple of M to subtract in floating point.
pub(crate) const MARGIN: f64 = 0.02;

/// From this many values on, a leaf's table pays for itself, and its sums are a matrix product.
const MANY_VALUES: usize = if cfg!(test) { 20 } else { 160 };

/// The most primes in a leaf of each kind: where products of long integers begin to win.
const MATRIX_LEAF: usize = 768;
const HORNER_LEAF: usize = 320;

fn leaf_primes(values: usize) -> usize {
    match (cfg!(test), values >= MANY_VALUES) {
        (true, _) => 40,
        (_, true) => MATRIX_LEAF,
        (_, false) => HORNER_LEAF,
    }
}

/// The `count` integers x with `divisor` x congruent to the residues and |x| as small as
/// [`MARGIN`] asks. The primes are distinct, and none divides `divisor`.
pub(crate) fn reconstruct(
    context: Context,
    residues: &[Residues],
    count: usize,
    divisor: &UBig,
) -> Result<Vec<Integer>, Error> {
    if residues.is_empty() {
        return Ok(vec![Integer::ZERO; count]);
    }
    if is_leaf(residues, count) {
        return leaf(context, residues, count, divisor);
    }
    let tree = Tree::new(context, residues, count);
    let mut values = tree.sums(context, count, divisor)?;
    // Each leaf adds about M/2 at most, so these quotients are small.
    let (modulus, half) = (IBig::from(tree.modulus.clone()), IBig::from(&tree.modulus >> 1));
    for Integer(x) in &mut values {
        context.control.check()?;
        *x = dashu_int::ops::RemEuclid::rem_euclid(&*x + &half, &modulus) - &half;
    }
    Ok(values)
}

/// The product of the primes.
pub(crate) fn product(primes: &[u64]) -> UBig {
    if primes.len() <= 32 {
        return primes.iter().fold(UBig::ONE, |product, &p| product * p);
    }
    let (left, right) = primes.split_at(primes.len() / 2);
    product(left) * product(right)
}

fn is_leaf(residues: &[Residues], count: usize) -> bool {
    residues.len() == 1
        || residues.len() <= leaf_primes(count) && residues.iter().all(|r| r.prime < WIDE)
}

struct Tree<'a> {
    residues: &'a [Residues],
    modulus: UBig,
    halves: Option<Box<(Self, Self)>>,
}

impl<'a> Tree<'a> {
    fn new(context: Context, residues: &'a [Residues], count: usize) -> Self {
        if is_leaf(residues, count) {
            let primes: Vec<u64> = residues.iter().map(|r| r.prime).collect();
            return Self { residues, modulus: product(&primes), halves: None };
        }
        let (left, right) = residues.split_at(residues.len() / 2);
        let halves =
            context.join(|| Self::new(context, left, count), || Self::new(context, right, count));
        Self {
            residues,
            modulus: &halves.0.modulus * &halves.1.modulus,
            halves: Some(Box::new(halves)),
        }
    }

    /// Integers x with `outer` x congruent to the residues.
    fn sums(&self, context: Context, count: usize, outer: &UBig) -> Result<Vec<Integer>, Error> {
        let Some((left, right)) = self.halves.as_deref() else {
            return leaf(context, self.residues, count, outer);
        };
        // A level takes about as long as the one below it.
        let levels = 1.0 + shares::levels(self.residues.len() as f64, leaf_primes(count) as f64);
        let (part, share) = (context.control.parts(), levels / (levels + 1.0) / 2.0);
        let half = |this: &Self, other: &Self| {
            let control = part(share);
            let context = context.with(&control);
            context.control.check()?;
            this.sums(context, count, &(outer % &this.modulus * &other.modulus % &this.modulus))
        };
        let (x, y) = context.join(|| half(left, right), || half(right, left));
        let (x, y) = (x?, y?);
        context
            .spread(count, |_, i| Ok(Integer(&x[i].0 * &right.modulus + &y[i].0 * &left.modulus)))
    }
}

/// One prime of a leaf.
struct Term<'a> {
    prime: i64,
    /// Inverts `outer` times the leaf's other primes; within p/2 + 2.
    weight: i64,
    residues: &'a [i32],
}

/// Integers x with `outer` x congruent to the residues, and the least if that is within
/// 0.497 times the product of the primes.
fn leaf(
    context: Context,
    residues: &[Residues],
    count: usize,
    outer: &UBig,
) -> Result<Vec<Integer>, Error> {
    if let [Residues { prime, values: Values::Wide(values) }] = residues {
        let weight = word::inverse(outer % *prime, *prime).expect("the prime does not divide it");
        let (p, weight) = (i128::from(*prime), i128::from(weight));
        let least =
            |&r: &i64| Integer::from((i128::from(r) * weight + p / 2).rem_euclid(p) - p / 2);
        return Ok(values.iter().map(least).collect());
    }
    let floats: Vec<f64> = residues.iter().map(|r| r.prime as f64).collect();
    let mut terms = Vec::with_capacity(residues.len());
    for group in residues.chunks(LANES) {
        let primes = std::array::from_fn(|i| group.get(i).unwrap_or(&group[0]).prime);
        let moduli = Moduli::new(context.kernels, primes);
        let mut others = moduli.product_of_others(&floats);
        if !outer.is_one() {
            others = moduli.mul(&others, &Lanes(primes.map(|p| (outer % p) as f64)));
        }
        for (Residues { prime, values }, weight) in group.iter().zip(moduli.inverse(&others).0) {
            let Values::Narrow(residues) = values else { unreachable!("a wide prime is a leaf") };
            terms.push(Term { prime: *prime as i64, weight: weight as i64, residues });
        }
    }
    if count < MANY_VALUES {
        Ok(horner::sums(&terms, count))
    } else {
        matrix::sums(context, &terms, count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::multimodular::primes::Primes;

    #[test]
    fn every_kind_of_leaf_and_tree_recovers_values_up_to_the_margin() {
        let sequences = [Primes::new(13, 8000), Primes::new(25, 1), Primes::new(23, 8_388_500)];
        for (context, primes) in Context::each().flat_map(|c| sequences.map(|p| (c, p))) {
            for (length, count) in
                [1, 2, 7, 40, 41, 130].into_iter().flat_map(|k| [(k, 7), (k, 70)])
            {
                let primes: Vec<u64> = primes.iter().take(length).collect();
                let largest = IBig::from(product(&primes)) * 4965 / 10_000;
                let value = |i: usize| match i {
                    0..3 => &largest * (i as i32 - 1),
                    _ => IBig::from(-7).pow(900 * i + 1) % &largest,
                };
                let divisor = UBig::from(6u8).pow(length % 2 * 100);
                let values: Vec<IBig> = (0..count).map(value).collect();
                let residues = |&prime: &u64| {
                    let p = i128::from(prime);
                    let centred = |x: &IBig| (x * &divisor % p + p + p / 2) % p - p / 2;
                    let values = match prime < WIDE {
                        true => Values::Narrow(values.iter().map(|x| centred(x) as i32).collect()),
                        false => Values::Wide(values.iter().map(|x| centred(x) as i64).collect()),
                    };
                    Residues { prime, values }
                };
                let residues: Vec<_> = primes.iter().map(residues).collect();
                let found = reconstruct(context, &residues, count, &divisor).unwrap();
                assert!(found.iter().map(|x| &x.0).eq(&values), "{length} primes, {count} values");
            }
        }
    }

    /// A full leaf of the largest primes has the largest rounding error in its quotient, and the
    /// largest sums where each residue is ±p/2 with the sign of its weight.
    #[test]
    fn a_full_leaf_recovers_values_at_the_margin_and_from_the_largest_terms() {
        for (length, count) in [(MATRIX_LEAF, MANY_VALUES + 50), (HORNER_LEAF, MANY_VALUES - 1)] {
            let primes: Vec<u64> = Primes::new(25, 1).iter().take(length).collect();
            let modulus = IBig::from(product(&primes));
            let largest = &modulus * 497 / 1000;
            let centred = |x: &IBig, p: i64| (x % p + p + p / 2) % p - p / 2;
            let weight = |p: u64| word::inverse((&modulus / p % p as i64) as u64, p).unwrap();
            let weights: Vec<i64> = primes.iter().map(|&p| weight(p) as i64).collect();
            // Each term r w/p is positive and near its largest. One residue steers x to the margin.
            let mut aligned = IBig::ZERO;
            for (&p, &w) in primes.iter().zip(&weights) {
                let half = p as i64 / 2;
                aligned += &modulus / p * w * if w > half { -half } else { half };
            }
            let step = &modulus / primes[0];
            aligned -= (&aligned - &largest) / &step * &step + &step;
            let value = |i: usize| {
                let size =
                    if i < 2 { aligned.clone() } else { &largest - IBig::from(7).pow(9 * i) };
                if i.is_multiple_of(2) { size } else { -size }
            };
            let values: Vec<IBig> = (0..count).map(value).collect();
            let residues = |&prime: &u64| {
                let values = values.iter().map(|x| centred(x, prime as i64) as i32).collect();
                Residues { prime, values: Values::Narrow(values) }
            };
            let residues: Vec<_> = primes.iter().map(residues).collect();
            for context in Context::each() {
                let found = leaf(context, &residues, count, &UBig::ONE).unwrap();
                assert!(found.iter().map(|x| &x.0).eq(&values), "{length} primes");
            }
        }
    }
}
