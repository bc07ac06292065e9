//! The characteristic polynomial of a small matrix, by Berkowitz's algorithm in lanes.

use leverrier_kernels::lanes::{BERKOWITZ_LIMIT, Lanes};

use super::classical::Classical;
use super::{Method, Problem, Work, hessenberg};
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, PerPrime, Prepared, Residues, group};
use crate::runtime::Context;
use crate::types::{Error, Job};

/// Past the polynomial of [`BERKOWITZ_LIMIT`] rows, it is the [`Classical`] algorithm.
pub(crate) struct Berkowitz;

fn is_in_lanes(problem: &Problem) -> bool {
    problem.job == Job::Charpoly && problem.a.n <= BERKOWITZ_LIMIT
}

impl Method for Berkowitz {
    fn peak_bytes(&self, problem: &Problem) -> f64 {
        match is_in_lanes(problem) {
            true => hessenberg::peak_bytes(problem.size()),
            false => Classical.peak_bytes(problem),
        }
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        match is_in_lanes(problem) {
            true => Ok(Work::Primes(prepare(problem.a, problem.bound()))),
            false => Classical.prepare(problem),
        }
    }
}

struct InLanes {
    n: usize,
}

/// Prepares [`Job::Charpoly`] in lanes, for results within 2^`bound`.
pub(crate) fn prepare(a: &Input, bound: f64) -> Prepared<'_> {
    Prepared::new(a, Job::Charpoly, Box::new(InLanes { n: a.n }), group::primes(a.n, bound), bound)
}

impl PerPrime for InLanes {
    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        context.control.check()?;
        let (n, moduli) = (self.n, group::moduli(context, primes));
        let coefficients = &mut [Lanes::ZERO; BERKOWITZ_LIMIT][..n];
        moduli.berkowitz(&source.lanes(&moduli)[..n * n], coefficients);
        Ok(group::separate(primes, u8::MAX, coefficients))
    }
}
