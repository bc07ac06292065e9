//! Products of many integers or polynomials, by halves so that they are not quadratic.

use dashu_int::IBig;

use super::packing;
use crate::runtime::Context;
use crate::runtime::memory::integer;
use crate::types::{Error, Integer};

/// From this many terms in each factor on, one long product beats the short ones.
const MANY_TERMS: usize = 24;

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
    // The last product has its factors, their packed forms and its transforms beside its result.
    context.control.admit(12.0 * degree as f64 * integer(bits))?;
    let mut values = vec![Integer::ZERO; shift];
    values.append(&mut tree(context, &factors)?);
    values.pop();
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
