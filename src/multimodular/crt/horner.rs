//! A leaf with few values: Horner's rule on machine words, two primes at a time.

use super::Term;
use crate::multimodular::integers::from_twos_complement;
use crate::types::Integer;

/// Two primes p and q as one modulus below 2^50.
struct Pair<'a> {
    modulus: i64,
    inverse: f64,
    /// For each prime: the residues, w q, and w / p.
    parts: [(&'a [i32], i64, f64); 2],
    /// The limbs in the product of the pairs before this one.
    limbs: usize,
}

/// The nearest integer, for |x| < 2^51. `f64::round` is a library call on plain x86-64.
#[inline]
pub(super) fn nearest(x: f64) -> f64 {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    x + ROUNDER - ROUNDER
}

impl Pair<'_> {
    /// r w q + r' w' p modulo p q, in `0..modulus`.
    #[inline]
    fn digit(&self, i: usize) -> u64 {
        let [(r, weight, ratio), (s, other_weight, other_ratio)] = self.parts;
        let quotient = nearest(f64::from(r[i]) * ratio + f64::from(s[i]) * other_ratio) as i64;
        // The terms overflow, but their sum is within a little more than half the modulus.
        let digit = (i64::from(r[i]).wrapping_mul(weight))
            .wrapping_add(i64::from(s[i]).wrapping_mul(other_weight))
            .wrapping_sub(quotient.wrapping_mul(self.modulus));
        (digit + (digit >> 63 & self.modulus)) as u64
    }
}

/// x = x a + y b over equal lengths, for a and b below 2^62. Returns the carry.
#[inline]
fn mul_add(x: &mut [u64], a: u64, y: &[u64], b: u64) -> u64 {
    let mut carry = 0;
    for (x, &y) in x.iter_mut().zip(y) {
        let sum =
            u128::from(*x) * u128::from(a) + u128::from(y) * u128::from(b) + u128::from(carry);
        (*x, carry) = (sum as u64, (sum >> 64) as u64);
    }
    carry
}

pub(super) fn sums(terms: &[Term], count: usize) -> Vec<Integer> {
    // The products of the first 0, 1, 2, ... pairs, end to end. Each has 16 spare bits, so that a
    // sum, which is less than the number of pairs times the product, fits the same limbs.
    let mut products = Vec::with_capacity(terms.len() * terms.len() / 8 + terms.len() + 4);
    products.push(1);
    let (mut pairs, mut limbs) = (Vec::with_capacity(terms.len().div_ceil(2)), 1);
    for two in terms.chunks(2) {
        let unit = Term { prime: 1, weight: 0, residues: two[0].residues };
        let (a, b) = (&two[0], two.get(1).unwrap_or(&unit));
        let parts = [(a, b), (b, a)]
            .map(|(x, y)| (x.residues, x.weight * y.prime, x.weight as f64 / x.prime as f64));
        let modulus = a.prime * b.prime;
        pairs.push(Pair { modulus, inverse: 1.0 / modulus as f64, parts, limbs });
        let end = products.len();
        products.resize(end + limbs, 0);
        let (before, next) = products.split_at_mut(end);
        let carry = mul_add(next, 0, &before[end - limbs..], modulus as u64);
        if carry != 0 || next[limbs - 1] >> 48 != 0 {
            products.push(carry);
            limbs += 1;
        }
    }
    let mut sum = vec![0; limbs + 1];
    let value = |i: usize| {
        let (mut rest, mut fraction) = (products.as_slice(), 0.0);
        sum[0] = 0;
        for pair in &pairs {
            let (digit, product);
            (digit, (product, rest)) = (pair.digit(i), rest.split_at(pair.limbs));
            fraction += digit as i64 as f64 * pair.inverse;
            sum[pair.limbs] = mul_add(&mut sum[..pair.limbs], pair.modulus as u64, product, digit);
        }
        let (quotient, mut borrow) = (nearest(fraction) as i64 as i128, 0);
        for (x, &m) in sum.iter_mut().zip(rest) {
            let difference = i128::from(*x) - quotient * i128::from(m) + borrow;
            (*x, borrow) = (difference as u64, difference >> 64);
        }
        Integer(from_twos_complement(&mut sum[..limbs]))
    };
    // One more, for the leading coefficient of a polynomial.
    let mut values = Vec::with_capacity(count + 1);
    values.extend((0..count).map(value));
    values
}
