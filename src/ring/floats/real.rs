//! A real ball in binary floating point. Every operation rounds outwards.

use dashu_int::ops::{BitTest, DivRem, EstimatedLog2, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::ring::description::Ball;
use crate::types::{Integer, Rational, bit_length};

/// Bits of the midpoint below these of the radius are noise, and are dropped.
const RADIUS_BITS: usize = 30;

/// The numbers (`mid` ± `radius`) 2^`exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Real {
    mid: IBig,
    radius: UBig,
    exponent: i64,
}

impl Real {
    pub fn exact(value: IBig) -> Self {
        Self { mid: value, ..Self::default() }
    }

    pub fn enclosing(ball: &Ball, precision: usize) -> Self {
        let value = |x: &Rational| {
            let below = Self::exact(x.denominator().0.clone()).reciprocal(precision + 8);
            Self::exact(x.numerator().0.clone()).times(&below.expect("a denominator is not 0"))
        };
        let error = value(&ball.radius);
        let radius = error.mid.unsigned_abs() + error.radius;
        let error = Self { mid: IBig::ZERO, radius, exponent: error.exponent };
        Self::sum(vec![value(&ball.midpoint), error], precision)
    }

    pub fn to_ball(&self) -> Ball {
        let value = |x: IBig| {
            let shift = self.exponent.unsigned_abs() as usize;
            let (above, below) = if self.exponent < 0 { (0, shift) } else { (shift, 0) };
            Rational::new(Integer(x << above), Integer(IBig::ONE << below)).expect("2^k is not 0")
        };
        Ball { midpoint: value(self.mid.clone()), radius: value(self.radius.clone().into()) }
    }

    pub fn is_zero(&self) -> bool {
        self.mid.is_zero() && self.radius.is_zero()
    }

    /// Whether the radius is at most 2^-`bits` of the midpoint.
    pub fn has_bits(&self, bits: usize) -> bool {
        self.radius.is_zero() || self.radius.bit_len() + bits < bit_length(&self.mid)
    }

    /// Every number in the ball is below 2 to this power in size.
    pub fn top(&self) -> i64 {
        self.exponent + bit_length(&self.mid).max(self.radius.bit_len()) as i64 + 1
    }

    /// About log2 of the size of the midpoint.
    pub fn log2(&self) -> f64 {
        f64::from(self.mid.log2_bounds().0) + self.exponent as f64
    }

    pub fn midpoint(self) -> Self {
        Self { radius: UBig::ZERO, ..self }
    }

    pub fn negated(self) -> Self {
        Self { mid: -self.mid, ..self }
    }

    /// The product, not yet rounded.
    pub fn times(&self, other: &Self) -> Self {
        let spread = |x: &Self, y: &Self| (&x.mid * &y.radius).unsigned_abs();
        let radius = spread(self, other) + spread(other, self) + &self.radius * &other.radius;
        Self { mid: &self.mid * &other.mid, radius, exponent: self.exponent + other.exponent }
    }

    /// A ball around this one, with the exponent given.
    fn rescaled(self, exponent: i64) -> Self {
        let shift = self.exponent.abs_diff(exponent) as usize;
        if exponent <= self.exponent {
            return Self { mid: self.mid << shift, radius: self.radius << shift, exponent };
        }
        let lost = |zeros: Option<usize>| u8::from(zeros.is_some_and(|zeros| zeros < shift));
        let error = lost(self.mid.trailing_zeros()) + lost(self.radius.trailing_zeros());
        Self { mid: self.mid >> shift, radius: (self.radius >> shift) + error, exponent }
    }

    fn rounded(self, precision: usize) -> Self {
        let noise = self.radius.bit_len().saturating_sub(RADIUS_BITS);
        let zeros = if self.radius.is_zero() { self.mid.trailing_zeros() } else { None };
        let excess = bit_length(&self.mid).saturating_sub(precision);
        let exponent = self.exponent + excess.max(noise).max(zeros.unwrap_or(0)) as i64;
        self.rescaled(exponent)
    }

    /// The sum, rounded once.
    pub fn sum(mut terms: Vec<Self>, precision: usize) -> Self {
        terms.retain(|term| !term.is_zero());
        let Some(top) = terms.iter().map(Self::top).max() else { return Self::default() };
        let lowest = terms.iter().fold(top, |lowest, term| lowest.min(term.exponent));
        let mut sum = Self { exponent: lowest.max(top - precision as i64 - 32), ..Self::default() };
        for term in terms {
            let term = term.rescaled(sum.exponent);
            sum.mid += term.mid;
            sum.radius += term.radius;
        }
        sum.rounded(precision)
    }

    /// 1/x is within r / (|m| (|m| - r)) of 1/m. `None` if the ball holds 0.
    pub fn reciprocal(&self, precision: usize) -> Option<Self> {
        let size = (&self.mid).unsigned_abs();
        (size > self.radius).then(|| {
            let shift = precision + size.bit_len();
            let (mid, rest) = (IBig::ONE << shift).div_rem(&self.mid);
            let spread = (&self.radius << shift) / ((&size - &self.radius) * &size);
            let radius = spread + u8::from(!self.radius.is_zero()) + u8::from(!rest.is_zero());
            Self { mid, radius, exponent: -self.exponent - shift as i64 }.rounded(precision)
        })
    }

    /// √x is within r / √m of √m, for every x >= 0 in the ball. `None` unless m > 0.
    pub fn root(&self, precision: usize) -> Option<Self> {
        let exponent = self.exponent.div_euclid(2) - precision as i64;
        let Self { mid, radius, .. } = self.clone().rescaled(2 * exponent);
        let root = UBig::try_from(mid).ok().filter(|mid| !mid.is_zero())?.sqrt();
        Some(Self { radius: radius / &root + 2u8, mid: root.into(), exponent }.rounded(precision))
    }
}
