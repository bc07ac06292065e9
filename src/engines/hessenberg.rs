//! The characteristic polynomial of any matrix, by the Hessenberg process in lanes.

use leverrier_kernels::lanes::{Moduli, Panels};

use super::size::STORED;
use super::{Method, Problem, Size, Work};
use crate::modular::hessenberg::Hessenberg as Space;
use crate::modular::operator::Operator;
use crate::multimodular::pool::Pool;
use crate::multimodular::reduce::Source;
use crate::multimodular::{Input, PerPrime, Prepared, Residues, group};
use crate::runtime::Context;
use crate::types::{Error, Job};

pub(crate) struct Hessenberg;

impl Method for Hessenberg {
    fn cycles(&self, problem: &Problem) -> f64 {
        let n = problem.a.n as f64;
        // The factors outgrow one cache after another; sooner if each prime has its own A.
        let memory = (1.1 + n / 300.0).min(2.5) * if problem.a.bits > 26 { 1.3 } else { 1.0 };
        let column = n * (n * memory + problem.reduction_cycles() + 25.0) + 500.0;
        group::groups(problem.bound()) * n * column
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        peak_bytes(problem.size())
    }

    fn is_fallback(&self) -> bool {
        true
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        Ok(Work::Primes(prepare(problem.a, problem.bound())))
    }
}

pub(crate) fn peak_bytes(size: Size) -> f64 {
    size.groups() * (STORED + 8.0) * size.square() + size.reduction(2.0) + size.results(23.9)
}

struct InLanes {
    n: usize,
    spaces: Pool<Space>,
}

/// Prepares [`Job::Charpoly`], whose results are within 2^`bound`.
pub(crate) fn prepare(a: &Input, bound: f64) -> Prepared<'_> {
    let engine = InLanes { n: a.n, spaces: Pool::default() };
    Prepared::new(a, Job::Charpoly, Box::new(engine), group::primes(a.n, bound), bound)
}

pub(crate) fn operator(moduli: &Moduli, source: &Source, n: usize) -> Operator {
    if let Some((words, size)) = source.shared() {
        return Operator::of_words(moduli, n, words, size);
    }
    let residues = source.lanes(moduli);
    Operator::Lanes(Panels::from_rows((n, n), |i| &residues[i * n..], |&x| x.into()))
}

impl PerPrime for InLanes {
    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let moduli = group::moduli(context, primes);
        let a = operator(&moduli, source, self.n);
        self.spaces.with(
            || Space::new(self.n),
            |space| {
                let (alive, coefficients) = space.charpoly(&moduli, context.control, a)?;
                Ok(group::separate(primes, alive, coefficients))
            },
        )
    }
}
