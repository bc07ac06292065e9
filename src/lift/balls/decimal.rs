//! Fractions rounded to decimals.

use std::f64::consts::LOG10_2;

use dashu_int::ops::{DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::lift::magnitude::Magnitude;
use crate::ring::description::Ball;
use crate::types::Rational;
use crate::types::bit_length;

/// An e with 2^(e - 1) < |x / y| < 2^(e + 1), for x not 0.
pub(super) fn exponent(x: &IBig, y: &IBig) -> i64 {
    bit_length(x) as i64 - bit_length(y) as i64
}

/// |x / y| in units of 10^`place`, rounded down, and whether that is inexact.
pub(super) fn units(x: &IBig, y: &IBig, place: i64) -> (UBig, bool) {
    let count = place.unsigned_abs() as usize;
    let (x, y, power) = (x.unsigned_abs(), y.unsigned_abs(), UBig::from(5u8).pow(count) << count);
    let (units, rest) = if place < 0 { (x * power).div_rem(y) } else { x.div_rem(y * power) };
    (units, !rest.is_zero())
}

/// `units` 10^`place`, with the sign of x.
pub(super) fn signed(x: &IBig, units: UBig, place: i64) -> Rational {
    let size = Rational::scaled(units, place);
    if *x < IBig::ZERO { -size } else { size }
}

/// A ball that holds all numbers within `radius` of x / y, and in which the larger of the two has
/// at least this many digits.
pub(super) fn enclose(x: &IBig, y: &IBig, radius: Magnitude, digits: usize) -> Ball {
    let size = if x.is_zero() { radius.log2() } else { radius.log2().max(exponent(x, y) as f64) };
    if size == f64::NEG_INFINITY {
        return Ball::default();
    }
    let place = ((size - 1.0) * LOG10_2).floor() as i64 - digits as i64;
    let (midpoint, inexact) = units(x, y, place);
    let mut spread = UBig::from(inexact);
    if radius.log2() * LOG10_2 < (place - 1) as f64 {
        spread += u8::from(!radius.is_zero());
    } else {
        let (mantissa, shift) = radius.parts();
        let (up, down) = (shift.max(0) as usize, (-shift).max(0) as usize);
        spread += units(&(mantissa << up).into(), &(IBig::ONE << down), place).0 + 1u8;
    }
    Ball { midpoint: signed(x, midpoint, place), radius: Rational::scaled(spread, place) }
}
