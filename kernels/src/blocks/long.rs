//! Moduli of several words: products modulo small primes, and the explicit Chinese remainder.
//!
//! A sum x of `TERMS` products lies in 0..M/4, for M the product of the primes p. With
//! y = x / (M/p) modulo p, the sum of the y M/p is x + q M, where q is the integer nearest to the
//! sum of the y/p. So x modulo m is a short combination of M and the M/p modulo m.

use super::divisor::{Divisor, by_length};
use super::product::Split;
use super::wide::to_float;
use super::{MOST_LIMBS, View, ViewMut};
use crate::Kernels;
use crate::backend::dispatch;
use crate::reduce::{ROUNDER, Reducer};
use crate::simd::Floats;

const TERMS: usize = 256;
/// Centred residues are then within 2^22. So are digits, and 511 products have an exact sum: more
/// than there are terms, digits or primes.
const PRIMES_BELOW: u64 = (1 << 23) - 4;
/// Where the three digits of a limb start.
const PLACES: [u32; 3] = [0, 22, 43];

pub(super) struct Long {
    kernels: Kernels,
    modulus: Vec<u64>,
    divisor: Divisor,
    /// Each prime and its reciprocal.
    primes: Vec<[f64; 2]>,
    /// For each prime, the residues of the digits' weights. Those on the left are divided by M/p.
    left: Vec<f64>,
    right: Vec<f64>,
    /// For each digit, that of every M/p and then of -M, modulo m.
    cofactors: Vec<f64>,
}

#[inline(always)]
fn digits(limb: u64) -> [f64; 3] {
    let digits = [limb & 0x3f_ffff, limb >> PLACES[1] & 0x1f_ffff, limb >> PLACES[2]];
    [to_float(digits[0] as i64), to_float(digits[1] as i64), to_float(digits[2] as i64)]
}

fn power(base: u64, exponent: u64, p: u64) -> u64 {
    let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
    bits.fold(1, |x, bit| x * x % p * if exponent >> bit & 1 == 1 { base } else { 1 } % p)
}

