//! Relations with integer coefficients, and their roots modulo the primes at which they split.

use dashu_int::IBig;

use crate::lift::magnitude::Magnitude;
use crate::ring::description::Neutral;
use crate::types::bit_length;
use crate::types::word;

/// The table that interpolates at d roots takes 64 d² bytes.
const LARGEST_DEGREE: usize = 1024;
/// One prime in d! splits a general polynomial, so past this degree the search is hopeless.
const LARGEST_GENERAL_DEGREE: usize = 7;

pub(in crate::lift) struct Splitting {
    /// The coefficients of f below the leading 1.
    pub relation: Vec<IBig>,
    /// The logarithm of the factor by which a reduction modulo f can raise the bound.
    pub growth: f64,
    /// N, if f divides t^N - 1.
    period: Option<u64>,
    /// Then the k for which ω^k is a root, where ω has order N.
    exponents: Vec<usize>,
}

impl Splitting {
    /// For results with `length` coefficients before their reduction. `None` unless the relation
    /// has integer coefficients, and primes at which it splits are common.
    pub fn new(relation: &[Neutral], length: usize) -> Option<Self> {
        let d = Some(relation.len()).filter(|&d| d <= LARGEST_DEGREE)?;
        let relation: Vec<IBig> = relation.iter().map(integer).collect::<Option<_>>()?;
        // N < 6 φ(N) in this range, and powers of a root of unity stay small.
        let longest_period = if bit_length(&relation[0]) == 1 { 6 * d } else { 0 };
        let general = d <= LARGEST_GENERAL_DEGREE;
        let (mut power, mut sizes, mut period) = (vec![IBig::ZERO; d], Vec::new(), None);
        power[0] = IBig::ONE;
        while period.is_none() {
            let size = power.iter().filter(|c| !c.is_zero()).map(Magnitude::of_integer);
            sizes.push(size.fold(Magnitude::ZERO, Magnitude::max));
            let hopeful = sizes.len() <= longest_period && sizes[sizes.len() - 1].log2() < 20.0;
            if !hopeful && (sizes.len() >= length || !general) {
                break;
            }
            let top = power.pop()?;
            power.insert(0, IBig::ZERO);
            if !top.is_zero() {
                power.iter_mut().zip(&relation).for_each(|(x, c)| *x -= c * &top);
            }
            let is_one = power[0].is_one() && power[1..].iter().all(IBig::is_zero);
            period = is_one.then_some(sizes.len() as u64);
        }
        let growth = Magnitude::norm(sizes.into_iter().take(length)).log2();
        let mut splitting = Self { relation, growth, period, exponents: Vec::new() };
        let Some(period) = period else {
            // A repeated factor would make every prime fail.
            let ring = PolynomialsMod((1 << 31) - 1);
            return (general && ring.is_squarefree(splitting.modulo(ring.0))).then_some(splitting);
        };
        // f is a product of cyclotomic polynomials, so neither the prime nor ω matters.
        let ring =
            PolynomialsMod((1..).map(|k| k * period + 1).find(|&p| p > 2 && word::is_prime(p))?);
        let (f, powers) = (splitting.modulo(ring.0), ring.roots_of_unity(period));
        let value = |k: usize| {
            let terms = f.iter().enumerate().filter(|(_, c)| **c != 0);
            terms.map(|(j, c)| c * powers[j * k % powers.len()]).sum::<u64>() % ring.0
        };
        splitting.exponents = (0..powers.len()).filter(|&k| value(k) == 0).collect();
        Some(splitting)
    }

    /// About one prime in so many splits the relation, and the nanoseconds that a trial takes.
    pub fn rarity_and_cost(&self) -> (f64, f64) {
        let d = self.relation.len();
        match self.period {
            Some(period) => (period as f64 / 2.0, 10.0),
            None => ((1..=d).product::<usize>() as f64, 1000.0 + 200.0 * (d * d) as f64),
        }
    }

    /// The roots modulo an odd prime below 2^26, or `None` unless there are as many as the degree.
    pub fn roots(&self, p: u64) -> Option<Vec<u64>> {
        let ring = PolynomialsMod(p);
        if let Some(period) = self.period {
            let powers = (p % period == 1 % period).then(|| ring.roots_of_unity(period))?;
            return Some(self.exponents.iter().map(|&k| powers[k]).collect());
        }
        // f divides t^p - t, or else it has a repeated or a longer factor.
        let (f, mut roots) = (self.modulo(p), Vec::new());
        (ring.power(0, p, &f) == ring.power(0, 1, &f)).then(|| ring.split(f, 0, &mut roots))?;
        Some(roots)
    }

