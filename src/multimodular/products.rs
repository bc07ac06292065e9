//! Products of many integers or polynomials, by halves so that they are not quadratic.

use dashu_int::IBig;

use super::packing;
use crate::runtime::Context;
use crate::runtime::memory::integer;
use crate::types::{Error, Integer};

/// From this many terms in each factor on, one long product beats the short ones.
const MANY_TERMS: usize = 24;

/// Factors that come this often are raised to their powers together, by a recurrence.
const MANY_TIMES: usize = 16;

/// The most words, about, in the product of those factors. A step of the recurrence takes them all.
const RECURRENCE_WORDS: usize = 256;

pub(crate) fn of_integers(factors: &[Integer]) -> Integer {
    if factors.len() <= 8 {
        return factors.iter().fold(Integer::ONE, |product, x| product * x);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    of_integers(left) * of_integers(right)
}

/// The product of monic polynomials. All are given without their leading coefficient.
pub(crate) fn of_monic(
    context: Context,
    mut factors: Vec<Vec<Integer>>,
) -> Result<Vec<Integer>, Error> {
    // Powers of x, of which a sparse matrix has many, are only a shift.
    let mut shift = 0;
    for factor in &mut factors {
        let zeros = factor.iter().take_while(|c| c.is_zero()).count();
        shift += factor.drain(..zeros).len();
        factor.push(Integer::ONE);
    }
    factors.retain(|factor| factor.len() > 1);
    let degree: usize = factors.iter().map(|factor| factor.len() - 1).sum();
    let bits: f64 = factors.iter().map(|factor| norm_bits(factor) as f64).sum();
    let (repeated, others) = split_repeated(factors);
    // The last product has its factors, their packed forms and its transforms beside its result.
    let copies = if others.is_empty() { 1.0 } else { 12.0 };
    context.control.admit(copies * degree as f64 * integer(bits))?;
    let mut values = vec![Integer::ZERO; shift];
    values.append(&mut match (repeated.is_empty(), others.is_empty()) {
        (true, _) => tree(context, &others)?,
        (false, true) => powers(context, &repeated)?,
        (false, false) => product(context, &powers(context, &repeated)?, &tree(context, &others)?)?,
    });
    values.pop();
    Ok(values)
}

/// A polynomial, and how often it is a factor.
type Power = (Vec<Integer>, usize);

/// The short factors that come many times, and the others.
fn split_repeated(mut factors: Vec<Vec<Integer>>) -> (Vec<Power>, Vec<Vec<Integer>>) {
    if factors.len() < MANY_TIMES {
        return (Vec::new(), factors);
    }
    factors.sort_unstable_by(|f, g| f.len().cmp(&g.len()).then_with(|| f.cmp(g)));
    let (mut repeated, mut others, mut degree, mut bits) = (Vec::new(), Vec::new(), 0, 0);
    for equal in factors.chunk_by_mut(|f, g| f == g) {
        let with = (degree + equal[0].len() - 1, bits + norm_bits(&equal[0]));
        if equal.len() >= MANY_TIMES && with.0 * (1 + with.1 / 64) <= RECURRENCE_WORDS {
            (degree, bits) = with;
            repeated.push((std::mem::take(&mut equal[0]), equal.len()));
        } else {
            others.extend(equal.iter_mut().map(std::mem::take));
        }
    }
    (repeated, others)
}

/// The product of powers of monic polynomials. With all of them reversed, it is P = Π F_i^e_i, and
/// P' F = G P for F = Π F_i and G = F Σ e_i F_i' / F_i (J. C. P. Miller).
fn powers(context: Context, factors: &[Power]) -> Result<Vec<Integer>, Error> {
    let (mut f, mut g, mut degree) = (vec![Integer::ONE], vec![Integer::ZERO], 0);
    for (factor, times) in factors {
        let factor: Vec<_> = factor.iter().rev().cloned().collect();
        // `g` holds x G.
        let slope: Vec<_> =
            factor.iter().enumerate().map(|(j, c)| Integer(&c.0 * (j * times))).collect();
        g = product(context, &g, &factor)?;
        g.iter_mut().zip(product(context, &f, &slope)?).for_each(|(sum, x)| *sum += x);
        f = product(context, &f, &factor)?;
        degree += (factor.len() - 1) * times;
    }
    let mut values = vec![Integer::ONE];
    for k in 1..=degree {
        context.control.check()?;
        let term = |j: usize| (&g[j].0 - &f[j].0 * (k - j)) * &values[k - j].0;
        let sum: IBig = (1..f.len().min(k + 1)).map(term).sum();
        values.push(Integer(sum / k));
    }
    values.reverse();
    Ok(values)
}

/// The sum of the coefficients' absolute values is within 2 to this power.
fn norm_bits(f: &[Integer]) -> usize {
    let norm =
        f.iter().fold(IBig::ZERO, |sum, c| if c.is_negative() { sum - &c.0 } else { sum + &c.0 });
    Integer(norm - 1).bits()
}

fn tree(context: Context, factors: &[Vec<Integer>]) -> Result<Vec<Integer>, Error> {
    match factors {
        [] => Ok(vec![Integer::ONE]),
        [only] => Ok(only.clone()),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            product(context, &tree(context, left)?, &tree(context, right)?)
        }
    }
}

fn product(context: Context, f: &[Integer], g: &[Integer]) -> Result<Vec<Integer>, Error> {
    let ((short, long), count) =
        (if f.len() < g.len() { (f, g) } else { (g, f) }, f.len() + g.len() - 1);
    if short.len() < MANY_TERMS {
        let mut sums = vec![Integer::ZERO; count];
        for (i, c) in short.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            context.control.check()?;
            sums[i..].iter_mut().zip(long).for_each(|(sum, x)| *sum += x * c);
        }
        return Ok(sums);
    }
    context.control.check()?;
    let width = norm_bits(f) + norm_bits(g) + 2;
    let packed = |f: &[Integer]| {
        let terms: Vec<_> = f.iter().enumerate().map(|(k, c)| (k * width, c.0.clone())).collect();
        packing::sum(&terms, 0)
    };
    let mut coefficients = Vec::with_capacity(count);
    packing::unpack(packed(f) * packed(g), count, width, &mut coefficients);
    Ok(coefficients)
}
