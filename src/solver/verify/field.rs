//! The test of results modulo one prime. It shares no code with the engines, and is kept plain.

use std::iter::zip;

use dashu_int::Sign;

use crate::modular::scalar::{inverse, is_prime, mul};
use crate::types::{Control, Error, Integer, Outcome, Random, Rational, left_looking};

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
        Self((0..self.0).rfind(|&p| is_prime(p)).expect("no input has all primes in it"))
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
        let scale = inverse(self.integer(x.denominator()), self.0)?;
        Some(mul(self.integer(x.numerator()), scale, self.0))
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
            det = mul(det, column[k], self.0);
            let scale = inverse(column[k], self.0).expect("it is not 0");
            for (row, &x) in zip(&mut rows, &column).skip(k + 1) {
                row.1.push(mul(x, scale, self.0));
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
            let value = c.iter().rev().fold(0, |value, c| (mul(value, x, p) + c) % p);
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
            (0..n).all(|i| self.dot(&a[i * n..][..n], &product) == mul(det, u[i], p))
        } else {
            // Any multiple of adj(A) would pass that test, but det(A + u v') = v' adj(A) u.
            let v = draw(n);
            let entry = |i, j| (a[i * n + j] + mul(u[i], v[j], p)) % p;
            self.dot(&v, &product) == self.det(control, n, entry)?
        };
        if holds { Ok(()) } else { Err(wrong("adjugate")) }
    }
}
