//! The determinant and the adjugate of what elimination leaves: a block in which it found no unit.
//! Over a field that block is 0.

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use leverrier_kernels::blocks::{Dense, View};

use super::krylov::det_of;
use super::modulo::bezout;
use super::{Arithmetic, Blocks, Cofactors, Modulo, Wanted, charpoly};
use crate::types::Error;

/// The determinant of a block that is not empty, and with `whole` its adjugate.
pub(super) fn cofactors(on: Arithmetic, s: View, whole: bool) -> Result<Cofactors, Error> {
    let (ring, n) = (on.ring, s.rows());
    let (det, matrix) = if n == 1 {
        (s.to_dense(), whole.then(|| ring.one()))
    } else if s.is_zero() {
        (ring.zeros(1, 1), whole.then(|| ring.zeros(n, n)))
    } else if ring.planes() == 1 {
        by_factors(on, s, whole)?
    } else {
        let polynomial = charpoly(on, s.to_dense())?;
        let adjugate = whole.then(|| cayley_hamilton(on, s, polynomial.view())).transpose()?;
        (det_of(ring, n, polynomial.at(0, 0)), adjugate)
    };
    Ok(Cofactors { det, matrix, is_inverse: false })
}

/// adj S = ±(c_1 + c_2 S + ... + S^(n-1)), by Paterson and Stockmeyer's 2 √n products.
fn cayley_hamilton(on: Arithmetic, s: View, polynomial: View) -> Result<Dense, Error> {
    let (ring, n) = (on.ring, s.rows());
    let room = on.context.control.room(f64::INFINITY) / 2.0 / (n * n) as f64;
    let steps = n.isqrt().min((room / ring.entry_bytes()) as usize).max(1);
    // Rows i steps..(i + 1) steps are row i of the powers below `steps`.
    let (mut powers, mut giant) = (ring.zeros(n * steps, n), ring.zeros(n, n));
    (0..n).for_each(|i| ring.set_one(giant.at_mut(i, i)));
    for e in 0..steps {
        for (i, place) in (0..n).zip((e..).step_by(steps)) {
            powers.band_mut(place..place + 1).assign(giant.band(i..i + 1));
        }
        let last = std::mem::replace(&mut giant, ring.zeros(n, n));
        on.mul_add(giant.view_mut(), last.view(), s)?;
    }
    let mut sum = ring.zeros(n, n);
    for first in (1..n + 1).step_by(steps).rev() {
        let (last, count) =
            (std::mem::replace(&mut sum, ring.zeros(n, n)), steps.min(n + 1 - first));
        on.mul_add(sum.view_mut(), last.view(), giant.view())?;
        for i in 0..n {
            let terms = powers.band(i * steps..i * steps + count);
            on.mul_add(sum.band_mut(i..i + 1), polynomial.part(0..1, first..first + count), terms)?;
        }
    }
    if n.is_multiple_of(2) {
        ring.negate(sum.view_mut());
    }
    Ok(sum)
}

/// Over Z/m: the entries split m into coprime parts, in each of which the block has a unit or a
/// common factor. The results of the parts are joined by the Chinese remainder theorem.
fn by_factors(on: Arithmetic, s: View, whole: bool) -> Result<(Dense, Option<Dense>), Error> {
    let (base, n) = (on.ring.base(), s.rows());
    let (mut det, mut adjugate) = (UBig::ZERO, whole.then(|| on.ring.zeros(n, n)));
    let mut parts = vec![base.m.clone()];
    while let Some(part) = parts.pop() {
        let content = match examine(on, s, &part)? {
            Finding::Factors(factors) => {
                parts.extend(factors);
                continue;
            }
            Finding::Content(content) => content,
        };
        // With S = g B, det S = g^n det B and adj S = g^(n-1) adj B, so B matters only modulo
        // what g^(n-1) leaves of the part.
        let power = (1..n).fold(UBig::ONE, |power, _| power * &content % &part);
        let modulus = &part / (&part).gcd(&power);
        if modulus.is_one() {
            continue;
        }
        let smaller = Modulo::new(on.context.kernels, modulus);
        let ring: &dyn Blocks = &smaller;
        let mut b = ring.zeros(n, n);
        for i in 0..n {
            on.context.control.check()?;
            smaller.set(b.view_mut(), i, base.numbers(s, i).into_iter().map(|x| x / &content));
        }
        let wanted = if whole { Wanted::Adjugate } else { Wanted::Det };
        let found = super::cofactors(Arithmetic { ring, ..on }, b, wanted)?;
        let others = &base.m / &part;
        let weight = bezout(&others, &part).1 * power % &part * others;
        det += &smaller.numbers(found.det.view(), 0)[0] * &weight * content;
        if let (Some(sum), Some(found)) = (&mut adjugate, found.matrix) {
            for i in 0..n {
                on.context.control.check()?;
                let pairs =
                    base.numbers(sum.view(), i).into_iter().zip(smaller.numbers(found.view(), i));
                base.set(sum.view_mut(), i, pairs.map(|(sum, x)| sum + x * &weight));
            }
        }
    }
    Ok((base.scalar(det), adjugate))
}

enum Finding {
    /// Two coprime factors of the modulus, both past 1.
    Factors([UBig; 2]),
    /// The divisor that the modulus shares with all entries. If it is 1, an entry is a unit.
    Content(UBig),
}

fn examine(on: Arithmetic, s: View, m: &UBig) -> Result<Finding, Error> {
    // Every prime of m divides the content so far.
    let mut content = m.clone();
    for i in 0..s.rows() {
        on.context.control.check()?;
        for x in on.ring.base().numbers(s, i) {
            if (&x % &content).is_zero() {
                continue;
            }
            content = content.gcd(x);
            if content.is_one() {
                return Ok(Finding::Content(content));
            }
            let free = coprime_part(m, &content);
            if !free.is_one() {
                return Ok(Finding::Factors([m / &free, free]));
            }
        }
    }
    Ok(Finding::Content(content))
}

/// The greatest divisor of m that is prime to x > 0.
pub(super) fn coprime_part(m: &UBig, x: &UBig) -> UBig {
    let (mut rest, mut shared) = (m.clone(), m.gcd(x));
    while !shared.is_one() {
        rest /= &shared;
        shared = shared.sqr().gcd(&rest);
    }
    rest
}
