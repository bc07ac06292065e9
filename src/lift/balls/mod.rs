//! Real and complex balls: the midpoints exactly, and a bound on what the radii can change.

mod decimal;
mod radii;

use std::f64::consts::{LOG2_10, LOG10_2};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use dashu_int::IBig;
use radii::Radii;

use super::Options;
use super::exact::Exact;
use super::fractions::Place;
use super::magnitude::Magnitude;
use crate::ring::description::{Ball, Neutral, Variable};
use crate::runtime::Context;
use crate::types::bit_length;
use crate::types::{Error, Job, Matrix, Outcome, Rational};

/// The digits that a result has beyond those wanted, for printing and for a division.
const GUARD_DIGITS: usize = 6;

/// Balls that hold the results for every matrix within the entries. With exact entries, each part
/// of a result is exactly 0 or has the digits wanted.
pub(super) fn solve(
    context: Context,
    digits: usize,
    options: Options,
    job: Job,
    a: &Matrix<Neutral>,
) -> Result<Option<Outcome<Neutral>>, Error> {
    let (n, digits) = (a.n(), digits + GUARD_DIGITS);
    let a = Matrix::from_fn(n, |i, j| match &a[(i, j)] {
        Neutral::Ball(parts) => &**parts,
        _ => unreachable!("the entry belongs to the ring"),
    });
    let is_real = a.entries().iter().all(|[_, imaginary]| *imaginary == Ball::default());
    let i = [Variable::Root([Rational::ONE, Rational::ZERO].map(Neutral::Number).into())];
    let variables = if is_real { &[] } else { &i[..] };
    let exact = Exact { context, options, job, modulus: None, variables, may_decline: false };

    let size =
        |[x, y]: [&Rational; 2]| Magnitude::norm([x, y].into_iter().map(Magnitude::of_rational));
    let sizes = a.map(|parts| size(parts.each_ref().map(|part| &part.midpoint)));
    let radii = a.map(|parts| size(parts.each_ref().map(|part| &part.radius)));
    let tops: Vec<f64> =
        sizes.rows().map(|row| Magnitude::norm(row.iter().copied()).log2()).collect();
    let length = |(row, top): (&[&[Ball; 2]], &f64)| {
        let parts = row.iter().copied().flatten();
        let longest = parts.map(|part| bit_length(&part.midpoint.denominator().0)).max();
        (top + longest.unwrap_or(0) as f64).max(0.0)
    };
    let exact_bits = a.rows().zip(&tops).map(length).sum::<f64>() / n as f64;
    let given = Radii::new(&sizes, &radii);

    // Entries much longer than the digits wanted are cut short first. That is proved enough
    // afterwards, or else repeated with more bits, and in the end with the entries themselves.
    let mut bits = digits as f64 * LOG2_10 + 3.0 * n as f64 + 32.0;
    loop {
        let shorten = 2.0 * bits < exact_bits;
        let mut wider = radii.clone();
        let midpoints = Matrix::from_fn(n, |i, j| {
            let parts = a[(i, j)].iter().take(variables.len() + 1).map(|part| {
                if !shorten || part.midpoint.is_zero() {
                    return Neutral::Number(part.midpoint.clone());
                }
                let (x, error) = shortened(&part.midpoint, tops[i] - bits);
                wider[(i, j)] = wider[(i, j)] + error;
                Neutral::Number(x)
            });
            let mut parts: Vec<_> = parts.enumerate().collect();
            if is_real { parts.remove(0).1 } else { Neutral::Terms(parts) }
        });
        let Some(fractions) = exact.solve(&midpoints)? else { return Ok(None) };
        // Shortening rounds towards 0, so the sizes still hold.
        let total = Radii::new(&sizes, &wider);
        let too_wide = AtomicBool::new(false);
        let result = |place: Place| {
            let ((numerators, denominator), radius) = (fractions.get(place), total.of(place));
            let (mut parts, mut enough) = (<[Ball; 2]>::default(), true);
            for (k, part) in parts.iter_mut().enumerate().take(variables.len() + 1) {
                // i² = -1 may not have been applied yet.
                let powers = numerators.iter().skip(k).step_by(2).enumerate();
                let x: IBig =
                    powers.map(|(j, x)| if j % 2 == 0 { x.0.clone() } else { -&x.0 }).sum();
                let wanted =
                    decimal::exponent(&x, denominator) as f64 - 1.0 - digits as f64 * LOG2_10;
                enough &= !x.is_zero() && radius.log2() < wanted;
                *part = decimal::enclose(&x, denominator, radius, digits);
            }
            let enough = enough || radius.log2() <= given.of(place).log2() + 0.01;
            if !enough {
                too_wide.store(true, Relaxed);
            }
            Ok(Neutral::Ball(Box::new(parts)))
        };
        let outcome = fractions.outcome(context, result)?;
        if !shorten || !too_wide.into_inner() {
            return Ok(Some(outcome));
        }
        bits *= 4.0;
    }
}

/// x rounded towards 0 to a decimal place of about 2^`exponent`, and a bound on the change.
fn shortened(x: &Rational, exponent: f64) -> (Rational, Magnitude) {
    let (numerator, place) = (&x.numerator().0, (exponent * LOG10_2).floor() as i64);
    let (units, inexact) = decimal::units(numerator, &x.denominator().0, place);
    let unit = Magnitude::power_of_two((place as f64 * LOG2_10).ceil() as i64 + 1);
    let error = if inexact { unit.min(Magnitude::of_rational(x)) } else { Magnitude::ZERO };
    (decimal::signed(numerator, units, place), error)
}
