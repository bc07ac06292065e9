//! Very long entries as polynomials in a power of two.
//!
//! Reducing b bits modulo primes that multiply to n b bits takes time b². Cut into L segments, the
//! entries need 1/L as many primes, each at n L points. That is n times the eliminations, but
//! 1/L of the reduction, which is nearly all of the time when entries are long and n is small.

use dashu_int::IBig;

use crate::engines::preparata_sarwate::PreparataSarwate;
use crate::engines::{Method, Options, Problem, Work, lu};
use crate::multimodular::packing;
use crate::ring::description::{Base, Description, Neutral, Variable};
use crate::types::{Algorithm, Error, Integer, Matrix};

/// Shorter entries never gain.
const SHORTEST: usize = 4000;

/// An engine for integers, which stands here because it runs on a lift.
pub(crate) struct Segments;

impl Method for Segments {
    fn refusal(&self, problem: &Problem) -> Option<&'static str> {
        (problem.a.bits <= 256).then_some("needs entries past 256 bits")
    }

    /// Each result has n times its length while it is a polynomial.
    fn peak_bytes(&self, problem: &Problem) -> f64 {
        let size = problem.size();
        let polynomials = size.n * size.values() * (size.bound + 4096.0) * 0.6;
        polynomials + 6.0 * size.input + lu::peak_bytes(size)
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        solve(problem, if problem.a.bits < SHORTEST { 2 } else { best_count(problem).0 })
    }
}

/// Whether segments beat whole entries.
pub(crate) fn pay(problem: &Problem) -> bool {
    problem.a.bits >= SHORTEST && best_count(problem).1
}

/// The best number of segments, and whether so many [`pay`].
fn best_count(Problem { job, a, .. }: &Problem) -> (usize, bool) {
    // Cycles for each group of primes that whole entries need.
    let (n, values) = (a.n as f64, job.values(a.n) as f64);
    let reduction = n * n * a.bits as f64 / 19.0;
    let each_segment = n * n * (3.0 * n + 4.0 * values);
    let count = (reduction / each_segment).sqrt().max(2.0);
    let fixed = n * (n * (700.0 + n * n) + 500.0 * values);
    (count as usize, reduction / count + count * each_segment + fixed < reduction + 3000.0 * values)
}

/// The job over Z[y] for entries cut into `count` segments.
pub(crate) fn solve(problem: &Problem, count: usize) -> Result<Work<'static>, Error> {
    let Problem { context, job, a, .. } = *problem;
    let width = a.bits.div_ceil(count).max(1);
    let polynomials = Matrix::from_fn(a.n, |i, j| cut(&a.entries().get(i * a.n + j), count, width));
    let ring = Description::Exact { base: Base::Integers, variables: vec![Variable::Free] };
    // Should the lift come back to Z, the recurrence cannot send it here again.
    let options =
        Options { algorithm: Algorithm::Auto, ranking: &PreparataSarwate, ..problem.options };
    let Some(outcome) = super::solve(context, &ring, options, job, &polynomials)? else {
        return Ok(Work::Declined("needs more rows for this job"));
    };
    let primes = outcome.stats.primes;
    let values = outcome.into_values().into_iter().map(|value| Integer(join(&value, width)));
    Ok(problem.done(values.collect(), primes))
}

fn cut(x: &IBig, count: usize, width: usize) -> Neutral {
    let mut segments = Vec::with_capacity(count);
    packing::unpack(x.clone(), count, width, &mut segments);
    let terms = segments.into_iter().enumerate().filter(|(_, segment)| !segment.is_zero());
    Neutral::Terms(terms.map(|(k, segment)| (k, Neutral::Number(segment.into()))).collect())
}

/// The value at 2^`width`.
fn join(value: &Neutral, width: usize) -> IBig {
    match value {
        Neutral::Number(x) => x.numerator().0.clone(),
        Neutral::Terms(terms) => {
            let terms: Vec<_> = terms.iter().map(|(k, c)| (k * width, join(c, width))).collect();
            packing::sum(&terms, 0)
        }
        Neutral::Ball(_) => unreachable!("the ring is exact"),
    }
}