/// Primes whose product has more than so many bits, and its limbs.
fn primes(bits: usize) -> (Vec<u64>, Vec<u64>) {
    // No composite number below 25,326,001 is a strong pseudoprime to these three bases.
    let is_prime = |&p: &u64| {
        let twos = (p - 1).trailing_zeros();
        [2, 3, 5].into_iter().all(|base| {
            let y = power(base, (p - 1) >> twos, p);
            let squares = std::iter::successors(Some(y), |y| Some(y * y % p));
            y == 1 || squares.take(twos as usize).any(|y| y == p - 1)
        })
    };
    let (mut primes, mut product) = (Vec::new(), vec![1u64]);
    for p in (0..PRIMES_BELOW).rev().step_by(2).filter(is_prime) {
        if bit_length(&product) > bits {
            break;
        }
        let mut carry = 0;
        for limb in &mut product {
            carry += u128::from(*limb) * u128::from(p);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        product.extend((carry != 0).then_some(carry as u64));
        primes.push(p);
    }
    (primes, product)
}

fn bit_length(x: &[u64]) -> usize {
    64 * x.len() - x[x.len() - 1].leading_zeros() as usize
}

impl Long {
    pub fn new(kernels: Kernels, modulus: &[u64]) -> Self {
        let (length, divisor) = (modulus.len(), Divisor::new(modulus));
        let (primes, product) = primes(2 * bit_length(modulus) + TERMS.ilog2() as usize + 2);
        assert!(length <= MOST_LIMBS && primes.len() < 500);
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for &p in &primes {
            let others = primes.iter().filter(|&&q| q != p).fold(1, |x, q| x * q % p);
            let centred = |x: u64| if x > p / 2 { x as f64 - p as f64 } else { x as f64 };
            let (scale, mut weight) = (power(others, p - 2, p), 1);
            for bits in [22, 21, 21].into_iter().cycle().take(3 * length) {
                left.push(centred(weight * scale % p));
                right.push(centred(weight));
                weight = (weight << bits) % p;
            }
        }
        let mut cofactors = vec![0.0; 3 * length * (primes.len() + 1)];
        for (t, &p) in primes.iter().chain(&[1]).enumerate() {
            let (mut x, mut rest) = (product.clone(), 0u128);
            for limb in x.iter_mut().rev() {
                rest = rest << 64 | u128::from(*limb);
                (*limb, rest) = ((rest / u128::from(p)) as u64, rest % u128::from(p));
            }
            x.push(0);
            divisor.reduce(&mut x, length);
            for (d, digit) in x[..length].iter().flat_map(|&limb| digits(limb)).enumerate() {
                cofactors[d * (primes.len() + 1) + t] = if p == 1 { -digit } else { digit };
            }
        }
        let primes = primes.into_iter().map(|p| [p as f64, 1.0 / p as f64]).collect();
        Self { kernels, modulus: modulus.to_vec(), divisor, primes, left, right, cofactors }
    }

    fn residues(&self, a: View, weights: &[f64], words: &mut [f64], pitch: usize) {
        let length = self.modulus.len();
        let mut columns = vec![[0.0; 8]; 3 * length];
        dispatch!(self.kernels, |s| {
            for (i, words) in (0..a.rows()).zip(words.chunks_exact_mut(self.planes() * pitch)) {
                let words = words.as_chunks_mut::<8>().0;
                for (at, entries) in a.line::<u64>(i).chunks(8 * length).enumerate() {
                    for (lane, entry) in (0..8).zip(entries.chunks_exact(length)) {
                        for (to, &limb) in columns.as_chunks_mut::<3>().0.iter_mut().zip(entry) {
                            [to[0][lane], to[1][lane], to[2][lane]] = digits(limb);
                        }
                    }
                    for (t, weights) in weights.chunks_exact(3 * length).enumerate() {
                        let residues = self.reducer(s, t).reduce(combine(s, weights, &columns));
                        words[t * (pitch / 8) + at] = s.array(residues);
                    }
                }
            }
        });
    }

    #[inline(always)]
    fn reducer<S: Floats>(&self, s: S, t: usize) -> Reducer<S> {
        Reducer::new(s, s.splat(self.primes[t][0]), s.splat(self.primes[t][1]))
    }

    /// Adds to each of up to eight entries the number whose digits are in its lane.
    #[inline(never)]
    fn carry(&self, entries: &mut [u64], columns: &[[f64; 8]], total: &mut [u64]) {
        by_length!(self.modulus.len(), |length| {
            let (m, total) = (&self.modulus[..length], &mut total[..=length]);
            let columns = &columns.as_chunks::<3>().0[..length];
            for (lane, entry) in (0..8).zip(entries.chunks_exact_mut(length)) {
                let mut sum = 0i128;
                for j in 0..length {
                    // The combination is within 2^32 m, so this multiple makes it positive.
                    sum += (i128::from(m[j]) << 32) + i128::from(entry[j]);
                    for d in 0..3 {
                        sum += i128::from(columns[j][d][lane] as i64) << PLACES[d];
                    }
                    (total[j], sum) = (sum as u64, sum >> 64);
                }
                total[length] = sum as u64;
                self.divisor.reduce(total, length);
                entry.copy_from_slice(&total[..length]);
            }
        });
    }
}

/// The sum of the vectors with these weights, in three chains that overlap.
#[inline(always)]
fn combine<S: Floats>(s: S, weights: &[f64], vectors: &[[f64; 8]]) -> S::F {
    let (weights, vectors) = (weights.as_chunks::<3>(), vectors.as_chunks::<3>());
    let mut sums = [s.splat(0.0); 3];
    for (weights, vectors) in weights.0.iter().zip(vectors.0) {
        for d in 0..3 {
            sums[d] = s.mul_add(s.splat(weights[d]), s.load(&vectors[d]), sums[d]);
        }
    }
    for (&weight, vector) in weights.1.iter().zip(vectors.1) {
        sums[0] = s.mul_add(s.splat(weight), s.load(vector), sums[0]);
    }
    s.add(sums[0], s.add(sums[1], sums[2]))
}

impl Split<f64> for Long {
    fn planes(&self) -> usize {
        self.primes.len()
    }

    fn terms(&self) -> usize {
        TERMS
    }

    fn left(&self, a: View, words: &mut [f64], pitch: usize) {
        self.residues(a, &self.left, words, pitch);
    }

    fn right(&self, b: View, words: &mut [f64], pitch: usize) {
        self.residues(b, &self.right, words, pitch);
    }

    fn merge(&self, mut c: ViewMut, sums: &[f64], pitch: usize) {
        let (length, planes) = (self.modulus.len(), self.planes());
        let mut scratch = vec![[0.0; 8]; planes + 1 + 3 * length];
        let (weights, columns) = scratch.split_at_mut(planes + 1);
        let mut total = [0; MOST_LIMBS + 1];
        dispatch!(self.kernels, |s| {
            for (i, sums) in (0..c.rows()).zip(sums.chunks_exact(planes * pitch)) {
                let sums = sums.as_chunks::<8>().0;
                for (at, entries) in c.line_mut::<u64>(i).chunks_mut(8 * length).enumerate() {
                    let mut q = s.splat(0.0);
                    for t in 0..planes {
                        let y = self.reducer(s, t).reduce(s.load(&sums[t * (pitch / 8) + at]));
                        q = s.mul_add(y, s.splat(self.primes[t][1]), q);
                        weights[t] = s.array(y);
                    }
                    weights[planes] = s.array(s.sub(s.add(q, s.splat(ROUNDER)), s.splat(ROUNDER)));
                    for (to, digits) in columns.iter_mut().zip(self.cofactors.chunks(planes + 1)) {
                        *to = s.array(combine(s, digits, weights));
                    }
                    self.carry(entries, columns, &mut total);
                }
            }
        });
    }
}
