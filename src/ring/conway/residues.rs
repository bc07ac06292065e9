//! Polynomials modulo a small prime and a monic polynomial, as the search for Conway's needs them.

use std::iter::zip;

/// The ring F_p\[x\]/(f), for p < 2^16, a degree n >= 2 and p^n < 2^64.
pub(super) trait Residues {
    type Element: Copy + PartialEq;

    /// f is x^n plus the polynomial with the coefficients `lower`, constant term first.
    fn new(p: u64, lower: &[u64]) -> Self;
    fn one(&self) -> Self::Element;
    fn x(&self) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn add_constant(&self, a: Self::Element, c: u64) -> Self::Element;
    fn constant_term(&self, a: &Self::Element) -> u64;

    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        let Some(top) = exponent.checked_ilog2() else { return self.one() };
        (0..top).rev().fold(*a, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(a, &square) } else { square }
        })
    }

    /// Whether a is a root of the monic polynomial with these lower coefficients.
    fn is_root(&self, a: &Self::Element, lower: &[u64]) -> bool {
        let horner = |value, &c| self.mul(&self.add_constant(value, c), a);
        self.add_constant(lower[1..].iter().rev().fold(*a, horner), lower[0] + 1) == self.one()
    }
}

/// For p = 2: a coefficient is a bit.
pub(super) struct Bits {
    degree: usize,
    f: u64,
}

impl Residues for Bits {
    type Element = u64;

    fn new(_: u64, lower: &[u64]) -> Self {
        Self { degree: lower.len(), f: lower.iter().rev().fold(1, |f, c| f << 1 | c) }
    }

    fn one(&self) -> u64 {
        1
    }

    fn x(&self) -> u64 {
        2
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let mask = |word: u64, bit: usize| (word >> bit & 1).wrapping_neg();
        (0..self.degree).rev().fold(0, |product, bit| {
            (product << 1) ^ (b & mask(*a, bit)) ^ (self.f & mask(product, self.degree - 1))
        })
    }

    fn add_constant(&self, a: u64, c: u64) -> u64 {
        a ^ (c & 1)
    }

    fn constant_term(&self, a: &u64) -> u64 {
        a & 1
    }
}

/// 3^41 is past 2^64.
const MAX_DEGREE: usize = 40;

/// For an odd p. Sums of 2n products of two coefficients fit a word.
pub(super) struct Digits {
    p: u64,
    degree: usize,
    /// The residue of x^n.
    top: [u16; MAX_DEGREE],
}

impl Digits {
    fn monomial(exponent: usize) -> [u16; MAX_DEGREE] {
        std::array::from_fn(|k| u16::from(k == exponent))
    }
}

fn add_multiple(sums: &mut [u64], c: u64, digits: &[u16]) {
    if c != 0 {
        zip(sums, digits).for_each(|(sum, &digit)| *sum += u64::from(c as u32) * u64::from(digit));
    }
}

impl Residues for Digits {
    type Element = [u16; MAX_DEGREE];

    fn new(p: u64, lower: &[u64]) -> Self {
        let mut top = [0; MAX_DEGREE];
        zip(&mut top, lower).for_each(|(digit, c)| *digit = ((p - c) % p) as u16);
        Self { p, degree: lower.len(), top }
    }

    fn one(&self) -> Self::Element {
        Self::monomial(0)
    }

    fn x(&self) -> Self::Element {
        Self::monomial(1)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (n, mut sums, mut product) = (self.degree, [0; 2 * MAX_DEGREE], [0; MAX_DEGREE]);
        (0..n).for_each(|i| add_multiple(&mut sums[i..], a[i].into(), &b[..n]));
        for i in (0..n - 1).rev() {
            let c = sums[n + i] % self.p;
            add_multiple(&mut sums[i..], c, &self.top[..n]);
        }
        zip(&mut product, &sums[..n]).for_each(|(digit, sum)| *digit = (sum % self.p) as u16);
        product
    }

    fn add_constant(&self, mut a: Self::Element, c: u64) -> Self::Element {
        a[0] = ((u64::from(a[0]) + c) % self.p) as u16;
        a
    }

    fn constant_term(&self, a: &Self::Element) -> u64 {
        a[0].into()
    }
}
