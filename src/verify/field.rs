//! The test of results modulo one prime. It shares no arithmetic with the engines, and is kept plain.

use std::iter::zip;

use dashu_int::Sign;

use crate::runtime::{Control, left_looking};
use crate::types::{Error, Integer, Outcome, Random, Rational};

/// A field of 58 bits. The engines take primes of up to 25 bits, and of 62.
#[derive(Clone, Copy)]
pub(super) struct Field(pub u64);

/// So many products of residues sum in a `u128`.
const TERMS_PER_REDUCTION: usize = 1 << 12;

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
    fn inverse(self, x: u64) -> Option<u64> {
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

    fn sub(self, a: u64, b: u64) -> u64 {
        if a >= b { a - b } else { a + self.0 - b }
    }

    /// The sum of x y, as far as the shorter list goes.
    fn dot(self, xs: &[u64], ys: &[u64]) -> u64 {
        let runs = zip(xs.chunks(TERMS_PER_REDUCTION), ys.chunks(TERMS_PER_REDUCTION));
        runs.fold(0, |sum, (xs, ys)| {
            let products = zip(xs, ys).map(|(&x, &y)| u128::from(x) * u128::from(y));
            (products.sum::<u128>() + sum) % u128::from(self.0)
        }) as u64
    }

    /// The determinant, by Doolittle's elimination.
    fn det(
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
    pub fn test<T>(
        self,
        control: &Control,
        a: &[u64],
        outcome: &Outcome<T>,
        image: impl Fn(&T) -> Option<u64>,
    ) -> Result<(), Error> {
        let (n, p, mut random) = (outcome.n, self.0, Random(self.0));
        let mut draw = |count| (0..count).map(|_| random.word() % p).collect::<Vec<_>>();
        let images = |xs: &[T]| xs.iter().map(&image).collect::<Option<Vec<_>>>();
        let mut det = None;
        if let Some(polynomial) = &outcome.charpoly {
            let c = images(polynomial.coefficients()).unwrap_or_default();
            let x = draw(1)[0];
            let entry = |i, j| self.sub(if i == j { x } else { 0 }, a[i * n + j]);
            let value = c.iter().rev().fold(0, |value, c| (self.mul(value, x) + c) % p);
            if c.len() != n + 1 || value != self.det(&control.part(0.9), n, entry)? {
                return Err(wrong("characteristic polynomial"));
            }
            det = Some(if n % 2 == 0 { c[0] } else { self.sub(0, c[0]) });
        }
        if outcome.det.is_none() && outcome.adjugate.is_none() {
            return Ok(());
        }
        let det = det.map_or_else(|| self.det(&control.part(0.9), n, |i, j| a[i * n + j]), Ok)?;
        if outcome.det.as_ref().is_some_and(|claimed| image(claimed) != Some(det)) {
            return Err(wrong("determinant"));
        }
        let Some(adjugate) = &outcome.adjugate else { return Ok(()) };
        let (u, mut product) = (draw(n), Vec::with_capacity(n));
        for row in adjugate.rows() {
            control.check()?;
            product.push(self.dot(&images(row).ok_or_else(|| wrong("adjugate"))?, &u));
        }
        let holds = if det != 0 {
            (0..n).all(|i| self.dot(&a[i * n..][..n], &product) == self.mul(det, u[i]))
        } else {
            // Any multiple of adj(A) would pass that test, but det(A + u v') = v' adj(A) u.
            let v = draw(n);
            let entry = |i, j| (a[i * n + j] + self.mul(u[i], v[j])) % p;
            self.dot(&v, &product) == self.det(control, n, entry)?
        };
        if holds { Ok(()) } else { Err(wrong("adjugate")) }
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
