//! The classical algorithms on an integer matrix: in Z itself, or modulo each prime.

use leverrier_kernels::tiles::{Grid, Modulus};

use super::size::THREAD;
use super::{Method, Problem, Work};
use crate::algorithms::Algebra;
use crate::algorithms::run::{self, InRing};
use crate::multimodular::primes::Primes;
use crate::multimodular::reduce::Source;
use crate::multimodular::{PerPrime, Prepared, Residues, Values};
use crate::ring::{Integers, IntegersMod, Residue};
use crate::runtime::Context;
use crate::runtime::memory::integer;
use crate::small::formulas;
use crate::types::{Algorithm, Error, Integer, Job, Matrix};

/// Whichever algorithm the problem names.
pub(crate) struct Classical;

/// Whether to work in Z itself: the ranking only chooses that.
fn is_in_z(problem: &Problem) -> bool {
    problem.options.direct || !problem.is_forced()
}

impl Method for Classical {
    fn refusal(&self, problem: &Problem) -> Option<&'static str> {
        run::refusal(problem.engine, problem.job, problem.a.n, false)
    }

    fn peak_bytes(&self, problem: &Problem) -> f64 {
        use Algorithm::*;
        let (size, n) = (problem.size(), problem.a.n);
        let matrices = match problem.engine {
            Cofactor => 3.0 + size.n.min(16.0).exp2() / size.n,
            Bareiss | Danilevsky | Hessenberg | Lu => 3.0,
            Berkowitz if !size.job.has_adjugate() => 1.0,
            _ => problem.options.baby_steps.unwrap_or(n.isqrt()).clamp(1, n) as f64 + 5.0,
        };
        if !is_in_z(problem) {
            let residues = size.tasks(24.0) * 2.0 * (8.0 + 32.0 * matrices) * size.square();
            return residues + size.digits(2.0 / 14.0) + size.results(24.0);
        }
        let powers = matrices * integer((matrices / 2.0).min(size.n) * size.growth());
        let entries = size.n * size.n * (powers + 4.0 * integer(size.bound));
        size.input + entries + size.threads as f64 * THREAD
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let Problem { context, options, engine: algorithm, job, a, .. } = *problem;
        if !is_in_z(problem) {
            let (engine, primes) = (EachPrime { algorithm, job, n: a.n }, Primes::new(25, a.n));
            let prepared = Prepared::new(a, job, Box::new(engine), primes, problem.bound());
            return Ok(Work::Primes(prepared));
        }
        let a = &Matrix::from_fn(a.n, |i, j| Integer(a.entries().get(i * a.n + j).into_owned()));
        if !options.direct
            && let Some(values) = formulas::values(job, a.into())
        {
            return Ok(problem.done(values, 0));
        }
        let (algebra, baby_steps) = (Algebra { ring: &Integers, context }, options.baby_steps);
        Ok(problem.done(InRing { algebra, baby_steps, job, a }.run(algorithm)?.into_values(), 0))
    }
}

/// Z/p is a field, in which no elimination fails: no prime is declined.
#[derive(Clone, Copy)]
struct EachPrime {
    algorithm: Algorithm,
    job: Job,
    n: usize,
}

impl PerPrime for EachPrime {
    fn width(&self) -> usize {
        1
    }

    fn solve(
        &self,
        context: Context,
        source: &Source,
        primes: &[u64],
    ) -> Result<Vec<Residues>, Error> {
        let (Self { algorithm, job, n }, prime) = (*self, primes[0]);
        let modulus = Modulus::<i64>::new(context.kernels, prime).expect("a prime is not 0");
        let mut entries = Grid::zeros(n, n);
        source.matrix(n).reduce(&modulus, &mut entries);
        let residue =
            |i, j: usize| Residue::from_word(entries.row(i)[j].rem_euclid(prime as i64) as u64);
        let (ring, a) = (&IntegersMod::new(prime)?, &Matrix::from_fn(n, residue));
        let outcome = InRing { algebra: Algebra { ring, context }, baby_steps: None, job, a }
            .run(algorithm)?;
        let centred =
            outcome.into_values().into_iter().map(|x| modulus.residue(x.word().into()) as i32);
        Ok(vec![Residues { prime, values: Values::Narrow(centred.collect()) }])
    }
}
