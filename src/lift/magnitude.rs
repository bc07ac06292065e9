//! Upper bounds on non-negative numbers of any size.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul};

use dashu_int::{IBig, UBig};

use crate::multimodular::bound::leading;
use crate::types::Rational;
use crate::types::bit_length;

/// The number `fraction` 2^`exponent`. Every operation rounds up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Magnitude {
    /// In [1, 2), or 0.
    fraction: f64,
    exponent: i64,
}

impl Magnitude {
    /// Its exponent is below that of any other number, and far from overflow.
    pub const ZERO: Self = Self { fraction: 0.0, exponent: i64::MIN / 4 };
    pub const ONE: Self = Self { fraction: 1.0, exponent: 0 };

    /// At least x 2^`exponent` before x, which is 0 or normal, was rounded to the nearest float.
    fn above(x: f64, exponent: i64) -> Self {
        if x == 0.0 {
            return Self::ZERO;
        }
        let bits = x.to_bits() + 1;
        let fraction = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
        Self { fraction, exponent: exponent + (bits >> 52) as i64 - 1023 }
    }

    pub fn of_word(x: u64) -> Self {
        Self::above(x as f64, 0)
    }

    pub fn of_integer(x: &IBig) -> Self {
        let shift = bit_length(x).saturating_sub(62);
        Self::above((leading(x, shift) + i64::from(shift > 0)) as f64, shift as i64)
    }

    pub fn of_rational(x: &Rational) -> Self {
        let denominator = &x.denominator().0;
        let shift = bit_length(denominator).saturating_sub(53);
        let reciprocal = Self::above(1.0 / leading(denominator, shift) as f64, -(shift as i64));
        Self::of_integer(&x.numerator().0) * reciprocal
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self { fraction: 1.0, exponent }
    }

    /// The Euclidean norm.
    pub fn norm(sizes: impl Iterator<Item = Self>) -> Self {
        let Self { fraction, exponent } = sizes.map(|x| x * x).sum();
        Self::above((fraction * (1 + (exponent & 1)) as f64).sqrt(), exponent >> 1)
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// The logarithm, with the error of a float; minus infinity for 0.
    pub fn log2(self) -> f64 {
        self.fraction.log2() + self.exponent as f64
    }

    /// The exact value as m 2^e.
    pub fn parts(self) -> (UBig, i64) {
        let mantissa = (self.fraction * (1u64 << 52) as f64) as u64;
        (mantissa.into(), if self.is_zero() { 0 } else { self.exponent - 52 })
    }
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.fraction).partial_cmp(&(other.exponent, other.fraction))
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        let scale =
            f64::from_bits((1023 - (large.exponent - small.exponent).min(100) as u64) << 52);
        Self::above(large.fraction + small.fraction * scale, large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::above(self.fraction * other.fraction, self.exponent + other.exponent)
    }
}

impl Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(x: Magnitude) -> Rational {
        let (mantissa, exponent) = x.parts();
        let (up, down) = (exponent.max(0) as usize, (-exponent).max(0) as usize);
        let integer = |x: IBig| Rational::from(crate::Integer(x));
        integer(IBig::from(mantissa) << up) / integer(IBig::ONE << down)
    }

    #[test]
    fn every_operation_rounds_up_and_only_a_little() {
        let numbers =
            ["0", "1", "1/3", "9007199254740993", "7e400", "1e-500", "1/9007199254740995"];
        let numbers = numbers.map(|text| text.parse::<Rational>().unwrap());
        let slack: Rational = "1.00000000000001".parse().unwrap();
        for (x, y) in numbers.iter().flat_map(|x| numbers.iter().map(move |y| (x, y))) {
            let (a, b) = (Magnitude::of_rational(x), Magnitude::of_rational(y));
            let norm = value(Magnitude::norm([a, b].into_iter()));
            let pairs =
                [(value(a + b), x + y), (value(a * b), x * y), (&norm * &norm, x * x + y * y)];
            for (bound, exact) in pairs {
                assert!(exact <= bound && bound <= exact * &slack, "{x}, {y}");
            }
        }
    }
}
