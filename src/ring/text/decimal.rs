//! Balls in decimal, rounded so that the printed ball contains the true one.

use dashu_int::ops::{DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::ring::Balls;
use crate::ring::description::Ball;
use crate::types::Rational;

/// The digits printed beyond those wanted, which keep the rounding out of the latter.
const GUARD: i64 = 2;
/// The digits of a radius.
const RADIUS: i64 = 2;

pub(super) fn format([re, im]: &[Ball; 2], ring: Balls) -> String {
    let bracketed = |(midpoint, radius)| format!("[{midpoint}+/-{radius}]");
    match rounded(re, ring.digits as i64) {
        re if ring.complex => {
            format!("{}+{}*i", bracketed(re), bracketed(rounded(im, ring.digits as i64)))
        }
        (midpoint, radius) if radius == "0" => midpoint,
        re => bracketed(re),
    }
}

/// |x| / 10^place, as a numerator and a denominator.
fn in_units(x: &Rational, place: i64) -> (UBig, UBig) {
    let (above, below) = ((&x.numerator().0).unsigned_abs(), (&x.denominator().0).unsigned_abs());
    let scale = UBig::from(10u8).pow(place.unsigned_abs() as usize);
    if place < 0 { (above * scale, below) } else { (above, below * scale) }
}

/// The place of the first digit: the floor of log10 |x|. `None` for 0.
fn first_place(x: &Rational) -> Option<i64> {
    let bits = x.numerator().bits() as f64 - x.denominator().bits() as f64;
    let above = ((bits + 1.0) * std::f64::consts::LOG10_2).floor() as i64 + 1;
    let reaches = |&place: &i64| {
        let (above, below) = in_units(x, place);
        above >= below
    };
    if x.is_zero() { None } else { (i64::MIN..=above).rev().find(reaches) }
}

/// The texts of the midpoint and of the radius.
fn rounded(ball: &Ball, digits: i64) -> (String, String) {
    let wanted = first_place(&ball.midpoint).map(|first| first + 1 - digits - GUARD);
    let known = first_place(&ball.radius).map(|first| first + 1 - RADIUS);
    let place = wanted.max(known).unwrap_or(0);

    let (above, below) = in_units(&ball.midpoint, place);
    let (mut midpoint, mut error) = above.div_rem(&below);
    if &error << 1 >= below {
        (midpoint, error) = (midpoint + 1u8, &below - error);
    }
    // The radius takes in the rounding of the midpoint.
    let mut radius_place = known.filter(|_| error.is_zero()).unwrap_or(place - 1);
    let ceiling = |(above, below): (UBig, UBig)| (above + &below - 1u8) / below;
    let mut radius = ceiling(in_units(&ball.radius, radius_place)) + ceiling((error * 10u8, below));
    while radius >= UBig::from(10u8).pow(RADIUS as usize) {
        (radius, radius_place) = (ceiling((radius, 10u8.into())), radius_place + 1);
    }
    let midpoint = IBig::from_parts(ball.midpoint.numerator().0.sign(), midpoint);
    (decimal(&midpoint, place, digits + GUARD), decimal(&radius.into(), radius_place, RADIUS))
}

/// x 10^place: `-0.0125`, `1200` with at most `width` digits before the point, else `1.2e+30`.
fn decimal(x: &IBig, place: i64, width: i64) -> String {
    if x.is_zero() {
        return "0".into();
    }
    let (sign, all) = (if *x < IBig::ZERO { "-" } else { "" }, x.unsigned_abs().to_string());
    let (digits, first) = (all.trim_end_matches('0'), place + all.len() as i64 - 1);
    let with_point = |at: usize| match digits.split_at_checked(at) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{sign}{whole}.{fraction}"),
        _ => format!("{sign}{digits}{}", "0".repeat(at - digits.len())),
    };
    match first {
        -4..0 => format!("{sign}0.{}{digits}", "0".repeat((-first - 1) as usize)),
        0.. if first < width => with_point(first as usize + 1),
        _ => format!("{}e{first:+}", with_point(1)),
    }
}
