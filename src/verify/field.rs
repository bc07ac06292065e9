//! The test of results modulo one prime. It shares no arithmetic with the engines, and is kept plain.

use std::iter::zip;

use dashu_int::Sign;

use super::image::Image;
use crate::runtime::{Control, left_looking};
use crate::types::{Error, Integer, Outcome, Random, Rational};

/// A prime field of at most 63 bits. A fresh one has 58: the engines take primes of up to 25 bits,
/// and of 62.
#[derive(Clone, Copy)]
pub(super) struct Field(pub u64);

/// A wrong result passes with a probability below 2 to minus this power.
const CONFIDENCE: f64 = 24.0;

/// The error for a result that fails.
pub(super) fn wrong(result: &str) -> Error {
    Error::Verification(format!(
        "the {result} fails its verification: run the job again, and suspect the machine's \
         memory or processor; if it fails the same way elsewhere, report a bug"
    ))
}

impl Field {
    pub const FIRST: Self = Self((1 << 58) - 27);

    pub fn next(self) -> Self {
        Self((0..self.0).rfind(|&p| Self(p).is_prime()).expect("no input has all primes in it"))
    }

    pub fn integer(self, Integer(x): &Integer) -> u64 {
        let (sign, words) = x.as_sign_words();
        let append = |high: u128, &word| {
            (high << dashu_int::Word::BITS | u128::from(word)) % u128::from(self.0)
        };
        let size = words.iter().rev().fold(0, append) as u64;
        if sign == Sign::Negative { self.sub(0, size) } else { size }
    }

