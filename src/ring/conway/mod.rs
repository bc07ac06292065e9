//! Conway's polynomials, by their definition.
//!
//! C(p, n) is the least monic polynomial of degree n over F_p whose root x generates the units of
//! GF(p^n), and whose norm x^((p^n - 1)/(p^d - 1)) is a root of C(p, d) for each divisor d of n.
//! Polynomials x^n - a_1 x^(n-1) + a_2 x^(n-2) - ... are ordered by the word a_1 a_2 ... a_n.
//!
//! About p^φ(n) polynomials have such norms. If those are many, one comes early in the order; if
//! they are few, all can be listed (Heath and Loehr). Either takes at most about p^(n/2) steps.

mod residues;

use std::iter::{successors, zip};

use self::residues::{Bits, Digits, Residues};
use super::primes::prime_factors;
use crate::types::word::{self, gcd};

/// What a message says of [`is_within_reach`].
pub(super) const REACH: &str =
    "p < 2^16 and up to 2^40 elements, or 2^64 if the degree is prime or 4";

/// Whether [`polynomial`] is quick.
pub(super) fn is_within_reach(p: u64, n: u32) -> bool {
    let is_short = n == 4 || word::is_prime(n.into());
    p < 1 << 16 && p.checked_pow(n).is_some_and(|q| is_short || q <= 1 << 40)
}

/// The least generator of the units modulo a prime, which is the root of C(p, 1).
pub(super) fn primitive_root(p: u64) -> u64 {
    let primes = prime_factors(p - 1);
    let generates = |&g: &u64| primes.iter().all(|l| word::pow(g, (p - 1) / l, p) != 1);
    (1..p).find(generates).expect("the units of a field are cyclic")
}

/// C(p, n) without its leading 1, constant term first.
pub(super) fn polynomial(p: u64, n: u32) -> Vec<u64> {
    if n == 1 {
        return vec![p - primitive_root(p)];
    }
    let search = Search::new(p, n);
    let totient = (1..n).filter(|&k| gcd(k, n) == 1).count() as u32;
    match (p, n - 1 - totient <= totient) {
        (2, true) => search.first_in_order::<Bits>(&search.subfields),
        (2, false) => search.least_of_all::<Bits>(),
        (_, true) => search.first_in_order::<Digits>(&search.subfields),
        (_, false) => search.least_of_all::<Digits>(),
    }
}

struct Search {
    p: u64,
    n: usize,
    /// p^n - 1, and its prime factors.
    units: u64,
    primes: Vec<u64>,
    /// The maximal ones, the largest first. Their own polynomials answer for those below.
    subfields: Vec<Subfield>,
}

struct Subfield {
    units: u64,
    polynomial: Vec<u64>,
}

impl Search {
    fn new(p: u64, n: u32) -> Self {
        let subfield = |l: u64| {
            let d = n / l as u32;
            Subfield { units: p.pow(d) - 1, polynomial: polynomial(p, d) }
        };
        let subfields = prime_factors(n.into()).into_iter().map(subfield).collect();
        let units = p.pow(n) - 1;
        Self { p, n: n as usize, units, primes: prime_factors(units), subfields }
    }

    /// A letter of the word from the coefficient of x^k, or the other way round.
    fn signed(&self, k: usize, c: u64) -> u64 {
        if (self.n - k) % 2 == 1 && c != 0 { self.p - c } else { c }
    }

    /// A quick test for quartics, of which about p are tried for each that has the right norm g.
    ///
    /// Over GF(p^2), x^4 + a x^3 + b x^2 + c x + N(g) then has a factor x^2 + u x + g. So a is the
    /// trace of u, c that of u g^p, and b = N(u) + Tr(g). Eliminating u leaves this equation.
    fn may_have_norm(&self, f: &[u64], subfield: &Subfield) -> bool {
        let (&[norm, c, b, a], &[_, minus_trace]) = (f, &subfield.polynomial[..]) else {
            return true;
        };
        let discriminant = minus_trace * minus_trace + 4 * (self.p - norm);
        let form = c * c + a * c * minus_trace + a * a * norm;
        (discriminant * (b + minus_trace) + form).is_multiple_of(self.p)
    }

