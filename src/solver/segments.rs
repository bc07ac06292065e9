//! Very long entries as polynomials in a power of two.
//!
//! Reducing b bits modulo primes that multiply to n b bits takes time b². Cut into L segments, the
//! entries need 1/L as many primes, each at n L points. That is n times the eliminations, but
//! 1/L of the reduction, which is nearly all of the time when entries are long and n is small.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::engines::{Found, Task};
use super::{Algorithm, classical_integers};
use crate::lift::{self, Method, Options};
use crate::multimodular::Input;
use crate::multimodular::bound::Bounds;
use crate::ring::description::{Base, Description, Neutral, Variable};
use crate::types::{Context, Error, Integer, Job, Matrix};

impl Task<'_> {
    /// The job over Z[y] for entries cut into `count` segments; `None` if the lift declines it.
    pub fn by_segments(self, job: Job, count: usize) -> Result<Option<Found>, Error> {
        let Self { context, a, .. } = self;
        let width = a.bits.div_ceil(count).max(1);
        let polynomials = Matrix::from_fn(a.n, |i, j| cut(&a.entries.get(i * a.n + j), width));
        let ring = Description::Exact { base: Base::Integers, variables: vec![Variable::Free] };
        // Should the lift come back to Z, the recurrence cannot send it here again.
        let solver = self.solver.clone().algorithm(Algorithm::PreparataSarwate);
        let integers = &|context: Context, job, a: &Input| {
            solver.solve_within(context, job, a, Bounds::new(a))
        };
        let options = Options { method: Method::Auto, baby_steps: None, integers };
        let Some(outcome) = lift::solve(context, &ring, options, job, &polynomials)? else {
            return Ok(None);
        };
        let primes = outcome.stats.primes;
        let values = classical_integers::values(outcome);
        let values = values.iter().map(|value| Integer(join(value, width))).collect();
        Ok(Some(Found { values, algorithm: Algorithm::Segments, primes }))
    }
}

fn cut(x: &IBig, width: usize) -> Neutral {
    let (sign, mut rest) = x.clone().into_parts();
    let mut terms = Vec::new();
    for exponent in 0..rest.bit_len().div_ceil(width) {
        let segment;
        (segment, rest) = rest.split_bits(width);
        if !segment.is_zero() {
            terms
                .push((exponent, Neutral::Number(Integer(IBig::from_parts(sign, segment)).into())));
        }
    }
    Neutral::Terms(terms)
}

/// The value at 2^`width`.
fn join(value: &Neutral, width: usize) -> IBig {
    fn sum(terms: &[(usize, Neutral)], lowest: usize, width: usize) -> IBig {
        match terms {
            [] => IBig::ZERO,
            [(exponent, c)] => join(c, width) << ((exponent - lowest) * width),
            _ => {
                let (low, high) = terms.split_at(terms.len() / 2);
                sum(low, lowest, width)
                    + (sum(high, high[0].0, width) << ((high[0].0 - lowest) * width))
            }
        }
    }
    match value {
        Neutral::Number(x) => x.numerator().0.clone(),
        Neutral::Terms(terms) => sum(terms, 0, width),
        Neutral::Ball(_) => unreachable!("the ring is exact"),
    }
}