    /// `None` if the prime divides the denominator.
    pub fn fraction(self, x: &Rational) -> Option<u64> {
        let scale = self.inverse(self.integer(x.denominator()))?;
        Some(self.mul(self.integer(x.numerator()), scale))
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            self.mul(self.mul(power, power), if exponent >> bit & 1 == 1 { base } else { 1 })
        })
    }

    /// By Fermat's little theorem; `None` for 0.
    pub fn inverse(self, x: u64) -> Option<u64> {
        if x <= 1 { (x == 1).then_some(1) } else { Some(self.pow(x, self.0 - 2)) }
    }

    /// For a modulus past 23. The least strong pseudoprime to these bases is past 2^61.
    fn is_prime(self) -> bool {
        let (minus_one, twos) = (self.0 - 1, (self.0 - 1).trailing_zeros());
        let passes = |base| {
            self.pow(base, minus_one >> twos) == 1
                || (1..=twos).any(|k| self.pow(base, minus_one >> k) == minus_one)
        };
        twos > 0 && [2, 3, 5, 7, 11, 13, 17, 19, 23].into_iter().all(passes)
    }

    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.0 - b)
    }

    /// Random elements other than 0.
    pub fn draw(self, random: &mut Random, count: usize) -> Vec<u64> {
        (0..count).map(|_| 1 + random.word() % (self.0 - 1)).collect()
    }

    /// So many products of residues sum in a `u128`, with one more residue.
    fn terms_per_reduction(self) -> usize {
        1 << (2 * self.0.leading_zeros()).min(12)
    }

    /// The sum of x y_j over the listed (j, x).
    pub fn listed_dot(self, listed: &[(u32, u64)], ys: &[u64]) -> u64 {
        listed.chunks(self.terms_per_reduction()).fold(0, |sum, run| {
            let products = run.iter().map(|&(j, x)| u128::from(x) * u128::from(ys[j as usize]));
            (products.sum::<u128>() + sum) % u128::from(self.0)
        }) as u64
    }

    pub fn sub(self, a: u64, b: u64) -> u64 {
        if a >= b { a - b } else { a + self.0 - b }
    }

    /// The sum of x y, as far as the shorter list goes.
    pub fn dot(self, xs: &[u64], ys: &[u64]) -> u64 {
        let terms = self.terms_per_reduction();
        let runs = zip(xs.chunks(terms), ys.chunks(terms));
        runs.fold(0, |sum, (xs, ys)| {
            let products = zip(xs, ys).map(|(&x, &y)| u128::from(x) * u128::from(y));
            (products.sum::<u128>() + sum) % u128::from(self.0)
        }) as u64
    }

    /// The determinant, by Doolittle's elimination.
    pub fn det(
        self,
        control: &Control,
        n: usize,
        entry: impl Fn(usize, usize) -> u64,
    ) -> Result<u64, Error> {
        // Each row's place in the matrix, and its multipliers.
        let mut rows: Vec<_> = (0..n).map(|i| (i, Vec::with_capacity(n))).collect();
        let (mut det, mut column) = (1, Vec::with_capacity(n));
        for k in 0..n {
            control.reach(|| left_looking(k, n))?;
            column.clear();
            for (i, multipliers) in &rows {
                column.push(self.sub(entry(*i, k), self.dot(multipliers, &column)));
            }
            let Some(pivot) = (k..n).find(|&i| column[i] != 0) else { return Ok(0) };
            if pivot != k {
                rows.swap(k, pivot);
                column.swap(k, pivot);
                det = self.sub(0, det);
            }
            det = self.mul(det, column[k]);
            let scale = self.inverse(column[k]).expect("it is not 0");
            for (row, &x) in zip(&mut rows, &column).skip(k + 1) {
                row.1.push(self.mul(x, scale));
            }
        }
        Ok(det)
    }

    /// Tests results, which `image` maps to the field, against the image `a` of their matrix.
    /// Unless there is only a determinant, the prime is well above n.
    pub fn test<T>(
        self,
        control: &Control,
        a: &Image,
        outcome: &Outcome<T>,
        image: impl Fn(&T) -> Option<u64>,
    ) -> Result<(), Error> {
        let (n, mut random) = (outcome.n, Random(self.0));
        // A wrong polynomial agrees at no more than n points.
        let rounds =
            (CONFIDENCE / (self.0 as f64 / (n + 2) as f64).log2()).ceil().max(1.0) as usize;
        let images = |xs: &[T]| xs.iter().map(&image).collect::<Option<Vec<_>>>();
        let signed = |x| if n % 2 == 0 { x } else { self.sub(0, x) };
        let mut det = None;
        if let Some(polynomial) = &outcome.charpoly {
            let c = images(polynomial.coefficients()).unwrap_or_default();
            for (round, x) in self.draw(&mut random, rounds).into_iter().enumerate() {
                let value = c.iter().rev().fold(0, |value, &c| self.add(self.mul(value, x), c));
                let stage = control.part(0.9 / (rounds - round) as f64);
                if c.len() != n + 1 || signed(value) != a.det(self, &stage, x)? {
                    return Err(wrong("characteristic polynomial"));
                }
            }
            det = Some(signed(c[0]));
        }
        if outcome.det.is_none() && outcome.adjugate.is_none() {
            return Ok(());
        }
        let det = det.map_or_else(|| a.det(self, &control.part(0.9), 0), Ok)?;
        if outcome.det.as_ref().is_some_and(|claimed| image(claimed) != Some(det)) {
            return Err(wrong("determinant"));
        }
        let Some(adjugate) = &outcome.adjugate else { return Ok(()) };
        for _ in 0..rounds {
            let (u, mut product) = (self.draw(&mut random, n), Vec::with_capacity(n));
            for row in adjugate.rows() {
                control.check()?;
                product.push(self.dot(&images(row).ok_or_else(|| wrong("adjugate"))?, &u));
            }
            let holds = if det != 0 {
                zip(a.times(self, &product), &u).all(|(x, &u)| x == self.mul(det, u))
            } else {
                // Any multiple of adj(A) would pass that test, but det(A + u v') = v' adj(A) u.
                let v = self.draw(&mut random, n);
                self.dot(&v, &product) == a.det_plus(self, control, [&u, &v])?
            };
            if !holds {
                return Err(wrong("adjugate"));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fields_are_the_primes_below_two_to_the_58_and_have_inverses() {
        let fields = std::iter::successors(Some(Field(1 << 58)), |field| Some(field.next()));
        for (field, gap) in zip(fields.skip(1), [27, 57, 63, 137, 141, 147]) {
            assert_eq!(field.0, (1 << 58) - gap);
            assert_eq!([0, 1, 2].map(|x| field.inverse(x)), [None, Some(1), Some(field.0 / 2 + 1)]);
            assert_eq!(field.pow(2, 58), gap);
        }
        assert!(!Field(341_550_071_728_321).is_prime());
    }
}
