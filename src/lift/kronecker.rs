//! One job over Z, with each variable replaced by a power of two.

use super::Options;
use super::cleared::Cleared;
use super::fractions::Fractions;
use crate::engines::Problem;
use crate::multimodular::packing::{sum, unpack};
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