    /// The least primitive polynomial with the right norms in F_p and in these subfields.
    fn first_in_order<R: Residues>(&self, subfields: &[Subfield]) -> Vec<u64> {
        let mut f = vec![0; self.n];
        f[0] = self.signed(0, primitive_root(self.p));
        let qualifies = |f: &[u64]| {
            let ring = R::new(self.p, f);
            let power = |exponent| ring.pow(&ring.x(), exponent);
            // Only a field has a unit of the order p^n - 1, so this proves f irreducible.
            subfields.iter().all(|s| ring.is_root(&power(self.units / s.units), &s.polynomial))
                && power(self.units) == ring.one()
                && self.primes.iter().all(|l| power(self.units / l) != ring.one())
        };
        loop {
            if subfields.iter().all(|s| self.may_have_norm(&f, s)) && qualifies(&f) {
                return f;
            }
            let step = |k: usize| {
                f[k] = self.signed(k, (self.signed(k, f[k]) + 1) % self.p);
                f[k] != 0
            };
            assert!((1..self.n).any(step), "Conway's polynomial exists");
        }
    }

    /// Lists the powers g^e of any generator that have the right norms.
    ///
    /// The norm in a subfield depends on e modulo the number of its units. Any two choices of roots
    /// in the subfields are conjugate, so one class of e modulo the lcm gives every polynomial.
    fn least_of_all<R: Residues>(&self) -> Vec<u64> {
        let ring = &R::new(self.p, &self.first_in_order::<R>(&[]));
        let powers = |base, first, step| {
            let factor = ring.pow(&base, step);
            let powers =
                successors(Some(ring.pow(&base, first)), move |a| Some(ring.mul(a, &factor)));
            zip((0..self.units / step).map(move |j| first + j * step), powers)
        };
        let (mut first, mut step) = (0, 1);
        for subfield in self.subfields.iter().rev() {
            let mut norms = powers(ring.pow(&ring.x(), self.units / subfield.units), first, step);
            let found = norms.find(|(_, norm)| ring.is_root(norm, &subfield.polynomial));
            first = found.expect("the subfields agree with each other").0;
            step = step / gcd(step, subfield.units) * subfield.units;
        }
        let generators =
            powers(ring.x(), first, step).filter(|(e, _)| self.primes.iter().all(|l| e % l != 0));
        let word = |f: &Vec<u64>| {
            f.iter().enumerate().rev().fold(0, |word, (k, &c)| word * self.p + self.signed(k, c))
        };
        let polynomials = generators.map(|(_, a)| self.minimal_polynomial(ring, &a));
        polynomials.min_by_key(word).expect("Conway's polynomial exists")
    }

    /// For an element of degree n: Berlekamp and Massey on the constant terms of its powers.
    fn minimal_polynomial<R: Residues>(&self, ring: &R, a: &R::Element) -> Vec<u64> {
        let (p, n) = (self.p, self.n);
        let powers = successors(Some(ring.one()), |power| Some(ring.mul(power, a)));
        let terms: Vec<_> = powers.take(2 * n).map(|power| ring.constant_term(&power)).collect();
        let mut recurrence = vec![0; n + 1];
        recurrence[0] = 1;
        let (mut before, mut scale, mut length, mut shift) = (vec![1], 1, 0, 0);
        for k in 0..2 * n {
            shift += 1;
            let products = zip(&recurrence[..=length], terms[..=k].iter().rev());
            let miss = products.map(|(c, term)| c * term).sum::<u64>() % p;
            if miss == 0 {
                continue;
            }
            let kept = (2 * length <= k).then(|| recurrence[..=length].to_vec());
            let factor = p - miss * scale % p;
            zip(&mut recurrence[shift..], &before).for_each(|(c, b)| *c = (*c + factor * b) % p);
            if let Some(kept) = kept {
                scale = word::inverse(miss, p).expect("p is prime");
                (before, length, shift) = (kept, k + 1 - length, 0);
            }
        }
        recurrence[1..].iter().rev().copied().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_searches_find_the_same_polynomial() {
        for n in 2..=18 {
            let search = Search::new(2, n);
            let first = search.first_in_order::<Bits>(&search.subfields);
            assert_eq!(first, search.first_in_order::<Digits>(&search.subfields), "2^{n}");
            assert!(n > 12 || first == search.least_of_all::<Bits>(), "2^{n}");
        }
        for (p, n) in [(3, 2), (3, 4), (3, 6), (3, 10), (5, 3), (5, 6), (7, 4), (7, 6), (31, 2)] {
            let search = Search::new(p, n);
            let first = search.first_in_order::<Digits>(&search.subfields);
            assert_eq!(first, search.least_of_all::<Digits>(), "{p}^{n}");
        }
    }
}