    fn modulo(&self, p: u64) -> Vec<u64> {
        let residue = |c: &IBig| (c % p as i64).rem_euclid(p as i64) as u64;
        self.relation.iter().map(residue).chain([1]).collect()
    }
}

fn integer(x: &Neutral) -> Option<IBig> {
    match x {
        Neutral::Number(x) if x.is_integer() => Some(x.numerator().0.clone()),
        Neutral::Terms(terms) => match terms.as_slice() {
            [] => Some(IBig::ZERO),
            [(0, constant)] => integer(constant),
            _ => None,
        },
        _ => None,
    }
}

/// Polynomials modulo a prime below 2^31, without leading zeros.
#[derive(Clone, Copy)]
struct PolynomialsMod(u64);

impl PolynomialsMod {
    /// 1, ω, ..., ω^(N-1) for an ω of order N, which divides p - 1.
    fn roots_of_unity(self, order: u64) -> Vec<u64> {
        let p = self.0;
        let powers = |base| {
            let omega = word::pow(base, (p - 1) / order, p);
            let next = |x: &u64| Some(x * omega % p).filter(|&x| x != 1);
            std::iter::successors(Some(1), next).collect::<Vec<u64>>()
        };
        let full = (1..p).map(powers).find(|powers| powers.len() as u64 == order);
        full.expect("the units are cyclic")
    }

    /// Divides x by the monic f, leaves the remainder in x and returns the quotient.
    fn divide(self, x: &mut Vec<u64>, f: &[u64]) -> Vec<u64> {
        let (p, d) = (self.0, f.len() - 1);
        for top in (d..x.len()).rev() {
            let factor = p - x[top];
            x[top - d..top].iter_mut().zip(f).for_each(|(x, c)| *x = (*x + factor * c) % p);
        }
        let quotient = x.split_off(d.min(x.len()));
        x.truncate(x.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        quotient
    }

    /// (t + a)^e modulo f.
    fn power(self, a: u64, e: u64, f: &[u64]) -> Vec<u64> {
        let product = |x: &[u64], y: &[u64]| {
            let mut z = vec![0; (x.len() + y.len()).saturating_sub(1)];
            for (i, x) in x.iter().enumerate() {
                z[i..].iter_mut().zip(y).for_each(|(z, y)| *z += x * y);
            }
            z.iter_mut().for_each(|z| *z %= self.0);
            self.divide(&mut z, f);
            z
        };
        (0..=e.ilog2()).rev().fold(vec![1], |x, bit| {
            let square = product(&x, &x);
            if e >> bit & 1 == 1 { product(&square, &[a, 1]) } else { square }
        })
    }

    /// The monic greatest common divisor of a monic f and any g.
    fn gcd(self, mut f: Vec<u64>, mut g: Vec<u64>) -> Vec<u64> {
        self.divide(&mut g, &f);
        while let Some(inverse) = g.last().and_then(|&top| word::inverse(top, self.0)) {
            g.iter_mut().for_each(|c| *c = *c * inverse % self.0);
            self.divide(&mut f, &g);
            std::mem::swap(&mut f, &mut g);
        }
        f
    }

    fn is_squarefree(self, f: Vec<u64>) -> bool {
        let derivative = (1..).zip(&f[1..]).map(|(k, c)| k * c % self.0).collect();
        self.gcd(f, derivative).len() == 1
    }

    /// Appends the roots of a product of distinct linear factors, which it separates by whether
    /// the root plus a is a square, for a from `first` on (Cantor and Zassenhaus).
    fn split(self, mut f: Vec<u64>, first: u64, roots: &mut Vec<u64>) {
        let p = self.0;
        if let [constant, _] = f[..] {
            return roots.push((p - constant) % p);
        }
        for a in first.. {
            let mut character = self.power(a % p, (p - 1) / 2, &f);
            character[0] = (character[0] + p - 1) % p;
            let squares = self.gcd(f.clone(), character);
            if (2..f.len()).contains(&squares.len()) {
                self.split(self.divide(&mut f, &squares), a + 1, roots);
                return self.split(squares, a + 1, roots);
            }
        }
    }
}
