//! The classical algorithms on balls, at a precision that is raised until the digits are there.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use super::run::{InRing, Results};
use super::{Algebra, householder, preconditioned_lu};
use crate::ring::description::{Ball, Neutral};
use crate::ring::floats::{Float, Floats, Real};
use crate::runtime::Context;
use crate::types::{Algorithm, Error, Job, Matrix, Outcome};

fn parts(entry: &Neutral) -> &[Ball; 2] {
    let Neutral::Ball(parts) = entry else { unreachable!("a ring of balls exports balls") };
    parts
}

/// Each result for the midpoints is 0 or at least 2 to minus this power in size, since the product
/// of the rows' common denominators clears it.
fn gap(a: &Matrix<Neutral>) -> usize {
    let common = |row: &[Neutral]| {
        let denominators =
            row.iter().flat_map(parts).map(|x| (&x.midpoint.denominator().0).unsigned_abs());
        denominators.fold(UBig::ONE, |common, d| &d / (&common).gcd(&d) * common)
    };
    a.rows().map(|row| common(row).bit_len()).sum()
}

/// Entries with radii are solved once, at the precision of the digits wanted. Exact ones are
/// solved until each result has these digits or is proved to be 0.
pub(crate) fn solve(
    context: Context,
    (algorithm, baby_steps): (Algorithm, Option<usize>),
    digits: usize,
    job: Job,
    a: &Matrix<Neutral>,
) -> Result<Outcome<Neutral>, Error> {
    let exact = a.entries().iter().flat_map(parts).all(|x| x.radius.is_zero());
    let wanted = (digits as f64 * std::f64::consts::LOG2_10) as usize + 8;
    let (gap, loss) = if exact { (gap(a), 6 * a.n()) } else { (0, 0) };
    let is_zero = |x: &Real| exact && x.top() < -(gap as i64);
    let mut precision = wanted + loss + 24;
    // A pivot that is still in doubt at this precision is taken to stay so.
    let patience = if exact { 2 * (precision + gap) } else { 0 };
    loop {
        match at_precision(
            context,
            (algorithm, baby_steps),
            Floats { precision, radii: true },
            job,
            a,
        ) {
            Ok(outcome) => {
                let mut enough = true;
                let outcome = outcome.map(|x| {
                    enough &= x.iter().all(|x| x.has_bits(wanted) || is_zero(x));
                    x
                });
                if enough || !exact {
                    let ball = |x: Real| if is_zero(&x) { Ball::default() } else { x.to_ball() };
                    return Ok(outcome.map(|x| Neutral::Ball(Box::new(x.map(ball)))));
                }
            }
            Err(Error::NotApplicable { .. }) if precision < patience => {}
            Err(error) => return Err(error),
        }
        precision *= 2;
    }
}

fn at_precision(
    context: Context,
    (algorithm, baby_steps): (Algorithm, Option<usize>),
    ring: Floats,
    job: Job,
    a: &Matrix<Neutral>,
) -> Result<Outcome<Float>, Error> {
    let a = &a.map(|x| parts(x).each_ref().map(|part| Real::enclosing(part, ring.precision)));
    let algebra = Algebra { ring: &ring, context };
    let in_ring = InRing { algebra, baby_steps, job, a };
    match algorithm {
        Algorithm::PreconditionedLu => {
            let det = || Ok(Results::eliminated((preconditioned_lu::det(context, ring, a)?, None)));
            in_ring.finish(algorithm, det)
        }
        Algorithm::Householder => {
            let charpoly = || householder::charpoly(context, ring, a).map(Results::charpoly);
            in_ring.finish(algorithm, charpoly)
        }
        _ => in_ring.run(algorithm),
    }
}
