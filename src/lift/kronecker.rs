//! One job over Z, with each variable replaced by a power of two.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::Options;
use super::cleared::Cleared;
use super::fractions::Fractions;
use crate::engines::Problem;
use crate::multimodular::{Input, Integers};
use crate::runtime::Context;
use crate::types::{Error, Integer, Job, Outcome};

/// The results over the free polynomial ring. For a characteristic polynomial all r_i must be 1.
pub(super) fn solve(
    context: Context,
    options: Options,
    job: Job,
    a: Cleared,
) -> Result<Fractions, Error> {
    let (n, size) = (a.n, a.lengths.iter().product::<usize>());
    // Coefficients are within 2^(width - 2).
    let width = if size > 1 { a.bound(job) as usize + 4 } else { 0 };
    let entries = if a.extents.is_empty() { a.coefficients } else { pack(context, &a, width)? };
    // A singular matrix is for the caller to refuse, in its own ring.
    let input = Input::from_entries(n, entries);
    let solve = |job| Problem::new(context, options, job, &input).outcome();
    let outcome = match solve(job) {
        Err(Error::Singular) => Outcome { det: Some(Integer::ZERO), ..solve(Job::Adjugate)? },
        outcome => outcome?,
    };
    let (stats, mut values) = (outcome.stats, outcome.into_values());
    // adj(diag(1 / r_i) B) = adj(B) diag(r_i) / R.
    let adjugate = values.iter_mut().skip(job.values(n) - usize::from(job.has_adjugate()) * n * n);
    adjugate.zip(a.denominators.rows.iter().cycle()).for_each(|(x, r)| x.0 *= r);
    if size > 1 {
        let digits = context.map(values.len(), |i| {
            let mut digits = Vec::with_capacity(size);
            unpack(values[i].0.clone(), size, width, &mut digits);
            Ok(digits)
        })?;
        values = digits.into_iter().flatten().collect();
    }
    Ok(Fractions::new((job, n), a.lengths, values, &a.denominators, stats))
}

fn pack(context: Context, a: &Cleared, width: usize) -> Result<Integers, Error> {
    let place = |term: usize| {
        let (mut rest, mut stride, mut place) = (a.monomials[term] as usize, width, 0);
        for (extent, length) in a.extents.iter().zip(&a.lengths) {
            (place, rest, stride) =
                (place + rest % extent * stride, rest / extent, stride * length);
        }
        place
    };
    let entry = |k: usize| {
        let terms = (a.starts[k]..a.starts[k + 1]).map(|t| (place(t), a.coefficients.get(t)));
        let terms: Vec<_> = terms.map(|(place, x)| (place, x.into_owned())).collect();
        Ok(sum(&terms, 0))
    };
    let entries = context.map(a.n * a.n, entry)?;
    let words = entries.iter().map(|x| i64::try_from(x).ok()).collect::<Option<_>>();
    Ok(words.map_or(Integers::Big(entries), Integers::Words))
}

/// The sum of x 2^(place - `origin`), for rising places, by halves so that it is not quadratic.
pub(super) fn sum(terms: &[(usize, IBig)], origin: usize) -> IBig {
    match terms {
        [] => IBig::ZERO,
        [(place, x)] => x << (place - origin),
        _ => {
            let (low, high) = terms.split_at(terms.len() / 2);
            sum(low, origin) + (sum(high, high[0].0) << (high[0].0 - origin))
        }
    }
}

/// Appends the `count` balanced digits of x in base 2^`width`.
pub(super) fn unpack(x: IBig, count: usize, width: usize, digits: &mut Vec<Integer>) {
    if count == 1 {
        return digits.push(Integer(x));
    }
    let bits = count / 2 * width;
    let high = (&x >> bits) + u8::from(x.bit(bits - 1));
    unpack(x - (&high << bits), count / 2, width, digits);
    unpack(high, count - count / 2, width, digits);
}
