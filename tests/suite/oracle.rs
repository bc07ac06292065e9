//! Slow answers that share no code with the library's engines, and seeded matrices to try.

use leverrier::{Integer, Matrix};

pub fn dot<'a>(
    x: impl Iterator<Item = &'a Integer>,
    y: impl Iterator<Item = &'a Integer>,
) -> Integer {
    x.zip(y).fold(Integer::ZERO, |sum, (x, y)| sum + x * y)
}

pub fn product(a: &Matrix<Integer>, b: &Matrix<Integer>) -> Matrix<Integer> {
    let n = a.n();
    Matrix::from_fn(n, |i, j| {
        dot(a.entries()[i * n..][..n].iter(), b.entries()[j..].iter().step_by(n))
    })
}

/// The value of a polynomial at a matrix.
pub fn evaluate(coefficients: &[Integer], a: &Matrix<Integer>) -> Matrix<Integer> {
    coefficients.iter().rev().fold(a.map(|_| Integer::ZERO), |value, c| {
        let mut value = product(&value, a);
        (0..a.n()).for_each(|i| value[(i, i)] += c);
        value
    })
}

/// The characteristic polynomial, constant term first, by bordering the leading blocks.
pub fn charpoly(a: &Matrix<Integer>) -> Vec<Integer> {
    let mut highest_first = vec![Integer::ONE];
    for k in 0..a.n() {
        let row = |i: usize| a.entries()[i * a.n()..][..k].iter();
        let mut column: Vec<_> = (0..k).map(|i| a[(i, k)].clone()).collect();
        let mut series = vec![Integer::ONE, -&a[(k, k)]];
        for _ in 0..k {
            series.push(-dot(row(k), column.iter()));
            column = (0..k).map(|i| dot(row(i), column.iter())).collect();
        }
        highest_first =
            (0..k + 2).map(|i| dot(highest_first.iter(), series[..=i].iter().rev())).collect();
    }
    highest_first.into_iter().rev().collect()
}

/// The polynomial, the determinant and the adjugate.
pub fn all(a: &Matrix<Integer>) -> (Vec<Integer>, Integer, Matrix<Integer>) {
    let c = charpoly(a);
    let sign = Integer::from(if a.n().is_multiple_of(2) { 1 } else { -1 });
    let (det, adjugate) = (&sign * &c[0], evaluate(&c[1..], a).map(|x| -x * &sign));
    (c, det, adjugate)
}

pub struct Seeded(pub u64);

impl Seeded {
    pub fn below(&mut self, end: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % end
    }

    /// An integer of at most this many bits, of either sign.
    pub fn integer(&mut self, bits: usize) -> Integer {
        let byte = |i: usize| self.below(1 << (bits - 8 * i).min(8)) as u8;
        let bytes: Vec<u8> = (0..bits.div_ceil(8)).map(byte).collect();
        Integer::from_sign_and_bytes(self.below(2) == 1, &bytes)
    }

    pub fn matrix(&mut self, n: usize, bits: usize) -> Matrix<Integer> {
        Matrix::from_fn(n, |_, _| self.integer(bits))
    }

    /// A matrix of at most this rank.
    pub fn of_rank(&mut self, n: usize, rank: usize, bits: usize) -> Matrix<Integer> {
        let left =
            Matrix::from_fn(n, |_, j| if j < rank { self.integer(bits) } else { Integer::ZERO });
        product(&left, &self.matrix(n, 2))
    }

    /// A matrix similar to A over Z, with its structure hidden.
    pub fn conjugate(&mut self, mut a: Matrix<Integer>) -> Matrix<Integer> {
        let n = a.n();
        for _ in 0..3 * n {
            let i = self.below(n);
            let j = (i + 1 + self.below(n - 1)) % n;
            (0..n).for_each(|k| a[(i, k)] = &a[(i, k)] + &a[(j, k)]);
            (0..n).for_each(|k| a[(k, j)] = &a[(k, j)] - &a[(k, i)]);
        }
        a
    }
}

/// Sylvester's Hadamard matrix for a power of two, with its first row negated to break symmetry.
pub fn hadamard(n: usize) -> Matrix<Integer> {
    Matrix::from_fn(n, |i, j| {
        Integer::from(if ((i & j).count_ones() % 2 == 1) != (i == 0) { -1 } else { 1 })
    })
}
