//! A sparse matrix over Z/m: each diagonal block by the quickest way that fits.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use crate::engines::{Options, Problem};
use crate::multimodular::{Input, Sparse};
use crate::ring::description::{Base, Description, Neutral};
use crate::runtime::Context;
use crate::types::{Error, Integer, Job, Matrix, Outcome, Rational, SparseMatrix, Stats};

/// The residue in 0..m.
pub(crate) fn reduced(x: Integer, m: &Integer) -> Integer {
    Integer(x.0.rem_euclid(&m.0).into())
}

/// The congruent integer matrix whose entries are the least in absolute value.
pub(crate) fn lifted(m: &Integer, a: &SparseMatrix<Rational>) -> Input {
    let mut entries = a.triplets().map(|(i, j, x)| (i, j, x.numerator().0.clone()));
    let (sums, half) = (Sparse::from_sorted(a.n(), &mut entries), &m.0 >> 1);
    let least = |x: &IBig| IBig::from((x + &half).rem_euclid(&m.0)) - &half;
    let mut entries = sums.places().map(|(i, j, at)| (i, j, least(&sums.entries.get(at))));
    Input::from_sparse(Sparse::from_sorted(a.n(), &mut entries))
}

/// The results modulo m for a [`lifted`] matrix.
pub(crate) fn solve(
    context: Context,
    options: Options,
    job: Job,
    m: &Integer,
    a: &Input,
) -> Result<Outcome<Rational>, Error> {
    let control = context.control.holding(a.bytes);
    let (values, stats) = whole(&Problem::new(context.with(&control), options, job, a), m)?;
    Ok(Outcome::from_values(job, a.n, values, stats)?.map(Rational::from))
}

/// The job's values in 0..m, for a matrix that is not split.
fn whole(problem: &Problem, m: &Integer) -> Result<(Vec<Integer>, Stats), Error> {
    let (context, n) = (problem.context, problem.a.n as f64);
    let bytes = n * n * (size_of::<Neutral>() as f64 + 24.0)
        + 3.0 * size_of::<Neutral>() as f64 * problem.size().values();
    if m.bits() <= 64
        && n * n * (n / 3.0 + 100.0) < problem.options.ranking.cycles(problem)
        && context.control.admit(bytes).is_ok()
        && let Some(found) = densely(problem, m)?
    {
        return Ok(found);
    }
    let found = problem.solve()?;
    let values = found.values.into_iter().map(|x| reduced(x, m)).collect();
    Ok((values, super::stats(context, found.algorithm, found.primes)))
}

/// By the way for dense matrices over Z/m, if that applies.
fn densely(problem: &Problem, m: &Integer) -> Result<Option<(Vec<Integer>, Stats)>, Error> {
    let (Problem { context, options, job, .. }, a) = (*problem, problem.a.sparse());
    let mut dense = Matrix::from_fn(a.n, |_, _| Neutral::Number(Rational::ZERO));
    for (i, j, at) in a.places() {
        let entry = reduced(Integer(a.entries.get(at).into_owned()), m);
        dense[(i, j)] = Neutral::Number(entry.into());
    }
    let ring = Description::Exact { base: Base::Modulo(m.clone()), variables: Vec::new() };
    let integer = |x| match x {
        Neutral::Number(x) => Rational::into_numerator(x),
        _ => unreachable!("the ring has no variable"),
    };
    let outcome = crate::lift::solve(context, &ring, options, job, &dense)?;
    Ok(outcome.map(|outcome| {
        let stats = outcome.stats;
        (outcome.map(integer).into_values(), stats)
    }))
}
